"""Examples give way to all other work, and a waiting job knows its place."""

import threading

import pytest

from fullcatch.groups.tables import Group
from fullcatch.jobs import lifecycle
from fullcatch.jobs._place import queue_place
from fullcatch.jobs.service import add_jobs, jobs_of
from fullcatch.jobs.tables import EXAMPLE
from fullcatch_worker import readying
from tests.servers import wait_for
from tests.service.people import worker

pytestmark = pytest.mark.usefixtures("api")


@pytest.fixture
def app(any_app):
    return any_app


def add(app, subject, group="a", steps=1, kind="test"):
    with app.state.sessions.begin() as db:
        db.merge(Group(id=group, name=group))
        db.flush()
        add_jobs(db, kind, subject, group, range(steps))


def job_of(app, subject):
    with app.state.sessions() as db:
        return jobs_of(db, subject)[0]


def test_the_places_are_the_order_in_which_jobs_start(app):
    add(app, "example", kind=EXAMPLE)
    subjects = {"long": ("a", 4), "fit": ("a", 1), "other": ("b", 3), "third": ("c", 2)}
    order = []
    one = worker(
        app, **dict.fromkeys(("test", EXAMPLE), lambda _, job, __: lambda db: order.append(job.job_id))
    )
    # Each group is served once, so that they are in a known order.
    for group in "bac":
        add(app, f"first of {group}", group)
        one.work()
    for subject, (group, steps) in subjects.items():
        add(app, subject, group, steps)
    with app.state.sessions() as db:
        places = {
            job.id: queue_place(db, job) for name in ("example", *subjects) for job in jobs_of(db, name)
        }
    order.clear()
    while one.work():
        pass
    assert [places[job_id] for job_id in order] == list(range(1, 12))
    assert order[-1] == job_of(app, "example").id


def test_a_running_example_goes_back_to_the_queue_when_other_work_comes(app):
    def endless(sessions, claim, progress):
        add(app, "fit")
        wait_for(lambda: progress("Sampling", 0.5), seconds=20)

    add(app, "example", kind=EXAMPLE)
    assert worker(app, **{EXAMPLE: endless}).work()
    example = job_of(app, "example")
    assert (example.status, example.attempts) == ("queued", 0)
    with app.state.sessions() as db:
        assert lifecycle.claim_next(db).subject_id == "fit"


def test_a_job_is_done_while_an_example_that_cannot_be_interrupted_compiles(app):
    compiled = threading.Event()

    def compiling(sessions, claim, progress):
        compiled.wait(60)
        return lambda db: None

    add(app, "example", kind=EXAMPLE)
    main, readier = (
        worker(app, test=lambda *_: lambda db: None),
        readying.Readier(app.state.sessions, app.state.config),
    )
    readier.examples = worker(app, **{EXAMPLE: compiling})
    assert not main.work(examples=False)
    beside = threading.Thread(target=readier._step, args=(lambda: False, lambda: main.idle))
    beside.start()
    wait_for(lambda: job_of(app, "example").status == "running")
    add(app, "fit")
    assert main.work(examples=False)
    assert job_of(app, "fit").status == "succeeded"
    assert beside.is_alive()
    compiled.set()
    beside.join()
