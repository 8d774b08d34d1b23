"""The years and ages of a state-space fit."""

from dataclasses import replace

import numpy as np

from fullcatch_core.ages._frame import AgeFrame, catch_at_age, catch_span, frame_for
from fullcatch_core.ages._prepared import AgeData
from fullcatch_core.data._ranges import choose_years
from fullcatch_core.data._removals import Removals
from fullcatch_core.data.series import FIRST_YEAR, Series, StockData
from fullcatch_core.models.state_space._presets import PRESETS
from fullcatch_core.models.state_space._settings import StateSpaceSettings


def _surveys(data: StockData, settings: StateSpaceSettings) -> list[Series]:
    return [
        one
        for one in data.of_kind("index")
        if one.name not in settings.indices or settings.indices[one.name].use
    ]


def choose_frame(
    data: StockData, taken: Removals, settings: StateSpaceSettings, warnings: list[str]
) -> AgeFrame:
    """The years of the catch, which the model outlasts by one where a survey does.

    A preset takes every age of any fleet. As in SAM, "sam" takes every year of any too, with or without a catch.
    """
    surveys, catch = _surveys(data, settings), catch_at_age(taken)
    if settings.preset and not settings.ages:
        ages = [age for one in (catch, *surveys) for age in one.ages]
        settings = settings.model_copy(update={"ages": (min(ages), max(ages))})
    earliest, last = first, _ = catch_span(taken)
    surveyed = [year for one in data.of_kind("index") for year in one.years]
    if PRESETS[settings.preset].files_as_they_are:
        mortality = data.find("natural_mortality")
        known_from = mortality.years[0] if mortality and mortality.years else FIRST_YEAR
        first = min([catch.years[0], *(max(one.years[0], known_from) for one in surveys if one.years)])
        earliest, last = min([earliest, *surveyed]), max([last, *(year - 1 for year in surveyed)])
    years = choose_years(settings.years, [first, last], [earliest, last + (last + 1 in surveyed)])
    years = years[years <= last]
    return frame_for(data, taken, years, last - int(years[-1]), settings, warnings, beyond_catch=True)


def peeled_as_in_sam(data: StockData, stock: AgeData) -> AgeData:
    """Even a survey that ended long ago loses as many years as the fit does."""
    rows, kept = stock.observations, np.ones(len(stock.observations), bool)
    for index in stock.indices:
        if series := data.find("index", index.index):
            last = series.years[-1] - stock.frame.years_after
            kept &= ~((rows.fleet == index.name) & (rows.kind == "index") & (rows.year > last))
    return replace(stock, observations=rows[kept])
