"""Real situations, each judged as its rule does. Limits are those of the rules' sources."""

import math
from statistics import NormalDist

import pytest

from acoustics.bands import BANDS
from acoustics.design.evaluate import evaluate
from acoustics.design.file import from_document, to_document
from acoustics.design.results import to_json
from acoustics.design.rules import caveats
from acoustics.requirements import sets
from acoustics.requirements.countries import ALL_COUNTRIES, COUNTRIES
from acoustics.schema import InputError
from acoustics.search.options import for_pair
from tests.random_designs import judged, layer

GAP = layer("cavity", 60, fill=layer("mineral-wool", 50))
LINING = [GAP, layer("gypsum-board", 12.5, count=2)]
SCREEDED = [layer("cement-screed", 60), layer("mineral-wool-impact-board", 30), layer("chippings-loose", 100)]
ROOM = {"length_m": 5, "width_m": 4, "height_m": 2.5}
DOOR = [{"area_m2": 2, "Rw": 32}]


def design(country, source="living", receiver="living", *, stacked=False, settings=None, **pair):
    """Good build-ups between two rooms; a use may be a room's fields."""
    if stacked:
        flanks = [
            {"buildup": "wall", "along": along, "through": "separating"} for along in ("length", "width") * 2
        ]
    else:
        flanks = [
            {"buildup": "floor", "along": "length", "position": at, "through": "none"}
            for at in ("floor", "ceiling")
        ]
        flanks += [{"buildup": "wall", "along": "height", "through": "none"} for _ in range(2)]
    arrangement, separating = ("stacked", "floor") if stacked else ("side-by-side", "party")
    rooms = [ROOM | (one if isinstance(one, dict) else {"use": one}) for one in (source, receiver)]
    return {
        "format": "cltweb-design/1",
        "country": country,
        "buildups": {
            "floor": {"use": "floor", "layers": [*SCREEDED, layer("clt", 180), *LINING]},
            "wall": {"use": "wall", "layers": [layer("clt", 100), *LINING]},
            "party": {"use": "wall", "layers": [*LINING[::-1], layer("clt", 100), GAP, layer("clt", 100)]},
        },
        "rooms": dict(zip("ab", rooms, strict=True)),
        "pairs": {
            "pair": {
                "source": "a",
                "receiver": "b",
                "arrangement": arrangement,
                "separating": separating,
                "flanks": flanks,
            }
            | pair
        },
    } | (settings or {})


def limits(judgement, reverse=False):
    """The binding limits in one direction, with a ? after each stand-in."""
    return {
        test.demand.limit.text.replace(" dB", "") + "?" * test.demand.stand_in
        for test in judgement.tests
        if test.demand.reverse == reverse
    }


def results(document):
    return to_json(evaluate(from_document(document)))["pairs"]["pair"]


TERRACED = {"settings": {"building": "terraced"}}
WITH_DOOR = {"openings": DOOR}


def given(*conditions, **more):
    return {"conditions": dict.fromkeys(conditions, True)} | more


def chosen(id, **more):
    return {"settings": {"requirement_set": id}} | more


