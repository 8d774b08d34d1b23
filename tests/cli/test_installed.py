"""Fullcatch installed outside the checkout does the main job."""

import json
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from tests.models.stocks import period
from tests.servers import serving
from tests.shared_data import shared

ROOT = Path(__file__).resolve().parents[2]
SETTINGS = {"model": "production", "bounds": [period(2003, 2006)], "preset": "hammond-trenkel-1"}


def run(*command, **options):
    return subprocess.run(
        list(map(str, command)), check=True, capture_output=True, text=True, **options
    ).stdout


def wheel(folder):
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, ROOT)
    return next(folder.glob("*.whl"))


def git_url(folder):
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, pytest.param(git_url, marks=pytest.mark.slow)])
def test_serve_and_fit(tmp_path, source):
    # The new environment borrows this one's libraries through a path file, which does not bring the checkout.
    home = tmp_path / "environment"
    venv.create(home)
    paths = sysconfig.get_paths("venv", vars={"base": home, "platbase": home})
    Path(paths["purelib"], "libraries.pth").write_text(sysconfig.get_path("purelib"))
    python, fullcatch = Path(paths["scripts"], "python"), Path(paths["scripts"], "fullcatch")
    options = ["--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed"]
    run(python, "-m", "pip", "install", *options, source(tmp_path), cwd=tmp_path)
    assert str(home) in run(python, "-c", "import fullcatch_core as c; print(c.__file__)", cwd=tmp_path)

    table = shared("hammond-trenkel/appendix.csv")
    (tmp_path / "settings.json").write_text(json.dumps(SETTINGS))
    printed = json.loads(run(fullcatch, "fit", table, "--settings", "settings.json", "--json", cwd=tmp_path))
    with serving(tmp_path / "data", command=[str(fullcatch)]) as server:
        queued = server.api.submit(server.api.upload("Appendix", table), SETTINGS)
        assert server.api.result(queued) == printed
        assert printed["converged"]
        for path in (f"/runs/{queued['id']}", "/static/js/page.js", "/static/plotly.min.js"):
            assert server.api.client.get(path).status_code == 200
