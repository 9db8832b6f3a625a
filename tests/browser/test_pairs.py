import re

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from acoustics.bands import BANDS
from tests.helpers import saved


def test_two_new_rooms_become_a_pair_that_a_continuous_wall_spoils(open_page, project, owner, settled):
    page = open_page(reverse("pairs:list", args=[project.pk]), owner)
    for count, name in ((4, "Attic"), (5, "Study")):
        page.get_by_role("button", name="Add a room").click()
        expect(page.locator("form.room")).to_have_count(count)
        page.locator("form.room").last.get_by_label("Name").fill(name)
        page.locator("form.room").last.get_by_label("Length").fill("5,5")
        settled(page)
    page.get_by_role("link", name="New pair").click()
    expect(page.get_by_label("Wall between them")).to_be_hidden()
    page.get_by_role("button", name="Create the pair").click()
    expect(page).to_have_title(re.compile("^Attic → Study"))
    expect(page.get_by_label("Area", exact=True)).to_have_attribute("placeholder", "17.6")

    flank = page.locator("#flank-2")
    flank.locator("summary").first.click()
    flank.get_by_role("button", name="T: Wall runs through").click()
    expect(page.locator("#airborne")).to_contain_text("Most sound goes through the long inner wall")
    expect(page.locator("#verdict .lead")).to_contain_text("Misses")
    flank.get_by_label("Strip below").check()
    expect(flank.locator("summary").first).to_contain_text("strip below")
    kept = saved(project).pairs["pair"].flanks[2]
    assert (kept.junction, kept.through, kept.bearing) == ("T", "flank", "below")


def test_the_list_of_pairs_follows_a_change_of_a_room(open_page, project, owner):
    page = open_page(reverse("pairs:list", args=[project.pk]), owner)
    result = page.locator("#pairs tbody td").first
    before = int(result.inner_text().split()[0])
    # A tenth of the 70.6 m³ is 10 dB less of DnT.
    page.locator("form.room").nth(1).get_by_label("Volume").fill("7,05977")
    expect(result).to_contain_text(str(before - 10))


def test_a_pasted_kij_is_shown_and_then_used(open_page, project, owner):
    page = open_page(project.record_url("pairs", "vertical"), owner)
    flank = page.locator("#flank-0")
    flank.locator("summary").first.click()
    flank.get_by_text("Measured junction values").click()
    flank.get_by_role("button", name="From a file").click()
    page.get_by_label("Paste the bands").fill("\n".join(f"{band}\t18,5" for band in BANDS))
    page.get_by_role("button", name="Read the values").click()
    page.get_by_role("button", name="Use these values").click()
    expect(flank).to_contain_text("Given by band")
    assert saved(project).pairs["vertical"].flanks[0].K_dB.Ff.levels == (18.5,) * 21


@pytest.mark.parametrize("width", [1280, 390])
def test_the_pages_are_accessible_and_fit(open_page, project, owner, check_page, width):
    page = open_page(reverse("pairs:list", args=[project.pk]), owner, width=width)
    check_page(page)
    page.get_by_role("link", name="New pair").click()
    check_page(page)
    page.goto(project.record_url("pairs", "horizontal"))
    for fold in ("#countries", "#flank-0", "#flank-0-unusual", "#flank-0-measured", "#impact-bands"):
        page.locator(f"{fold} > summary").click()
    check_page(page)
