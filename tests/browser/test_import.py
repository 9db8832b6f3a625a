from django.urls import reverse
from playwright.sync_api import expect

from cltweb.projects.models import Project
from tests.helpers import saved
from tests.ifc_models import flats, guid


def test_from_a_model_to_the_plan(open_page, owner, check_page, settled, tmp_path):
    page = open_page(reverse("projects:list"), owner)
    page.get_by_role("link", name="Start from an IFC model").click()
    page.get_by_label("Country").select_option("AT")
    (tmp_path / "notes.ifc").write_text("Minutes")
    page.get_by_label("IFC model").set_input_files(tmp_path / "notes.ifc")
    page.get_by_role("button", name="Read the model").click()
    page.get_by_text("This is not an IFC file").wait_for()
    check_page(page)
    page.get_by_label("IFC model").set_input_files(flats(party=[("0815", 300)]).save(tmp_path, "House.ifc"))
    page.get_by_role("button", name="Read the model").click()
    page.get_by_role("heading", name="Check what was found").wait_for(timeout=180_000)
    check_page(page)

    page.get_by_label("Use of Top 1 Wohnen").select_option("bedroom")
    page.get_by_label("Dwelling of Top 3 Wohnen").fill("Top 1")
    page.get_by_label("Dwelling of Top 3 Wohnen").press("Enter")
    page.locator("#materials").get_by_label("0815").select_option("concrete")
    settled(page)
    page.get_by_role("button", name="Confirm all").click()
    settled(page)
    expect(page.locator("#tally")).to_have_text("Confirmed: 4 of 4 rooms, 4 of 4 build-ups.")
    page.set_viewport_size({"width": 390, "height": 800})
    check_page(page)
    page.get_by_role("button", name="Make the plan").click()
    page.wait_for_url("**/plan/**")
    page.get_by_role("link", name="IFC model").click()
    page.get_by_role("link", name="Export the failing pairs as BCF").wait_for()

    design = saved(Project.objects.get(name="House"))
    rooms, walls = (
        design.found.rooms,
        [pair for pair in design.found.pairs.values() if pair.arrangement != "stacked"],
    )
    assert (rooms[guid("Top 1")].use, rooms[guid("Top 3")].dwelling) == ("bedroom", "Top 1")
    assert {design.buildups[pair.separating].layers[0].material for pair in walls} == {"concrete"}
    assert not any(
        one.guessed for one in (*rooms.values(), *(design.buildups[pair.separating] for pair in walls))
    )
