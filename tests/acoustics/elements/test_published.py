import numpy as np
import pytest

from acoustics.bands import BANDS
from acoustics.design.tested import tested_buildups as library
from acoustics.elements.assess import assess
from acoustics.elements.buildup import Buildup, StudTest
from acoustics.elements.published import cross_checks, desarnaulds, dolezal, guide, ljunggren
from acoustics.elements.published.ljunggren import Panel
from acoustics.ratings import rate
from acoustics.schema import Spectrum
from tests.designs import CLT, GYPSUM, cavity, layer

# Ljunggren's table 1, and tables 2 and 3 as Rw and Rw + C50-3150 with 0, 1 and 2 gypsum boards.
TABLE_1 = {70: 175, 90: 134, 120: 116, 140: 105, 160: 78, 180: 78, 210: 66, 300: 46}
TABLE_2 = {
    65: (31, 30),
    70: (31, 30, 34, 32, 36, 34),
    90: (33, 32, 35, 34, 37, 35),
    100: (34, 33, 36, 34, 37, 36),
    120: (36, 34, 37, 36, 38, 37),
    140: (37, 35, 38, 37, 39, 38),
    160: (38, 37, 40, 38, 41, 39),
    180: (40, 38, 41, 39, 42, 40),
    210: (41, 39, 42, 40, 43, 41),
    240: (42, 40, 43, 41, 44, 42),
    300: (44, 42, 45, 43, 45, 43),
    320: (45, 43),
}
TABLE_3 = {  # f0, then the ratings without and with gypsum
    (70, 45): (102, 46, 43, 51, 48),
    (70, 70): (81, 50, 46, 54, 51),
    (70, 95): (70, 52, 49, 57, 53),
    (70, 120): (62, 54, 50, 59, 55),
    (70, 145): (57, 56, 51, 61, 56),
    (120, 45): (78, 53, 49, 56, 52),
    (120, 70): (62, 57, 52, 60, 55),
    (120, 95): (53, 59, 55, 62, 58),
    (120, 120): (47, 61, 57, 64, 60),
    (120, 145): (43, 63, 58, 66, 61),
    (160, 45): (67, 56, 51, 58, 53),
    (160, 70): (54, 60, 54, 62, 56),
    (160, 95): (46, 63, 56, 65, 58),
    (160, 120): (41, 65, 58, 67, 60),
    (160, 145): (37, 66, 60, 69, 62),
}


def both(spectrum):
    ratings = rate(spectrum, "airborne")
    return ratings["weighted"], ratings["weighted"] + ratings["C50_3150"]


def checks(layers, use="wall", **more):
    return {check.method: check for check in cross_checks(Buildup(use=use, layers=tuple(layers), **more))}


def test_ljunggrens_frequencies_are_within_1_hz_of_his_tables():
    assert [Panel(t).critical_frequency for t in TABLE_1] == pytest.approx(list(TABLE_1.values()), abs=1)
    found = [ljunggren.resonance_frequency(Panel(t), Panel(t), depth) for t, depth in TABLE_3]
    assert found == pytest.approx([row[0] for row in TABLE_3.values()], abs=1)


