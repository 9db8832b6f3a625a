"""The main job as a new user does it, and how the editor behaves under their hands."""

import re

import pytest
from django.core.management import call_command
from django.urls import reverse
from playwright.sync_api import expect

from cltweb.projects import store
from cltweb.projects.models import Project
from tests.conftest import PASSWORD
from tests.designs import FAILING
from tests.helpers import saved


def follow(page, name):
    page.get_by_role("link", name=name).first.click()


def thickness(page, index):
    return page.locator(f'[name="number:layers.{index}.thickness_mm"]')


def test_from_layers_to_a_verdict(open_page, settled):
    page = open_page("/")
    follow(page, "Open the example")
    follow(page, "A small example, from Graz")
    follow(page, "Separating floor")
    expect(thickness(page, 1)).to_be_disabled()
    follow(page, "Try changes")
    before = page.locator("#ratings").inner_text()
    thickness(page, 4).fill("120")
    expect(page.locator("#ratings")).not_to_have_text(before, use_inner_text=True)

    follow(page, "Sign up")
    for name, value in (("name", "Architect"), ("email", "architect@example.org"), ("password", PASSWORD)):
        page.locator(f"[name={name}]").fill(value)
    page.keyboard.press("Enter")
    follow(page, "Two flats")
    follow(page, "Separating floor")
    page.get_by_role("button", name="Templates").click()
    page.get_by_role("button", name="Floor with screed, timber visible").click()
    expect(page.locator(".layer")).to_have_count(4)
    page.get_by_role("button", name="Add a layer").click()
    page.get_by_label("Search the materials").fill("gypsum fibre")
    page.keyboard.press("Enter")
    expect(thickness(page, 4)).to_be_focused()
    page.locator('[data-action="up:layers.4"]').click()
    settled(page)
    page.locator('[data-action="remove:layers.2"]').click()
    settled(page)
    thickness(page, 0).fill("72,5")
    expect(page.locator(".section figcaption")).to_contain_text("275 mm")
    assert page.locator(".js-plotly-plot").count() == 2

    follow(page, "Rooms and pairs")
    for count in (4, 5):
        page.get_by_role("button", name=re.compile("(Add a|New) room")).first.click()
        expect(page.locator("[name='number:length_m']")).to_have_count(count)
    follow(page, re.compile("New pair|Pair two rooms"))
    page.locator("[name=source]").select_option(index=3)
    page.locator("[name=receiver]").select_option(index=4)
    page.locator("main button.primary").click()
    expect(page.locator("#verdict")).to_contain_text("OIB guideline 5, 2015")
    expect(page.locator("main .rating")).to_have_count(4)
    page.get_by_text("All 35 countries").first.click()
    expect(page.locator("#countries tbody tr:visible")).to_have_count(35)

    follow(page, "Façades")
    page.get_by_role("button", name="New façade").click()
    page.get_by_label("Required value").fill("38")
    expect(page.locator("#answer")).to_contain_text("The windows need")

    design = saved(Project.objects.get(is_example=False))
    layers = [(layer.material, layer.thickness_mm) for layer in design.buildups["floor"].layers]
    assert layers == [
        ("cement-screed", 72.5),
        ("mineral-wool-impact-board", 30),
        ("gypsum-fibre-board", 12.5),
        ("clt", 160),
    ]
    assert (len(design.rooms), len(design.pairs), len(design.facades)) == (5, 3, 2)


def test_typing_survives_slow_replies_and_a_failed_request(
    open_page, settled, project, owner, console_errors
):
    page, held = open_page(project.record_url("buildups", "floor"), owner), []
    page.route(page.url, lambda route: held.append(route), times=1)
    with page.expect_request(page.url):
        thickness(page, 1).fill("70")
    thickness(page, 5).fill("200")
    thickness(page, 4).fill("8")
    held[0].continue_()
    page.keyboard.type("0")
    settled(page)
    expect(thickness(page, 4)).to_be_focused()
    layers = saved(project).buildups["floor"].layers
    assert [layers[i].thickness_mm for i in (1, 4, 5)] == [70, 80, 200]

    page.route(page.url, lambda route: route.abort(), times=1)
    thickness(page, 1).fill("75")
    expect(page.locator("#live .save-status")).to_have_text("Not saved")
    page.get_by_role("button", name="Try again").click()
    expect(page.locator("#live .save-status")).to_have_text("Saved")
    assert saved(project).buildups["floor"].layers[1].thickness_mm == 75
    console_errors.clear()


