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
    page.get_by_role("button", name="Fill these years").click()


def run_to_dashboard(page):
    page.get_by_role("button", name="Start the run").click()
    page.locator("#findings").wait_for(timeout=FIT_TIMEOUT)
    wait_for_figures(page)


def wait_for_figures(page):
    page.locator("[data-drawn]").first.wait_for()
    expect(page.locator("[data-figure]:not([data-drawn]):visible")).to_have_count(0)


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
