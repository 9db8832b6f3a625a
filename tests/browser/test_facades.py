import pytest
from django.urls import reverse
from playwright.sync_api import expect

from cltweb.projects import store


@pytest.mark.parametrize("width", [1280, 390])
def test_a_spanish_corner_room_from_new_to_its_verdict(open_page, project, owner, settled, check_page, width):
    store.edit(project, owner, lambda design: design.changed(country="ES"))
    page = open_page(reverse("facades:list", args=[project.pk]), owner, width=width)
    answer = page.locator("#answer")
    page.get_by_role("button", name="New façade").click()
    expect(answer).to_contain_text("the level by day outdoors is missing")
    check_page(page)

    page.get_by_label("Level by day").fill("68")
    page.get_by_label("Main source").select_option("road")
    page.get_by_text("Paste a spectrum").click()
    page.get_by_label("Bands and levels").fill("125 34\n250 38\n500 45\n1000 50\n2000 52\n4000 50")
    settled(page)
    page.get_by_role("button", name="Use this spectrum").click()
    expect(answer).to_contain_text("No verdict yet: the wall is a guess.")
    page.get_by_role("button", name="Confirm this wall").click()
    expect(answer).to_contain_text("≥ 32 dB (Spain")

    page.get_by_label("Room", exact=True).select_option("upper")
    expect(answer).to_contain_text("The room’s other façades")
    page.get_by_role("button", name="Enter the wall’s rating instead").click()
    page.get_by_label("Rw of the wall").fill("34")
    expect(answer).to_contain_text("The wall is the weak part")
    check_page(page)
