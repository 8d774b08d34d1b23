"""The main job in Chromium, against a real server and Celery worker."""

import re
from contextlib import contextmanager

from playwright.sync_api import expect

from fullcatch_core.models.production.examples import appendix_example
from tests.browser.steps import (
    FIT_TIMEOUT,
    fill_bounds,
    open_section,
    run_to_dashboard,
    save_stock,
    traces,
    wait_for_figures,
)
from tests.shared_data import shared


@contextmanager
def busy_worker(server):
    """Keeps new runs waiting, so that their page can be seen."""
    stock = server.api.add_stock("Long runs", appendix_example().data)
    for _ in range(8):
        server.api.submit(stock, {"model": "production", "draws": 10_000})
    try:
        yield
    finally:
        for run in server.api("GET", "/runs", params={"stock_id": stock["id"]})["items"]:
            server.api("DELETE", f"/runs/{run['id']}")


def open_editor(page, server, name="Appendix"):
    stock = server.api.add_stock(name, appendix_example().data)
    page.goto(f"/stocks/{stock['id']}/runs/new")
    return stock


def test_upload_bound_run_read_copy_and_overlay(page, server):
    page.goto("/")
    page.get_by_role("link", name="Add a stock").click()
    page.locator("#files").set_input_files(shared("albacore/albacore.csv"))
    page.get_by_label("Unit of catch").fill("kt")
    expect(page.get_by_role("columnheader", name="Landings (kt)")).to_be_visible()
    save_stock(page, "Albacore")

    fill_bounds(page, 1975, 1982, 1, 2, "Logbooks incomplete")
    page.get_by_label("No upper bound, 1982").check()
    band = traces(page, "#bounds-chart")["Where the catch may lie"]
    assert (band["x"][0], band["base"][0], band["y"][0], len(band["x"])) == (1975, 17.5, 17.5, 8)

    with busy_worker(server):
        page.get_by_role("button", name="Start the run").click()
        expect(page.get_by_role("status")).to_contain_text("Waiting for a worker")
        page.reload()
        expect(page.get_by_role("progressbar")).to_be_visible()
    page.locator("#findings").wait_for(timeout=FIT_TIMEOUT)
    wait_for_figures(page)
    expect(page.locator("#findings")).to_contain_text(
        re.compile(r"In 1975–1982 the catch was about 1\.\d+ times")
    )
    expect(page.locator("#further-findings")).to_contain_text("With the landings taken as true")
    expect(page.locator("#verdict")).to_contain_text("The fit converged")
    open_section(page, "Stock")
    assert "Landings as true" in traces(page, "#figure-kobe .plot")
    open_section(page, "Fit")
    assert {"Observed", "Fitted", "Residual"} <= set(traces(page, "#figure-index-1 .plot"))
    assert set(traces(page, "#figure-prior-1 .plot")) == {"Prior", "Posterior"}
    open_section(page, "Catch")
    expect(page.locator("#bounds-used")).to_contain_text("Logbooks incomplete")
    catch = traces(page, "#figure-catch .plot")
    assert catch["Reported"]["y"][8] == 17.5 < catch["Estimated catch"]["y"][8] < 35
    for format_, start in (("CSV", b"\xef\xbb\xbfyear,reported"), ("SVG", b"<svg"), ("PNG", b"\x89PNG")):
        with page.expect_download() as download:
            page.locator("#figure-catch").get_by_text(format_).click()
        assert download.value.path().read_bytes().startswith(start)

    page.get_by_role("link", name="Copy and change").click()
    expect(page.get_by_label("Upper bound, 1976", exact=True)).to_have_value("2")
    fill_bounds(page, 1975, 1982, 1, 3)
    expect(page.get_by_label("Reason, 1975–1982", exact=True)).to_have_value("Logbooks incomplete")
    page.get_by_role("radio", name="As reported").check()
    page.get_by_label("Name of the run").fill("As reported")
    run_to_dashboard(page)
    page.get_by_role("link", name="All runs").click()
    for box in page.get_by_role("checkbox").all():
        box.check()
    page.get_by_role("button", name="Overlay the ticked runs").click()
    wait_for_figures(page)
    assert traces(page, "#figure-catch .plot")["As reported"]["y"][8] == 17.5


