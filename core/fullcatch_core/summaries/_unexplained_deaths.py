"""Notices a fit whose errors in survival have lately gone one way. Every projection takes their mean as zero."""

from typing import NamedTuple

import numpy as np

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.contracts._history import AgeHistory
from fullcatch_core.equations._survival import alive_at, one_year_older
from fullcatch_core.wording import span

# Over so many years, their mean must be clearly not zero, and at least this large.
_YEARS, _LEAST = 10, 0.05


class _Unexplained(NamedTuple):
    years: str
    mortality: float  # per year; negative if more fish survived than F and M allow

    def __str__(self) -> str:
        as_if = f"as if M were {abs(self.mortality):.2f}"
        if self.mortality < 0:
            return f"In {self.years} more fish survived in the fit than F and M allow, {as_if} lower."
        return f"In {self.years} the fit lost more fish than F and M explain, {as_if} higher."


def _unexplained(years: Ints, numbers: Floats, z: Floats, plus_group: bool) -> _Unexplained | None:
    numbers, z = numbers[-_YEARS - 1 :], z[-_YEARS - 1 : -1]
    expected = one_year_older(alive_at(numbers[:-1], z), np.zeros(len(z)), plus_group)[:, 1:]
    ages = ((expected > 0) & (numbers[1:, 1:] > 0)).all(axis=0)
    if len(z) < 2 or not ages.any():
        return None
    lost = np.log(expected[:, ages] / numbers[1:, 1:][:, ages]).mean(axis=1)
    mean = float(lost.mean())
    if abs(mean) < max(_LEAST, 2 * lost.std(ddof=1) / np.sqrt(len(lost))):
        return None
    return _Unexplained(span(int(years[-len(lost) - 1]), int(years[-2])), mean)


def survival_warnings(years: Ints, numbers: Floats, z: Floats, plus_group: bool) -> list[str]:
    """For the fit itself. `numbers` and `z` are its estimates, by year and age."""
    found = _unexplained(years, numbers, z, plus_group)
    if found is None:
        return []
    return [
        f"{found} So its recent F and SSB may miss the truth. Look at M, the catch and each survey's catchability in "
        "those years."
    ]


def survival_cautions(history: AgeHistory) -> list[str]:
    """For whatever is projected from the fit."""
    central = history.central
    found = _unexplained(history.years, central.numbers[0], (central.f + central.m)[0], history.plus_group)
    if found is None:
        return []
    if found.mortality < 0:
        return [f"{found} The projected stock has no such gain, so these results may be too gloomy."]
    return [
        f"{found} The projected stock has no such loss, so these results may be too hopeful: revise M, or doubt the "
        "catch of those years."
    ]
