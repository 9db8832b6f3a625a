"""A new kind of check is one module in `acoustics`, and appears wherever verdicts do.

The made-up shaft has 50 dB against a limit of 57, so it fails by 7 dB.
"""

import io
import json
import re

import openpyxl
from django.urls import reverse

from acoustics import for_all, to_document
from cltweb.api import tokens
from cltweb.cli import main
from cltweb.reports import marks, pdf
from cltweb.reports.findings import Findings
from cltweb.reports.plan_drawing import Plans
from cltweb.reports.workbook import workbook
from tests.cltweb.reports.test_pdf import DAY, lacking, pages

KEY = "lift:shaft"


def test_the_overview_lists_it_and_leads_to_a_page_of_its_checks(owner_client, shaft_project):
    overview = owner_client.get(reverse("verdicts:overview", args=[shaft_project.pk])).text
    assert "The shaft has 50 dB." in overview
    (address,) = re.findall(r'href="([^"]+)">Shaft: Lift', overview)
    page = owner_client.get(address).text
    assert not lacking(page, "Shaft rule", "Line the shaft.", "50 dB", "−7 dB", "Show on the plan")


def test_the_plan_marks_it_in_its_room_and_says_why(owner_client, shaft_project):
    found = owner_client.get(reverse("plans:state", args=[shaft_project.pk])).json()["found"]
    assert found["judged"][KEY] == {"verdict": "fail", "spare": "−7", "surplus": -7, "title": "Shaft: Lift"}
    (marker,) = found["storeys"]["s0"]["markers"]
    assert (marker["judged"], marker["room"]) == (KEY, "lift")
    assert all(5.3 < x < 8 and 0 < y < 4 for x, y in marker["rings"][0])
    why = owner_client.get(reverse("plans:why", args=[shaft_project.pk]), {"key": KEY}).text
    assert not lacking(why, "The shaft has 50 dB.", "Line the shaft.", "Open this check")


def test_the_report_has_it_in_its_summary_results_and_appendix(shaft_design):
    text = pages(pdf.report(shaft_design, DAY, appendix=True))
    assert "The shaft has 50 dB." in text[2]
    assert sum("Shaft rule" in page for page in text) == 2
    assert any("Line the shaft." in page for page in text)


def test_the_printed_plan_has_its_sign(shaft_design, monkeypatch):
    monkeypatch.setattr(marks, "sign", lambda verdict, *place: f"<!--{verdict}-->")
    plans = Plans(Findings(shaft_design))
    with_marker = plans.storey("s0").count("<!--fail-->")
    plans.markers.clear()
    assert with_marker == plans.storey("s0").count("<!--fail-->") + 1


def test_the_workbook_has_its_check(shaft_design):
    sheet = openpyxl.load_workbook(io.BytesIO(workbook(shaft_design)))["Verdicts"]
    (row,) = [row for row in sheet.values if row[0] == "Shaft"]
    assert (*row[4:8], row[9], row[11]) == ("R'w", 57, 50, -7, "Fail", "s0")


def test_the_api_gives_it_under_checks(client, owner, shaft_project):
    headers = {"Authorization": f"Bearer {tokens.issue(owner, 'Script', False)}"}
    results = client.get(f"/api/v1/projects/{shaft_project.pk}/results", headers=headers).json()
    shaft = results["checks"][KEY]
    assert (shaft["kind"], shaft["rooms"], shaft["verdict"]) == ("shaft", ["lift"], "fail")
    assert shaft["summary"] == "The shaft has 50 dB. Line the shaft."
    assert [(check["limit"], check["value"], check["margin_dB"]) for check in shaft["checks"]] == [
        (57, 50, -7)
    ]


def test_the_command_line_prints_it_and_fails_on_it(shaft_design, tmp_path, capsys):
    (file := tmp_path / "design.json").write_text(json.dumps(to_document(shaft_design)))
    assert main(["calc", str(file), "--check"]) == 1
    printed = capsys.readouterr()
    assert "Shaft rule, R'w ≥ 57 dB: 50 dB, fail" in printed.out
    assert f"checks.{KEY}" in printed.err


def test_make_all_pass_names_it_as_left_unfixed(shaft_design):
    assert ("shaft", (KEY,)) in {(left.section, left.keys) for left in for_all(shaft_design).unfixed}
