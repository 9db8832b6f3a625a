"""The plan editor, tool by tool. Two bedrooms, 4 m by 3 m, stand side by side with 0.3 m between them."""

import dataclasses

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from acoustics import Design, FloorPlan, PlanRoom, Storey
from acoustics.plan.records import Override, PlanOpening
from cltweb.accounts.models import Role
from cltweb.projects import example, store
from tests.browser.plan_hands import Hands
from tests.helpers import saved


def box(x, y, width, depth):
    return tuple(
        (round(x + a, 3), round(y + b, 3)) for a, b in ((0, 0), (width, 0), (width, depth), (0, depth))
    )


WINDOW = PlanOpening(at_m=(1, 0), area_m2=1.5, width_m=1, Rw=35)
LEFT = PlanRoom(use="bedroom", dwelling="Flat A", outline_m=box(0, 0, 4, 3), openings=(WINDOW,))
RIGHT = PlanRoom(use="bedroom", dwelling="Flat B", outline_m=box(4.3, 0, 4, 3))


class Editor(Hands):
    def __init__(self, page, project):
        super().__init__(page)
        self.project = project

    def plan(self):
        self.saved()
        return saved(self.project).floorplan

    def rooms(self):
        return self.plan().storeys["ground"].rooms

    def newest(self):
        return list(self.rooms().values())[-1]


@pytest.fixture
def open_plan(open_page, team, owner):
    def open_(user=owner, query="", width=1280, **rooms):
        ground = Storey(name="Ground", level_m=0, height_m=2.5, rooms={"left": LEFT, "right": RIGHT} | rooms)
        plan = FloorPlan(elements=example.block().floorplan.elements, storeys={"ground": ground})
        project = store.create(
            team, owner, Design(country="AT", buildups=example.block().buildups, floorplan=plan)
        )
        page = open_page(reverse("plans:edit", args=[project.pk]) + query, user, width)
        page.locator("[data-room]").first.wait_for()
        return Editor(page, project)

    return open_


def colleague_changes(project, key, **fields):
    def change(design):
        room = dataclasses.replace(design.floorplan.storeys["ground"].rooms[key], **fields)
        return design.changed(floorplan=design.floorplan.with_room("ground", key, room))

    store.edit(project, None, change)


def test_rooms_are_drawn_in_line_a_wall_apart_and_to_typed_sizes(open_plan):
    editor, wall = open_plan(), example.block().buildups["internal"].thickness_mm / 1000
    keys = editor.page.keyboard
    editor.press("Rectangular room")
    editor.drag((0.04, 2.97), (3.95, 4.5))
    assert editor.newest().outline_m == box(0, 3 + wall, 4, 1.5 - wall)

    editor.click((4.33, 4))
    keys.type("2,25\n1.1\n")
    assert editor.newest().outline_m == box(4.3, 4, 2.25, 1.1)

    editor.press("Room of any shape")
    editor.click((0, -1))
    for length, angle in ((3, 0), (2, 270)):
        for key in (*str(length), "Tab", *str(angle), "Enter"):
            keys.press(key)
    keys.press("Enter")
    assert editor.newest().outline_m == ((0, -1), (3, -1), (3, -3))


def test_a_wall_takes_the_room_behind_and_its_window_along_and_can_be_undone(open_plan):
    editor = open_plan()
    editor.drag((4.15, 0.6), (5.15, 0.9))
    assert [room.outline_m for room in editor.rooms().values()] == [box(0, 0, 5, 3), box(5.3, 0, 3, 3)]
    editor.drag((3, -0.1), (3, -1.1))
    assert editor.rooms()["left"].openings[0].at_m == (1, -1)

    for _ in range(2):
        editor.page.keyboard.press("Control+z")
    assert editor.rooms() == {"left": LEFT, "right": RIGHT}
    editor.press("Redo")
    assert editor.rooms()["right"].outline_m == box(5.3, 0, 3, 3)


def test_corners_are_dragged_and_an_overlap_is_said_on_the_plan(open_plan):
    editor = open_plan()
    editor.click((1, 2))
    editor.drag((4, 3), (6, 2))
    assert editor.rooms()["left"].outline_m == ((0, 0), (4, 0), (6, 2), (0, 3))
    expect(editor.page.locator("#fault")).to_contain_text("overlap")
    expect(editor.page.locator(".outline.faulty")).to_have_count(2)
    expect(editor.page.locator(".badge.pass")).to_have_count(0)