@pytest.mark.parametrize(
    ("country", "source", "receiver", "more", "expected"),
    [
        ("AT", "stair", "bedroom", {}, "DnT,w ≥ 55; L'nT,w ≤ 50"),
        ("AT", "corridor", "living", WITH_DOOR, "DnT,w ≥ 50; L'nT,w ≤ 50"),
        ("AT", "business", "living", {}, "DnT,w ≥ 55; L'nT,w ≤ 43"),
        ("AT", "bathroom", "hall", {}, "DnT,w ≥ 50; L'nT,w ≤ 53"),
        ("AT", "balcony", "living", {"stacked": True}, "L'nT,w ≤ 53"),
        ("AT", "living", "living", TERRACED, "DnT,w ≥ 60; L'nT,w ≤ 43"),
        ("DE", "stair", "bedroom", {}, "R'w ≥ 53; L'n,w ≤ 53"),
        ("DE", "stair", "hall", WITH_DOOR, "Rw ≥ 27 for the door; R'w ≥ 42 for the wall alone; L'n,w ≤ 53"),
        (
            "DE",
            "corridor",
            "living",
            WITH_DOOR,
            "Rw ≥ 37 for the door; R'w ≥ 52 for the wall alone; L'n,w ≤ 53",
        ),
        ("DE", "garage", "bedroom", {}, "R'w ≥ 55; L'n,w ≤ 50?"),
        ("DE", "business", "bedroom", {"stacked": True}, "R'w ≥ 54?; L'n,w ≤ 50?"),
        ("DE", "living", "living", TERRACED, "R'w ≥ 62; L'n,w ≤ 48"),
        ("DE", "living", "living", given("lowest_storey", **TERRACED), "R'w ≥ 59; L'n,w ≤ 48"),
        ("DE", "living", "living", chosen("de-din-4109-1-timber", stacked=True), "R'w ≥ 54; L'n,w ≤ 53"),
        (
            "DE",
            "business",
            "living",
            given("restaurant", "late", **chosen("de-din-4109-1-unconfirmed")),
            "R'w ≥ 62; L'n,w ≤ 43; L'n,w ≤ 33",
        ),
        ("CH", "living", "bedroom", chosen("ch-sia-181-2020-raised"), "DnT,w + C ≥ 56; L'nT,w + CI ≤ 49"),
        ("SE", "garage", "living", {}, "DnT,w + C50-3150 ≥ 56; L'n,w + CI,50-2500 ≤ 56?"),
        ("SE", "corridor", "hall", WITH_DOOR, "DnT,w ≥ 44; L'n,w + CI,50-2500 ≤ 56?"),
        ("NO", "stair", "bedroom", {}, "R'w ≥ 55?; L'n,w ≤ 53?"),
        ("FR", "living", "kitchen", {}, "DnT,w + C ≥ 50"),
        ("FR", "corridor", "living", WITH_DOOR, "DnT,w + C ≥ 40; L'nT,w ≤ 58"),
        ("FR", "stair", "living", given("lift"), "DnT,w + C ≥ 53"),
        ("FR", "business", "bathroom", {}, "DnT,w + C ≥ 55"),
        ("NL", "business", "living", {}, "R'w + C ≥ 52; DnT,w + C ≥ 52; L'nT,w + CI ≤ 59"),
        ("NL", "corridor", "hall", {}, ""),
        (
            "NL",
            "living",
            "bedroom",
            {"same_dwelling": True},
            "R'w + C ≥ 32; DnT,w + C ≥ 32; L'nT,w + CI ≤ 79",
        ),
        ("BE", "living", "bedroom", {"stacked": True}, "DnT,w ≥ 54; L'nT,w ≤ 54"),
        ("BE", "bedroom", "bedroom", {"stacked": True}, "DnT,w ≥ 54; L'nT,w ≤ 58"),
        ("FI", "stair", "hall", WITH_DOOR, "DnT,w ≥ 39; L'nT,w + CI,50-2500 ≤ 63"),
        ("DK", "bathroom", "bedroom", {}, "R'w ≥ 55; L'n,w ≤ 58"),
        ("DK", "plant", "kitchen", {}, "R'w ≥ 60; L'n,w ≤ 48"),
        ("DK", "stair", "hall", WITH_DOOR, "R'w ≥ 55 for the wall alone; Rw ≥ 32 for the door"),
        ("ES", "business", "bedroom", {}, "DnT,w + C100-5000 ≥ 55; L'nT,w ≤ 60"),
        ("PL", "business", "living", given("loud"), "R'w + C ≥ 65; L'n,w ≤ 38"),
        ("PL", "stair", "hall", WITH_DOOR, "R'w + C ≥ 30; Rw + C ≥ 30 for the door; L'n,w ≤ 55"),
        ("LV", "living", "living", {}, "R'w ≥ 55; L'n,w ≤ 52"),
        ("LV", "living", "living", chosen("lv-class-a"), "R'w + C50-3150 ≥ 61; L'n,w + CI,50-2500 ≤ 46"),
        ("LT", "business", "living", {}, "DnT,w or R'w ≥ 55?; L'n,w ≤ 48"),
        ("SI", "living", "living", {}, "R'w ≥ 52; L'n,w ≤ 55"),
        ("PT", "stair", "bedroom", given("lift"), "DnT,w ≥ 40; L'nT,w ≤ 60?"),
        ("CA", "living", "living", {}, "ASTC ≥ 47"),
        ("US", "corridor", "hall", WITH_DOOR, "NNIC ≥ 45 for the wall alone; AIIC ≥ 45; NISR ≥ 45"),
        ("AU", "living", "living", chosen("au-ncc-f7-laboratory", stacked=True), "Rw + Ctr ≥ 50; Ln,w ≤ 62"),
        ("NZ", "living", "bedroom", {}, "STC ≥ 55; ASTC ≥ 50; NNIC ≥ 50"),
        ("NZ", "corridor", "bedroom", {}, ""),
        ("BG", "garage", "plant", {}, ""),
    ],
)
def test_a_pair_gets_the_limits_for_its_uses(country, source, receiver, more, expected):
    assert limits(judged(design(country, source, receiver, **more))) == set(
        filter(None, expected.split("; "))
    )


