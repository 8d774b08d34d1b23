"""From files to a run and on to next year: the overview, units, a new year, the queue, and a shared comparison."""

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import signed_in, watched_page
from tests.browser.looks import PROJECTOR, TABLET, clipped, inaccessible
from tests.browser.steps import drop, save_stock, wait_for_figures
from tests.servers import serving
from tests.shared_data import HADDOCK, shared

AS_REPORTED = {"model": "state-space"}


def unclipped(page):
    """On a tablet and on a projector, and with nothing serious for axe-core."""
    for size in (TABLET, PROJECTOR):
        page.set_viewport_size(size)
        # The tables of every value have no id. They scroll, since a stock can have any number of series.
        assert clipped(page, allowed={"table  is too wide"}) == []
    assert inaccessible(page) == []


def paste(page, text):
    page.evaluate(
        """(text) => {
          const clipboardData = new DataTransfer();
          clipboardData.setData("text/plain", text);
          const event = new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true });
          document.activeElement.dispatchEvent(event);
        }""",
        text,
    )


@pytest.fixture
def cod(server):
    return server.api.upload("Cod", *sorted(shared("north-sea-cod").iterdir()))


def test_standard_files_get_a_summary_and_an_overview_and_one_click_saves_them(page):
    page.goto("/stocks/new")
    drop(page, shared("swordfish"))
    expect(page.locator("#reading-summary")).to_contain_text(
        "17 series were read from 3 files, for 1950–2015"
    )
    expect(page.locator("#reading-notes li:visible")).to_have_text(
        [
            "seSWO_SA.csv, each of 8 series: it is read as the standard error of the log index, which is about its CV."
        ]
    )
    expect(page.locator("#every-note li")).to_have_count(24)
    expect(page.locator("#overview tr", has_text="URU_LL").first.get_by_role("img")).to_have_accessible_name(
        "2001–2012: values"
    )
    unclipped(page)

    page.goto("/stocks/new")
    drop(page, shared("north-sea-cod"))
    expect(page.locator("#reading-summary")).to_contain_text("12 series were read from 11 files")
    expect(page.locator("#reading-notes li:visible")).to_have_count(0)
    page.get_by_role("button", name="They are thousands, kg and tonnes").click()
    expect(page.locator("#overview tr", has_text="Weight in the stock")).to_contain_text("kg")
    expect(page.locator("#reading-summary")).not_to_contain_text("not stated")
    unclipped(page)
    save_stock(page, "Cod with units")
    page.get_by_role("link", name="Cod with units").click()
    expect(page.locator("#overview tr", has_text="Catch at age")).to_contain_text("thousands")
    unclipped(page)


def test_units_that_are_stated_later_reach_an_old_dashboard(page, server, cod):
    run = server.api.finished(server.api.submit(cod, AS_REPORTED))
    page.goto(f"/runs/{run['id']}")
    expect(page.locator("#findings")).to_contain_text("128,000 in the data's units")

    page.goto(f"/stocks/{cod['id']}")
    page.get_by_role("link", name="State the units").click()
    page.get_by_role("button", name="They are thousands, kg and tonnes").click()
    page.get_by_role("button", name="Save as a new version").click()
    expect(page.locator("#changes")).to_contain_text("5 details changed")
    page.goto(f"/runs/{run['id']}")
    expect(page.locator("#findings")).to_contain_text("128,000 t (")
    expect(page.locator("#newer-data")).to_have_count(0)
    assert "data's units" not in page.content().replace("&#39;", "'").replace("\\u0027", "'")


