"""The worked examples of EN 12354, through the formulas and through a design file."""

import json
from pathlib import Path

import numpy as np
import pytest

from acoustics.bands import BANDS, FREQUENCIES, RATED, energy
from acoustics.building.flanking import evaluate_pair
from acoustics.building.paths import flanking_level, flanking_reduction, site_spectra
from acoustics.design.file import from_document
from acoustics.ratings import weighted

EXAMPLES = json.loads(Path(__file__).with_name("flanking_examples.json").read_text("utf-8"))
SINGLE, TIMBER = EXAMPLES["single_number"], EXAMPLES["by_band"]
GIVEN = {name: np.array(values) for name, values in TIMBER.items() if isinstance(values, list)}
K_FF, K_DF = (at_500_Hz + 3.3 * np.log10(FREQUENCIES / 500) for at_500_Hz in (22, 18))
AREA_PER_LENGTH = TIMBER["separating_area_m2"] / TIMBER["length_m"]


def spectrum(levels, bands=BANDS):
    return dict(zip(map(str, bands), np.broadcast_to(levels, len(bands)).tolist(), strict=True))


def evaluated(buildups, room, pair):
    pair = pair | {"source": "a", "receiver": "b", "separating": "separating"}
    document = {"buildups": buildups, "rooms": {"a": room, "b": room}, "pairs": {"pair": pair}}
    design = from_document({"format": "cltweb-design/1"} | document)
    return evaluate_pair(design.pairs["pair"], design.rooms, design.buildups)


@pytest.fixture(scope="module")
def masonry():
    """Annex H.3 with flat spectra from 100 to 3150 Hz, so that each band is the single-number case."""

    def flat(use, level):
        return {"use": use, "measured": {"R": spectrum(level, BANDS[RATED])}}

    buildups, flanks = {"separating": flat("wall", SINGLE["separating_Rw"])}, []
    for flank in SINGLE["flanks"]:
        name, corner = flank["name"], flank["K_Fd_Df"]
        position = name if name in ("floor", "ceiling") else "wall"
        buildups[name] = flat("wall" if position == "wall" else "floor", flank["Rw"])
        values = {"Ff": flank["K_Ff"], "Fd": corner, "Df": corner}
        flanks.append(
            {
                "name": name,
                "buildup": name,
                "position": position,
                "length_m": flank["length_m"],
                "K_dB": values,
            }
        )
    room = {"length_m": 4.5, "width_m": 4.36, "height_m": 2.55, "volume_m3": SINGLE["receiver_volume_m3"]}
    pair = {"arrangement": "side-by-side", "area_m2": SINGLE["separating_area_m2"], "flanks": flanks}
    return evaluated(buildups, room, pair)


@pytest.mark.parametrize("flank", SINGLE["flanks"], ids=lambda flank: flank["name"])
def test_each_path_of_annex_h_comes_out_of_a_design_file(masonry, flank):
    paths = {path.path: path.R[RATED] for path in masonry.paths if path.flank == flank["name"]}
    assert paths["Ff"] == pytest.approx(flank["expected_R_Ff"], abs=0.06)
    assert paths["Fd"] == pytest.approx(flank["expected_R_Fd_Df"], abs=0.06)
    assert paths["Df"] == pytest.approx(flank["expected_R_Fd_Df"], abs=0.06)


def test_the_thirteen_paths_of_annex_h_sum_to_its_result(masonry):
    assert len(masonry.paths) == 13
    assert masonry.R_apparent.spectrum[RATED] == pytest.approx(SINGLE["expected"]["Rw_apparent"])
    assert masonry.DnT.spectrum[RATED] == pytest.approx(SINGLE["expected"]["DnTw"])
    assert masonry.Dn.spectrum[RATED] == pytest.approx(51.6)  # 52.2 + 10 lg(10 / 11.5)
    assert masonry.complete


