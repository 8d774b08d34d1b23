"""The commands of whoever hosts a server: links, migrations, health, backup and restore."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from fullcatch.cli.serving import DataDir, load_config, reaching_database
from fullcatch.config import Config
from fullcatch_core.errors import FullcatchError, InputError, suggest

if TYPE_CHECKING:
    from sqlalchemy import Engine
    from sqlalchemy.orm import Session

_DEFAULT_ORIGIN = "http://127.0.0.1:8000"


@contextmanager
def _engine(config: Config) -> Iterator["Engine"]:
    from fullcatch.database import connect

    with reaching_database():
        engine = connect(config.database)
        try:
            yield engine
        finally:
            engine.dispose()


@contextmanager
def _transaction(config: Config) -> Iterator["Session"]:
    import fullcatch.runs.tables  # noqa: F401 (the history refers to these)
    from fullcatch import database

    with _engine(config) as engine:
        database.migrate(engine)
        with database.sessions_for(engine).begin() as db:
            yield db


def invite(
    group: Annotated[str, typer.Argument(help="The group's name or id.")],
    role: Literal["viewer", "editor", "owner"] = "editor",
    new: Annotated[bool, typer.Option("--new", help="Create the group. The link is for its owner.")] = False,
    days: Annotated[int, typer.Option(min=1, max=3650, help="How long the link lasts.")] = 7,
    data_dir: DataDir = None,
) -> None:
    """Print a one-time link that joins a group."""
    from fullcatch.groups.service import add_group, group_named
    from fullcatch.invitations import service

    config = load_config(data_dir)
    with _transaction(config) as db:
        found = add_group(db, group) if new else group_named(db, group)
        _, path = service.invite(db, found.id, "owner" if new else role, days)
    print(f"{config.origin or _DEFAULT_ORIGIN}{path}")


def reset(username: str, data_dir: DataDir = None) -> None:
    """Print a one-time link that sets someone's password."""
    from sqlalchemy import select

    from fullcatch.accounts.tables import User
    from fullcatch.invitations.service import offer_reset

    config = load_config(data_dir)
    with _transaction(config) as db:
        users = {user.username: user for user in db.scalars(select(User))}
        if username.casefold() not in users:
            cure = (
                suggest(username, sorted(users)) if users else "Check --data-dir or FULLCATCH_DATABASE_URL."
            )
            raise InputError(username, "there is no such account.", cure)
        _, path = offer_reset(db, users[username.casefold()])
    print(f"{config.origin or _DEFAULT_ORIGIN}{path}")


def migrate(data_dir: DataDir = None) -> None:
    """Bring the database up to this release. `serve` does so too."""
    with _transaction(load_config(data_dir)):
        print("The database is up to date.")


def health(data_dir: DataDir = None) -> None:
    """Exit 0 if the database and the broker answer."""
    from fullcatch.queue import Queue

    config = load_config(data_dir)
    with _engine(config) as engine, engine.connect():
        if Queue(config).depth() is None:
            raise FullcatchError(
                "Broker: it cannot be reached. Check FULLCATCH_BROKER_URL, and that it is running."
            )
    print("The database and the broker answer.")


def backup(file: Path, data_dir: DataDir = None) -> None:
    """Write the whole database to a file. The server can stay running."""
    from fullcatch.backups import back_up

    with _engine(load_config(data_dir)) as engine:
        print(f"Wrote {back_up(engine, file):,} rows to {file}.")


def restore(file: Path, data_dir: DataDir = None) -> None:
    """Fill an empty database from a backup."""
    from fullcatch import backups

    with _engine(load_config(data_dir)) as engine:
        print(f"Restored {backups.restore(engine, file):,} rows.")


COMMANDS = (invite, reset, migrate, health, backup, restore)
