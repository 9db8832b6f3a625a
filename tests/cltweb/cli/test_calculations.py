import json

import pytest

from acoustics.design.file import from_document, to_document
from cltweb.cli import main
from tests.designs import FAILING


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
