"""A German block of flats, with its stair and entrance door, as a new user enters it."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from acoustics.design.design import Design
from cltweb.projects import example, store
from tests.helpers import saved

ROOMS = [
    ("Stair", "Stair", "", 2.6),
    ("Hall", "Hall", "Flat 1", 1.8),
    ("Bath", "Bathroom", "Flat 1", 2),
    ("Small bedroom", "Bedroom", "Flat 1", 2.5),
    ("Large living room", "Living room", "Flat 2", 8),
]


@pytest.fixture
def block(team, owner):
    return store.create(team, owner, Design(name="Block", country="DE", buildups=example.design().buildups))


def pair(page, source, receiver, door=False):
    page.get_by_role("link", name="Rooms and pairs").click()
    page.get_by_role("link", name="New pair").click()
    page.get_by_label("Side by side").check()
    page.get_by_label("Source room").select_option(label=source)
    page.get_by_label("Receiving room").select_option(label=receiver)
    page.get_by_label("The wall has a door").set_checked(door)
    page.get_by_role("button", name="Create the pair").click()


@pytest.mark.parametrize("width", [1280, 390])
def test_each_pair_is_judged_by_its_uses_in_its_worse_direction(
    open_page, block, owner, settled, check_page, width
):
    page = open_page(reverse("pairs:list", args=[block.pk]), owner, width=width)
    for count, (name, use, dwelling, room_width) in enumerate(ROOMS, 1):
        page.get_by_role("button", name="Add a room").click()
        expect(page.locator("form.room")).to_have_count(count)
        room = page.locator("form.room").last
        room.get_by_label("Name").fill(name)
        room.get_by_label("Use").select_option(label=use)
        room.get_by_label("Dwelling").fill(dwelling)
        room.get_by_label("Width").fill(str(room_width))
        settled(page)

    pair(page, "Stair", "Hall (Flat 1)", door=True)
    verdict = page.locator("#verdict")
    expect(page.locator("#guesses")).to_contain_text("Inner wall is “Internal wall”")
    expect(verdict).to_contain_text("Judged as stair → hall, with a door")
    expect(verdict).to_contain_text("The door needs Rw ≥ 32 dB")
    check_page(page)
    page.get_by_role("button", name="Confirm these build-ups").click()
    settled(page)
    page.locator("#doors").get_by_label("Rw").fill("26")
    expect(verdict).to_contain_text("Misses Rw ≥ 27 dB for the door")
    page.locator("#doors").get_by_label("Rw").fill("32")
    expect(verdict).to_contain_text("No verdict on impact sound: a stair’s flights are not modelled")
    check_page(page)
    page.get_by_label("Stated").fill("46")
    expect(verdict.locator(".lead .verdict")).to_have_text("Pass")

    pair(page, "Small bedroom (Flat 1)", "Large living room (Flat 2)")
    expect(verdict).to_contain_text("are guesses")
    page.get_by_role("button", name="Confirm these build-ups").click()
    expect(verdict.locator(".lead .verdict")).to_have_text("Pass")
    expect(verdict).to_contain_text("R′w ≥ 53 dB")
    expect(page.locator("#answer")).to_contain_text("beyond what a test can find")
    check_page(page)
    page.get_by_text("Side by side, sharing").click()
    page.get_by_label("They lie").select_option("stacked")
    expect(verdict).to_contain_text("R′w ≥ 54 dB")
    expect(page.locator("#answer")).to_contain_text("German timber method")
    check_page(page)
    assert [one.arrangement for one in saved(block).pairs.values()] == ["side-by-side", "stacked"]

    page.get_by_role("link", name="Rooms and pairs").click()
    expect(page.locator("#pairs tbody tr").first).to_contain_text("Rw, door")
    page.wait_for_load_state()
    page.locator("form.room").nth(3).get_by_label("Volume").fill("325")
    expect(page.locator("form.room").nth(3)).to_contain_text("325 m³ does not fit")
    check_page(page)

    page.get_by_role("link", name="Requirements").click()
    expect(page.locator("#rules")).to_contain_text("Stair, corridor → hall, with a door")
    page.get_by_role("button", name="timber exception").click()
    expect(page.locator("#rules")).to_contain_text("is unconfirmed")
    check_page(page)