def test_each_direction_has_its_own_limit_and_no_rule_protects_a_stair():
    assert limits(judged(design("FR", "living", "kitchen")), reverse=True) == {
        "DnT,w + C ≥ 53",
        "L'nT,w ≤ 58",
    }
    assert limits(judged(design("DE", "stair", "bedroom")), reverse=True) == set()


@pytest.mark.parametrize("stacked", [False, True])
def test_a_small_room_beside_or_over_a_large_one_is_judged_towards_the_small_one(stacked):
    pair = results(design("AT", "bedroom", {"width_m": 8}, stacked=stacked))
    there, back = pair["DnT"]["spectrum"]["500"], pair["reverse"]["DnT"]["spectrum"]["500"]
    assert there - back == pytest.approx(3.01, abs=0.1)  # half the volume
    check = pair["compliance"]["AT"]["airborne"]
    assert (check["direction"], check["source"], check["receiver"]) == ("reverse", "b", "a")
    assert check["value"] == pair["reverse"]["DnT"]["ratings"]["weighted"]
    assert (pair["reverse"]["LnT"] is None) == stacked


def test_steps_on_the_harder_of_two_floors_decide():
    document = design("AT", **TERRACED)
    document["buildups"]["hard"] = {"use": "floor", "layers": [layer("tiles", 10), layer("clt", 140)]}
    document["pairs"]["pair"]["flanks"][0] |= {"receiver_buildup": "hard", "through": "flank"}
    check = judged(document).deciding("impact")
    assert (check.reverse, check.verdict) == (True, "fail")


def measured_floor(country, Ln, **settings):
    """A floor that alone decides: its flanks carry nothing."""
    document = design(country, stacked=True, settings=settings)
    spectra = {"R": dict.fromkeys(map(str, BANDS), 70), "Ln": dict(zip(map(str, BANDS), Ln, strict=True))}
    document["buildups"]["floor"] = {"use": "floor", "measured": spectra | {"bare": True}}
    for flank in document["pairs"]["pair"]["flanks"]:
        flank["K_dB"] = {"Ff": 90, "Fd": 90, "Df": 90}
    return document


def test_a_negative_impact_term_counts_as_zero_except_in_the_netherlands():
    # A flat 55 dB rates 61, and its 18 bands from 50 to 2500 Hz sum to 67.6: CI,50-2500 is −8, and CI −9.
    pair = results(measured_floor("SE", [55] * 21))
    found = {code: pair["compliance"][code]["impact"]["value"] for code in ("SE", "CH", "NL")}
    assert found == {"SE": 61, "CH": 59, "NL": 50}  # L'nT is 2 dB lower in 50 m³
    assert pair["verdict"] == "fail"


@pytest.mark.parametrize(
    ("level", "settings", "verdict"),
    [(41, {}, "pass"), (42, {}, "tight"), (42, {"margin_dB": 0}, "tight"), (45, {}, "fail")],
)
def test_din_4109_wants_3_dB_in_hand_for_impact_sound(level, settings, verdict):
    assert judged(measured_floor("DE", [level] * 21, **settings)).verdict == verdict  # rates 6 dB higher


def test_a_copy_of_a_set_from_an_earlier_release_is_read_as_its_countrys_rule():
    limits = [{"descriptor": "R'w", "limit_dB": 57}, {"descriptor": "L'n,w", "limit_dB": 45}]
    old = {"id": "de-din-4109-5", "name": "DIN 4109-5", "date": "2020", "country": "DE", "limits": limits}
    assert judged(measured_floor("DE", [37] * 21, requirement_set=old)).verdict == "tight"