def test_shares_are_each_paths_part_of_the_energy(masonry):
    assert masonry.paths[0].share_R == pytest.approx(10 ** ((52.17 - 57) / 10), abs=0.002)
    assert sum(path.share_R for path in masonry.paths) == pytest.approx(1)


def test_bands_and_sounds_that_were_not_measured_stay_unknown(masonry):
    assert masonry.R_apparent.ratings["C50_3150"] is None
    assert masonry.R_apparent.ratings["Ctr"] is not None
    assert masonry.Ln_apparent is None
    assert masonry.warnings[0] == "Impact sound is unknown: the floor has no Ln."


def test_the_formulas_give_the_timber_example():
    wall, floor = GIVEN["R_wall_resonant"], GIVEN["R_bare_floor_resonant"]
    straight = flanking_reduction(wall, wall, 0, K_FF, AREA_PER_LENGTH)
    corner = flanking_reduction(floor, wall, GIVEN["delta_R_floating_floor"], K_DF, AREA_PER_LENGTH)
    airborne = energy(-GIVEN["R_direct"]) + energy(-straight) + energy(-corner)
    apparent = site_spectra(airborne, np.zeros(21), 20, 50)["R_apparent"]
    floated = GIVEN["Ln_bare_floor"] - GIVEN["delta_L_floating_floor"]
    impact = flanking_level(floated, GIVEN["R_bare_floor"], GIVEN["R_wall"], 0, K_DF, AREA_PER_LENGTH)
    for name, found in {"R_Ff": straight, "R_Df": corner, "R_apparent": apparent, "Ln_Df": impact}.items():
        assert found == pytest.approx(TIMBER["expected"][name], abs=0.15), name
    assert weighted(apparent, "airborne") == TIMBER["expected"]["Rw_apparent"]


def timber_pair(floor, wall, K_Df):
    """The example has no path Fd, so its Kij is set out of reach."""
    values = {"Ff": spectrum(K_FF), "Fd": 150, "Df": spectrum(K_Df)}
    return evaluated(
        {
            "separating": {"use": "floor", "measured": floor},
            "wall": {"use": "wall", "measured": {"R": spectrum(wall)}},
        },
        {"length_m": 5, "width_m": 4, "height_m": 2.5},
        {"arrangement": "stacked", "flanks": [{"buildup": "wall", "length_m": 4, "K_dB": values}]},
    )


def test_a_design_file_gives_the_airborne_timber_example():
    # A measured R counts as one bare leaf, so what the example's floor differs by from that goes into Kij.
    direct = GIVEN["R_direct"]
    K_Df = K_DF + GIVEN["delta_R_floating_floor"] + (GIVEN["R_bare_floor_resonant"] - direct) / 2
    result = timber_pair({"R": spectrum(direct)}, GIVEN["R_wall_resonant"], K_Df)
    paths = {path.path: path.R for path in result.paths}
    assert paths["Ff"] == pytest.approx(TIMBER["expected"]["R_Ff"], abs=0.15)
    assert paths["Df"] == pytest.approx(TIMBER["expected"]["R_Df"], abs=0.15)
    assert result.R_apparent.spectrum == pytest.approx(TIMBER["expected"]["R_apparent"], abs=0.15)
    assert result.R_apparent.weighted == TIMBER["expected"]["Rw_apparent"]


def test_a_design_file_gives_the_impact_timber_example():
    floated = GIVEN["Ln_bare_floor"] - GIVEN["delta_L_floating_floor"]
    result = timber_pair(
        {"R": spectrum(GIVEN["R_bare_floor"]), "Ln": spectrum(floated)}, GIVEN["R_wall"], K_DF
    )
    levels = {path.path: path.Ln for path in result.paths if path.Ln is not None}
    assert list(levels) == ["Dd", "Df"]
    assert levels["Df"] == pytest.approx(TIMBER["expected"]["Ln_Df"], abs=0.15)
    assert result.Ln_apparent.spectrum - result.LnT.spectrum == pytest.approx(
        2.04, abs=0.1
    )  # 10 lg(0.032 · 50)
