import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import load_workbook
from PIL import Image, PngImagePlugin
from pypdf import PdfReader

from acoustics.schema import InputError
from cltweb.projects import example, store
from cltweb.reports import logos
from cltweb.reports.models import Logo, ReportSettings
from tests.cltweb.reports.test_pdf import lacking, pages
from tests.cltweb.reports.test_report_pages import at, fetched

COVER = {"author": "Studio <b>", "client": "#Housing", "address": "1 Larch Lane", "revision": "B2"}


def picture(size=(90, 40), kind="PNG", mode="RGB", **options):
    made = io.BytesIO()
    Image.new(mode, size).save(made, kind, **options)
    return made.getvalue()


def save(client, project, logo=None, /, **fields):
    fields |= {"logo": SimpleUploadedFile("logo.png", logo)} if logo else {}
    return client.post(at("cover", project), {"language": "en"} | fields)


def bitmaps(client, project):
    return len(PdfReader(io.BytesIO(fetched(client, at("current", project)))).pages[0].images)


def test_the_cover_is_printed_and_an_issued_report_keeps_its_own(owner_client, project):
    save(owner_client, project, **COVER)
    owner_client.post(at("issue", project), {"appendix": "on"})
    save(owner_client, project, client="Another")
    issued = pages(fetched(owner_client, at("issued", project, project.reports.get())))
    assert not lacking(issued[0], *COVER.values(), "Issue 1")
    current = pages(fetched(owner_client, at("current", project)))
    assert lacking(current[0], "Another", "Draft, not issued", "#Housing") == ["#Housing"]
    whole = pages(fetched(owner_client, at("current", project) + "?appendix=1"))
    assert ["Page A" in one[-1] for one in (issued, current, whole)] == [True, False, True]


def test_a_logo_serves_the_whole_team_until_it_is_removed(owner_client, project, team, owner):
    other = store.create(team, owner, example.design())
    save(owner_client, project, picture(kind="JPEG"))
    save(owner_client, project, revision="C")
    assert bitmaps(owner_client, other) == 1
    save(owner_client, project, remove_logo="on")
    assert bitmaps(owner_client, other) == 0


def test_a_refused_logo_loses_neither_the_old_one_nor_what_was_typed(owner_client, project):
    save(owner_client, project, picture())
    before = bytes(Logo.objects.get().png)
    reply = save(owner_client, project, b"<svg/>", client="Housing")
    assert not lacking(reply.text, "must be a PNG or JPEG", 'value="Housing"')
    assert (bytes(Logo.objects.get().png), ReportSettings.objects.get().client) == (before, "")


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: picture() + bytes(5 * 2**20), "can have 5 MB"),
        (lambda: picture((4001, 4000), mode="1"), "16 million pixels"),
        (lambda: picture(kind="GIF"), "must be a PNG or JPEG"),
        (lambda: picture()[:50], "is damaged"),
    ],
)
def test_a_logo_past_its_limits_is_refused(make, message):
    with pytest.raises(InputError, match=message):
        logos.cleaned(make())


def test_a_logo_is_kept_small_and_as_pixels_only():
    notes = PngImagePlugin.PngInfo()
    notes.add_text("Comment", "private")
    kept = logos.cleaned(picture((1800, 400), pnginfo=notes) + b"appended")
    assert Image.open(io.BytesIO(kept)).size == (900, 200)
    assert (b"private" in kept, b"appended" in kept) == (False, False)


def test_the_language_of_the_documents_is_the_project_s_and_not_the_reader_s(owner_client, project):
    save(owner_client, project, language="de")
    assert "Vorabzug" in pages(fetched(owner_client, at("current", project)))[0]
    book = load_workbook(io.BytesIO(fetched(owner_client, at("spreadsheet", project))))
    assert book.sheetnames[:2] == ["Ergebnisse", "Gruppen"]
    (sheet,) = pages(fetched(owner_client, project.record_url("buildups", "party", "reports:sheet")))
    assert "Schicht" in sheet
    assert "Issued reports" in owner_client.get(at("list", project)).text
    assert "valid choice" in save(owner_client, project, language="xx").text
