"""From groups of ages, as users name them, to the numbers of shared parameters."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from fullcatch_core.arrays import Ints
from fullcatch_core.errors import InputError, suggest
from fullcatch_core.models.state_space._presets import Groups, Rule
from fullcatch_core.models.state_space._settings import CATCH, StateSpaceSettings
from fullcatch_core.wording import span

BY_FLEET = ("f_state_groups", "f_sd_groups", "catchability_groups", "sd_groups", "distance_groups")


def completed(given: Groups | None, rule: Rule, ages: list[int], possible: Collection[int]) -> Groups:
    """Groups that hold all of `ages`, in order. An age that is in no given group has one of its own."""
    groups = [[age for age in group if age in possible] for group in (rule(ages) if given is None else given)]
    groups += [[age] for age in ages if not any(age in group for group in groups)]
    return sorted(sorted(group) for group in groups if set(group) & set(ages))


def numbered(groups: Groups, columns: Sequence[int]) -> Ints:
    """Each column's group, or −1."""
    number = {member: i for i, group in enumerate(groups) for member in group}
    return np.array([number.get(column, -1) for column in columns], dtype=np.int64)


class Sharing:
    """Gives each fleet's groups, and keeps them for the filled settings."""

    def __init__(
        self, settings: StateSpaceSettings, ages: list[int], fleets: list[str], indices: list[str]
    ) -> None:
        self._given: dict[str, dict[str, Groups]] = {key: getattr(settings, key) for key in BY_FLEET}
        self.filled = {key: dict(given) for key, given in self._given.items()}
        for key, given in self._given.items():
            fisheries = [] if key == "catchability_groups" else [CATCH, *fleets]
            _check(key, given, fisheries + ([] if key.startswith("f_") else indices), ages)
        _check("n_sd_groups", {"": settings.n_sd_groups or []}, [""], ages)

    def of(
        self, key: str, name: str, rule: Rule, ages: list[int], columns: list[int], is_fleet: bool = False
    ) -> Ints:
        """The group of each of `columns`. Those of them in `ages` need one."""
        given = self._given[key].get(name, self._given[key].get(CATCH) if is_fleet else None)
        groups = self.filled[key][name] = completed(given, rule, ages, columns)
        return numbered(groups, columns)


def _check(key: str, given: Mapping[str, Groups], names: list[str], ages: list[int]) -> None:
    for name, groups in given.items():
        if name not in names:
            raise InputError(
                f"Settings, {key}", f'"{name}" is no fleet or index that it applies to.', suggest(name, names)
            )
        if stray := [age for group in groups for age in group if age not in ages]:
            raise InputError(
                ", ".join(filter(None, ("Settings", key, name))),
                f"age {stray[0]} is not among the fit's ages, {span(ages[0], ages[-1])}.",
                "Remove it, or change the setting ages.",
            )
