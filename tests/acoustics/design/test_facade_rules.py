"""The countries' limits for façades. Each expected value is worked out by hand from the rule."""

import pytest

from acoustics.design.evaluate import evaluate
from acoustics.design.file import from_document
from acoustics.design.results import to_json
from acoustics.requirements import sets
from acoustics.requirements.limits import RequirementSet
from acoustics.schema import InputError, dump, parse

ROOM = {"length_m": 5, "width_m": 2.5, "height_m": 2.5}  # 0.32 V and 0.8 of the floor are both 10 m²
GOOD = {"room": "r", "area_m2": 10, "wall_Rw": 75, "wall_Ctr": -5}
WINDOW = {"area_m2": 2, "Rw": 75, "Ctr": -5}
DIN = "de-din-4109-1-unconfirmed"


def results(rule, noise=None, use="living", room=None, more=None, **fields):
    chosen = {"country": rule} if isinstance(rule, str) and rule.isupper() else {"requirement_set": rule}
    facades = {"f": GOOD | {"openings": [WINDOW], "noise": noise or {}} | fields} | (more or {})
    rooms = {"r": ROOM | {"use": use} | (room or {})}
    return evaluate(from_document({"format": "cltweb-design/1", "rooms": rooms, "facades": facades} | chosen))


def judged(*arguments, **fields):
    return results(*arguments, **fields).facade("f")


def limits(found):
    return [check.required_dB for check in found.checks]


@pytest.mark.parametrize(
    ("rule", "noise", "use", "expected"),
    [
        ("FR", {"no_classed_route": True}, "kitchen", [30]),
        ("FR", {"day_dB": 70, "night_dB": 62}, "living", [30, 38, 35]),
        ("NL", {"den_dB": 63}, "living", [33, 33]),
        ("NL", {"den_dB": 45}, "living", [23, 23]),
        ("FI", {}, "living", [33]),
        ("DK", {"den_dB": 68}, "living", [38]),
        ("SE", {"whole_day_dB": 60, "max_dB": 80}, "living", [33, 38]),
        ("se-class-b", {"whole_day_dB": 60, "max_dB": 80}, "living", [37, 42]),
        ("ES", {"day_dB": 60, "source": "road"}, "bedroom", [30]),
        ("ES", {"day_dB": 70, "source": "road"}, "bedroom", [37]),
        ("ES", {"day_dB": 70.5, "source": "road"}, "living", [37]),
        ("ES", {"day_dB": 76, "source": "rail"}, "bedroom", [47]),
        ("ES", {"day_dB": 70, "source": "road", "side": "courtyard"}, "bedroom", [30]),
        ("ES", {"day_dB": 70, "source": "aircraft", "side": "courtyard"}, "bedroom", [41]),
        ("ES", {"day_dB": 70}, "bedroom", [41]),
        ("IT", {}, "living", [40]),
        ("PT", {"sensitive_zone": True}, "living", [28]),
        (DIN, {"day_dB": 65}, "living", [40]),
        (DIN, {"day_dB": 50}, "living", [32]),
        (DIN, {"day_dB": 65, "night_dB": 60}, "bedroom", [45]),
        (DIN, {"day_dB": 75, "source": "rail", "side": "far"}, "living", [40]),
        (DIN, {"day_dB": 75, "side": "courtyard"}, "living", [40]),
        ("ch-sia-181-2020", {"day_dB": 65, "night_dB": 60}, "living", [35]),
        ("ch-sia-181-2020-raised", {"day_dB": 55, "night_dB": 45}, "living", [30]),
        ("iso-19488-a", {"den_dB": 65}, "living", [45]),
        ("iso-19488-d", {"den_dB": 55}, "living", [30]),
        ("iso-19488-f", {"den_dB": 65}, "living", [25]),
    ],
)
def test_what_each_rule_asks(rule, noise, use, expected):
    found = judged(rule, noise, use)
    assert (limits(found), found.verdict) == (expected, "pass")


@pytest.mark.parametrize("rule", ["FR", "NL", "DK", "SE", "ES", DIN, "ch-sia-181-2020", "iso-19488-f"])
def test_without_its_level_a_rule_gives_no_pass_even_with_a_typed_requirement(rule):
    found = judged(rule, required_dB=30)
    assert found.verdict == "unknown"
    assert found.headline.endswith("outdoors is missing.")


def test_a_rules_least_value_fails_without_any_level():
    assert judged("FR", wall_Rw=30).verdict == "fail"


