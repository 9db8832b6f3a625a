"""Live forms over time: undo and redo, reloads, and a colleague's edits."""

import dataclasses

import pytest
from playwright.sync_api import expect

from cltweb.accounts.models import Role
from cltweb.projects import example, store
from tests.browser.test_journey import thickness
from tests.helpers import saved

FLOOR = example.design().buildups["floor"]


@pytest.fixture
def page(open_page, settled, project, owner):
    page = open_page(project.record_url("buildups", "floor"), owner)
    settled(page)
    return page


@pytest.fixture
def ada(member):
    return member("Ada", Role.EDITOR)


def sizes(project):
    return [layer.thickness_mm for layer in saved(project).buildups["floor"].layers]


def change_floor(project, user, change):
    def edit(design):
        floor = design.buildups["floor"]
        return design.with_record("buildups", "floor", floor.with_layers(tuple(change(list(floor.layers)))))

    store.edit(project, user, edit)


def screed_of(millimetres):
    return lambda layers: [layers[0], dataclasses.replace(layers[1], thickness_mm=millimetres), *layers[2:]]


def come_back(page):
    """The page asks for news whenever its window gets the focus."""
    page.evaluate("dispatchEvent(new Event('focus'))")


def test_typing_and_removing_are_undone_and_redone_in_order(page, settled, project):
    expect(page.get_by_role("button", name="Undo")).to_be_disabled()
    thickness(page, 1).fill("70")
    settled(page)
    thickness(page, 1).fill("75")
    page.locator('[data-action="remove:layers.3"]').click()
    settled(page)
    assert sizes(project) == [10, 75, 30, 45, 160, 60, 12.5]
    page.keyboard.press("Control+z")
    settled(page)
    assert sizes(project) == [10, 75, 30, 50, 45, 160, 60, 12.5]
    page.get_by_role("button", name="Undo").click()
    expect(thickness(page, 1)).to_have_value("65")
    settled(page)
    assert saved(project).buildups["floor"] == FLOOR
    expect(page.get_by_role("button", name="Undo")).to_be_disabled()
    page.keyboard.press("Control+Shift+z")
    page.keyboard.press("Control+y")
    settled(page)
    assert sizes(project) == [10, 75, 30, 45, 160, 60, 12.5]


def test_undo_takes_refused_text_first_and_leaves_a_comment_to_the_browser(page, settled, project):
    thickness(page, 5).fill("20 cm")
    settled(page)
    thickness(page, 1).fill("thick")
    settled(page)
    expect(thickness(page, 5)).to_have_value("200")
    page.keyboard.press("Control+z")
    expect(thickness(page, 1)).to_have_value("65")
    settled(page)
    page.get_by_label("Add a comment").press_sequentially("No")
    page.keyboard.press("Control+z")
    expect(page.get_by_label("Add a comment")).not_to_have_value("No")
    assert sizes(project)[5] == 200


def test_typing_follows_its_layer_through_a_merge_and_undo_spares_the_colleague(page, settled, project, ada):
    change_floor(project, ada, lambda layers: layers[1:])
    held = []
    page.route(page.url, lambda route: held.append(route), times=1)
    with page.expect_request(page.url):
        thickness(page, 4).fill("8")
    page.keyboard.type("0")
    held[0].continue_()
    settled(page)
    expect(thickness(page, 3)).to_be_focused()
    assert sizes(project) == [65, 30, 50, 80, 160, 60, 12.5]
    page.keyboard.press("Control+z")
    page.keyboard.press("Control+z")
    settled(page)
    assert sizes(project) == [65, 30, 50, 45, 160, 60, 12.5]


def test_a_colleagues_change_is_announced_and_shown_even_in_the_field_with_the_caret(
    page, settled, check_page, project, ada
):
    change_floor(project, ada, screed_of(80))
    come_back(page)
    expect(page.locator("#news")).to_contain_text("Build-up “Separating floor”: changed by Ada.")
    check_page(page)
    thickness(page, 1).focus()
    page.get_by_role("button", name="Show the change").dispatch_event("click")
    expect(thickness(page, 1)).to_have_value("80")
    expect(page.locator("#news")).to_be_hidden()
    thickness(page, 5).fill("200")
    settled(page)
    assert sizes(project)[1::4] == [80, 200]


def test_a_page_without_a_form_announces_a_change_too(open_page, project, owner, ada):
    page = open_page(project.get_absolute_url(), owner)
    store.edit(project, ada, lambda design: design.changed(name="Renamed"))
    come_back(page)
    page.get_by_role("button", name="Show the change").click()
    expect(page.locator(".project-name")).to_have_text("Renamed")


def test_a_reload_that_overtakes_the_last_edit_catches_up(page, project, owner):
    page.reload()
    expect(thickness(page, 1)).to_have_value("65")
    change_floor(project, owner, screed_of(75))
    expect(thickness(page, 1)).to_have_value("75")


def test_going_back_shows_what_was_saved(page, settled):
    thickness(page, 1).fill("75")
    page.get_by_role("link", name="Overview").click()
    page.wait_for_url(lambda address: "buildups" not in address)
    page.route("**/news/*", lambda route: route.fulfill(json={}))
    page.go_back()
    expect(thickness(page, 1)).to_have_value("75")
    expect(page.locator(".construction")).to_contain_text("442.5 mm")


def test_what_is_typed_before_the_script_has_come_is_saved(open_page, settled, project, owner):
    page, held = open_page("/", owner), []
    page.route("**/live.js", lambda route: held.append(route))
    with page.expect_request("**/live.js"):
        page.goto(project.record_url("buildups", "floor"), wait_until="commit")
    thickness(page, 1).fill("75")
    held[0].continue_()
    page.wait_for_load_state()
    settled(page)
    assert sizes(project)[1] == 75
