"""From the end of a drag to the recoloured plan, in the browser, for a building of 200 rooms."""

import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.edit import WARM_UP, show
from tests.browser.plan_hands import Hands
from tests.servers import Installation

ROOMS, DRAGS, TARGET_MS = 200, 20, 400

CREATE = """
from benchmarks._plans import block
from cltweb.projects import store
design = block({rooms}, alike={alike})
print(store.create(Team.objects.get(memberships__isnull=False), None, design).pk, design.floorplan.room_count)
"""
# Counts from the button's release until the frame with the new verdicts has been painted.
STOPWATCH = """() => {
  let released;
  addEventListener("pointerup", () => { released = performance.now(); }, { once: true, capture: true });
  window.recoloured = new Promise((resolve, reject) => {
    const stop = () => requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - released)));
    document.addEventListener("project:version", stop, { once: true });
    setTimeout(reject, 60000, new Error("the plan was not judged again"));
  });
}"""
# A point on the party wall of the first flat's living room.
PARTY_WALL = """() => {
  const { records } = JSON.parse(document.getElementById("plan-start").textContent);
  return [records.plan_rooms["a-living-0-0"].outline_m[1][0] + 0.15, 1];
}"""


def drags(page):
    """Each takes the wall to a new place, so that no result comes from a cache."""
    hands, (x, y) = Hands(page), page.evaluate(PARTY_WALL)
    page.keyboard.down("Alt")
    for step in range(WARM_UP + DRAGS):
        to = x + (0.53 if step % 2 else -0.5)
        page.evaluate(STOPWATCH)
        with page.expect_response("**/plan/change/") as answer:
            hands.drag((x, y), (to, y))
        server = float(answer.value.headers["server-timing"].partition("dur=")[2])
        yield page.evaluate("window.recoloured"), server
        page.locator("#why:not([aria-busy=true])").wait_for(state="attached")
        x = to


def main():
    if not (chromium := shutil.which("chromium")):
        print("Not measured: there is no chromium on the PATH.")
        return
    with tempfile.TemporaryDirectory() as folder:
        installation = Installation(Path(folder) / "data")
        with installation.serving() as server, sync_playwright() as playwright:
            (architect,), address = installation.sign_up(1), f"http://127.0.0.1:{server.port}"
            page = playwright.chromium.launch(executable_path=chromium).new_page()
            session = architect.cookies["sessionid"].value
            page.context.add_cookies([{"name": "sessionid", "value": session, "url": address}])
            for alike, kind in ((True, "one storey repeated"), (False, "no two storeys alike")):
                project, count = installation.shell(CREATE.format(rooms=ROOMS, alike=alike)).split()
                page.goto(f"{address}/projects/{project}/plan/", wait_until="networkidle")
                whole, on_server = zip(*drags(page), strict=True)
                show(f"End of a drag to the recoloured plan, {count} rooms, {kind}", whole, TARGET_MS)
                show("  of which on the server", on_server, TARGET_MS)


if __name__ == "__main__":
    main()
