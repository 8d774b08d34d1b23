"""The fixed parameters under the names, labels and scales on which users read them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from fullcatch_core.arrays import Ints
from fullcatch_core.inference._laplace.estimate import Estimate
from fullcatch_core.inference._laplace.expression import Expression
from fullcatch_core.models.state_space._arrays import Errors, group_count
from fullcatch_core.models.state_space._model import AgeModel
from fullcatch_core.models.state_space._observations import catch_term, index_term
from fullcatch_core.models.state_space._prepare import StateSpaceProblem
from fullcatch_core.models.state_space._settings import CATCH
from fullcatch_core.wording import year_list

Scale = Literal["log", "logit", "atanh"]


@dataclass(frozen=True)
class Parameter:
    """Element `number` of the graph's vector `vector`. `cure` is the setting to change if it is not determined."""

    key: str
    label: str
    vector: str
    number: int
    cure: str
    unit: str = "log scale"
    scale: Scale = "log"

    @property
    def is_sd(self) -> bool:
        return self.vector.startswith("log_sd")


def on_its_scale(model: AgeModel, vector: str) -> Expression:
    """A vector as the model uses it, on the scale on which its interval is symmetric."""
    graph = model.graph
    return graph.derived[vector] if vector.startswith(("log_sd", "log_distance")) else graph.named(vector)


def _by_group(
    key: str, label: str, vector: str, owner: str, groups: Ints, ages: Sequence[int | None], cure: str
) -> Iterator[Parameter]:
    for number in range(group_count(groups)):
        own = [age for age, group in zip(ages, groups, strict=False) if group == number and age is not None]
        where = ", ".join(filter(None, (owner, f"age{'s' * (len(own) > 1)} {year_list(own)}" if own else "")))
        unit = {"q": "index / stock", "selectivity": "share of full F", "distance": "ages"}.get(
            key, "log scale"
        )
        scale: Scale = "logit" if key == "selectivity" else "log"
        yield Parameter(f"{key}[{where}]", f"{label}: {where}", vector, number, cure, unit, scale)


def _of_errors(term: str, owner: str, errors: Errors, ages: Sequence[int | None]) -> Iterator[Parameter]:
    yield from _by_group("sd", "Observation sd", f"log_sd/{term}", owner, errors.sd_groups, ages, "sd_groups")
    if errors.distance_groups is not None:
        label, groups = "Distance to the next age", errors.distance_groups
        yield from _by_group(
            "distance", label, f"log_distance/{term}", owner, groups, ages, "distance_groups"
        )
    vector = f"log_sd_year_effect/{term}"
    yield Parameter(f"sd_year_effect[{owner}]", f"Sd of year effects: {owner}", vector, 0, "year_effects")


def _every(problem: StateSpaceProblem) -> Iterator[Parameter]:
    stock, ages = problem.arrays, problem.frame.ages
    for fleet in stock.fleets:
        name, owner = fleet.name, "" if fleet.name == CATCH else fleet.name
        yield from _by_group(
            "sd_f", "Sd of F steps", f"log_sd_f/{name}", owner, fleet.f_sd_groups, ages, "f_sd_groups"
        )
        key, label = (
            "f_correlation" + f"[{owner}]" * bool(owner),
            "Correlation of F steps" + f": {owner}" * bool(owner),
        )
        yield Parameter(key, label, f"atanh_f_correlation/{name}", 0, "f_correlation", "", "atanh")
        partial = np.where(fleet.f_groups < fleet.f_groups.max(), fleet.f_groups, -1)
        yield from _by_group(
            "selectivity", "Selectivity", f"logit_selectivity/{name}", owner, partial, ages, "f_state_groups"
        )
        columns = np.array(ages)[fleet.f_groups >= 0].tolist() if fleet.composition else ages
        yield from _of_errors(catch_term(fleet), name, fleet.errors, columns)
    yield from _by_group("sd_n", "Sd of log N", "log_sd_n", "", stock.n_sd_groups, ages, "n_sd_groups")
    label, cure = "Sd of year effects in survival", "survival_year_effects"
    yield Parameter("sd_survival_year_effect", label, "log_sd_year_effect/survival", 0, cure)
    yield Parameter("alpha", "Stock-recruit α", "log_alpha", 0, "recruitment", "recruits / SSB")
    yield Parameter("beta", "Stock-recruit β", "log_beta", 0, "recruitment", "1 / SSB")
    unit = problem.catches.numbers_unit
    yield Parameter(
        "median_recruitment", "Median recruitment", "log_mean_recruitment", 0, "recruitment", unit
    )
    for index in problem.indices:
        survey, vector = index.survey, f"log_catchability/{index.survey.name}"
        groups = survey.catchability_groups
        yield from _by_group(
            "q", "Catchability", vector, survey.name, groups, index.ages, "catchability_groups"
        )
        yield from _of_errors(index_term(survey), survey.name, survey.errors, index.ages)


def estimated_parameters(problem: StateSpaceProblem, estimate: Estimate) -> dict[int, Parameter]:
    """By their place among the free parameters. Free catch multipliers are left out, being a series."""
    layout = estimate.layout
    order = {layout.states + int(place): i for i, place in enumerate(estimate.free)}
    places = [
        (int(layout.places[one.vector][one.number]), one)
        for one in _every(problem)
        if one.vector in layout.places
    ]
    return {order[place]: one for place, one in places if place in order}
