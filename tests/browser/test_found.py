from playwright.sync_api import expect

from cltweb.projects import example, store
from tests.helpers import saved


def test_from_the_overview_to_an_exception_and_the_junction_details(open_page, check_page, team, owner):
    project = store.create(team, owner, example.block())
    page = open_page(project.get_absolute_url(), owner)
    check_page(page)
    page.get_by_role("link", name="Bathroom over bathroom").first.click()
    expect(page.locator("#answer")).to_contain_text("Tight")
    check_page(page)

    page.locator("#flank-0 summary").click()
    page.locator("#flank-0").get_by_label("Elastic strips").select_option("both")
    page.locator("#flank-0").get_by_role("button", name="Only here").click()
    expect(page.locator("#flank-0 summary")).to_contain_text("Exception")

    page.get_by_role("link", name="junction details").click()
    check_page(page)
    strip = page.locator("#slab-inner").get_by_role("button", name="Strip above", exact=True)
    strip.click()
    expect(strip).to_have_attribute("aria-pressed", "true")
    assert saved(project).floorplan.details["slab-inner"].bearing == "above"
    page.set_viewport_size({"width": 390, "height": 800})
    check_page(page)
