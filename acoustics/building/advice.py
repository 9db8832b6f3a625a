"""What a pair's numbers do not say: where the method is stretched, and where elastic strips belong."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from acoustics.building import trust
from acoustics.building.doors import opening_insulation
from acoustics.building.geometry import SLACK, Layout, missing_flanks
from acoustics.building.junctions import junction_of, measured_paths
from acoustics.building.paths import heaviness, is_heavy
from acoustics.building.rooms import Bearing, Flank, Pair
from acoustics.building.wording import flank_name
from acoustics.elements.assess import named_doubts
from acoustics.elements.buildup import Buildup
from acoustics.elements.element import Element, Face
from acoustics.language import capitalised, mark, say, say_in

Faces = Sequence[tuple[Face, Face]]

# Below this volume the sound field is not diffuse at low frequencies, and ISO 16283 tests it differently.
SMALL_ROOM_M3 = 25
# Below this a topping moves no Kij by more than about 0.1 dB.
_NOTABLY_HEAVY = 0.01


def doubts(pair: Pair, buildups: Mapping[str, Buildup]) -> tuple[str, ...]:
    """Those of the build-ups that decide the result: the separating one, and a floor that carries steps."""
    floors = [flank for flank in pair.flanks if flank.position == "floor"]
    keys = [key for flank in floors for key in (flank.buildup, flank.receiver_buildup) if key]
    found = named_doubts(buildups, [pair.separating, *keys])
    separating = buildups[pair.separating]
    if trust.is_opaque(separating):
        found += (
            say(
                "“{name}” is known only by its test and is taken as one bare leaf. If it has a screed or "
                "linings, more sound gets round it than is shown: give its layers.",
                name=separating.name or pair.separating,
            ),
        )
    return found


def _of_the_edge(pair: Pair, sizes: Layout) -> Iterator[str]:
    """Whether the flanks are too few or too many."""
    if missing := missing_flanks(pair, sizes):
        yield say("{missing}, so the result is better than the building will be.", missing=missing)
    elif sum(span.length for span in sizes.spans) > 1.25 * sizes.perimeter * SLACK:
        yield say(
            "The flanks are longer than the separating element's edge; check that none is counted twice."
        )


def _why_impact_is_unknown(pair: Pair) -> str:
    if pair.arrangement == "stacked" or any(flank.position == "floor" for flank in pair.flanks):
        cause = say("the floor has no Ln")
    else:
        cause = say("it travels through the floor, which is not among the flanks")
    return say("Impact sound is unknown: {cause}.", cause=cause)


def _of_small_rooms(sizes: Layout) -> Iterator[str]:
    rooms = {mark("The receiving room is"): sizes.receiver, mark("The source room is"): sizes.source}
    if small := [name for name, room in rooms.items() if room.volume < SMALL_ROOM_M3 and not room.is_common]:
        yield say(
            "{rooms_are} smaller than {volume} m³; a site test scatters more at low frequencies.",
            rooms_are=say("Both rooms are") if len(small) > 1 else say(small[0]),
            volume=SMALL_ROOM_M3,
        )


def _of_flanks(
    pair: Pair, sizes: Layout, buildups: Mapping[str, Buildup], separating: Element, faces: Faces
) -> Iterator[str]:
    """Flanks with one fault share a text."""
    flanks_by_text: dict[str, list[str]] = {}
    for index, flank in enumerate(pair.flanks):
        texts = list(_of_flank(pair, sizes, index, separating, faces[index]))
        if any(buildups[key].use == "wall" for key in trust.opaque_keys(flank, buildups)):
            texts.append(
                say(
                    "it is known only by its test and is taken as one bare leaf. If it has linings, the "
                    "flank is weaker than is shown: give its layers."
                )
            )
        for text in texts:
            flanks_by_text.setdefault(text, []).append(flank_name(pair, index))
    for text, names in flanks_by_text.items():
        yield f"{', '.join(names)}: {text}"


def warnings(
    pair: Pair,
    sizes: Layout,
    buildups: Mapping[str, Buildup],
    separating: Element,
    faces: Faces,
    impact_known: bool,
) -> Iterator[str]:
    """Everything that makes a pair's result less sure than it looks."""
    yield from _of_the_edge(pair, sizes)
    if not impact_known:
        yield _why_impact_is_unknown(pair)
    for text in trust.obstacles(pair, sizes, buildups):
        if text != say(trust.INCOMPLETE):
            yield f"{capitalised(text)}."
    yield from doubts(pair, buildups)
    yield from _of_small_rooms(sizes)
    if any(not opening.spectrum and opening_insulation(opening) for opening in pair.openings):
        yield say("A door or vent is known only by its rating, so the shape of its spectrum is assumed.")
    yield from _of_flanks(pair, sizes, buildups, separating, faces)


def junction_source(
    pair: Pair, sizes: Layout, index: int, separating: Element, faces: tuple[Face, Face]
) -> str:
    """Where the Kij that a flank does not give come from. Empty for a cautious stand-in among CLT."""
    leaves = (*faces, separating.first, separating.last)
    if heaviness(*leaves) > _NOTABLY_HEAVY:
        return say("assumed for concrete or masonry")
    if any(leaf.framed for leaf in leaves):
        return say("assumed for studs or joists")
    return say(junction_of(pair, pair.flanks[index], sizes.spans[index]).source)


