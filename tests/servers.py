"""A real `fullcatch serve`, with its Celery worker, for tests and benchmarks to use over HTTP."""

import os
import re
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass

import httpx2

FULLCATCH = (sys.executable, "-m", "fullcatch")
OWNER = {"username": "owner", "password": "a password for tests"}


def wait_for(condition, seconds=240):
    """The first true value of `condition()`. The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.1)
    return value


class Api:
    """The REST API through an HTTP client, raising on any error status."""

    def __init__(self, client):
        self.client = client

    def __call__(self, method, path, **options):
        response = self.client.request(method, f"/api/v1{path}", **options)
        assert response.is_success, response.text
        return response.json() if response.content else None

    def sign_in(self, credentials=OWNER):
        return self._take_token(self("POST", "/session", json=credentials))

    def join(self, link, credentials=OWNER):
        """Make an account with an invitation link."""
        return self._take_token(self("POST", f"/join/{link.rpartition('/')[2]}", json=credentials))

    def _take_token(self, account):
        """From here on the client sends a token. The session's cookies are kept for a browser."""
        token = self("POST", "/tokens", json={"name": "Tests"}, headers={"X-CSRF-Token": account["csrf"]})
        self.client.headers["Authorization"] = f"Bearer {token['token']}"
        self.account, self.cookies = account, dict(self.client.cookies)
        self.client.cookies.clear()
        return self

    @property
    def group(self):
        """The path of the group that the account first had."""
        return f"/groups/{self.account['groups'][0]['id']}"

    def upload(self, name, *paths):
        files = [("files", (path.name, path.read_bytes())) for path in paths]
        return self("POST", "/stocks/files", data={"name": name}, files=files)

    def add_stock(self, name, data):
        return self("POST", "/stocks", json={"name": name, **data.model_dump(mode="json")})

    def submit(self, stock, settings, **more):
        return self("POST", "/runs", json={"stock_id": stock["id"], "settings": settings, **more})

    def until(self, run, *statuses):
        return wait_for(lambda: (now := self("GET", f"/runs/{run['id']}"))["status"] in statuses and now)

    def finished(self, run):
        return self.until(run, "succeeded", "failed", "cancelled")

    def result(self, run):
        ended = self.finished(run)
        assert ended["status"] == "succeeded", ended["error"]
        return self("GET", f"/runs/{run['id']}/result")


@dataclass
class Server:
    process: subprocess.Popen
    url: str
    api: Api


def environ(**settings):
    defaults = {"examples": "false", "compile_ahead": "false"}
    named = {f"FULLCATCH_{key.upper()}": str(value) for key, value in (defaults | settings).items()}
    return os.environ | named


def address_in(line):
    return re.search(r"https?://\S+", line).group()


@contextmanager
def serving(data_dir, *options, command=FULLCATCH, **environment):
    """A server whose `api` is signed in as an owner. `environment` holds settings such as examples="true"."""
    arguments = [*command, "serve", "--port", "0", "--data-dir", str(data_dir), *options]
    with subprocess.Popen(
        arguments, stdout=subprocess.PIPE, text=True, env=environ(**environment), cwd=data_dir.parent
    ) as process:
        try:
            url = address_in(process.stdout.readline())
            with httpx2.Client(base_url=url, timeout=120, trust_env=False) as client:
                assert client.get("/healthz").status_code == 200
                api = Api(client)
                known = client.post("/api/v1/session", json=OWNER)
                client.cookies.clear()
                yield Server(
                    process,
                    url,
                    api.sign_in() if known.is_success else api.join(address_in(process.stdout.readline())),
                )
        finally:
            process.send_signal(signal.SIGINT)
            try:
                process.wait(30)
            finally:
                process.kill()
