"""From a run through a sweep and the catch options to the report."""

import shutil
import subprocess
import xml.etree.ElementTree as ElementTree

import pytest
from playwright.sync_api import expect

from fullcatch_core.models.production.examples import appendix_example
from tests.browser.steps import FIT_TIMEOUT, open_section, run_analysis, traces, wait_for_figures

POINTS_PER_MM = 72 / 25.4


def finished(page, selector):
    page.locator(selector).wait_for(timeout=FIT_TIMEOUT)
    expect(page.locator("[data-figure]:not([data-drawn]):visible")).to_have_count(0)


def printed_words(pdf):
    """Each page's words, with their right and bottom edges."""
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext, of poppler, is not installed")
    boxes = subprocess.run(["pdftotext", "-bbox", pdf, "-"], check=True, capture_output=True).stdout
    pages = ElementTree.fromstring(boxes).findall(".//{*}page")
    return [[(word.text, float(word.get("xMax"))) for word in page] for page in pages]


@pytest.mark.slow
def test_a_sweep_the_catch_options_and_a_report_that_prints_whole(page, server, browser, tmp_path):
    example = appendix_example()
    run = server.api.submit(
        server.api.add_stock("Appendix", example.data), example.settings | {"draws": 1000}
    )
    server.api.result(run)
    page.goto(f"/runs/{run['id']}/diagnostics")
    expect(page.locator("#diagnostics").get_by_role("row", name="Runs test")).to_contain_text("Not run")

    run_analysis(page, "Catch", "Sensitivity to the bounds", "#analysis-sensitivity")
    expect(page.locator("#analysis-sensitivity")).to_contain_text("under every bound tried", ignore_case=True)
    assert len(traces(page, "#figure-sensitivity-advice .plot")["Removals"]["y"]) == 8
    expect(page.locator("#figure-sensitivity-b_over_bmsy")).to_contain_text("B/Bmsy, 2011")
    open_section(page, "Stock")
    expect(page.locator("#headline")).to_contain_text("B/Bmsy, 2011")

    run_analysis(page, "Advice", "Catch options", "#catch-options")
    expect(page.locator("#catch-options")).to_contain_text("ICES rule")
    page.get_by_role("button", name="Change the assumptions").click()
    page.get_by_label("Removals per unit landed").fill("2")
    page.get_by_role("button", name="Run Catch options with these options").click()
    finished(page, "text=Each unit landed means 2.00 removed")

    open_section(page, "Diagnostics")
    page.get_by_text("Options and assumptions of the analyses").click()
    page.get_by_role("button", name="Run Runs test with these options").click()
    finished(page, "#analysis-runs-test")
    expect(page.locator("#diagnostics").get_by_role("row", name="Runs test")).to_contain_text("Passed")

    page.get_by_text("Save", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Report", exact=True).click()
    download.value.save_as(tmp_path / "report.html")

    with browser.new_context(offline=True) as context:
        report, faults = context.new_page(), []
        report.on("pageerror", lambda error: faults.append(error))
        report.on("requestfailed", lambda request: faults.append(request.url))
        report.goto((tmp_path / "report.html").as_uri())
        wait_for_figures(report)
        chapters = ["Catch", "Stock", "Fit", "Diagnostics", "Advice", "Record"]
        expect(report.locator("#contents li > a:first-child")).to_contain_text(chapters)
        expect(report.locator("h2.chapter")).to_have_text(
            [f"{i}. {one}" for i, one in enumerate(chapters, 1)]
        )
        report.emulate_media(media="print")
        overflowing = report.evaluate("""() => {
            const edge = document.querySelector("main").getBoundingClientRect().right + 1;
            return [...document.querySelectorAll("table, pre, .main-svg, .legend")]
                .filter((one) => one.getBoundingClientRect().right > edge).map((one) => one.outerHTML.slice(0, 80));
        }""")
        report.pdf(path=tmp_path / "report.pdf", prefer_css_page_size=True)
        figures = report.evaluate("""() => [...document.querySelectorAll(".figures figure")].map(
            (one) => [one.querySelector("h3").textContent, one.querySelector(".xtitle").textContent])""")
    assert (faults, overflowing) == ([], [])

    pages = printed_words(tmp_path / "report.pdf")
    assert max(right for words in pages for _, right in words) <= (210 - 14) * POINTS_PER_MM + 1
    texts = ["".join(word for word, _ in words) for words in pages]
    assert len(figures) > 15
    for top, bottom in figures:
        # A figure's title and its lowest label are on one page.
        assert any(all(label.replace(" ", "") in text for label in (top, bottom)) for text in texts), top
