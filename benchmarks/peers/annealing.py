"""The search of Bousquet et al. (2010), Nelder-Mead and then simulated annealing, on a likelihood written in NumPy."""

import sys
import time
from statistics import median

import numpy as np
from scipy.optimize import minimize
from scipy.special import log_ndtr

from fullcatch_core import engine
from fullcatch_core._fitting import start_numerics
from fullcatch_core.models.cohort.layout import build_inputs, starting_position
from fullcatch_core.models.cohort.likelihood import LEAST_SQUARES
from fullcatch_core.models.cohort.point_fit import maxima
from fullcatch_core.models.cohort.simulator import Scenario, simulate

SETTINGS = {"model": "cohort", "bounds": [{"from": 1985, "to": 1992, "upper": 2}]}
SD = 0.072
# The paper's number of annealing steps, its rate of cooling, and its share of accepted moves.
_STEPS, _COOLING, _ACCEPTANCE = 1500, 0.99, 0.25


def likelihood_for(problem):
    """Of the log survivors and the log catch multipliers, for one survey at the start of the year and no plus group."""
    reported, mortality = problem.catches.at_age, problem.biology.mortality[:-1]
    log_index, censored = np.log(problem.surveys[0].values[:-1]), problem.catches.bounds.censored
    setters = problem.frame.within(problem.settings.oldest_f_ages)[:-1]
    weights, growth, landed = setters / setters.sum(), np.exp(mortality), reported * np.exp(-mortality / 2)
    years, ages = reported.shape

    def log_likelihood(x):
        removed = landed * np.exp(x[ages - 1 :, None])
        numbers, left = np.empty((years, ages)), np.exp(x[: ages - 1])
        for y in range(years - 1, -1, -1):
            oldest = weights @ np.log1p(removed[y, :-1] / left)
            numbers[y, :-1] = growth[y, :-1] * (left + removed[y, :-1])
            numbers[y, -1] = growth[y, -1] * removed[y, -1] / -np.expm1(-oldest)
            left = numbers[y, 1:]
        ratios = log_index - np.log(numbers)
        squares = ((ratios - ratios.mean(axis=0)) ** 2).sum() + LEAST_SQUARES
        z = (x[ages - 1 :] - SD**2 / 2) / SD
        upper, lower = log_ndtr(np.log(2) / SD - z[censored]), log_ndtr(-z[censored])
        catches = np.sum(upper + np.log1p(-np.exp(lower - upper))) - np.sum(
            z[~censored] ** 2 / 2 + np.log(SD)
        )
        return -ratios.size / 2 * np.log(squares) + catches

    return log_likelihood


def anneal(log_likelihood, x, rng):
    """The best value met."""
    best = value = log_likelihood(x)
    temperature, step = abs(value), 0.05
    for _ in range(_STEPS):
        proposal = x + step * rng.standard_normal(len(x))
        found = log_likelihood(proposal)
        if accepted := (found - value) / temperature > -rng.standard_exponential():
            x, value, best = proposal, found, max(best, found)
        step *= np.exp(0.1 * (accepted - _ACCEPTANCE))
        temperature *= _COOLING
    return best


def search(log_likelihood, start, rng, evaluations):
    """Nelder-Mead stops when its simplex has shrunk, or after `evaluations`."""
    simplex = np.vstack([start, start + 0.2 * np.eye(len(start))])
    options = {
        "adaptive": True,
        "initial_simplex": simplex,
        "maxfev": evaluations,
        "xatol": 0.01,
        "fatol": 0.001,
    }
    with np.errstate(all="ignore"):
        found = minimize(lambda x: -log_likelihood(x), start, method="Nelder-Mead", options=options)
        return anneal(log_likelihood, found.x, rng), found.nfev


def compare(seeds=(1, 2, 3, 4, 5)):
    start_numerics()
    print("Cohort, simulated stocks of 35 years and 14 ages, with eight years censored")
    ratios = []
    for seed in seeds:
        rng = np.random.default_rng(seed)
        problem = engine.prepare(simulate(Scenario("A"), rng).data, SETTINGS)
        times = []
        for _ in range(10):
            begun = time.perf_counter()
            best = maxima(inputs := build_inputs(problem, SD))[0]
            times.append(time.perf_counter() - begun)
        log_likelihood = likelihood_for(problem)
        if abs(log_likelihood(best.position[inputs.active]) + best.value) > 1e-6:
            sys.exit("The two likelihoods differ.")
        begun = time.perf_counter()
        value, count = search(log_likelihood, starting_position(inputs, 0.4)[inputs.active], rng, 500_000)
        seconds = time.perf_counter() - begun
        ratios.append(seconds / median(times))
        print(
            f"  Stock {seed}: Fullcatch {median(times):.3f} s from three starts; annealing {seconds:.1f} s from one "
            f"({count:,} simplex evaluations), with a log likelihood {-best.value - value:.2g} lower",
            flush=True,
        )
        if value > 1e-6 - best.value:
            sys.exit("Annealing found a higher maximum.")
    print(f"  Fullcatch is {median(ratios):.0f} times as fast ({min(ratios):.0f} to {max(ratios):.0f})")
