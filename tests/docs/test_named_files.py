"""A fresh clone has every file that the manual tells its reader to use, and every page and picture that it links."""

import json
import re
import runpy

import pytest

from fullcatch import read
from fullcatch_core import engine
from tests.release import ROOT

PAGES = [ROOT / "README.md", ROOT / "examples" / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
# The reader makes these: backups, and the bundles of their own runs.
MADE = re.compile(r".*(monday|backup|run|\.fullcatch)\.zip")
_FILE = r"[\w./-]+\.(?:csv|json|dat|xlsx|zip|txt|py|cfg)\b(?!\()|(?<![\w:/.$-])examples/[\w./-]*"


def commands(page):
    """Its shell, Python and R, without comments and routes, and its commands in running text."""
    text = page.read_text(encoding="utf-8")
    blocks = re.findall(r"^```(\w*)\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    code = [
        block
        for language, block in blocks
        if language in ("sh", "bat", "python", "r") or "fullcatch " in block
    ]
    inline = re.findall(r"`((?:fullcatch |python |fit\(|read\(|examples/)[^`]*)`", text)
    return re.sub(r"#.*|\$API\S*|\{api\}\S*", "", "\n".join(code + inline))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_what_a_page_names_is_in_the_clone(page):
    text = commands(page)
    named = re.findall(_FILE, text) + re.findall(r"fullcatch (?:fit|read) ([a-z][\w./-]*)", text)
    assert [name for name in named if not (ROOT / name).exists() and not MADE.fullmatch(name)] == []
    links = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_manuals_settings_suit_the_files_that_it_gives_them_with():
    pairs = {
        pair
        for page in PAGES
        for pair in re.findall(r"(examples/\S+) --settings (examples/\S+)", commands(page))
    }
    assert {ROOT / settings for _, settings in pairs} == set((ROOT / "examples").glob("*.json"))
    for data, settings in pairs:
        given = json.loads((ROOT / settings).read_text(encoding="utf-8"))
        assert engine.prepare(read(ROOT / data).data, given).settings.model == given["model"]


def test_the_example_stocks_are_what_their_script_simulates_and_say_so():
    script = runpy.run_path(str(ROOT / "examples" / "simulate.py"))
    for name, text in (script["haddock"]() | script["albacore"]()).items():
        assert text.startswith("Simulated")
        assert (ROOT / "examples" / name).read_text(encoding="utf-8") == text
