"""Which published methods a build-up is of the kind for, and what they give for it."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from acoustics.bands import Array, round_half_up
from acoustics.elements.buildup import Buildup
from acoustics.elements.layer import Layer
from acoustics.elements.published import desarnaulds, dolezal, guide, ljunggren
from acoustics.language import mark, numeral, say
from acoustics.ratings import rate, whole

_DOLEZAL, _GUIDE, _STUDS = (
    mark("Dolezal and Kumer"),
    "Stora Enso, Soundproofing for CLT",
    mark("Desarnaulds and Fecelier"),
)
# Berger's law gives an Rw only if the critical frequency is an octave above the rated bands.
_BERGER_FROM_HZ = 6300
_WORDS = {
    "critical_frequency_Hz": mark("critical frequency"),
    "upper_critical_frequency_Hz": mark("upper critical frequency"),
    "resonance_Hz": mark("resonance"),
    "gain_in_Rw": mark("gain in Rw"),
    "largest_gain_in_Rw": mark("largest gain in Rw"),
    "sigma_dB": mark("sigma"),
    "with_uncovered_anchors": mark("with uncovered anchors"),
}
_RESILIENT_FIXINGS = ("resilient-channels", "resilient-clips")


@dataclass(frozen=True, eq=False)
class CrossCheck:
    """What one method gives. `values` are in dB unless their name ends in another unit."""

    method: str
    title: str
    source: str
    values: dict[str, float | None]
    warnings: tuple[str, ...] = ()
    spectrum: Array | None = None
    in_range: bool = True  # pages and reports show it only then

    @property
    def summary(self) -> str:
        """The values in words, such as "Rw 45 dB, resonance 130 Hz"."""
        parts = []
        for name, value in self.values.items():
            if value is None:
                continue
            words = _WORDS.get(name) or name.replace("0_3", "0-3").replace("_", " ")
            parts.append(f"{say(words)} {numeral(value)} {'Hz' if name.endswith('_Hz') else 'dB'}")
        return ", ".join(parts)


def _letter(layer: Layer) -> str:
    """C for CLT, G gypsum, R render, B other board, I insulation board, _ a closed cavity, x the rest."""
    if layer.is_cavity:
        return "x" if layer.ventilated else "_"
    if "gypsum" in layer.material:
        return "G"
    return {"clt": "C", "render": "R"}.get(layer.material) or {"board": "B", "resilient": "I"}.get(
        layer.kind, "x"
    )


def _match(pattern: str, layers: Sequence[Layer], either_way: bool = False) -> list[Sequence[Layer]] | None:
    """The layers under each group of a pattern of `_letter`s."""
    if found := re.fullmatch(pattern, "".join(map(_letter, layers))):
        return [layers[slice(*found.span(group + 1))] for group in range(len(found.groups()))]
    return _match(pattern, layers[::-1]) if either_way else None


def _mass(layers: Sequence[Layer]) -> float:
    return sum(layer.total_mass_kg_m2 for layer in layers)


def _thickness(layers: Sequence[Layer]) -> float:
    return sum(layer.total_thickness_mm for layer in layers)


def _sheets(layers: Sequence[Layer]) -> int:
    return sum(layer.count for layer in layers)


def _tenth(value: float) -> float:
    return float(round_half_up(value, 1))


def _outside(what: str, value: float, limits: tuple[float, float], unit: str = "mm") -> tuple[str, ...]:
    if limits[0] <= value <= limits[1]:
        return ()
    return (
        say(
            "{what} is {value:.0f} {unit}, outside the method’s {low} to {high} {unit}.",
            what=what,
            value=value,
            unit=unit,
            low=limits[0],
            high=limits[1],
        ),
    )


def _rated(spectrum: Array, *terms: str) -> dict[str, float | None]:
    ratings = rate(spectrum, "airborne")
    return {"Rw": whole(ratings["weighted"]), **{term: whole(ratings[term]) for term in terms}}


def _mass_law(buildup: Buildup) -> Iterator[CrossCheck]:
    if _match("C+", buildup.layers) is not None:
        law = dolezal.clt_floor_Rw if buildup.horizontal else dolezal.clt_wall_Rw
        limits = dolezal.FLOOR_RANGE_MM if buildup.horizontal else dolezal.WALL_RANGE_MM
        warnings = _outside(say("The panel"), buildup.thickness_mm, limits)
        values: dict[str, float | None] = {"Rw": _tenth(law(buildup.mass_kg_m2))}
        yield CrossCheck(
            "clt-mass-law", say("Mass law for CLT"), say(_DOLEZAL), values, warnings, in_range=not warnings
        )


def _etics(buildup: Buildup) -> Iterator[CrossCheck]:
    if buildup.horizontal or not (found := _match("(R+)(I+)(C+)(G*)", buildup.layers, either_way=True)):
        return
    render, insulation, clt, gypsum = found
    stiffness = 1 / sum(layer.count / layer.properties()["dynamic_stiffness_MN_m3"] for layer in insulation)
    resonance = guide.resonance_frequency(stiffness, _mass(clt), _mass(render))
    Rw, uncovered = (
        _tenth(dolezal.etics_Rw(_mass(clt), _mass(render), stiffness, _sheets(gypsum), anchors))
        for anchors in (False, True)
    )
    outside = _outside(say("The panel"), _thickness(clt), dolezal.WALL_RANGE_MM)
    outside += _outside(say("The resonance"), resonance, dolezal.ETICS_RANGE_HZ, "Hz")
    yield CrossCheck(
        "etics",
        say("CLT with rendered insulation"),
        say(_DOLEZAL),
        {
            "Rw": Rw,
            "with_uncovered_anchors": uncovered,
            "resonance_Hz": round(resonance),
            "sigma_dB": dolezal.ETICS_SIGMA_DB,
        },
        (
            *outside,
            say("Ctr,50-5000 was as low as −23 dB on such walls and can undo the gain over bare CLT."),
        ),
        in_range=not outside,
    )


def _panel(leaf: Sequence[Layer]) -> ljunggren.Panel:
    clt = [layer for layer in leaf if layer.material == "clt"]
    thickness = _thickness(clt)
    return ljunggren.Panel(
        thickness, _mass(clt) * 1000 / thickness, _mass(leaf) - _mass(clt), clt[0].youngs_modulus_GPa
    )


def _ljunggren(buildup: Buildup) -> Iterator[CrossCheck]:
    warnings: tuple[str, ...] = ()
    if _match("G*C+G*", buildup.layers) is not None:
        panels = [_panel(buildup.layers)]
        spectrum = ljunggren.single(panels[0])
    elif (found := _match("(G*C+G*)(_+)(G*C+G*)", buildup.layers)) and all(
        c.connection == "none" for c in found[1]
    ):
        panels, depth = [_panel(found[0]), _panel(found[2])], _thickness(found[1])
        spectrum = ljunggren.double(panels[0], panels[1], depth)
        warnings = _outside(say("The cavity"), depth, ljunggren.CAVITY_RANGE_MM)
        if not any(cavity.fill for cavity in found[1]):
            warnings += (say("The method assumes mineral wool in the cavity; an empty one is worse."),)
    else:
        return
    for thickness in dict.fromkeys(panel.thickness_mm for panel in panels):
        warnings += _outside(say("The panel"), thickness, ljunggren.PANEL_RANGE_MM)
    values = _rated(spectrum, "C50_3150")
    yield CrossCheck(
        "ljunggren", say("Ljunggren’s CLT model"), "Ljunggren", values, warnings, spectrum, not warnings
    )


def _single_leaf(buildup: Buildup) -> Iterator[CrossCheck]:
    if len(buildup.layers) != 1 or (layer := buildup.layers[0]).kind not in ("structure", "board", "screed"):
        return
    plate = (layer.thickness_mm, layer.density, layer.properties()["youngs_modulus_GPa"])
    critical = round(guide.critical_frequency(*plate))
    values: dict[str, float | None] = {"critical_frequency_Hz": critical}
    if layer.material == "clt":
        values["upper_critical_frequency_Hz"] = round(
            guide.coincidence_region(*plate, max(layer.ply_count | 1, 3))[1]
        )
    spectrum = guide.berger(buildup.mass_kg_m2)
    warning = say("Berger’s law holds well below the critical frequency; above it, it is too optimistic.")
    limp = critical >= _BERGER_FROM_HZ
    values = {"Rw": _rated(spectrum)["Rw"] if limp else None, **values}
    yield CrossCheck("berger", say("Berger’s mass law"), _GUIDE, values, (warning,), spectrum, limp)


def _resonance(buildup: Buildup) -> Iterator[CrossCheck]:
    if found := _match("([CGRB]+)(_+)([CGRB]+)", buildup.layers):
        first, cavities, second = found
        stiffness = guide.cavity_stiffness(_thickness(cavities), any(cavity.fill for cavity in cavities))
        resonance = round(guide.resonance_frequency(stiffness, _mass(first), _mass(second)))
        warnings = (say("The guide advises a resonance of 100 Hz at most."),) if resonance > 100 else ()
        yield CrossCheck(
            "resonance", say("Mass-spring-mass resonance"), _GUIDE, {"resonance_Hz": resonance}, warnings
        )


def _lining_kind(lining: Sequence[Layer]) -> guide.Lining | None:
    cavity = next((layer for layer in lining if layer.is_cavity), None)
    doubled = _sheets([layer for layer in lining if not layer.is_cavity]) > 1
    if cavity is None:
        return "two-boards" if doubled else "board"
    if cavity.fill and cavity.connection == "none":
        return "free-standing-two-boards" if doubled else "free-standing"
    if cavity.fill and cavity.connection in _RESILIENT_FIXINGS:
        return "clips"
    return "battens" if cavity.fill and cavity.connection == "battens" else None


def _linings(buildup: Buildup) -> Iterator[CrossCheck]:
    gain = None
    if found := _match("R+I+C+(_?G+)", buildup.layers):
        kind = _lining_kind(found[0])
        gain = guide.LINING_ON_EXTERNAL_WALL[kind] if kind else None
    elif found := _match("((?:G+_?)?)C+_C+((?:_?G+)?)", buildup.layers):
        kinds = [_lining_kind(lining) for lining in found if lining]
        if len(set(kinds)) == 1 and kinds[0] in guide.LINING_ON_DOUBLE_WALL:
            gain = guide.LINING_ON_DOUBLE_WALL[kinds[0]][len(kinds) - 1]
    if gain and not buildup.horizontal:
        yield CrossCheck("lining-table", say("Table of linings"), _GUIDE, {"largest_gain_in_Rw": gain})


def _nearest_stud(studs: Sequence[desarnaulds.Stud], interlayer: Layer) -> desarnaulds.Stud | None:
    """Of the paper's studs with an interlayer of this material, the nearest in count, then in thickness."""
    return min(
        (stud for stud in studs if stud.interlayer == interlayer.material),
        key=lambda stud: (
            abs(stud.count - interlayer.count),
            abs(stud.interlayer_mm - interlayer.thickness_mm),
        ),
        default=None,
    )


