"""Accounts, invitations, roles and tokens."""

from datetime import timedelta

import pytest

from fullcatch.accounts import passwords
from fullcatch.accounts.tables import Credential, PasswordAttempt
from fullcatch.app import create_app
from fullcatch.config import Config
from fullcatch.database import now
from fullcatch.invitations.service import invite_first
from fullcatch.invitations.tables import Invitation
from tests.servers import OWNER
from tests.service.people import (
    change_rows,
    credentials,
    member,
    outsider,
    owner_of,
    refusal,
    secret_of,
    stranger,
)

WRONG = OWNER | {"password": "not the password"}


def join(api, link, **body):
    return stranger(api).client.post(f"/api/v1/join/{secret_of(link)}", json=body)


def invite(api, role="viewer"):
    return api("POST", f"{api.group}/invitations", json={"role": role})


def test_only_the_latest_first_link_works_and_only_until_there_is_an_account(tmp_path):
    app = create_app(Config(data_dir=tmp_path, examples=False))
    with app.state.sessions.begin() as db:
        earlier = invite_first(db)
    with owner_of(app) as api:
        assert api.account["groups"][0]["role"] == "owner"
        refusal(join(api, {"url": earlier}, **credentials("second")), 404)
        with app.state.sessions() as db:
            assert invite_first(db) is None


def test_an_invitation_works_once_and_a_refused_try_does_not_use_it_up(api):
    link = invite(api)
    assert "too short" in refusal(join(api, link, username="ann", password="short"))
    assert "is taken" in refusal(join(api, link, **credentials("OWNER")), 409)
    assert join(api, link, **credentials("ann")).json()["groups"][0]["role"] == "viewer"
    refusal(join(api, link, **credentials("bob")), 404)


@pytest.mark.parametrize("end", ["expired", "withdrawn", "its author is demoted"])
def test_an_invitation_ends(app, api, end):
    second = member(api, "owner", "second")
    link = invite(second)
    assert stranger(api).client.get(link["url"]).status_code == 200
    if end == "expired":
        change_rows(app, Invitation, expires_at=now())
    elif end == "withdrawn":
        api("DELETE", f"{api.group}/invitations/{link['id']}")
    else:
        api("PATCH", f"{api.group}/members/{second.account['id']}", json={"role": "editor"})
    refusal(join(api, link, **credentials("ann")), 404)


def test_someone_in_two_groups_has_each_role_in_its_own_group(api, stock):
    other = outsider(api)
    other("POST", f"/join/{secret_of(invite(api))}", json={})
    assert other("GET", "/stocks")["total"] == 1
    refusal(other.client.delete(f"/api/v1/stocks/{stock['id']}"), 403)
    assert other("POST", "/stocks", json={"name": "Hake"})["group_id"] != stock["group_id"]

    path = f"{api.group}/members/{other.account['id']}"
    api("PATCH", path, json={"role": "editor"})
    assert "several groups" in refusal(other.client.post("/api/v1/stocks", json={"name": "Ling"}))
    api("DELETE", path)
    refusal(other.client.get(f"/api/v1/stocks/{stock['id']}"), 404)


def test_a_group_keeps_an_owner(api):
    path = f"/api/v1{api.group}/members/{api.account['id']}"
    assert "only owner" in refusal(api.client.delete(path), 409)
    assert "only owner" in refusal(api.client.patch(path, json={"role": "viewer"}), 409)


def test_a_reset_sets_the_password_and_ends_sessions_and_tokens(api):
    ann = member(api, "editor", "ann")
    link = api("POST", f"{api.group}/members/{ann.account['id']}/reset")
    assert join(api, link, password="a new password").status_code == 200
    refusal(ann.client.get("/api/v1/stocks"), 401)
    refusal(stranger(api, cookies=ann.cookies).client.get("/api/v1/stocks"), 401)
    refusal(stranger(api).client.post("/api/v1/session", json=credentials("ann")), 401)
    assert (
        stranger(api).sign_in({"username": "Ann", "password": "a new password"}).account["id"]
        == ann.account["id"]
    )


