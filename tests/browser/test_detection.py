"""From a dropped Lowestoft folder, through detection, to a censored run."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.steps import drop, open_section, run_to_dashboard, save_stock, traces, wait_for_figures
from tests.shared_data import shared


@pytest.mark.slow
def test_a_dropped_folder_through_detection_to_a_censored_run(page):
    page.goto("/stocks/new")
    drop(page, shared("north-sea-cod"))
    wait_for_figures(page)
    expect(page.get_by_role("heading", name="IBTS_Q1_gam: cohort consistency")).to_be_visible()
    save_stock(page, "North Sea cod")

    page.get_by_role("radio", name="Cohort analysis").check()
    page.get_by_role("checkbox", name="Test for under-reporting").check()
    expect(page.locator("#remarks")).to_contain_text("with age 6 as a plus group")
    run_to_dashboard(page)
    expect(page.locator("#findings")).to_contain_text("There is evidence that more fish died")
    expect(page.locator("#findings")).to_contain_text("No plot or advice here counts those fish")
    open_section(page, "Catch")
    expect(page.locator("#explanations")).to_contain_text("Extra natural mortality")
    assert len(traces(page, "#figure-z .plot")["Z_y"]["y"]) == 52
    assert "Score" in traces(page, "#figure-scan .plot")

    link = page.get_by_role("link", name=re.compile("Bound .* in a new run"))
    flagged = link.inner_text().split()[1]
    link.click()
    expect(page.locator("#periods")).to_contain_text(flagged)
    run_to_dashboard(page)
    expect(page.locator("#findings")).to_contain_text(f"In {flagged} the catch was about")
    expect(page.locator("#verdict")).to_contain_text("The fit converged")
    open_section(page, "Catch")
    expect(page.locator("#bounds-used")).to_contain_text("The scan flagged")
