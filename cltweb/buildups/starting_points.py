"""What a new build-up can start from: a template, or a tested one."""

import dataclasses
import functools
from importlib.resources import files

from django.http import Http404, QueryDict

from acoustics.design.file import read_design
from acoustics.elements.buildup import Buildup, Measured
from acoustics.language import language, languages, say
from cltweb.catalogue.models import TestedEntry
from cltweb.ui.languages import use

DEFAULT_TEMPLATE = "floor-visible"


@functools.cache
def _templates_in(code: str) -> dict[str, Buildup]:
    found = read_design((files("cltweb.buildups") / "data/templates.json").read_bytes()).buildups
    with use(code):
        return {key: dataclasses.replace(one, name=say(one.name)) for key, one in found.items()}


def templates() -> dict[str, Buildup]:
    return _templates_in(language())


def is_template_name(name: str) -> bool:
    return any(one.name == name for code in languages() for one in _templates_in(code).values())


def from_tested(buildup: Buildup) -> Buildup:
    """A tested build-up as the start of a design, anchored to those of its results that can be relied on."""
    measured, found = None, buildup.reference
    if found and (found.kind, found.setting) == ("measured", "laboratory"):
        sound = {k: v for k, v in found.ratings.items() if k not in found.lower_bound + found.doubtful}
        Rw, Lnw = sound.get("Rw"), sound.get("Lnw") if buildup.horizontal else None
        R = found.R if Rw and found.R and not found.R.gaps else None
        Ln = found.Ln if Lnw and found.Ln and not found.Ln.gaps else None
        if Rw or Lnw:
            measured = Measured(
                R=R, Ln=Ln, Rw=None if R else Rw, Lnw=None if Ln else Lnw, source=found.source
            )
    return dataclasses.replace(buildup, name=say(buildup.name), measured=measured, reference=None)


def chosen(query: QueryDict) -> Buildup:
    """The starting point that `tested` or `template` names."""
    try:
        if "tested" in query:
            return from_tested(TestedEntry.current()[query.get("tested", "")])
        return templates()[query.get("template", DEFAULT_TEMPLATE)]
    except KeyError:
        raise Http404 from None
