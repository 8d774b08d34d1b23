"""The server and its worker as processes, on the embedded database and broker."""

import psutil

from fullcatch_core.models.production.examples import appendix_example
from tests.servers import serving, wait_for
from tests.service.people import BOUNDED, QUICK, bounded_fit


def gone(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def started_anew(server, run):
    """The worker, once it has taken the run after the start that `run` shows. A new worker is slow to fit."""
    path = f"/runs/{run['id']}"
    run.update(wait_for(lambda: (now := server.api("GET", path))["started_at"] != run["started_at"] and now))
    assert run["status"] == "running"
    (worker,) = psutil.Process(server.process.pid).children()
    return worker


def test_a_run_outlasts_ctrl_c_and_kills_and_a_full_worker_is_replaced(tmp_path):
    folder = tmp_path / "data"
    with serving(folder) as server:
        run = server.api.submit(server.api.add_stock("Appendix", appendix_example().data), BOUNDED)
        worker = started_anew(server, run | {"started_at": None})
        run = server.api("GET", f"/runs/{run['id']}")
    assert server.process.returncode == 0
    assert gone(worker)

    with serving(folder) as server:
        worker = started_anew(server, run)
        server.process.kill()
        wait_for(lambda: gone(worker))

    with serving(folder) as server:
        worker = started_anew(server, run)
        worker.suspend()
        server.process.kill()
        worker.kill()

    with serving(folder, lost_after=4, worker_memory_mb=50) as server:
        worker = started_anew(server, run)
        assert server.api.result(run) == bounded_fit().result.model_dump(mode="json")
        wait_for(lambda: gone(worker))
        wait_for(lambda: [one for one in psutil.Process(server.process.pid).children() if one != worker])


def test_the_web_process_listens_on_loopback_and_never_loads_jax(server):
    stock = server.api.add_stock("Appendix", appendix_example().data)
    run = server.api.finished(server.api.submit(stock, QUICK))
    assert "Kobe plot" in server.api.client.get(f"/runs/{run['id']}/stock").text

    web = psutil.Process(server.process.pid)
    assert {one.laddr.ip for one in web.net_connections() if one.status == "LISTEN"} == {"127.0.0.1"}
    if hasattr(web, "memory_maps"):
        loaded = [any("jaxlib" in one.path for one in p.memory_maps()) for p in (web, *web.children())]
        assert loaded == [False, True]