def test_a_year_is_added_to_cod_in_three_clicks_and_the_old_dashboard_says_so(page, server, cod):
    run = server.api.finished(server.api.submit(cod, AS_REPORTED))
    page.goto(f"/stocks/{cod['id']}")
    page.get_by_role("link", name="Add a year").click()
    expect(page.locator("table[aria-label='Catch at age']").get_by_label("1, 2015")).to_be_focused()
    paste(page, "2015\t9000\t8000\t7000\t3000\t900\t400\r\n")
    expect(page.locator("#save-error")).to_contain_text(
        "1 × 7 cells were pasted where there is room for 1 × 6"
    )
    paste(page, "9000\t8000\t7000\t3000\t900\t400\r\n")
    page.locator("table[aria-label^='IBTS_Q1']").get_by_label("1, 2016").focus()
    paste(page, "  900 2100  1500 400 200")
    page.get_by_role("button", name="Repeat last year's weights and biology").click()
    unclipped(page)
    page.get_by_role("button", name="Save as a new version").click()
    expect(page.locator("#changes")).to_contain_text("65 values added")

    series = {
        one["name"]: one["values"] for one in server.api("GET", f"/stocks/{cod['id']}/data/2")["series"]
    }
    assert series["Catch at age"][-1] == {"year": 2015, "age": 6, "value": 400}
    assert series["IBTS_Q1_gam"][-4] == {"year": 2016, "age": 2, "value": 2100}
    assert series["IBTS_Q3_gam"][-1]["year"] == 2014
    assert series["Natural mortality"][-6] == series["Natural mortality"][-12] | {"year": 2016}

    page.goto(f"/runs/{run['id']}")
    expect(page.locator("#newer-data")).to_contain_text(
        "This run is on version 1, and the latest is version 2"
    )
    page.get_by_role("link", name="Repeat it on the latest data").click()
    page.get_by_role("button", name="Start the run").click()
    expect(page.locator("#findings")).to_contain_text("SSB in 2016", timeout=300_000)


def test_a_first_run_goes_before_the_examples_and_a_waiting_run_shows_its_place(browser, tmp_path):
    with (
        serving(tmp_path / "data", "--no-worker", examples="true") as server,
        watched_page(browser, server) as page,
    ):
        examples = server.api("GET", "/runs")["items"]
        stock = server.api.upload("Mine", *HADDOCK.iterdir())
        first, second = (server.api.submit(stock, AS_REPORTED) for _ in range(2))
        signed_in(page, server).goto(f"/runs/{first['id']}")
        expect(page.get_by_role("status")).to_contain_text("Place in the queue: 1")
        page.goto(f"/runs/{second['id']}")
        expect(page.get_by_role("status")).to_contain_text("Place in the queue: 2")
        server.api("POST", f"/runs/{first['id']}/cancel")
        expect(page.get_by_role("status")).to_contain_text("Place in the queue: 1")
        page.goto("/")
        expect(page.get_by_text(f"Queued, place {len(examples) + 1}")).to_be_visible()
        unclipped(page)


def test_a_comparison_lists_what_differs_and_is_shared_without_its_data(page, new_page, server):
    stock = server.api.upload("Compared", *HADDOCK.iterdir())
    bounded = AS_REPORTED | {"bounds": [{"from": 2001, "to": 2008, "upper": 2.5}]}
    for name, settings in {"Trusted": AS_REPORTED, "Doubted": bounded}.items():
        server.api.finished(server.api.submit(stock, settings, name=name))
    page.goto(f"/stocks/{stock['id']}")
    page.get_by_label("Overlay Trusted").check()
    page.get_by_label("Overlay Doubted").check()
    page.get_by_role("button", name="Overlay the ticked runs").click()
    differing = page.locator("#settings-that-differ")
    expect(differing.locator("tr", has_text="2001–2008")).to_contain_text("2.5")
    expect(differing).not_to_contain_text("Seed")
    expect(page.locator("#figure-ssb")).to_be_visible()
    unclipped(page)

    page.get_by_role("link", name="Share").click()
    expect(page.locator("#preview #compared")).to_contain_text("Doubted")
    page.get_by_role("button", name="Make a link").click()
    expect(page.locator("#issued-list")).to_contain_text("Comparison of 2")
    reader = new_page()
    reader.goto(page.get_by_label("The link").input_value())
    wait_for_figures(reader)
    expect(reader.locator("#settings-that-differ tr", has_text="2001–2008")).to_contain_text("2.5")
    expect(reader.locator("#figure-ssb_over_mean")).to_be_visible()
    expect(reader.locator("#figure-ssb, #figure-catch, a[href^='/runs']")).to_have_count(0)