def test_a_rule_needs_the_room():
    found = evaluate(results("IT").design.changed(facades={"f": GOOD | {"room": None}})).facade("f")
    assert found.headline == "No verdict yet: no room is chosen."


def test_a_typed_requirement_counts_on_top_and_keeps_its_keys():
    data = to_json(results("IT", required_dB=30, openings=[WINDOW | {"Rw": 30}]))["facades"]["f"]
    assert (data["descriptor"], data["limit"], data["verdict"]) == ("R'res,w", 30, "fail")
    assert [(check["rule"], check["verdict"]) for check in data["checks"]] == [
        (None, "pass"),
        ("it-dpcm-1997", "fail"),
    ]
    assert data["required_opening_Rw"] == 33.0  # 40 + 10 lg 0.2
    assert judged("IT", required_dB=80).verdict == "fail"


@pytest.mark.parametrize(("area", "value"), [(2.7, 35.69), (2.8, 34.53), (4, 31.98), (5, 30.01)])
def test_a_large_spanish_window_loses_against_its_catalogue(area, value):
    found = judged("ES", {"day_dB": 60}, openings=[{"area_m2": area, "Rw": 35, "Ctr": -5}])
    assert found.checks[0].value == pytest.approx(value, abs=0.01)


def test_a_portuguese_facade_of_glass_is_judged_with_ctr():
    window = {"area_m2": 7, "Rw": 30, "Ctr": -5}
    found = judged("PT", {"sensitive_zone": True}, openings=[window])
    assert [check.verdict for check in found.checks] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("rule", "noise"),
    [("PT", {}), ("se-class-a", {"whole_day_dB": 60, "max_dB": 80}), (DIN, {"day_dB": 78})],
)
def test_a_limit_that_is_not_known_gives_no_pass_until_it_is_typed(rule, noise):
    assert judged(rule, noise).verdict == "unknown"
    assert judged(rule, noise, required_dB=50).verdict == "pass"


@pytest.mark.parametrize(("Rw", "verdict"), [(32, "fail"), (33, "pass")])
def test_an_austrian_window_may_be_5_dB_under_the_required_value(Rw, verdict):
    found = judged("AT", required_dB=38, openings=[{"area_m2": 0.5, "Rw": Rw}])
    assert found.verdict == verdict
    assert "The rule also asks Rw ≥ 33 dB for each window." in found.advice
    assert any("its table is not included" in warning for warning in found.result.warnings)


def test_the_weakest_austrian_window_decides():
    windows = [{"area_m2": 0.5, "Rw": Rw} for Rw in (45, 32, 40)]
    assert judged("AT", required_dB=38, openings=windows).verdict == "fail"  # each must have 38 − 5 dB


def test_the_german_method_takes_all_of_a_rooms_facades_and_says_that_it_is_unconfirmed():
    other = {"g": GOOD | {"noise": {"day_dB": 65}}}
    found = judged(DIN, {"day_dB": 65}, more=other)
    assert limits(found) == [43.1]  # 68 − 30 + 2 + 10 lg 2, rounded up
    assert "unconfirmed" in found.headline


def test_a_large_swiss_room_is_asked_for_more():
    large = {"length_m": 10, "width_m": 10}
    assert limits(judged("ch-sia-181-2020", {"day_dB": 65, "night_dB": 50}, room=large)) == [34]


@pytest.mark.parametrize(
    ("rule", "use", "warning"),
    [("FR", "bathroom", "No façade limit is included for this use"), ("DE", "living", "is not checked")],
)
def test_what_is_not_included_gets_a_warning(rule, use, warning):
    found = judged(rule, use=use)
    assert found.verdict == "no-requirement"
    assert any(warning in one for one in found.result.warnings)


def own_set(limit):
    return {"id": "own", "name": "Own", "date": "2026", "limits": [], "facade_limits": [limit]}


def test_a_new_rule_is_data():
    rule = own_set({"descriptor": "R'res,w", "levels": {"night": 0}, "minus_dB": 15})
    assert limits(judged(rule, {"night_dB": 55})) == [40]
    with pytest.raises(InputError, match=r"facade_limits\[0\]\.limit_dB: is required"):
        judged(own_set({"descriptor": "R'res,w"}))


def test_every_built_in_limit_has_a_note_and_survives_being_stored():
    for rule in sets.NEWER.values():
        assert parse(RequirementSet, dump(rule)).facade_limits == rule.facade_limits
        assert all(limit.note and limit.text for limit in rule.facade_limits)
