"""One simulated stock with hidden catch, assessed from one of its surveys and from all, as in Cook (2013)."""

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._result import Fit
from fullcatch_core.models.survey_only.prepare import default_priors
from fullcatch_core.models.survey_only.simulator import Scenario, Simulation, SurveyDesign, simulate
from fullcatch_core.studies.cook import HIDDEN, YEARS
from fullcatch_core.studies.measures import rank
from fullcatch_core.studies.spec import Json
from fullcatch_core.studies.trials import fit_trial
from fullcatch_core.summaries._estimates import pooled

LANDING_SIZE = 33
SETTINGS: Json = {
    "model": "survey-only",
    "minimum_landing_size": LANDING_SIZE,
    "calibration": [1996, 2005],
    "fbar_ages": [2, 5],
}
_SURVEYS = (
    *Scenario.surveys,
    SurveyDesign("Coastal survey", timing=0.85, q=0.08, a50=2, selection_range=2, sd=0.35, delay=12),
)


def fleet_and_mortality(rng: np.random.Generator) -> Json:
    """The fleet's selection curve and Lorenzen's relation, drawn from Cook's priors."""
    priors = dict(default_priors(LANDING_SIZE, youngest=1))
    names = ("l50", "fleet_range", "lorenzen_alpha", "lorenzen_beta")
    return {name: float(priors[name].draw(rng, 1)[0]) for name in names}


def fishing_walk(years: int, rng: np.random.Generator) -> Floats:
    """Fully selected F, from a first value of 0.3 to 1, by Cook's steps."""
    return np.asarray(np.exp(rng.uniform(-1.2, 0) + np.append(0, rng.normal(0, 0.22, years - 1)).cumsum()))


def truth_of(stock: Simulation) -> dict[str, Floats]:
    """By the names of the fit's draws. SSB has no scale of its own, so it is taken relative to its mean."""
    return {
        "fbar": stock.f[:, 1:5].mean(axis=1),
        "ssb_over_mean": stock.ssb / stock.ssb.mean(),
        "catch": stock.catch,
    }


def _recovery(fit: Fit, stock: Simulation) -> Json:
    output: Json = {"converged": fit.result.converged}
    for key, truth in truth_of(stock).items():
        logs = np.log(pooled(fit.draws[key]))
        output[key] = {
            "error": (np.median(logs, axis=0) - np.log(truth)).tolist(),
            "sd": logs.std(axis=0).tolist(),
            "rank": rank(fit.draws[key], truth),
        }
    share = fit.draws["missing_catch"][..., HIDDEN].sum(axis=-1) / (stock.catch[HIDDEN].sum() / 2)
    flagged = np.array([year.under_reported for year in fit.result.catch_record])
    return output | {
        "missing": {"found": float(np.median(share)), "rank": rank(share, 1), "below_zero": rank(share, 0)},
        "flagged": [float(flagged[HIDDEN].mean()), float(flagged[~HIDDEN].mean())],
    }


def trial(case: Json, rng: np.random.Generator) -> Json:
    # A walk that leaves this range has no fishery to speak of, or no stock.
    while not 0.1 < (f := fishing_walk(len(YEARS), rng)).min() <= f.max() < 2:
        pass
    reported = np.where(HIDDEN, 0.5, 1.0)
    stock = simulate(Scenario(f, reported, int(YEARS[0]), surveys=_SURVEYS, **fleet_and_mortality(rng)), rng)
    output = {}
    for name, count in case["surveys"].items():
        unused = {survey.name: {"use": False} for survey in _SURVEYS[count:]}
        output[name] = _recovery(fit_trial(stock.data, SETTINGS | {"indices": unused}, rng), stock)
    return output
