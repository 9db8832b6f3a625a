"""The admin's tasks, and a team's library, from the first click to the stored entry."""

from dataclasses import replace

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from acoustics.requirements.sets import CURRENT
from cltweb.catalogue import materials, models
from tests.catalogue_editor import MAKERS_SHEET, PASTED, new_keeper
from tests.helpers import saved


@pytest.fixture
def open_table(open_page, member):
    def open_(title, width=1280):
        page = open_page(reverse("catalogue_editor:home"), new_keeper(member), width)
        page.get_by_role("navigation", name="Tables").get_by_role("link", name=title).click()
        return page

    return open_


def save(page, settled):
    settled(page)
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator(".save-status")).to_have_text("Saved")
    settled(page)


def test_a_tested_buildup_is_drawn_pasted_and_compared(open_table, settled, check_page):
    page = open_table("Build-ups")
    check_page(page)
    page.get_by_role("link", name="Add a build-up").click()
    page.get_by_label("Name of the build-up").fill("Lined wall")
    page.locator("#add-layer").click()
    page.locator("dialog [data-action='add:gypsum-board']").click()
    settled(page)
    page.get_by_label("Source").fill("Report 7")
    page.get_by_label("Paste a spectrum").fill(PASTED)
    settled(page)
    page.get_by_role("button", name="Read it").click()
    page.get_by_role("button", name="Use this spectrum").click()
    expect(page.locator("#compared tbody td").first).to_have_text("30")
    expect(page.get_by_label("Paste a spectrum")).to_be_empty()
    save(page, settled)
    check_page(page)
    page.get_by_label("Source").fill("Report 8")
    save(page, settled)
    page.reload()
    expect(page.get_by_label("Source")).to_have_value("Report 8")
    (entry,) = models.TestedEntry.objects.filter(name="Lined wall")
    assert ({layer.material for layer in entry.record.layers}, entry.record.reference.ratings["Rw"]) == (
        {"clt", "gypsum-board"},
        30,
    )


@pytest.mark.parametrize(("country", "width"), [("AT", 1280), ("FR", 390)])
def test_amending_a_rule_changes_only_what_was_touched(open_table, settled, check_page, country, width):
    rule, page = CURRENT[country], open_table("Rules", width)
    page.get_by_role("link", name=rule.name, exact=True).click()
    page.locator("#facade-limits .opener").first.click()
    check_page(page)
    page.locator("#limits .opener").first.click()
    settled(page)
    page.locator("#limits").get_by_label("Garage").first.check()
    settled(page)
    page.get_by_role("button", name="Undo").click()
    expect(page.locator("#limits").get_by_label("Garage").first).not_to_be_checked()
    settled(page)
    page.get_by_role("group", name="Only if").get_by_label("With a lift").check()
    page.locator("#limits").get_by_role("textbox", name="Limit").first.fill("61")
    check_page(page)
    save(page, settled)
    first = replace(rule.limits[0], limit_dB=61, when=("lift",))
    assert models.RequirementEntry.current()[rule.id] == replace(rule, limits=(first, *rule.limits[1:]))


def test_a_junction_is_added_with_its_kij(open_table, check_page):
    page = open_table("Junctions")
    page.get_by_role("link", name="Add a junction").click()
    page.get_by_label("Name").fill("Bracket")
    page.get_by_label("(Ff)").fill(PASTED)
    page.get_by_label("(Fd)").fill("14,5")
    page.get_by_label("Source").fill("Report 9")
    page.get_by_role("button", name="Save").click()
    expect(page.locator(".entries")).to_contain_text("Ff by band, Fd 14.5 dB")
    page.get_by_role("link", name="Bracket").click()
    check_page(page)


