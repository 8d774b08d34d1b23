"""The cohort model against other programs, simulated truth and real stocks."""

import json

import numpy as np
import pytest

from fullcatch_core import engine
from fullcatch_core.models.cohort.simulator import Scenario, simulate
from fullcatch_frontend.figures.comparison import comparison_figures
from tests.models.cohorts import GULF_COD, fit, point_fit
from tests.models.stocks import estimates, period, real
from tests.shared_data import reference


def test_iceland_herring_agrees_with_adapt():
    expected = reference("iceland_herring_adapt")
    result = fit(real("iceland-herring"), oldest_f_ages=[8, 11], indices={"Acoustic": {"timing": 1}})
    numbers = {(point.year, point.age): point.estimate for point in result.at_age["numbers"]}
    assert result.details["residuals"] == expected["residuals"]
    assert [numbers[2017, age] for age in range(4, 13)] == pytest.approx(
        expected["numbers_2017_ages_4_to_12"], rel=0.035
    )
    assert [numbers[1987, age] for age in range(3, 6)] == pytest.approx(
        expected["numbers_1987_ages_3_to_5"], rel=0.005
    )


@pytest.mark.parametrize(
    ("key", "settings"),
    [
        ("reported", {"catch": "reported"}),
        ("noisy", {"catch": "noisy"}),
        ("censored_1985_1992_upper_2", {"bounds": [period(1985, 1992)]}),
        ("censored_all_upper_2", {"bounds": [period(1971, 2005)]}),
    ],
)
def test_gulf_cod_gives_the_reference_tau(key, settings):
    assert point_fit(real("gulf-cod"), **GULF_COD, **settings).tau == pytest.approx(
        reference("gulf_cod_cohort")["tau"][key], rel=0.005
    )


@pytest.mark.slow
def test_gulf_cod_multipliers_and_the_papers_three_schemes_overlay():
    schemes = {
        "1985–1992": [period(1985, 1992)],
        "Scheme 1": [period(1985, 1992), period(1993, 1998, 1, 1.25), period(2003, 2003, 1, 1.25)],
        "Scheme 2": [period(1971, 1992)],
        "Scheme 3": [period(1971, 2005)],
    }
    runs = {name: fit(real("gulf-cod"), **GULF_COD, bounds=bounds) for name, bounds in schemes.items()}
    expected = reference("gulf_cod_cohort")["catch_multiplier_1985_to_1992_when_censored"]
    assert estimates(runs.pop("1985–1992"), "catch_multiplier", range(1985, 1993)) == pytest.approx(
        expected, abs=0.03
    )

    drawn = {trace["name"]: trace["y"] for trace in comparison_figures(list(runs.items()))[0].plot["data"]}
    for name, result in runs.items():
        assert drawn[name] == pytest.approx(estimates(result, "catch"), rel=1e-5)


@pytest.mark.parametrize(
    ("name", "fleets"),
    [
        ("north-sea-cod", 2),
        ("canadian-mackerel", 1),
        ("formats/blue-whiting", 3),
        ("formats/nea-mackerel", 3),
        ("formats/ns-haddock-2012", 5),
        ("formats/wbss-herring", 5),
    ],
)
def test_lowestoft_folders_converge_on_defaults_with_every_fleet(name, fleets):
    result = fit(real(name))
    assert len(result.indices) == fleets
    assert "The fit covers" in result.notes[0]
    json.dumps(result.model_dump(), allow_nan=False)


@pytest.mark.parametrize("timing", [0, 0.6])
def test_exact_data_give_back_the_true_stock(timing):
    truth = simulate(Scenario(survey_cv=1e-6, catch_sd=0, survey_timing=timing), np.random.default_rng(0))
    found = point_fit(truth.data)
    assert found.numbers[:-1] == pytest.approx(truth.numbers, rel=1e-3)
    assert found.fishing == pytest.approx(truth.fishing, rel=1e-3)


def test_censoring_recovers_hidden_catch_with_intervals_that_hold_it():
    truth = simulate(Scenario(scheme="B", kappa=0.6, survey_cv=0.2), np.random.default_rng(0))
    result = engine.fit(truth.data, {"model": "cohort", "bounds": [period(1985, 1992)]}).result
    assert result.converged
    hidden = slice(14, 22)
    errors = [
        np.linalg.norm((estimates(fitted, "catch") - truth.catch)[hidden])
        for fitted in (result, result.baseline)
    ]
    assert errors[0] < 0.53 * errors[1]
    for key, values in (("catch", truth.catch), ("ssb", truth.ssb), ("recruitment", truth.numbers[:, 0])):
        assert (
            np.mean([p.lower < value < p.upper for p, value in zip(result.series[key], values, strict=True)])
            > 0.8
        )


def test_catch_sd_is_estimated_and_a_boundary_is_owned_up_to():
    noisy = simulate(Scenario(catch_sd=0.25, survey_cv=0.1), np.random.default_rng(0)).data
    result = fit(noisy, catch="noisy", catch_sd="estimate")
    # Three standard errors of an sd from 35 values.
    assert result.parameters["catch_sd"].estimate == pytest.approx(0.25, rel=3 / np.sqrt(70))
    assert not any("boundary" in warning for warning in result.warnings)

    exact = simulate(Scenario(catch_sd=0, survey_cv=0.01), np.random.default_rng(0)).data
    assert any(
        "lies on the boundary" in warning
        for warning in fit(exact, catch="noisy", catch_sd="estimate").warnings
    )
