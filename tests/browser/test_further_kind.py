from django.urls import reverse
from playwright.sync_api import expect


def test_a_new_kind_of_check_is_picked_on_the_plan_and_opened(open_page, check_page, owner, shaft_project):
    page = open_page(reverse("plans:edit", args=[shaft_project.pk]), owner)
    badge = page.locator('.badge.fail[data-judged="lift:shaft"]')
    expect(page.locator("#worries")).to_contain_text("Shaft: Lift")
    badge.click(force=True)
    expect(page.locator("#why")).to_contain_text("The shaft has 50 dB.")
    expect(page.locator("#part-panel h2")).to_have_text("Shaft")
    expect(page.get_by_text("This is not judged until it has a build-up.")).to_be_hidden()

    page.get_by_role("link", name="Open this check").click()
    expect(page.locator(".checks")).to_contain_text("−7 dB")
    check_page(page)
    page.set_viewport_size({"width": 390, "height": 800})
    check_page(page)
    page.get_by_role("link", name="Show on the plan").click()
    expect(page.locator("#why")).to_contain_text("Line the shaft.")
