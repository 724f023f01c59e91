"""Takes the manual's picture of a crew's console, in Chromium. `make pictures` runs it."""

import os
import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from scenes.classroom.classroom import Classroom
from scenes.loading.loader import Options, load
from viewer.web.hosting import Hosting, write_page

PICTURE = Path(__file__).parents[1] / "docs" / "classroom.png"


def operate(page: Page) -> None:
    page.get_by_label("Your name").fill("First seat")
    for role in ("Director", "Power"):
        page.get_by_role("checkbox", name=role).check()
    page.get_by_role("button", name="Join", exact=True).click()
    page.get_by_role("tab", name="Commands").click()
    for contact in ("4:4", "6:1"):
        page.get_by_role("button", name="Skip to the next contact").click()
        page.wait_for_selector(f"#clock:text-matches('^{contact}.:..$')")
        page.get_by_label("Warp").select_option("20")
        page.wait_for_selector("#link-details:has-text('the recorder is empty')")
        page.get_by_label("Warp").select_option("1")
        page.get_by_label("Command", exact=True).select_option("ping")
        page.locator("#sending button").click()
    for command in ("reset_computer", "set_mode"):
        page.get_by_label("Command", exact=True).select_option(command)
        page.get_by_role("button", name="Add to the stack").click()
    page.get_by_role("checkbox", name="est_spin_deg_s").uncheck()
    page.get_by_role("checkbox", name="load_w", exact=True).check()
    page.wait_for_timeout(2000)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        os.environ["ASHWATCH_DATA"] = folder
        loaded = load("drill-power-drain", Options())
        hosting = Hosting(lambda: Classroom.begin(loaded, 1, True, write_page), "127.0.0.1", 0, None)
        try:
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
            page = browser.new_page(viewport={"width": 1440, "height": 860})
            page.goto(hosting.server.address_for(hosting.classroom.crews[0]))
            operate(page)
            page.screenshot(path=PICTURE)
        finally:
            hosting.close(is_for_good=False)


if __name__ == "__main__":
    main()
