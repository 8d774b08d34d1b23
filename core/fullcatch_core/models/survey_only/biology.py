"""Weights, lengths and maturity for every year and age of a survey-only fit."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from fullcatch_core.ages._frame import AgeFrame
from fullcatch_core.ages._gaps import biology_table
from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.data.series import KIND_LABELS, Kind, Series, StockData
from fullcatch_core.data.units import grams_per_unit, standard_unit
from fullcatch_core.errors import InputError
from fullcatch_core.models.survey_only.settings import SurveyOnlySettings
from fullcatch_core.wording import number, year_list

_GRAMS: dict[Literal["kg", "g"], float] = {"kg": 1000.0, "g": 1.0}
# In grams, no assessed fish aged 1 or more is lighter than the first, and none is heavier than the second.
_LIGHTEST, _HEAVIEST = 1.0, 700_000.0
# Nor does any stay under this weight at every age.
_LEAST_ADULT = 5.0


@dataclass(frozen=True)
class Biology:
    """Tables by year and age. `yield_weight` is in any one unit, as the yield is relative."""

    grams: Floats
    length: Floats
    maturity: Floats
    yield_weight: Floats
    weight_unit: Literal["kg", "g"] | None
    measured_lengths: bool
    sources: tuple[Series, ...] = field(default=(), repr=False)


def required(data: StockData, kind: Kind, purpose: str) -> Series:
    series = data.find(kind)
    if series is None or not series.ages:
        label = KIND_LABELS[kind].lower()
        raise InputError("Data", f"the stock has no {label} by age, {purpose}.", "Add it by year and age.")
    return series


def stock_weights(data: StockData) -> Series:
    return required(data, "stock_weight", "from which this model takes natural mortality")


def ages_with_values(series: Series) -> set[int]:
    """The ages with a value above zero in some year."""
    return {point.age for point in series.values if point.age is not None and point.value}


def filled_table(
    series: Series, years: Ints, ages: Ints, warnings: list[str], positive: bool = True
) -> Floats:
    """The series in `years` and `ages`, with its gaps filled. This model needs a value at every age."""
    table = biology_table(series, AgeFrame.without_catch(years, ages.tolist()), warnings)[:-1]
    if (empty := (~(table > 0) if positive else np.isnan(table)).all(axis=0)).any():
        raise InputError(
            f"{series.name}, age {year_list(ages[empty])}",
            f"there is no value{' above zero' if positive else ''} in any year.",
            "Add the values, or leave these ages out of the fit.",
        )
    return table


def read_biology(
    data: StockData, settings: SurveyOnlySettings, years: Ints, ages: Ints, warnings: list[str]
) -> Biology:
    series = stock_weights(data)
    weights = filled_table(series, years, ages, warnings)
    unit, size = _weight_unit(series, settings.weight_unit, weights.mean(axis=0), ages, warnings)
    grams = weights * size

    mature = required(data, "maturity", "which spawning biomass needs")
    maturity = filled_table(mature, years, ages, warnings, positive=False)
    if (barren := ~maturity.any(axis=1)).any():
        raise InputError(
            f"{mature.name}, {year_list(years[barren])}",
            "no age of the fit is mature, so there is no spawning biomass.",
            "Check the values, or fit older ages.",
        )

    caught = data.find("catch_weight")
    in_catch = caught is not None and set(ages.tolist()) <= ages_with_values(caught)
    if caught and not in_catch:
        warnings.append(f"{caught.name} lacks some ages of the fit, so the yield uses the stock weights.")
    measured = data.find("length")
    return Biology(
        grams=grams,
        length=_centimetres(measured, filled_table(measured, years, ages, warnings), grams, warnings)
        if measured
        else (grams / settings.length_weight_a) ** (1 / settings.length_weight_b),
        maturity=maturity,
        yield_weight=filled_table(caught, years, ages, warnings) if caught and in_catch else grams / 1000,
        weight_unit=unit,
        measured_lengths=measured is not None,
        sources=tuple(filter(None, (series, mature, measured, caught if in_catch else None))),
    )


def _weight_unit(
    series: Series, chosen: Literal["kg", "g"] | None, at_age: Floats, ages: Ints, warnings: list[str]
) -> tuple[Literal["kg", "g"] | None, float]:
    """The setting as it is filled in, and the grams in one unit. M is eight times larger if kg pass for g."""
    lightest, heaviest = at_age[ages >= 1].min(), at_age.max()

    def possible(size: float) -> bool:
        return bool(lightest * size >= _LIGHTEST and _LEAST_ADULT <= heaviest * size <= _HEAVIEST)

    size = grams_per_unit(series)
    if size and chosen and size != _GRAMS[chosen]:
        raise InputError(
            "Settings, weight_unit",
            f"it is {chosen}, but the data say that {series.name} is in {series.unit}.",
            "Remove the setting, or correct the unit in the data.",
        )
    if not size:
        candidates = [chosen] if chosen else [unit for unit, one in _GRAMS.items() if possible(one)]
        if not chosen and (series.unit or len(candidates) != 1):
            stated = f'"{series.unit}" is no known unit of weight' if series.unit else "no unit is stated"
            raise InputError(
                series.name,
                f"the unit is unclear: {stated}, and the values run from {number(lightest)} to "
                f"{number(heaviest)}. Natural mortality depends on it.",
                'State the unit in the data, or set weight_unit to "kg" or "g".',
            )
        chosen, size = candidates[0], _GRAMS[candidates[0]]
        warnings.append(
            f"The data give no known unit for {series.name}. It is taken as {chosen}, so that a fish of age "
            f"{ages[-1]} weighs {number(at_age[-1])} {chosen}. Natural mortality, and so F, rest on this."
        )
    if not possible(size):
        warnings.append(
            f"{series.name} runs from {number(lightest * size)} to {number(heaviest * size)} g, "
            "which is unlike any assessed fish. Check its unit."
        )
    return chosen or next((unit for unit, one in _GRAMS.items() if one == size), None), size


def _centimetres(series: Series, lengths: Floats, grams: Floats, warnings: list[str]) -> Floats:
    """Lengths in cm. A fish weighs about 0.01·cm³ grams, which tells cm from mm by a factor of 1,000."""
    unit = standard_unit(series.unit or "")
    lengths = lengths / 10 if unit == "mm" else lengths
    condition = float(np.median(grams / lengths**3))
    if not 3e-4 < condition < 0.3:
        raise InputError(
            series.name,
            f"a fish of {number(lengths[:, -1].mean())} cm would weigh {number(grams[:, -1].mean())} g.",
            "State the unit of the lengths (cm or mm) and of the weights in the data.",
        )
    if unit not in ("cm", "mm"):
        warnings.append(f"The data give no known unit for {series.name}. It is taken as cm.")
    return lengths
