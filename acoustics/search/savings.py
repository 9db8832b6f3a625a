"""The moves that make a build-up thinner or lighter. Fire, warmth and load are for the user to check."""

from collections.abc import Iterator
from dataclasses import replace

from acoustics.language import mark, say, say_in
from acoustics.search.anatomy import Anatomy, Side
from acoustics.search.improvements import named, resizing, twin_panels
from acoustics.search.moves import Freedom, Move

_WET_SCREEDS = ("cement-screed", "anhydrite-screed")


def _thinner(slot: str, anatomy: Anatomy, indices: list[int], count: int) -> Iterator[Move]:
    layer = anatomy.buildup.layers[indices[0]]
    sizes = [
        size for size in sorted(layer.base.thicknesses_mm, reverse=True) if size < layer.thickness_mm - 9
    ]
    return resizing(slot, anatomy, indices, sizes[:count])


def thinner_panels(anatomy: Anatomy, freedom: Freedom) -> Iterator[Move]:
    if freedom.thinner_panel and (panels := twin_panels(anatomy)):
        yield from _thinner("panel", anatomy, panels, 2)


def _thinner_screed(anatomy: Anatomy) -> Iterator[Move]:
    if anatomy.screed is not None and anatomy.buildup.layers[anatomy.screed].material in _WET_SCREEDS:
        yield from _thinner("screed", anatomy, [anatomy.screed], 2)


def _less_ballast_on_deck(anatomy: Anatomy) -> Iterator[Move]:
    if anatomy.ballast is None:
        return
    yield from _thinner("ballast", anatomy, [anatomy.ballast], 3)
    text = say("leave out the {ballast}", ballast=named(anatomy.buildup.layers[anatomy.ballast]))
    yield Move("ballast", text, {anatomy.ballast: ()})


def _less_ballast_between_joists(anatomy: Anatomy) -> Iterator[Move]:
    for index in anatomy.joists:
        joists = anatomy.buildup.layers[index]
        if not (mass := joists.ballast_kg_m2):
            continue
        place = say("in the hollow box") if joists.glued else say_in("lying", "between the joists")
        for said, left in (
            (mark("halve the {mass:g} kg/m² of ballast {place}"), mass / 2),
            (mark("leave out the {mass:g} kg/m² of ballast {place}"), None),
        ):
            lighter = replace(joists, ballast_kg_m2=left)
            yield Move("core", say(said, mass=mass, place=place), {index: (lighter,)})


def _less_lining(anatomy: Anatomy, side: Side) -> Iterator[Move]:
    layers = anatomy.buildup.layers
    surface = layers[side.surface]
    # The fill between joists would fall out.
    holds_fill = any(layers[index].fill and index + 1 in side.in_front for index in anatomy.joists)
    if side.lining is not None and not holds_fill:
        text = say("leave out the {lining}{where}", lining=say(side.noun), where=side.where)
        yield Move(side.lining_slot, text, dict.fromkeys(side.in_front, ()))
    if surface.kind == "board" and surface.count > 1:
        text = say(
            "leave out one sheet of {board}{where}", board=named(replace(surface, count=1)), where=side.where
        )
        yield Move(side.boards_slot, text, {side.surface: (replace(surface, count=surface.count - 1),)})


def savings(anatomy: Anatomy) -> Iterator[Move]:
    """Every move that makes this build-up thinner or lighter, but for its `thinner_panels`."""
    if anatomy.buildup.use == "floor":
        yield from _thinner_screed(anatomy)
        yield from _less_ballast_on_deck(anatomy)
        yield from _less_ballast_between_joists(anatomy)
    for side in anatomy.sides:
        yield from _less_lining(anatomy, side)
