"""Asking whether censoring would help, and the page of studies."""

from playwright.sync_api import expect

from fullcatch_core.models.production.examples import appendix_example
from tests.browser.steps import FIT_TIMEOUT, traces, wait_for_figures
from tests.service.people import BOUNDED

NAME = "<b>Cod</b> & =co"


def test_from_a_run_to_a_study_of_it(page, server):
    run = server.api.submit(server.api.add_stock(NAME, appendix_example().data), BOUNDED)
    server.api.result(run)
    page.goto(f"/runs/{run['id']}/catch")
    page.get_by_role("button", name="Would censoring help?").click()
    page.get_by_role("button", name="Cancel the study").click()
    expect(page.get_by_role("heading", name="The study was cancelled")).to_be_visible()

    page.get_by_role("link", name="All studies").click()
    row = page.get_by_role("row", name=NAME)
    row.get_by_role("button", name="Delete").click()
    expect(row).to_have_count(0)
    page.get_by_role("button", name="Undo").click()
    expect(row).to_contain_text("Cancelled")
    form = page.get_by_role("form", name="Would censoring help my stock?")
    form.get_by_label("Run").select_option(run["id"])
    form.get_by_label("Replicates").fill("2")
    form.get_by_role("button").click()
    page.get_by_role("region", name="Findings").wait_for(timeout=FIT_TIMEOUT)
    wait_for_figures(page)
    expect(page.get_by_text("With only 2 replicates")).to_be_visible()
    report = server.api("GET", f"/studies/{page.url.rpartition('/')[2]}/report")
    drawn = traces(page, "#figure-my-stock-1 .plot")["Censored"]["y"]
    assert drawn == [one["censored"]["rmse"] for one in report["comparison"]["hidden"].values()]

    page.get_by_role("link", name=NAME).click()
    expect(page.get_by_text(report["findings"][0])).to_be_visible()
