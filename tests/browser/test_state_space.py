"""From a dropped Lowestoft folder to the state-space model's dashboard and residuals."""

import pytest
from playwright.sync_api import expect

from tests.browser.steps import drop, open_section, run_analysis, run_to_dashboard, save_stock, traces
from tests.models.state_space.arrays import stored
from tests.shared_data import shared


def test_north_sea_cod_gives_sams_ssb_and_residuals(page, server, tmp_path):
    theirs = stored("north-sea-cod-default", "fit")
    page.goto("/stocks/new")
    drop(page, shared("north-sea-cod"))
    expect(page.get_by_label("Name of the stock")).to_have_value("north-sea-cod")
    save_stock(page, "North Sea cod")
    page.get_by_label("Preset").select_option(label="SAM")
    page.locator("[name=catch][value=reported]").check()
    run_to_dashboard(page)
    page.screenshot(path=tmp_path / "summary.png")
    drawn = traces(page, "#panel-ssb .plot")["This run"]
    assert drawn["y"] == pytest.approx(theirs["ssb"]["estimate"], rel=1e-3)

    open_section(page, "Stock")
    expect(page.locator("#figure-selectivity")).to_be_visible()
    run_analysis(page, "Fit", "Residuals", "#residual-tests")
    page.screenshot(path=tmp_path / "residuals.png", full_page=True)
    bubbles = traces(page, "#figure-residuals-one-step-3 .plot")
    values = [one for row in theirs["one_step_residuals"]["IBTS_Q3_gam"]["by_year_then_age"] for one in row]
    assert len(bubbles["Above expected"]["x"]) == sum(one > 0 for one in values)
    assert len(bubbles["Below expected"]["x"]) == sum(one < 0 for one in values)

    page.get_by_role("link", name="Copy and change").click()
    page.get_by_text("More settings").click()
    page.get_by_role("button", name="All share: Ages that share a catchability, IBTS_Q3_gam").click()
    page.get_by_label("Ages that share a catchability: IBTS_Q3_gam, age 1").fill("B")
    page.screenshot(path=tmp_path / "grid.png", full_page=True)
    run_to_dashboard(page)
    settings = server.api.result({"id": page.url.split("/")[4]})["settings"]
    assert settings["catchability_groups"]["IBTS_Q3_gam"] == [[1], [2, 3, 4]]
    assert settings["catchability_groups"]["IBTS_Q1_gam"] == [[1], [2], [3], [4, 5]]

    run_the_diagnostics(page, server)


def run_the_diagnostics(page, server):
    """The residuals are among them, though they stand under Fit. They are cancelled, to spare the worker."""
    path = f"/runs/{page.url.split('/')[4]}/analyses"
    open_section(page, "Diagnostics")
    button = page.get_by_role("button", name="Run the diagnostics")

    page.evaluate("() => { FormData = function () { throw new Error('broken on purpose'); }; }")
    button.click()
    expect(page.locator("#page-error")).to_contain_text("This page failed (broken on purpose)")
    expect(button).to_be_enabled()
    assert page.faults.pop() == "broken on purpose"

    page.reload()
    with page.expect_navigation():
        button.click()
    page.wait_for_load_state()
    expect(page.locator("#diagnostics")).to_contain_text("Under way")
    expect(page.locator("#diagnostics")).not_to_contain_text("Not run")
    expect(button).to_have_count(0)
    started = {one["name"]: one["latest"] for one in server.api("GET", path) if one["diagnostic"]}
    assert "residuals" in started
    assert all(started.values())
    for one in started.values():
        server.api.client.post(f"/api/v1{path}/{one['id']}/cancel")
