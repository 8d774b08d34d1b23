"""A stock with ages, made ready for any model of it."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from fullcatch_core.ages._biology import Biology, biology
from fullcatch_core.ages._catch_gaps import totals_without_ages
from fullcatch_core.ages._frame import AgeFrame
from fullcatch_core.ages._indices import AgeIndex, index_observations
from fullcatch_core.ages._settings import AgeIndexChoice, MortalityPeriod
from fullcatch_core.data._observations import NO_AGE, Observations
from fullcatch_core.data.series import Series, StockData
from fullcatch_core.errors import InputError

FISHERY = "Catch"


@dataclass(frozen=True)
class AgeData:
    """`observations` hold each of `indices`, and the fleet `FISHERY`: its "catch_at_age", in which a zero is a value,
    and its total as "landings" in the years without ages. `used` are the series behind all but the indices.
    """

    frame: AgeFrame
    biology: Biology
    indices: list[AgeIndex]
    observations: Observations
    used: list[Series]
    notes: list[str]


def prepare_ages(
    data: StockData,
    frame: AgeFrame,
    choices: Mapping[str, AgeIndexChoice],
    mortality: list[MortalityPeriod],
    warnings: list[str],
    *,
    years_past: int = 1,
    zeros_are_values: bool = False,
) -> AgeData:
    """`years_past` is how far an index may run past the frame; `zeros_are_values` concerns the biology."""
    if not data.of_kind("index"):
        raise InputError(
            "Data",
            "the stock has no survey, and catches alone cannot tell how many fish are left.",
            "Add a survey by age, or an index of biomass.",
        )
    life = biology(data, frame, mortality, warnings, zeros_are_values)
    indices, surveyed = index_observations(data, frame, choices, warnings, years_past=years_past)
    totals = totals_without_ages(frame, life.catch_weight)
    caught = Observations.of_table(FISHERY, "catch_at_age", frame.years, frame.ages, frame.catch)
    landed = Observations.of_table(FISHERY, "landings", frame.years, [NO_AGE], totals[:, None])
    used, notes = list(life.sources), []
    if taken := frame.removals:
        used += taken.by_age.used + taken.yearly.used * bool(np.isfinite(totals).any())
        notes = taken.by_age.notes
    return AgeData(frame, life, indices, Observations.joined([caught, landed, surveyed]), used, notes)
