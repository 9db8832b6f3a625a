from django.urls import reverse
from playwright.sync_api import expect

from acoustics.design.evaluate import evaluate
from cltweb.projects import store
from tests.acoustics.search.plans import BLOCK
from tests.helpers import saved


def test_make_all_pass_draws_what_changes_and_applies_it(open_page, check_page, team, owner):
    project = store.create(team, owner, BLOCK)
    page = open_page(reverse("options:all", args=[project.pk]), owner, width=390)
    card = page.get_by_role("article").first
    expect(card).to_contain_text("Fewest changes")
    expect(page.get_by_role("progressbar")).to_be_hidden()
    assert card.locator(".part-drawing svg").count() == card.get_by_role("heading", level=3).count()
    check_page(page)
    card.get_by_role("button", name="Apply").click()
    page.wait_for_url(f"**{reverse('plans:edit', args=[project.pk])}")
    assert {one.verdict for one in evaluate(saved(project)).pairs.values()} <= {"pass", "no-requirement"}
