"""PostgreSQL and Redis as processes of our own, on loopback, for tests and benchmarks."""

import os
import secrets
import shutil
import signal
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import psycopg
import redis

from tests.servers import wait_for


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def program(name):
    found = shutil.which(name) or max(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"), default=None)
    assert found, f"{name} is not installed: run `make services`"
    return str(found)


class Postgres:
    def __init__(self, folder):
        self.port, self.password, self._data = free_port(), secrets.token_hex(16), folder / "data"
        # PostgreSQL refuses to run as root.
        self._as = {"cwd": folder} | ({"user": "nobody"} if os.geteuid() == 0 else {})
        (folder / "password").write_text(self.password)
        if "user" in self._as:
            for path in (folder, folder / "password"):
                shutil.chown(path, "nobody")
        options = [
            "--username=fullcatch",
            "--pwfile=password",
            "--auth=scram-sha-256",
            "--encoding=UTF8",
            "--no-locale",
        ]
        subprocess.run(
            [program("initdb"), *options, "--no-sync", self._data],
            check=True,
            capture_output=True,
            **self._as,
        )

    def url(self, database="postgres"):
        return f"postgresql://fullcatch:{self.password}@127.0.0.1:{self.port}/{database}"

    def sql(self, statement, database="postgres"):
        with psycopg.connect(self.url(database), autocommit=True) as connection:
            cursor = connection.execute(statement)
            return cursor.fetchall() if cursor.description else None

    def new_database(self, name=None):
        name = name or f"test_{secrets.token_hex(4)}"
        self.sql(f"CREATE DATABASE {name}")
        return self.url(name)

    def start(self):
        # Only a crash of the whole machine needs fsync.
        options = ["-h", "127.0.0.1", "-p", str(self.port), "-k", "", "-F"]
        command = [program("postgres"), "-D", self._data, *options]
        self._process = subprocess.Popen(command, stderr=subprocess.DEVNULL, **self._as)
        wait_for(lambda: _answers(self._process, lambda: self.sql("SELECT 1")))

    def crash(self):
        self._process.send_signal(signal.SIGQUIT)
        self._process.wait()


class Redis:
    def __init__(self, command, port, password):
        self._command = [program(command[0]), *command[1:], "--bind", "127.0.0.1"]
        self.client = redis.Redis("127.0.0.1", port, password=password, retry=None)

    def start(self):
        self._process = subprocess.Popen(self._command, stdout=subprocess.DEVNULL)
        wait_for(lambda: _answers(self._process, self.client.ping))

    def crash(self):
        self.client.close()
        self._process.kill()
        self._process.wait()


def _answers(process, ask):
    assert process.poll() is None, f"{process.args[0]} has stopped"
    try:
        return ask()
    except (psycopg.OperationalError, redis.ConnectionError):
        return False


@contextmanager
def running(service):
    try:
        service.start()
        yield service
    finally:
        service.crash()


@contextmanager
def running_postgres():
    with (
        tempfile.TemporaryDirectory(prefix="fullcatch-postgres-") as folder,
        running(Postgres(Path(folder))) as postgres,
    ):
        yield postgres
