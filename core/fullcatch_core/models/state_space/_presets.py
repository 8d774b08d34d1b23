"""What each preset chooses where the user does not."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from fullcatch_core.models.state_space._settings import StateSpaceSettings

Groups = list[list[int]]
Rule = Callable[[list[int]], Groups]


def together(ages: list[int]) -> Groups:
    return [ages]


def youngest_apart(ages: list[int]) -> Groups:
    return [ages[:1], ages[1:]]


def two_oldest_together(ages: list[int]) -> Groups:
    return [*([age] for age in ages[:-2]), ages[-2:]]


def _youngest_apart_if_many(ages: list[int]) -> Groups:
    return youngest_apart(ages) if len(ages) >= 4 else together(ages)


def _both_ends_apart(ages: list[int]) -> Groups:
    """The ages that are caught least are sampled worst."""
    return [ages[:1], ages[1:-2], ages[-2:]] if len(ages) >= 5 else youngest_apart(ages)


def _flat_from_the_fifth(ages: list[int]) -> Groups:
    first = min(4, max(len(ages) - 2, 0))
    return [*([age] for age in ages[:first]), ages[first:]]


def _second_with_the_last(ages: list[int]) -> Groups:
    return [ages[:1], [ages[1], ages[-1]], ages[2:-1]] if len(ages) >= 4 else together(ages)


@dataclass(frozen=True)
class Preset:
    """`files_as_they_are` follows SAM in reading the data: every year of any fleet, a zero catch as missing,
    no use of a total without ages, and a zero weight as a weight.
    """

    settings: Mapping[str, Any]
    f_states: Rule
    catch_sds: Rule
    index_sds: Rule
    year_effects_from: int | None  # a survey with at least this many ages has year effects
    files_as_they_are: bool
    composition: bool = False


_COMMON = {"recruitment": "random-walk", "f_correlation": "ar", "catch_correlation": "independent"}
_PLAIN = _COMMON | {"weak_priors": False, "survival_year_effects": False, "plus_group": True}

PRESETS: dict[str | None, Preset] = {
    None: Preset(
        _COMMON
        | {"catch_sd": 0.05, "weak_priors": True, "survival_year_effects": True, "separate_fleets": False},
        two_oldest_together,
        _both_ends_apart,
        _youngest_apart_if_many,
        year_effects_from=3,
        files_as_they_are=False,
    ),
    "sam": Preset(
        _PLAIN | {"catch_sd": 0.0, "separate_fleets": True},
        two_oldest_together,
        together,
        together,
        year_effects_from=None,
        files_as_they_are=True,
    ),
    "ccam": Preset(
        _PLAIN | {"catch_sd": 0.01, "separate_fleets": False, "recruitment": "beverton-holt"},
        _flat_from_the_fifth,
        _second_with_the_last,
        together,
        year_effects_from=None,
        files_as_they_are=False,
        composition=True,
    ),
}


def errors_of(settings: StateSpaceSettings) -> Preset:
    """Whose errors a run has by default. Without year effects, a survey's odd year would pass for hidden catch."""
    return PRESETS[None if settings.catch == "suspect" else settings.preset]


def with_defaults(settings: StateSpaceSettings, defaults: Mapping[str, Any]) -> StateSpaceSettings:
    """The defaults go where the settings are null or empty."""
    given = dict(settings)
    return settings.model_copy(
        update={key: one for key, one in defaults.items() if given[key] in (None, [], {})}
    )
