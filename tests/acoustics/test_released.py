"""The released functions that the project itself no longer calls still give their results."""

import numpy as np
import pytest

from acoustics import BANDS, Buildup, Flank, Freedom, Limit, evaluate
from acoustics.building import paths
from acoustics.building.geometry import layout
from acoustics.building.transmission import Transmission
from acoustics.design import judgement
from acoustics.elements.predict import predict
from acoustics.requirements import sets, verdicts
from acoustics.search import space
from tests.designs import FLOOR, two_rooms

DESIGN = two_rooms("floor", FLOOR, "AT")
PAIR = DESIGN.pairs["pair"]


def test_verdict_of():
    assert [verdicts.verdict_of(surplus, 2) for surplus in (-1, 0, 1, 2, None)] == [
        "fail",
        "tight",
        "tight",
        "pass",
        "unknown",
    ]
    assert [verdicts.verdict_of(surplus, 2, trusted=False) for surplus in (-1, 9)] == ["fail", "unknown"]


def test_surpluses_of_one_spectrum_and_of_a_batch():
    # A flat spectrum rates as its level, with C = 0.
    flat, limit = np.full(len(BANDS), 50.0), Limit(descriptor="DnT,w + C", limit_dB=47)
    assert verdicts.surpluses(limit, {"DnT": flat}) == 3
    assert verdicts.surpluses(limit, {"DnT": np.stack([flat, flat - 5])}).tolist() == [3, -2]


def test_judge_takes_a_pairs_result():
    result = evaluate(DESIGN).pair("pair").result
    check = verdicts.judge(Limit(descriptor="DnT,w", limit_dB=result.DnT.weighted - 1), result, 2)
    assert (check.value, check.surplus_dB, check.verdict) == (result.DnT.weighted, 1, "tight")


def test_limits_for():
    limits = judgement.limits_for(sets.TABLE_2013["AT"], DESIGN, PAIR)
    assert [limit.text for limit in limits] == ["DnT,w ≥ 55 dB", "L'nT,w ≤ 48 dB"]


def test_site_spectra():
    # With 10 m² and 31.25 m³, all three airborne quantities are equal, and so are both levels.
    spectra = paths.site_spectra(np.full(len(BANDS), 1e-5), np.full(len(BANDS), 1e4), 10, 31.25)
    levels = {name: spectrum[0] for name, spectrum in spectra.items()}
    assert levels == pytest.approx(
        {"R_apparent": 50, "Dn": 50, "DnT": 50, "Ln_apparent": 40, "LnT": 40}, abs=0.05
    )


def test_room_face():
    floor = predict(Buildup(use="floor", layers=FLOOR))
    assert paths.room_face(floor, Flank(buildup="a", length_m=1, position="floor")) is floor.first
    assert paths.room_face(floor, Flank(buildup="a", length_m=1, position="ceiling")) is floor.last


def test_a_transmission_has_the_paths_that_add_up_to_its_spectra():
    batch = Transmission([PAIR], [layout(PAIR, DESIGN.rooms)], DESIGN.buildups)
    total = 10 ** (-batch.direct["airborne"][0] / 10) + (10 ** (-batch.flanks["airborne"] / 10)).sum(
        axis=(0, 1)
    )
    assert batch.spectra["R_apparent"][0] == pytest.approx(-10 * np.log10(total))
    assert (batch.starts, batch.owner.tolist(), batch.K.shape) == ([0, 4], [0] * 4, (4, 3, len(BANDS)))
    assert sum(part.sum() for part in batch.shares["impact"]) == pytest.approx(1)
    assert batch.quantity("DnT", 0).sigma_dB == round(batch.sigmas["airborne"][0], 1)


def test_of_pair_starts_from_the_pair_as_it_is():
    locked = frozenset(
        (key, index) for key, buildup in DESIGN.buildups.items() for index in range(len(buildup.layers))
    )
    found = space.of_pair(
        DESIGN, PAIR, [Limit(descriptor="DnT,w", limit_dB=50)], Freedom(locked=locked), False
    )
    as_it_is = np.zeros((1, len(found.axes)), dtype=np.intp)
    assert found.surplus(as_it_is)[0] == evaluate(DESIGN).pair("pair").result.DnT.weighted - 50
