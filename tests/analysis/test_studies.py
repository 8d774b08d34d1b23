"""The study runner."""

import numpy as np

from fullcatch_core.studies import detection, hidden_recent
from fullcatch_core.studies.hidden_recent_trials import trial
from fullcatch_core.studies.running import run_study, trials


def test_a_study_resumes_from_its_journal_and_gives_the_same_answer(tmp_path):
    spec, journal = detection.PRODUCTION, tmp_path / "trials.jsonl"
    whole = run_study(spec, 2, 1, journal)
    lines = journal.read_text().splitlines()
    journal.write_text("\n".join(lines[:-1]) + "\n" + lines[-1][:30])
    assert run_study(spec, 2, 1, journal) == whole
    assert len(journal.read_text().splitlines()) == len(lines) + 1
    assert trials(spec, 5, 1)[1].run() == trials(spec, 2, 1)[1].run() != trials(spec, 2, 2)[1].run()


def test_hidden_recent_catch_misleads_the_advice_less_when_censored():
    case = hidden_recent.STUDY.cases[0]
    outputs = [trial(case, np.random.default_rng(seed)) for seed in range(4)]
    means = hidden_recent.summarise([(case, outputs)]).numbers["means"]["hidden"]
    assert abs(means["censored"]["removals"]) < abs(means["reported"]["removals"])
