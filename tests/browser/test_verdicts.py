import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tests.helpers import saved


def test_a_raised_set_and_an_own_target_reach_the_overview(open_page, project, owner, settled):
    page = open_page(reverse("verdicts:requirements", args=[project.pk]), owner)
    page.get_by_label("Country").select_option("DE")
    expect(page.locator("#rules section").first).to_contain_text("DIN 4109-1")
    page.get_by_role("button", name="Lead with Germany, DIN 4109-5").click()
    expect(page.locator("#rules section").first).to_contain_text("DIN 4109-5")
    page.get_by_role("button", name="Airborne target").click()
    page.get_by_label("At least").fill("99,5")
    settled(page)
    design = saved(project)
    assert (design.requirement_set.id, design.targets[0].limit_dB) == ("de-din-4109-5", 99.5)
    page.goto(reverse("verdicts:overview", args=[project.pk]))
    expect(page.locator(".verdict-rows tbody tr").first).to_contain_text("Misses your target")


def test_a_window_is_sized_while_typing(open_page, project, owner, settled):
    page = open_page(project.record_url("facades", "north"), owner)
    page.get_by_role("button", name="Enter the wall’s rating instead").click()
    for label, value in (("Rw of the wall", "43"), ("Area with the openings", "10"), ("Area of one", "3")):
        page.get_by_label(label).fill(value)
        settled(page)
    # The worked example: 38 dB from a wall of 43 with 30 % of window needs 33.9 dB.
    expect(page.locator("#answer")).to_contain_text("≥ 34 dB")
    page.get_by_label("Rw of the wall").fill("30")
    expect(page.locator("#answer")).to_contain_text("No window can do it")
    page.get_by_label("Area of one").fill("11")
    expect(page.locator("#openings")).to_contain_text("larger than the façade")
    assert saved(project).facades["north"].openings[0].area_m2 == 3


@pytest.mark.parametrize("width", [1280, 390])
def test_the_pages_are_accessible_and_fit_their_window(open_page, project, owner, check_page, width):
    page = open_page(project.record_url("facades", "north"), owner, width=width)
    check_page(page)
    for name in ("verdicts:overview", "verdicts:requirements", "facades:list"):
        page.goto(reverse(name, args=[project.pk]))
        check_page(page)
