"""Natural mortality, weights and maturity on the years and ages of a fit."""

from dataclasses import dataclass, field

import numpy as np

from fullcatch_core.ages._frame import AgeFrame
from fullcatch_core.ages._gaps import biology_table
from fullcatch_core.ages._landed import landed_at_age
from fullcatch_core.ages._settings import MortalityPeriod
from fullcatch_core.arrays import Floats
from fullcatch_core.data._product_units import product_unit
from fullcatch_core.data._ranges import check_within
from fullcatch_core.data.series import Kind, Series, StockData
from fullcatch_core.errors import InputError
from fullcatch_core.wording import listed, year_list

DEFAULT_MORTALITY = 0.2


@dataclass(frozen=True)
class Biology:
    """Tables by year and age, with one more row for the year after the last. NaN is unknown in every year.

    `sources` are the series behind them, but for the weights in the catch, which belong to the removals.
    `landed_fraction` is in numbers, and `landed_weight_ratio` is the weight of a landed fish over that of a caught one.
    """

    mortality: Floats
    catch_weight: Floats
    stock_weight: Floats
    maturity: Floats
    f_before_spawning: Floats
    m_before_spawning: Floats
    biomass_unit: str
    sources: tuple[Series, ...] = field(default=(), repr=False)
    landed_fraction: Floats | float = 1.0
    landed_weight_ratio: Floats | float = 1.0

    @property
    def mature_weight(self) -> Floats:
        return self.stock_weight * self.maturity

    @property
    def landings_weight(self) -> Floats:
        return self.catch_weight * self.landed_weight_ratio


def biology(
    data: StockData,
    frame: AgeFrame,
    periods: list[MortalityPeriod],
    warnings: list[str],
    zeros_are_values: bool = False,
) -> Biology:
    """`zeros_are_values` takes the files exactly as they are, as SAM does."""

    def table(series: Series | None) -> Floats:
        return biology_table(series, frame, warnings, zeros_are_values=zeros_are_values)

    taken = frame.removals
    numbers = taken.numbers if taken else data.find("catch_at_age")
    in_catch = taken.weights if taken else data.find("catch_weight")
    weights = data.find("stock_weight") or in_catch
    if weights and weights is in_catch:
        warnings.append("The stock has no weights in the stock, so the weights in the catch stand for them.")
    mortality, from_data = _mortality(data, frame, periods, warnings, zeros_are_values)
    catch_weight = biology_table(
        in_catch, frame, warnings, zeros_are_values=zeros_are_values, matters=frame.caught > 0
    )
    never_caught = ~(frame.catch > 0).any(axis=0) & (frame.catch > 0).any() & (in_catch is not None)
    stock_weight, maturity = table(weights), table(data.find("maturity"))

    kinds: list[Kind] = ["natural_mortality"] * from_data
    if np.isnan(stock_weight).any():
        warnings.append(_left_out("Biomass and SSB are", "weights", stock_weight, frame))
    else:
        kinds.append("stock_weight")
    if np.isnan(maturity).any():
        warnings.append(_left_out("SSB is", "maturity", maturity, frame))
    elif "stock_weight" in kinds:
        kinds += ["maturity", "f_before_spawning", "m_before_spawning"]
    landed_fraction, landed_weight_ratio = landed_at_age(data, frame, in_catch, catch_weight)
    return Biology(
        mortality=mortality,
        catch_weight=np.where(never_caught, np.nan_to_num(catch_weight), catch_weight),
        stock_weight=stock_weight,
        maturity=maturity,
        f_before_spawning=np.nan_to_num(table(data.find("f_before_spawning"))),
        m_before_spawning=np.nan_to_num(table(data.find("m_before_spawning"))),
        biomass_unit=product_unit(numbers, weights) if numbers and weights else "",
        sources=tuple(series for kind in kinds for series in data.of_kind(kind)),
        landed_fraction=landed_fraction,
        landed_weight_ratio=landed_weight_ratio,
    )


def _left_out(outputs: str, what: str, values: Floats, frame: AgeFrame) -> str:
    lacking = np.isnan(values).any(axis=0)
    ages = "" if lacking.all() else f" {year_list(np.array(frame.ages)[lacking])}"
    return f"{outputs} left out, for lack of {what} at age{ages}. Numbers are still reported."


def _mortality(
    data: StockData,
    frame: AgeFrame,
    periods: list[MortalityPeriod],
    warnings: list[str],
    zeros_are_values: bool,
) -> tuple[Floats, bool]:
    """M, and whether any of it is the data's. It is never carried past the years that have it."""
    stored = data.find("natural_mortality")
    values = biology_table(stored, frame, warnings, zeros_are_values=zeros_are_values, extend=False)
    every_year = [year for series in data.series for year in series.years]
    check_within(periods, [min(every_year), max(every_year) + 1], "Settings, natural_mortality", "data")
    replaced = np.zeros(values[:-1].shape, bool)
    for period in periods:
        cells = np.ix_(period.covers(frame.years), frame.within(period.ages or (0, frame.ages[-1])))
        values[:-1][cells], replaced[cells] = period.value, True
    if periods:
        values[-1] = np.nan
    for period in (one for one in periods if one.first > frame.years[-1] + frame.years_after):
        warnings.append(
            f"The natural mortality set for {period} is not used, as it is after the last catch. "
            "A forecast takes the mean of the last years."
        )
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
    if (immortal := (values[:-1] == 0).all(axis=0)).any():
        ages = year_list(np.array(frame.ages)[immortal])
        warnings.append(f"Natural mortality is zero at age {ages} in every year, and is taken as such.")
    values[-1] = np.where(np.isnan(values[-1]), values[-2], values[-1])
    return values, not replaced.all()


def check_projectable(life: Biology, frame: AgeFrame) -> None:
    for what, table in (
        ("weights in the catch", life.catch_weight),
        ("weights and maturity", life.mature_weight),
    ):
        if (lacking := np.isnan(table).any(axis=0)).any():
            raise InputError(
                f"Forecast, age {year_list(np.array(frame.ages)[lacking])}",
                f"it needs {what} at every age, and there are none here in any year.",
                "Add them to the stock's data.",
            )
