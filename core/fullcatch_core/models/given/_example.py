"""A simulated assessment, from which a new installation shows the way to an advice sheet."""

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._model import Example
from fullcatch_core.data.series import Kind, StockData, age_series
from fullcatch_core.equations._recruitment import hockey_stick
from fullcatch_core.equations._survival import alive_at, numbers_per_recruit, one_year_older

_YEARS, _AGES = np.arange(1985, 2025), np.arange(1, 9)
_M, _SLOPE, _BREAKPOINT, _SIGMA = 0.2, 1.25, 80_000.0, 0.35


def examples() -> list[Example]:
    """A stock that is overfished and then recovers. Its recruits follow a hockey stick."""
    rng = np.random.default_rng(1)
    weight, maturity = 4 * (1 - np.exp(-0.27 * _AGES)) ** 3, 1 / (1 + np.exp(-2 * (_AGES - 3)))
    fbar = np.interp(_YEARS, [1985, 2000, 2008, 2024], [0.3, 0.8, 0.45, 0.25]) * rng.lognormal(
        0, 0.08, len(_YEARS)
    )
    f = np.outer(fbar, 1 / (1 + np.exp(-2 * (_AGES - 2))))
    numbers = [_SLOPE * _BREAKPOINT * numbers_per_recruit(f[0] + _M, plus_group=True)]
    for fished in f[:-1]:
        ssb = numbers[-1] @ (weight * maturity)
        recruits = hockey_stick(ssb, np.array(_SLOPE), np.array(_BREAKPOINT)) * rng.lognormal(0, _SIGMA)
        numbers.append(one_year_older(alive_at(numbers[-1], fished + _M), recruits, True))
    tables: list[tuple[Kind, str, Floats | float, str | None]] = [
        ("stock_numbers", "Numbers at age", np.array(numbers), "thousands"),
        ("fishing_mortality", "F at age", f, None),
        ("natural_mortality", "Natural mortality", _M, None),
        ("stock_weight", "Stock weights", weight, "kg"),
        ("catch_weight", "Catch weights", weight, "kg"),
        ("maturity", "Maturity", maturity, None),
    ]
    series = [
        age_series(
            kind, name, _YEARS, _AGES.tolist(), np.broadcast_to(table, f.shape), unit=unit, plus_group=True
        )
        for kind, name, table, unit in tables
    ]
    return [
        Example(
            key="given-simulated",
            name="Simulated assessment for advice",
            description="Simulated data: numbers and F at age, as another assessment would give them. "
            "Its first run sets reference points and makes an advice sheet.",
            data=StockData(series=series),
            settings={"model": "given", "fbar_ages": [3, 6], "analyses": ["reference-points", "forecast"]},
        )
    ]
