"""The rule by which a sampled fit counts as converged."""

from collections.abc import Mapping

import numpy as np
from arviz_stats.base import array_stats

from fullcatch_core.arrays import Floats
from fullcatch_core.inference.screening import screen
from fullcatch_core.inference.verdict import Check

MAX_R_HAT = 1.01
MIN_ESS = 400
MAX_DIVERGENT = 0.005
# ArviZ takes a quantity at a time, so it is given only this many: the worst by each quick estimate.
_SUSPECTS = 3


def judge(draws: Mapping[str, Floats], divergent: float) -> list[Check]:
    """The worst R-hat and effective sample sizes over `draws`, each by chain, draw and any further axes."""
    names, columns = [], []
    for name, values in draws.items():
        flat = values.reshape(*values.shape[:2], -1)
        spread = np.ptp(flat, axis=(0, 1))
        varying = flat[..., ~(spread <= 1e-9 * np.abs(flat).max(axis=(0, 1)))]
        names += [name] * varying.shape[-1]
        columns.append(varying)
    table = np.concatenate(columns, axis=-1).transpose(2, 0, 1).copy()
    with np.errstate(all="ignore"):
        r_hat, bulk, tail = screen(table)
        worst = [np.argsort(np.nan_to_num(one, nan=-np.inf))[:_SUSPECTS] for one in (-r_hat, bulk, tail)]
        suspects = np.unique(worst)
        table, names = table[suspects], [names[i] for i in suspects]
        r_hat = np.nan_to_num(array_stats.rhat(table), nan=99.0, posinf=99.0)
        bulk = np.nan_to_num(array_stats.ess(table, method="bulk"))
        tail = np.nan_to_num(array_stats.ess(table, method="tail", prob=(0.05, 0.95)))
    return [
        Check.at_most("r_hat", "Largest R-hat", r_hat.max(), MAX_R_HAT, names[r_hat.argmax()]),
        Check.at_least(
            "ess_bulk", "Smallest bulk effective sample size", bulk.min(), MIN_ESS, names[bulk.argmin()]
        ),
        Check.at_least(
            "ess_tail", "Smallest tail effective sample size", tail.min(), MIN_ESS, names[tail.argmin()]
        ),
        Check.below("divergent", "Share of divergent iterations", divergent, MAX_DIVERGENT),
    ]
