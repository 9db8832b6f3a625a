import dataclasses

import pytest

from acoustics.building.rooms import JunctionValues
from acoustics.design.evaluate import evaluate
from acoustics.ratings import weighted
from tests.designs import CLT, two_rooms


def along_the_floor(**junction):
    design = two_rooms("wall", [CLT])
    pair = design.pairs["pair"]
    floor = dataclasses.replace(pair.flanks[0], **junction)
    design = design.with_record("pairs", "pair", dataclasses.replace(pair, flanks=(floor, *pair.flanks[1:])))
    return next(path for path in evaluate(design).pair("pair").result.paths if path.path == "Ff")


def test_a_screed_on_a_continuous_floor_gains_no_more_than_was_measured():
    # Binderholz's 61 dB for 10 m² and 4.5 m; here 13 m² and 5 m add 0.7 dB.
    assert weighted(along_the_floor(through="flank").R, "airborne") == pytest.approx(61.7, abs=1)


def test_a_given_kij_lifts_that_cap_for_both_sounds():
    capped, given = (
        along_the_floor(through="flank"),
        along_the_floor(through="flank", K_dB=JunctionValues(Ff=3)),
    )
    assert pytest.approx(capped.Ln - given.Ln) == given.R - capped.R
    assert (given.R - capped.R).max() > 10
