"""From a dropped folder to its years in doubt, on a new installation: `python -m benchmarks.first_run FOLDER [PAUSE]`.

Nothing is compiled, and the examples are waiting. The folder is dropped PAUSE seconds after the account is made.
"""

import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil
from playwright.sync_api import sync_playwright

from tests.browser.conftest import chromium, signed_in, watched_page
from tests.browser.steps import drop, run_to_dashboard, save_stock
from tests.servers import serving


def cpu_seconds(server):
    """Of the web process and its worker."""
    web = psutil.Process(server.process.pid)
    return sum(sum(one.cpu_times()[:2]) for one in (web, *web.children(recursive=True)))


def main(folder, pause):
    with TemporaryDirectory() as scratch, sync_playwright() as playwright:
        browser = chromium(playwright)
        new = {"examples": "true", "compile_ahead": "true", "cache_dir": Path(scratch) / "cache"}
        with serving(Path(scratch) / "data", **new) as server, watched_page(browser, server) as page:
            page.set_default_timeout(300_000)
            signed_in(page, server).goto("/stocks/new")
            time.sleep(pause)
            start, used = time.perf_counter(), cpu_seconds(server)

            def report(step):
                print(
                    f"{step}: {time.perf_counter() - start:.1f} s, {cpu_seconds(server) - used:.1f} s of the server's CPU"
                )

            drop(page, folder)
            save_stock(page, "First")
            report("The bounds editor")
            page.get_by_label("Not sure which years").check()
            run_to_dashboard(page)
            report("The dashboard")
            run = server.api("GET", f"/runs/{page.url.rpartition('/')[2]}")
            print(
                *(f"{key}: {run[key]}" for key in ("created_at", "started_at", "finished_at", "finding")),
                sep="\n",
            )


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), float(sys.argv[2]) if sys.argv[2:] else 0)
