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
