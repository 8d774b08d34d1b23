"""Data folders with awkward names, or on a network drive."""

import sqlite3
from contextlib import closing
from types import SimpleNamespace

import psutil
import pytest
from typer.testing import CliRunner

from fullcatch import cli
from fullcatch.config import Config
from fullcatch.database import connect, migrate
from fullcatch_core.models.production.examples import appendix_example
from tests.service.people import QUICK, owner_of


@pytest.mark.parametrize("name", ["cod%20data", "which?", "cod;haddock", "100% #1 [é] a@b:c+d&e=f"])
def test_the_database_and_the_queue_are_inside_a_folder_of_any_name(make_app, tmp_path, name):
    app = make_app(Config(data_dir=tmp_path / name, examples=False))
    with owner_of(app) as api:
        api.submit(api.add_stock("Appendix", appendix_example().data), QUICK)
    assert [path.name for path in tmp_path.iterdir()] == [name]
    for file, table in (("fullcatch.sqlite", "runs"), ("queue.sqlite", "kombu_queue")):
        with closing(sqlite3.connect(tmp_path / name / file)) as database:
            assert database.execute(f"SELECT count(*) FROM {table}").fetchone() == (1,)


def groups_in(folder):
    engine = connect(Config(data_dir=folder).database)
    migrate(engine)
    engine.dispose()
    with closing(sqlite3.connect(folder / "fullcatch.sqlite")) as database:
        return [name for (name,) in database.execute("SELECT name FROM groups")]


@pytest.mark.parametrize(("name", "stray"), [("cod?new", "cod"), ("a%20b", "a b/fullcatch.sqlite")])
def test_a_database_that_was_written_outside_its_folder_is_found_and_kept(tmp_path, caplog, name, stray):
    folder, stray = tmp_path / name, tmp_path / stray
    for one in (folder, stray.parent):
        one.mkdir(exist_ok=True)
    engine = connect(f"sqlite:///{folder}/fullcatch.sqlite")
    migrate(engine)
    with engine.begin() as connection:
        connection.exec_driver_sql(
            "INSERT INTO groups (id, name, created_at) VALUES ('1', 'Ours', '2020-01-01')"
        )
    # The engine stays open, so the row is still in the write-ahead log, as after a crash.
    assert stray.is_file()
    assert groups_in(folder) == ["Ours"]
    assert str(stray) in caplog.text
    with engine.begin() as connection:
        assert connection.exec_driver_sql("UPDATE groups SET name = 'Later'").rowcount == 1
    engine.dispose()
    assert groups_in(folder) == ["Ours"]


def test_a_new_folder_takes_no_other_folders_database_and_no_stranger_is_taken_for_one(tmp_path):
    groups_in(tmp_path / "a b")
    with closing(sqlite3.connect(tmp_path / "a b" / "fullcatch.sqlite")) as database, database:
        database.execute("INSERT INTO groups (id, name, created_at) VALUES ('1', 'Theirs', '2020-01-01')")
    assert [groups_in(tmp_path / "a%20b") for _ in range(2)] == [[], []]
    (tmp_path / "notes").write_text("Not a database")
    (tmp_path / "notes?").mkdir()
    assert groups_in(tmp_path / "notes?") == []
    assert (tmp_path / "notes").read_text() == "Not a database"


@pytest.mark.parametrize(
    ("kind", "options", "remote"), [("nfs4", "rw", True), ("NTFS", "rw,remote", True), ("ext4", "rw", False)]
)
def test_a_network_drive_is_noticed_and_gets_no_write_ahead_log(tmp_path, monkeypatch, kind, options, remote):
    mounts = [("/", "cifs", "rw"), (tmp_path, kind, options), (f"{tmp_path}/da", "nfs", "rw")]
    drives = [SimpleNamespace(mountpoint=str(at), fstype=fstype, opts=opts) for at, fstype, opts in mounts]
    monkeypatch.setattr(psutil, "disk_partitions", lambda all: drives)
    groups_in(tmp_path / "data")
    with closing(sqlite3.connect(tmp_path / "data" / "fullcatch.sqlite")) as database:
        assert database.execute("PRAGMA journal_mode").fetchone() == ("delete" if remote else "wal",)
    # It stops at the address, after it has looked at the folder.
    monkeypatch.setattr(cli.serving, "_listen", lambda *_: 1 / 0)
    printed = CliRunner().invoke(cli.app, ["serve", "--data-dir", str(tmp_path / "data")]).stderr
    assert ("is on a network drive" in printed) == remote
