"""The bounds editor in Chromium: what it shows is what runs."""

import json
from urllib.parse import quote

import numpy as np
import pytest
from playwright.sync_api import expect

from fullcatch_core.data.series import StockData, yearly_series
from fullcatch_core.models.production.examples import appendix_example
from tests.browser.steps import drop, fill_bounds, open_section, run_to_dashboard, save_stock, traces
from tests.models.stocks import period


def open_editor(page, server, *more_series):
    data = StockData(series=[*appendix_example().data.series, *more_series])
    stock = server.api.add_stock("Appendix", data)
    page.goto(f"/stocks/{stock['id']}/runs/new")
    return stock


def cell(page, column, year):
    return page.get_by_label(f"{column}, {year}", exact=True)


def started(page, server, press=None):
    """The run that the form starts, which is cancelled at once."""
    with page.expect_navigation():
        page.keyboard.press(press) if press else page.get_by_role("button", name="Start the run").click()
    path = f"/runs/{page.url.rpartition('/')[2]}"
    server.api.client.post(f"/api/v1{path}/cancel")
    return server.api("GET", path)


def limits(run):
    return [(one["from"], one["to"], one["lower"], one["upper"]) for one in run["settings"]["bounds"]]


def paste(page, text):
    page.evaluate(
        """(text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            document.activeElement.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
        }""",
        text,
    )


def test_typed_bounds_run_and_outlast_the_crumb_new_data_and_a_link(page, server):
    stock = open_editor(page, server)
    page.get_by_label("From", exact=True).fill("2003")
    page.get_by_role("button", name="Start the run").click()
    expect(page.locator("#run-error")).to_contain_text("the period has no last year")
    page.get_by_label("To", exact=True).press_sequentially("2006")
    page.get_by_label("Upper", exact=True).fill("2.5")
    expect(cell(page, "Upper bound", 2006)).to_have_value("2.5")
    run = started(page, server, "Control+Enter")
    assert (run["settings"]["catch"], limits(run)) == ("censored", [(2003, 2006, 1, 2.5)])

    page.get_by_role("link", name="Bounds", exact=True).click()
    expect(page.locator("#periods")).to_contain_text("2003–2006")
    cell(page, "Upper bound", 2009).fill("4")
    edit = {"base_version": 1, "cells": [{"kind": "landings", "year": 2010, "value": 4}]}
    server.api("POST", f"/stocks/{stock['id']}/data/edits", json=edit)
    page.goto(f"/stocks/{stock['id']}/runs/new")
    second = started(page, server)
    assert (second["data_version"], limits(second)) == (2, [(2003, 2006, 1, 2.5), (2009, 2009, 1, 4)])

    page.goto(f"/stocks/{stock['id']}/runs/new")
    expect(page.locator("#source")).to_contain_text("The bounds are those of")
    expect(cell(page, "Upper bound", 2009)).to_have_value("4")
    flagged = quote(json.dumps([period(2006, 2007, 1, 3)]))
    page.goto(f"/stocks/{stock['id']}/runs/new?copy={run['id']}#bounds={flagged}")
    assert limits(started(page, server)) == [(2003, 2005, 1, 2.5), (2006, 2007, 1, 3)]


def test_bounds_from_a_file_show_and_can_be_changed(page, server):
    landings = appendix_example().data.find("landings").by_year([2004, 2005, 2006])
    upper = [float(round(2 * one)) for one in landings]
    open_editor(page, server, yearly_series("catch_upper", "Upper", [2004, 2005, 2006], upper))
    expect(page.get_by_role("radio", name="Within bounds")).to_be_checked()
    expect(cell(page, "Upper bound", 2004)).to_have_value(f"{upper[0]:g}")
    for column in ("Lower bound", "Upper bound"):
        cell(page, column, 2005).fill("")
    cell(page, "Upper bound", 2006).fill(str(upper[2] + 5))
    assert traces(page, "#bounds-chart")["Where the catch may lie"]["x"] == [2004, 2006]
    assert limits(started(page, server)) == [(2005, 2005, 1, 1), (2006, 2006, landings[2], upper[2] + 5)]


