import shutil

import pytest

from tests.release import ROOT


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The current folder, with a clone's examples."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    return tmp_path
