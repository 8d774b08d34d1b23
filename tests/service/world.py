"""A group with one of everything, and people who stand in every relation to it."""

import json
import re

from fullcatch_core.models.production.examples import appendix_example
from tests.service.people import QUICK, finished_run, finished_study, member, outsider, secret_of, stranger
from tests.service.rules import RULES

STOCK_NAME = "Confidential cod"


def populate(api, name=STOCK_NAME):
    """The people, and the ids of the things, by the names that routes give them. All things are called `name`."""
    people = {
        "stranger": stranger(api),
        "link holder": stranger(api),
        "other group": outsider(api),
        "viewer": member(api, "viewer"),
        "editor": member(api, "editor"),
        "owner": api,
    }
    colleague = member(api, "viewer", "colleague")
    stock = api.add_stock(name, appendix_example().data)
    run, other, deleted = (finished_run(api, stock, name=name) for _ in range(3))
    stock_path, run_path = f"/stocks/{stock['id']}", f"/runs/{run['id']}"
    api("PUT", f"{stock_path}/accepted", json={"run_id": other["id"]})
    api("DELETE", f"/runs/{deleted['id']}")
    study = finished_study(api, run)
    invitation = api("POST", f"{api.group}/invitations", json={"role": "viewer", "label": name})
    link = api("POST", f"{run_path}/links", json={"with_data": True, "label": name})

    # The link holder has opened the link, and offers its secret with every request.
    holder = people["link holder"].client
    assert holder.get(link["url"]).status_code == 200
    holder.headers["Authorization"] = f"Bearer {secret_of(link)}"

    return people, {
        "group_id": stock["group_id"],
        "user_id": colleague.account["id"],
        "invitation_id": invitation["id"],
        "secret": secret_of(invitation),
        "token_id": api("POST", "/tokens", json={"name": name})["id"],
        "stock_id": stock["id"],
        "number": "1",
        "scheme_id": api("POST", f"{stock_path}/schemes", json={"name": name, "bounds": []})["id"],
        "run_id": run["id"],
        "other_run_id": other["id"],
        "item_id": deleted["id"],
        "key": "catch",
        "section": "record",
        "link_id": link["id"],
        "link_secret": secret_of(link),
        "comment_id": colleague("POST", f"{run_path}/comments", json={"text": name})["id"],
        "bundle": api.client.get(f"/api/v1{run_path}/bundle").content,
        "analysis_id": api("POST", f"{run_path}/analyses", json={"name": "runs-test"})["id"],
        "study_id": study["id"],
        "queued_study_id": api("POST", "/studies", json={"name": "my-stock", "run_id": run["id"]})["id"],
        "layout": "yearly",
        "file_name": "taf.zip",
        "queued_run_id": api.submit(stock, QUICK, name=name)["id"],
    }


def filled(value, ids):
    return json.loads(re.sub(r"\{(\w+)\}", lambda name: ids[name[1]], json.dumps(value)))


def try_route(person, route, ids):
    """Send the request that the route's rule holds."""
    method, path = route.split()
    options = filled(RULES[route][1], ids)
    path = filled(path, ids | options.pop("ids", {}))
    if "bundle" in options:
        options["files"] = {"file": ("run.zip", ids[options.pop("bundle")])}
    return person.client.request(method, path, follow_redirects=False, **options)
