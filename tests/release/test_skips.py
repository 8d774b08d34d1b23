"""A clone without the real data says what it leaves untested."""

import shutil
import subprocess
import sys

import pytest

from tests.release import ROOT

TESTS = """
import pytest
from tests.shared_data import reference, shared

@pytest.mark.parametrize("name", ["albacore", "gulf-cod"])
def test_real(name):
    shared(name)

def test_published():
    assert shared("hammond-trenkel/appendix.csv").exists() and reference("hammond_trenkel_appendix")
"""


@pytest.mark.parametrize("options", [[], ["--numprocesses", "1"]], ids=["alone", "with workers"])
def test_a_run_ends_with_what_it_skipped_and_the_appendix_is_not_among_it(tmp_path, options):
    tests = tmp_path / "clone" / "tests"
    shutil.copytree(ROOT / "tests" / "appendix", tests / "appendix")
    shutil.copy(ROOT / "tests" / "shared_data.py", tests)
    shutil.copy(ROOT / "tests" / "skips.py", tests / "conftest.py")
    (tests / "test_stocks.py").write_text(TESTS)
    command = [sys.executable, "-m", "pytest", "--disable-plugin-autoload", "-p", "xdist", *options]
    lines = subprocess.run(command, cwd=tests.parent, capture_output=True, text=True).stdout.splitlines()
    assert "1 passed, 2 skipped" in lines[-4]
    assert lines[-3].startswith("Skipped 2, because the real stocks")
    assert lines[-2:] == ["  tests/test_stocks.py", "    test_real"]
