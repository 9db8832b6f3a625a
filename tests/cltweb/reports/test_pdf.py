import dataclasses
import io
import json
import os
import subprocess
import sys
from datetime import date

import pytest
from pypdf import PdfReader

from acoustics.bands import BANDS, RATED
from acoustics.building.facade import Facade
from acoustics.design.design import Design
from acoustics.design.evaluate import evaluate
from acoustics.design.file import to_document
from acoustics.elements.buildup import Buildup
from acoustics.schema import parse
from cltweb import __version__
from cltweb.projects import example
from cltweb.reports import pdf

DAY = date(2026, 3, 9)


def pages(document):
    """Each page's text, with single spaces."""
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(document)).pages]


def changed(design, section, key, **fields):
    return design.with_record(section, key, dataclasses.replace(getattr(design, section)[key], **fields))


@pytest.fixture(scope="module")
def report():
    return pdf.report(example.design(), DAY)


def test_the_report_has_a_summary_a_page_for_each_record_and_the_methods(report):
    found = pages(report)
    assert len(found) == 1 + 2 + 1 + 4 + 1
    for number, page in enumerate(found, 1):
        assert f"Page {number} of 9" in page
        assert f"2026-03-09 · cltweb {__version__}" in page
    for number, phrases in {
        0: ("Austria, status June 2013", "margin of 2 dB", "not a certificate"),
        1: ("North wall", "T junction, the floor runs through, strip above", "Largest paths"),
        2: ("no values are published",),
        3: ("The windows need",),
        4: ("Cement screed", "is assumed"),
        8: ("ISO 12354-1", "one standard deviation"),
    }.items():
        assert [phrase for phrase in phrases if phrase not in found[number]] == []


def test_the_report_prints_the_results_of_the_design(report):
    DnT = evaluate(example.design()).pair("vertical").result.DnT
    assert " ".join(f"{level:.1f}" for level in DnT.spectrum) in pages(report)[1]
    assert f"± {DnT.sigma_dB} dB" in pages(report)[1]


def test_the_pages_are_a4_and_hold_no_bitmaps(report):
    for page in PdfReader(io.BytesIO(report)).pages:
        assert (round(page.mediabox.width), round(page.mediabox.height)) == (595, 842)
        assert len(page.images) == 0


@pytest.mark.parametrize(
    "name",
    ["Łódź Ærø İğ Ș Жилище Ґ Κατοικία", "Բնակարան საცხოვრებელი", '#panic("x") $a$ *b* <c> & ] @d \\'],
)
def test_names_in_any_european_script_or_markup_stay_as_typed(name):
    design = example.design()
    flanks = design.pairs["vertical"].flanks
    design = changed(
        design,
        "pairs",
        "vertical",
        name=name,
        flanks=(dataclasses.replace(flanks[0], name=name), *flanks[1:]),
    )
    found = pages(pdf.report(design.changed(name=name), DAY))
    assert name in found[0]
    assert name in found[1]


def test_a_pair_without_flanks_is_never_reported_as_a_pass():
    found = pages(pdf.report(changed(example.design(), "pairs", "vertical", flanks=()), DAY))
    assert "No flanks are given" in found[1]
    assert "Unknown" in found[1]
    assert "Pass" not in found[1]


def test_what_is_not_known_is_left_open():
    R = dict.fromkeys(map(str, BANDS[RATED]), 50)
    design = example.design().with_record(
        "buildups", "floor", parse(Buildup, {"use": "floor", "measured": {"R": R}})
    )
    facade = {"area_m2": 10, "wall": "external", "room": "upper", "openings": [{"area_m2": 2, "R": R}]}
    design = design.with_record("facades", "by band", parse(Facade, facade)).changed(country=None)
    text = " ".join(pages(pdf.report(design, DAY)))
    assert "Known only by its measurement" in text
    assert "Cannot be computed from what is given" in text
    assert "nan" not in text.split()
    assert "no pairs of rooms" in pages(pdf.report(Design(), DAY))[0]


def test_past_the_limit_the_worst_pairs_keep_their_pages(monkeypatch):
    monkeypatch.setattr(pdf, "MAX_PAGES_OF_A_KIND", 1)
    design = changed(example.design(), "pairs", "horizontal", name="Thin", separating="internal")
    found = pages(pdf.report(design, DAY))
    assert "Only the worst 1 of the 2 pairs have a page" in found[0]
    assert found[1].startswith("Pair of rooms Thin")
    assert len(pages(pdf.report(design, DAY, unlimited=True))) == 9


def test_a_sheet_is_one_page_even_with_forty_layers():
    design = example.design()
    design = changed(design, "buildups", "floor", layers=design.buildups["floor"].layers * 5)
    (page,) = pages(pdf.sheet(design, "floor", DAY))
    assert "40 Gypsum board" in page


def test_the_command_writes_the_same_report_without_a_data_folder(tmp_path):
    source, output = tmp_path / "design.json", tmp_path / "out.pdf"
    source.write_text(json.dumps(to_document(example.design())))
    environment = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
    environment["CLTWEB_DATA_DIR"] = str(tmp_path / "data")

    def run(target):
        command = [sys.executable, "-m", "cltweb", "report", source, "-o", target]
        return subprocess.run(command, env=environment, capture_output=True, text=True)

    assert run(output).returncode == 0
    day = PdfReader(output).metadata.creation_date.date()
    assert output.read_bytes() == pdf.report(example.design(), day)
    assert not (tmp_path / "data").exists()
    for target, message in ((source, "is the design file itself"), (tmp_path / "no/out.pdf", "out.pdf")):
        refused = run(target)
        assert (refused.returncode, message in refused.stderr, "Traceback" in refused.stderr) == (
            2,
            True,
            False,
        )
