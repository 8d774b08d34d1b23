"""The manual's curl and Python examples, run from its own text. A page's examples in a language are one script."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.release import ROOT

ADDRESS = "http://127.0.0.1:8000"
COMMANDS = {"sh": ["bash", "-euo", "pipefail", "-c"], "python": [sys.executable, "-c"]}


def scripts():
    found = {}
    for page in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]:
        text = page.read_text(encoding="utf-8")
        for language, block in re.findall(r"^```(\w*)\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
            if language == "python" or (language == "sh" and "curl " in block):
                found[page.name, language] = found.get((page.name, language), "") + block
    return found


SCRIPTS = scripts()


def test_the_examples_are_found():
    assert set(SCRIPTS) >= {
        ("api.md", "sh"),
        ("api.md", "python"),
        ("python.md", "python"),
        ("sharing.md", "sh"),
    }


@pytest.mark.parametrize(("page", "language"), SCRIPTS)
def test_an_example_runs(page, language, folder, request):
    script, environment = SCRIPTS[page, language], os.environ | {"PYTHONUTF8": "1", "no_proxy": "127.0.0.1"}
    assert set(re.findall(r"https?://[\w.:-]+", script)) <= {ADDRESS}, (
        "an example may call only the test's server"
    )
    if language == "sh" and not all(map(shutil.which, ("bash", "curl", "jq"))):
        pytest.skip("bash, curl or jq is not installed")
    if served := ADDRESS in script:
        server = request.getfixturevalue("server")
        token = server.api("POST", "/tokens", json={"name": "Examples"})["token"]
        script = script.replace(ADDRESS, server.url.rstrip("/"))
        environment |= {"FULLCATCH_TOKEN": token, "TOKEN": token}

    command = [*COMMANDS[language], script]
    done = subprocess.run(command, env=environment, capture_output=True, encoding="utf-8", timeout=600)
    assert done.returncode == 0, done.stderr
    assert done.stdout.strip()
    # A refused request does not make curl fail, so the output is checked too.
    if served and "/runs" in script:
        newest = max(server.api("GET", "/runs")["items"], key=lambda run: run["created_at"])
        result = server.api.result(newest)
        assert result["settings"]["catch"] == "censored"
        assert result["findings"][0] in done.stdout
    elif served:
        assert "cure" not in json.loads(done.stdout)
