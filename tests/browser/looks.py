"""What is wrong with a page as it is drawn: what axe-core finds, what is clipped, and words meant for programs."""

import re
import time

from axe_playwright_python.sync_playwright import Axe

from tests.browser.steps import wait_until_ready

PROJECTOR, TABLET = {"width": 1280, "height": 720}, {"width": 768, "height": 1024}

_SETTLE_SECONDS = 20
_CLIPPED = """() => {
    const box = (node) => node.getBoundingClientRect();
    const outside = (inner, outer) => inner.width && 2 < Math.max(
        outer.left - inner.left, inner.right - outer.right, outer.top - inner.top, inner.bottom - outer.bottom);
    const root = document.documentElement;
    const found = root.scrollWidth > root.clientWidth ? [`the page is ${root.scrollWidth} px wide`] : [];
    for (const table of document.querySelectorAll(".scroll > table")) {
        const { scrollWidth, clientWidth } = table.parentElement;
        if (scrollWidth > clientWidth + 1) found.push(`table ${table.id} is too wide`);
    }
    for (const plot of document.querySelectorAll(".js-plotly-plot")) {
        const name = plot.closest("[id]").id;
        if (outside(box(plot.querySelector(".main-svg")), box(plot))) found.push(`${name} overflows`);
        if (plot.querySelector(".legend .scrollbar")?.getAttribute("height") > 0) found.push(`${name}: its legend scrolls`);
        for (const text of plot.querySelectorAll("text")) {
            if (outside(box(text), box(plot))) found.push(`${name}: ${text.textContent}`);
        }
    }
    return found;
}"""
# A key, JSON's null, a number with an exponent, or a value that was lost on its way.
_RAW = re.compile(r"\b(?:[a-z]+(?:_[a-z0-9]+)+|null|[\d.]+e\+\d+|undefined|NaN|nan)\b")


def clipped(page, allowed=()):
    """Plotly follows a change in its box's size after a pause, so only what lasts is returned."""
    wait_until_ready(page)
    deadline = time.monotonic() + _SETTLE_SECONDS
    while True:
        found = [one for one in page.evaluate(_CLIPPED) if one not in allowed]
        if not found or time.monotonic() > deadline:
            return found
        page.wait_for_timeout(100)


def raw_names(page):
    wait_until_ready(page)
    return _RAW.findall(page.locator("main").inner_text())


def inaccessible(page):
    """The serious and critical findings."""
    wait_until_ready(page)
    return [
        f"{one['id']}: {node['html'][:120]}"
        for one in Axe().run(page).response["violations"]
        if one["impact"] in ("serious", "critical")
        for node in one["nodes"]
    ]
