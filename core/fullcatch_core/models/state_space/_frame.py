"""The years and ages of a state-space fit."""

from dataclasses import replace

import numpy as np

from fullcatch_core.ages._frame import AgeFrame, catch_at_age, catch_span, frame_for
from fullcatch_core.ages._prepared import AgeData
from fullcatch_core.data._ranges import choose_years
from fullcatch_core.data._removals import Removals
from fullcatch_core.data.series import Series, StockData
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
) -> tuple[AgeFrame, tuple[int, int]]:
    """The frame, which the model may outlast by one year, and the setting `years`.

    That setting gives the years of the catch, and a survey keeps its lead. As SAM counts them, it gives the years
    of all fleets together, and each year cut from its end is cut from every fleet.
    """
    first, last = catch_span(taken)
    end = max([last, *(one.years[-1] for one in data.of_kind("index") if one.years)])
    surveys, catch = _surveys(data, settings), catch_at_age(taken)
    if settings.preset and not settings.ages:
        ages = [age for one in (catch, *surveys) for age in one.ages]
        settings = settings.model_copy(update={"ages": (min(ages), max(ages))})
    if not PRESETS[settings.preset].files_as_they_are:
        years = choose_years(settings.years, [first, last], [first, min(end, last + 1)])
        years = years[years <= last]
        frame = frame_for(data, taken, years, last - int(years[-1]), settings, warnings, beyond_catch=True)
        return frame, (int(years[0]), int(years[-1]))

    mortality = data.find("natural_mortality")
    start = min([catch.years[0], *(one.years[0] for one in surveys if one.years)])
    start = max(start, min(catch.years[0], mortality.years[0])) if mortality and mortality.years else start
    years = choose_years(settings.years, [start, end], [min(start, first), end])
    cut = end - int(years[-1])
    own = np.arange(years[0], max(last - cut, years[-1] - 1) + 1)
    frame = frame_for(data, taken, own, cut, settings, warnings, beyond_catch=True)
    return frame, (int(years[0]), int(years[-1]))


def peeled_as_in_sam(data: StockData, stock: AgeData) -> AgeData:
    """Even a survey that ended long ago loses as many years as the fit does."""
    rows, kept = stock.observations, np.ones(len(stock.observations), bool)
    for index in stock.indices:
        if series := data.find("index", index.index):
            last = series.years[-1] - stock.frame.years_after
            kept &= ~((rows.fleet == index.name) & (rows.kind == "index") & (rows.year > last))
    return replace(stock, observations=rows[kept])