def test_the_form_names_a_fault_and_keeps_what_was_typed(page, server):
    stock = open_editor(page, server)
    page.get_by_label("Lower bound, 2003").fill("3")
    page.get_by_label("Upper bound, 2003", exact=True).fill("2")
    page.get_by_role("button", name="Start the run").click()
    expect(page.locator("#run-error")).to_contain_text("2003")
    expect(page.locator("#run-error")).to_contain_text("is above the upper bound")

    page.get_by_label("Lower bound, 2003").fill("0.5")
    page.get_by_label("Years from", exact=True).fill("1990")
    expect(page.locator("#run-error")).to_contain_text("1990–2010 reaches outside the data")
    page.reload()
    expect(page.get_by_label("Lower bound, 2003")).to_have_value("0.5")
    expect(page.get_by_label("Years from", exact=True)).to_have_value("1990")
    assert server.api("GET", "/runs", params={"stock_id": stock["id"]})["total"] == 0


def test_a_scheme_and_an_edited_prior_reach_the_run(page, server):
    stock = open_editor(page, server)
    fill_bounds(page, 2003, 2005, 1.2, 3, "Landed at night")
    page.get_by_label("Save these bounds as").fill("Night")
    page.get_by_role("button", name="Save scheme").click()
    expect(page.get_by_role("button", name="Delete scheme")).to_be_visible()
    page.get_by_role("button", name="Remove 2003–2005").click()
    page.reload()
    page.get_by_label("Saved schemes").select_option(label="Night")

    page.get_by_text("More settings and priors").click()
    prior = page.get_by_label("Priors: Growth rate r", exact=True)
    expect(prior).to_contain_text("default: lognormal")
    prior.select_option(label="lognormal")
    page.get_by_label("Priors: Growth rate r: Median").fill("0.4")
    with busy_worker(server):
        page.get_by_role("button", name="Start the run").click()
        page.get_by_role("button", name="Cancel the run").click()
        expect(page.get_by_text("The run was cancelled")).to_be_visible()

    (run,) = server.api("GET", "/runs", params={"stock_id": stock["id"]})["items"]
    assert run["settings"]["priors"]["r"]["median"] == 0.4
    assert run["settings"]["bounds"] == [
        {"from": 2003, "to": 2005, "lower": 1.2, "upper": 3, "absolute": False, "reason": "Landed at night"}
    ]


def test_names_stay_text_in_pages_and_plots(page, server):
    name = '</script><img src=x onerror="alert(1)"><b>cod</b>'
    data = appendix_example().data
    data.series[0].unit, data.series[2].name = "<b>t</b>", name
    run = server.api.submit(server.api.add_stock(name, data), {"model": "production"}, name=name)
    server.api.result(run)
    page.goto(f"/runs/{run['id']}")
    wait_for_figures(page)
    expect(page.get_by_role("heading", level=1)).to_have_text(name)
    expect(page.locator("#panel-catch h2")).to_have_text("Catch <b>t</b>")
    open_section(page, "Fit")
    expect(page.locator("#figure-data-overview .ytick").last).to_have_text(name[:30])
    expect(page.locator("main img, main b")).to_have_count(0)
    open_section(page, "Catch")
    expect(page.locator("#figure-catch .ytitle")).to_have_text("Catch (<b>t</b>)")
    expect(page.locator("main img, main b")).to_have_count(0)


def test_the_api_docs_work_offline(page):
    page.goto("/docs")
    expect(page.get_by_text("/api/v1/runs/check").first).to_be_visible()
