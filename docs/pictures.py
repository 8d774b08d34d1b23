"""Follows the tutorial on a new server, and saves its pictures: `python -m docs.pictures`."""

from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import sync_playwright

from tests.browser.conftest import chromium, signed_in, watched_page
from tests.browser.steps import wait_for_figures
from tests.browser.test_tutorial import follow
from tests.servers import serving

FOLDER = Path(__file__).parent / "tutorial"


def save(name, page, folder=FOLDER):
    """With few colours, which makes it a third of the size."""
    page.mouse.move(0, 0)
    page.wait_for_timeout(1500)
    shot = Image.open(BytesIO(page.screenshot())).convert("RGB")
    shot.quantize(128, Image.Quantize.FASTOCTREE).save(folder / f"{name}.png", optimize=True)


def main():
    with (
        TemporaryDirectory() as scratch,
        serving(Path(scratch) / "data") as server,
        sync_playwright() as playwright,
    ):
        browser = chromium(playwright)
        with watched_page(browser, server) as page, watched_page(browser, server) as reader:
            follow(signed_in(page, server), reader, save)
            # The same run, now with its reference points, stands for the dashboard in the other pages.
            page.get_by_role("link", name="Back to the dashboard").click()
            wait_for_figures(page)
            save("dashboard", page, FOLDER.parent)


if __name__ == "__main__":
    main()
