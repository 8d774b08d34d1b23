"""Workbooks, pasted tables and edited cells."""

import pytest
from playwright.sync_api import expect

from tests.browser.steps import drop, run_to_dashboard, save_stock, traces, wait_for_figures
from tests.shared_data import shared


def test_a_pasted_table_is_asked_about_then_saved_edited_and_extended(page):
    page.goto("/stocks/new")
    rows = "".join(f"{2001 + i}\t1,{250 + 10 * i}\t{50 - i}\n" for i in range(8))
    page.get_by_label("Or paste cells").focus()
    page.keyboard.insert_text(f"Année\tCaptures (t)\tCPUE\n{rows}")
    expect(page.get_by_role("alert")).to_contain_text("could be 1.32 or 1320")
    expect(page.get_by_role("button", name="Save and set bounds")).to_be_disabled()
    page.get_by_label("Your answer").select_option(".")
    expect(page.get_by_role("cell", name="1250", exact=True)).to_be_visible()
    save_stock(page, "Pasted")

    page.get_by_role("link", name="Data", exact=True).click()
    page.get_by_role("link", name="Edit", exact=True).click()
    page.get_by_label("CPUE (index), 2002").fill("4,9")
    page.get_by_role("button", name="Add a year").click()
    page.keyboard.type("1330000")
    page.get_by_role("button", name="Save as a new version").click()
    expect(page.locator("#save-error")).to_contain_text('CPUE, 2002: "4,9" is not a number')
    page.get_by_label("CPUE (index), 2002").fill("47")
    page.get_by_role("button", name="Save as a new version").click()
    expect(page.locator("#changes")).to_contain_text("1 value added, 1 value changed")
    page.locator(".concern summary").click()
    expect(page.locator(".concern")).to_contain_text("2009")
    wait_for_figures(page)


@pytest.mark.slow
def test_a_real_workbook_is_dropped_corrected_saved_and_fitted(page):
    page.goto("/stocks/new")
    drop(page, shared("formats/xlsx/ct.xlsx"))
    drop(page, shared("canadian-mackerel/survey.dat"))
    expect(page.get_by_role("heading", name="SSB-egg-based-survey")).to_be_visible()
    # These landings are the working group's lower bound.
    page.locator("select[data-field=kind]:has(option[value=landings]:checked)").select_option("catch_lower")
    expect(page.get_by_role("columnheader", name="lower bound of catch")).to_be_visible()
    save_stock(page, "Mackerel")
    run_to_dashboard(page)
    expect(page.locator("#findings")).to_contain_text("In 1968–2018 the catch was about")
    expect(page.locator("#verdict")).to_contain_text("The fit converged")


def test_fleets_and_errors_are_asked_about_shown_and_corrected(page, tmp_path):
    page.goto("/stocks/new")
    rows = "".join(f"{2001 + i},{100 + 9 * i},{60 - i},{20 + i},{50 - 3 * i},0.2\n" for i in range(8))
    (tmp_path / "stock.csv").write_text(f"year,landings (t),landings Faroes (t),discards (t),cpue,se\n{rows}")
    drop(page, tmp_path / "stock.csv")
    expect(page.get_by_role("alert")).to_contain_text("are both landings")
    page.get_by_label("Add them as fleets").check()
    expect(page.get_by_role("heading", name="Removals")).to_be_visible()
    page.get_by_label("Form of se").select_option("cv")
    expect(page.get_by_role("columnheader", name="cpue (CVs)")).to_be_visible()
    save_stock(page, "Two fleets")

    page.get_by_role("link", name="Data", exact=True).click()
    page.get_by_role("link", name="Edit", exact=True).click()
    expect(page.get_by_label("Landings (from the parts, tonnes), 2001")).to_be_disabled()
    page.get_by_label("Landings, Faroes (tonnes), 2001").fill("77")
    page.get_by_label("The errors of cpue are").select_option("log")
    page.get_by_role("button", name="Save as a new version").click()
    expect(page.locator("#changes")).to_contain_text("2 values changed, 1 detail changed")
    expect(page.locator("table.values").get_by_role("cell", name="177", exact=True)).to_be_visible()
    wait_for_figures(page)
    assert [trace["y"][0] for trace in traces(page, "[data-drawn] .plot >> nth=0").values()] == [100, 77, 20]
