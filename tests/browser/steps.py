"""What a user does on the pages."""

from playwright.sync_api import expect

FIT_TIMEOUT = 300_000


def save_stock(page, name):
    page.get_by_label("Name of the stock").fill(name)
    page.get_by_role("button", name="Save and set bounds").click()
    expect(page.get_by_role("heading", name="Set bounds and run")).to_be_visible()


def fill_bounds(page, first, last, lower, upper, reason=""):
    for field, value in {"from": first, "to": last, "lower": lower, "upper": upper, "reason": reason}.items():
        page.locator(f"#fill [name={field}]").fill(str(value))
    page.get_by_role("button", name="Next period").click()


def run_to_dashboard(page):
    page.get_by_role("button", name="Start the run").click()
    page.locator("#findings").wait_for(timeout=FIT_TIMEOUT)
    wait_for_figures(page)


def open_section(page, title):
    """Goes to a section of the dashboard, and waits until its figures are drawn."""
    link = page.get_by_role("navigation", name="Sections").get_by_role("link", name=title, exact=True)
    with page.expect_navigation():
        link.click()
    wait_until_ready(page)


def run_analysis(page, section, title, shown):
    """Starts an analysis with its default options, and waits for the selector `shown`."""
    open_section(page, section)
    page.get_by_role("button", name=title, exact=True).click()
    page.locator(shown).wait_for(timeout=FIT_TIMEOUT)
    wait_until_ready(page)


def wait_until_ready(page):
    """A page shows before its scripts have run, with its buttons dimmed and its figures empty."""
    expect(page.locator("html.loading, [data-figure]:not([data-drawn]):visible")).to_have_count(0)


def wait_for_figures(page):
    page.locator("[data-drawn]").first.wait_for()
    wait_until_ready(page)


def traces(page, selector):
    """The drawn traces of a plot, by name."""
    return {trace.get("name"): trace for trace in page.locator(selector).evaluate("plot => plot.data")}


def drop(page, path):
    """Drags a real file or folder onto the upload page, as the desktop would."""
    box = page.locator("#drop").bounding_box()
    dragged = {"items": [], "files": [str(path)], "dragOperationsMask": 1}
    session = page.context.new_cdp_session(page)
    for step in ("dragEnter", "dragOver", "drop"):
        session.send(
            "Input.dispatchDragEvent", {"type": step, "x": box["x"] + 20, "y": box["y"] + 20, "data": dragged}
        )
