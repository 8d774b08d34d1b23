"""Cookies, CSRF, hosts, headers and limits."""

import pytest

from fullcatch import guards
from fullcatch.app import create_app
from fullcatch.config import Config
from tests.servers import OWNER
from tests.service.people import QUICK, outsider, owner_of, refusal, stranger
from tests.service.rules import SERIES


def test_a_cookie_changes_nothing_without_its_csrf_token(api):
    browser = stranger(api, cookies=api.cookies).client
    another = stranger(api).sign_in().account["csrf"]
    for headers in ({}, {"X-CSRF-Token": another}):
        assert "X-CSRF-Token" in refusal(
            browser.post("/api/v1/stocks", json={"name": "Cod"}, headers=headers), 403
        )
    assert api("GET", "/stocks")["total"] == 0
    headers = {"X-CSRF-Token": api.account["csrf"]}
    assert headers["X-CSRF-Token"] in browser.get("/").text
    assert browser.post("/api/v1/stocks", json={"name": "Cod"}, headers=headers).status_code == 201


@pytest.mark.parametrize(
    ("origin", "status"), [("http://localhost", 200), ("http://localhost:81", 403), ("null", 403)]
)
def test_another_origin_cannot_even_sign_in(api, origin, status):
    assert (
        stranger(api).client.post("/api/v1/session", json=OWNER, headers={"Origin": origin}).status_code
        == status
    )


def test_behind_https_the_cookie_is_secure_and_links_use_the_public_address(tmp_path):
    app = create_app(
        Config(data_dir=tmp_path, examples=False, public_url="https://fish.test", allowed_hosts="inner.test")
    )
    with owner_of(app, "https://fish.test") as api:
        response = stranger(api, base_url="http://inner.test").client.post("/api/v1/session", json=OWNER)
        cookie = response.headers["set-cookie"]
        assert cookie.startswith("__Host-")
        assert {"Secure", "HttpOnly", "SameSite=lax"} <= set(cookie.split("; "))
        assert "max-age" in response.headers["strict-transport-security"]
        link = api(
            "POST", f"{api.group}/invitations", json={"role": "viewer"}, headers={"Host": "inner.test"}
        )
        assert link["url"].startswith("https://fish.test/join/")


def test_only_known_names_and_numeric_hosts_are_answered(api):
    hosts = {
        "localhost:8000": 200,
        "127.0.0.1": 200,
        "[::1]:80": 200,
        "other.test": 400,
        "localhost.test": 400,
        "": 400,
    }
    assert {host: api.client.get("/", headers={"Host": host}).status_code for host in hosts} == hosts


def test_pages_errors_and_json_carry_the_policy_and_are_not_cached(api):
    for path in ("/", "/docs", "/nothing", "/api/v1/stocks"):
        headers = api.client.get(path).headers
        assert {"script-src 'self'", "frame-ancestors 'none'"} <= set(
            headers["content-security-policy"].split("; ")
        )
        assert (headers["x-content-type-options"], headers["cache-control"]) == ("nosniff", "no-store")


def test_signing_in_leads_only_to_this_site(api):
    for target in ("//other.test", "/\\other.test", "/\t/other.test", "https://other.test", "javascript:1"):
        assert '/session" data-then="/"' in api.client.get("/sign-in", params={"next": target}).text
    assert 'data-then="/runs/1?a=b"' in stranger(api).client.get("/runs/1?a=b", follow_redirects=True).text


def test_a_body_over_the_limit_is_refused_whether_or_not_it_states_its_length(server):
    def form():
        yield b'--x\r\nContent-Disposition: form-data; name="files"; filename="a.csv"\r\n\r\n'
        yield from [b"0" * 100_000] * (guards.MAX_BODY_BYTES // 100_000)

    headers = {"Content-Type": "multipart/form-data; boundary=x"}
    for body in (form(), b"".join(form())):
        response = server.api.client.post("/api/v1/read", content=body, headers=headers)
        assert "over the limit of 25 MB" in refusal(response, 413)


def test_a_full_queue_refuses_its_own_group_only(app, api, stock):
    app.state.config.max_queued = 2
    body = {"stock_id": stock["id"], "settings": QUICK}
    first = api("POST", "/runs", json=body, headers={"Idempotency-Key": "first"})
    api("POST", "/runs", json=body)
    assert "2 runs and analyses waiting" in refusal(api.client.post("/api/v1/runs", json=body), 429)
    assert api("POST", "/runs", json=body, headers={"Idempotency-Key": "first"}) == first
    other = outsider(api)
    other.submit(other("POST", "/stocks", json={"name": "Hake", **SERIES}), QUICK)
    api("POST", f"/runs/{first['id']}/cancel")
    assert api("POST", "/runs", json=body)["status"] == "queued"


def test_a_run_over_the_size_limits_is_refused(app, api, stock):
    def post(draws):
        return api.client.post(
            "/api/v1/runs", json={"stock_id": stock["id"], "settings": QUICK | {"draws": draws}}
        )

    app.state.config.max_run_size = 5000
    assert post(500).status_code == 202
    assert "10 years times 501 draws" in refusal(post(501))
    app.state.config.max_run_values = 29
    assert "30 values" in refusal(post(500))
