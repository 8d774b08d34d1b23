"""The whole database as one zip, a file of JSON lines for each table.

It is the same from SQLite and PostgreSQL, so restoring also moves an installation from one to the other.
Tables are read from the database itself, so a backup holds all of them, at whatever revision it has.
"""

import json
import os
import zlib
from base64 import b64decode, b64encode
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from alembic.migration import MigrationContext
from sqlalchemy import JSON, Connection, DateTime, Engine, LargeBinary, MetaData, Table, inspect, select, text
from sqlalchemy.exc import IntegrityError

from fullcatch.database import changing_schema, now, upgrade
from fullcatch_core import __version__
from fullcatch_core.errors import InputError

_MANIFEST = "fullcatch-backup.json"
_BATCH_BYTES = 4_000_000


def _tables(connection: Connection) -> list[Table]:
    """Each after those that it refers to."""
    metadata = MetaData()
    metadata.reflect(connection, only=lambda name, _: name != "alembic_version")
    return metadata.sorted_tables


def _as_text(value: datetime | bytes) -> str:
    return value.isoformat() if isinstance(value, datetime) else b64encode(value).decode()


def back_up(engine: Engine, path: Path) -> int:
    """Write the database as it is at one moment, while it stays in use. Returns the number of rows."""
    if path.exists():
        raise InputError(str(path), "it exists already.", "Give each backup a name of its own.")
    partial = path.with_name(f"{path.name}.partial")
    try:
        with engine.connect() as connection:
            sqlite = engine.dialect.name == "sqlite"
            connection.execute(text("BEGIN" if sqlite else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"))
            # It holds unpublished data and password hashes, so only its owner may read it.
            with open(partial, "wb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
                with ZipFile(file, "w", ZIP_DEFLATED) as archive:
                    count = _write(connection, archive)
                file.flush()
                os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        raise InputError(
            str(path), f"it cannot be written ({error.strerror}).", "Check the folder."
        ) from None
    finally:
        if partial.exists():
            partial.unlink()
    return count


def _write(connection: Connection, archive: ZipFile) -> int:
    revision = MigrationContext.configure(connection).get_current_revision()
    if revision is None:
        raise InputError("Database", "it is empty.", "Check --data-dir or FULLCATCH_DATABASE_URL.")
    counts: dict[str, int] = {}
    for table in _tables(connection):
        counts[table.name] = 0
        with archive.open(f"{table.name}.jsonl", "w", force_zip64=True) as stream:
            for row in connection.execute(select(table).execution_options(yield_per=50)).mappings():
                stream.write(json.dumps(dict(row), default=_as_text).encode() + b"\n")
                counts[table.name] += 1
    manifest = {"release": __version__, "revision": revision, "made_at": now().isoformat(), "rows": counts}
    archive.writestr(_MANIFEST, json.dumps(manifest, indent=2))
    return sum(counts.values())


def restore(engine: Engine, path: Path) -> int:
    """Fill an empty database, wholly or not at all, and migrate it. Returns the number of rows."""
    try:
        with ZipFile(path) as archive, changing_schema(engine) as connection:
            if inspect(connection).get_table_names():
                cure = "Restore into a new data folder or a new database, before starting the server on it."
                raise InputError("Database", "it is not empty.", cure)
            manifest = json.loads(archive.read(_MANIFEST))
            upgrade(connection, manifest["revision"])
            counts = {table.name: _fill(connection, archive, table) for table in _tables(connection)}
            if counts != manifest["rows"]:
                raise BadZipFile
            upgrade(connection)
    except OSError as error:
        raise InputError(str(path), f"it cannot be opened ({error.strerror}).", "Check the path.") from None
    except (BadZipFile, zlib.error, EOFError, KeyError, ValueError, IntegrityError):
        cure = "Nothing was restored. Use a whole file that `fullcatch backup` made."
        raise InputError(str(path), "it is not a backup, or it is damaged.", cure) from None
    return sum(counts.values())


def _fill(connection: Connection, archive: ZipFile, table: Table) -> int:
    parsers: dict[str, Callable[[str], Any]] = {}
    for column in table.columns:
        if isinstance(column.type, DateTime | LargeBinary):
            parsers[column.name] = datetime.fromisoformat if isinstance(column.type, DateTime) else b64decode
        elif isinstance(column.type, JSON):
            column.type.none_as_null = bool(column.nullable)
    count = 0
    with archive.open(f"{table.name}.jsonl") as stream:
        while rows := [json.loads(line) for line in stream.readlines(_BATCH_BYTES)]:
            for row in rows:
                row |= {name: parse(row[name]) for name, parse in parsers.items() if row[name] is not None}
            connection.execute(table.insert(), rows)
            count += len(rows)
    return count