@pytest.mark.parametrize(
    "covering", [[layer("carpet", 10)], [layer("laminate", 8), layer("foam-underlay", 3)]]
)
@pytest.mark.parametrize(("country", "counts"), [("DE", False), ("AT", False), ("FR", True)])
def test_a_soft_covering_counts_only_where_the_rule_lets_it(covering, country, counts):
    found = []
    for top in (covering, []):
        document = design(country, stacked=True)
        document["buildups"]["floor"]["layers"] = [*top, layer("concrete", 120), layer("clt", 200)]
        found.append(judged(document))
    covered, bare = (one.deciding("impact").value for one in found)
    assert covered < bare - 5 if counts else covered == bare
    assert any("floor covering" in note for note in found[0].notes) != counts


def test_din_4109_judges_a_small_separating_area_by_Dn():
    judgement = judged(design("DE", overlap_length_m=0.4))
    check = judgement.deciding("airborne")
    assert (check.symbol, check.value) == ("Dn,w", judgement.result.R_apparent.weighted + 10)  # 1 m²


def test_switzerland_is_stricter_in_a_large_room():
    hall = {"length_m": 10, "width_m": 10}
    check = judged(design("CH", hall, hall)).deciding("airborne")
    assert check.surplus_dB == check.value - 52 - 2


def test_in_switzerland_it_is_the_room_that_hears_the_sound_whose_size_counts():
    # SIA 181 is 2 dB stricter for what is heard in the 250 m³ room, but not in the 50 m³ one beside it.
    hall = {"length_m": 10, "width_m": 10}
    for source, receiver in ((hall, "living"), ("living", hall)):
        pair = results(design("CH", source, receiver))
        (rule,) = (one for one in pair["requirements"].values() if one["role"] == "leading")
        for check in rule["checks"]:
            in_hall = check["receiver"] == ("a" if source is hall else "b")
            assert check["margin_dB"] == abs(check["value"] - check["limit"]) - 2 * in_hall


def test_the_astm_field_ratings_are_the_contours_of_the_site_spectra():
    judgement = judged(measured_floor("US", [55] * 21))
    found = {check.symbol: (check.value, check.surplus_dB) for _, check in judgement.binding}
    # E989's 8 dB rule at 3150 Hz puts the contour at 55 − 8 + 18 = 65 dB; DnT is 69 dB in every band.
    assert found == {"AIIC": (45, 0), "NISR": (47, 2), "NNIC": (69, 24)}


def test_a_stairs_flights_are_not_modelled_and_borrow_no_floor():
    pair = results(design("DE", "stair", "bedroom"))
    assert (pair["verdict"], pair["Ln_apparent"], pair["compliance"]["DE"]["impact"]["verdict"]) == (
        "unknown",
        None,
        "unknown",
    )
    assert "flights are not modelled" in pair["summary"]
    assert results(design("DE", "bedroom", "stair"))["reverse"]["Ln_apparent"] is None


@pytest.mark.parametrize(("level", "verdict"), [(50, "pass"), (51, "tight"), (54, "fail")])
def test_a_stated_level_of_the_flights_is_judged(level, verdict):
    assert judged(design("DE", "stair", "bedroom", stated_Lnw=level)).verdict == verdict


def test_steps_in_a_shop_below_are_unknown_but_those_in_a_flat_below_are_not_judged():
    assert [
        judged(design("AT", "bedroom", below, stacked=True)).verdict for below in ("business", "living")
    ] == ["unknown", "pass"]


def test_a_stand_in_is_named_at_the_verdict():
    pair = results(design("NO", "corridor", "bedroom"))
    assert "as a stand-in" in pair["summary"]
    assert "corridor → bedroom" in pair["warnings"][0]
    assert pair["compliance"]["NO"]["airborne"]["stand_in"]


def test_where_a_chosen_set_has_only_a_stand_in_the_countrys_own_limit_counts_too():
    found = limits(judged(design("DE", "corridor", "living", **chosen("de-din-4109-5", **WITH_DOOR))))
    assert {"R'w ≥ 56 for the wall alone?", "Rw ≥ 37 for the door"} <= found


@pytest.mark.parametrize(
    ("first", "second", "flag", "verdict"),
    [
        ("A", "A", False, "no-requirement"),
        ("A", "B", True, "pass"),
        ("A", "", False, "pass"),
        ("", "", True, "no-requirement"),
    ],
)
def test_the_rooms_dwellings_decide_whether_a_limit_holds(first, second, flag, verdict):
    assert (
        judged(design("AT", {"dwelling": first}, {"dwelling": second}, same_dwelling=flag)).verdict == verdict
    )