def _stud_types(first: Sequence[Layer], cavity: Layer, second: Sequence[Layer]) -> Iterator[CrossCheck]:
    depth = 100 if cavity.thickness_mm < 150 else 200
    same_boards = all(
        math.isclose(_mass(side), desarnaulds.BOARD_KG_M2, rel_tol=0.1) for side in (first, second)
    )
    same_wall = same_boards and cavity.fill is not None and cavity.thickness_mm == depth
    plain, *layered = [stud for stud in desarnaulds.STUDS if stud.depth_mm == depth]
    if cavity.connection == "studs" and same_wall:
        stud, same_stud = plain, True
    elif cavity.connection == "multilayer-studs" and (inner := cavity.interlayer):
        if not (nearest := _nearest_stud(layered, inner)):
            return
        stud = nearest
        same_stud = (stud.count, stud.interlayer_mm) == (inner.count, inner.thickness_mm)
    else:
        return
    warnings: tuple[str, ...] = ()
    if stud is not plain:
        warnings += (say("The paper calculated this value; only its walls with plain studs were measured."),)
    if not (same_wall and same_stud):
        warnings += (
            say(
                "This is the paper’s nearest wall: {depth} mm studs, wool, and 15 mm dense gypsum board "
                "each side.",
                depth=depth,
            ),
        )
    values: dict[str, float | None] = {"Rw": stud.Rw, "gain_in_Rw": stud.Rw - plain.Rw}
    yield CrossCheck(
        "multilayer-studs", say("Stud type {name}", name=stud.name), say(_STUDS), values, warnings
    )


