"""Building joist floors, boxes and composite slabs in the editor."""

import pytest
from playwright.sync_api import expect


def pick(page, button, words):
    button.click()
    page.get_by_label("Search the materials").fill(words)
    page.keyboard.press("Enter")


@pytest.mark.parametrize("width", [1280, 390])
def test_a_panel_becomes_joists_and_then_a_box(open_page, check_page, settled, width):
    page = open_page("/try/?template=floor-bare", width=width)
    caption = page.locator(".section figcaption")
    pick(page, page.locator('[id="live-layers.0-pick"]'), "hollow box")
    box = page.get_by_role("group", name="2 Hollow box")
    expect(box.get_by_label("Glued to the boards")).to_be_checked()
    box.get_by_label("Ballast").fill("90")
    expect(caption).to_contain_text("130 kg/m²")  # (2 × 31 + 178 × 31 / 250) mm × 470 kg/m³ + 90
    box.get_by_label("Width").fill("300")
    expect(box.get_by_role("alert")).to_have_text("Must be less than the spacing of 250 mm.")
    box.get_by_label("Spacing").fill("900")
    expect(box.get_by_role("alert")).to_have_count(0)
    expect(page.locator(".section svg")).to_contain_text("900 mm")
    check_page(page)

    box.get_by_label("Glued to the boards").uncheck()
    joists = page.get_by_role("group", name="2 Joists")
    expect(joists).to_be_visible()
    settled(page)
    pick(page, joists.get_by_role("button", name="Joists"), "steel studs")
    expect(page.get_by_role("group", name="2 Steel studs").get_by_label("Width")).to_have_value("50")
    expect(page.get_by_label("Ballast")).to_have_count(0)
    check_page(page)


@pytest.mark.parametrize("template", ["floor-joists-hung", "roof-tiled", "floor-composite"])
def test_the_layers_and_both_charts_fit_a_laptop(open_page, check_page, template):
    page = open_page(f"/try/?template={template}")
    check_page(page)
    for part in (".construction", "#results"):
        box = page.locator(part).bounding_box()
        assert box["y"] + box["height"] <= 800


@pytest.mark.parametrize(("template", "way"), [("floor-visible", (0, 1)), ("wall-double", (1, 0))])
def test_a_layer_is_selected_in_the_section_and_its_edge_drags_its_thickness(
    open_page, settled, template, way
):
    page = open_page(f"/try/?template={template}")
    settled(page)
    field = page.locator('[name="number:layers.3.thickness_mm"]')
    before = float(field.input_value())
    page.locator(".part[data-index='3'] rect").click()
    expect(field).to_be_focused()
    expect(page.locator(".layer.selected")).to_contain_text("CLT")
    box = page.locator(".grip.selected").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    reach = 40 * page.locator(".named-section").evaluate("svg => svg.dataset.scale * svg.getScreenCTM().a")
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + reach * way[0], y + reach * way[1])
    page.mouse.up()
    expect(page.locator("g.part.selected")).to_have_text(f"{before + 40:g} CLT")


def test_a_phone_keeps_the_warning_in_sight_and_a_layers_buttons_one_tap_away(open_page, settled):
    page = open_page("/try/?template=floor-visible", width=390)
    page.locator('[name="number:layers.0.thickness_mm"]').click()
    page.locator('[name="number:layers.3.thickness_mm"]').click()
    for place in (3, 2, 1):
        page.locator(f'[data-action="up:layers.{place}"]').click()
        settled(page)
    expect(page.locator("#order")).to_contain_text("Cement screed hangs under the structure.")
    expect(page.locator(".glance").get_by_role("link", name="warning")).to_be_in_viewport()
