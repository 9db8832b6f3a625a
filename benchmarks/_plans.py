"""Floor plans of any size, made of the example block."""

import dataclasses
import random

from acoustics import Design, PlanRoom, Storey, load_design

BLOCK = load_design("acoustics/data/block.json")
_WIDTH_M, _PITCH_M, _STOREY_M = 22.4, 22.7, 3.05


def _moved(room: PlanRoom, by_m: float, stretch: float, suffix: str) -> PlanRoom:
    def at(point: tuple[float, float]) -> tuple[float, float]:
        return round(point[0] + by_m, 3), round(point[1] * stretch, 3)

    return dataclasses.replace(
        room,
        dwelling=room.dwelling and room.dwelling + suffix,
        outline_m=tuple(map(at, room.outline_m)),
        openings=tuple(
            dataclasses.replace(one, at_m=at(one.at_m)) for one in room.openings if 0 < one.at_m[0] < _WIDTH_M
        ),
    )


def block(rooms: int, alike: bool = True) -> Design:
    """Blocks in a row, with at least this many rooms. Unless `alike`, no two have the same sizes."""
    assert BLOCK.floorplan
    model, chance = BLOCK.floorplan.storeys["ground"].rooms, random.Random(rooms)
    levels = 7 if rooms < 1000 else 14
    wide = -(-rooms // (levels * len(model)))
    storeys = {}
    for level in range(levels):
        own = {}
        for column in range(wide * (not alike or level == 0)):
            stretch = 1 + 0.01 * column if alike else chance.uniform(0.9, 1.1)
            for key, room in model.items():
                own[f"{key}-{column}-{level}"] = _moved(
                    room, _PITCH_M * column, stretch, f" {column}.{level}"
                )
        storeys[f"level-{level}"] = Storey(
            level_m=round(_STOREY_M * level, 2), height_m=2.6, rooms=own, repeats=None if own else "level-0"
        )
    return BLOCK.changed(floorplan=dataclasses.replace(BLOCK.floorplan, storeys=storeys))
