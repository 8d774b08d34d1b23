"""A group with one of everything, and people who stand in every relation to it."""

from fullcatch_core.models.production.examples import appendix_example
from tests.service.people import QUICK, finished_run, member, outsider, stranger

STOCK_NAME = "Confidential cod"


def populate(api):
    """The people, and the ids of the things, by the names that routes give them."""
    people = {
        "stranger": stranger(api),
        "other group": outsider(api),
        "viewer": member(api, "viewer"),
        "editor": member(api, "editor"),
        "owner": api,
    }
    stock = api.add_stock(STOCK_NAME, appendix_example().data)
    path = f"/stocks/{stock['id']}"
    invitation = api("POST", f"{api.group}/invitations", json={"role": "viewer"})
    ids = {
        "group_id": stock["group_id"],
        "user_id": member(api, "viewer", "colleague").account["id"],
        "invitation_id": invitation["id"],
        "secret": invitation["url"].rpartition("/")[2],
        "stock_id": stock["id"],
        "number": "1",
        "scheme_id": api("POST", f"{path}/schemes", json={"name": "None", "bounds": []})["id"],
        "run_id": finished_run(api, stock)["id"],
        "other_run_id": finished_run(api, stock)["id"],
        "key": "catch",
    }
    ids["queued_run_id"] = api.submit(stock, QUICK)["id"]
    return people, ids
