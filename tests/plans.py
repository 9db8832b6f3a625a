"""Floor plans for tests: by hand, and at random."""

import math
import random

import shapely

from acoustics import from_document


def layers(*stack):
    return [{"material": material, "thickness_mm": mm} for material, mm in stack]


LINING = [
    {"material": "cavity", "thickness_mm": 75, "fill": {"material": "mineral-wool", "thickness_mm": 50}},
    {"material": "gypsum-board", "thickness_mm": 12.5, "count": 2},
]
FLOATING = layers(("cement-screed", 60), ("mineral-wool-impact-board", 30), ("chippings-loose", 100))
BUILDUPS = {
    "floor": {"use": "floor", "layers": FLOATING + layers(("clt", 160))},
    "bare-floor": {"use": "floor", "layers": layers(("clt", 160))},
    "party": {"use": "wall", "layers": [*LINING[::-1], *layers(("clt", 120)), *LINING]},
    "half-lined": {"use": "wall", "layers": layers(("clt", 120)) + LINING},
    "inner": {"use": "wall", "layers": layers(("clt", 100))},
    "external": {"use": "external-wall", "layers": layers(("render", 7), ("eps-board", 160), ("clt", 100))},
    "roof": {"use": "roof", "layers": layers(("gravel", 50), ("mineral-wool-board", 200), ("clt", 140))},
}
ELEMENTS = {
    "separating_floor": "floor",
    "inner_floor": "bare-floor",
    "base_floor": "floor",
    "party_wall": "party",
    "inner_wall": "inner",
    "external_wall": "external",
    "roof": "roof",
}


def box(left, bottom, right, top):
    return [[left, bottom], [right, bottom], [right, top], [left, top]]


def room(dwelling, outline, **fields):
    return {"dwelling": dwelling, "outline_m": outline, **fields}


def document(*storeys, country="AT", **plan):
    """Each storey is its rooms by id: 2.5 m high, and 3 m above the last."""
    levels = {f"s{n}": {"level_m": 3 * n, "height_m": 2.5, "rooms": rooms} for n, rooms in enumerate(storeys)}
    return {
        "format": "cltweb-design/1",
        "country": country,
        "buildups": BUILDUPS,
        "floorplan": {"elements": ELEMENTS, "storeys": levels} | plan,
    }


def design(*storeys, **more):
    return from_document(document(*storeys, **more))


def _cells(chance, left, bottom, right, top):
    wide = right - left > top - bottom
    low, high = (left, right) if wide else (bottom, top)
    if high - low < chance.uniform(5, 8):
        return [shapely.box(left, bottom, right, top)]
    cut = round(chance.uniform(low + 2, high - 2), 2) + 0.003
    halves = (
        [(left, bottom, cut, top), (cut, bottom, right, top)]
        if wide
        else [(left, bottom, right, cut), (left, cut, right, top)]
    )
    return [cell for half in halves for cell in _cells(chance, *half)]


def random_storeys(seed):
    """Two or three storeys that differ, with L-shaped rooms, slanted walls and set-backs."""
    chance, storeys = random.Random(seed), []
    shear = chance.choice([0, 0, 0.23])
    for level in range(chance.choice([2, 3])):
        cells = _cells(chance, 0, 0, 14.1 - level * chance.choice([0, 0.21, 3.3]), 9.3)
        first = cells.pop(chance.randrange(len(cells)))
        other = next(cell for cell in cells if cell.intersection(first).length > 1)
        cells[cells.index(other)] = shapely.union(first, other)
        rooms = {}
        for number, cell in enumerate(cells):
            inner = cell.buffer(-chance.choice([0.06, 0.11, 0.17]), join_style="mitre")
            corners = [[x + shear * y, y] for x, y in inner.exterior.coords[:-1]]
            use = chance.choice(["living", "living", "bedroom", "bathroom", "hall", "corridor"])
            dwelling = "" if use == "corridor" else f"{level}{chance.choice('ABC')}"
            rooms[f"r{level}-{number}"] = room(dwelling, corners, use=use)
        storeys.append(rooms)
    return storeys


def moved(storeys, degrees=0, by=(0, 0), mirror=1):
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return [
        {
            key: one
            | {
                "outline_m": [
                    [mirror * x * cos - y * sin + by[0], mirror * x * sin + y * cos + by[1]]
                    for x, y in one["outline_m"]
                ]
            }
            for key, one in rooms.items()
        }
        for rooms in storeys
    ]
