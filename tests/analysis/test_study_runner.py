"""The study runner, and the measures that studies share."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fullcatch_core.errors import FitError
from fullcatch_core.inference._classification_tree import grow, held_out_accuracy
from fullcatch_core.studies import detection
from fullcatch_core.studies.measures import error_ratio, holds, rank
from fullcatch_core.studies.running import report, run_study, trials

QUICK = replace(
    detection.PRODUCTION, cases=[case | {"simulations": 9} for case in detection.PRODUCTION.cases]
)


def test_a_study_resumes_from_its_journal_and_gives_the_same_answer(tmp_path):
    journal = tmp_path / "trials.jsonl"
    whole = run_study(QUICK, 2, 1, journal)
    lines = journal.read_text().splitlines()
    journal.write_text("\n".join(lines[:-1]) + "\n" + lines[-1][:30])
    assert run_study(QUICK, 2, 1, journal) == whole
    assert len(journal.read_text().splitlines()) == len(lines) + 1
    assert trials(QUICK, 5, 1)[1].run() == trials(QUICK, 2, 1)[1].run() != trials(QUICK, 2, 2)[1].run()


def unfittable(case, rng):
    raise FitError("The cohorts cannot be rebuilt.")


def test_trials_that_cannot_be_fitted_are_owned_up_to():
    spec = replace(QUICK, trial=f"{__name__}:unfittable")
    failed, found = trials(spec, 2, 1)[0].run(), {"p_value": 0.01, "period": [2003, 2010]}
    made = report(spec, 2, 1, [failed, *[found] * 5])
    assert "1 of 6 trials could not be fitted" in made["warnings"][1]
    assert "of 1 simulated" in made["findings"][0]
    with pytest.raises(FitError, match="cannot be rebuilt"):
        report(spec, 2, 1, [failed, failed, *[found] * 4])


def test_ranks_and_coverage_of_a_known_posterior():
    draws = np.linspace(0, 1, 2000).reshape(4, 500, 1) * [1, 1, 1]
    ranks = rank(draws, [0.01, 0.2, 0.6])
    assert ranks == pytest.approx([0.01, 0.2, 0.6], abs=0.001)
    assert [holds(ranks, level).tolist() for level in (0.5, 0.95)] == [[0, 0, 1], [0, 1, 1]]


def test_the_ratio_of_errors_is_paired():
    base = np.random.default_rng(0).chisquare(1, 50)
    assert error_ratio(base / 4, base) == pytest.approx((0.5, 0.5, 0.5))


def test_a_tree_finds_a_planted_rule_and_none_in_noise():
    rng = np.random.default_rng(0)
    features = rng.uniform(size=(300, 5))
    winners = np.where(features[:, 3] < 0.4, 0, np.where(features[:, 1] < 0.5, 1, 2))
    ways = {leaf.winner: way for way, leaf in grow(features, winners, 8).leaves()}
    assert [(feature, above, round(cut, 1)) for feature, above, cut in ways[2]] == [
        (3, True, 0.4),
        (1, True, 0.5),
    ]
    assert held_out_accuracy(features, winners, 8) > 0.95
    assert held_out_accuracy(features, rng.integers(3, size=300), 8) < 0.45


@settings(max_examples=40)
@given(st.integers(0, 10**6), st.integers(1, 80), st.integers(1, 12))
def test_a_trees_leaves_share_out_its_cases_and_none_is_small(seed, count, smallest):
    rng = np.random.default_rng(seed)
    features, classes = rng.integers(6, size=(count, 3)).astype(float), rng.integers(3, size=count)
    for way, leaf in grow(features, classes, smallest).leaves():
        inside = np.all(
            [np.ones(count), *((features[:, i] >= cut) == above for i, above, cut in way)], axis=0
        )
        assert np.bincount(classes[inside]).tolist() == leaf.counts.tolist()
        assert inside.sum() >= min(smallest, count)
