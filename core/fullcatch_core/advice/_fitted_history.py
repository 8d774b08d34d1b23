"""A run's stock by year and age, with the estimates that its result reports."""

from dataclasses import replace

import numpy as np

from fullcatch_core._fitting import model_of, numerics_of
from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._history import AgeHistory
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.contracts._result import Fit


def absolute_history(problem: Problem, fit: Fit) -> AgeHistory | None:
    """None unless the run has ages and absolute numbers.

    A maximum-likelihood estimate is not the median of the draws, and advice must rest on what the run's tables show.
    """
    of_fit = numerics_of(problem).history
    if of_fit is None or not model_of(problem).has_absolute_ages or fit.result.quantities["ssb"].relative:
        return None
    history = of_fit(problem, fit)

    def reported(key: str, years: list[int], draws: Floats) -> Floats:
        known = {(point.year, point.age): point.estimate for point in fit.result.at_age.get(key, [])}
        table = np.array([[known.get((year, age)) for age in history.ages] for year in years], float)
        return draws if np.isnan(table).any() else table.reshape(1, *draws.shape[1:])

    years, later = history.years.tolist(), history.next_numbers
    estimates = replace(
        history,
        numbers=reported("numbers", years, history.numbers),
        f=reported("fishing_mortality", years, history.f),
        next_numbers=None if later is None else reported("numbers", [years[-1] + 1], later),
    )
    return replace(history, estimates=estimates.central)
