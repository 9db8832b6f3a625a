import json

import pytest

from acoustics.design.file import to_document
from cltweb import cli
from cltweb.api import calculations
from cltweb.projects import example
from tests.cltweb.cli.test_rate import ROWS

JSON = "application/json"


def test_the_api_gives_the_results_of_the_command_line(api, project, capsys):
    assert cli.main(["calc", "acoustics/data/example.json", "--json"]) == 0
    expected = json.loads(capsys.readouterr().out)
    assert api.post("/api/v1/evaluate", to_document(example.design()), JSON).json() == expected
    assert api.get(f"/api/v1/projects/{project.pk}/results").json() == expected


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("", "the file is empty"),
        ("[]", "one JSON object"),
        ('{"format": "cltweb-design/1", "margin_dB": NaN}', "finite"),
        ("[" * 100_000, "nested"),
    ],
    ids=["empty", "list", "NaN", "deep"],
)
def test_a_body_that_is_no_design_gets_the_cause(api, body, message):
    response = api.post("/api/v1/evaluate", body, JSON)
    assert (response.status_code, message in response.json()["errors"][0]["message"]) == (422, True)


def test_large_designs_are_rationed_and_huge_ones_refused(api, monkeypatch):
    document = to_document(example.design())  # 4 build-ups, 2 pairs, 8 flanks and a façade
    monkeypatch.setattr(calculations, "SMALL_DESIGN", 14)
    monkeypatch.setattr(calculations, "MAX_LARGE_EVALUATIONS_A_MINUTE", 1)
    assert [api.post("/api/v1/evaluate", document, JSON).status_code for _ in range(2)] == [200, 429]
    monkeypatch.setattr(calculations, "MAX_RECORDS_EVALUATED", 14)
    assert "has 15 build-ups" in api.post("/api/v1/evaluate", document, JSON).json()["errors"][0]["message"]


@pytest.mark.parametrize(
    ("body", "content_type"),
    [
        (dict(ROWS), JSON),
        (json.dumps(dict(ROWS)), "application/x-www-form-urlencoded"),
        (
            "".join(f"{band}\t{level}\r\n" for band, level in ROWS).encode("utf-16"),
            "application/octet-stream",
        ),
    ],
    ids=["JSON", "JSON as curl labels it", "file"],
)
def test_the_spectrum_of_iso_717_annex_c_is_rated(api, body, content_type):
    ratings = api.post("/api/v1/rate", body, content_type).json()["ratings"]
    assert [ratings[name] for name in ("weighted", "C", "Ctr")] == [30, -2, -3]


def test_a_missing_band_or_an_unknown_quantity_is_named(api):
    assert "no value at 100 Hz" in api.post("/api/v1/rate", dict(ROWS[1:]), JSON).text
    assert api.post("/api/v1/rate?quantity=X", dict(ROWS), JSON).json()["errors"][0]["path"] == ["quantity"]


def test_a_material_from_the_catalogue_serves_as_a_layers_product(api, catalogue):
    concrete = api.get("/api/v1/catalogue/materials").json()["concrete"]
    layer = {"material": "concrete", "thickness_mm": 200, "product": concrete | {"density_kg_m3": 2000}}
    document = {"format": "cltweb-design/1", "buildups": {"wall": {"use": "wall", "layers": [layer]}}}
    assert api.post("/api/v1/evaluate", document, JSON).json()["buildups"]["wall"]["mass_kg_m2"] == 400


def test_tested_buildups_and_requirement_sets_fit_into_a_design_file(api, catalogue):
    tested = api.get("/api/v1/catalogue/tested").json()
    rule = next(iter(api.get("/api/v1/catalogue/requirements").json().values()))
    document = to_document(example.design()) | {"requirement_set": rule, "country": rule["country"]}
    document["buildups"] |= tested
    results = api.post("/api/v1/evaluate", document, JSON).json()
    assert set() < tested.keys() < results["buildups"].keys()
    assert rule["id"] in results["pairs"]["vertical"]["requirements"]
