"""Settings and façades that could make a failing design look good."""

import json
from types import SimpleNamespace

import numpy as np
import pytest

from acoustics.bands import BANDS
from acoustics.design.design import Design
from acoustics.design.evaluate import evaluate
from acoustics.design.file import from_document, to_document
from acoustics.design.results import to_json
from acoustics.design.rules import caveats, rules
from acoustics.ratings import Quantity
from acoustics.requirements.limits import Limit, RequirementSet
from acoustics.requirements.verdicts import judge
from acoustics.schema import InputError
from cltweb.cli import main
from tests.designs import layer, two_rooms

BARE = [layer("clt", 140)]  # about Rw 39 and Ln,w 87: far from any country's limits
LAX_AIRBORNE, LAX_IMPACT = Limit(descriptor="R'w", limit_dB=20), Limit(descriptor="L'n,w", limit_dB=100)


def own_set(country, *limits, id="own"):
    return RequirementSet(id=id, name="Own set", country=country, date="2026", limits=limits)


def roles(**settings):
    return [(role, rule.id) for role, rule in rules(Design(**settings))]


@pytest.mark.parametrize(
    "chosen",
    [
        own_set("DE", LAX_AIRBORNE),
        own_set("DE", LAX_AIRBORNE, id="de-din-4109-1"),
        own_set("DE", Limit(descriptor="R'w", limit_dB=20, element="wall"), LAX_IMPACT),
        own_set("IT", LAX_AIRBORNE, LAX_IMPACT),
        own_set(None, LAX_AIRBORNE, LAX_IMPACT),
    ],
    ids=["no impact limit", "an edited copy", "no limit for floors", "another country's", "a client's"],
)
def test_a_partial_or_foreign_set_leaves_the_countrys_rule_in_force(chosen):
    pair = to_json(evaluate(two_rooms("floor", BARE, "DE", requirement_set=chosen)))["pairs"]["pair"]
    assert pair["verdict"] == "fail"
    assert [found["role"] for found in pair["requirements"].values()] == ["leading", "leading", "beside"]


def test_a_whole_set_of_the_same_country_replaces_its_rule_which_is_then_shown_beside():
    assert roles(country="DE", requirement_set="de-din-4109-5") == [
        ("leading", "de-din-4109-5"),
        ("beside", "de-din-4109-1"),
        ("beside", "de-2013"),
    ]


def test_a_set_for_flats_does_not_judge_terraced_houses():
    settings = {"country": "DE", "building": "terraced", "requirement_set": "de-din-4109-5"}
    assert roles(**settings) == [("leading", "de-din-4109-1"), ("beside", "de-2013")]
    assert "DIN 4109-5" in caveats(Design(**settings))[-1]


def test_a_clients_set_does_not_hide_that_a_newer_rule_is_missing():
    assert "SIA 181:2020" in caveats(Design(country="CH", requirement_set=own_set(None, LAX_AIRBORNE)))[-1]


def test_a_term_from_50_hz_makes_the_chance_less_sure():
    level = Quantity("impact", None, {"weighted": 50, "CI50_2500": 0}, "predicted", 2.5)
    site = SimpleNamespace(Ln_apparent=level, complete=True)
    chances = [
        judge(Limit(descriptor=d, limit_dB=52), site, 2).chance for d in ("L'n,w", "L'n,w + CI,50-2500")
    ]
    assert chances == pytest.approx([0.841, 0.760], abs=0.001)  # Φ(2.5 / 2.5) and Φ(2.5 / (2.5 √2))


def test_check_says_so_when_there_is_no_country_to_check_against(tmp_path, capsys):
    path = tmp_path / "design.json"
    path.write_text(json.dumps(to_document(two_rooms("floor", BARE, None))))
    assert main(["calc", str(path), "--check"]) == 0
    assert "names no country" in capsys.readouterr().err


def facade(buildups=None, **fields):
    document = {
        "format": "cltweb-design/1",
        "buildups": buildups or {},
        "facades": {"f": {"area_m2": 10} | fields},
    }
    return evaluate(from_document(document)).facade("f")


def test_a_facade_that_fails_by_band_is_not_told_that_its_window_will_do():
    # Each part lies 8 dB under the reference curve at 40 dB in four bands, and so is rated 40.
    # Together they lie 5.6 dB under it in eight bands, which is rated 38.
    curve = 40 + np.array([-19, -16, -13, -10, -7, -4, -1, 0, 1, 2, 3, 4, 4, 4, 4, 4])
    wall, window = (
        {
            str(band): float(level - 8 * (index in dip))
            for index, (band, level) in enumerate(zip(BANDS[3:19], curve, strict=True))
        }
        for dip in (range(4), range(12, 16))
    )
    buildups = {"w": {"use": "external-wall", "measured": {"R": wall}}}
    found = facade(buildups, wall="w", required_dB=39, openings=[{"area_m2": 5, "R": window}])
    assert (found.result.Rw_resulting, found.verdict) == (38, "fail")
    assert found.result.required_opening_Rw > 40
    assert found.result.sizing().max_opening_area_m2 < 5


def test_windows_better_than_a_failing_wall_are_not_offered_any_area():
    # 20 % of Rw 55 in a wall of 41 gives 41.9 dB, and 38 % gives 42.96.
    found = facade(wall_Rw=41, required_dB=43, openings=[{"area_m2": 3.8, "Rw": 55}])
    assert found.verdict == "fail"
    assert (
        found.advice[1] == "The present ones insulate better than the wall, so smaller ones would not help."
    )


def test_a_floor_is_refused_as_the_wall_of_a_facade():
    floor = {"use": "floor", "layers": [{"material": "clt", "thickness_mm": 140}]}
    with pytest.raises(InputError, match=r"facades\.f\.wall: “slab” is a floor"):
        facade({"slab": floor}, wall="slab")
