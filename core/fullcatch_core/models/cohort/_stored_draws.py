"""The cohort model's parameters as they are stored with a fit: by name, on their natural scale, without padding."""

from collections.abc import Mapping

import jax
import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.equations._survival import alive_at
from fullcatch_core.models.cohort.layout import padding
from fullcatch_core.models.cohort.likelihood import SURVIVORS, Inputs, fitted, parameters_at
from fullcatch_core.models.cohort.prepare import CohortProblem, unset_by_catch

# In runs that store "positions", a zero that would end a cohort was this share of the smallest catch at its age.
_ZERO_STAND_IN = 0.1


def named_draws(positions: Floats, problem: CohortProblem, inputs: Inputs) -> dict[str, Floats]:
    at = parameters_at(np.where(inputs.active, positions, 0.0), inputs)
    cells = int(unset_by_catch(problem.frame, problem.settings).sum())
    logs = {
        "survivors": at.log_survivors,
        "oldest_survivors": at.log_oldest_survivors[..., :cells],
        "extra_sd": at.log_extra_sd,
        "group_multiplier": at.log_multiplier[..., padding(problem) :],
    }
    return {name: np.exp(values) for name, values in logs.items() if values.size}


def positions_of(draws: Mapping[str, Floats], problem: CohortProblem, inputs: Inputs) -> Floats:
    """The inverse of `named_draws`, for draws with any leading axes."""
    if "positions" in draws:
        draws = _from_first_format(draws, problem, inputs)
    positions = np.zeros((*draws["survivors"].shape[:-1], len(inputs.active)))
    places = parameters_at(np.arange(len(inputs.active)), inputs)
    for name, place in (
        ("survivors", places.log_survivors),
        (
            "oldest_survivors",
            places.log_oldest_survivors[: draws.get("oldest_survivors", np.zeros(0)).shape[-1]],
        ),
        ("extra_sd", places.log_extra_sd),
        ("group_multiplier", places.log_multiplier[:, padding(problem) :]),
    ):
        if place.size:
            positions[..., place] = np.log(draws[name])
    return positions


def _from_first_format(
    draws: Mapping[str, Floats], problem: CohortProblem, inputs: Inputs
) -> dict[str, Floats]:
    """Releases up to 0.2 stored the sampler's positions: two spare values, the survivors, and padded multipliers."""
    positions, (groups, years, ages) = draws["positions"], problem.catches.shares.shape
    leading = positions.shape[:-1]
    multipliers = positions[..., SURVIVORS + ages :].reshape(*leading, groups, -1)[..., -years:]
    named = {
        "survivors": np.exp(positions[..., SURVIVORS : SURVIVORS + ages]),
        "group_multiplier": np.exp(multipliers),
    }
    if inputs.error_variance is not None:
        # Those releases did not use the surveys' errors, so the whole of τ was extra.
        named["extra_sd"] = np.repeat(draws["tau"][..., None], len(inputs.tau_groups), axis=-1)
    if inputs.open_cells is None:
        return named

    cells, catch, rows = (
        unset_by_catch(problem.frame, problem.settings),
        problem.frame.catch,
        padding(problem),
    )
    assert problem.settings.oldest_f_ages
    setters = problem.frame.within(problem.settings.oldest_f_ages)
    zeros = (cells & (catch == 0)) | np.outer(catch[:, setters].sum(axis=1) == 0, setters)
    reported = np.array(inputs.reported)
    reported[rows:] = np.where(zeros, _ZERO_STAND_IN * np.where(catch > 0, catch, np.inf).min(axis=0), catch)
    active = parameters_at(np.asarray(inputs.active), inputs)._replace(log_oldest_survivors=np.zeros(0, bool))
    then = inputs._replace(open_cells=None, reported=jax.numpy.asarray(reported), active=active.position())
    stock = jax.vmap(lambda position: fitted(position, then).stock)(
        positions_of(named, problem, then).reshape(-1, len(then.active))
    )
    left = np.asarray(alive_at(stock.numbers[:, :-1], stock.fishing + inputs.mortality[:-1]))[:, rows:]
    return named | {"oldest_survivors": left[:, cells].reshape(*leading, -1)}
