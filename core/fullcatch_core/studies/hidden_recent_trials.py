"""One simulated stock, assessed with five peels both as reported and with its last years censored."""

import numpy as np

from fullcatch_core.advice._age_start import recent_means
from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._projection import AgeStock
from fullcatch_core.data.series import StockData
from fullcatch_core.models.cohort.layout import build_inputs
from fullcatch_core.models.cohort.point_fit import maxima
from fullcatch_core.models.cohort.prepare import CohortProblem, prepare
from fullcatch_core.models.cohort.quantities import Quantities
from fullcatch_core.models.cohort.settings import CohortSettings
from fullcatch_core.models.cohort.simulator import Scenario, Simulation, simulate
from fullcatch_core.studies.spec import Json

_PERIOD = (1998, 2005)
_PEELS = 5
_BOUNDS = {"reported": [], "censored": [{"from": _PERIOD[0], "to": _PERIOD[1], "lower": 1, "upper": 2.5}]}


def _advice(problem: CohortProblem, numbers: Floats, fishing: Floats) -> float:
    """Next year's catch at F40%, from tables by year and age."""
    assert problem.settings.fbar_ages
    pattern = fishing[-3:].mean(axis=0)
    pattern /= pattern[problem.frame.within(problem.settings.fbar_ages)].mean()
    schedules = recent_means(problem.biology, problem.frame.plus_group, 3, pattern[None])
    survivors = (numbers[-1] * np.exp(-fishing[-1] - problem.biology.mortality[-2]))[None]
    stock = AgeStock(survivors, schedules, numbers[None, -10:, 0]).with_survivors(survivors, None)
    return float(stock.catch(schedules.reference_points()["f40"])[0])


def _point_fit(data: StockData, method: str, last: int) -> tuple[bool, Quantities, Floats]:
    raw = {"bounds": _BOUNDS[method], "years": [1971, last], "fbar_ages": [7, 11]}
    problem = prepare(data, CohortSettings.model_validate(raw))
    inputs = build_inputs(problem, problem.settings.given_catch_sd)
    best = maxima(inputs)[0]
    return best.converged, Quantities(problem, inputs), best.position[None, None]


def _errors(truth: Simulation, method: str, multiplier: float) -> tuple[bool, Json]:
    fits = [_point_fit(truth.data, method, _PERIOD[1] - peel) for peel in range(_PEELS + 1)]
    full, *peels = (quantities.yearly(position) for _, quantities, position in fits)
    errors = {
        f"rho_{key}": float(
            np.mean([peel[key][0, 0, -1] / full[key][0, 0, -1 - i] - 1 for i, peel in enumerate(peels, 1)])
        )
        for key in ("ssb", "fbar")
    }
    _, quantities, position = fits[0]
    numbers, fishing = (np.asarray(table)[0, 0] for table in quantities.states(position).stock)
    advised = _advice(quantities.problem, numbers[:-1], fishing) / _advice(
        quantities.problem, truth.numbers, truth.fishing
    )
    assumed = full["catch"][0, 0, -3:].sum() / quantities.problem.catches.bounds.reported[-3:].sum()
    errors |= {"ssb": float(full["ssb"][0, 0, -1] / truth.ssb[-1] - 1), "removals": advised - 1}
    return all(fit[0] for fit in fits), errors | {"realised": float(advised / assumed * multiplier - 1)}


def trial(case: Json, rng: np.random.Generator) -> Json:
    scenario = Scenario(
        scheme="B",
        period=_PERIOD,
        kappa=case["kappa"],
        survey_cv=0.3,
        fishing=((1971, 0.3), (1985, 0.5), (2005, 0.5)),
        mortality=((1971, 0.2),),
        recruits=((1971, 1e5),),
    )
    truth = simulate(scenario, rng)
    found = {method: _errors(truth, method, 1 + case["kappa"]) for method in _BOUNDS}
    return {"converged": all(sound for sound, _ in found.values())} | {
        method: errors for method, (_, errors) in found.items()
    }
