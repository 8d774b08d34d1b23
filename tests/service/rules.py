"""Who may use each route, with a request that succeeds for them. A new route needs a line here.

In paths and in requests, a name in braces is filled in from `tests.service.world`.
"""

from fullcatch_core.models.production.examples import appendix_example
from tests.servers import OWNER
from tests.service.people import QUICK

TABLE = "year,catch,cpue\n2001,5,1\n2002,4,2\n2003,5,1\n"
SERIES = appendix_example().data.model_dump(mode="json")
RUN = {"stock_id": "{stock_id}", "settings": QUICK}
CELL = {"kind": "landings", "year": 2011, "value": 4}
PAIR = {"old": "{run_id}", "new": "{other_run_id}"}
BOTH = {"run": ["{run_id}", "{other_run_id}"]}


def anyone(**request):
    """Needs no account. Where the path holds a secret, the secret is the permission."""
    return "anyone", request


def signed_in(**request):
    """Needs an account, and shows nothing of a group that the account is not in."""
    return "signed in", request


def viewer(**request):
    return "viewer", request


def editor(**request):
    return "editor", request


def owner(**request):
    return "owner", request


def anywhere(role, **request):
    """Needs this role in some group, and names no group."""
    return f"{role} anywhere", request


API = {
    "POST /session": anyone(json=OWNER),
    "DELETE /session": signed_in(),
    "POST /join/{secret}": anyone(json=OWNER | {"username": "newcomer"}),
    "GET /account": signed_in(),
    "PATCH /account": signed_in(json={"name": "New"}),
    "PUT /account/password": signed_in(json={"current": OWNER["password"], "password": "another password"}),
    "GET /tokens": signed_in(),
    "POST /tokens": signed_in(json={"name": "New"}),
    "DELETE /tokens/{token_id}": signed_in(),
    "GET /groups": signed_in(),
    "POST /groups": anywhere("owner", json={"name": "New"}),
    "GET /groups/{group_id}": viewer(),
    "PATCH /groups/{group_id}": owner(json={"name": "New"}),
    "GET /groups/{group_id}/members": viewer(),
    "PATCH /groups/{group_id}/members/{user_id}": owner(json={"role": "owner"}),
    "DELETE /groups/{group_id}/members/{user_id}": owner(),
    "POST /groups/{group_id}/members/{user_id}/reset": owner(),
    "GET /groups/{group_id}/invitations": owner(),
    "POST /groups/{group_id}/invitations": owner(json={"role": "owner"}),
    "DELETE /groups/{group_id}/invitations/{invitation_id}": owner(),
    "POST /read": signed_in(data={"text": TABLE}),
    "GET /stocks": signed_in(),
    "POST /stocks": editor(json={"name": "New", "group_id": "{group_id}"}),
    "POST /stocks/files": editor(data={"name": "New", "text": TABLE, "group_id": "{group_id}"}),
    "GET /stocks/{stock_id}": viewer(),
    "PATCH /stocks/{stock_id}": editor(json={"name": "New"}),
    "DELETE /stocks/{stock_id}": editor(),
    "GET /stocks/{stock_id}/data": viewer(),
    "POST /stocks/{stock_id}/data": editor(json=SERIES),
    "POST /stocks/{stock_id}/data/files": editor(data={"text": TABLE}),
    "GET /stocks/{stock_id}/data/{number}": viewer(),
    "POST /stocks/{stock_id}/data/edits": editor(json={"base_version": 1, "cells": [CELL]}),
    "GET /stocks/{stock_id}/data/{number}/differences": viewer(),
    "GET /stocks/{stock_id}/data/{number}/concerns": viewer(),
    "GET /stocks/{stock_id}/data/{number}/export": viewer(),
    "GET /templates/{layout}": signed_in(),
    "GET /stocks/{stock_id}/schemes": viewer(),
    "POST /stocks/{stock_id}/schemes": editor(json={"name": "New", "bounds": []}),
    "GET /stocks/{stock_id}/schemes/{scheme_id}": viewer(),
    "PUT /stocks/{stock_id}/schemes/{scheme_id}": editor(json={"name": "New", "bounds": [], "revision": 1}),
    "DELETE /stocks/{stock_id}/schemes/{scheme_id}": editor(),
    "GET /models": viewer(params={"stock_id": "{stock_id}"}),
    "GET /runs": signed_in(),
    "POST /runs": editor(json=RUN),
    "POST /runs/check": viewer(json=RUN),
    "GET /runs/{run_id}": viewer(),
    "PATCH /runs/{run_id}": editor(json={"name": "New"}),
    "DELETE /runs/{run_id}": editor(),
    "POST /runs/{run_id}/cancel": editor(ids={"run_id": "{queued_run_id}"}),
    "POST /runs/{run_id}/copy": editor(json={}),
    "GET /runs/{run_id}/result": viewer(),
    "GET /runs/{run_id}/figures": viewer(),
    "GET /runs/{run_id}/figures/{key}.csv": viewer(),
    "GET /comparison": viewer(params=BOTH),
    "GET /runs/{run_id}/analyses": viewer(),
    "POST /runs/{run_id}/analyses": editor(json={"name": "runs-test"}),
    "GET /runs/{run_id}/analyses/{analysis_id}": viewer(),
    "POST /runs/{run_id}/analyses/{analysis_id}/cancel": editor(),
    "GET /runs/{run_id}/files/{file_name}": viewer(),
    "GET /runs/{run_id}/links": viewer(),
    "POST /runs/{run_id}/links": editor(json={}),
    "DELETE /runs/{run_id}/links/{link_id}": editor(),
    "GET /shared/{link_secret}": anyone(),
    "GET /shared/{link_secret}/result": anyone(),
    "GET /shared/{link_secret}/runs": anyone(),
    "GET /shared/{link_secret}/figures": anyone(),
    "GET /shared/{link_secret}/bundle": anyone(),
    "GET /shared/{link_secret}/files/{file_name}": anyone(),
    "GET /runs/{run_id}/bundle": viewer(),
    "POST /bundles": editor(data={"group_id": "{group_id}"}, bundle="bundle"),
    "GET /groups/{group_id}/history": viewer(),
    "GET /groups/{group_id}/deleted": viewer(),
    "POST /groups/{group_id}/deleted/{item_id}/restore": editor(),
    "GET /runs/{run_id}/comments": viewer(),
    "POST /runs/{run_id}/comments": viewer(json={"text": "New"}),
    "DELETE /runs/{run_id}/comments/{comment_id}": owner(),
    "GET /stocks/{stock_id}/accepted": viewer(),
    "PUT /stocks/{stock_id}/accepted": editor(json={"run_id": "{run_id}"}),
    "DELETE /stocks/{stock_id}/accepted": editor(),
    "GET /stocks/{stock_id}/agreed-points": viewer(),
    "POST /stocks/{stock_id}/agreed-points": editor(json={"points": {"blim": 1}, "reason": "New"}),
    "DELETE /stocks/{stock_id}/agreed-points": editor(),
    "GET /differences": viewer(params=PAIR),
    "GET /study-designs": signed_in(),
    "GET /studies": signed_in(),
    "POST /studies": editor(json={"name": "cook", "replicates": 2, "group_id": "{group_id}"}),
    "GET /studies/{study_id}": viewer(),
    "DELETE /studies/{study_id}": editor(),
    "POST /studies/{study_id}/cancel": editor(ids={"study_id": "{queued_study_id}"}),
    "GET /studies/{study_id}/report": viewer(),
    "GET /studies/{study_id}/report.html": viewer(),
}

