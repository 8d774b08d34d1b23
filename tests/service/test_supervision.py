"""The worker on a laptop: one that sleeps, whose current folder holds anything, or where it cannot start."""

import os
import subprocess
import sys
import time
from importlib.metadata import packages_distributions
from itertools import pairwise
from pathlib import Path

import psutil
import pytest

from fullcatch.cli import supervisor
from fullcatch.config import Config
from fullcatch.jobs.service import jobs_of
from fullcatch_core.models.production.examples import appendix_example
from tests.servers import serving, wait_for
from tests.service.people import BOUNDED, QUICK, worker


def test_a_run_outlasts_a_pause_of_the_whole_server(tmp_path):
    with serving(tmp_path / "data", lost_after=4, max_attempts=1) as server:
        run = server.api.submit(server.api.add_stock("Appendix", appendix_example().data), BOUNDED)
        started = server.api.until(run, "running")["started_at"]
        web = psutil.Process(server.process.pid)
        (fitting,) = web.children()
        for process in (web, fitting):
            process.suspend()
        time.sleep(5)
        # The sweep wakes first.
        web.resume()
        time.sleep(0.3)
        fitting.resume()
        # Long enough for a lost job to be noticed.
        time.sleep(4.5)
        after = server.api("GET", f"/runs/{run['id']}")
        assert (after["error"], after["started_at"]) == (None, started)
        assert after["status"] in ("running", "succeeded")


def test_sleep_does_not_count_towards_the_time_limit(app, api, stock, monkeypatch):
    run, monotonic = api.submit(stock, QUICK), time.monotonic

    def stage_is(stage):
        with app.state.sessions() as db:
            return jobs_of(db, run["id"])[0].stage in (stage, "Failed")

    def handler(sessions, claim, progress):
        for hours, stage in enumerate(("Awake", "Woken", "Still going")):
            monkeypatch.setattr(time, "monotonic", lambda hours=hours: monotonic() + 7200 * hours)
            progress(stage, 0.5)
            while not stage_is(stage):
                time.sleep(0.05)
        return lambda db: None

    worker(app, fit=handler).work()
    assert api("GET", f"/runs/{run['id']}")["status"] == "succeeded"


@pytest.fixture
def imported(tmp_path):
    """A file that is written if any module is imported from `tmp_path`, which has one of every name."""
    note = tmp_path / "imported.txt"
    for name in {*sys.stdlib_module_names, *packages_distributions(), "fullcatch"}:
        if name.isidentifier():
            (tmp_path / f"{name}.py").write_text(f"open({str(note)!r}, 'a').write(__name__ + ' ')")
    return note


def test_the_worker_imports_nothing_from_the_current_folder(tmp_path, imported):
    # As the installed command starts.
    with serving(tmp_path / "data", command=(sys.executable, "-P", "-m", "fullcatch")) as server:
        run = server.api.submit(server.api.add_stock("Appendix", appendix_example().data), QUICK)
        wait_for(lambda: imported.exists() or server.api("GET", f"/runs/{run['id']}")["status"] != "queued")
        assert not imported.exists(), imported.read_text()


def test_nor_do_the_processes_that_a_command_spawns(tmp_path, imported):
    command = tmp_path / "bin" / "command.py"
    command.parent.mkdir()
    command.write_text("""
if __name__ == "__main__":
    import multiprocessing
    from fullcatch import cli
    child = multiprocessing.get_context("spawn").Process(target=print, args=("spawned",))
    cli.app = lambda **_: (child.start(), child.join())
    cli.main()
""")
    environment = os.environ | {"PYTHONSAFEPATH": ""}
    done = subprocess.run(
        [sys.executable, command], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert (done.stdout, imported.exists()) == ("spawned\n", False)


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_the_worker_does_not_block_on_standard_input_and_gives_way_to_pages(server):
    server.api.finished(server.api.submit(server.api.add_stock("Appendix", appendix_example().data), QUICK))
    web = psutil.Process(server.process.pid)
    (fitting,) = web.children()
    assert Path(f"/proc/{fitting.pid}/fd/0").readlink() == Path(os.devnull)
    assert fitting.nice() == min(web.nice() + 5, 19)
    # Where the kernel groups by session, the worker's has only the worker in it.
    if (session := Path(f"/proc/{fitting.pid}/autogroup")).exists():
        assert session.read_text().split()[-1] == str(fitting.nice())


def test_a_worker_that_dies_at_start_is_restarted_ever_more_slowly(monkeypatch, tmp_path, caplog):
    starts = []

    def start(config):
        starts.append(time.monotonic())
        return subprocess.Popen([sys.executable, "-S", "-c", "raise SystemExit(3)"], stdin=subprocess.PIPE)

    monkeypatch.setattr(supervisor, "_start", start)
    monkeypatch.setattr(supervisor, "_RESTART_DELAY", 0.05)
    with supervisor.supervised_worker(Config(data_dir=tmp_path)):
        wait_for(lambda: len(starts) > 5)
    assert all(later - one >= 0.05 * 2**i for i, (one, later) in enumerate(pairwise(starts)))
    assert "ended with code 3" in caplog.text
