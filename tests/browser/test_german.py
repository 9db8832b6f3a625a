"""Working in German."""

from django.urls import reverse
from playwright.sync_api import expect

from tests.browser.plan_hands import Hands
from tests.helpers import saved


def test_switch_then_type_a_layer_and_draw_a_room(open_page, check_page, settled, project, owner):
    page = open_page(project.record_url("buildups", "floor"), owner)
    page.get_by_role("contentinfo").get_by_role("button", name="Deutsch").click()
    thickness = page.get_by_label("Dicke", exact=True).first
    thickness.fill("6,5 cm")
    thickness.blur()
    expect(thickness).to_have_value("65")
    thickness.fill("62.5")
    thickness.blur()
    expect(thickness).to_have_value("62,5")
    settled(page)
    assert saved(project).buildups["floor"].layers[0].thickness_mm == 62.5
    check_page(page)

    page.goto(reverse("plans:edit", args=[project.pk]))
    hands = Hands(page)
    page.get_by_role("button", name="Räume zeichnen Durch Ziehen").click()
    hands.drag((0, 0), (4, 3))
    depth = page.locator("[data-if=isRectangle]").get_by_label("Tiefe").filter(visible=True)
    depth.fill("3,25")
    depth.press("Enter")
    expect(page.get_by_text("13,0 m²").first).to_be_visible()
    expect(page.locator("#save-status")).to_have_text("Gespeichert")
    (storey,) = saved(project).floorplan.storeys.values()
    (room,) = storey.rooms.values()
    ys = [y for _x, y in room.outline_m]
    assert (storey.name, round(max(ys) - min(ys), 3)) == ("Erdgeschoss", 3.25)
