"""One simulated stock, fitted by the state-space model and, under scheme A, by the cohort model too."""

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._result import YearEstimate
from fullcatch_core.data.series import StockData
from fullcatch_core.inference.runtime import configure
from fullcatch_core.models.cohort import simulator as papers
from fullcatch_core.models.cohort.layout import build_inputs
from fullcatch_core.models.cohort.point_fit import maxima
from fullcatch_core.models.cohort.prepare import prepare as prepare_cohort
from fullcatch_core.models.cohort.quantities import Quantities
from fullcatch_core.models.cohort.settings import CohortSettings
from fullcatch_core.models.state_space._simulator import FBAR_AGES, Scenario, simulate
from fullcatch_core.studies._state_space import COVERED, MODELS
from fullcatch_core.studies.spec import Json
from fullcatch_core.studies.trials import fit_trial

# The estimates and intervals that are scored need no draws.
_SETTINGS: Json = {"model": "state-space", "draws": 100}


def _estimates(points: list[YearEstimate]) -> Floats:
    return np.array([point.estimate for point in points])


def _intervals(hidden: list[int] | None, rng: np.random.Generator) -> Json:
    """For each series: the share of years held, whether the last is, the mean log error and its mean square."""
    truth = simulate(Scenario(hidden=(hidden[0], hidden[1]) if hidden else None), rng)
    bounds = [{"from": hidden[0], "to": hidden[1], "upper": 2.5}] if hidden else []
    settings = _SETTINGS | {"bounds": bounds, "fbar_ages": FBAR_AGES}
    result = fit_trial(truth.data, settings, rng).result
    found: Json = {"converged": result.converged}
    for key in COVERED:
        points, true = result.series[key], getattr(truth, key)
        held, errors = (
            [p.lower <= one <= p.upper for p, one in zip(points, true, strict=True)],
            np.log(_estimates(points) / true),
        )
        found[key] = [float(one) for one in (np.mean(held), held[-1], errors.mean(), np.mean(errors**2))]
    return found


def _cohort_estimates(data: StockData, settings: Json) -> dict[str, Floats]:
    """What a run of the cohort model would estimate, without the sampling for its intervals."""
    configure()
    problem = prepare_cohort(data, CohortSettings.model_validate(settings))
    inputs = build_inputs(problem, problem.settings.given_catch_sd)
    found = Quantities(problem, inputs).yearly(maxima(inputs)[0].position[None, None])
    return {key: np.asarray(found[key])[0, 0] for key in ("catch", "ssb")}


def _scheme_a(rng: np.random.Generator) -> Json:
    scenario = papers.Scenario(scheme="A")
    truth, (first, last) = papers.simulate(scenario, rng), scenario.period
    bounded, bounds = (
        (truth.years >= first) & (truth.years <= last),
        {"bounds": [{"from": first, "to": last, "upper": 2}]},
    )
    result = fit_trial(truth.data, _SETTINGS | bounds, rng).result
    ours = {key: _estimates(result.series[key]) for key in ("catch", "ssb")}
    found: Json = {"converged": result.converged}
    for model, estimates in zip(MODELS, (ours, _cohort_estimates(truth.data, bounds)), strict=True):
        catch, ssb = (
            np.log(estimates["catch"] / truth.catch),
            np.log(estimates["ssb"][: len(truth.ssb)] / truth.ssb),
        )
        errors = {"catch_bounded": catch[bounded], "catch": catch, "ssb": ssb}
        found[model] = {key: float(np.mean(one**2)) for key, one in errors.items()}
    return found


def trial(case: Json, rng: np.random.Generator) -> Json:
    return _intervals(case["hidden"], rng) if "hidden" in case else _scheme_a(rng)
