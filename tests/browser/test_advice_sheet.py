"""From a run of North Sea cod, through its reference points, to a printed advice sheet."""

import re

from playwright.sync_api import expect

from fullcatch import read
from fullcatch_core.data.series import StockData
from tests.browser.steps import traces
from tests.browser.test_advice import POINTS_PER_MM, finished, printed_words
from tests.shared_data import shared

UNITS = {"catch_at_age": "thousands"} | dict.fromkeys(
    ("catch_weight", "stock_weight", "landing_weight", "discard_weight"), "kg"
)
SETTINGS = {
    "model": "cohort",
    "years": [1988, 2014],
    "fbar_ages": [2, 4],
    "bounds": [{"from": 1993, "to": 2014, "lower": 1, "upper": 1.5}],
    "draws": 500,
}


def cod():
    """Its files state no units."""
    series = read(shared("north-sea-cod")).data.series
    return StockData(
        series=[one.model_copy(update={"unit": UNITS.get(one.kind, one.unit)}) for one in series]
    )


def run_with(page, name, title, fields):
    page.get_by_text("Options and assumptions of the analyses").click()
    for label, value in fields.items():
        page.locator(f"form[data-options={name}]").get_by_label(label, exact=True).fill(value)
    page.get_by_role("button", name=f"Run {title} with these options").click()
    finished(page, f"#analysis-{name}")


def test_north_sea_cod_to_a_printed_advice_sheet(page, server, browser, tmp_path):
    stock = server.api.add_stock("North Sea cod", cod())
    run = server.api.submit(stock, SETTINGS)
    server.api.result(run)
    page.goto(f"/runs/{run['id']}/advice")

    run_with(page, "reference-points", "Reference points", {"Blim": "107000", "Simulated stocks": "200"})
    expect(page.locator("#ices-points").get_by_role("row", name=re.compile("^Blim"))).to_contain_text(
        "107,000"
    )
    expect(page.locator("#ices-points")).to_contain_text("Landings as true")
    assert len(traces(page, "#figure-stock-recruitment .plot")["Pairs"]["x"]) == 26

    page.get_by_label("Who agreed them, and why").fill("Benchmark of 2015")
    with page.expect_navigation():
        page.get_by_role("button", name="Adopt as the agreed points").click()
    dashboard = page.url
    page.goto(f"/stocks/{stock['id']}/agreed-points")
    page.get_by_label("Bpa").fill("100")
    page.get_by_label("Who agreed them, and why").fill("Benchmark of 2015, with Bpa rounded up")
    page.get_by_role("button", name="Save as the agreed points").click()
    expect(page.locator("#agree").get_by_role("alert")).to_contain_text("Blim (107,000) is above Bpa (100)")
    assert "422" in page.faults.pop()
    page.get_by_label("Bpa").fill("150000")
    page.get_by_role("button", name="Save as the agreed points").click()
    expect(page.get_by_role("row", name="In force")).to_contain_text("150,000")
    page.screenshot(path=tmp_path / "agreed.png")

    page.goto(dashboard)
    run_with(page, "forecast", "Catch options", {"TAC of the year before": "35000"})
    advised = page.locator("#advice-scenarios .strong td").first.inner_text()
    quota = page.locator("#advice-misreporting .strong td").nth(1).inner_text()
    expect(page.locator("#advice-points")).to_contain_text("150,000")
    page.screenshot(path=tmp_path / "dashboard.png", full_page=True)
    with page.expect_download() as download:
        page.get_by_role("link", name="Advice sheet", exact=True).first.click()
    download.value.save_as(tmp_path / "advice.html")

    with browser.new_context(offline=True) as context:
        sheet = context.new_page()
        sheet.goto((tmp_path / "advice.html").as_uri())
        assert sheet.locator("img").evaluate("picture => picture.naturalWidth") > 0
        sheet.pdf(path=tmp_path / "advice.pdf", prefer_css_page_size=True)
    pages = printed_words(tmp_path / "advice.pdf")
    first, second = (" ".join(word for word, _ in words) for words in pages[:2])
    assert len(pages) in (2, 3)
    assert max(right for words in pages for _, right in words) <= (210 - 14) * POINTS_PER_MM + 1
    for words in (
        f"catches in 2016 should be no more than {advised} tonnes",
        f"{quota} tonnes",
        "Bpa rounded up",
    ):
        assert words in first
    assert all(words in second for words in ("TAC unchanged", "Discards", "under misreporting"))
