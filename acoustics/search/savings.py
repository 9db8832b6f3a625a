"""The moves that make a build-up thinner or lighter. Fire, warmth and load are for the user to check."""

from collections.abc import Iterator
from dataclasses import replace

from acoustics.language import mark, say, say_in
from acoustics.search.anatomy import Anatomy
from acoustics.search.improvements import named, resizing, twin_panels
from acoustics.search.moves import Freedom, Move


def _thinner(slot: str, anatomy: Anatomy, indices: list[int], count: int) -> Iterator[Move]:
    layer = anatomy.buildup.layers[indices[0]]
    sizes = [
        size for size in sorted(layer.base.thicknesses_mm, reverse=True) if size < layer.thickness_mm - 9
    ]
    return resizing(slot, anatomy, indices, sizes[:count])


def thinner_panels(anatomy: Anatomy, freedom: Freedom) -> Iterator[Move]:
    if freedom.thinner_panel and (panels := twin_panels(anatomy)):
        yield from _thinner("panel", anatomy, panels, 2)


def savings(anatomy: Anatomy) -> Iterator[Move]:
    layers = anatomy.buildup.layers
    if anatomy.buildup.use == "floor":
        if anatomy.screed is not None and layers[anatomy.screed].material in (
            "cement-screed",
            "anhydrite-screed",
        ):
            yield from _thinner("screed", anatomy, [anatomy.screed], 2)
        if anatomy.ballast is not None:
            yield from _thinner("ballast", anatomy, [anatomy.ballast], 3)
            yield Move(
                "ballast",
                say("leave out the {ballast}", ballast=named(layers[anatomy.ballast])),
                {anatomy.ballast: ()},
            )
        for index in anatomy.joists:
            if mass := layers[index].ballast_kg_m2:
                place = (
                    say("in the hollow box") if layers[index].glued else say_in("lying", "between the joists")
                )
                for said, left in (
                    (mark("halve the {mass:g} kg/m² of ballast {place}"), mass / 2),
                    (mark("leave out the {mass:g} kg/m² of ballast {place}"), None),
                ):
                    lighter = replace(layers[index], ballast_kg_m2=left)
                    yield Move("core", say(said, mass=mass, place=place), {index: (lighter,)})
    for side in anatomy.sides:
        surface = layers[side.surface]
        # The fill between joists would fall out.
        holds_fill = any(layers[i].fill and i + 1 in side.in_front for i in anatomy.joists)
        if side.lining is not None and not holds_fill:
            text = say("leave out the {lining}{where}", lining=say(side.noun), where=side.where)
            yield Move(f"{side.name} {side.noun}", text, dict.fromkeys(side.in_front, ()))
        if surface.kind == "board" and surface.count > 1:
            text = say(
                "leave out one sheet of {board}{where}",
                board=named(replace(surface, count=1)),
                where=side.where,
            )
            yield Move(
                f"{side.name} boards", text, {side.surface: (replace(surface, count=surface.count - 1),)}
            )