def test_a_mirrored_copy_of_a_flat_is_a_new_flat_with_its_windows_and_exceptions(open_plan):
    exception = Override(part="wall", towards="left", at_m=(4.3, 1), buildup="party")
    editor = open_plan(right=dataclasses.replace(RIGHT, dwelling="Flat A", overrides=(exception,)))
    editor.click((1, 2), click_count=2)
    editor.press("Duplicate")
    editor.press("Mirror left and right")
    (left_key, left), (_, right) = list(editor.rooms().items())[2:]
    end = 2 * 8.3 + example.block().buildups["party"].thickness_mm / 1000
    assert (left.dwelling, right.dwelling, right.overrides[0].towards) == ("Flat B", "Flat B", left_key)
    assert left.openings[0].at_m == pytest.approx((end - 1, 0), abs=0.002)
    assert right.overrides[0].at_m == pytest.approx((end - 4.3, 1), abs=0.002)
    editor.page.keyboard.press("Delete")
    assert list(editor.rooms()) == ["left", "right"]


def test_naming_a_flat_leaves_the_stair_out_and_confirms_no_guess(open_plan):
    editor = open_plan(right=PlanRoom(use="stair", outline_m=RIGHT.outline_m, guessed=True))
    editor.drag((-1, 4), (9, -1))
    editor.enter("Dwelling", "Top 1")
    assert [(room.dwelling, room.guessed) for room in editor.rooms().values()] == [
        ("Top 1", False),
        ("", True),
    ]
    editor.press("Confirm")
    assert not editor.rooms()["right"].guessed


def test_storeys_are_repeated_raised_detached_and_deleted(open_plan, check_page):
    editor, slab = open_plan(), example.block().buildups["floor"].thickness_mm / 1000
    editor.press("Storeys")
    editor.field("More storeys").fill("2")
    editor.press("Repeat")
    editor.enter("Clear height", "3")
    levels = [storey.level_m for storey in editor.plan().storeys.values()]
    assert levels == pytest.approx([0, 3 + slab, 6 + 2 * slab], abs=0.002)
    check_page(editor.page)

    editor.press("Delete")
    first, second = editor.plan().storeys.items()
    assert (list(first[1].rooms), second[1].repeats) == (["left", "right"], first[0])
    editor.page.get_by_role("button", name="Second floor").click()
    editor.press("Detach, to edit it alone")
    expect(editor.page.locator("#storey-list")).not_to_contain_text("repeats")
    assert [len(storey.rooms) for storey in editor.plan().storeys.values()] == [2, 2]
    for _ in range(2):
        editor.press("Undo")
    assert editor.rooms() == {"left": LEFT, "right": RIGHT}


@pytest.mark.parametrize("width", [1000, 1280])
def test_the_bar_stays_still_while_a_step_is_saved(open_plan, width):
    editor, held = open_plan(width=width), []
    undo = editor.page.get_by_role("button", name="Undo", exact=True)
    before = undo.bounding_box()
    editor.page.route("**/plan/change/", lambda route: held.append(route))
    editor.press("Storeys")
    editor.press("Repeat")
    expect(editor.page.locator("#save-status")).to_have_text("Saving…")
    assert undo.bounding_box() == before
    editor.page.unroute("**/plan/change/")
    editor.saved()


def test_the_table_edits_by_keyboard_takes_pasted_rows_and_keeps_a_refused_value(
    open_plan, check_page, console_errors
):
    editor = open_plan()
    editor.press("Table")
    editor.enter("Width", "3,5")
    assert [room.outline_m for room in editor.rooms().values()] == [box(0, 0, 3.5, 3), box(3.8, 0, 4.5, 3)]

    editor.enter("Height", "-2")
    expect(editor.page.locator("#table .error")).to_contain_text("Height")
    expect(editor.field("Height")).to_have_value("-2")
    assert editor.rooms()["left"].height_m is None
    assert "400" in console_errors.pop()

    editor.press("Paste rows…")
    editor.field("Rows").fill("Bath\tbathroom\tFlat A\t0\t3,1\t2\t2")
    check_page(editor.page)
    editor.press("Add the rooms")
    expect(editor.page.locator("#table tbody tr")).to_have_count(3)
    assert (editor.newest().use, editor.newest().outline_m) == ("bathroom", box(0, 3.1, 2, 2))
    editor.press("Add a window")
    editor.enter("Rw", "38")
    assert editor.newest().openings[0].Rw == 38
    check_page(editor.page)


