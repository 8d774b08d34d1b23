"""The survey-only and robust models from their forms to their dashboards, and one laid over the other."""

import numpy as np
import pytest
from playwright.sync_api import expect

from fullcatch_core.data.series import StockData, yearly_series
from fullcatch_core.models.robust_production.examples import examples
from fullcatch_core.models.survey_only.examples import hidden_catch_scenario
from fullcatch_core.models.survey_only.simulator import simulate
from tests.browser.steps import open_section, run_to_dashboard, traces, wait_for_figures


def choose(page, stock, title):
    page.goto(f"/stocks/{stock['id']}/runs/new")
    page.locator("label.model", has=page.get_by_text(title, exact=True)).click()


def field(page, label):
    return page.get_by_label(label, exact=True)


def test_robust_production_from_form_to_dashboard(page, server):
    stock = server.api.add_stock("Simulated, with outliers", examples()[0].data)
    choose(page, stock, "Robust production")
    expect(page.locator("label.model:has([value=survey-only])")).to_contain_text("no survey by age")

    shares = "Unreported and recreational catch"
    field(page, f"Add to {shares}").click()
    for name, value in {"From": "2000", "To": "2009", "Unreported share": "30"}.items():
        field(page, f"{shares} 1: {name}").fill(value)
    expect(page.locator("#run-error")).to_contain_text("a share must be below 1")
    field(page, f"{shares} 1: Unreported share").fill("0.3")
    page.get_by_text("More settings and priors").click()
    field(page, "Add to CPUE: Years that start a new q").click()
    field(page, "CPUE: Years that start a new q 1").fill("2012")
    field(page, "Draws").fill("500")
    run_to_dashboard(page)

    expect(page.locator("#verdict")).to_contain_text("The fit converged")
    expect(page.locator("#further-findings")).to_contain_text("1.43 times the landings")
    open_section(page, "Record")
    expect(page.locator("#parameters")).to_contain_text("Catchability of CPUE, 2012–2025")
    open_section(page, "Fit")
    assert traces(page, "#figure-index-1 .plot")["Likely outlier"]["x"] == [1990, 1999, 2006, 2020]


@pytest.mark.slow
def test_survey_only_from_form_to_dashboard_and_over_another_model(page, server):
    truth = simulate(hidden_catch_scenario(), np.random.default_rng(1))
    spawners = yearly_series("index", "Egg survey", truth.years, truth.ssb)
    stock = server.api.add_stock("Simulated, with surveys", StockData(series=[*truth.data.series, spawners]))
    choose(page, stock, "Survey only")
    expect(page.locator("#bounds")).to_be_hidden()
    field(page, "Minimum landing size").fill("33")
    field(page, "Calibration period from").fill("1990")
    field(page, "Calibration period to").fill("2005")
    expect(page.locator("#run-error")).to_contain_text("reaches outside the catch")
    field(page, "Calibration period from").fill("1996")
    page.get_by_text("More settings and priors").click()
    field(page, "Draws").fill("1000")
    run_to_dashboard(page)

    expect(page.locator("#verdict")).to_contain_text("The fit converged")
    open_section(page, "Stock")
    expect(page.locator("#figure-natural-mortality")).to_be_visible()
    open_section(page, "Catch")
    flagged = traces(page, "#figure-catch .plot")["Looks under-reported"]["x"]
    assert set(flagged) >= set(range(2008, 2014))

    server.api.result(server.api.submit(stock, {"model": "robust-production", "draws": 500}, name="Robust"))
    page.goto(f"/stocks/{stock['id']}")
    for box in page.locator("input[name=run]").all():
        box.check()
    page.get_by_role("button", name="Overlay the ticked runs").click()
    page.get_by_label("Rescale to").fill("2005")
    page.get_by_role("button", name="Rescale").click()
    expect(page.locator("#figure-biomass figcaption")).to_contain_text("its own mean over 1996–2005")
    wait_for_figures(page)
    lines = [trace for name, trace in traces(page, "#figure-biomass .plot").items() if name]
    assert [np.mean(line["y"][:10]) for line in lines] == pytest.approx([1, 1])
