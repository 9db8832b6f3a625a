import dataclasses
from types import SimpleNamespace

import numpy as np
import pytest

from acoustics.building.path_batch import PathBatch
from acoustics.design.design import Design
from acoustics.design.evaluate import evaluate
from acoustics.design.results import to_json
from acoustics.design.rules import caveats
from acoustics.requirements.limits import Limit
from tests.designs import CLT, FLOOR, two_rooms


def judged(
    country, *, R=55, DnT=57, Ln=50, LnT=47, low=True, complete=True, stacked=True, same=False, **settings
):
    """A pair with the given ratings, and terms that tell the descriptors apart."""
    air = {"C": -1, "Ctr": -5, "C50_3150": -3 if low else None, "C100_5000": 0}
    impact = {"CI": 2, "CI50_2500": 6 if low else None}
    ratings = {
        name: terms | {"weighted": value}
        for name, value, terms in (
            ("R_apparent", R, air),
            ("DnT", DnT, air),
            ("Ln_apparent", Ln, impact),
            ("LnT", LnT, impact),
        )
    }

    class GivenRatings(PathBatch):
        def rated(self, quantity):
            return SimpleNamespace(rating=lambda name: np.array([ratings[quantity][name]], dtype=float))

        def sigma_of(self, quantity):
            return np.array([3.0])

    design = two_rooms("floor" if stacked else "wall", FLOOR if stacked else [CLT], country, **settings)
    pair = design.pairs["pair"]
    pair = dataclasses.replace(pair, same_dwelling=same, flanks=pair.flanks if complete else ())
    judgement = evaluate(design.with_record("pairs", "pair", pair)).pair("pair")
    paths = judgement.result.transmission.paths
    given = {field.name: getattr(paths, field.name) for field in dataclasses.fields(paths) if field.init}
    judgement.result.transmission.paths = GivenRatings(**given)
    return judgement


@pytest.mark.parametrize(
    ("code", "airborne", "impact"),
    [
        ("AT", (57, "pass"), (47, "tight")),
        ("GB-EAW", (52, "pass"), (47, "pass")),
        ("ES", (56, "pass"), (47, "pass")),
        ("HR", (55, "pass"), (50, "pass")),
        ("LT", (57, "pass"), (50, "pass")),
        ("NL", (54, "pass"), (49, "pass")),
        ("NO", (55, "tight"), (50, "pass")),
        ("SE", (52, "fail"), (56, "tight")),
        ("SK", (57, "pass"), (47, "pass")),
    ],
)
def test_each_country_is_judged_in_its_own_descriptor(code, airborne, impact):
    assert [(c.value, c.verdict) for c in judged(None).countries[code].checks] == [airborne, impact]


def test_no_requirement_is_never_a_pass():
    terraced = judged(None, building="terraced").countries
    assert [terraced[code].verdict for code in ("CY", "LU", "MK", "MT", "TR")] == ["no-requirement"] * 5
    assert [terraced[code].of("impact") for code in ("GB-EAW", "GB-SCT", "IE")] == [None] * 3
    assert (terraced["GR"].of("impact").limit.advisory, terraced["GR"].of("impact").verdict) == (
        True,
        "no-requirement",
    )


def test_sweden_needs_the_low_bands():
    assert judged("SE", low=False).verdict == "unknown"


def test_missing_flanks_can_fail_but_not_pass():
    assert [judged("AT", DnT=DnT, LnT=30, complete=False).verdict for DnT in (70, 50)] == ["unknown", "fail"]


def test_the_newer_rule_leads_with_the_table_beside_it():
    result = judged("DE", R=60, Ln=51)
    assert [(r.role, r.verdict) for r in result.rulings] == [("leading", "fail"), ("beside", "pass")]
    assert result.headline == "Misses L'n,w ≤ 50 dB (Germany, DIN 4109-1) by 1 dB."


def test_walls_and_floors_have_their_own_limits():
    assert [judged("DE", R=53, Ln=40, stacked=stacked).verdict for stacked in (True, False)] == [
        "fail",
        "tight",
    ]


def test_a_rule_that_is_known_but_not_included_is_named():
    assert "SIA 181:2020" in caveats(Design(country="CH"))[-1]
    assert caveats(Design(country="IT")) == []


def test_rooms_in_one_dwelling_answer_only_to_own_targets():
    target = Limit(descriptor="R'w", limit_dB=45, same_dwelling=True)
    assert judged("AT", R=40, DnT=40, same=True).verdict == "no-requirement"
    assert (
        judged("AT", R=40, same=True, targets=(target,)).headline == "Misses your target R'w ≥ 45 dB by 5 dB."
    )


def test_the_chance_is_the_product_over_both_tests():
    # Φ(2.5 / 3) Φ(1.5 / 3) = 0.7977 × 0.6915
    assert judged("AT").chance == pytest.approx(0.5516, abs=0.001)


def test_the_results_have_the_names_of_the_contract():
    pair = to_json(evaluate(two_rooms("floor", FLOOR)))["pairs"]["pair"]
    assert {"R_apparent", "Dn", "DnT", "Ln_apparent", "LnT", "warnings", "paths", "compliance"} <= set(pair)
    assert len(pair["compliance"]) == 35
    assert sum(path["R"] is not None for path in pair["paths"]) == 13
    assert sum(path["share_R"] for path in pair["paths"]) == pytest.approx(1, abs=1e-4)
    austria = pair["compliance"]["AT"]["airborne"]
    assert (austria["descriptor"], austria["limit"], austria["value"]) == (
        "DnT,w",
        55,
        pair["DnT"]["ratings"]["weighted"],
    )


@pytest.mark.parametrize(
    ("DnT", "LnT", "checks", "verdict"),
    [
        (57, 40, ["tight", "pass"], "tight"),
        (58, 45, ["pass", "pass"], "tight"),
        (60, 43, ["pass", "pass"], "pass"),
    ],
)
def test_a_pass_needs_the_least_chance_for_each_limit_and_for_both_together(DnT, LnT, checks, verdict):
    # With σ = 3 dB, 2 dB to spare is a chance of 0.798; 3 dB twice is 0.878² = 0.77; 5 dB twice is 0.93.
    found = judged("AT", DnT=DnT, LnT=LnT, least_chance=0.85)
    assert ([check.verdict for check in found.countries["AT"].checks], found.verdict) == (checks, verdict)
    assert ("under the 85\u00a0% asked for" in found.headline) == (verdict == "tight")
    assert judged("AT", DnT=DnT, LnT=LnT).verdict == "pass"
