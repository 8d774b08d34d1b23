"""The deployment of docker-compose.yml on PostgreSQL and Redis with two workers, while its parts fail."""

import re
from collections import Counter
from functools import cache

import pytest
import yaml

from fullcatch import evaluate_strategies
from fullcatch.config import Config
from fullcatch.queue import QUEUE_NAME
from fullcatch_core import engine
from fullcatch_core.models.production.examples import appendix_example
from tests.analysis.test_strategy_loop import NAME, RULE, haddock
from tests.deployment import COMPOSE, deployed, interpolated
from tests.servers import wait_for
from tests.service.people import BOUNDED, refusal

# The database itself notes every change of a job's status, so that nothing rests on what the service says.
_AUDIT = """
CREATE TABLE moves (number serial, subject text, status text);
CREATE FUNCTION note_move() RETURNS trigger LANGUAGE plpgsql AS
    'BEGIN INSERT INTO moves (subject, status) VALUES (NEW.subject_id, NEW.status); RETURN NULL; END';
CREATE TRIGGER moved AFTER UPDATE OF status ON jobs FOR EACH ROW EXECUTE FUNCTION note_move();
"""


@pytest.fixture(scope="module")
def site(postgres, tmp_path_factory):
    with deployed(postgres, tmp_path_factory.mktemp("deployment"), lost_after=4) as site:
        site.sql(_AUDIT)
        site.add_worker()
        site.add_worker()
        site.stock = site.api.add_stock("Appendix", appendix_example().data)
        yield site


@cache
def expected(seed):
    return engine.fit(appendix_example().data, BOUNDED | {"seed": seed}).result.model_dump(mode="json")


def submit(site, seeds=(1, 2)):
    return [site.api.submit(site.stock, BOUNDED | {"seed": seed}) for seed in seeds]


def moves(site, run):
    return [
        status
        for (status,) in site.sql(f"SELECT status FROM moves WHERE subject = '{run['id']}' ORDER BY number")
    ]


def check_each_ends_once(site, runs):
    for run in runs:
        assert site.api.result(run) == expected(run["settings"]["seed"])
        assert re.fullmatch("(running queued )*running succeeded", " ".join(moves(site, run)))


def test_a_worker_killed_in_mid_fit(site):
    runs = submit(site)
    fitting = "SELECT count(*) FROM jobs WHERE status = 'running' AND stage <> 'Starting'"
    wait_for(lambda: site.sql(fitting) == [(2,)])
    site.fitting_processes()[0].kill()
    check_each_ends_once(site, runs)
    assert sorted(moves(site, run).count("running") for run in runs) == [1, 2]


def test_a_strategy_evaluation_goes_on_after_a_killed_worker_and_gives_one_processs_numbers(site):
    local = haddock()
    run = site.api.submit(site.api.add_stock("Haddock", local.data), local.settings)
    site.api.result(run)
    options = {"replicates": 3, "years": 10, "blim": 70_000}
    options["procedures"] = [RULE | {"assessment": one} for one in ("reported", "bounds")]
    added = site.api("POST", f"/runs/{run['id']}/analyses", json={"name": NAME, "options": options})
    wait_for(lambda: site.sql("SELECT count(*) FROM jobs WHERE status = 'running'") == [(2,)])
    site.fitting_processes()[0].kill()
    path = f"/runs/{run['id']}/analyses/{added['id']}"
    ended = wait_for(lambda: (now := site.api("GET", path))["status"] not in ("queued", "running") and now)
    assert ended["answer"] == evaluate_strategies(local.data, local.fit, options)
    # Four batches and the answer each ended once, and only the lost batch was begun again.
    assert Counter(moves(site, added)) == {"running": 6, "queued": 1, "succeeded": 5}


def test_redis_restarted_with_its_queue_emptied(site):
    with site.paused():
        runs = submit(site, (1, 2, 1))
        assert site.redis.client.llen(QUEUE_NAME) > 0
        site.redis.crash()
        runs += submit(site, [2])
        assert not site.healthy("worker")
        site.redis.start()
    check_each_ends_once(site, runs)


def test_the_database_restarted_in_mid_fit(site):
    runs = submit(site, (1, 2, 1, 2))
    wait_for(lambda: site.sql("SELECT 1 FROM jobs WHERE status = 'running'"))
    site.postgres.crash()
    try:
        assert "Database" in refusal(site.api.client.get("/api/v1/runs"), 503)
        assert not site.healthy("web")
    finally:
        site.postgres.start()
    check_each_ends_once(site, runs)


def test_tasks_delivered_twice(site):
    redis = site.redis.client
    with site.paused():
        runs = submit(site, (1, 2, 1))
        redis.lpush(QUEUE_NAME, *redis.lrange(QUEUE_NAME, 0, -1) * 2)
    check_each_ends_once(site, runs)
    wait_for(lambda: redis.llen(QUEUE_NAME) == 0)
    assert [moves(site, run) for run in runs] == [["running", "succeeded"]] * 3


def test_the_health_checks_pass(site):
    checked = [name for name, service in site.services.items() if "healthcheck" in service]
    assert {name: site.healthy(name) for name in checked} == dict.fromkeys(
        ["postgres", "redis", "web", "worker"], True
    )


def test_a_run_that_keeps_killing_its_worker_fails(site):
    run = site.api.submit(site.stock, BOUNDED | {"draws": 10_000})
    for attempt in range(1, Config().max_attempts + 1):
        wait_for(lambda attempt=attempt: moves(site, run).count("running") == attempt)
        for process in site.fitting_processes():
            process.kill()
    assert "The worker stopped each time" in site.api.finished(run)["error"]
    assert moves(site, run) == ["running", "queued", "running", "queued", "running", "failed"]


def test_there_is_no_default_secret_and_every_setting_can_be_given():
    for given in ("POSTGRES_PASSWORD", "REDIS_PASSWORD"):
        with pytest.raises(LookupError, match="PASSWORD"):
            interpolated({given: "given"})
    passed = yaml.safe_load(COMPOSE.read_text())["services"]["web"]["environment"]
    settings = {f"FULLCATCH_{name.upper()}" for name in Config.model_fields}
    assert settings ^ set(passed) == {"FULLCATCH_DATA_DIR", "PGPASSWORD"}
