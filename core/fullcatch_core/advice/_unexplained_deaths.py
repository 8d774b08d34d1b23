"""Notices a fit whose errors in survival have lately gone one way. Every projection takes their mean as zero."""

import numpy as np

from fullcatch_core.contracts._history import AgeHistory
from fullcatch_core.equations._survival import alive_at, one_year_older
from fullcatch_core.wording import span

# Over so many years, their mean must be clearly not zero, and at least this large.
_YEARS, _LEAST = 10, 0.05


def survival_cautions(history: AgeHistory) -> list[str]:
    central = history.central
    numbers, z = central.numbers[0, -_YEARS - 1 :], (central.f + central.m)[0, -_YEARS - 1 : -1]
    expected = one_year_older(alive_at(numbers[:-1], z), np.zeros(len(z)), history.plus_group)[:, 1:]
    ages = ((expected > 0) & (numbers[1:, 1:] > 0)).all(axis=0)
    if len(z) < 2 or not ages.any():
        return []
    lost = np.log(expected[:, ages] / numbers[1:, 1:][:, ages]).mean(axis=1)
    mean = float(lost.mean())
    if abs(mean) < max(_LEAST, 2 * lost.std(ddof=1) / np.sqrt(len(lost))):
        return []
    years = span(int(history.years[-len(lost) - 1]), int(history.years[-2]))
    if mean < 0:
        return [
            f"In {years} more fish survived in the fit than F and M allow, as if M were {-mean:.2f} lower. The projected "
            "stock has no such gain, so these results may be too gloomy."
        ]
    return [
        f"In {years} the fit lost more fish than F and M explain, as if M were {mean:.2f} higher. The projected stock "
        "has no such loss, so these results may be too hopeful: revise M, or doubt the catch of those years."
    ]