def _stud_wall(buildup: Buildup) -> Iterator[CrossCheck]:
    found, test = _match("([GB]+)(_)([GB]+)", buildup.layers), buildup.stud_test
    if found:
        yield from _stud_types(found[0], found[1][0], found[2])
    if test is None or test.Dv is None:
        return
    warning = say("Holds above the wall’s resonance, where the studs carry most of the sound.")
    if found:
        boards = (found[0][-1], found[2][0])
        critical = [
            desarnaulds.critical_frequency(b.thickness_mm, b.density, b.properties()["youngs_modulus_GPa"])
            for b in boards
        ]
        spectrum = desarnaulds.direct(test.Dv.array, _mass(found[0]), *critical)
        warnings = (
            warning,
            say("The paper’s equation is corrected for its units, and that is not checked against data."),
        )
        yield CrossCheck(
            "studs-direct", say("From Dv, directly"), say(_STUDS), _rated(spectrum), warnings, spectrum
        )
    if test.reference_R and test.reference_Dv:
        spectrum = desarnaulds.indirect(test.reference_R.array, test.reference_Dv.array, test.Dv.array)
        yield CrossCheck(
            "studs-indirect",
            say("From Dv and a tested wall"),
            say(_STUDS),
            _rated(spectrum),
            (warning,),
            spectrum,
        )


def cross_checks(buildup: Buildup) -> tuple[CrossCheck, ...]:
    """The results of every published method that is made for this kind of build-up."""
    methods = (_mass_law, _etics, _ljunggren, _stud_wall, _single_leaf, _resonance, _linings)
    return tuple(check for method in methods for check in method(buildup))
