"""Checks another assessment's numbers and F, and lays them on years and ages with the stock's biology."""

from dataclasses import dataclass, replace

import numpy as np

from fullcatch_core.ages._biology import biology, check_projectable
from fullcatch_core.ages._frame import MAX_AGES, MIN_TRUE_AGES, AgeFrame, by_year_and_age, check_age_range
from fullcatch_core.ages._landed import weight_factor
from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.contracts._history import AgeHistory
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.data._catch.gaps import from_nearest_years, mean_weights
from fullcatch_core.data._product_units import UNKNOWN_STOCK_NUMBERS, UNKNOWN_WEIGHT, product_unit
from fullcatch_core.data._ranges import choose_years
from fullcatch_core.data._removals import removals
from fullcatch_core.data.series import KIND_LABELS, Kind, Series, StockData, age_series
from fullcatch_core.equations._survival import alive_at
from fullcatch_core.errors import InputError
from fullcatch_core.models.given._settings import GivenSettings
from fullcatch_core.wording import span, year_list

# Cohorts may typically stray this far, on the log scale, from N·exp(−Z). Process error strays less.
_STRAY = 0.15
_CATCH_KINDS: tuple[Kind, ...] = ("catch_weight", "landing_fraction", "landing_weight")


@dataclass(frozen=True)
class GivenProblem(Problem):
    """`units` are those of numbers, biomass and catch."""

    settings: GivenSettings
    history: AgeHistory
    units: dict[str, str]


def prepare(data: StockData, settings: GivenSettings) -> GivenProblem:
    counted, fished = _tables(data)
    warnings: list[str] = []
    notes = [
        "Nothing is fitted. The catch is what the numbers and F imply, and is taken as reported in full."
    ]
    both = sorted(set(counted.years) & set(fished.years))
    years = choose_years(settings.years, both, both)
    plus_group = settings.plus_group if settings.plus_group is not None else counted.plus_group is not False
    first, last = settings.ages or (counted.ages[0], counted.ages[-1])
    check_age_range((first, last), counted.ages, "ages")
    if not MIN_TRUE_AGES <= last - first + 1 - plus_group <= MAX_AGES:
        cause = (
            f"it needs {MIN_TRUE_AGES} to {MAX_AGES} ages besides a plus group, and has {span(first, last)}."
        )
        raise InputError("Settings, ages", cause, "Give more ages, or fewer.")
    every_age = list(range(first, (counted.ages[-1] if plus_group else last) + 1))
    numbers, f = (_complete(series, years, every_age) for series in (counted, fished))

    # Numbers take the catch's place as the weights of the ages within a plus group.
    frame = AgeFrame(years, list(range(first, last + 1)), plus_group, every_age, numbers, 0)
    used = [counted, fished, *(one for kind in _CATCH_KINDS for one in data.of_kind(kind))]
    if mean := _weights_from_parts(data, years, every_age):
        used += data.of_kind("discard_weight")
        data = StockData(series=[*data.series, mean])
        notes.append("The weights in the catch are the mean of those in the landings and the discards.")
    life = biology(data, frame, settings.natural_mortality, warnings)
    if data.find("catch_weight") is None and data.find("stock_weight"):
        warnings.append("The stock has no weights in the catch, so the weights in the stock stand for them.")
        life = replace(life, catch_weight=life.stock_weight)
    check_projectable(life, frame)
    fbar_ages = settings.fbar_ages or replace(frame, caught=numbers * -np.expm1(-f)).main_ages()
    check_age_range(fbar_ages, frame.ages, "fbar_ages")

    following = frame.summed(counted.by_year_and_age([years[-1] + 1], every_age))
    seen = bool((following >= 0).all() and following[0, 0] > 0)
    if seen:
        notes.append(f"A forecast starts from the given numbers of {years[-1] + 1}, recruits included.")
    elif (following > 0).any():
        warnings.append(
            f"The numbers of {years[-1] + 1} lack an age, so a forecast projects them from {years[-1]}."
        )
    states = frame.summed(numbers)[None], frame.table(fished)[None, :-1], life.mortality[None, :-1]
    history = AgeHistory(
        years, frame.ages, plus_group, fbar_ages, *states, life, next_numbers=following if seen else None
    )
    used += life.sources
    if np.any(life.landed_fraction < 1) and not data.find("landing_fraction"):
        used += removals(data).by_age.used
    filled = {
        "years": (int(years[0]), int(years[-1])),
        "ages": (first, last),
        "plus_group": plus_group,
        "fbar_ages": fbar_ages,
    }
    return GivenProblem(
        settings.model_copy(update=filled),
        warnings + _straying(history),
        notes,
        history,
        _units(data, counted),
        used=used,
    )


def _tables(data: StockData) -> tuple[Series, Series]:
    counted, fished = data.find("stock_numbers"), data.find("fishing_mortality")
    if not (counted and counted.ages and fished and fished.ages):
        lacking = "F at age" if counted and counted.ages else "numbers at age"
        raise InputError(
            "Data",
            f"the stock has no {lacking} from another assessment.",
            "Add tables by year and age of the kinds stock_numbers and fishing_mortality, or fit another model.",
        )
    if not set(counted.years) & set(fished.years):
        raise InputError("Data", "the numbers and F at age have no year in common.", "Check their years.")
    return counted, fished


def _weights_from_parts(data: StockData, years: Ints, ages: list[int]) -> Series | None:
    """For a stock with no weights in the catch: those in the landings and the discards, by the share landed."""
    landed, thrown = data.find("landing_weight"), data.find("discard_weight")
    if landed is None or data.find("catch_weight"):
        return None

    def table(series: Series | None) -> Floats:
        values = by_year_and_age(series, years.tolist(), ages) if series else np.full((len(years), 1), np.nan)
        return np.broadcast_to(values, (len(years), len(ages)))

    share = np.nan_to_num(from_nearest_years(table(data.find("landing_fraction"))), nan=1)
    weights = [table(one) * weight_factor(one, landed) for one in (landed, thrown)]
    mean = mean_weights([share, 1 - share], [np.where(one > 0, one, np.nan) for one in weights])
    return age_series("catch_weight", KIND_LABELS["catch_weight"], years, ages, mean, unit=landed.unit)


def _complete(series: Series, years: Ints, ages: list[int]) -> Floats:
    values = series.by_year_and_age(years, ages)
    if (gaps := ~(values >= 0)).any():
        raise InputError(
            f"{series.name}, {year_list(years[gaps.any(axis=1)])}",
            f"there is no value of zero or more at age {year_list(np.array(ages)[gaps.any(axis=0)])}.",
            "Add it, or choose other years or ages.",
        )
    return values


def _straying(history: AgeHistory) -> list[str]:
    expected, found = (
        alive_at(history.numbers, history.f + history.m)[0, :-1, :-2],
        history.numbers[0, 1:, 1:-1],
    )
    alive = (expected > 0) & (found > 0)
    if not alive.any() or (stray := np.median(abs(np.log(found[alive] / expected[alive])))) < _STRAY:
        return []
    return [
        f"The numbers do not follow from F and natural mortality: a cohort typically strays by {np.expm1(stray):.0%} "
        "in a year. Check that all three tables come from the same assessment."
    ]


def _units(data: StockData, counted: Series) -> dict[str, str]:
    in_stock, in_catch = data.find("stock_weight"), data.find("catch_weight")
    weights = {"biomass": in_stock or in_catch, "catch": in_catch or in_stock}
    found = {key: product_unit(counted, one) if one else UNKNOWN_WEIGHT for key, one in weights.items()}
    return found | {"numbers": counted.unit or UNKNOWN_STOCK_NUMBERS}