def _why_unpublished(flank: Flank) -> str:
    if flank.through is None:
        return say(
            "it is not stated what runs through the junction, so the cautious case is taken: a "
            "continuous flank."
        )
    return say(
        "no values are published for an X junction with every panel cut; those of a T are a "
        "cautious stand-in."
    )


def _of_materials(leaves: Sequence[Face]) -> Iterator[str]:
    """What is assumed where the leaves that meet are not those of the table."""
    if all(map(is_heavy, leaves)):
        yield say(
            "a rigid concrete junction is assumed between these heavy elements, or the table's value "
            "for CLT where that is lower."
        )
    elif any(map(is_heavy, leaves)):
        yield say(
            "where concrete or masonry meets timber, Kij is assumed: the cautious lower of the "
            "table's value for CLT and that of a rigid concrete junction. Give Kij if known."
        )
    elif heaviness(*leaves) > _NOTABLY_HEAVY:
        yield say(
            "the table has no junctions of a timber-concrete composite slab, so Kij is assumed: the "
            "cautious lower of its value for CLT and that of a rigid concrete junction. Give Kij if "
            "known."
        )
    elif any(leaf.framed for leaf in leaves):
        yield say(
            "the table has no junctions of studs or joists; CLT values are a cautious stand-in. Give "
            "Dn,f if known."
        )


def _of_continuous_slab(flank: Flank, faces: tuple[Face, Face]) -> Iterator[str]:
    is_lined_slab = flank.position != "wall" and all(face.lined for face in faces)
    has_measured_Ff = measured_paths(flank)[0] or flank.Dnf_dB is not None
    if is_lined_slab and flank.through in ("flank", None) and not has_measured_Ff:
        layer = (
            say_in("subject", "the screed") if flank.position == "floor" else say_in("subject", "the ceiling")
        )
        yield say(
            "the slab runs through, so the result holds only if {layer} is cut at the wall.", layer=layer
        )


def _of_flank(
    pair: Pair, sizes: Layout, index: int, separating: Element, faces: tuple[Face, Face]
) -> Iterator[str]:
    flank = pair.flanks[index]
    junction, measured = junction_of(pair, flank, sizes.spans[index]), measured_paths(flank)
    if all(measured):
        if flank.bearing != "none":
            yield say("the given Kij is used as it is; nothing is added for the elastic strips.")
        return
    leaves = (*faces, separating.first, separating.last)
    if not junction.source:
        yield _why_unpublished(flank)
    yield from _of_materials(leaves)
    if junction.mass_slope[0] and not measured[0] and any(np.isnan(leaf.mass_kg_m2) for leaf in leaves):
        yield say(
            "the junction's value depends on masses, and a build-up has no layers; equal masses are assumed."
        )
    if separating.double and pair.arrangement == "side-by-side" and not junction.cut:
        yield say(
            "the flank runs on across the cavity of the double wall, which then gains little. Cut it there."
        )
    yield from _of_continuous_slab(flank, faces)
    if flank.bearing != "none" and not any(junction.strips):
        yield say("no path crosses the elastic strip where it lies, so it gains nothing.")


@dataclass(frozen=True)
class BearingAdvice:
    """The strips that annex B of Stora Enso's guide asks for at one flank, and whether it has them."""

    index: int
    bearing: Bearing
    text: str
    followed: bool


def bearings(pair: Pair, sizes: Layout, separating: Element, faces: Faces) -> Iterator[BearingAdvice]:
    """The annex covers walls between stacked rooms, and slabs that run from one dwelling into the next."""
    for index, (flank, (source, receiver)) in enumerate(zip(pair.flanks, faces, strict=True)):
        if pair.arrangement == "stacked":
            runs_on = sizes.spans[index].runs_on
            walls = [face for face, room in ((source, "source"), (receiver, "receiver")) if room != runs_on]
            bearing, text = _between_storeys(
                bool(separating.last.lined), all(wall.resilient for wall in walls)
            )
            yield BearingAdvice(index, bearing, text, bearing == "none" or flank.bearing in (bearing, "both"))
        elif flank.position != "wall" and flank.through in ("flank", None) and not pair.same_dwelling:
            ceiling = flank.position == "floor" or (source.lined and receiver.lined)
            lined = separating.first.resilient and separating.last.resilient
            text = say(
                "A slab that runs from one dwelling into the next needs strips above and below it, "
                "suspended ceilings and decoupled wall linings."
            )
            yield BearingAdvice(index, "both", text, bool(flank.bearing == "both" and ceiling and lined))


def _between_storeys(suspended_ceiling: bool, decoupled_linings: bool) -> tuple[Bearing, str]:
    if not suspended_ceiling:
        return "above", say("With no suspended ceiling, a strip belongs above the floor.")
    if decoupled_linings:
        return "none", say("With a suspended ceiling and decoupled wall linings, no strip is needed.")
    return (
        "both",
        say(
            "With a suspended ceiling but no decoupled wall linings, strips belong above and below the floor."
        ),
    )
