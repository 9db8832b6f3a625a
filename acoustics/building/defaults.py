"""The flanks that a new pair starts with. They take their lengths from the rooms until a length is given."""

from collections.abc import Collection, Mapping

from acoustics.building.rooms import Arrangement, Flank
from acoustics.elements.assess import assess
from acoustics.elements.buildup import Buildup, Use
from acoustics.language import say, say_in
from acoustics.schema import InputError


def _first(buildups: Mapping[str, Buildup], *uses: Use, but: Collection[str] = ()) -> str | None:
    """The first build-up of the first use that has one; those named by `but` only as a last resort."""
    keys = [key for use in uses for key, buildup in buildups.items() if buildup.use == use]
    return min(keys, key=lambda key: key in but, default=None)


def default_flanks(
    arrangement: Arrangement,
    separating: str,
    buildups: Mapping[str, Buildup],
    party_walls: Collection[str] = (),
) -> tuple[Flank, ...]:
    """Four flanks as in platform framing: walls stand on the floors, and panels end at a separating wall.

    Stacked rooms are taken as corner rooms, with two external walls. No elastic strips are assumed. The inner
    wall is the one that insulates least, and none of the `party_walls` or double walls if there is another.
    """
    walls = {key: assess(buildup) for key, buildup in buildups.items() if buildup.use == "wall"}
    party = {separating, *party_walls, *(key for key, wall in walls.items() if wall.element.double)}
    weakest_first = {key: buildups[key] for key in sorted(walls, key=lambda key: walls[key].R.weighted)}
    buildups = {**weakest_first, **buildups}
    outer = _first(buildups, "external-wall", "wall", but=party)
    inner = _first(buildups, "wall", "external-wall", but=party)
    floor = _first(buildups, "floor", "roof")
    if outer is None or inner is None or floor is None:
        raise InputError(
            say("the flanks need a floor build-up; add one first")
            if floor is None
            else say("the flanks need a wall build-up; add one first")
        )
    if arrangement == "stacked":
        return (
            Flank(name=say("Long outer wall"), buildup=outer, along="length", through="separating"),
            Flank(name=say("Short outer wall"), buildup=outer, along="width", through="separating"),
            Flank(
                name=say("Long inner wall"), buildup=inner, along="length", junction="X", through="separating"
            ),
            Flank(
                name=say("Short inner wall"), buildup=inner, along="width", junction="X", through="separating"
            ),
        )
    return (
        Flank(
            name=say_in("position", "Floor"), buildup=floor, along="length", position="floor", through="none"
        ),
        Flank(
            name=say_in("position", "Ceiling"),
            buildup=floor,
            along="length",
            position="ceiling",
            through="none",
        ),
        Flank(name=say("Outer wall"), buildup=outer, along="height", through="none"),
        Flank(name=say("Inner wall"), buildup=inner, along="height", through="none"),
    )
