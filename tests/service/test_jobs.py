"""The queue's rules, with handlers that do no fitting."""

import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest

from fullcatch.database import now
from fullcatch.groups.tables import Group
from fullcatch.jobs import lifecycle
from fullcatch.jobs.service import add_jobs, jobs_of, standing
from fullcatch.jobs.tables import Job
from fullcatch_core.errors import FitError
from fullcatch_worker.tasks import Worker
from tests.servers import wait_for
from tests.service.people import QUICK, change_rows, member, refusal, worker


@pytest.fixture
def app(any_app):
    return any_app


@pytest.fixture
def add(app, api):
    """Queues the steps of a subject for a group, which is made if it is new."""

    def add(subject, group="a", steps=1):
        with app.state.sessions.begin() as db:
            db.merge(Group(id=group, name=group))
            db.flush()
            add_jobs(db, "test", subject, group, range(steps))

    return add


def claim(app):
    with app.state.sessions() as db:
        taken = lifecycle.claim_next(db)
        db.commit()
        return taken


def state(app, subject):
    with app.state.sessions() as db:
        return standing(jobs_of(db, subject))


def test_groups_take_turns_and_a_fit_does_not_wait_for_a_long_analysis(app, add):
    add("long", "a", steps=4)
    add("fit", "a")
    order = []

    def handler(sessions, job, progress):
        return lambda db: order.append(f"{job.subject_id}{job.step}")

    one = worker(app, test=handler)
    one.work()
    add("other", "b", steps=2)
    while one.work():
        pass
    assert order == ["long0", "other0", "fit0", "other1", "long1", "long2", "long3"]


def test_a_group_with_a_job_running_gives_way_to_one_without(app, add):
    add("slow", "a", steps=2)
    claim(app)
    add("quick", "b", steps=2)
    worker(app, test=lambda *_: lambda db: None).work()
    assert claim(app).subject_id == "quick"


def test_racing_workers_do_each_step_once_and_exactly_one_sees_the_last(app, add):
    add("study", steps=24)
    done, last = [], []

    def handler(sessions, job, progress):
        def store(db):
            if standing(jobs_of(db, "study")).status == "succeeded":
                last.append(job.step)

        done.append(job.step)
        return store

    def drain(_):
        one = worker(app, test=handler)
        while one.work():
            pass

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(drain, range(4)))
    assert (sorted(done), len(last)) == (list(range(24)), 1)


def test_a_silent_worker_loses_its_job_and_a_job_that_keeps_dying_fails(app, add):
    add("poison")
    statuses = []
    for _ in range(app.state.config.max_attempts):
        held = claim(app)
        change_rows(app, Job, heartbeat_at=now() - timedelta(hours=1))
        with app.state.sessions() as db:
            lifecycle.recover(db, app.state.config)
            assert not lifecycle.beat(db, held, "Too late", 0.5)
            assert not lifecycle.succeed(db, held)
        statuses.append(state(app, "poison").status)
    assert statuses == ["queued", "queued", "failed"]
    assert "lack of memory" in state(app, "poison").error


@pytest.mark.parametrize("mishap", ["cancelled", "failed"])
def test_a_result_is_stored_only_if_its_job_succeeds(app, add, mishap):
    add("subject", steps=2)

    def store(db):
        db.add(Group(id="result", name="Result"))
        db.flush()
        if mishap == "failed":
            raise FitError("No estimate.")

    def handler(sessions, job, progress):
        if mishap == "cancelled":
            with sessions.begin() as db:
                lifecycle.cancel(db, ["subject"])
        return store

    worker(app, test=handler).work()
    assert state(app, "subject").status == mishap
    assert claim(app) is None
    with app.state.sessions() as db:
        assert db.get(Group, "result") is None


def test_a_job_over_the_time_limit_fails_and_one_that_will_not_stop_is_reported(app, add):
    add("endless")
    stuck = threading.Event()

    def handler(sessions, job, progress):
        wait_for(stuck.is_set)
        progress("still going", 0.5)
        pytest.fail("the report should have stopped the job")

    config = app.state.config.model_copy(update={"time_limit": 0.1, "lost_after": 0.1})
    Worker(app.state.sessions, config, {"test": handler}, stuck.set).work()
    assert "time limit of 0.1 seconds" in state(app, "endless").error


def test_an_idempotency_key_starts_one_run_however_many_send_it_at_once(api, stock):
    def post(who=api, **more):
        body = {"stock_id": stock["id"], "settings": QUICK, **more}
        return who.client.post("/api/v1/runs", json=body, headers={"Idempotency-Key": "k"})

    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(lambda _: post().json()["id"], range(4)))) == 1
    assert "different request" in refusal(post(name="Another"), 409)
    assert post(member(api, "editor")).status_code == 202
    assert api("GET", "/runs")["total"] == 2
