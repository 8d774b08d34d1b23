"""Every route and page, tried by everyone."""

import sqlite3
from contextlib import closing
from types import SimpleNamespace

import pytest
from fastapi.routing import iter_route_contexts

from fullcatch.app import create_app
from fullcatch.config import Config
from tests.service.people import owner_of
from tests.service.rules import RULES
from tests.service.world import STOCK_NAME, populate, try_route

RANKS = {"viewer": 0, "editor": 1, "owner": 2}


@pytest.fixture(scope="module")
def world(tmp_path_factory):
    folder = tmp_path_factory.mktemp("access")
    app = create_app(Config(data_dir=folder, examples=False))
    with (
        owner_of(app) as api,
        closing(sqlite3.connect(folder / "fullcatch.sqlite", timeout=30)) as live,
        closing(sqlite3.connect(":memory:")) as saved,
    ):
        people, ids = populate(api)
        tokens = {
            who: one("POST", "/tokens", json={"name": "Spare"})["id"]
            for who, one in people.items()
            if hasattr(one, "account")
        }
        live.backup(saved)
        yield SimpleNamespace(
            app=app,
            people=people,
            ids=ids,
            tokens=tokens,
            reset=lambda: saved.backup(live),
            version=lambda: live.execute("PRAGMA data_version").fetchone(),
        )


def refusal_for(who, needs):
    """The status that `who` must get, or None if they are let in."""
    if needs == "anyone":
        return None
    if who in ("stranger", "link holder"):
        return 401
    if needs == "signed in":
        return None
    role, _, anywhere = needs.partition(" ")
    if who == "other group":
        return None if anywhere else 404
    return None if RANKS[who] >= RANKS[role] else 403


def test_every_route_has_a_rule_and_every_rule_a_route(world):
    routes = {
        f"{method} {route.path}"
        for route in iter_route_contexts(world.app.routes)
        for method in (route.methods or set()) - {"HEAD"}
    }
    documented = {
        f"{method.upper()} {path}" for path, item in world.app.openapi()["paths"].items() for method in item
    }
    assert documented < routes
    assert routes == set(RULES), "say in tests/service/rules.py who may use each route"


@pytest.mark.parametrize("route", RULES)
def test_the_route_lets_in_only_whom_its_rule_names(world, route):
    needs, _ = RULES[route]
    method, path = route.split()
    for who, person in world.people.items():
        ids = world.ids | {"token_id": world.tokens.get(who, world.tokens["owner"])}
        before = world.version()
        response = try_route(person, route, ids)
        changed = world.version() != before
        person.client.cookies.clear()
        if changed:
            world.reset()

        status = refusal_for(who, needs)
        if status is None:
            assert response.is_success, f"{who}: {response.text}"
        elif status == 401 and method == "GET" and not path.startswith("/api/"):
            assert response.status_code == 303, who
            assert response.headers["location"].startswith("/sign-in?next=")
        else:
            assert response.status_code == status, f"{who}: {response.text}"
        assert not (changed and (status or method == "GET")), f"{who} changed the database"
        if who not in RANKS and "/shared/" not in path:
            assert not any(private in response.text for private in (STOCK_NAME, ids["stock_id"])), who
