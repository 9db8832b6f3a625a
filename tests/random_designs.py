"""Seeded, ordinary designs of one pair of rooms, as the data of a design file."""

import random

from acoustics.design.evaluate import evaluate
from acoustics.design.file import from_document
from acoustics.requirements.countries import ALL_COUNTRIES

USES = ["living"] * 4 + ["bedroom"] * 3 + ["kitchen", "bathroom", "hall", "stair", "corridor", "business"]
COUNTRIES = ["AT", "DE", "FR", "SE", "CH"] * 6 + list(ALL_COUNTRIES)


def layer(material, thickness_mm, **more):
    return {"material": material, "thickness_mm": thickness_mm, **more}


def _lining(dice):
    connection = dice.choice(["none", "battens", "resilient-channels"])
    gap = layer("cavity", dice.choice([40, 60]), connection=connection, fill=layer("mineral-wool", 40))
    return dice.choice([[], [layer("gypsum-board", 12.5)], [gap, layer("gypsum-board", 12.5, count=2)]])


def _wall(dice, double=False):
    core = [layer("clt", dice.choice([80, 100, 140]))]
    if double:
        core += [layer("cavity", dice.choice([40, 80]), fill=layer("mineral-wool", 40)), layer("clt", 100)]
    return {"use": "wall", "layers": [*_lining(dice)[::-1], *core, *_lining(dice)]}


def _floor(dice):
    covering = dice.choice([[], [], [layer("parquet", 14)], [layer("carpet", 8)]])
    screed = dice.choice([layer("cement-screed", 60), layer("anhydrite-screed", 50), layer("dry-screed", 25)])
    bed = layer(dice.choice(["mineral-wool-impact-board", "wood-fibre-impact-board"]), 30)
    ballast = dice.choice([[], [layer("chippings-loose", dice.choice([60, 100]))]])
    slab = layer("clt", dice.choice([140, 180, 220]))
    return {"use": "floor", "layers": [*covering, screed, bed, *ballast, slab, *_lining(dice)]}


def _room(dice):
    sizes = {name: round(dice.uniform(2.4, 7), 2) for name in ("length_m", "width_m")}
    return sizes | {"height_m": dice.choice([2.5, 2.5, 2.8, 3.4]), "use": dice.choice(USES)}


def _flank(dice, along, position="wall"):
    keys = ["outer", "inner"] if position == "wall" else ["floor", "other floor"]
    return {
        "buildup": dice.choice(keys),
        "receiver_buildup": dice.choice([None, None, *keys]),
        "along": along,
        "position": position,
        "junction": dice.choice("TX"),
        "through": dice.choice(["separating", "none", "none", "flank"]),
        "bearing": dice.choice(["none", "none", "above", "below", "both"]),
    }


def random_design(seed, arrangement=None):
    dice = random.Random(seed)
    arrangement = arrangement or dice.choice(["stacked", "side-by-side"])
    outside = [layer("render", 7), layer("mineral-wool-board", 160), layer("clt", 100), *_lining(dice)]
    pair = {
        "source": "a",
        "receiver": "b",
        "arrangement": arrangement,
        "in_situ_correction": dice.random() < 0.2,
    }
    if arrangement == "stacked":
        pair |= {"separating": "floor", "flanks": [_flank(dice, along) for along in ("length", "width") * 2]}
    else:
        slabs = [_flank(dice, "length", position) for position in ("floor", "ceiling")]
        pair |= {"separating": "party", "flanks": [*slabs, _flank(dice, "height"), _flank(dice, "height")]}
        pair["openings"] = [{"area_m2": 2, "Rw": dice.randint(27, 47)}] * (dice.random() < 0.25)
    if dice.random() < 0.2:
        pair["overlap_length_m"] = 2.2
    return {
        "format": "cltweb-design/1",
        "country": dice.choice(COUNTRIES),
        "building": dice.choice(["flats", "flats", "terraced"]),
        "buildups": {
            "floor": _floor(dice),
            "other floor": _floor(dice),
            "party": _wall(dice, double=dice.random() < 0.7),
            "inner": _wall(dice),
            "outer": {"use": "external-wall", "layers": outside},
        },
        "rooms": {"a": _room(dice), "b": _room(dice)},
        "pairs": {"pair": pair},
    }


def judged(document):
    return evaluate(from_document(document)).pair("pair")
