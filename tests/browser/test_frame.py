"""What is round every page: the header on a phone, and the page on paper."""

from playwright.sync_api import expect

from tests.browser.conftest import serious_findings


def test_a_phone_shows_every_tab_of_a_project_in_two_rows(open_page, project, owner):
    page = open_page(project.get_absolute_url(), owner, width=390)
    tabs = page.get_by_role("navigation", name="Project").get_by_role("link").all()
    assert len(tabs) >= 7
    for tab in tabs:
        expect(tab).to_be_in_viewport(ratio=0.99)
    assert page.locator("header.bar").bounding_box()["height"] < 100
    page.get_by_label("Menu").click()
    page.get_by_role("link", name="Materials").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Materials")


def test_a_printed_page_has_the_answer_but_neither_navigation_nor_comments(
    open_page, settled, project, owner
):
    project.comments.create(section="pairs", key="vertical", user=owner, text="Between us")
    page = open_page(project.record_url("pairs", "vertical"), owner)
    settled(page)
    expect(page.get_by_text("Between us")).to_be_visible()
    page.emulate_media(media="print")
    for hidden in (page.get_by_text("Between us"), page.locator("nav.tabs"), page.locator("#more")):
        expect(hidden).to_be_hidden()
    expect(page.locator("#verdict")).to_be_visible()
    expect(page.locator(".chart").first).to_have_css("break-inside", "avoid")


def test_the_check_of_a_page_finds_a_button_without_a_name(open_page):
    page = open_page("/")
    page.evaluate("document.querySelector('main').append(document.createElement('button'))")
    assert serious_findings(page) == {"button-name": ["<button></button>"]}
