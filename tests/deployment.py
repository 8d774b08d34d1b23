"""docker-compose.yml's commands, environment and health checks, run as processes.

Only the addresses differ: each service's host becomes loopback, and each port a free one.
"""

import os
import re
import secrets
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path

import httpx2
import psutil
import yaml

from tests.servers import FULLCATCH, Api, address_in
from tests.services import Redis, free_port, program, running

COMPOSE = Path(__file__).resolve().parents[1] / "docker-compose.yml"


def interpolated(variables):
    """The file, with ${NAME:-default} and ${NAME:?message} filled in as Compose fills them."""

    def value(match):
        name, rule, text = match.groups()
        if rule == "?" and not variables.get(name):
            raise LookupError(text)
        return variables.get(name) or text

    return re.sub(r"\$\{(\w+):([-?])([^}]*)\}", value, COMPOSE.read_text())


class Deployment:
    def __init__(self, stack, postgres, folder, settings):
        self.postgres, self._stack, self._folder = postgres, stack, folder
        self.database = f"deployed_{secrets.token_hex(4)}"
        ports = {"5432": postgres.port, "6379": free_port(), "8000": free_port()}
        variables = {"POSTGRES_PASSWORD": postgres.password, "REDIS_PASSWORD": f"r{secrets.token_hex(16)}"}
        text = interpolated(
            variables | {f"FULLCATCH_{key.upper()}": str(value) for key, value in settings.items()}
        )
        text = text.replace("5432/fullcatch", f"5432/{self.database}")
        text = re.sub(r"(?<=@)(postgres|redis)(?=:)|0\.0\.0\.0", "127.0.0.1", text)
        self.services = yaml.safe_load(
            re.sub(rf"\b({'|'.join(ports)})\b", lambda port: str(ports[port[0]]), text)
        )["services"]

        postgres.new_database(self.database)
        self.redis = Redis(self.services["redis"]["command"], ports["6379"], variables["REDIS_PASSWORD"])
        stack.enter_context(running(self.redis))
        assert self.start("migrate").wait() == 0
        web = self.start("web")
        self.url, self.workers = address_in(web.stdout.readline()), []
        client = stack.enter_context(httpx2.Client(base_url=self.url, timeout=120, trust_env=False))
        self.api = Api(client).join(address_in(web.stdout.readline()))

    def start(self, name, command=None):
        service = self.services[name]
        first, *rest = command or service["command"]
        head = {"fullcatch": FULLCATCH, "python": [sys.executable]}.get(first) or [program(first)]
        own = {key: "" if value is None else str(value) for key, value in service["environment"].items()}
        process = subprocess.Popen(
            [*head, *rest],
            env=os.environ | own | {"no_proxy": "127.0.0.1"},
            cwd=self._folder,
            stdout=subprocess.PIPE,
            text=True,
        )
        self._stack.enter_context(process)
        self._stack.callback(process.terminate)
        return process

    def healthy(self, name):
        return self.start(name, self.services[name]["healthcheck"]["test"][1:]).wait() == 0

    def add_worker(self):
        self.workers.append(self.start("worker"))
        self.workers[-1].stdout.readline()

    def fitting_processes(self):
        """The process that each worker supervises."""
        return [child for worker in self.workers for child in psutil.Process(worker.pid).children()]

    @contextmanager
    def paused(self):
        """Idle workers take no job meanwhile."""
        processes = self.fitting_processes()
        for process in processes:
            process.suspend()
        try:
            yield
        finally:
            for process in processes:
                process.resume()

    def sql(self, statement):
        return self.postgres.sql(statement, self.database)


@contextmanager
def deployed(postgres, folder, **settings):
    """The web service, with no worker yet. `settings` are such as lost_after=4."""
    with ExitStack() as stack:
        yield Deployment(stack, postgres, folder, {"examples": "false"} | settings)
