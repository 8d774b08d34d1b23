"""Nothing given is unused in silence: change a series, and either the result changes or the run lists it as unused."""

from dataclasses import replace

import numpy as np
import pytest

from fullcatch_core._fitting import fit_problem
from fullcatch_core._series_use import account_for_series
from fullcatch_core.data._totals import refreshed, summed_kinds
from fullcatch_core.data.series import StockData, age_series, yearly_series
from fullcatch_core.engine import prepare
from fullcatch_core.inference import _tempering, posterior
from fullcatch_core.models.cohort.simulator import simulate
from fullcatch_core.models.registry import MODELS
from fullcatch_core.studies._complication_trials import SCENARIO, by_fleet
from tests.models.cohorts import point_fit

TRUTH = simulate(SCENARIO, np.random.default_rng(0))
YEARS, AGES = TRUTH.years, list(range(2, 16))


def everything():
    """Two fleets with discards, two kinds of index with their errors, and a series of most other kinds."""
    rng = np.random.default_rng(1)
    by_age = {
        "f_before_spawning": 0.2,
        "m_before_spawning": 0.2,
        "fishing_mortality": 0.3,
        "stock_numbers": 100,
    }
    yearly = {
        "effort": TRUTH.fishing[:, -1],
        "catch_upper": 2 * TRUTH.catch * np.where(YEARS == 1990, 1, np.nan),
    }
    return StockData(
        series=[
            *by_fleet(TRUTH).series,
            *(
                age_series(kind, kind, YEARS, AGES, np.full((35, 14), value))
                for kind, value in by_age.items()
            ),
            *(yearly_series(kind, kind, YEARS, values) for kind, values in yearly.items()),
            yearly_series("index", "CPUE", YEARS, TRUTH.ssb * rng.lognormal(0, 0.2, 35)),
            *(
                yearly_series("index_se", name, YEARS, np.full(35, 0.1), error_form="cv")
                for name in ("Survey", "CPUE")
            ),
        ]
    )


def changed(data, place):
    """By a factor that drifts over years and ages, so that no catchability or unit can absorb it."""
    copy = data.model_copy(deep=True)
    for point in copy.series[place].values:
        if point.value is not None:
            point.value *= 0.97 - (point.year - 1971) / 400 - (point.age or 0) / 200
    return refreshed(copy)


@pytest.fixture
def brief(monkeypatch):
    """Chains far too short to converge. With one seed they still repeat exactly unless their input changes."""
    monkeypatch.setattr(
        posterior, "ATTEMPTS", [replace(posterior.ATTEMPTS[0], windows=(10, 10), duration=0.3)]
    )
    for name, value in (("_ROUNDS", 1), ("_FINAL_ROUNDS", 0), ("_LEAST_PARTICLES", 100)):
        monkeypatch.setattr(_tempering, name, value)
    for sampler in (posterior, _tempering):
        monkeypatch.setattr(sampler, "all_passed", lambda checks: True)


@pytest.mark.parametrize("model", [name for name, model in MODELS.items() if "refit" in model.can])
def test_each_series_changes_the_result_or_is_listed_as_unused(brief, model):
    def run(data):
        problem = prepare(
            data,
            {
                "model": model,
                "draws": 100,
                **dict.fromkeys(["catch"] * ("bounds" in MODELS[model].can), "censored"),
            },
        )
        result = fit_problem(problem).result
        account_for_series(data, problem, result)
        return result

    data = everything()
    first = run(data)
    assert [use.kind for use in first.series_use] == [series.kind for series in data.series]
    for place, use in enumerate(first.series_use):
        assert use.used != bool(use.reason)
        if use.used and use.kind not in summed_kinds(data):
            other = run(changed(data, place))
            assert (other.series, other.parameters) != (first.series, first.parameters), use.name
    used = {use.kind for use in first.series_use if use.used}
    assert used >= {"index", "index_se", "landings_at_age", "discards_at_age"}
    assert not used & {"true_catch", "stock_numbers"}
    assert "Not used: " in first.notes[-1]


def test_a_surveys_errors_weigh_it_against_another():
    """One survey is right. The other drifts, but says that it is vague."""
    drift = np.exp(np.linspace(0, 1, 35) ** 4)

    def last_numbers(cv):
        data = everything()
        for point in data.find("index", "CPUE").values:
            point.value = TRUTH.ssb[point.year - 1971] * drift[point.year - 1971]
        for point in data.find("index_se", "CPUE").values:
            point.value = cv
        data.find("index", "CPUE").measure = "ssb"
        return point_fit(data, catch="reported").numbers[-2, 3:].sum() / TRUTH.numbers[-1, 3:].sum()

    precise, vague = last_numbers(0.02), last_numbers(2)
    assert abs(np.log(vague)) < 0.1 < np.log(precise)
