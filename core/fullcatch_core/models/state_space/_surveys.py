"""The indices in use, as the model's arrays."""

from dataclasses import dataclass

import numpy as np

from fullcatch_core.ages._indices import AgeIndex
from fullcatch_core.ages._prepared import AgeData
from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.data._observations import NO_AGE
from fullcatch_core.data._ranges import within
from fullcatch_core.errors import InputError
from fullcatch_core.models.state_space._arrays import Errors, Survey
from fullcatch_core.models.state_space._groups import Sharing
from fullcatch_core.models.state_space._presets import PRESETS, errors_of, together, two_oldest_together
from fullcatch_core.models.state_space._settings import StateSpaceIndex, StateSpaceSettings
from fullcatch_core.wording import span

# With fewer values than this, a catchability and an sd would fit them exactly.
FEWEST_VALUES = 3


@dataclass(frozen=True)
class UsedIndex:
    """`ages` label the survey's columns: None for an index without ages."""

    source: AgeIndex
    ages: list[int | None]
    choice: StateSpaceIndex
    survey: Survey


def used_indices(
    stock: AgeData, years: Ints, settings: StateSpaceSettings, sharing: Sharing, warnings: list[str]
) -> list[UsedIndex]:
    used = []
    for index in stock.indices:
        rows = stock.observations.of_fleet(index.name)
        if len(rows) < FEWEST_VALUES or len(set(rows.year)) < 2:
            warnings.append(
                f"{index.name} is left out: it has too few values within the fit to tell anything."
            )
            continue
        columns = [NO_AGE] if index.measure else list(range(index.ages[0], index.ages[1] + 1))
        known_sd = rows.table(years, columns, "error") if rows.error.any() else None
        choice = settings.indices.get(index.index, StateSpaceIndex()).model_copy(
            update={"timing": index.timing}
        )
        values = rows.table(years, columns)
        if index.measure:
            used.append(_summed(index, values, known_sd, choice, stock))
        else:
            used.append(_by_age(index, values, known_sd, choice, stock.frame.ages, settings, sharing))
    if not used:
        raise InputError(
            "Surveys",
            "none is in use with values in these years and ages, and catches alone cannot tell how many fish are left.",
            "Use a survey, or fit other years or ages.",
        )
    return used


def _by_age(
    index: AgeIndex,
    values: Floats,
    known_sd: Floats | None,
    choice: StateSpaceIndex,
    ages: list[int],
    settings: StateSpaceSettings,
    sharing: Sharing,
) -> UsedIndex:
    preset, own = PRESETS[settings.preset], list(range(index.ages[0], index.ages[1] + 1))
    if choice.year_effects is None:
        fewest = errors_of(settings).year_effects_from
        choice.year_effects = fewest is not None and len(own) >= fewest
    choice.correlation = choice.correlation or (
        "ar" if index.index in settings.distance_groups else "independent"
    )
    covers = np.equal.outer(own, ages)
    covers[-1] |= index.plus_group & (np.array(ages) > own[-1])
    distances = None
    if choice.correlation == "ar" and len(own) > 1:
        distances = sharing.of("distance_groups", index.index, together, own[:-1], own[:-1])
    sds = sharing.of("sd_groups", index.index, preset.index_sds, own, own)
    catchabilities = sharing.of("catchability_groups", index.index, two_oldest_together, own, own)
    errors = Errors(sds, distances, choice.year_effects and len(own) > 1, known_sd=known_sd)
    return UsedIndex(
        index, [*own], choice, Survey(index.name, values, covers, index.timing, catchabilities, errors)
    )


def _summed(
    index: AgeIndex, values: Floats, known_sd: Floats | None, choice: StateSpaceIndex, stock: AgeData
) -> UsedIndex:
    """An index of SSB is of the SSB at spawning time, whatever its own timing."""
    ages, life, one = np.array(stock.frame.ages), stock.biology, np.zeros(1, np.int64)
    measure = choice.measure = index.measure
    covers = within(ages, index.ages)
    if stock.frame.plus_group and index.ages[0] > ages[-1]:
        covers[-1] = True
    weight = {"biomass": life.stock_weight, "ssb": life.mature_weight}.get(str(measure))
    if not covers.any():
        cause = f"it sums ages {span(*index.ages)}, which the fit does not have."
        raise InputError(index.name, cause, "Change its ages or the fit's, or leave it out.")
    if weight is not None and np.isnan(weight[:, covers]).any():
        needs = "weights" if measure == "biomass" else "weights and maturity"
        raise InputError(
            index.name,
            f"it is an index of {'SSB' if measure == 'ssb' else measure}, which needs {needs} at every age.",
            "Add them to the stock's data, or leave the index out.",
        )
    survey = Survey(
        index.name,
        values,
        covers[None],
        index.timing,
        one,
        Errors(one, known_sd=known_sd),
        None if weight is None else np.nan_to_num(weight[: len(values)]),
        of_ssb=measure == "ssb" and bool(covers.all()),
    )
    return UsedIndex(index, [None], choice, survey)
