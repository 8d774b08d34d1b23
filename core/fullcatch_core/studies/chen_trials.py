"""One simulated lobster fishery, assessed from biased data and from data with outliers, as in Chen (2003)."""

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._result import Fit
from fullcatch_core.data.series import StockData, yearly_series
from fullcatch_core.models.robust_production.four_way import (
    LIKELIHOODS,
    SETS,
    comparison_index,
    difference_index,
    shared_bins,
)
from fullcatch_core.models.robust_production.simulator import Scenario, simulate
from fullcatch_core.studies.chen import OUTLIERS, PARAMETERS
from fullcatch_core.studies.spec import Json
from fullcatch_core.studies.trials import fit_trial
from fullcatch_core.summaries._outliers import LIKELY

YEARS = np.arange(1884, 1997)
# The three series of CPUE, each with its catchability.
_PERIODS = {(1903, 1957): 0.1, (1969, 1983): 0.0012, (1984, 1996): 0.002}
_HARVEST_RATE = np.interp(YEARS, [1884, 1910, 1930, 1955, 1975, 1996], [0.005, 0.04, 0.1, 0.05, 0.08, 0.06])
_BIASED = YEARS >= 1969
_UNREPORTED = _BIASED * np.interp(YEARS, [1969, 1985, 1996], [0.3, 0.5, 0.2])
_RECREATIONAL = 0.15 * _BIASED
_R, _K, _CV = 0.13, 8000.0, 0.25
_SETTINGS: Json = {
    "model": "robust-production",
    "adjustments": [
        {"from": int(year), "to": int(year), "unreported": share, "recreational": added}
        for year, share, added in zip(
            YEARS[_BIASED], _UNREPORTED[_BIASED], _RECREATIONAL[_BIASED], strict=True
        )
    ],
    "indices": {"CPUE": {"breaks": [1969, 1984], "from_landings": True}},
    # The beta has the mean and sd of the paper's truncated normal.
    "priors": {
        "K": {"distribution": "uniform", "lower": 1, "upper": 50_000},
        "r": {"distribution": "beta", "a": 2, "b": 16},
    },
    "draws": 1000,
}


def _posteriors(fit: Fit) -> list[Floats]:
    """In the order of `PARAMETERS`."""
    draws = fit.draws
    own = [draws["K"], draws["r"], draws["biomass"][..., -1], draws["msy"], draws["b_over_k"][..., -1]]
    return [*own, *(values for key, values in draws.items() if key.startswith("q["))]


def draw_stock(rng: np.random.Generator) -> tuple[StockData, StockData, list[int], list[float]]:
    """The data without and with outliers, the outliers' years, and the truth in the order of `PARAMETERS`."""
    q = np.full(len(YEARS), np.nan)
    for (start, end), value in _PERIODS.items():
        q[start - YEARS[0] : end - YEARS[0] + 1] = value
    stock = simulate(Scenario(_HARVEST_RATE, int(YEARS[0]), _R, _K, q, _CV, _UNREPORTED), rng)
    cpue = stock.data.by_year("index", YEARS)
    landings = stock.data.by_year("landings", YEARS) / (1 + _RECREATIONAL)
    # Six in the first series and three in the others, as in the paper.
    wild = np.append(rng.choice(np.arange(1903, 1958), 6, False), rng.choice(YEARS[_BIASED], 3, False))
    spoilt = cpue.copy()
    spoilt[wild - YEARS[0]] *= rng.uniform(3, 5, len(wild)) ** rng.choice([-1, 1], len(wild))
    clean, with_outliers = (
        StockData(
            series=[
                yearly_series("landings", "Landings", YEARS, landings, unit="t"),
                yearly_series("index", "CPUE", YEARS, values),
            ]
        )
        for values in (cpue, spoilt)
    )
    last = float(stock.biomass[-1])
    return clean, with_outliers, wild.tolist(), [_K, _R, last, stock.msy, last / _K, *_PERIODS.values()]


def trial(case: Json, rng: np.random.Generator) -> Json:
    clean, spoilt, wild, truth = draw_stock(rng)
    variants = {name: (clean, adjusted) for name, adjusted in SETS.items()} | {OUTLIERS: (spoilt, SETS["I"])}
    fits = {
        (likelihood, name): fit_trial(
            data, _SETTINGS | {"likelihood": likelihood, "adjust_catch": catch, "adjust_cpue": cpue}, rng
        )
        for likelihood in LIKELIHOODS
        for name, (data, (catch, cpue)) in variants.items()
        if name in case["data"]
    }
    output: Json = {likelihood: {} for likelihood in LIKELIHOODS}
    for (likelihood, name), fit in fits.items():
        points = [point for index in fit.result.indices for point in index.points]
        marked = {point.year for point in points if (point.outlier_probability or 0) > LIKELY}
        planted = set(wild if name == OUTLIERS else ())
        output[likelihood][name] = {
            "converged": fit.result.converged,
            "marks": [len(marked & planted), len(planted), len(marked - planted), len(points) - len(planted)],
            **{measure: {} for measure in ("di", "cindex", "error")},
        }
    posteriors = {key: _posteriors(fit) for key, fit in fits.items()}
    for i, parameter in enumerate(PARAMETERS):
        _, bins = shared_bins([np.sort(one[i], axis=None).tolist() for one in posteriors.values()])
        shares = dict(zip(fits, bins, strict=True))
        for (likelihood, name), own in shares.items():
            found = output[likelihood][name]
            found["di"][parameter] = difference_index(own, shares[likelihood, "I"])
            found["cindex"][parameter] = comparison_index(own, shares["normal", "I"])
            found["error"][parameter] = float(np.median(posteriors[likelihood, name][i]) / truth[i] - 1)
    return output
