"""A suspect run's strip, table and sweep, and what a link without data shows of them."""

import re

import numpy as np
from playwright.sync_api import expect

from fullcatch_core.studies._suspect_stocks import TRUTHS, simulate
from tests.browser.looks import PROJECTOR, clipped, raw_names
from tests.browser.steps import open_section, traces, wait_for_figures


def test_a_chance_always_stands_with_its_prior_and_its_rivals(page, new_page, server):
    stock = server.api.add_stock(
        "Simulated suspect", simulate(TRUTHS["period"], np.random.default_rng(1)).data
    )
    options = {"sensitivity": {"uppers": [1, 1], "chances": [0.05, 0.5]}, "detection": {"simulations": 19}}
    settings = {"model": "state-space", "catch": "suspect", "draws": 100, "analysis_options": options}
    run = server.api.finished(server.api.submit(stock, settings | {"analyses": ["sensitivity", "detection"]}))
    weighing = server.api.result(run)["weighing"]
    page.set_viewport_size(PROJECTOR)
    page.goto(f"/runs/{run['id']}")
    wait_for_figures(page)
    open_section(page, "Catch")

    strip = traces(page, "#figure-p_under_reported .plot")
    assert np.allclose(strip["After the data"]["y"], [one["posterior"] for one in weighing["years"]])
    assert strip["Before the data"]["y"] == [0] * 5 + [0.15] * 30
    order = page.locator("figure[data-figure]").evaluate_all("all => all.map((one) => one.id)")
    assert order[:3] == ["figure-catch", "figure-p_under_reported", "figure-z"]
    expect(page.locator("#figure-p_under_reported .plot")).to_contain_text("a change in M")
    expect(page.locator("#rivals")).to_contain_text(re.compile(r"in 20\d\d–20\d\d\s*0.15.*Rival", re.DOTALL))
    expect(page.locator("#chance-sweep")).to_contain_text(
        re.compile("from 0.05.*from 0.50.*Rival", re.DOTALL)
    )
    assert (clipped(page), raw_names(page)) == ([], [])

    reader = new_page()
    reader.goto(server.api("POST", f"/runs/{run['id']}/links", json={})["url"])
    wait_for_figures(reader)
    expect(reader.locator("#findings")).to_contain_text(
        re.compile("from 0.15 before the data.*from 0.30", re.DOTALL)
    )
    expect(reader.locator("#rivals")).to_contain_text("Rival: a drifting survey")
    expect(reader.locator("#rivals")).not_to_contain_text("missing")