PAGES = {
    "GET /studies": signed_in(),
    "GET /studies/{study_id}": viewer(),
    "GET /healthz": anyone(),
    "GET /docs": anyone(),
    "GET /openapi.json": anyone(),
    "GET /static/plotly.min.js": anyone(headers={"Range": "bytes=0-99"}),
    "GET /sign-in": anyone(),
    "GET /join/{secret}": anyone(),
    "GET /shared/{link_secret}": anyone(),
    "GET /account": signed_in(),
    "GET /groups": signed_in(),
    "GET /groups/{group_id}": viewer(),
    "GET /groups/{group_id}/history": viewer(),
    "GET /groups/{group_id}/deleted": viewer(),
    "GET /stocks/{stock_id}/history": viewer(),
    "GET /stocks/{stock_id}/agreed-points": viewer(),
    "GET /runs/{run_id}/share": editor(),
    "GET /differences": viewer(params=PAIR),
    "GET /": signed_in(),
    "GET /stocks/new": anywhere("editor"),
    "POST /parts/preview": signed_in(data={"text": TABLE}),
    "GET /stocks/{stock_id}": viewer(),
    "GET /stocks/{stock_id}/data": viewer(),
    "GET /stocks/{stock_id}/edit": editor(),
    "GET /stocks/{stock_id}/upload": editor(),
    "GET /stocks/{stock_id}/runs/new": editor(params={"copy": "{run_id}"}),
    "POST /parts/runs/{run_id}/strategy-check": editor(json={}),
    "GET /parts/runs/{run_id}/analyses/{analysis_id}": viewer(),
    "POST /parts/run-check": viewer(json=RUN),
    "GET /runs/{run_id}": viewer(),
    "GET /runs/{run_id}/{section}": viewer(),
    "GET /shared/{link_secret}/{section}": anyone(),
    "GET /comparison": viewer(params=BOTH),
}

RULES = {route.replace(" ", " /api/v1"): rule for route, rule in API.items()} | PAGES
