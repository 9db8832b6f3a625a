import json
import zipfile

import pytest

from acoustics.ifc import process
from cltweb.cli import main
from scripts import import_models
from tests.ifc_models import flats, guid


def test_a_model_becomes_a_design_that_calc_takes_and_passes_only_once_confirmed(tmp_path, capsys):
    model, design = str(flats().save(tmp_path, "House.ifc")), tmp_path / "design.json"

    def verdicts():
        capsys.readouterr()
        assert main(["calc", str(design)]) == 0
        return [
            line.rpartition(" ")[2]
            for line in capsys.readouterr().out.splitlines()
            if line.startswith("Pair")
        ]

    assert main(["import", model, "-o", str(design)]) == 0
    assert "Room Top 1 Wohnen: living, dwelling Top 1" in capsys.readouterr().out
    document = json.loads(design.read_bytes())
    assert document["name"] == "House"
    design.write_text(json.dumps(document | {"targets": [{"descriptor": "R'w", "limit_dB": 20}]}))
    assert verdicts() == ["unknown"] * 4
    bcf = tmp_path / "out.bcf"
    assert (
        main(["import", model, "-o", str(design), "--into", str(design), "--confirm", "--bcf", str(bcf)]) == 0
    )
    assert (verdicts(), zipfile.ZipFile(bcf).namelist()) == (["pass"] * 4, ["bcf.version"])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("a.ifc -o out.json", "a.ifc: This is not an IFC file"),
        ("b.ifc -o out.json", "b.ifc: No such file"),
        ("a.ifc -o a.ifc", "this is the model"),
        ("a.ifc -o no/out.json", "folder that exists"),
        ("a.ifc -o out.json --country XX", "country"),
    ],
)
def test_bad_input_exits_with_2_and_writes_nothing(tmp_path, capsys, monkeypatch, arguments, words):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.ifc").write_text("Minutes")
    assert main(["import", *arguments.split()]) == 2
    assert words in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["Minutes"]


def test_without_the_extra_it_says_how_to_add_it(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(process, "is_installed", lambda: False)
    assert main(["import", "a.ifc", "-o", str(tmp_path / "out.json")]) == 2
    assert "pip install 'cltweb[ifc]'" in capsys.readouterr().err


def test_the_script_counts_what_it_finds_and_names_what_it_misses(tmp_path, capsys):
    flats().save(tmp_path)
    spaces = {guid(f"Top {n}"): {"name": f"Top {n}"} for n in range(1, 6)}
    pairs = [{"a_guid": guid("Top 1"), "b_guid": guid(f"Top {n}"), "covered": 1} for n in (2, 3, 4)]
    (tmp_path / "expected.json").write_text(json.dumps({"model.ifc": {"spaces": spaces, "pairs": pairs}}))
    import_models.main(tmp_path)
    first, *others = capsys.readouterr().out.splitlines()
    assert first.startswith("model.ifc: 4 rooms, 4 pairs")
    assert others == [
        "  4 of 5 spaces, 2 of 3 walled pairs",
        "  space Top 5 is left out",
        "  Top 1 and Top 4 make no pair",
    ]
