"""More people than the owner, and runs that end without waiting for a worker."""

from contextlib import contextmanager
from functools import cache

from fastapi.testclient import TestClient
from sqlalchemy import update

from fullcatch.invitations.service import invite_first
from fullcatch.runs.service import store_result
from fullcatch.runs.tables import FIT, Run
from fullcatch.studies.tables import BATCH, Study
from fullcatch_core import engine
from fullcatch_core.draws import pack_draws
from fullcatch_core.models.production.examples import appendix_example
from fullcatch_core.studies.registry import STUDIES
from fullcatch_core.studies.running import report
from fullcatch_worker.tasks import Worker
from tests.models.stocks import period
from tests.servers import OWNER, Api

QUICK = {"model": "production", "preset": "hammond-trenkel-1"}
BOUNDED = QUICK | {"draws": 500, "bounds": [period(2003, 2006, reason="Night landings")]}


@contextmanager
def owner_of(app, url="http://localhost"):
    with app.state.sessions.begin() as db:
        link = invite_first(db)
    with TestClient(app, base_url=url) as client:
        yield Api(client).join(link) if link else Api(client).sign_in()


def stranger(api, **options):
    """Another client of the same application, with no account."""
    client = TestClient(
        api.client.app, **{"base_url": "http://localhost", "follow_redirects": False} | options
    )
    client.portal = api.client.portal
    return Api(client)


def credentials(username):
    return OWNER | {"username": username}


def member(api, role, username=None, group=None):
    """A new account in the group that `api` owns."""
    link = api("POST", f"{group or api.group}/invitations", json={"role": role})["url"]
    return stranger(api).join(link, credentials(username or role))


def outsider(api, username="outsider"):
    """The only member, and owner, of another group."""
    group = f"/groups/{api('POST', '/groups', json={'name': f'Group of {username}'})['id']}"
    other = member(api, "owner", username, group)
    api("DELETE", f"{group}/members/{api.account['id']}")
    return other


@cache
def bounded_fit():
    return engine.fit(appendix_example().data, BOUNDED)


def worker(app, **handlers):
    return Worker(app.state.sessions, app.state.config, handlers)


def finished_run(api, stock, **more):
    """A run of the appendix stock, ended with the one fit that all such runs share. No other may be queued."""
    fit = bounded_fit()

    def handler(sessions, claim, progress):
        return lambda db: store_result(
            db, db.get_one(Run, claim.subject_id), fit.result, pack_draws(fit.draws)
        )

    run = api.submit(stock, BOUNDED, **more)
    worker(api.client.app, **{FIT: handler}).work()
    run = api("GET", f"/runs/{run['id']}")
    assert run["status"] == "succeeded"
    return run


def finished_study(api, run):
    """A study that is marked as about `run`, ended with a report of made-up trials. Nothing else may be queued."""
    study = api(
        "POST",
        "/studies",
        json={"name": "detection", "replicates": 2, "group_id": api.account["groups"][0]["id"]},
    )
    made = report(
        STUDIES["detection"], 2, 1, [{"p_value": p, "period": [1985, 1990]} for p in (0.02, 0.5)] * 3
    )

    def handler(sessions, claim, progress):
        values = {"report": made, "finding": made["findings"][0], "run_id": run["id"]}
        return lambda db: db.execute(update(Study).where(Study.id == study["id"]).values(**values))

    while worker(api.client.app, **{BATCH: handler}).work():
        pass
    return study


def refusal(response, status=422):
    assert response.status_code == status, response.text
    fault = response.json()
    assert all(fault[part] for part in ("place", "cause", "cure"))
    return fault["detail"]


def secret_of(link):
    return link["url"].rpartition("/")[2]


def change_rows(app, table, **values):
    """Set columns in every row, as the passing of time would."""
    with app.state.sessions.begin() as db:
        db.execute(update(table).values(**values))


def history(api):
    return [f"{event['author']} {event['text']}" for event in api("GET", f"{api.group}/history")["items"]]
