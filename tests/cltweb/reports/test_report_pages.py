import dataclasses
import io
from xml.etree import ElementTree

import pytest
from django.urls import reverse
from openpyxl import load_workbook
from pypdf import PdfReader

from acoustics.design.evaluate import evaluate
from acoustics.design.file import read_design
from acoustics.design.results import to_json
from cltweb.accounts.models import Role
from cltweb.projects import example, store
from cltweb.reports import views, workbook
from tests.helpers import saved


def at(name, *ids):
    return reverse(f"reports:{name}", args=[one.pk for one in ids])


def fetched(client, address):
    return b"".join(client.get(address).streaming_content)


def test_an_issued_report_keeps_its_pdf_and_design_when_the_project_moves_on(owner_client, project, owner):
    design = saved(project)
    owner_client.post(at("issue", project), {"purpose": "Building permit"})
    report = project.reports.get()
    before = fetched(owner_client, at("issued", project, report))
    assert "Issue 1: Building permit" in PdfReader(io.BytesIO(before)).pages[0].extract_text()
    assert "edited since" not in owner_client.get(at("list", project)).text

    store.edit(project, owner, lambda old: old.changed(country="DE"))
    assert fetched(owner_client, at("issued", project, report)) == before
    assert read_design(fetched(owner_client, at("issued-design", project, report))) == design
    assert "edited since" in owner_client.get(at("list", project)).text
    assert (
        "Germany"
        in PdfReader(io.BytesIO(fetched(owner_client, at("current", project)))).pages[0].extract_text()
    )
    with pytest.raises(ValueError, match="cannot be changed"):
        report.save()


def test_issues_are_numbered_up_to_their_limit(owner_client, project, monkeypatch):
    monkeypatch.setattr(views, "MAX_ISSUED_REPORTS", 2)
    replies = [owner_client.post(at("issue", project)) for _ in range(3)]
    assert [report.number for report in project.reports.all()] == [2, 1]
    assert "keeps 2 issued reports" in replies[2].text


def test_a_viewer_cannot_issue_and_a_report_belongs_to_its_project(
    owner_client, project, team, owner, member
):
    owner_client.post(at("issue", project))
    other = store.create(team, owner, example.design())
    assert owner_client.get(at("issued", other, project.reports.get())).status_code == 404
    owner_client.force_login(member("Viewer", Role.VIEWER))
    assert owner_client.post(at("issue", project)).status_code == 403


def test_the_workbook_has_numbers_as_numbers_and_names_as_text(owner_client, project, owner):
    pair = dataclasses.replace(saved(project).pairs["vertical"], name="=1+1")
    store.edit(project, owner, lambda design: design.with_record("pairs", "vertical", pair))
    book = load_workbook(io.BytesIO(fetched(owner_client, at("spreadsheet", project))))
    DnT = evaluate(saved(project)).pair("vertical").result.DnT
    assert (book["Verdicts"]["B2"].value, book["Verdicts"]["B2"].data_type) == ("=1+1", "s")
    assert [cell.value for cell in book["Verdicts"][2][3:8]] == [
        "2015",
        "DnT,w",
        55,
        DnT.weighted,
        DnT.weighted - 55,
    ]
    spectra = {row[1:3]: row[3:] for row in book["Spectra"].values}
    assert spectra["=1+1", "DnT"] == pytest.approx(DnT.spectrum)
    assert len(spectra) == 1 + 5 + 2 * 5
    shares = [row[4] for row in book["Paths"].values if (row[0], row[3]) == ("=1+1", "R")]
    assert (len(shares), sum(shares)) == (13, pytest.approx(1, abs=0.001))


def test_the_workbook_says_what_the_json_says_in_both_directions():
    """The rooms differ in size, and the margin leaves some checks passed and others not."""
    design = example.design()
    larger = dataclasses.replace(design.rooms["upper"], height_m=3.5)
    design = design.with_record("rooms", "upper", larger).changed(margin_dB=9)
    book, pairs = load_workbook(io.BytesIO(workbook.workbook(design))), to_json(evaluate(design))["pairs"]
    spectra = {row[:3]: list(row[3:]) for row in book["Spectra"].values}
    symbols = {"R_apparent": "R'", "Dn": "Dn", "DnT": "DnT", "Ln_apparent": "L'n", "LnT": "L'nT"}
    verdicts = set()
    for key, pair in pairs.items():
        name = design.title("pairs", key)
        for kind, quantities in (("Pair", pair), ("Pair, in reverse", pair["reverse"])):
            for quantity in filter(quantities.get, symbols):
                expected = list(quantities[quantity]["spectrum"].values())
                assert spectra[kind, name, symbols[quantity]] == expected, (kind, name, quantity)
        checks = [check for rule in pair["requirements"].values() for check in rule["checks"]]
        rows = [row for row in book["Verdicts"].values if row[:2] == ("Pair", name)]
        assert [(row[5], row[8], row[9].lower()) for row in rows] == [
            (check["limit"], check["chance"], check["verdict"]) for check in checks
        ]
        verdicts |= {check["verdict"] for check in checks}
        for symbol in ("R", "Ln"):
            shares = [row[4] for row in book["Paths"].values if (row[0], row[3]) == (name, symbol)]
            expected = [path[f"share_{symbol}"] for path in pair["paths"] if path[symbol]]
            assert shares == pytest.approx(expected, abs=1e-4)
    assert len(verdicts) > 1


def test_a_workbook_that_would_be_too_large_is_refused_in_words(owner_client, project, monkeypatch):
    monkeypatch.setattr(workbook, "MAX_RECORDS_IN_WORKBOOK", 3)
    reply = owner_client.get(at("spreadsheet", project))
    assert (reply.status_code, "holds up to 3" in reply.text) == (400, True)


def test_a_second_document_waits_its_turn_and_is_then_refused(owner_client, project, monkeypatch):
    monkeypatch.setattr(views, "MAX_WAIT_FOR_TURN_S", 0)
    with views._turn:
        assert owner_client.get(at("current", project)).status_code == 429


def test_a_build_up_has_a_sheet_and_a_drawing(owner_client, project):
    sheet = PdfReader(
        io.BytesIO(fetched(owner_client, project.record_url("buildups", "party", "reports:sheet")))
    )
    assert [("Party wall" in page.extract_text()) for page in sheet.pages] == [True]
    drawing = ElementTree.fromstring(
        fetched(owner_client, project.record_url("buildups", "party", "reports:drawing"))
    )
    assert "310 mm" in "".join(drawing.itertext())
