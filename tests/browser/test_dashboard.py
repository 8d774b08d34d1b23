"""Real stocks on the dashboard: the way to the answer, one story in every view, and pages that can be projected."""

import re

import pytest
from playwright.sync_api import expect

from fullcatch import read
from tests.browser.looks import PROJECTOR, TABLET, clipped, inaccessible, raw_names
from tests.browser.steps import (
    FIT_TIMEOUT,
    drop,
    fill_bounds,
    open_section,
    run_to_dashboard,
    save_stock,
    traces,
    wait_for_figures,
)
from tests.browser.test_editor import cell, limits, started
from tests.models.stocks import period
from tests.shared_data import shared


@pytest.fixture(scope="module")
def cod(server):
    """A finished run of North Sea cod, with a diagnostic that fails."""
    stock = server.api.add_stock("North Sea cod", read(shared("north-sea-cod")).data)
    settings = {"model": "state-space", "bounds": [period(1993, 2005, upper=2)], "analyses": ["residuals"]}
    run = server.api.submit(stock, settings)
    assert server.api.result(run)["analyses"]["residuals"]["passed"] is False
    return run


def test_from_dropped_files_to_the_chance_of_each_year_and_on_to_bounds(page, server):
    clicks = []
    page.expose_function("countClick", lambda: clicks.append(1))
    page.add_init_script("addEventListener('pointerdown', () => countClick(), true)")
    page.set_viewport_size(PROJECTOR)
    page.goto("/stocks/new")
    drop(page, shared("north-sea-cod"))
    wait_for_figures(page)
    save_stock(page, "North Sea cod")
    first_choice = page.locator("#treatments input").first
    expect(first_choice).to_have_accessible_name("Not sure which years")
    first_choice.check()
    expect(cell(page, "Upper bound", 1968)).to_have_attribute("placeholder", "2.5")
    drawn = traces(page, "#bounds-chart")["Where the catch may lie"]["x"]
    assert clipped(page) == []
    run_to_dashboard(page)

    assert len(clicks) == 3
    for panel in ("catch", "p_under_reported", "ssb", "fbar", "recruitment"):
        expect(page.locator(f"#panel-{panel}")).to_be_in_viewport(ratio=1)
    assert clipped(page) == []
    weighing = server.api("GET", f"/runs/{page.url.rpartition('/')[2]}/result")["weighing"]
    assert drawn == [one["year"] for one in weighing["years"]]
    expect(page.locator("#findings")).to_contain_text(re.compile("before the data.*change in M"))
    expect(page.get_by_text("is at the edge of its interval")).to_be_visible()

    found = weighing["periods"][0]
    open_section(page, "Catch")
    page.get_by_role("link", name=re.compile(f"Bound {found['first']}.* in a new run")).click()
    expect(page.get_by_role("radio", name="Within bounds")).to_be_checked()
    run = started(page, server)
    assert (run["settings"]["catch"], limits(run)) == ("censored", [(found["first"], found["last"], 1, 2.5)])

    page.get_by_role("link", name="Bounds", exact=True).click()
    page.get_by_role("radio", name="Not sure which years").check()
    page.get_by_role("button", name="Clear all").click()
    page.locator("#fill").get_by_label("Chance").fill("0.4")
    fill_bounds(page, 1993, 2005, 1, 2)
    settings = started(page, server)["settings"]
    assert (settings["catch"], [one["chance"] for one in settings["bounds"]]) == ("suspect", [0.4])