def test_a_form_shows_as_busy_until_its_last_edit_is_saved(open_page, project, owner):
    page, held = open_page(project.record_url("buildups", "floor"), owner), []
    page.route(page.url, lambda route: held.append(route), times=1)
    with page.expect_request(page.url):
        thickness(page, 1).fill("70")
    thickness(page, 5).fill("200")
    page.locator("#live").evaluate("""form => {
        window.savedWhenIdle = [];
        new MutationObserver(() => {
            if (form.matches(".busy")) return;
            savedWhenIdle.push(JSON.parse(form.elements.state.value).layers[5].thickness_mm);
        }).observe(form, { attributeFilter: ["class"] });
    }""")
    held[0].continue_()
    page.wait_for_function("() => savedWhenIdle.includes(200)")
    assert set(page.evaluate("savedWhenIdle")) == {200}


def test_the_editor_fits_a_laptop_screen(open_page, settled, project, owner):
    page = open_page(project.record_url("buildups", "floor"), owner)
    settled(page)
    for part in (".construction", "#results"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)


def test_a_failing_pair_is_made_to_pass(open_page, check_page, team, owner):
    project = store.create(team, owner, FAILING["screed without ballast"])
    page = open_page(project.record_url("pairs", "pair"), owner)
    follow(page, "Make it pass")
    expect(page.get_by_text("Each of these options passes")).to_be_visible()
    check_page(page)
    page.get_by_role("button", name="Apply", exact=True).first.click()
    expect(page.locator("#verdict")).to_contain_text("Meets every limit")


def test_an_admins_import_reaches_an_architects_picker(open_page, project, owner, member):
    keeper = member("Keeper", None)
    call_command("catalogue_editor", keeper.email)
    admin = open_page(reverse("admin:catalogue_import"), keeper)
    table = b"name;generic;thicknesses_mm;dynamic_stiffnesses_MN_m3\n"
    table += b"Soft board;mineral-wool-impact-board;30;6,5\n"
    admin.get_by_label("File").set_input_files(
        {"name": "boards.csv", "mimeType": "text/csv", "buffer": table}
    )
    admin.get_by_role("button", name="Preview").click()
    admin.get_by_role("button", name="Confirm the import").click()
    expect(admin.get_by_text("Materials added or changed: 1.")).to_be_visible()

    page = open_page(project.record_url("buildups", "floor"), owner)
    page.get_by_role("button", name="Mineral wool impact board").click()
    page.get_by_role("button", name="Soft board").click()
    expect(page.locator('[name="number:layers.2.dynamic_stiffness_MN_m3"]')).to_have_attribute(
        "placeholder", "6.5"
    )


@pytest.mark.parametrize("width", [1280, 390])
def test_pages_are_accessible_and_no_wider_than_the_window(open_page, check_page, project, owner, width):
    page = open_page("/", owner, width)
    general = (
        "home",
        "projects:list",
        "projects:new",
        "buildups:try",
        "library:accuracy",
        "library:list",
        "catalogue:materials",
    )
    own = (
        "verdicts:overview",
        "verdicts:requirements",
        "buildups:list",
        "buildups:new",
        "facades:list",
        "options:compare",
    )
    of_floor = ("buildups:edit", "buildups:measurements", "options:sweep", "options:buildup")
    for address in (
        *map(reverse, general),
        *(reverse(name, args=[project.pk]) for name in own),
        *(project.record_url("buildups", "floor", name) for name in of_floor),
        project.record_url("facades", "north"),
    ):
        page.goto(address)
        check_page(page)


def test_the_editor_works_by_keyboard_alone(open_page, settled, project, owner):
    page = open_page(project.record_url("buildups", "party"), owner)

    def tab_to(id):
        for _ in range(120):
            page.keyboard.press("Tab")
            if page.evaluate("document.activeElement.id") == id:
                return
        pytest.fail(f"Tab does not reach {id}")

    tab_to("add-layer")
    page.keyboard.press("Enter")
    expect(page.get_by_label("Search the materials")).to_be_focused()
    page.keyboard.type("osb")
    page.keyboard.press("Enter")
    expect(thickness(page, 5)).to_be_focused()
    tab_to("live-up:layers.5")
    for place in (4, 3):
        page.keyboard.press("Enter")
        expect(page.locator(f'[data-action="up:layers.{place}"]')).to_be_focused()
    settled(page)
    assert saved(project).buildups["party"].layers[3].material == "osb"
