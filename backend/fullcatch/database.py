"""The connection to the database, its migrations, and what all tables share."""

import json
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from importlib.resources import files
from pathlib import Path
from typing import Annotated, Any, ClassVar

import alembic.command
import alembic.config
from alembic.util import CommandError
from pydantic_core import from_json
from sqlalchemy import (
    JSON,
    ColumnElement,
    Connection,
    DateTime,
    Dialect,
    Engine,
    Index,
    MetaData,
    SQLColumnExpression,
    String,
    TypeDecorator,
    create_engine,
    event,
    make_url,
    text,
)
from sqlalchemy.orm import DeclarativeBase, Session, mapped_column, sessionmaker

from fullcatch._data_folder import on_network_drive
from fullcatch_core.errors import InputError

Sessions = sessionmaker[Session]

# The requests that may hold a connection at one time. The others wait their turn without holding a thread.
REQUESTS_AT_ONCE = 8
_MIGRATION_LOCK = 0x66756C6C


def now() -> datetime:
    return datetime.now(UTC)


def after_days(days: float | None) -> datetime | None:
    return None if days is None else now() + timedelta(days=days)


def unexpired(expires_at: SQLColumnExpression[datetime | None]) -> ColumnElement[bool]:
    return expires_at.is_(None) | (expires_at > now())


def new_id() -> str:
    return secrets.token_hex(8)


class UtcTime(TypeDecorator[datetime]):
    """A time stored as UTC without a zone, which SQLite and PostgreSQL treat alike."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


Id = Annotated[str, mapped_column(String(32), primary_key=True, default=new_id)]
Created = Annotated[datetime, mapped_column(default=now)]


class Table(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "pk": "pk_%(table_name)s",
        }
    )
    type_annotation_map: ClassVar[dict[Any, Any]] = {
        datetime: UtcTime,
        dict[str, Any]: JSON,
        list[Any]: JSON,
    }


def live_index(table: str, *columns: str, unique: bool = False) -> Index:
    """An index of the rows that are not deleted."""
    live = text("deleted_at IS NULL")
    return Index(
        f"ix_{table}_{'_'.join(columns)}", *columns, unique=unique, sqlite_where=live, postgresql_where=live
    )


def _parse_json(content: str | bytes) -> Any:
    """pydantic's parser is several times faster than Python's, but refuses a lone surrogate."""
    try:
        return from_json(content)
    except ValueError:
        return json.loads(content)


def connect(url: str) -> Engine:
    # Parameters are users' data, and have no place in a log.
    options: dict[str, Any] = {"pool_size": REQUESTS_AT_ONCE + 2, "hide_parameters": True}
    options["json_deserializer"] = _parse_json
    if not url.startswith("sqlite"):
        address = make_url(url).set(drivername="postgresql+psycopg")
        return create_engine(address, pool_pre_ping=True, connect_args={"connect_timeout": 5}, **options)
    engine = create_engine(url, connect_args={"timeout": 30}, **options)
    # The write-ahead log needs shared memory, which a network drive cannot give.
    journal = "DELETE" if on_network_drive(Path(engine.url.database or "")) else "WAL"

    @event.listens_for(engine, "connect")
    def set_up(connection: Any, _: object) -> None:
        connection.execute(f"PRAGMA journal_mode={journal}")
        connection.execute("PRAGMA foreign_keys=ON")

    return engine


def sessions_for(engine: Engine) -> Sessions:
    return sessionmaker(engine, expire_on_commit=False)


@contextmanager
def changing_schema(engine: Engine) -> Iterator[Connection]:
    """All or nothing, and one process at a time."""
    with engine.begin() as connection:
        # Python's SQLite driver starts no transaction of its own for a change of schema.
        sqlite = engine.dialect.name == "sqlite"
        connection.execute(
            text("BEGIN IMMEDIATE" if sqlite else f"SELECT pg_advisory_xact_lock({_MIGRATION_LOCK})")
        )
        yield connection


def upgrade(connection: Connection, revision: str = "head") -> None:
    config = alembic.config.Config()
    config.set_main_option("script_location", str(files("fullcatch_migrations")).replace("%", "%%"))
    config.attributes["connection"] = connection
    try:
        alembic.command.upgrade(config, revision)
    except CommandError as error:
        cause = f"this release does not know its schema ({error})."
        raise InputError(
            "Database", cause, "Use the release of Fullcatch that made it, or a later one."
        ) from None


def migrate(engine: Engine) -> None:
    """Bring the database to the current schema."""
    with changing_schema(engine) as connection:
        upgrade(connection)
