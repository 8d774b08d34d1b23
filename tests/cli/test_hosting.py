"""The commands of a server's host, and repeating a bundle."""

import json

import httpx2

from fullcatch_core.models.production.examples import appendix_example
from tests.cli.test_commands import fullcatch
from tests.servers import OWNER, Api, environ
from tests.service.people import BOUNDED
from tests.services import free_port


def folder_of(server):
    return server.process.args[server.process.args.index("--data-dir") + 1]


def test_invite_makes_a_group_and_reset_a_new_password(server):
    where = ["--data-dir", folder_of(server)]
    with httpx2.Client(base_url=server.url, trust_env=False) as client:
        link = fullcatch("invite", "Pelagic", "--new", *where).stdout.strip()
        account = Api(client).join(link, OWNER | {"username": "pelagic"}).account
        assert [(group["name"], group["role"]) for group in account["groups"]] == [("Pelagic", "owner")]
        link = fullcatch("reset", "Pelagic", *where).stdout.strip()
        renewed = Api(client)("POST", f"/join/{link.rpartition('/')[2]}", json={"password": "a new password"})
        assert renewed["id"] == account["id"]
    misspelt = fullcatch("invite", "Pelagik", *where)
    assert (misspelt.returncode, 'Did you mean "Pelagic"?' in misspelt.stderr) == (2, True)


def test_a_running_server_is_backed_up_and_restored(server, tmp_path):
    wrote = fullcatch("backup", tmp_path / "backup.zip", "--data-dir", folder_of(server))
    restored = fullcatch("restore", tmp_path / "backup.zip", "--data-dir", tmp_path / "new")
    assert (wrote.returncode, restored.returncode) == (0, 0)
    assert wrote.stdout.split()[1] == restored.stdout.split()[1] != "0"
    assert (tmp_path / "backup.zip").stat().st_mode & 0o077 == 0


def test_a_database_that_is_down_gets_one_line_without_its_password(tmp_path):
    url = f"postgresql://fullcatch:hush@127.0.0.1:{free_port()}/fullcatch"
    done = fullcatch("migrate", "--data-dir", tmp_path, env=environ(database_url=url))
    assert (done.returncode, done.stderr.count("\n"), "hush" in done.stderr) == (1, 1, False)


def test_fit_repeats_a_bundle(server, tmp_path):
    run = server.api.submit(server.api.add_stock("Appendix", appendix_example().data), BOUNDED | {"seed": 5})
    result = server.api.result(run)
    (tmp_path / "run.zip").write_bytes(server.api.client.get(f"/api/v1/runs/{run['id']}/bundle").content)
    done = fullcatch("fit", tmp_path / "run.zip", "--json")
    assert json.loads(done.stdout) == result
    assert done.stderr == "The estimates are the same as the bundle's.\n"
