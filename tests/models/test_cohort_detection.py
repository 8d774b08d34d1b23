"""The test for under-reporting in stocks with ages."""

import numpy as np
import pytest
from scipy import stats

from fullcatch_core import engine
from fullcatch_core.catch._scan import judge_scan
from fullcatch_core.models.cohort.detection_steps import Detector
from fullcatch_core.models.cohort.simulator import Scenario, simulate
from fullcatch_core.studies import detection
from fullcatch_core.studies.detection_trials import cohort_trial
from tests.models.cohorts import GULF_COD, fit, point_fit
from tests.models.stocks import altered, period, real, without

FEW = {"analyses": ["detection"], "analysis_options": {"detection": {"simulations": 39}}}


def stock(seed=0, **scenario):
    return simulate(Scenario(**scenario), np.random.default_rng(seed)).data


def detector(data):
    return Detector(engine.prepare(data, {"model": "cohort"}), 0.072)


def test_z_is_equation_15_and_hidden_catch_is_found_and_sized():
    data = stock(scheme="B", kappa=0.6)
    result = fit(data, **FEW)
    answer = result.analyses["detection"]

    landed = data.find("catch_at_age").by_year_and_age(range(1971, 2006), range(2, 16)).sum(axis=1)
    caught = point_fit(data, bounds=[period(1971, 2005)]).catch.sum(axis=1)
    assert [z["value"] for z in answer["z"]] == pytest.approx(
        (np.log(caught / landed) + 0.072**2 / 2) / 0.072, abs=1e-2
    )
    assert np.mean([z["null_upper"] for z in answer["z"]]) > 2 * 1.645

    assert answer["p_value"] == 1 / 40
    assert detection.found(answer, [1985, 1992])
    assert answer["multiplier"]["lower"] < 1.6 < answer["multiplier"]["upper"]
    assert answer["likelier"] != "natural_mortality"
    assert result.findings[0].startswith("There is evidence")
    engine.prepare(data, {"model": "cohort", "bounds": answer["suggested_bounds"]})


def test_a_rise_in_natural_mortality_is_sized_and_named():
    data = stock(mortality=((1977, 0.2), (1978, 0.45), (1984, 0.45), (1985, 0.2)), survey_cv=0.2)
    answer = fit(without(data, "natural_mortality"), **FEW).analyses["detection"]
    assert answer["likelier"] == "natural_mortality"
    assert answer["extra_mortality"]["estimate"] == pytest.approx(0.25, abs=0.08)


@pytest.mark.slow
def test_gulf_cod_points_to_natural_mortality_in_the_moratorium():
    answer = fit(real("gulf-cod"), **GULF_COD, **FEW).analyses["detection"]
    assert answer["evidence"]
    assert answer["period"] == pytest.approx([1992, 2005], abs=2)
    assert "A rise in natural mortality is the likelier cause" in answer["findings"][2]


def test_no_evidence_comes_with_a_shortfall_that_would_have_been_found():
    answer = fit(stock(), **FEW).analyses["detection"]
    assert not answer["evidence"]
    assert f"{answer['detectable']['multiplier']:.1f} times the landings" in answer["findings"][1]

    hits = []
    for seed in range(1, 29):
        years = range(1970 + seed, 1978 + seed)
        hidden = altered(
            stock(seed),
            "catch_at_age",
            lambda y, v, years=years: v / (answer["detectable"]["multiplier"] if y in years else 1),
        )
        one = detector(hidden)
        hits.append(one.scores(one.inputs, one.noisy).largest() > answer["threshold"])
    assert 0.5 <= np.mean(hits) <= 0.97


def test_the_null_keeps_the_surveys_year_effects():
    noises = [detector(stock(seed, year_effect_sd=0.2)).noise for seed in range(10)]
    assert np.sqrt(np.mean([noise.year for noise in noises])) == pytest.approx(0.2, abs=0.03)
    errors = noises[0].draw(np.random.default_rng(0), 20_000)[0]
    assert np.cov(errors[:, 3], errors[:, 7])[0, 1] == pytest.approx(noises[0].year[0], rel=0.15)


@pytest.mark.slow
def test_a_small_study_keeps_its_level_and_its_power():
    outputs = {
        case["key"]: [
            cohort_trial(case | {"simulations": 19}, np.random.default_rng([number, i])) for i in range(10)
        ]
        for number, case in enumerate(detection.COHORT.cases)
    }
    honest = [output["p_value"] for output in outputs["honest"] + outputs["honest_year_effects"]]
    assert sum(p <= 0.05 for p in honest) <= stats.binom.ppf(0.995, 20, 0.05)
    assert np.mean(honest) == pytest.approx(0.525, abs=3 * 0.29 / np.sqrt(20))
    assert sum(detection.found(output, [1985, 1992]) for output in outputs["scheme_a"]) >= stats.binom.ppf(
        0.02, 10, 0.9
    )


def test_a_failed_simulation_counts_against_the_evidence():
    observed = {"score": 5, "period": [1, 2], "scan": [{"from": 1, "to": 2, "score": 5, "slope": 1}]}
    assert judge_scan(observed, [1.0] * 19, 19)["p_value"] == 0.05
    assert judge_scan(observed, [1.0] * 18, 19)["p_value"] == 0.1
