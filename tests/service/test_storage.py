"""Migrations, backups, and the stored files that every release must open."""

import gzip
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import inspect, select, text

from fullcatch import backups
from fullcatch.app import create_app
from fullcatch.config import Config
from fullcatch.database import Table, connect, migrate
from fullcatch_core.errors import InputError
from fullcatch_core.models.registry import MODELS
from tests.service.people import owner_of, secret_of, stranger
from tests.service.world import populate

STORED = Path(__file__).parent / "stored"


@pytest.fixture
def engine(any_config):
    engine = connect(any_config.database)
    yield engine
    engine.dispose()


def rows(engine):
    with engine.connect() as connection:
        return {
            name: sorted(map(repr, connection.execute(select(table))))
            for name, table in Table.metadata.tables.items()
        }


def test_migrations_run_from_empty_to_head_and_match_the_tables(engine):
    migrate(engine)
    with engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), Table.metadata) == []


def test_a_database_from_a_later_release_is_refused(engine):
    migrate(engine)
    with engine.begin() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = 'later'"))
    with pytest.raises(InputError, match="or a later one"):
        migrate(engine)


def test_a_backup_restores_whole_on_either_database_and_back(app, api, any_config, engine, tmp_path):
    _, ids = populate(api)
    source = app.state.sessions.kw["bind"]
    backups.back_up(source, tmp_path / "first.zip")
    backups.restore(engine, tmp_path / "first.zip")
    backups.back_up(engine, tmp_path / "second.zip")
    again = connect(Config(data_dir=tmp_path / "again").database)
    backups.restore(again, tmp_path / "second.zip")
    assert rows(again) == rows(engine) == rows(source)
    again.dispose()

    with owner_of(create_app(any_config)) as restored:
        run = {"id": ids["run_id"]}
        assert stranger(restored)("GET", f"/shared/{ids['link_secret']}/result") == api.result(run)
    with pytest.raises(InputError, match="not empty"):
        backups.restore(engine, tmp_path / "first.zip")
    with pytest.raises(InputError, match="exists already"):
        backups.back_up(engine, tmp_path / "first.zip")


def test_a_damaged_backup_restores_nothing(app, stock, engine, tmp_path):
    path = tmp_path / "backup.zip"
    backups.back_up(app.state.sessions.kw["bind"], path)
    content = bytearray(path.read_bytes())
    content[content.index(b"data_versions.jsonl") + 100] ^= 0xFF
    path.write_bytes(content)
    with pytest.raises(InputError, match="damaged"):
        backups.restore(engine, path)
    assert inspect(engine).get_table_names() == []


def check_opens(api, run):
    """Its dashboard, its bundle, a copy of it, and both kinds of link."""
    path = f"/runs/{run['id']}"
    assert 'id="findings"' in api.client.get(path).text
    assert api.client.get(f"/api/v1{path}/bundle").is_success
    assert api("POST", f"{path}/copy", json={})["model"] == run["model"]
    for with_data in (True, False):
        link = api("POST", f"{path}/links", json={"with_data": with_data})
        assert "data-figure" in stranger(api).client.get(link["url"]).text
    shown = stranger(api)("GET", f"/shared/{secret_of(link)}/result")
    assert {one["unit"] for one in shown["quantities"].values()} <= {"ratio", "per year", "catch / landings"}


@pytest.mark.parametrize(
    "release", sorted(STORED.glob("*/fullcatch.sqlite.gz")), ids=lambda path: path.parent.name
)
def test_a_stored_database_and_its_bundles_open(tmp_path, release):
    (tmp_path / "fullcatch.sqlite").write_bytes(gzip.decompress(release.read_bytes()))
    with owner_of(create_app(Config(data_dir=tmp_path, examples=False))) as api:
        runs = api("GET", "/runs")["items"]
        assert {run["model"] for run in runs} == {path.stem for path in release.parent.glob("*.zip")}
        for study in api("GET", "/studies")["items"]:
            assert "data-figure" in api.client.get(f"/studies/{study['id']}").text
        for run in runs:
            check_opens(api, run)
            bundle = (release.parent / f"{run['model']}.zip").read_bytes()
            imported = api("POST", "/bundles", files={"file": ("run.zip", bundle)})
            # A bundle also holds the analyses that were added to its run.
            path = f"/runs/{run['id']}/analyses"
            added = [offer["latest"] for offer in api("GET", path) if offer["latest"]]
            answers = {one["name"]: api("GET", f"{path}/{one['id']}")["answer"] for one in added}
            assert api.result(imported) == api.result(run) | {"analyses": answers}


def test_every_model_has_a_stored_run():
    assert {path.stem for path in STORED.glob("*/*.zip")} >= set(MODELS), (
        "run python -m tests.service.store_release"
    )
