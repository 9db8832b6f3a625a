"""The build-ups, junctions and stated values that the verdicts rest on, for the report and the workbook."""

import functools
from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _

from acoustics.building import wording
from acoustics.building.flanking import PairResult
from acoustics.building.rooms import Flank
from acoustics.design.judgement import Judgement
from acoustics.elements.layer import Layer
from acoustics.language import say
from acoustics.plan.details import KINDS, Detail, Kind
from acoustics.plan.records import ROLES
from acoustics.schema import Spectrum
from cltweb.pairs import detail_words
from cltweb.reports.findings import Findings
from cltweb.ui.numbers import short

STIFFNESS, _DENSITY = "dynamic_stiffness_MN_m3", "density_kg_m3"


def buildups(findings: Findings) -> dict[str, list[str]]:
    """Each build-up under a verdict, with its roles in the floor plan."""
    design = findings.design
    used = {used for key, alike in findings.required for used in alike.kind.buildups(design, key)}
    roles: dict[str | None, dict[str, None]] = defaultdict(dict)
    for part in findings.found.drawn:
        roles[part.buildup][say(ROLES[part.role])] = None
    return {key: list(roles[key]) for key in design.buildups if key in used}


def stiffness(layer: Layer) -> tuple[float | None, bool]:
    """Its s', if it has one, and whether that is assumed."""
    value = layer.properties().get(STIFFNESS)
    return value, value is not None and layer.origin(STIFFNESS) == "assumed"


def mass_is_assumed(layer: Layer) -> bool:
    solid = layer.fill if layer.is_cavity else layer
    return solid is not None and solid.origin(_DENSITY) == "assumed"


def _members(cavity: Layer) -> Iterator[str]:
    """What crosses a cavity."""
    if cavity.connection == "none":
        yield _("no contact across the cavity")
        return
    if cavity.name:
        yield replace(cavity, name="").label
    words = _("%(spacing)s mm apart") if cavity.spacing_mm else _("%(spacing)s mm apart (assumed)")
    yield words % {"spacing": short(cavity.member_spacing_mm)}


def fixings(layer: Layer) -> Iterator[str]:
    """How a layer is held, and what else it must have."""
    if layer.product and layer.product.maker:
        yield layer.product.maker
    if layer.is_cavity:
        yield from _members(layer)
    if layer.glued:
        yield _("glued ribs")
    if layer.width_mm:
        yield _("%(width)s mm wide") % {"width": short(layer.width_mm)}
    for inner in filter(None, (layer.fill, layer.interlayer)):
        yield f"{short(inner.total_thickness_mm)} mm {inner.label}"
    if layer.interlayer and (value := stiffness(layer.interlayer))[0]:
        words = _("s' %(value)s MN/m³ (assumed)") if value[1] else "s' %(value)s MN/m³"
        yield words % {"value": short(value[0], 3)}
    if layer.ballast_kg_m2:
        yield _("%(mass)s kg/m² of ballast") % {"mass": short(layer.ballast_kg_m2)}
    if layer.bonded:
        yield _("bonded to the next layer")
    if layer.ventilated:
        yield _("ventilated")


@dataclass
class Junction:
    """`shown` is one flank that is built so, as its pair's result and its index."""

    title: str
    how: list[str]
    assumed: bool
    has_strips: bool
    is_exception: bool = False
    shown: tuple[PairResult, int] | None = None
    pairs: dict[str, None] = field(default_factory=dict)


def _of_plan(kind: Kind, detail: Detail, *, assumed: bool, is_exception: bool) -> Junction:
    through, bearings = dict(detail_words.through_choices(kind)), dict(detail_words.bearing_choices(kind))
    # An exception may name what its kind of junction does not offer.
    how = list(filter(None, (through.get(detail.through), bearings.get(detail.bearing))))
    return Junction(say(KINDS[kind].title), how, assumed, detail.bearing != "none", is_exception)


def _stated(symbol: str, value: float | Spectrum | None) -> Iterator[str]:
    if isinstance(value, Spectrum):
        yield _("%(symbol)s at least as in the stated spectrum") % {"symbol": symbol}
    elif value is not None:
        yield f"{symbol} ≥ {short(value)} dB"


def _typed(findings: Findings, result: PairResult, index: int, flank: Flank) -> Junction:
    keys = dict.fromkeys(filter(None, (flank.buildup, flank.receiver_buildup)))
    title = _("%(separating)s at %(flank)s") % {
        "separating": findings.design.title("buildups", result.pair.separating),
        "flank": " / ".join(findings.design.title("buildups", key) for key in keys),
    }
    runs_on = result.layout.spans[index].runs_on
    how = [wording.junction(result.pair, index, runs_on), *_stated("Dn,f", flank.Dnf_dB)]
    if flank.jointed:
        how.append(_("The floor is cut over this wall"))
    for path in ("Ff", "Fd", "Df"):
        how += _stated(f"Kij ({path})", getattr(flank.K_dB, path, None))
    unstated = flank.through is None and runs_on == "neither" and not flank.K_dB
    return Junction(title, how, unstated or flank.guessed, flank.bearing != "none")


def _flanks(findings: Findings) -> Iterator[tuple[str, PairResult, int]]:
    """Each flank under a verdict: its pair's id and result, and its index."""
    for key, alike in findings.required:
        if isinstance(alike.judged, Judgement):
            result = alike.judged.result
            yield from ((key, result, index) for index in range(len(result.pair.flanks)))


def junctions(findings: Findings) -> list[Junction]:
    distinct: dict[Hashable, Junction] = {}
    chosen = findings.plan.details if findings.plan else {}

    def add(junction: Junction, key: str, shown: tuple[PairResult, int] | None) -> None:
        known = distinct.setdefault(
            (junction.title, *junction.how, junction.assumed, junction.is_exception), junction
        )
        known.pairs[key] = None
        if shown and (known.shown is None or (_in_line(*shown) and not _in_line(*known.shown))):
            known.shown = shown

    @functools.cache
    def of_plan(kind: Kind, exception: Detail | None) -> Junction:
        detail = exception or chosen.get(kind)
        return _of_plan(kind, detail or KINDS[kind].usual, assumed=not detail, is_exception=bool(exception))

    for key, result, index in _flanks(findings):
        if key not in findings.found.joints:
            add(_typed(findings, result, index, result.pair.flanks[index]), key, (result, index))
            continue
        first = findings.found.joints[key][index]
        for joint in (first, *first.others):
            exception = joint.override.detail if joint.override else None
            add(of_plan(joint.kind, exception), key, (result, index) if joint is first else None)
    return sorted(distinct.values(), key=lambda junction: (junction.title, junction.is_exception))


def _in_line(result: PairResult, index: int) -> bool:
    return result.layout.spans[index].runs_on == "neither"


def stated_values(findings: Findings) -> dict[str, list[str]]:
    """What was typed in place of a prediction, with the subjects that rest on it."""
    titles = defaultdict(list)
    for key, alike in findings.required:
        for value in alike.judged.stated_values:
            titles[value].append(alike.kind.title(findings.design, key))
    return titles
