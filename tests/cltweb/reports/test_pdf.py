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
from acoustics.schema import InputError, parse
from cltweb import __version__
from cltweb.projects import example
from cltweb.reports import pdf, typeset
from cltweb.reports.front_pages import Cover

DAY = date(2026, 3, 9)


def pages(document):
    """Each page's text, with single spaces."""
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(document)).pages]


def changed(design, section, key, **fields):
    return design.with_record(section, key, dataclasses.replace(getattr(design, section)[key], **fields))


def page_of(found, start):
    (page,) = [page for page in found if page.startswith(start)]
    return page


def lacking(text, *phrases):
    return [phrase for phrase in phrases if phrase not in text]


@pytest.fixture(scope="module")
def report():
    return pdf.report(example.design(), DAY, appendix=True)


@pytest.fixture(scope="module")
def found(report):
    return pages(report)


def test_the_report_has_contents_a_summary_what_to_build_and_the_methods(found):
    body = found[:-7]
    for number, page in enumerate(body[1:], 2):
        assert f"Page {number} of {len(body)}" in page
        assert f"2026-03-09 · cltweb {__version__}" in page
    assert not lacking(found[0], "Two flats", "Austria", "2026-03-09")
    assert not lacking(found[1], "Contents", "What to build", "Appendix", "margin of 2 dB")
    assert not lacking(found[2], "Summary", "predicted to pass", "in doubt", "not a certificate")
    assert not lacking(
        " ".join(body[3:]),
        "Cement screed 65 143.0*",  # 65 mm at an assumed 2,200 kg/m³
        "Mineral wool impact board 30 3.0* 10 ",  # its s' is stated, and so has no star
        "600 mm apart (assumed)",
        "T junction, the floor runs through, strip above",
        "Fasteners through a strip must be decoupled",
        "Austria, OIB guideline 5, 2015",
        "Source: Read second-hand at infoholz.at",
        "ISO 12354-1",
        "one standard deviation",
    )


def test_the_appendix_has_a_page_for_each_record_and_is_left_out_unless_asked_for(found):
    appendix = found[-7:]
    assert [page.split()[0] for page in appendix] == ["Façade", "Pair", "Pair", *["Build-up"] * 4]
    assert [page.split()[-1] for page in appendix] == [f"A{number}" for number in range(1, 8)]
    assert not lacking(" ".join(appendix), "The windows need", "Largest paths", "no values are published")
    without = pages(pdf.report(example.design(), DAY))
    assert (without[2:], "Appendix" in without[1]) == (found[2:-7], False)


def test_an_appendix_in_several_volumes_reads_as_one(found, monkeypatch):
    monkeypatch.setattr(typeset, "VOLUME_BYTES", 60_000)
    assert pages(pdf.report(example.design(), DAY, appendix=True)) == found


def test_the_report_prints_the_results_of_the_design(found):
    DnT = evaluate(example.design()).pair("vertical").result.DnT
    page = page_of(found, "Pair of rooms Living room, first floor → Living room")
    assert " ".join(f"{level:.1f}" for level in DnT.spectrum) in page
    assert f"± {DnT.sigma_dB} dB" in page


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
    found = pages(pdf.report(design.changed(name=name), DAY, appendix=True, cover=Cover(address=name)))
    assert found[0].count(name) == 2
    assert name in found[2]
    assert page_of(found, f"Pair of rooms {name}").count(name) > 1


def test_a_pair_without_flanks_is_never_reported_as_a_pass():
    found = pages(pdf.report(changed(example.design(), "pairs", "vertical", flanks=()), DAY, appendix=True))
    assert "still open: 1 of 3 checks has no verdict" in found[2]
    assert "Not ready for tender" in " ".join(found)
    page = page_of(found, "Pair of rooms Living room, first floor → Living room")
    assert not lacking(page, "No flanks are given", "Unknown")
    assert "Pass" not in page


def test_what_is_not_known_is_left_open():
    R = dict.fromkeys(map(str, BANDS[RATED]), 50)
    design = example.design().with_record(
        "buildups", "floor", parse(Buildup, {"use": "floor", "measured": {"R": R}})
    )
    facade = {"area_m2": 10, "wall": "external", "room": "upper", "openings": [{"area_m2": 2, "R": R}]}
    design = design.with_record("facades", "by band", parse(Facade, facade)).changed(country=None)
    text = " ".join(pages(pdf.report(design, DAY, appendix=True)))
    assert "Known only by its measurement" in text
    assert "Cannot be computed from what is given" in text
    assert "nan" not in text.split()
    assert "no pairs of rooms" in pages(pdf.report(Design(), DAY, appendix=True))[2]


def test_past_the_limit_the_worst_pairs_keep_their_pages(monkeypatch):
    monkeypatch.setattr(pdf, "MAX_PAGES_OF_A_KIND", 1)
    design = changed(example.design(), "pairs", "horizontal", name="Thin", separating="internal")
    found = pages(pdf.report(design, DAY, appendix=True))
    assert "Only the worst 1 pairs" in page_of(found, "Appendix")
    assert page_of(found, "Pair of rooms").startswith("Pair of rooms Thin")
    every = pages(pdf.report(design, DAY, unlimited=True))
    assert sum(page.startswith("Pair of rooms") for page in every) == 2


@pytest.mark.parametrize(
    "ending",
    [
        "raise MemoryError",
        "import os; os.kill(os.getpid(), 9)",
        "import sys; sys.exit('memory allocation of 64 bytes failed')",
    ],
)
def test_running_out_of_memory_is_said_in_one_line(ending, tmp_path, monkeypatch):
    (tmp_path / "child.py").write_text(ending)
    monkeypatch.setattr(typeset, "_PROGRAM", tmp_path / "child.py")
    with pytest.raises(InputError, match=r"^The report ran out of memory\.[^\n]*$"):
        pdf.report(example.design(), DAY)


def test_a_report_is_in_its_own_language_and_leaves_the_next_in_english(found):
    german = pages(pdf.report(example.design(), DAY, language="de"))
    assert not lacking(" ".join(german), "Schallschutzbericht", "Was zu bauen ist", "Erfüllt", "Seite 2 von")
    assert pages(pdf.report(example.design(), DAY))[2:] == found[2:-7]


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

    def run(target, *flags):
        command = [sys.executable, "-m", "cltweb", "report", source, "-o", target, *flags]
        return subprocess.run(command, env=environment, capture_output=True, text=True)

    assert run(output, "--language", "de", "--client", "Wohnbau", "--appendix").returncode == 0
    assert not (tmp_path / "data").exists()
    day = PdfReader(output).metadata.creation_date.date()
    wanted = pdf.report(example.design(), day, appendix=True, cover=Cover(client="Wohnbau"), language="de")
    assert pages(output.read_bytes()) == pages(wanted)
    for arguments, message in (
        ([source], "is the design file itself"),
        ([tmp_path / "no/out.pdf"], "out.pdf"),
        ([output, "--logo", source], "design.json: The logo must be a PNG or JPEG"),
    ):
        refused = run(*arguments)
        assert (refused.returncode, message in refused.stderr, refused.stderr.count("\n")) == (2, True, 1)
