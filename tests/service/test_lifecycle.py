"""Runs that are delivered twice, lost or interrupted."""

from datetime import timedelta

import psutil
import pytest
from sqlalchemy import update

from fullcatch.database import now
from fullcatch.runs import lifecycle
from fullcatch.runs.tables import Run
from fullcatch_core.models.production.examples import appendix_example
from fullcatch_worker.tasks import Fitter
from tests.servers import serving, wait_for

QUICK = {"model": "production", "preset": "hammond-trenkel-1"}


def test_a_task_delivered_twice_fits_once(app, api, stock):
    run = api.submit(stock, QUICK)
    Fitter(app.state.sessions).fit(run["id"])
    first = api("GET", f"/runs/{run['id']}")
    Fitter(app.state.sessions).fit(run["id"])
    assert first["status"] == "succeeded"
    assert api("GET", f"/runs/{run['id']}") == first


def test_a_silent_worker_loses_its_run_and_a_run_that_keeps_dying_fails(app, api, stock):
    run = api.submit(stock, QUICK)
    statuses = []
    with app.state.sessions() as db:
        for _ in range(app.state.config.max_attempts):
            claim = lifecycle.claim(db, run["id"])
            db.execute(update(Run).values(heartbeat_at=now() - timedelta(hours=1)))
            lifecycle.sweep(db, app.state.queue, app.state.config)
            assert not lifecycle.beat(db, claim, "Too late", 0.5)
            db.commit()
            statuses.append(api("GET", f"/runs/{run['id']}")["status"])
    assert statuses == ["queued", "queued", "failed"]


@pytest.mark.parametrize("killed", [False, True], ids=["Ctrl-C", "killed"])
def test_stopping_the_server_stops_its_worker_and_the_run_resumes(tmp_path, killed):
    with serving(tmp_path / "data") as server:
        run = server.api.submit(server.api.add_stock("Appendix", appendix_example().data), QUICK)
        server.api.until(run, "running")
        (worker,) = psutil.Process(server.process.pid).children()
        if killed:
            server.process.kill()
    assert killed or server.process.returncode == 0
    wait_for(lambda: not worker.is_running() or worker.status() == psutil.STATUS_ZOMBIE)
    with serving(tmp_path / "data") as server:
        assert server.api.result(run)["converged"]


def test_the_web_process_listens_on_loopback_and_never_loads_jax(server):
    stock = server.api.add_stock("Appendix", appendix_example().data)
    run = server.api.finished(server.api.submit(stock, QUICK))
    assert "Kobe plot" in server.api.client.get(f"/runs/{run['id']}").text

    web = psutil.Process(server.process.pid)
    assert {one.laddr.ip for one in web.net_connections() if one.status == "LISTEN"} == {"127.0.0.1"}
    if hasattr(web, "memory_maps"):
        loaded = [any("jaxlib" in one.path for one in p.memory_maps()) for p in (web, *web.children())]
        assert loaded == [False, True]
