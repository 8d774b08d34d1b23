"""The model on plain arrays, against the stored fits of SAM and CCAM."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from fullcatch_core.inference._laplace.expression import log
from fullcatch_core.models.state_space._model import Departures
from fullcatch_core.models.state_space._one_step import one_step_residuals
from fullcatch_core.models.state_space._solve import solve
from tests.models.state_space import arrays

COD = arrays.SAM_CASES[:2]


@cache
def solved(case):
    return solve(arrays.problem(case))


@pytest.mark.parametrize("case", arrays.SAM_CASES + arrays.CCAM_CASES)
def test_estimates_and_standard_errors_agree(case):
    solution, fit = solved(case), arrays.stored(case, "fit")
    estimate, model = solution.estimate, solution.model
    assert estimate.converged
    assert (len(estimate.free), estimate.layout.states) == (fit["n_parameters"], fit["n_states"])
    assert estimate.nll == pytest.approx(fit["nll"], abs=1e-5)
    [catch] = estimate.summarise([log(model.catch_weight(model.stock.fleets[0]))])
    for name, (value, sd) in (solution.log_summary() | {"catch": catch}).items():
        years = len(fit[name]["year"])
        assert np.exp(value[:years]) == pytest.approx(fit[name]["estimate"], rel=2e-4)
        assert sd[:years] == pytest.approx(
            np.log(np.divide(fit[name]["high"], fit[name]["low"])) / 4, rel=5e-3
        )
    # CCAM's Hessian is by differences of 0.001, which are too coarse for its sharp likelihood by up to 1%.
    tolerance = 0.02 if case in arrays.CCAM_CASES else 0.005
    for name, se in arrays.reference_parameters(case, "se").items():
        places = estimate.layout.places[name]
        assert np.sqrt(estimate.covariance(places)[places].diagonal()) == pytest.approx(se, rel=tolerance)


@pytest.mark.parametrize("case", arrays.CCAM_CASES)
def test_the_second_minimum_of_ccam_is_one_here_too(case):
    other, start = arrays.stored(case, "fit")["other_optimum"], dict(solved(case).estimate.values)
    given = iter(other["estimates"])
    for name, values in arrays.reference_parameters(case).items():
        start[name] = np.array([next(given) for _ in values])
    assert solve(arrays.problem(case), start).estimate.nll == pytest.approx(other["nll"], abs=1e-4)


@pytest.mark.parametrize("case", COD)
def test_warm_peels_give_sams_mohn_rho(case):
    full, stored = solved(case), arrays.stored(case, "fit")["retrospective"]
    peels = [solve(arrays.peeled(full.model.stock, k), full.estimate.values, quick=True) for k in range(1, 6)]
    assert [peel.estimate.nll for peel in peels] == pytest.approx(
        [p["nll"] for p in stored["peels"]], abs=1e-4
    )
    for name, (whole, _) in full.log_summary().items():
        ends = np.array([peel.log_summary()[name][0][-1] for peel in peels])
        assert np.expm1(ends - whole[-2:-7:-1]).mean() == pytest.approx(stored["mohn_rho"][name], abs=5e-4)


@pytest.mark.parametrize("case", COD)
def test_one_step_residuals_agree_once_the_first_cohorts_are_seen(case):
    found = one_step_residuals(solved(case), np.random.default_rng(0))
    for name, stored in arrays.stored(case, "fit")["one_step_residuals"].items():
        (first, last), theirs = stored["years"], np.array(stored["by_year_then_age"])
        ours = found["catch/catch" if name == "catch" else f"index/{name}"][first - 1963 : last - 1962]
        later = np.arange(first, last + 1) > 1965
        assert ours[later] == pytest.approx(theirs[later], abs=0.002)
        assert np.isfinite(ours).all()


def test_censored_years_have_residuals():
    found = one_step_residuals(solved("canadian-mackerel"), np.random.default_rng(0))
    assert np.isfinite(found["total/catch"]).all()
    assert 0.6 < found["total/catch"][3:].std() < 1.3
    assert 0.8 < found["catch/catch"][3:].std() < 1.2


def test_a_departure_made_of_parameters_is_sams_scaled_catch():
    scaled = arrays.problem("north-sea-cod-scaled")
    groups = scaled.multipliers[0].free_groups

    def extension(graph):
        return Departures({"catch": graph.parameters("extra", np.zeros(13))[groups] * (groups >= 0)})

    found = solve(replace(scaled, multipliers=()), extension=extension).estimate
    expected = arrays.reference_parameters("north-sea-cod-scaled")["log_catch_scale/all"]
    assert found.values["extra"] == pytest.approx(expected, abs=1e-4)
