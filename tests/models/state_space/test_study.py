"""A small version of the study `state-space`."""

from dataclasses import replace

from fullcatch_core.studies._state_space import STUDY
from fullcatch_core.studies.running import report, trials
from fullcatch_frontend.exports.report import study_html


def test_intervals_hold_and_scheme_a_is_recovered_better_than_by_cohort():
    counts = {"honest": 16, "hidden": 16, "scheme-a": 4}
    cases = [
        (case, [trial.run() for trial in trials(replace(STUDY, cases=[case]), counts[case["key"]], 1)])
        for case in STUDY.cases
    ]
    numbers = STUDY.summarise(cases).numbers
    assert numbers["converged"] == 1
    for held in (one for case in numbers["coverage"].values() for one in case.values()):
        assert 0.9 - 2 * held["error"] < held["held"] < 0.97 + 2 * held["error"]
    assert numbers["scheme_a"]["catch_bounded"]["upper"] < 1
    made = report(STUDY, 4, 1, [output for _, outputs in cases for output in outputs[:4]])
    assert study_html(made).count(b"data-figure>") == 1
