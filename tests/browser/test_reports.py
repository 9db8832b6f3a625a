import pytest
from django.urls import reverse
from pypdf import PdfReader

from tests.cltweb.reports.test_cover import picture
from tests.cltweb.reports.test_pdf import lacking


@pytest.mark.parametrize("width", [1280, 390])
def test_a_report_is_issued_and_downloaded(open_page, project, owner, check_page, width):
    page = open_page(reverse("reports:list", args=[project.pk]), owner, width=width)
    page.get_by_label("Client").fill("Housing")
    logo = {"name": "logo.png", "mimeType": "image/png", "buffer": picture()}
    page.get_by_label("The office’s logo").set_input_files(logo)
    page.get_by_role("button", name="Save the cover").click()
    page.get_by_alt_text("The logo in use").wait_for()
    page.get_by_label("What it is for").fill("Tender")
    page.get_by_role("button", name="Issue the report").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Issue 1: Tender, PDF").click()
    assert download.value.suggested_filename.endswith("issue 1.pdf")
    cover = PdfReader(download.value.path()).pages[0]
    assert (lacking(cover.extract_text(), "Issue 1: Tender", "Housing"), len(cover.images)) == ([], 1)
    check_page(page)
