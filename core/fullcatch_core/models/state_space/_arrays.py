"""What the state-space model is fitted to, as plain arrays.

Tables have a row a year and a column an age, and NaN is missing. In a list of groups, the columns that hold the
same number, counted from 0, share a parameter or a state, and −1 marks a column that has none.
"""

from dataclasses import dataclass, fields, is_dataclass, replace
from typing import Annotated, Any, Literal, TypeVar, get_args, get_origin

import numpy as np

from fullcatch_core.arrays import Floats, Ints, Mask
from fullcatch_core.catch._suspicion import Suspicion

Recruitment = Literal["random-walk", "ricker", "beverton-holt", "constant"]
FCorrelation = Literal["independent", "equal", "ar"]
ErrorCorrelation = Literal["independent", "ar"]

# Arrays whose first axis is the year.
Yearly = Annotated[Floats, "yearly"]
YearlyMask = Annotated[Mask, "yearly"]
YearlyGroups = Annotated[Ints, "yearly"]
Part = TypeVar("Part")


@dataclass(frozen=True)
class Errors:
    """The normal errors of one table of log observations."""

    sd_groups: Ints
    distance_groups: Ints | None = None  # of each step to the next column. None: independent errors
    year_effects: bool = False  # a further error that all columns of a year share
    year_effect_sd: float | None = None  # None: it is estimated
    known_sd: Annotated[Floats | None, "yearly"] = None  # its square adds to the estimated variance


@dataclass(frozen=True)
class Fleet:
    """A fishery, with its own F.

    A year's catch is observed by its numbers at age or, where `total_lower` is given, by bounds on its weight.
    With `composition`, the numbers count only as proportions.
    """

    name: str
    catch: Yearly
    weight: Yearly  # such that Σ catch·weight is in the unit of the totals
    errors: Errors
    f_groups: Ints
    f_sd_groups: Ints
    is_open: YearlyMask  # F is 0 in the other years
    total_lower: Yearly
    total_upper: Yearly  # equal to the lower where the total is known
    total_sd: float = 0.01
    f_correlation: FCorrelation = "ar"
    separable: bool = (
        False  # F = selectivity·f, with a selectivity for each of `f_groups`, and 1 for the last
    )
    composition: bool = False


@dataclass(frozen=True)
class Survey:
    """An index. Column c follows q·Σ weight·N·exp(−timing·Z) over the ages that covers[c] marks, or q·SSB."""

    name: str
    index: Yearly  # (years, columns)
    covers: Mask  # (columns, ages)
    timing: float
    catchability_groups: Ints
    errors: Errors
    weight: Annotated[Floats | None, "yearly"] = None  # None: numbers
    of_ssb: bool = False


@dataclass(frozen=True)
class Multiplier:
    """A yearly factor from the reported catch of some fleets to their true catch.

    Its log is uniform between the bounds, which are both 0 in a trusted year, or is a free parameter.
    """

    name: str
    fleets: tuple[str, ...]
    log_lower: Yearly
    log_upper: Yearly
    free_groups: YearlyGroups
    shares: Annotated[Floats | None, "yearly"] = None  # (years, fleets, ages): what it acts on. None: all


@dataclass(frozen=True)
class StockArrays:
    first_age: int
    plus_group: bool
    natural_mortality: Yearly
    stock_weight: Yearly
    maturity: Yearly
    f_before_spawning: Yearly
    m_before_spawning: Yearly
    fbar_ages: Mask
    fleets: tuple[Fleet, ...]
    surveys: tuple[Survey, ...]
    n_sd_groups: Ints
    recruitment: Recruitment = "random-walk"
    multipliers: tuple[Multiplier, ...] = ()
    survival_year_effects: bool = False  # a further error in survival that all ages of a year share
    first_year_prior: bool = False  # for the first year's ages whose cohorts no observation tells apart
    weak_priors: bool = False  # on sds and correlations, so that none runs to its limit

    @property
    def years(self) -> int:
        return len(self.natural_mortality)

    @property
    def ages(self) -> int:
        return int(self.natural_mortality.shape[1])


def first_years(part: Part, count: int) -> Part:
    """A stock, or a part of one, cut to its first years."""
    return in_years(part, slice(count))


def in_years(part: Part, rows: slice | Ints) -> Part:
    """A stock, or a part of one, with these rows of every yearly array. A row may come more than once."""
    if isinstance(part, tuple):
        return tuple(in_years(item, rows) for item in part)  # type: ignore[return-value]
    if not is_dataclass(part) or isinstance(part, type):
        return part
    changes: dict[str, Any] = {}
    for field in fields(part):
        value = getattr(part, field.name)
        is_yearly = get_origin(field.type) is Annotated and "yearly" in get_args(field.type)
        changes[field.name] = value[rows] if is_yearly and value is not None else in_years(value, rows)
    return replace(part, **changes)


def unseen_at_first(stock: StockArrays) -> Mask:
    """The first year's ages, past the youngest, whose cohorts are never observed on their own."""
    seen = np.any([(fleet.catch > 0) & fleet.is_open[:, None] for fleet in stock.fleets], axis=0)
    for survey in stock.surveys:
        alone = survey.covers.sum(axis=1) == 1
        seen |= (survey.index[:, alone] > 0) @ survey.covers[alone]
    seen[1:, -1] &= not stock.plus_group
    return np.array([age > 0 and not seen.diagonal(age).any() for age in range(stock.ages)])


def suspicion_of(stock: StockArrays, chance: Floats | float = np.nan) -> Suspicion:
    """The stock's multipliers as suspect years, by default with the usual chance."""
    lower, upper = np.array([(one.log_lower, one.log_upper) for one in stock.multipliers]).swapaxes(0, 1)
    return Suspicion.within(lower, upper, chance)


def group_count(groups: Ints) -> int:
    return int(groups.max(initial=-1)) + 1


def log_or_nan(values: Floats) -> Floats:
    """Zero and negative observations are missing."""
    return np.asarray(np.log(np.where(values > 0, values, np.nan)))
