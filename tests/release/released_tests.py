"""Runs the release's own tests of the core, as git holds them, against today's code.

    python -m tests.release.released_tests [pytest's options and paths]

It fails on a failure that `allowed_failures.toml` does not list, and on a listed test that passes.
"""

import io
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from pathlib import Path
from xml.etree import ElementTree

from tests.release import COMMIT, ROOT
from tests.shared_data import SHARED

CORE_TESTS = "tests/analysis tests/data tests/inference tests/models"
ALLOWED = Path(__file__).with_name("allowed_failures.toml")


def run_released(arguments):
    """The sets of tests that passed and that failed."""
    git = ["git", "archive", "--format=zip", COMMIT, "tests", "benchmarks", "docs", "pyproject.toml"]
    archive = subprocess.run(git, cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout
    with tempfile.TemporaryDirectory() as scratch:
        folder, report = Path(scratch, "released"), Path(scratch, "report.xml")
        zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
        if SHARED.exists():
            Path(scratch, "shared").symlink_to(SHARED)
        options = ["-o", f"testpaths={CORE_TESTS}", f"--junitxml={report}", "--continue-on-collection-errors"]
        status = subprocess.run([sys.executable, "-m", "pytest", *options, *arguments], cwd=folder).returncode
        if status not in (0, 1):
            raise SystemExit(f"The released tests did not run: pytest ended with status {status}.")
        passed, failed = set(), set()
        for case in ElementTree.parse(report).iter("testcase"):
            name = f"{case.get('classname').replace('.', '/')}.py::{case.get('name')}"
            outcomes = {child.tag for child in case}
            if outcomes & {"failure", "error"}:
                failed.add(name)
            elif "skipped" not in outcomes:
                passed.add(name)
        return passed, failed


def faults(passed, failed, allowed):
    unexplained = [
        f"Fails, with no reason listed: {name}" for name in sorted(failed) if not allowed.get(name)
    ]
    return unexplained + [
        f"Passes, so take it off the list: {name}" for name in sorted(passed & set(allowed))
    ]


def main():
    allowed = tomllib.loads(ALLOWED.read_text(encoding="utf-8"))
    passed, failed = run_released(sys.argv[1:])
    for name in sorted(failed & set(allowed)):
        print(f"Allowed to fail: {name}\n    {allowed[name]}")
    if found := faults(passed, failed, allowed):
        raise SystemExit("\n".join(found))
    print(f"{len(passed)} tests of {COMMIT} pass, and {len(failed)} fail for a listed reason.")


if __name__ == "__main__":
    main()
