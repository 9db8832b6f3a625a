import json

import pytest
from pypdf import PdfReader

from acoustics.bands import BANDS, to_mapping
from acoustics.design.file import from_document, to_document
from acoustics.elements.predict import predict_layers
from cltweb.cli import main
from tests.designs import CLT, FAILING


@pytest.fixture
def run(tmp_path, capsys):
    def run_(command, document, *arguments):
        path = tmp_path / "design.json"
        path.write_text(json.dumps(document), "utf-8")
        return main([command, str(path), *arguments]), *capsys.readouterr()

    return run_


def test_calc_fails_a_design_that_suggest_then_makes_pass(run):
    document = to_document(FAILING["bare wall"])
    status, out, _ = run("calc", document, "--check")
    assert (status, "status June 2013" in out) == (1, True)
    found = json.loads(run("suggest", document, "--pair", "pair", "--json")[1])
    assert found["searched"] > 1000
    assert run("calc", found["options"][0]["design"], "--check", "--json")[0] == 0
    assert from_document(found["options"][0]["design"]).rooms == FAILING["bare wall"].rooms


@pytest.mark.parametrize(
    ("layers", "message"),
    [
        ([], "buildups.w.layers: a build-up needs at least one layer"),
        ([{"material": "clt", "thickness_mm": 0}], "buildups.w.layers[0].thickness_mm: must be more than 0"),
        ([{"material": "clt", "thickness_mm": "thick"}], "must be a number, not 'thick'"),
        ([{"material": "ctl", "thickness_mm": 100}], "unknown material 'ctl'; did you mean 'clt'?"),
        ([{"material": "clt", "thickness_mm": 100, "colour": 1}], "layers[0].colour: unknown key"),
    ],
)
def test_bad_input_exits_2_naming_file_place_and_cause(run, layers, message):
    status, out, err = run(
        "calc", {"format": "cltweb-design/1", "buildups": {"w": {"use": "wall", "layers": layers}}}
    )
    assert (status, out) == (2, "")
    assert "design.json" in err
    assert message in err


def test_validate_scores_laboratory_rows_only(run):
    def row(**reference):
        return {
            "use": "wall",
            "layers": [{"material": "clt", "thickness_mm": 100}],
            "reference": {"family": "bare"} | reference,
        }

    rows = {
        "lab": row(ratings={"Rw": 34}),
        "sum": row(ratings={"Rw": 90}, kind="calculated"),
        "site": row(ratings={"Rw_apparent": 10}, setting="field"),
    }
    found = json.loads(run("validate", {"format": "cltweb-design/1", "buildups": rows}, "--json")[1])
    assert found["families"]["bare"]["Rw"]["count"] == 1
    assert found["families"]["bare"]["Rw"]["largest"] <= 2


def test_validate_scores_iic_and_lists_calculated_rows_apart(run):
    floor = {"use": "floor", "layers": [{"material": "concrete", "thickness_mm": 130}]}
    rows = {
        "lab": floor | {"reference": {"ratings": {"IIC": 10}}},
        "sum": floor | {"reference": {"ratings": {"Rw": 30}, "kind": "calculated"}},
    }
    design = {"format": "cltweb-design/1", "buildups": rows}
    found = json.loads(run("validate", design, "--json")[1])
    assert (list(found["families"]["all"]), list(found["calculated"]["all"])) == (["IIC"], ["Rw"])
    # A bare slab has an IIC of 25 to 30 and an Rw above 50, so both predictions are far better than these.
    assert [(one["optimism"] > 10, one["within_two_sigma"]) for one in found["summary"].values()] == [
        (True, 0)
    ] * 2
    assert "Against calculated values" in run("validate", design)[1]


def with_spectra(offsets, **reference):
    """Bare panels whose tests lie so many decibels under the prediction, from 100 to 3150 Hz."""
    predicted = to_mapping(predict_layers([CLT], "wall").R)
    rows = {
        f"panel {offset}": {
            "use": "wall",
            "layers": [{"material": "clt", "thickness_mm": CLT.thickness_mm}],
            "reference": {"R": {str(band): predicted[str(band)] - offset for band in BANDS[3:19]}}
            | reference,
        }
        for offset in offsets
    }
    return {"format": "cltweb-design/1", "buildups": rows}


def test_validate_gives_the_error_in_each_band_that_was_measured(run):
    bands = json.loads(run("validate", with_spectra([1, -2, 9]), "--json")[1])["bands"]
    at_500 = [bands["R"][name]["500"] for name in ("mean_absolute", "median_absolute", "bias")]
    assert at_500 == pytest.approx([4, 2, 8 / 3], abs=0.11)
    assert (bands["R"]["count"], "50" in bands["R"]["bias"], bands["Ln"]["count"]) == (3, False, 0)
    assert "R, 3 measured" in run("validate", with_spectra([1, -2, 9]))[1]


def test_validate_plots_each_spectrum_with_its_prediction(run, tmp_path):
    assert run("validate", with_spectra([1, -2, 9]), "--plot", str(tmp_path / "plots.pdf"))[0] == 0
    text = "".join(page.extract_text() for page in PdfReader(tmp_path / "plots.pdf").pages)
    text = text.replace("\u00a0", " ")
    assert [text.count(words) for words in ("Measured", "panel -2", "error 9.0 dB")] == [3, 1, 1]


def test_validate_plots_no_field_spectrum_and_overwrites_no_input(run, tmp_path):
    on_site = with_spectra([1], setting="field", ratings={"Rw_apparent": 30})
    status, _, err = run("validate", on_site, "--plot", str(tmp_path / "plots.pdf"))
    assert (status, "needs a FILE in which a laboratory" in err) == (2, True)
    status, _, err = run("validate", with_spectra([1]), "--plot", str(tmp_path / "design.json"))
    assert (status, "is the design file itself" in err) == (2, True)
