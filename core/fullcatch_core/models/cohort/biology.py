"""Natural mortality, weights and maturity on the years and ages of a cohort fit."""

from dataclasses import dataclass

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.data.series import KIND_LABELS, Kind, StockData
from fullcatch_core.errors import InputError
from fullcatch_core.models.bounds import check_within
from fullcatch_core.models.catch_history import product_unit
from fullcatch_core.models.cohort.frame import AgeFrame
from fullcatch_core.models.cohort.settings import MortalityPeriod
from fullcatch_core.wording import listed, year_list

DEFAULT_MORTALITY = 0.2


@dataclass(frozen=True)
class Biology:
    """Tables by year and age, with one more row for the year after the last. NaN is unknown."""

    mortality: Floats
    catch_weight: Floats
    stock_weight: Floats
    maturity: Floats
    f_before_spawning: Floats
    m_before_spawning: Floats
    biomass_unit: str


def biology(data: StockData, frame: AgeFrame, periods: list[MortalityPeriod], warnings: list[str]) -> Biology:
    def table(kind: Kind, share: bool = False) -> Floats:
        values = frame.table(data.find(kind))
        if share and (over := (values[:-1] > 1 + 1e-9).any(axis=1)).any():
            raise InputError(
                f"{KIND_LABELS[kind]}, {year_list(frame.years[over])}",
                "there are values above 1.",
                "Give shares between 0 and 1, not percentages.",
            )
        values[-1] = np.where(np.isnan(values[-1]), values[-2], values[-1])
        return values

    weights = data.find("stock_weight") or data.find("catch_weight")
    if weights and weights.kind == "catch_weight":
        warnings.append("The stock has no weights in the stock, so the weights in the catch stand for them.")
    numbers = data.find("catch_at_age")
    found = Biology(
        mortality=_mortality(data, frame, periods, warnings),
        catch_weight=table("catch_weight"),
        stock_weight=table(weights.kind if weights else "stock_weight"),
        maturity=table("maturity", share=True),
        f_before_spawning=np.nan_to_num(table("f_before_spawning", share=True)),
        m_before_spawning=np.nan_to_num(table("m_before_spawning", share=True)),
        biomass_unit=product_unit(numbers, weights) if numbers and weights else "",
    )
    lacking = {"weights": found.stock_weight, "maturity": found.maturity}
    for what, values in lacking.items():
        if (gaps := np.isnan(values[:-1]).any(axis=1)).any():
            when = "" if gaps.all() else f" in {year_list(frame.years[gaps])}"
            left_out = "Biomass and SSB are" if what == "weights" else "SSB is"
            warnings.append(
                f"{left_out} left out{when}, for lack of {what} at age. Numbers are still reported."
            )
    return found


def _mortality(
    data: StockData, frame: AgeFrame, periods: list[MortalityPeriod], warnings: list[str]
) -> Floats:
    stored, catch = data.find("natural_mortality"), data.find("catch_at_age")
    values = frame.table(stored)
    if catch:
        check_within(periods, [catch.years[0], catch.years[-1] + 1], "Settings, natural_mortality")
    for period in periods:
        ages = frame.within(period.ages or (0, frame.ages[-1]))
        values[:-1][np.ix_(period.covers(frame.years), ages)] = period.value
    if periods:
        values[-1] = np.nan
    if stored is None and not periods:
        warnings.append(
            f"The stock has no natural mortality, so {DEFAULT_MORTALITY} a year is assumed at every age. "
            "Every estimate depends on it: give the working group's values."
        )
        values[:] = DEFAULT_MORTALITY
    if (gaps := np.isnan(values[:-1])).any():
        ages_lacking = listed(str(frame.ages[i]) for i in np.flatnonzero(gaps.any(axis=0)))
        raise InputError(
            f"Natural mortality, {year_list(frame.years[gaps.any(axis=1)])}",
            f"there is no value at age {ages_lacking}.",
            "Add it to the data or to the setting natural_mortality, or fit other years or ages.",
        )
    values[-1] = np.where(np.isnan(values[-1]), values[-2], values[-1])
    return values