def test_a_flats_own_stair_is_no_excuse_for_the_limit_of_a_common_one():
    found = limits(judged(design("FI", {"use": "stair", "dwelling": "A"}, {"dwelling": "B"})))
    assert {"DnT,w ≥ 55", "L'nT,w + CI,50-2500 ≤ 53"} <= found


def test_a_door_is_part_of_the_walls_area():
    # 2 m² of Rw 32 in 12.5 m² of a far better wall: 32 + 10 lg(12.5 / 2) = 39.96.
    pair = results(design("AT", "corridor", openings=DOOR))
    assert pair["R_apparent"]["ratings"]["weighted"] in (39, 40)
    assert "through the door" in pair["summary"]
    assert sum(path["share_R"] for path in pair["paths"]) == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize(
    ("country", "receiver"), [("AT", "living"), ("FR", "living"), ("DE", "hall"), ("PL", "hall")]
)
def test_the_door_that_is_asked_for_is_the_least_that_will_do(country, receiver):
    def airborne(Rw):
        return judged(design(country, "corridor", receiver, openings=[{"area_m2": 2, "Rw": Rw}])).deciding(
            "airborne"
        )

    bare, safe = judged(design(country, "corridor", receiver, openings=[{"area_m2": 2}])).door_needs
    assert (airborne(safe).verdict, airborne(safe - 1).verdict != "pass") == ("pass", True)
    assert airborne(bare).verdict != "fail"
    assert (bare, safe) == (32, 32) if country == "DE" else airborne(bare - 1).verdict == "fail"


def test_the_json_gives_the_least_door_without_and_with_the_margin():
    def verdict(Rw):
        pair = results(design("AT", "corridor", openings=[{"area_m2": 2, "Rw": Rw}]))
        (rule,) = (one for one in pair["requirements"].values() if one["role"] == "leading")
        return {check["verdict"] for check in rule["checks"]} - {"pass"}

    pair = results(design("AT", "corridor", openings=DOOR))
    bare, safe = pair["required_opening_Rw"], pair["required_opening_Rw_with_margin"]
    assert [verdict(Rw) for Rw in (bare - 1, bare, safe - 1, safe)] == [{"fail"}, {"tight"}, {"tight"}, set()]


def R_apparent_of_a_panel(*openings):
    """At 500 Hz, of 12.5 m² of bare CLT without flanks."""
    document = design("AT", "corridor", flanks=[], openings=list(openings))
    document["buildups"]["party"]["layers"] = [layer("clt", 100)]
    return results(document)["R_apparent"]["spectrum"]["500"]


def test_a_door_takes_its_area_from_the_wall():
    gain = R_apparent_of_a_panel({"area_m2": 6.25, "Rw": 75}) - R_apparent_of_a_panel()
    assert gain == pytest.approx(3.01, abs=0.11)  # half the wall is left; both levels are rounded to 0.1 dB


def test_every_vent_of_several_lets_sound_through():
    # Dn,e refers to 10 m², so four vents in 12.5 m² have τ = 4 · 10 / 12.5 · 10^−3.5.
    vents = {"kind": "vent", "count": 4, "Dne": dict.fromkeys(map(str, BANDS), 35)}
    expected = -10 * math.log10(10 ** (-R_apparent_of_a_panel() / 10) + 4 * 10 / 12.5 * 10**-3.5)
    assert R_apparent_of_a_panel(vents) == pytest.approx(expected, abs=0.11)


def test_a_term_for_traffic_makes_the_chance_less_sure():
    # The term adds 1.5 dB to the scatter, and a whole rating has half a decibel in hand.
    DnT = results(design(None))["DnT"]
    limit = DnT["ratings"]["weighted"] + DnT["ratings"]["Ctr"] - 3
    targets = {"targets": [{"descriptor": "DnT,w + Ctr", "limit_dB": limit}]}
    expected = NormalDist(sigma=math.hypot(DnT["sigma_dB"], 1.5)).cdf(3.5)
    assert results(design(None, settings=targets))["chance"] == pytest.approx(expected, abs=0.006)


