import os
import shutil
from pathlib import Path

import pytest
from django.conf import settings
from django.test import Client
from playwright.sync_api import expect

# Playwright runs an event loop in the test's thread, which Django would take for asynchronous code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"

AXE = Path(__file__).parent / "vendor/axe.min.js"
# Slow rules of axe-core whose findings are at most moderate, and so would not count.
NEVER_SERIOUS = ("region", "landmark-unique", "heading-order")
# The headless shell is the same engine without a window's own pages, which cost more than ours do.
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
# Only a failing test waits this long. Playwright's 5 s are too few while other tests keep every core busy.
PATIENCE_MS = 120_000
expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="session")
def browser_type_launch_args(browser_type_launch_args):
    chromium = next(filter(None, map(shutil.which, BROWSERS)), None)
    if chromium is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("browser tests need chromium on the PATH")
    quiet = [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-quic",
        "--disable-gpu",  # without a screen it would be emulated
    ]
    return browser_type_launch_args | {"executable_path": chromium, "args": quiet}


@pytest.fixture
def console_errors():
    """What the pages logged as errors. The test fails unless it is empty at the end."""
    errors = []
    yield errors
    assert errors == []


@pytest.fixture
def open_page(browser, live_server, transactional_db, catalogue, console_errors):
    """Opens a page in a browser of its own, logged in as `user` if there is one."""
    contexts = []

    def open_(address="/", user=None, width=1280, height=800):
        context = browser.new_context(base_url=live_server.url, viewport={"width": width, "height": height})
        context.set_default_timeout(PATIENCE_MS)
        contexts.append(context)
        if user:
            client = Client()
            client.force_login(user)
            name = settings.SESSION_COOKIE_NAME
            context.add_cookies([{"name": name, "value": client.cookies[name].value, "url": live_server.url}])
        page = context.new_page()
        page.on("console", lambda message: message.type == "error" and console_errors.append(message.text))
        page.on("pageerror", lambda error: console_errors.append(str(error)))
        page.goto(address)
        return page

    yield open_
    for context in contexts:
        context.close()


@pytest.fixture
def settled():
    """Waits until the page's live forms have their replies and its visible charts are drawn."""

    def wait(page):
        page.locator("form.busy").first.wait_for(state="detached")
        page.locator(".plot:not(.js-plotly-plot):visible").first.wait_for(state="detached")

    return wait


def serious_findings(page):
    """By rule of axe-core, the start of each element that breaks it."""
    page.evaluate(AXE.read_text("utf-8"))
    options = {"resultTypes": ["violations"], "rules": {rule: {"enabled": False} for rule in NEVER_SERIOUS}}
    found = page.evaluate("options => axe.run(options).then(results => results.violations)", options)
    return {
        violation["id"]: [node["html"][:200] for node in violation["nodes"]]
        for violation in found
        if violation["impact"] in ("serious", "critical")
    }


@pytest.fixture
def check_page(settled):
    """Fails on a serious finding of axe-core, or a page wider than its window."""

    def check(page):
        settled(page)
        assert serious_findings(page) == {}, page.url
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), page.url

    return check
