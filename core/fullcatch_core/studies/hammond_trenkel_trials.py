"""One stock drawn as Hammond and Trenkel (2005) drew theirs, and assessed by their three methods."""

import numpy as np

from fullcatch_core.models.production.default_priors import PRESETS
from fullcatch_core.models.production.simulator import Scenario, Simulation, simulate
from fullcatch_core.studies.hammond_trenkel import METHODS
from fullcatch_core.studies.spec import Json
from fullcatch_core.studies.trials import fit_trial

_YEARS = np.arange(2001, 2011)
_BOUNDS = [{"from": 2001, "to": 2010, "lower": 1, "upper": 2}]


def draw_stock(case: Json, rng: np.random.Generator) -> tuple[Simulation, Json]:
    """The paper's equations 8 to 15, and the values that were drawn."""
    effort = np.interp(_YEARS, _YEARS[[0, 5, 9]], rng.uniform(0.2, 1.2, 3))
    drawn: Json = {name: float(prior.draw(rng, 1)[0]) for name, prior in PRESETS[case["preset"]][1] if prior}
    drawn["hyperstability"] = rng.uniform(0.7, 1.3)
    landed = rng.uniform(0.5, 0.9) + rng.uniform(-0.1, 0.1, len(_YEARS))
    scenario = Scenario(effort, landed, first_year=int(_YEARS[0]), process_error="normal", **drawn)
    return simulate(scenario, rng), drawn | {"catch_over_landings": float(np.mean(1 / landed))}


def trial(case: Json, rng: np.random.Generator) -> Json:
    stock, drawn = draw_stock(case, rng)
    output: Json = {"drawn": drawn}
    for method in METHODS:
        settings = {"model": "production", "preset": case["preset"], "catch": method, "bounds": _BOUNDS}
        fit = fit_trial(stock.data, settings, rng)
        errors = (
            fit.draws["b_over_bmsy"][..., len(_YEARS) - 1] - 2 * stock.biomass[len(_YEARS) - 1] / drawn["K"],
            fit.draws["msy"] - stock.msy,
        )
        output[method] = {
            "converged": fit.result.converged,
            # Equations 4 and 5.
            "losses": [float(loss) for error in errors for loss in (np.mean(error**2), abs(error.mean()))],
            "median_errors": [float(np.median(errors[0])), float(np.median(errors[1]) / stock.msy)],
        }
    return output
