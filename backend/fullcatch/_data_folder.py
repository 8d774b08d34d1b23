"""The SQLite files in a data folder, whatever its name and whatever drive it is on."""

import logging
import os
import re
import sqlite3
from contextlib import closing, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import quote, unquote

import psutil

from fullcatch_core.errors import InputError

_NETWORK_FILE_SYSTEMS = re.compile(
    r"nfs\d?|cifs|smb\w*|afpfs|afs|webdav|davfs|9p|ceph|lustre|gpfs|beegfs|fuse\.(sshfs|glusterfs|rclone|gvfsd-fuse)"
)
_log = logging.getLogger(__name__)


def sqlite_url(file: Path) -> str:
    """In a URL, % starts an escape and ? a query, and Celery takes ; to part two brokers."""
    return "sqlite:///" + re.sub("[%?;]", lambda mark: quote(mark[0]), file.as_posix())


def on_network_drive(path: Path) -> bool:
    path = path.resolve()
    # On Windows, resolving turns a mapped drive into \\server\share.
    if path.drive.startswith("\\\\") and not path.drive.endswith(":"):
        return True
    mounts = [one for one in psutil.disk_partitions(all=True) if path.is_relative_to(one.mountpoint)]
    mount = max(reversed(mounts), key=lambda one: len(one.mountpoint), default=None)
    return mount is not None and bool(
        _NETWORK_FILE_SYSTEMS.fullmatch(mount.fstype) or "remote" in mount.opts.split(",")
    )


def adopt_stray_database(file: Path, folder_is_new: bool) -> None:
    """Fill `file` from where release 0.2 put it, having read % and ? in the folder's name as parts of a URL.

    It is copied and not moved, because several folders could lead to the same place.
    """
    cut = file.as_posix().partition("?")[0]
    places = [place for place in map(Path, (unquote(cut), cut)) if place != file]
    if not places or file.exists():
        return
    if folder_is_new:
        # An empty database, so that the next start does not take the folder for one from that release.
        file.touch()
    elif stray := next(filter(_is_our_database, places), None):
        _copy(stray, file)
        _log.warning("This folder's database was at %s. It is now at %s; the old file is kept.", stray, file)


def _is_our_database(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as stream:
        if stream.read(16) != b"SQLite format 3\0":
            return False
    try:
        with closing(sqlite3.connect(path, timeout=30)) as database:
            tables = {name for (name,) in database.execute("SELECT name FROM sqlite_master")}
    except sqlite3.Error as error:
        raise _not_copied(path, error) from None
    return {"alembic_version", "stocks", "data_versions", "runs"} <= tables


def _copy(stray: Path, file: Path) -> None:
    """Through SQLite, which includes what is still in the write-ahead log. `file` appears only once whole."""
    with TemporaryDirectory(dir=file.parent) as folder:
        partial = Path(folder) / file.name
        try:
            with closing(sqlite3.connect(stray, timeout=30)) as old, closing(sqlite3.connect(partial)) as new:
                old.backup(new)
        except sqlite3.Error as error:
            raise _not_copied(stray, error) from None
        # A server and a worker may start together, and the second must not replace the first's copy.
        with suppress(OSError):
            os.link(partial, file)
        if not file.exists():
            partial.rename(file)


def _not_copied(stray: Path, error: sqlite3.Error) -> InputError:
    cause = f"it seems to be the data folder's database, but cannot be copied there ({error})."
    return InputError(str(stray), cause, "Stop any other Fullcatch, check the disk's space, and start again.")
