"""The server and its worker as processes, on the embedded database and broker."""

import psutil
import pytest

from fullcatch_core.models.production.examples import appendix_example
from tests.servers import serving, wait_for
from tests.service.people import QUICK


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