def test_a_door_without_a_rating_never_passes_and_no_door_mends_a_poor_wall():
    assert judged(design("AT", "corridor", openings=[{"area_m2": 2}])).verdict == "unknown"
    document = design("AT", "corridor", openings=[{"area_m2": 2}])
    document["buildups"]["party"]["layers"] = [layer("clt", 100)]
    assert (judged(document).verdict, judged(document).door_advice[:17]) == ("fail", "No door can do it")


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"openings": [{"area_m2": 13}]}, "larger than the wall"),
        ({"stacked": True, "openings": DOOR}, "doors belong in a wall"),
    ],
)
def test_doors_that_cannot_be_built_are_refused(more, message):
    with pytest.raises(InputError, match=rf"pairs\.pair\.openings: .*{message}"):
        from_document(design("AT", **more))


def test_the_search_chooses_a_door_and_says_what_it_cannot_cover():
    outcome = for_pair(
        from_document(design("DE", "stair", "hall", openings=[{"area_m2": 2}])), "pair", budget=4000
    )
    assert outcome.options[0].changes == ("Door: choose one with Rw 32 dB",)
    assert "not modelled" in outcome.headline


@pytest.mark.parametrize("room", [{"volume_m3": 500}, {"height_m": 25}, {"width_m": 40}])
def test_a_slip_in_a_rooms_size_opens_but_never_passes(room):
    document = design("AT", "living", room)
    assert judged(document).verdict == "unknown"
    assert room.items() <= to_document(from_document(document))["rooms"]["b"].items()


def test_a_guessed_flank_can_fail_but_not_pass():
    document = design("AT")
    document["pairs"]["pair"]["flanks"][3]["guessed"] = True
    assert (judged(document).verdict, judged(document).chance) == ("unknown", None)
    document["buildups"]["party"]["layers"] = [layer("clt", 100)]
    assert judged(document).verdict == "fail"


@pytest.mark.parametrize(
    ("use", "measured", "flank", "verdict"),
    [
        ("external-wall", {}, {}, "unknown"),
        ("external-wall", {"bare": True}, {}, "pass"),
        ("external-wall", {}, {"Dnf_dB": 70}, "pass"),
        ("wall", {}, {}, "pass"),
    ],
)
def test_a_flank_that_is_known_only_by_its_test(use, measured, flank, verdict):
    document = design("AT")
    document["buildups"]["tested"] = {
        "use": use,
        "measured": {"R": dict.fromkeys(map(str, BANDS), 50)} | measured,
    }
    document["pairs"]["pair"]["flanks"][3] |= {"buildup": "tested"} | flank
    judgement = judged(document)
    assert judgement.verdict == verdict
    assert any("known only by its test" in text for text in judgement.warnings) == (
        not measured and not flank
    )


def test_side_by_side_a_flank_along_the_width_has_the_shared_walls_length():
    document = design("AT", shared_wall="width")
    document["pairs"]["pair"]["flanks"][0]["along"] = "width"
    assert [flank["length_m"] for flank in results(document)["flanks"]] == [4, 4, 2.5, 2.5]


def test_the_tapping_machines_own_noise_crosses_the_wall():
    pair = results(design("AT", "corridor", openings=DOOR))
    air = next(path for path in pair["paths"] if path["path"] == "air")
    assert air["Ln"]["500"] == pytest.approx(75 - pair["Dn"]["spectrum"]["500"], abs=0.11)
    assert min(results(design("AT"))["Ln_apparent"]["spectrum"].values()) >= 10


def test_the_german_timber_method_stands_beside_ours_and_a_gap_is_a_doubt():
    document = design("DE", stacked=True)
    document["buildups"]["wall"]["layers"] = [layer("clt", 100)]
    document["buildups"]["floor"]["layers"] = [*SCREEDED[:2], layer("clt", 160), *LINING]
    document["buildups"]["unceiled"] = {"use": "floor", "layers": [*SCREEDED[:2], layer("clt", 160)]}
    for flank in document["pairs"]["pair"]["flanks"]:
        flank["bearing"] = "both"
    found = evaluate(from_document(document))
    result, (Dd, bare) = found.pair("pair").result, (found.buildups[key].Ln for key in ("floor", "unceiled"))
    # 18 m of junction round 20 m². One strip lies on Df and two on DFf.
    by_hand = 10 ** (Dd.weighted / 10) + 0.9 * (
        10 ** ((bare.weighted + 1.8 - 5) / 10) + 10 ** ((45 - 10) / 10)
    )
    assert 10 ** (result.german_Lnw / 10) == pytest.approx(by_hand, rel=0.015)
    gap = result.german_Lnw - result.Ln_apparent.weighted
    assert gap >= 3
    assert "German timber method" in result.doubts[-1]
    assert result.Ln_apparent.sigma_dB**2 > (gap / 2) ** 2 + 1.5**2


