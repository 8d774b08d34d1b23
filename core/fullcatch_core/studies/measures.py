"""Measures that several studies take of their trials."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fullcatch_core.arrays import Floats

# The quantiles of a box plot: its whiskers, its box and its middle.
BOX = (0.05, 0.25, 0.5, 0.75, 0.95)
LEVELS = (0.5, 0.8, 0.95)
# With fewer simulated stocks than this, a report warns that it is mostly chance.
FEW = 10
_RESAMPLES = 2000


def mean_with_error(values: Any) -> tuple[Any, Any]:
    """The mean over the first axis, which runs over independent trials, and its standard error."""
    table = np.asarray(values, dtype=float)
    spread = table.std(axis=0, ddof=1) if len(table) > 1 else np.abs(table[0])
    return table.mean(axis=0).tolist(), (spread / np.sqrt(len(table))).tolist()


def boxes(values: Any) -> list[Any]:
    """The five quantiles of each column."""
    return list(np.quantile(values, BOX, axis=0).T.tolist())


def rank(draws: Floats, truth: Any) -> Any:
    """The share of the draws, by chain and draw, that lie below the truth."""
    return (draws < truth).mean(axis=(0, 1)).tolist()


def holds(ranks: Any, level: float) -> Floats:
    """1 where the central interval of that probability holds the truth, else 0."""
    return np.asarray(np.abs(np.asarray(ranks) - 0.5) <= level / 2, dtype=float)


def error_ratio(squares: Sequence[float], base: Sequence[float]) -> tuple[float, float, float]:
    """The ratio of two methods' root mean squared errors on the same trials, with its 95% bootstrap interval."""
    pairs = np.array([squares, base])
    chosen = np.random.default_rng(0).integers(len(base), size=(_RESAMPLES, len(base)))
    above, below = pairs[:, chosen].sum(axis=-1)
    lower, upper = np.quantile(np.sqrt(above / below), [0.025, 0.975])
    return float(np.sqrt(pairs[0].sum() / pairs[1].sum())), float(lower), float(upper)


def convergence_finding(converged: Sequence[bool], treatment: str) -> list[str]:
    """Nothing if every fit converged; else how many did not, and what was done with them."""
    failed = len(converged) - sum(converged)
    return [f"{failed} of {len(converged):,} fits did not converge; they are {treatment}."] if failed else []
