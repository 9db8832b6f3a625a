import pytest
from django.urls import reverse
from pypdf import PdfReader


@pytest.mark.parametrize("width", [1280, 390])
def test_a_report_is_issued_and_downloaded(open_page, project, owner, check_page, width):
    page = open_page(reverse("reports:list", args=[project.pk]), owner, width=width)
    page.get_by_label("What it is for").fill("Tender")
    page.get_by_role("button", name="Issue the report").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Issue 1: Tender, PDF").click()
    assert download.value.suggested_filename.endswith("issue 1.pdf")
    assert "Issue 1: Tender" in PdfReader(download.value.path()).pages[0].extract_text()
    check_page(page)
