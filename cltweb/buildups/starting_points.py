"""What a new build-up can start from: a template, or a tested one."""

import dataclasses
import functools
from importlib.resources import files

from django.http import Http404, QueryDict

from acoustics.design.file import read_design
from acoustics.elements.buildup import Buildup, Measured, Reference
from acoustics.language import language, languages, say
from acoustics.schema import Spectrum
from cltweb.catalogue.models import TestedEntry
from cltweb.ui.languages import use

DEFAULT_TEMPLATE = "floor-visible"


@functools.cache
def _templates_in(code: str) -> dict[str, Buildup]:
    found = read_design((files("cltweb.buildups") / "data/templates.json").read_bytes()).buildups
    with use(code):
        return {key: dataclasses.replace(buildup, name=say(buildup.name)) for key, buildup in found.items()}


def templates() -> dict[str, Buildup]:
    """The templates by key, named in the current language."""
    return _templates_in(language())


def is_template_name(name: str) -> bool:
    return any(template.name == name for code in languages() for template in _templates_in(code).values())


def _without_gaps(spectrum: Spectrum | None) -> Spectrum | None:
    return spectrum if spectrum and not spectrum.gaps else None


def _reliable_results(test: Reference, *, horizontal: bool) -> Measured | None:
    """A laboratory's results that are neither bounds nor doubtful: each as a spectrum, or else a rating."""
    if (test.kind, test.setting) != ("measured", "laboratory"):
        return None
    unreliable = test.lower_bound + test.doubtful
    ratings = {name: value for name, value in test.ratings.items() if name not in unreliable}
    Rw = ratings.get("Rw")
    Lnw = ratings.get("Lnw") if horizontal else None
    if not (Rw or Lnw):
        return None
    R = _without_gaps(test.R) if Rw else None
    Ln = _without_gaps(test.Ln) if Lnw else None
    return Measured(R=R, Ln=Ln, Rw=None if R else Rw, Lnw=None if Ln else Lnw, source=test.source)


def from_tested(buildup: Buildup) -> Buildup:
    """A tested build-up as the start of a design, anchored to those of its results that can be relied on."""
    measured = None
    if buildup.reference:
        measured = _reliable_results(buildup.reference, horizontal=buildup.horizontal)
    return dataclasses.replace(buildup, name=say(buildup.name), measured=measured, reference=None)


def chosen(query: QueryDict) -> Buildup:
    """The starting point that `tested` or `template` names."""
    try:
        if "tested" in query:
            return from_tested(TestedEntry.current()[query.get("tested", "")])
        return templates()[query.get("template", DEFAULT_TEMPLATE)]
    except KeyError:
        raise Http404 from None
