"""What holds for any ordinary room with one to three façades."""

import copy
import math
import random

import pytest

from acoustics.bands import BANDS
from acoustics.design.evaluate import evaluate
from acoustics.design.file import from_document

SEEDS = range(60)
RULES = [{}, {}, {"country": "IT"}, {"country": "DK"}, {"country": "FR"}, {"country": "ES"}]
RULES += [{"requirement_set": "de-din-4109-1-unconfirmed"}]


def curve(rng, at_500):
    slope, dip, depth = rng.uniform(0.8, 2.2), rng.randrange(3, 19), rng.uniform(0, 10)
    return {
        str(band): round(at_500 + slope * (index - 10) - depth * math.exp(-((index - dip) ** 2) / 4), 1)
        for index, band in enumerate(BANDS)
    }


def design(seed):
    rng = random.Random(seed)
    banded = rng.choice([0, 0.5, 1, 1])
    descriptor = rng.choice(["D2m,nT,w", "D2m,nT,w + Ctr", None])
    room = {"length_m": rng.uniform(4, 7), "width_m": rng.uniform(3, 5), "height_m": 2.6, "use": "bedroom"}
    document = {"format": "cltweb-design/1", "rooms": {"r": room}, "buildups": {}, "facades": {}}
    for key in "abc"[: rng.randint(1, 3)]:
        day = rng.randint(52, 68)
        facade = {"room": "r", "area_m2": rng.uniform(9, 16), "openings": []}
        facade["noise"] = {"day_dB": day, "night_dB": day - 8, "den_dB": day + 2, "source": "road"}
        facade |= (
            {"descriptor": descriptor, "required_dB": day - 25}
            if descriptor
            else {"outdoor_dB": day, "indoor_dB": 30}
        )
        if rng.random() < banded:
            document["buildups"][key] = {
                "use": "external-wall",
                "measured": {"R": curve(rng, rng.uniform(38, 55))},
            }
            facade["wall"] = key
        else:
            facade |= {"wall_Rw": rng.randint(38, 56), "wall_Ctr": -rng.randint(3, 10)}
        for _ in range(rng.randint(0, 2)):
            rating = rng.randint(30, 45)
            rated = (
                {"R": curve(rng, rating)}
                if rng.random() < banded
                else {"Rw": rating, "Ctr": -rng.randint(2, 8)}
            )
            facade["openings"].append({"area_m2": rng.uniform(0.8, 2.6), **rated})
        document["facades"][key] = facade
    return document | rng.choice(RULES)


def judged(document, key="a"):
    return evaluate(from_document(document)).facade(key)


def values(document):
    return [check.result.value - check.required_dB for check in judged(document).checks]


@pytest.mark.parametrize("seed", SEEDS)
def test_splitting_a_facade_in_two_changes_nothing(seed):
    whole = design(seed)
    split = copy.deepcopy(whole)
    first = split["facades"]["a"]
    split["facades"]["rest"] = first | {"area_m2": 3, "openings": first["openings"][1:]}
    first |= {"area_m2": first["area_m2"] - 3, "openings": first["openings"][:1]}
    assert values(split) == pytest.approx(values(whole))
    assert {judged(split, key).verdict for key in split["facades"]} == {judged(whole).verdict}
    needs = [[check.result.needs("windows") for check in judged(one).checks] for one in (split, whole)]
    assert needs[0] == pytest.approx(needs[1])


@pytest.mark.parametrize("seed", SEEDS)
def test_no_small_change_of_a_size_makes_a_result_jump(seed):
    """A result by band is in whole decibels, and so may step by one."""
    document = design(seed)
    before = values(document)
    document["facades"]["a"]["area_m2"] += 0.02
    document["rooms"]["r"]["length_m"] += 0.01
    assert values(document) == pytest.approx(before, abs=1.11 if judged(document).result.D2mnT else 0.11)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_speck_without_a_spectrum_changes_no_more_than_the_rounding(seed):
    document = design(seed)
    before = values(document)
    document["facades"]["a"]["openings"].append({"area_m2": 0.01, "Rw": 45, "Ctr": -5})
    assert values(document) == pytest.approx(before, abs=1.1)


def with_less(document):
    """The design with each piece of information left out in turn."""
    for key, facade in document["facades"].items():
        changes = [{"wall_Ctr": None}, {"noise": {}}]
        changes += [{"noise": facade["noise"] | {name: None}} for name in facade["noise"]]
        if "outdoor_dB" in facade and key != "a":
            changes.append({"outdoor_dB": None, "indoor_dB": None})
        for index, opening in enumerate(facade["openings"]):
            part = judged(document, key).result.parts[index + 1]
            for rated in ({}, {"Rw": part.Rw}, {"Rw": part.Rw, "Ctr": part.Ctr}):
                openings = list(facade["openings"])
                openings[index] = {"area_m2": opening["area_m2"], **rated}
                changes.append({"openings": openings})
        wall = judged(document, key).result.parts[0]
        changes.append({"wall": None, "wall_Rw": wall.Rw, "wall_Ctr": wall.Ctr})
        for change in changes:
            yield document | {"facades": document["facades"] | {key: facade | change}}


def test_leaving_information_out_never_turns_a_fail_into_a_pass():
    failing = [document for document in map(design, SEEDS) if judged(document).verdict == "fail"]
    assert len(failing) > 10
    for document in failing:
        assert "pass" not in {judged(less).verdict for less in with_less(document)}


@pytest.mark.parametrize("seed", SEEDS)
def test_windows_of_the_rating_that_each_facade_asks_meet_the_rooms_requirement(seed):
    document = {
        key: value for key, value in design(seed).items() if key not in ("country", "requirement_set")
    }
    for facade in document["facades"].values():
        facade.update(wall=None, wall_Rw=65, wall_Ctr=-5, openings=[{"area_m2": 2}, *facade["openings"]])
    found = evaluate(from_document(document)).facades
    for key, facade in document["facades"].items():
        Rw = found[key].result.sizing().opening_rating + 5 * found[key].result.traffic
        facade["openings"] = [{"area_m2": one["area_m2"], "Rw": Rw, "Ctr": -5} for one in facade["openings"]]
    assert values(document) == pytest.approx([0], abs=1e-6)
