"""From a PDF to a block of twelve flats that passes, as a new user goes about it."""

import random
from collections import Counter

import pytest
from django.urls import reverse
from PIL import Image, ImageDraw
from playwright.sync_api import expect

from acoustics import Design, evaluate
from acoustics.uses import NOUNS
from cltweb.projects import example, store
from tests.browser.plan_hands import Hands
from tests.helpers import saved

ROOMS = example.block().floorplan.storeys["ground"].rooms
SHEET_M, CORNER_M, PIXELS_A_METRE = (29.7, 21), (3.6, 4), 40
BUILDUPS = {
    "Floor between dwellings": "Floor with screed, timber visible",
    "Party wall": "Bare CLT wall",
    "Inner wall": "Stud wall",
    "External wall": "External wall with rendered insulation",
    "Roof": "Flat roof with gravel",
}


def on_sheet(point):
    """From the sheet's top left corner, in metres."""
    return point[0] + CORNER_M[0], SHEET_M[1] - CORNER_M[1] - point[1]


@pytest.fixture
def drawing(tmp_path):
    """A PDF with a cover, then the example's ground floor at 1:200."""
    sheet = Image.new("L", [round(side * PIXELS_A_METRE) for side in SHEET_M], "white")
    cover, pen = sheet.copy(), ImageDraw.Draw(sheet)
    for room in ROOMS.values():
        pen.polygon([tuple(PIXELS_A_METRE * v for v in on_sheet(p)) for p in room.outline_m], outline="black")
    cover.save(
        path := tmp_path / "plan.pdf", save_all=True, append_images=[sheet], resolution=PIXELS_A_METRE * 5.08
    )
    return path


class Tracer(Hands):
    """Aims at the underlay, and misses by up to a pixel."""

    tremble = random.Random(12)

    def pixel(self, point):
        box = self.page.locator("#underlay").bounding_box()
        scale = box["width"] / SHEET_M[0]
        return [
            box[axis] + scale * v + self.tremble.uniform(-1, 1)
            for axis, v in zip("xy", on_sheet(point), strict=True)
        ]


def lay_under(hands, drawing):
    page = hands.page
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Trace a plan").click()
    chooser.value.set_files(drawing)
    cover = page.locator("#underlay[href]").get_attribute("href")
    hands.enter("Page", "2")
    expect(page.locator("#underlay")).not_to_have_attribute("href", cover)
    hands.saved()
    hands.click((0, 0))
    hands.click((22.4, 0))
    hands.enter("Distance between them", "22,4")


def trace_the_storey(hands):
    """Flat C is Flat A, mirrored."""
    traced = [room for room in ROOMS.values() if room.dwelling != "Flat C"]
    for room in traced:
        corners = room.outline_m
        if len(corners) == 4:
            hands.drag(corners[0], corners[2])
        else:
            hands.press("Room of any shape")
            for corner in (*corners, corners[0]):
                hands.click(corner)
            hands.press("Rectangular room")
        hands.press(NOUNS[room.use].capitalize())
    for kind, rating in (("window", "42"), ("door", "47")):
        hands.press(kind.capitalize())
        for number, opening in enumerate(one for room in traced for one in room.openings if one.kind == kind):
            hands.click((opening.at_m[0] - 0.1, opening.at_m[1] - 0.1))
            if number == 0:
                hands.enter("Rw", rating)
    hands.press("Done")
    for box in (((7.4, 12), (0, 0)), ((8, -1), (15, 6.2))):
        hands.drag(*box)
        hands.press("New flat")
    hands.click((2, 2), click_count=2)
    hands.press("Duplicate")
    hands.press("Mirror left and right")


def make_it_a_building(hands):
    page = hands.page
    hands.press("Storeys")
    hands.press("Repeat")
    hands.press("Build-ups")
    for role, buildup in BUILDUPS.items():
        row = page.locator(".roles").get_by_role("button", name=role).first
        row.click()
        page.get_by_role("dialog").get_by_role("button", name=buildup).click()
        expect(row).to_contain_text(buildup)
    hands.press("Noise")
    for side, level in (("south", "60"), ("west", "55"), ("north", "50"), ("east", "55")):
        page.locator(f"#sides [data-key={side}]").get_by_label("Outdoor level").fill(level)
    hands.press("Results")
    hands.saved()


def test_a_block_of_twelve_flats_is_traced_judged_and_made_to_pass(
    open_page, team, owner, drawing, check_page
):
    project = store.create(team, owner, Design(name="Lindengasse", country="AT"))
    page = open_page(reverse("plans:edit", args=[project.pk]), owner)
    hands = Tracer(page)
    check_page(page)
    lay_under(hands, drawing)
    trace_the_storey(hands)
    make_it_a_building(hands)
    check_page(page)

    found = saved(project).found
    assert len({room.dwelling for room in found.rooms.values()} - {""}) == 12
    assert [note.text for note in found.notes if note.level != "unjudged"] == []
    areas = [
        sum(room.outline.area for room in one.located.values()) for one in (found, example.block().found)
    ]
    assert areas[0] == pytest.approx(areas[1], rel=0.03)

    def kinds(found):
        return Counter(pair.arrangement for pair in found.pairs.values())

    assert kinds(found) == kinds(example.block().found)

    living = {room.dwelling: key for key, room in found.rooms.items() if room.use == "living"}
    key = "|".join(sorted((living["Flat A"], living["Flat B"])))
    verdict = evaluate(saved(project)).pair(key)
    expect(page.locator(f'.badge.fail[data-judged="{key}"]')).to_be_visible()
    hands.click((7.5, 1))
    assert verdict.verdict == "fail"
    expect(page.locator("#why")).to_contain_text(verdict.weakest)
    check_page(page)

    page.locator("#why").get_by_role("link", name="Make all pass").click()
    page.get_by_role("button", name="Apply").first.click(timeout=300_000)
    expect(page.locator("#counts")).to_contain_text("Pass")
    results = evaluate(saved(project))
    judged = results.pairs | results.facades
    assert [one.headline for one in judged.values() if one.verdict not in ("pass", "no-requirement")] == []
    expect(page.locator("#counts li")).to_have_count(1)
