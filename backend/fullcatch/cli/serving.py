"""`fullcatch serve` and `fullcatch worker`."""

import gc
import signal
import socket
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from pkgutil import resolve_name
from typing import Annotated

import typer
from pydantic import ValidationError

from fullcatch._data_folder import on_network_drive
from fullcatch.cli.supervisor import supervised_worker
from fullcatch.config import Config
from fullcatch_core.errors import FullcatchError, InputError
from fullcatch_core.validation import explain

DataDir = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Where the database is kept.  [default: ./fullcatch-data]")
]


def load_config(data_dir: Path | None) -> Config:
    try:
        config = Config(data_dir=data_dir) if data_dir else Config()
        _ = config.database, config.broker
    except ValidationError as error:
        raise explain(error.errors(), "FULLCATCH_ environment variables") from None
    except OSError as error:
        cause = f"the data folder cannot be made ({error.strerror})."
        raise InputError(str(error.filename), cause, "Choose another with --data-dir.") from None
    return config


def _warn_of_network_drive(config: Config) -> None:
    if not (config.database_url and config.broker_url) and on_network_drive(config.data_dir):
        print(
            f"{config.data_dir}: the data folder is on a network drive, where SQLite is slow and can be damaged "
            "if the connection drops or two machines use it. Choose a local folder with --data-dir, and keep "
            "the files of `fullcatch backup` on the drive.",
            file=sys.stderr,
        )


@contextmanager
def reaching_database() -> Iterator[None]:
    from sqlalchemy.exc import ArgumentError, OperationalError

    try:
        yield
    except ArgumentError:
        cure = "Write it as postgresql://USER@HOST/DATABASE."
        raise InputError("FULLCATCH_DATABASE_URL", "it is not a database's address.", cure) from None
    except OperationalError as error:
        cause = str(error.orig).splitlines()[0]
        raise FullcatchError(
            f"Database: it cannot be used ({cause}). Check its address, and that it is running."
        ) from None


def serve(
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8000,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    data_dir: DataDir = None,
    no_worker: Annotated[
        bool, typer.Option("--no-worker", help="Leave fitting to `fullcatch worker`.")
    ] = False,
) -> None:
    """Start the web application and a worker. Ctrl-C stops both."""
    import uvicorn

    from fullcatch.app import create_app
    from fullcatch.invitations.service import invite_first
    from fullcatch_frontend.rendering import compile_templates

    config = load_config(data_dir)
    _warn_of_network_drive(config)
    with _listen(host, port) as listener:
        with reaching_database():
            app = create_app(config)
        with app.state.sessions.begin() as db:
            first_link = invite_first(db)
        compile_templates()
        # What is loaded by now stays, and going through it would stall a request at each full collection.
        gc.freeze()
        server = uvicorn.Server(
            uvicorn.Config(
                app,
                log_level="warning",
                timeout_graceful_shutdown=5,
                forwarded_allow_ips=config.trusted_proxies,
            )
        )
        with nullcontext() if no_worker else supervised_worker(config):
            shown = "localhost" if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
            address = f"http://{shown}:{listener.getsockname()[1]}"
            print(f"Fullcatch is at {address} (Ctrl-C stops it)", flush=True)
            if first_link:
                print(f"Create the first account at {config.origin or address}{first_link}", flush=True)
            try:
                server.run([listener])
            except KeyboardInterrupt:
                print("Stopped.")


def _listen(host: str, port: int) -> socket.socket:
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        cause = f"Fullcatch cannot listen there ({error.strerror})."
        raise InputError(f"{host}, port {port}", cause, "Choose another with --port or --host.") from None
    # Connections inherit this. Without it, each answer on a kept connection waits 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def worker(
    data_dir: DataDir = None,
    follow_parent: Annotated[bool, typer.Option("--follow-parent", hidden=True)] = False,
) -> None:
    """Start a worker, which fits the runs of a server that has the same database and broker."""
    config = load_config(data_dir)
    if follow_parent:
        # By name, because imports run from the worker to the backend and never back.
        resolve_name("fullcatch_worker.process:run_worker")(config)
        return
    _warn_of_network_drive(config)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt), supervised_worker(config):
        print("The worker is running (Ctrl-C stops it)", flush=True)
        while True:
            time.sleep(3600)
