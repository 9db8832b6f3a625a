import pytest
from django.urls import reverse
from playwright.sync_api import expect

from cltweb.accounts.models import Role
from cltweb.projects import store
from cltweb.sharing import history
from tests.conftest import PASSWORD
from tests.helpers import saved


def thickness(page, layer):
    return page.locator(f'[name="number:layers.{layer}.thickness_mm"]')


def screed_and_panel(project):
    layers = saved(project).buildups["floor"].layers
    return layers[1].thickness_mm, layers[5].thickness_mm


def test_an_invited_colleague_edits_the_same_floor_and_nobody_is_overwritten(
    open_page, settled, owner, project
):
    editor = project.record_url("buildups", "floor")
    first = open_page(reverse("accounts:team", args=[project.team_id]), owner)
    first.get_by_role("button", name="Invite").click()
    second = open_page(first.get_by_label("Invitation link").input_value())
    for field, text in (("name", "Ada"), ("email", "ada@example.org"), ("password", PASSWORD)):
        second.locator(f"main [name={field}]").fill(text)
    second.keyboard.press("Enter")
    expect(second.get_by_text("You have joined")).to_be_visible()
    for page in (first, second):
        page.goto(editor)

    thickness(second, 5).fill("180")
    settled(second)
    thickness(second, 1).fill("80")
    settled(second)
    thickness(first, 5).fill("200")
    expect(first.locator(".conflict")).to_contain_text("Ada changed this")
    expect(first.locator(".conflict")).to_contain_text("65 mm → 80 mm")
    expect(thickness(first, 5)).to_have_value("200")
    assert screed_and_panel(project) == (80, 180)
    first.get_by_role("button", name="Save my changes on top").click()
    expect(thickness(first, 1)).to_have_value("80")
    assert screed_and_panel(project) == (80, 200)

    second.get_by_label("Add a comment").fill("Is 80 mm too heavy?")
    second.get_by_role("button", name="Comment", exact=True).click()
    expect(second.locator("#comments article")).to_contain_text("Is 80 mm too heavy?")
    first.reload()
    first.on("dialog", lambda dialog: dialog.accept())
    first.get_by_label("Add a comment").fill("Half written")
    first.get_by_role("button", name="Resolve").click()
    first.get_by_text("1 resolved").click()
    first.get_by_role("button", name="Reopen").click()
    expect(first.get_by_role("button", name="Resolve")).to_be_visible()
    expect(first.get_by_label("Add a comment")).to_have_value("Half written")
    first.locator("#comments").get_by_role("button", name="Delete").click()
    expect(first.locator("#comments article")).to_have_count(0)

    first.get_by_role("link", name="History").click()
    first.locator("ol.entries > li", has_text="Owner").first.get_by_role("button", name="Undo").click()
    expect(first.get_by_text("Undone.")).to_be_visible()
    assert screed_and_panel(project) == (80, 180)


def test_a_client_reads_through_a_link_but_cannot_edit(open_page, owner, project):
    page = open_page(reverse("sharing:links", args=[project.pk]), owner)
    page.get_by_label("Who is it for?").fill("The client")
    page.keyboard.press("Enter")
    client = open_page(page.get_by_label("Read-only link").input_value())
    client.goto(project.record_url("buildups", "floor"))
    expect(thickness(client, 1)).to_be_disabled()


@pytest.mark.parametrize("width", [1280, 390])
def test_the_pages_of_accounts_and_sharing_are_accessible(
    open_page, check_page, owner, member, project, width
):
    member("Ada", Role.VIEWER)
    history.name_version(project, owner, "Tender")
    store.edit(project, owner, lambda design: design.changed(country="DE", facades={}))
    page = open_page(reverse("api:tokens"), owner, width)
    page.get_by_label("Name").fill("Revit export")
    page.keyboard.press("Enter")
    expect(page.get_by_label("Your new token")).to_be_visible()
    check_page(page)
    for route, *rows in (
        ["accounts:login"],
        ["accounts:profile"],
        ["accounts:teams"],
        ["accounts:team", project.team],
        ["sharing:links", project],
        ["sharing:history", project],
        ["sharing:version", project, project.named_versions.get()],
    ):
        page.goto(reverse(route, args=[row.pk for row in rows]))
        check_page(page)
