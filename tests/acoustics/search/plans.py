"""Seeded floor plans that the search was not written for."""

import itertools
import random

from acoustics import Buildup, Design, Layer, load_design
from acoustics.schema import parse

BLOCK = load_design("acoustics/data/block.json")
USES = ("living", "bedroom", "bedroom", "kitchen", "bathroom", "hall")


def bare(use, thickness_mm):
    return Buildup(use=use, layers=(Layer(material="clt", thickness_mm=thickness_mm),))


BARE = {key: bare(one.use, 160 if one.horizontal else 100) for key, one in BLOCK.buildups.items()}


def _storey(chance, level, columns, windows):
    """Two rows of rooms, whose cross walls line up with nothing. The first column may be common."""
    rooms, common = {}, chance.choice(["corridor", "stair", None])
    for row, (south, north) in enumerate([(0, 4.2), (4.45, 4.45 + chance.choice([3, 3.6]))]):
        edges = list(itertools.accumulate((chance.choice([3, 3.5, 4.4]) for _ in range(columns)), initial=0))
        for column, (west, east) in enumerate(itertools.pairwise(edges)):
            outline = [[west, south], [east - 0.25, south], [east - 0.25, north], [west, north]]
            room = {"outline_m": outline, "use": chance.choice(USES), "dwelling": f"{level}.{column // 2}"}
            at = [west + 1.5, north if row else south]
            room["openings"] = [{"area_m2": chance.choice([1.5, 3]), "at_m": at} | windows]
            if common and (row, column) == (0, 0):
                door = {
                    "kind": "door",
                    "area_m2": 2,
                    "at_m": [east - 0.25, 2],
                    "Rw": chance.choice([None, 27]),
                }
                room |= {"use": common, "dwelling": "", "openings": [door]}
            rooms[f"room-{level}-{row}-{column}"] = room
    return {"level_m": 3 * level, "height_m": 2.6, "rooms": rooms}


def random_plan(seed, country=None, storeys=2, columns=3):
    chance = random.Random(seed)
    windows = chance.choice([{}, {"Rw": 30}, {"Rw": 34, "Ctr": -5}])
    plan = {
        "elements": BLOCK.floorplan.elements,
        "storeys": {f"s{level}": _storey(chance, level, columns, windows) for level in range(storeys)},
        "sides": {
            "south": {"facing_deg": 180, "outdoor_dB": chance.choice([55, 62, 68]), "indoor_dB": 30},
            "others": {"facing_deg": 0, "outdoor_dB": 52, "indoor_dB": 30},
        },
    }
    if chance.random() < 0.5:
        plan["sides"] = {"south": {"facing_deg": 180, "required_dB": chance.choice([33, 38, 43])}}
    if chance.random() < 0.4:
        detail = {"through": "slab", "bearing": "none"}
        plan["storeys"]["s1"]["rooms"]["room-1-1-1"]["overrides"] = [{"part": "foot", "detail": detail}]
    return parse(
        Design,
        {
            "country": country or chance.choice(["AT", "DE", "CH", "SE", "NO", "FR", "FI"]),
            "margin_dB": chance.choice([0, 2, 3]),
            "least_chance": chance.choice([None, 0.8]),
            "buildups": {key: chance.choice([one, one, BLOCK.buildups[key]]) for key, one in BARE.items()},
            "floorplan": plan,
        },
    )


def two_flats():
    """Two rooms side by side, on two storeys, in the build-ups of the example block."""
    rooms = {
        "a": {"dwelling": "A", "outline_m": [[0, 0], [5, 0], [5, 4], [0, 4]]},
        "b": {"dwelling": "B", "use": "bedroom", "outline_m": [[5.3, 0], [8.8, 0], [8.8, 4], [5.3, 4]]},
    }
    storeys = {
        "ground": {"level_m": 0, "height_m": 2.6, "rooms": rooms},
        "first": {"level_m": 3, "height_m": 2.6, "repeats": "ground"},
    }
    plan = {"elements": BLOCK.floorplan.elements, "storeys": storeys}
    return BLOCK.changed(floorplan=plan, country="AT", least_chance=None)
