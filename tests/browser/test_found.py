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


def test_a_buildups_verdicts_in_the_plan_follow_typing(open_page, settled, team, owner):
    project = store.create(team, owner, example.block())
    page = open_page(project.record_url("buildups", "floor"), owner)
    expect(page.locator("#used-in")).to_contain_text("Tight")
    assert page.locator("#used-in .verdict.fail").count() == 1
    settled(page)
    page.locator('[name="number:layers.2.thickness_mm"]').fill("5")
    expect(page.locator("#used-in .verdict.fail").nth(2)).to_be_visible()