def test_the_grid_works_as_a_spreadsheet_and_a_run_is_a_few_keys_away(page, server):
    page.set_viewport_size({"width": 1280, "height": 720})
    open_editor(page, server)
    expect(page.locator("#bounds-chart")).to_be_in_viewport(ratio=1)
    cell(page, "Upper bound", 2002).click()
    for key in ("2", "Enter", "3", "ArrowLeft", "ArrowLeft", "1", ".", "5", "ArrowRight"):
        page.keyboard.press(key)
    for key in ("Shift+ArrowDown", "Shift+ArrowDown", "Control+d"):
        page.keyboard.press(key)
    expect(cell(page, "Upper bound", 2005)).to_have_value("3")
    paste(page, "year\tlower\tupper\r\n2008\t1.1\t4\r\n2009\t1\tinf\r\n")
    expect(cell(page, "No upper bound", 2009)).to_be_checked()
    page.keyboard.press("Control+z")
    expect(cell(page, "Upper bound", 2008)).to_have_value("")
    page.keyboard.press("Control+y")
    paste(page, "2\n" * 20)
    expect(page.locator("#bounds-error")).to_contain_text("Nothing was pasted")

    for _ in range(4):
        page.keyboard.press("Tab")
    expect(page.get_by_role("button", name="Start the run")).to_be_focused()
    assert limits(started(page, server, "Enter")) == [
        (2002, 2002, 1, 2),
        (2003, 2003, 1.5, 3),
        (2004, 2005, 1, 3),
        (2008, 2008, 1.1, 4),
        (2009, 2009, 1, None),
    ]


def test_likely_slips_stop_the_run_once(page, server):
    stock = open_editor(page, server)
    cell(page, "Upper bound", 2003).fill("200000")
    cell(page, "Lower bound", 2005).fill("0.2")
    cell(page, "Upper bound", 2005).fill("0.5")
    last = 10 * appendix_example().data.find("landings").by_year([2010])[0]
    edit = {"base_version": 1, "cells": [{"kind": "landings", "year": 2011, "value": last}]}
    server.api("POST", f"/stocks/{stock['id']}/data/edits", json=edit)
    page.reload()
    page.get_by_role("button", name="Start the run").click()
    expect(page.get_by_role("button", name="Start the run anyway")).to_be_enabled()
    expect(page.locator("#slips li")).to_contain_text(
        ["is 200,000 times the landings", "above their own upper bound", "2011, is 10.0 times 2010"]
    )
    assert server.api("GET", "/runs", params={"stock_id": stock["id"]})["total"] == 0
    page.get_by_role("radio", name="As reported").check()
    expect(page.locator("#bounds-unused")).to_be_visible()
    expect(page.locator("#slips li")).to_have_count(1)


def test_two_fleets_are_uploaded_and_their_discards_bounded_alone(page, tmp_path):
    data = appendix_example().data
    years = data.find("landings").years
    caught, index = (data.of_kind(kind)[0].by_year(years) for kind in ("landings", "index"))
    columns = np.column_stack([years, *(share * caught for share in (0.5, 0.3, 0.15, 0.05)), index])
    header = "year,landings trawl (t),landings gillnet (t),discards trawl (t),discards gillnet (t),cpue"
    np.savetxt(tmp_path / "fleets.csv", columns, "%.6g", ",", header=header, comments="")
    page.goto("/stocks/new")
    drop(page, tmp_path / "fleets.csv")
    expect(page.get_by_role("heading", name="Removals")).to_be_visible()
    save_stock(page, "Trawl and gillnet")

    page.get_by_label("Bounds on").select_option(label="Discards")
    fill_bounds(page, 2003, 2006, 2, 4, "Few observers")
    expect(page.locator("#periods")).to_contain_text("2003–2006, discards")
    row = years.index(2003)
    assert traces(page, "#bounds-chart")["Reported, discards"]["y"][row] == pytest.approx(
        0.2 * caught[row], 1e-4
    )
    run_to_dashboard(page)
    open_section(page, "Catch")
    expect(page.locator("#bounds-used tbody")).to_contain_text("discards")
    split = {
        name.lower(): one["y"] for name, one in traces(page, "#figure-catch-parts .plot").items() if name
    }
    for fleet, landed, discarded in (("trawl", 0.5, 0.15), ("gillnet", 0.3, 0.05)):
        assert split[f"{fleet} landings"][row] == pytest.approx(landed * caught[row], 1e-4)
        assert 2 < split[f"{fleet} discards"][row] / (discarded * caught[row]) < 4
        assert split[f"{fleet} discards"][0] == pytest.approx(discarded * caught[0], 1e-4)


def test_a_period_typed_before_the_scripts_arrive_is_kept(page, server):
    stock = server.api.add_stock("Appendix", appendix_example().data)
    held = []
    page.route("**/run-form.js", lambda route: held.append(route))
    page.goto(f"/stocks/{stock['id']}/runs/new", wait_until="commit")
    page.get_by_label("From", exact=True).fill("2003")
    page.get_by_label("To", exact=True).fill("2006")
    held[0].continue_()
    assert limits(started(page, server)) == [(2003, 2006, 1, 2)]
