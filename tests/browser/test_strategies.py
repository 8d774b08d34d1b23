"""A strategy evaluation from its form to its risk table."""

import pytest
from playwright.sync_api import expect

from fullcatch_core.wording import number
from tests.analysis.test_strategy_loop import NAME, haddock
from tests.browser.looks import TABLET
from tests.browser.steps import FIT_TIMEOUT, open_section, traces, wait_for_figures, wait_until_ready


@pytest.fixture
def run(page, server):
    run = server.api.submit(server.api.add_stock("Haddock", haddock().data), haddock().settings)
    server.api.result(run)
    page.goto(f"/runs/{run['id']}")
    open_section(page, "Strategies")
    return run


def fill(page, values):
    for label, value in values.items():
        page.get_by_role("textbox", name=label).first.fill(value)


RULE = {"Blim": "70000", "Target F of procedure 1": "0.3", "Trigger of procedure 1": "100000"}


def test_a_small_evaluation_is_started_and_its_risk_table_read(page, server, run):
    form = page.locator("#strategy-form")
    expect(form.get_by_role("status")).to_contain_text("16,000 fits: about")
    fill(page, {"Replicates": "10000", "Years": "100"})
    expect(form.get_by_role("alert")).to_contain_text("The limit is 6")
    fill(page, {"Replicates": "5", "Years": "4", "Target F of procedure 2": "a lot"})
    expect(form.get_by_role("alert")).to_contain_text("Procedure 2")

    fill(page, RULE | {"Target F of procedure 2": "0.3", "Trigger of procedure 2": "100000"})
    page.get_by_role("button", name="Add a procedure").click()
    page.get_by_label("Rule of procedure 3").select_option("constant-catch")
    page.get_by_label("Assessment of procedure 3").select_option("none")
    page.get_by_label("Misreporting of scenario 2").select_option("multiple")
    fill(
        page,
        {
            "Catch of procedure 3": "60000",
            "Limit on change of procedure 3": "90",
            "Size of scenario 2": "1.8",
        },
    )
    open_section(page, "Record")
    page.get_by_label("Your comment").fill("Half a <b>thought</b>")
    open_section(page, "Advice")
    page.get_by_text("Options and assumptions of the analyses").click()
    page.get_by_label("Simulated stocks").fill("321")
    open_section(page, "Record")
    expect(page.get_by_label("Your comment")).to_have_value("Half a <b>thought</b>")
    with page.expect_navigation():
        page.get_by_role("button", name="Add the comment").click()
    wait_until_ready(page)
    expect(page.get_by_label("Your comment")).to_have_value("")
    open_section(page, "Advice")
    expect(page.get_by_label("Simulated stocks")).to_have_value("321")
    with page.expect_navigation():
        page.get_by_role("button", name="Discard it").click()
    expect(page.get_by_label("Simulated stocks")).to_have_value("")
    open_section(page, "Strategies")
    expect(form).to_contain_text("input that you have not sent")
    expect(form.get_by_role("status")).to_contain_text("80 fits: under a minute")
    page.get_by_role("button", name="Start the evaluation").click()

    page.locator("#strategy-findings").wait_for(timeout=FIT_TIMEOUT)
    wait_for_figures(page)
    (offer,) = (one for one in server.api("GET", f"/runs/{run['id']}/analyses") if one["name"] == NAME)
    answer = server.api("GET", f"/runs/{run['id']}/analyses/{offer['latest']['id']}")["answer"]
    expect(page.locator("#strategy-findings")).to_contain_text("Catch 1.8 times the quota, 2022–2025")
    assert answer["rows"][-1]["procedure"] == "Constant catch of 60,000, ±90%"
    assert answer["rows"][-1]["risk3"] > answer["rows"][1]["risk3"]
    for row in answer["rows"]:
        group = page.locator("#risk-table tbody", has_text=row["scenario"])
        cells = group.get_by_role("row", name=row["procedure"]).get_by_role("cell")
        expect(cells.nth(1)).to_contain_text(f"{row['risk3']:.0%}")
        expect(cells.nth(4)).to_contain_text(number(row["landings"]))
    drawn = traces(page, "#figure-strategy-trade-off .plot")[answer["rows"][0]["procedure"]]
    assert drawn["y"] == pytest.approx([row["landings"] for row in answer["rows"][::3]])
    assert len(traces(page, "#figure-strategy-ssb-2 .plot")[answer["rows"][0]["procedure"]]["y"]) == 5

    page.set_viewport_size(TABLET)
    box = page.locator(".too-wide:has(#risk-table)")
    assert "Scroll sideways" in box.evaluate("box => getComputedStyle(box, '::before').content")
    box.evaluate("box => { box.scrollIntoView(); box.scrollLeft = box.scrollWidth; }")
    expect(page.locator("#risk-table [scope=row]").first).to_be_in_viewport(ratio=0.9)

    expect(page.locator(".draft")).to_have_count(0)
    page.get_by_text("Change the design and run again").click()
    expect(page.get_by_label("Limit on change of procedure 3")).to_have_value("90")


def test_results_fill_in_and_stay_when_it_is_cancelled(page, run):
    page.get_by_role("button", name="Remove procedure 2").click()
    page.get_by_label("Assessment of procedure 1").select_option("shortcut")
    page.get_by_role("button", name="Add a procedure").click()
    page.get_by_label("Assessment of procedure 2").select_option("reported")
    fill(
        page,
        RULE | {"Target F of procedure 2": "0.3", "Trigger of procedure 2": "100000", "Replicates": "1000"},
    )
    page.get_by_role("button", name="Start the evaluation").click()
    first = page.locator("#so-far").get_by_role("row", name="Short cut").first
    first.wait_for(timeout=FIT_TIMEOUT)
    wait_for_figures(page)
    page.get_by_role("button", name="Cancel Strategy evaluation").click()
    expect(page.get_by_text("The last evaluation was cancelled.")).to_be_visible()
    expect(first).to_contain_text("1,000")
    expect(page.get_by_role("textbox", name="Replicates")).to_have_value("1000")
