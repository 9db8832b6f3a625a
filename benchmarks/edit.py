"""One edit of a layer in the example project: on the server, in the browser, and the editor's first load."""

import shutil
import tempfile
from pathlib import Path

import numpy as np
from playwright.sync_api import sync_playwright

from tests.servers import Architect, Installation

SERVER_EDITS, BROWSER_EDITS, WARM_UP = 300, 30, 5

# Counts from the next keystroke until the frame with the redrawn charts has been painted.
STOPWATCH = """() => {
  let typed;
  document.addEventListener("input", () => { typed = performance.now(); }, { once: true });
  window.redrawn = new Promise((resolve, reject) => {
    const stop = () => requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - typed)));
    document.addEventListener("chart:drawn", stop, { once: true });
    setTimeout(reject, 30000, new Error("no chart was redrawn"));
  });
}"""
TRANSFERRED = "performance.getEntries().reduce((sum, entry) => sum + (entry.transferSize ?? 0), 0)"


def show(what, milliseconds, target):
    median, p95 = np.percentile(milliseconds[WARM_UP:], [50, 95])
    print(f"{what}: median {median:.0f} ms, p95 {p95:.0f} ms (target {target} ms)")


def on_the_server(architect):
    # No thickness comes twice, so that no prediction comes from a cache.
    replies = [architect.edit(20 + step / 8) for step in range(WARM_UP + SERVER_EDITS)]
    times = [float(reply.getheader("Server-Timing").partition("dur=")[2]) for reply in replies]
    show("Edit saved and answered, on the server", times, 40)


def in_the_browser(architect, chromium):
    address = f"http://127.0.0.1:{architect.port}"
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_page(viewport={"width": 1280, "height": 800})
        page.context.add_cookies(
            [{"name": "sessionid", "value": architect.cookies["sessionid"].value, "url": address}]
        )
        page.goto(address + architect.editor, wait_until="networkidle")
        page.locator(".js-plotly-plot").first.wait_for()
        print(f"First load of the editor: {page.evaluate(TRANSFERRED) / 1000:.0f} kB (target 600 kB)")
        times = []
        for step in range(WARM_UP + BROWSER_EDITS):
            page.evaluate(STOPWATCH)
            # Far from the last value, or the curves may not move by a tenth of a decibel.
            page.locator(f'[name="{Architect.FIELD}"]').fill(str(10 + step + 40 * (step % 2)))
            times.append(page.evaluate("window.redrawn"))
        show("End of typing to redrawn chart", times, 300)


def main():
    with tempfile.TemporaryDirectory() as folder:
        installation = Installation(Path(folder) / "data")
        with installation.serving() as server:
            (architect,) = installation.sign_up(1)
            architect.open_editor(server.port)
            on_the_server(architect)
            if chromium := shutil.which("chromium"):
                in_the_browser(architect, chromium)
            else:
                print("Not measured in the browser: there is no chromium on the PATH.")


if __name__ == "__main__":
    main()
