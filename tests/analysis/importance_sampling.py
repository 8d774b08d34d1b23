"""Hammond and Trenkel's losses by importance sampling from their first scenario's priors, in plain NumPy."""

from copy import deepcopy

import numpy as np
from scipy.special import ndtr, ndtri

from fullcatch_core.studies.hammond_trenkel_trials import draw_stock, trial

SIZE = 100_000


def posterior(data, method, rng):
    """Draws of X, which is B/Bmsy in year 10, and of MSY, with their weights."""
    landings, effort, index = (
        data.by_year(kind, range(2001, 2011)) for kind in ("landings", "effort", "index")
    )
    r, k = rng.lognormal(-1.4, 0.5, SIZE), rng.lognormal(np.log(700), 0.5, SIZE)
    laws = ((100, 0.05), (44, 2), (70, 1))
    process_sd, index_sd, catch_sd = (rng.gamma(shape, 1 / rate, SIZE) ** -0.5 for shape, rate in laws)
    fleet_q, expected, weight, log_ratios = (
        rng.beta(5.5, 44.5, SIZE),
        rng.beta(20, 6, SIZE),
        np.ones(SIZE),
        [],
    )
    for year in range(10):
        depletion = np.maximum(expected + process_sd * rng.standard_normal(SIZE), 0.001)
        log_ratios.append(np.log(index[year] / (k * depletion)))
        median, catch = fleet_q * effort[year] * k * depletion, landings[year]
        if method == "effort":
            catch = median * np.exp(catch_sd * rng.standard_normal(SIZE))
        elif method == "censored":
            low, high = (ndtr(np.log(bound * landings[year] / median) / catch_sd) for bound in (1, 2))
            weight *= high - low
            catch = median * np.exp(catch_sd * ndtri(rng.uniform(low, high)).clip(-9, 9))
        expected = depletion + r * depletion * (1 - depletion) - catch / k

    # The survey's log q is drawn from its likelihood, and weighted by its Beta(4, 8) prior.
    q = np.exp(rng.normal(np.mean(log_ratios, axis=0), index_sd / np.sqrt(10)))
    weight *= q**4 * np.maximum(1 - q, 0) ** 7
    weight *= index_sd**-9 * np.exp(-5 * np.var(log_ratios, axis=0) / index_sd**2)
    return 2 * depletion, r * k / 4, weight / weight.sum()


def checked_trial(case, rng):
    """The study's trial, with each method's four losses found again for the same stock."""
    stock, drawn = draw_stock(case, deepcopy(rng))
    output = trial(case, rng)
    truths = (2 * stock.biomass[stock.years.tolist().index(2010)] / drawn["K"], drawn["r"] * drawn["K"] / 4)
    for method in ("censored", "effort", "reported"):
        *draws, weight = posterior(stock.data, method, rng)
        errors = [values - truth for values, truth in zip(draws, truths, strict=True)]
        output[method]["independent"] = [
            loss for one in errors for loss in (weight @ one**2, abs(weight @ one))
        ]
    return output