def test_from_no_blim_to_an_advice_sheet_and_every_section_can_be_read(page, cod):
    page.set_viewport_size(PROJECTOR)
    page.goto(f"/runs/{cod['id']}")
    page.get_by_role("link", name="Add reference points").click()
    advise = page.get_by_role("button", name="Work out the advice")
    advise.click()
    page.get_by_label("Blim, as the group sets it").fill("107000", timeout=FIT_TIMEOUT)
    advise.click()
    page.get_by_role("link", name="Advice sheet", exact=True).wait_for(timeout=FIT_TIMEOUT)
    expect(page.locator("#analysis-forecast")).to_contain_text("When the MSY approach is applied")
    expect(page.locator("#to-advice")).to_have_count(0)
    sheet = page.request.get(f"/api/v1/runs/{cod['id']}/files/advice.html").text()
    assert "In 1993–2005 the catch was about" in sheet
    assert "residuals show a pattern" in sheet

    open_section(page, "Summary")
    assert traces(page, "#panel-ssb .plot")["Blim 107,000"]["y"] == [107_000] * 2
    for part in ("#findings", "#verdict", "#panels"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    assert clipped(page) == []

    page.set_viewport_size(TABLET)
    for title in ("Catch", "Stock", "Fit", "Diagnostics", "Advice", "Strategies", "Record", "Summary"):
        open_section(page, title)
        assert (clipped(page), raw_names(page), inaccessible(page)) == ([], [], []), title
    page.get_by_role("link", name="Copy and change").click()
    page.get_by_text("More settings and priors").click()
    page.get_by_label("Catch sd", exact=True).fill("-1")
    expect(page.locator("#run-error")).to_contain_text("“Catch sd”")
    assert (clipped(page), raw_names(page), inaccessible(page)) == ([], [], [])


@pytest.mark.parametrize("with_data", [False, True])
def test_a_link_has_the_owners_claim_and_failed_diagnostics(page, new_page, server, cod, with_data):
    page.goto(f"/runs/{cod['id']}")
    claim = page.locator("#findings p").first.inner_text()
    outside = new_page()
    outside.set_viewport_size(PROJECTOR)
    outside.goto(server.api("POST", f"/runs/{cod['id']}/links", json={"with_data": with_data})["url"])
    expect(outside.locator("#findings p").first).to_have_text(claim)
    expect(outside.locator("#verdict")).to_contain_text("Failed diagnostics: Residuals")
    expect(outside.locator("#verdict")).to_contain_text("Diagnostics still to run")
    expect(outside.locator("#verdict")).to_be_in_viewport()


def test_mackerel_says_that_its_catch_is_the_middle_of_its_bounds(page, server):
    stock = server.api.add_stock("Mackerel", read(shared("canadian-mackerel")).data)
    page.goto(f"/stocks/{stock['id']}/runs/new")
    expect(page.locator("#slips")).to_contain_text("In 1968 and 1973–1974 the catch at age")
    shown = traces(page, "#bounds-chart")["Reported"]["y"]
    page.get_by_role("button", name="Start the run").click()
    expect(page.get_by_role("button", name="Start the run anyway")).to_be_enabled()
    run_to_dashboard(page)

    assert traces(page, "#panel-catch .plot")["Reported"]["y"] == pytest.approx(shown, rel=0.01)
    headline = page.locator("#findings strong")
    expect(headline).to_contain_text("only their middle: the data cannot tell")
    expect(page.locator("#findings")).not_to_contain_text("more than reported")
    expect(page.locator("#findings")).not_to_contain_text("only in")
    expect(page.locator("#findings")).to_contain_text("2016 and 2018 the bounds assume under-reporting")
    expect(page.locator("#verdict")).to_contain_text("above its own upper bound")
    claim = page.locator("#findings p").first.inner_text()
    link = server.api("POST", f"/runs/{page.url.rpartition('/')[2]}/links", json={})["url"]
    assert server.api("GET", f"/shared/{link.rpartition('/')[2]}/result")["findings"][0] == claim
    open_section(page, "Catch")
    assert traces(page, "#figure-catch_multiplier .plot")["Assumed under-reported"]["x"][-2:] == [2016, 2018]
    expect(page.locator("#bounds-from-data")).to_contain_text("1968–2018 came with the stock's data")
    page.get_by_text("The catch by year, and whose number it is").click()
    expect(page.locator("#catch-by-year").get_by_role("row", name="1990")).to_contain_text(
        "Mostly the bounds"
    )