def test_changes_outlast_a_lost_connection_and_a_reload(open_plan, console_errors):
    editor = open_plan()
    page = editor.page
    page.route("**/plan/change/", lambda route: route.abort())
    editor.click((1, 2))
    editor.press("Kitchen")
    expect(page.locator("#unsaved")).to_contain_text("Your changes are still here.")
    editor.press("Delete")
    expect(page.locator("#save-status")).to_have_text("Not saved")
    page.on("dialog", lambda dialog: dialog.accept())
    page.reload()
    expect(page.locator("#unsaved")).to_be_visible()
    page.unroute("**/plan/change/")
    editor.press("Try again")
    assert (list(editor.rooms()), editor.project.revisions.count()) == (["right"], 3)
    assert all("ERR_FAILED" in error for error in console_errors)
    console_errors.clear()


@pytest.mark.parametrize(("choice", "use"), [("Keep mine", "kitchen"), ("Take theirs", "hall")])
def test_a_clash_with_a_colleague_is_the_users_to_settle(open_plan, console_errors, choice, use):
    editor = open_plan()
    editor.click((1, 2))
    colleague_changes(editor.project, "left", use="hall", name="Theirs")
    editor.press("Kitchen")
    editor.press(choice)
    assert (editor.rooms()["left"].use, editor.rooms()["left"].name) == (use, "Theirs")
    expect(editor.page.locator("[data-do^='use:'][aria-pressed=true]")).to_have_text(use.capitalize())
    assert "409" in console_errors.pop()


def test_a_viewer_on_a_phone_reads_why_and_changes_nothing(open_plan, member, owner, check_page):
    editor = open_plan(member("Viewer", Role.VIEWER), "?show=left|right", width=390)
    expect(editor.page.locator("#why")).to_contain_text("Chance of passing")
    check_page(editor.page)
    editor.project.comments.create(section="pairs", key="left|right", user=owner, text="Thicker?")
    editor.page.reload()
    expect(editor.page.locator(".badge .bubble")).to_have_count(1)
    expect(editor.page.locator("#why")).to_contain_text("1 open comment")

    before = editor.pixel((0, 0))
    editor.drag((1, 2), (2, 2))
    assert editor.pixel((0, 0))[0] > before[0]
    editor.click((1, 2))
    editor.page.keyboard.press("Delete")
    expect(editor.field("Dwelling")).to_be_disabled()
    expect(editor.page.locator("[data-room]")).to_have_count(2)


def test_two_fingers_zoom_and_one_moves_only_what_it_has_selected(open_plan):
    editor = open_plan()
    screen = editor.page.context.new_cdp_session(editor.page)

    def touch(*steps):
        pixels = [[editor.pixel(point) for point in step] for step in steps]
        for kind, step in zip(
            ["touchStart", *["touchMove"] * (len(steps) - 1), "touchEnd"], [*pixels, []], strict=True
        ):
            fingers = [{"x": x, "y": y, "id": id} for id, (x, y) in enumerate(step)]
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
        editor.page.evaluate("new Promise(requestAnimationFrame)")

    def metre():
        return editor.pixel((1, 0))[0] - editor.pixel((0, 0))[0]

    before = metre()
    touch([(1, 1), (7, 1)], [(2.5, 1), (5.5, 1)])
    assert metre() == pytest.approx(before / 2, rel=0.02)
    touch([(6, 1.5)], [(6, 3.5)])
    assert editor.rooms()["right"] == RIGHT
    touch([(6, 1.5)])
    touch([(6, 1.5)], [(6, 2.5)])
    assert editor.rooms()["right"].outline_m == box(4.3, 1, 4, 3)