def test_an_owner_cannot_reset_a_way_into_another_group(api):
    ann, other = member(api, "editor", "ann"), outsider(api)
    path = f"{api.group}/members/{ann.account['id']}/reset"
    earlier = api("POST", path)
    ann("POST", f"/join/{secret_of(invite(other))}", json={})
    assert "do not own" in refusal(api.client.post(f"/api/v1{path}"), 403)
    refusal(join(api, earlier, password="a new password"), 404)


def test_changing_the_password_needs_the_old_one_and_ends_other_sessions(api):
    browser = stranger(api, cookies=api.cookies).client
    assert browser.get("/api/v1/stocks").status_code == 200
    body = {"current": OWNER["password"], "password": "a new password"}
    refusal(api.client.put("/api/v1/account/password", json=body | {"current": "a guess"}), 403)
    api("PUT", "/account/password", json=body)
    refusal(browser.get("/api/v1/stocks"), 401)


def test_tokens_and_sessions_can_be_revoked_and_expire(app, api):
    token = api("POST", "/tokens", json={"name": "R script", "days": 1})
    script = stranger(api, headers={"Authorization": f"Bearer {token['token']}"}).client
    assert script.get("/api/v1/stocks").status_code == 200
    listed = api("GET", "/tokens")["items"][0]
    assert (listed["name"], "token" in listed, bool(listed["last_used_at"])) == ("R script", False, True)
    refusal(member(api, "owner", "second").client.delete(f"/api/v1/tokens/{token['id']}"), 404)
    api("DELETE", f"/tokens/{token['id']}")
    refusal(script.get("/api/v1/stocks"), 401)

    leaving = stranger(api).sign_in()
    browser = stranger(api, cookies=leaving.cookies)
    browser("DELETE", "/session", headers={"X-CSRF-Token": leaving.account["csrf"]})
    refusal(stranger(api, cookies=leaving.cookies).client.get("/api/v1/stocks"), 401)

    change_rows(app, Credential, expires_at=now())
    for client in (api.client, stranger(api, cookies=api.cookies).client):
        refusal(client.get("/api/v1/stocks"), 401)


def test_no_secret_is_stored(api, tmp_path):
    secrets = [
        api.client.headers["Authorization"].split()[1],
        *api.cookies.values(),
        OWNER["password"],
        secret_of(invite(api)),
    ]
    stored = b"".join(path.read_bytes() for path in tmp_path.glob("fullcatch.sqlite*"))
    assert b"$argon2id$" in stored
    assert [secret for secret in secrets if secret.encode() in stored] == []


def test_sign_in_is_throttled_for_one_name_at_one_address(app, api):
    here, elsewhere = (stranger(api, client=(address, 1)).client for address in ("127.0.0.2", "127.0.0.3"))
    unknown = refusal(here.post("/api/v1/session", json=credentials("nobody")), 401)
    for _ in range(passwords.FOR_NAME_AND_ADDRESS):
        assert refusal(here.post("/api/v1/session", json=WRONG), 401) == unknown
    assert "too many" in refusal(here.post("/api/v1/session", json=OWNER), 429)
    assert elsewhere.post("/api/v1/session", json=OWNER).status_code == 200
    change_rows(app, PasswordAttempt, created_at=now() - timedelta(minutes=passwords.WINDOW_MINUTES))
    assert here.post("/api/v1/session", json=OWNER).status_code == 200


def test_sign_in_is_throttled_over_many_names_and_over_many_addresses(api, monkeypatch):
    monkeypatch.setattr(passwords, "FOR_NAME", 2)
    monkeypatch.setattr(passwords, "FOR_ADDRESS", 2)

    def attempt(username, last):
        client = stranger(api, client=(f"127.0.0.{last}", 1)).client
        return client.post("/api/v1/session", json=WRONG | {"username": username}).status_code

    assert [attempt("owner", last) for last in (2, 3, 4)] == [401, 401, 429]
    assert [attempt(username, 5) for username in "abc"] == [401, 401, 429]
