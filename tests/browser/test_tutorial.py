"""The tutorial, step by step. `python -m docs.pictures` takes the same steps for its pictures."""

import re

from playwright.sync_api import expect

from tests.browser.steps import (
    FIT_TIMEOUT,
    drop,
    open_section,
    run_to_dashboard,
    save_stock,
    wait_for_figures,
)
from tests.release import ROOT
from tests.shared_data import HADDOCK


def follow(page, reader, picture):
    """Gives the words of the pages on the way. `reader` is signed out, and `picture(name, page)` takes one."""
    seen = []

    def look(name=None):
        seen.append(page.inner_text("main"))
        if name:
            picture(name, page)

    page.set_viewport_size({"width": 1280, "height": 720})
    page.goto("/")
    look()
    with page.expect_navigation():
        page.get_by_role("link", name="Add a stock").click()
    drop(page, HADDOCK)
    expect(page.locator("#reading-summary")).to_contain_text("7 series were read from 6 files")
    page.get_by_label("Name of the stock").fill("Tutorial haddock")
    look("files")
    save_stock(page, "Tutorial haddock")

    page.get_by_label("Not sure which years").check()
    expect(page.locator("#years tr", has_text="1991")).not_to_contain_text("trusted")
    look("bounds")
    run_to_dashboard(page)
    expect(page.locator("#findings")).to_contain_text("probably under-reported in 2001–2008")
    look("dashboard")

    open_section(page, "Catch")
    look()

    open_section(page, "Advice")
    look()
    page.get_by_role("button", name="Work out the advice").click()
    page.locator("#advice-scenarios").wait_for(timeout=FIT_TIMEOUT)
    wait_for_figures(page)
    page.locator("#analysis-forecast").evaluate("section => section.scrollIntoView()")
    look("advice")
    with page.expect_download() as saved:
        page.locator("#analysis-forecast").get_by_role("link", name="Advice sheet", exact=True).click()
    assert "catches in 2022 should be no more than" in saved.value.path().read_text(encoding="utf-8")

    page.get_by_role("link", name="Share").click()
    page.get_by_role("button", name="Make a link").click()
    expect(page.locator("#issued")).to_be_visible()
    look()
    reader.goto(page.get_by_label("The link").input_value())
    expect(reader.locator("#findings")).to_contain_text("probably under-reported in 2001–2008")
    return "\n".join(seen)


def test_the_tutorial_can_be_followed_and_names_only_controls_that_are_there(page, new_page):
    text, pictures = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8"), []
    seen = follow(page, new_page(), lambda name, _: pictures.append(name))
    assert [label for label in re.findall(r"\*\*(.+?)\*\*", text) if label not in seen] == []
    assert re.findall(r"\(tutorial/(\w+)\.png\)", text) == pictures