def test_a_makers_spreadsheet_is_matched_and_imported(open_table, check_page):
    page = open_table("Materials")
    page.get_by_role("link", name="Import a spreadsheet").click()
    text = MAKERS_SHEET.replace("Rohdichte", "RD").replace("kg/m³", "")
    page.get_by_label("CSV or xlsx file").set_input_files(
        {"name": "list.csv", "mimeType": "text/csv", "buffer": text.encode()}
    )
    page.get_by_role("button", name="Preview").click()
    expect(page.locator("#preview")).to_contain_text("Choose the generic material")
    page.get_by_label("Sonstiges").select_option("chipboard")
    expect(page.locator("#preview")).to_contain_text("Chipboard")
    page.get_by_label("RD", exact=True).select_option("density_kg_m3")
    expect(page.locator("#preview")).to_contain_text("620")
    check_page(page)
    page.get_by_role("button", name="Confirm the import").click()
    expect(page.get_by_text("Materials added or changed: 4.")).to_be_visible()
    assert materials.find(None, "bodenplatte").density_kg_m3 == 620


def test_a_team_keeps_a_window_and_picks_it_on_a_facade(open_page, owner, project, settled, check_page):
    page = open_page(reverse("catalogue_editor:library"), owner, 390)
    page.get_by_role("link", name="Windows, doors, vents").click()
    page.get_by_role("link", name="Add a window").click()
    for label, text in {"Name": "Quiet", "Rating, dB": "43", "Ctr, dB": "-5", "Source": "Sheet 4"}.items():
        page.get_by_label(label, exact=True).fill(text)
    check_page(page)
    page.get_by_role("button", name="Save").click()
    expect(page.locator(".entries")).to_contain_text("Quiet")
    page.goto(project.record_url("facades", "north"))
    page.get_by_role("button", name="Pick from the catalogue").first.click()
    page.get_by_role("button", name="Use Window, triple glazing").click()
    expect(page.locator("#assumed-products")).to_contain_text("32 dB")
    settled(page)
    page.get_by_role("button", name="Pick from the catalogue").first.click()
    expect(page.get_by_role("button", name="Use Quiet")).to_be_visible()
    check_page(page)
    page.get_by_role("button", name="Use Quiet").click()
    expect(page.locator("#assumed-products")).to_be_hidden()
    assert saved(project).facades["north"].openings[0].Rw == 43


def test_a_buildup_goes_into_the_teams_library_and_from_there_into_a_project(
    open_page, owner, project, settled, check_page
):
    page = open_page(project.record_url("buildups", "party"), owner)
    page.locator("#more summary").click()
    page.get_by_role("link", name="Keep in the team’s library").click()
    page.wait_for_url("**/keep/")
    page.get_by_label("Name of the build-up").fill("Our party wall")
    page.get_by_label("Source").fill("Report 5")
    page.locator("#tested-ratings input").first.fill("61")
    save(page, settled)
    page.goto(reverse("buildups:new", args=[project.pk]))
    page.get_by_role("link", name="From the team’s library").click()
    expect(page.get_by_role("button", name="Our party wall")).to_be_visible()
    check_page(page)
    page.get_by_role("button", name="Our party wall").click()
    expect(page.get_by_label("Name of the build-up")).to_have_value("Our party wall")
    assert list(saved(project).buildups.values())[-1].measured.Rw == 61


@pytest.mark.parametrize("width", [1280, 390])
def test_the_admins_list_and_the_list_of_materials_lead_to_one_page(
    open_page, owner, member, check_page, width
):
    page = open_page("/admin/catalogue/materialentry/?q=osb", new_keeper(member), width)
    page.get_by_role("link", name="OSB", exact=True).click()
    page.get_by_label("Density, kg/m³").fill("640")
    page.get_by_role("button", name="Save and continue editing").click()
    page.get_by_text("History").click()
    expect(page.get_by_text("density_kg_m3: 600.0 → 640.0")).to_be_visible()
    check_page(page)
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator("#searchbar")).to_have_value("osb")

    page = open_page(reverse("catalogue:materials"), owner, width)
    page.get_by_role("link", name="Material for").click()
    page.get_by_label("Name", exact=True).fill("Our board")
    page.get_by_label("Behaves like").select_option("osb")
    check_page(page)
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Materials")
    page.get_by_role("link", name="Our board").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Our board")
