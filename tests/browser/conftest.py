import os
import shutil
from contextlib import ExitStack, contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=30_000)


def chromium(playwright):
    """The system's Chromium, or else Playwright's own."""
    path = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    # Intercepting requests instead would turn the cache off, and plotly.js would be compiled again for every page.
    only_loopback = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    return playwright.chromium.launch(executable_path=path, args=[only_loopback])


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        yield chromium(playwright)


@contextmanager
def watched_page(browser, server):
    """A signed-out page that fails its test on any console error, or any request that would leave the server."""
    context = browser.new_context(base_url=server.url, viewport={"width": 1360, "height": 900})
    context.set_default_timeout(40_000)
    page = context.new_page()
    page.faults = []

    def note_if_it_leaves(request):
        if not request.url.startswith((server.url, "blob:", "data:", "file:")):
            page.faults.append(f"request to {request.url}")

    context.on("request", note_if_it_leaves)
    page.on("console", lambda message: message.type == "error" and page.faults.append(message.text))
    page.on("pageerror", lambda error: page.faults.append(str(error)))
    yield page
    context.close()
    assert page.faults == []


@pytest.fixture
def new_page(browser, server):
    """Opens signed-out pages, each as if in a browser of its own."""
    with ExitStack() as stack:
        yield lambda: stack.enter_context(watched_page(browser, server))


@pytest.fixture
def page(new_page, server):
    """A page that is signed in as the owner."""
    return signed_in(new_page(), server)


def signed_in(page, server):
    cookies = [
        {"name": name, "value": value, "url": server.url} for name, value in server.api.cookies.items()
    ]
    page.context.add_cookies(cookies)
    return page
