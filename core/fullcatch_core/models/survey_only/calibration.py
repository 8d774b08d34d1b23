"""The reported catch that a survey-only fit is compared with. The fit itself never sees it."""

from dataclasses import dataclass, field

import numpy as np

from fullcatch_core.arrays import Floats, Ints, Mask
from fullcatch_core.catch._reported import reported_by_year, reported_removals
from fullcatch_core.data._ranges import within
from fullcatch_core.data.series import Series, StockData
from fullcatch_core.errors import InputError
from fullcatch_core.wording import span, year_list

# A warning is given where the share of the catch outside the fit's ages moves by more than this.
_OUTSIDE_SWING = 0.1
_PLACE = "Settings, calibration"


@dataclass(frozen=True)
class Calibration:
    """`reported` and `trusted` run over the fit's years. `period` is the setting, filled in."""

    period: tuple[int, int]
    reported: Floats
    trusted: Mask
    unit: str | None
    sources: tuple[Series, ...] = field(default=(), repr=False)

    @property
    def known(self) -> Mask:
        return ~np.isnan(self.reported)

    def scaled(self, relative: Floats) -> Floats:
        """Each draw's yield, scaled so that its sum over the trusted years is the reported one."""
        total = relative[..., self.trusted].sum(axis=-1, keepdims=True)
        return np.asarray(relative * self.reported[self.trusted].sum() / total)


def calibrate(
    data: StockData, asked: tuple[int, int] | None, years: Ints, ages: Ints, warnings: list[str]
) -> Calibration | None:
    found = reported_removals(data)
    if found is None:
        if asked:
            raise InputError(
                _PLACE, "the stock has no catch to calibrate on.", "Remove it, or add the landings."
            )
        return None
    source = found.series
    if asked and (asked[0] < source.years[0] or asked[1] > source.years[-1]):
        raise InputError(
            _PLACE,
            f"{span(*asked)} reaches outside the catch, which covers {span(source.years[0], source.years[-1])}.",
            "Keep the period within those years.",
        )
    known = ~np.isnan(source.by_year(years))
    trusted = known & within(years, asked)
    if not source.by_year(years[trusted]).sum() > 0:
        if asked:
            cause = (
                f"no catch is reported in {span(*asked)} within the fit's years, {span(years[0], years[-1])}."
            )
            raise InputError(_PLACE, cause, "Choose years that have both catch and surveys.")
        warnings.append("No catch is reported in the years of the fit, so the estimated catch is relative.")
        return None
    period = asked or (int(years[known][0]), int(years[known][-1]))
    reported = reported_by_year(data, years, warnings)
    if trusted.sum() < period[1] - period[0] + 1:
        warnings.append(
            f"Of the calibration period only {year_list(years[trusted])} is used: the rest lacks catch or surveys."
        )
    if (trusted == known).all():
        warnings.append(
            "The calibration period is every year with a catch, so the missing catch sums to zero and shows only "
            "which years were reported worse than others. Set it to the years that you trust."
        )
    _check_ages(data, years[known], ages, warnings)
    if (closed := reported == 0).any():
        warnings.append(
            f"No catch is reported in {year_list(years[closed])}. This model never sees the catch, and its F changes only "
            "gradually, so in and around a real closure it finds catch that was not taken. Raise the prior walk_sd to let "
            "F fall faster, or use a model that takes the catch at age."
        )
    return Calibration(period, reported, trusted, source.unit, tuple(found.account.used))


def _check_ages(data: StockData, years: Ints, ages: Ints, warnings: list[str]) -> None:
    """The scaling absorbs a steady share of the catch at other ages, but not one that changes."""
    numbers, weights = data.find("catch_at_age"), data.find("catch_weight")
    if numbers is None or weights is None:
        return
    caught = np.nan_to_num(
        numbers.by_year_and_age(years, numbers.ages) * weights.by_year_and_age(years, numbers.ages)
    )
    caught = caught[caught.sum(axis=1) > 0]
    outside = caught[:, ~np.isin(numbers.ages, ages)].sum(axis=1) / caught.sum(axis=1)
    if outside.size and np.ptp(outside) > _OUTSIDE_SWING:
        warnings.append(
            f"From {outside.min():.0%} to {outside.max():.0%} of a year's reported catch is outside ages "
            f"{span(ages[0], ages[-1])}. Where that share is unusually high the missing catch is too low, and "
            "where it is low, too high."
        )
