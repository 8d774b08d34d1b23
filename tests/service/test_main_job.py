"""The main job through REST alone, against a real server and Celery worker."""

import csv
import io

from fullcatch_core import engine
from fullcatch_core.models.production.examples import appendix_example
from tests.models.stocks import period, real
from tests.servers import wait_for
from tests.shared_data import shared

QUICK = {"model": "production", "preset": "hammond-trenkel-1"}


def test_upload_bound_run_and_read(server):
    api = server.api
    stock = api.upload("Albacore", shared("albacore/albacore.csv"))
    scheme = api(
        "POST", f"/stocks/{stock['id']}/schemes", json={"name": "Wide", "bounds": [period(1975, 1982)]}
    )
    run = api.submit(stock, {"model": "production"}, scheme_id=scheme["id"])
    assert run["settings"]["catch"] == "censored"
    assert run["settings"]["priors"]["K"]["median"] > 37.5

    result = api.result(run)
    assert result["converged"]
    catch = {point["year"]: point for point in result["series"]["catch"]}
    assert catch[1974]["lower"] == catch[1974]["upper"] == 19.7
    assert 17.5 < catch[1975]["lower"] < catch[1975]["estimate"] < catch[1975]["upper"] < 35
    assert result["baseline"]["series"]["catch"][8]["estimate"] == 17.5

    numbers = api.client.get(f"/api/v1/runs/{run['id']}/figures/catch.csv").content.decode("utf-8-sig")
    row = next(row for row in csv.DictReader(io.StringIO(numbers)) if row["year"] == "1975")
    assert (float(row["bound_upper"]), float(row["estimate"])) == (35, catch[1975]["estimate"])

    # The stored settings give the same numbers in another process.
    assert engine.fit(real("albacore"), result["settings"]).result.model_dump(mode="json") == result


def test_a_copy_changes_only_what_it_is_told_and_overlays(server):
    api = server.api
    stock = api.add_stock("Appendix", appendix_example().data)
    first = api.submit(stock, QUICK | {"seed": 7}, name="First")
    second = api(
        "POST", f"/runs/{first['id']}/copy", json={"settings": {"bmsy_over_k": 0.4}, "name": "Second"}
    )
    assert second["settings"] == first["settings"] | {"bmsy_over_k": 0.4}

    results = [api.result(run) for run in (first, second)]
    figures = api("GET", "/comparison", params={"run": [first["id"], second["id"]]})
    drawn = {t["name"]: t["y"] for f in figures if f["key"] == "b_over_bmsy" for t in f["plot"]["data"]}
    for name, result in zip(("First", "Second"), results, strict=True):
        assert abs(drawn[name][-1] - result["series"]["b_over_bmsy"][-1]["estimate"]) < 1e-5


def test_a_running_fit_reports_progress_and_can_be_cancelled(server):
    api = server.api
    stock = api.add_stock("Appendix", appendix_example().data)
    slow = api.submit(stock, QUICK | {"catch": "effort", "draws": 10_000})
    seen = wait_for(lambda: (run := api("GET", f"/runs/{slow['id']}"))["progress"] > 0 and run)
    assert seen["status"] == "running"
    assert seen["stage"] != "Starting"
    assert api("POST", f"/runs/{slow['id']}/cancel")["status"] == "cancelled"

    after = api.finished(api.submit(stock, QUICK))
    assert after["status"] == "succeeded"
    assert api("GET", f"/runs/{slow['id']}")["status"] == "cancelled"
    assert api.client.get(f"/api/v1/runs/{slow['id']}/result").status_code == 409
    assert api.client.post(f"/api/v1/runs/{after['id']}/cancel").status_code == 409


def test_a_failed_run_says_why(server):
    stock = server.api.add_stock("Appendix", appendix_example().data)
    absurd = {"priors": {"process_sd": {"distribution": "fixed", "value": 1e-300}}}
    run = server.api.finished(server.api.submit(stock, QUICK | absurd))
    assert run["status"] == "failed"
    assert "Check that the priors are in the data's units" in run["error"]
    assert "The run failed" in server.api.client.get(f"/runs/{run['id']}").text
