import json
import os
import signal
import subprocess

import pytest

from fullcatch_core import engine
from tests.models.stocks import period, real
from tests.servers import FULLCATCH, wait_for
from tests.shared_data import shared

APPENDIX = "hammond-trenkel/appendix.csv"


def fullcatch(*arguments, **options):
    return subprocess.run(
        [*FULLCATCH, *map(str, arguments)], capture_output=True, text=True, check=False, **options
    )


def test_read_prints_the_series_as_json_and_as_a_table():
    reading = json.loads(fullcatch("read", shared("albacore"), "--json").stdout)
    assert set(reading) == {"series", "notes", "ignored"}
    assert [series["kind"] for series in reading["series"]] == ["landings", "index"]
    assert reading["series"][0]["values"][0] == {"year": 1967, "age": None, "value": 15.9}
    assert "1967–1989" in fullcatch("read", shared("albacore")).stdout


def test_a_path_can_say_what_it_holds(tmp_path):
    (tmp_path / "x.csv").write_text("year,value\n2001,3\n2002,4\n")
    (series,) = json.loads(fullcatch("read", f"index:Acoustic={tmp_path / 'x.csv'}", "--json").stdout)[
        "series"
    ]
    assert (series["kind"], series["name"]) == ("index", "Acoustic")


def test_fit_prints_the_engines_result_and_nothing_else(tmp_path):
    settings = {"model": "production", "bounds": [period(2001, 2010)], "preset": "hammond-trenkel-1"}
    (tmp_path / "settings.json").write_text(json.dumps(settings))
    done = fullcatch("fit", shared(APPENDIX), "--settings", tmp_path / "settings.json", "--json")
    assert (done.returncode, done.stderr) == (0, "")
    assert json.loads(done.stdout) == engine.fit(real(APPENDIX), settings).result.model_dump(mode="json")


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
def test_fit_shows_a_progress_bar_on_a_terminal():
    reader, terminal = os.openpty()
    command = [*FULLCATCH, "fit", str(shared(APPENDIX))]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=terminal, env=os.environ | {"TERM": "xterm"}
    ) as fit:
        os.close(terminal)
        shown = b""
        with open(reader, "rb", buffering=0) as screen:  # noqa: PTH123
            try:
                while chunk := screen.read(4096):
                    shown += chunk
            except OSError:
                pass
        assert b"The production model converged." in fit.stdout.read()
    assert b"100%" in shown
    assert b"Preparing the sampler" in shown


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ('{"model": "production", "sead": 1}', 'Did you mean "seed"?'),
        ('{"model": "production",}', "settings.json, line 1"),
        ("[]", "not a JSON object"),
    ],
)
def test_bad_settings_exit_2_with_one_message(tmp_path, settings, words):
    (tmp_path / "settings.json").write_text(settings)
    done = fullcatch("fit", shared(APPENDIX), "--settings", tmp_path / "settings.json", "--json")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert words in done.stderr


def test_a_missing_file_exits_2(tmp_path):
    done = fullcatch("read", tmp_path / "absent.csv")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "absent.csv" in done.stderr


def test_a_port_in_use_exits_2(server, tmp_path):
    done = fullcatch("serve", "--port", server.url.rpartition(":")[2], "--data-dir", tmp_path)
    assert done.returncode == 2
    assert "--port" in done.stderr


@pytest.mark.slow
def test_a_study_that_is_stopped_resumes_and_writes_its_report(tmp_path):
    command = ["study", "hammond-trenkel", "--replicates", "2", "--out", str(tmp_path), "--json"]
    journal = tmp_path / "hammond-trenkel-trials.jsonl"
    # A shell's background job inherits a deafness to Ctrl-C, which a terminal's does not have.
    script = "import signal, fullcatch.cli; signal.signal(signal.SIGINT, signal.default_int_handler); fullcatch.cli.main()"
    with subprocess.Popen(
        [FULLCATCH[0], "-c", script, *command],
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | {"FULLCATCH_THREADS": "1"},
    ) as first:
        kept = wait_for(lambda: journal.exists() and journal.read_text())
        first.send_signal(signal.SIGINT)
        assert first.communicate()[1].endswith("give the same command to resume.\n")
    report = json.loads(fullcatch(*command).stdout)
    assert journal.read_text().startswith(kept)
    assert len(journal.read_text().strip().splitlines()) == 4
    assert {
        key: {method: len(risks) for method, risks in one.items()} for key, one in report["risks"].items()
    } == {f"scenario_{i}": {"censored": 4, "effort": 4, "reported": 4} for i in (1, 2)}
    assert json.loads((tmp_path / "hammond-trenkel.json").read_text()) == report
    assert "Bayes risks" in (tmp_path / "hammond-trenkel.html").read_text()


def test_a_study_of_a_stock_without_bounds_exits_2():
    refused = fullcatch("study", "my-stock", shared("albacore"))
    assert refused.returncode == 2
    assert "has no bounds" in refused.stderr