@pytest.mark.parametrize("building", ["flats", "terraced"])
def test_a_leading_rule_is_confirmed_and_leaves_out_no_test_of_the_table(building):
    for code, rule in sets.CURRENT.items():
        assert (rule.country, rule.unconfirmed, bool(rule.source)) == (code, False, True)
        if code in COUNTRIES and rule.covers(building):
            assert rule.covers(building) >= sets.TABLE_2013[code].covers(building), code
    assert set(ALL_COUNTRIES) - set(COUNTRIES) == {"AU", "CA", "NZ", "US"}


def test_an_unconfirmed_set_is_marked_wherever_it_decides():
    document = design("DE", **chosen("de-din-4109-1-timber"))
    assert "unconfirmed" in caveats(from_document(document))[0]
    assert "unconfirmed" in judged(document).headline


def test_a_new_rule_needs_no_code():
    limit = {
        "descriptor": "DnT,w",
        "limit_dB": 90,
        "source": "plant",
        "receiver": ["bedroom"],
        "door": "without",
    }
    usual = [{"descriptor": "DnT,w", "limit_dB": 40}]
    own = {"id": "own", "name": "Own", "date": "2026", "limits": [limit, *usual]}
    assert [
        judged(design(None, source, "bedroom", **chosen(own))).verdict for source in ("plant", "living")
    ] == ["fail", "pass"]


@pytest.mark.parametrize("country", ["US", "DK"])
def test_a_limit_that_leaves_out_the_door_keeps_the_vents(country):
    document = design(country, "corridor", "hall", openings=[*DOOR, {"kind": "vent", "Dnew": 25}])
    check = judged(document).deciding("airborne")
    assert (check.limit.part, check.verdict, check.value <= 27) == ("wall", "fail", True)


def test_an_older_copy_of_the_countrys_rule_does_not_hide_todays():
    old = {"id": "pl-pn-b-02151-3", "name": "Poland", "date": "2015", "country": "PL"}
    old["limits"] = [{"descriptor": "R'w + C", "limit_dB": 50}, {"descriptor": "L'n,w", "limit_dB": 55}]
    assert {"R'w + C ≥ 58", "L'n,w ≤ 48"} <= limits(judged(design("PL", "garage", **chosen(old))))


def test_naming_the_shop_below_does_not_silence_its_steps():
    below = {"use": "business", "dwelling": "Shop"}
    assert judged(design("AT", "bedroom", below, stacked=True)).verdict == "unknown"


def test_a_row_houses_stair_is_taken_as_part_of_a_house():
    assert {"R'w ≥ 62", "L'n,w ≤ 46"} <= limits(judged(design("DE", "stair", **TERRACED)))


def test_the_flag_for_one_dwelling_exempts_no_common_room():
    assert judged(design("AT", "corridor", same_dwelling=True)).verdict == "pass"


def test_a_stated_level_needs_its_term_where_the_limit_has_one_and_is_no_slip():
    found = [
        judged(design("FI", "stair", stated_Lnw=55, **term)).deciding("impact")
        for term in ({}, {"stated_CI": 4})
    ]
    assert [(check.value, check.verdict) for check in found] == [
        (None, "unknown"),
        (57, "pass"),
    ]  # 55 − 2 + 4
    assert "is not used" in judged(design("FI", stated_Lnw=70)).notes[0]
    with pytest.raises(InputError, match="stated_Lnw: must be at least 20"):
        from_document(design("FI", "stair", stated_Lnw=5))


@pytest.mark.parametrize(
    ("target", "expected"),
    [({}, {"R'w ≥ 55 for the wall alone"}), ({"receiver": "living"}, set()), ({"door": "without"}, set())],
)
def test_an_own_target_holds_only_where_it_says_and_leaves_an_entrance_door_out(target, expected):
    settings = {"targets": [{"descriptor": "R'w", "limit_dB": 55} | target]}
    assert limits(judged(design(None, "corridor", "hall", settings=settings, **WITH_DOOR))) == expected


def test_where_the_limit_is_the_same_both_ways_the_smaller_room_is_shown():
    judgement = judged(design("DE", "bedroom", {"width_m": 8}))
    assert (judgement.deciding("airborne").either_way, judgement.heard("airborne").is_reverse) == (True, True)