def test_ljunggrens_ratings_are_within_1_db_in_95_percent_of_cells_and_2_db_in_all():
    errors = []
    for thickness, printed in TABLE_2.items():
        panels = [Panel(thickness, boards_kg_m2=9 * boards) for boards in range(len(printed) // 2)]
        errors += list(np.ravel([both(ljunggren.single(panel)) for panel in panels]) - printed)
    for (thickness, depth), printed in TABLE_3.items():
        panels = [Panel(thickness, boards_kg_m2=mass) for mass in (0, 9)]
        errors += list(np.ravel([both(ljunggren.double(p, p, depth)) for p in panels]) - printed[1:])
    assert np.abs(errors).max() <= 2
    assert np.mean(np.abs(errors) <= 1) >= 0.95


def test_etics_misses_the_guides_four_walls_as_the_guide_reports():
    # Table 4.2.2: s' and Rw. With 7 kg/m² of render the guide's extremes are −2.6 and +2.0 dB.
    errors = [dolezal.etics_Rw(44, 7, s) - Rw for s, Rw in ((3, 51), (5, 44), (6, 43), (8, 40))]
    assert errors == pytest.approx([-2.5, 1.2, 1.0, 2.1], abs=0.15)


def test_etics_adds_for_gypsum_takes_off_for_anchors_and_warns_of_the_bass():
    wall = [layer("render", 7), layer("eps-board", 160), CLT]
    bare, lined = (
        checks(wall, "external-wall")["etics"],
        checks([*wall, GYPSUM, GYPSUM], "external-wall")["etics"],
    )
    assert lined.values["Rw"] == pytest.approx(bare.values["Rw"] + 2)
    assert bare.values["with_uncovered_anchors"] == pytest.approx(bare.values["Rw"] - 1)
    assert any("Ctr,50-5000" in warning for warning in bare.warnings)


@pytest.mark.parametrize(
    ("use", "thickness", "Rw", "outside"),
    [("wall", 100, 33.1, 0), ("floor", 200, 38.7, 0), ("wall", 200, 40.6, 1)],
)
def test_the_mass_law_goes_by_use_and_warns_outside_its_range(use, thickness, Rw, outside):
    check = checks([layer("clt", thickness, density_kg_m3=440)], use)["clt-mass-law"]
    assert (check.values["Rw"], len(check.warnings)) == (Rw, outside)


def test_a_method_is_offered_only_for_its_kind_of_buildup():
    assert "ljunggren" in checks([CLT, cavity(60, fill=60), CLT])
    assert "ljunggren" not in checks([CLT, cavity(60, "studs", 60), CLT])
    assert "clt-mass-law" not in checks([CLT, GYPSUM])


@pytest.mark.parametrize("key", [key for key in library() if key.startswith("df-")])
def test_each_stud_type_is_recognised_from_its_layers(key):
    (check,) = (c for c in cross_checks(library()[key]) if c.method == "multilayer-studs")
    assert (check.title, check.values["Rw"]) == (
        f"Stud type {key[3:]}",
        library()[key].reference.ratings["Rw"],
    )


def test_the_lining_tables_give_the_guides_figures():
    external = [layer("render", 7), layer("eps-board", 160), CLT, cavity(85, fill=50), GYPSUM]
    double = [GYPSUM, cavity(50, "resilient-clips", 50), CLT, cavity(60, fill=60), CLT]
    assert checks(external, "external-wall")["lining-table"].values == {"largest_gain_in_Rw": 22}
    assert checks(double)["lining-table"].values == {"largest_gain_in_Rw": 7}


def test_the_conversions_vanish_at_the_reference_room():
    # 10 m² of absorption is 0.5 s in 31.25 m³.
    level = np.array([50.0])
    assert guide.normalised_difference(level, 10) == pytest.approx(50)
    assert guide.standardised_difference(level, 10, 31.25) == pytest.approx(50)
    assert guide.standardised_impact_level(level, 312.5) == pytest.approx(40)


def test_the_direct_method_matches_a_hand_calculation_above_coincidence():
    # At 5 kHz with fc = 1250 Hz: σ² = 4/3, η = 0.035; ω³ η m² / (4 · 415.03² · σ² π² fc) = 9576 for m = 10.
    assert desarnaulds.direct(np.zeros(21), 10, 1250, 1250)[-1] == pytest.approx(39.8, abs=0.1)


def test_the_indirect_method_adds_the_change_in_dv():
    flat = [Spectrum.of(dict.fromkeys(BANDS, level)) for level in (14, 5, 40)]
    test = StudTest(Dv=flat[0], reference_Dv=flat[1], reference_R=flat[2])
    found = checks([GYPSUM, cavity(100, "multilayer-studs", 80), GYPSUM], stud_test=test)
    assert found["studs-indirect"].values == {"Rw": 49}
    assert "studs-direct" in found


def test_a_method_is_shown_only_inside_its_range_but_keeps_its_key():
    def in_range(thickness):
        result = assess(Buildup(use="wall", layers=(layer("clt", thickness),)))
        assert [check.method for check in result.published] == ["clt-mass-law", "ljunggren", "berger"]
        assert result.published[-1].values["Rw"] is None
        return [check.method for check in result.published_in_range]

    assert [in_range(size) for size in (100, 200, 400)] == [["clt-mass-law", "ljunggren"], ["ljunggren"], []]
    (limp,) = assess(Buildup(use="wall", layers=(layer("sheet-metal", 1),))).published_in_range
    assert limp.values["Rw"] == 34  # 20 lg(500 × 7.8 / 130) = 29.5 at 500 Hz, and a mass law rates 4 higher
