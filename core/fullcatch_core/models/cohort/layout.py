"""Lays a cohort problem out as padded arrays for the likelihood."""

from typing import Any

import numpy as np

from fullcatch_core.arrays import Floats, pad, padded_size
from fullcatch_core.models.cohort.likelihood import RECENT_YEARS, Inputs, OpenCells, Parameters
from fullcatch_core.models.cohort.population import Structure
from fullcatch_core.models.cohort.prepare import CAP, CohortProblem, unset_by_catch
from fullcatch_core.models.cohort.surveys import Survey

_YEAR_STEP, _CELL_STEP = 12, 8
# An open end of a bound is closed at this multiple, or its inverse, so that the likelihood can be sampled.
FAR_CAP = 50.0
_TYPICAL_SD = 0.3
# Survivors are held to a last-year F below this, and to under this multiple of the largest yearly catch.
LARGEST_F = 3.0
_MOST_SURVIVORS = 200.0


def padding(problem: CohortProblem) -> int:
    """The number of rows before the first year. Nothing observes them."""
    frame = problem.frame
    # Room is kept for the years that were cut off, so that a retrospective's peels share one compilation.
    return padded_size(len(frame.years) + frame.years_after, _YEAR_STEP) - len(frame.years)


def _in_front(values: Any, rows: int, axis: int = 0, repeat: bool = False) -> Any:
    widths = [(rows if i == axis else 0, 0) for i in range(np.ndim(values))]
    return np.pad(values, widths, mode="edge" if repeat else "constant")


def build_inputs(problem: CohortProblem, catch_sd: float) -> Inputs:
    """The inputs of the fit that the problem's settings ask for."""
    rows, frame, caught = padding(problem), problem.frame, problem.catches.at_age
    assert problem.settings.oldest_f_ages
    setters, position = frame.within(problem.settings.oldest_f_ages), np.arange(len(frame.ages))
    structure: dict[str, Any] = {
        "followed": position < len(frame.true_ages) - 1,
        "sets_oldest_f": setters / setters.sum(),
        "plus": (position == position[-1]) * float(frame.plus_group),
        "combined": np.bool_(problem.settings.plus_dynamics == "combined"),
    }
    recent = np.zeros(rows + len(caught))
    recent[-min(RECENT_YEARS + 1, len(caught)) : -1] = 1
    smallest = np.where(caught > 0, caught, caught.max()).min(axis=0)
    fewest = (
        np.maximum(caught[-1], smallest) * np.exp(-problem.biology.mortality[-2] / 2) / np.expm1(LARGEST_F)
    )
    arrays: dict[str, Any] = {
        "ages": Structure(**structure),
        "reported": np.vstack([np.tile(caught.max(axis=0), (rows, 1)), caught]),
        "mortality": _in_front(problem.biology.mortality, rows, repeat=True),
        "period": np.zeros(len(recent)),
        "groups": _in_front(problem.catches.shares, rows, axis=1, repeat=True),
        "open_cells": _open_cells(problem, rows),
        "catch_sd": np.float64(catch_sd),
        "survivor_limits": np.log([fewest, np.full(len(fewest), _MOST_SURVIVORS * caught.sum(axis=1).max())]),
        "unseen": np.pad(problem.unseen, (0, len(position) - len(problem.unseen))).astype(float),
        "has_pattern": structure["followed"] & (caught[-1] > 0) & (caught[-4:-1].sum(axis=0) > 0),
        "recent": recent / recent.sum(),
        **_survey_arrays(problem.surveys, problem.settings.shared_tau, rows),
        **dict.fromkeys(("trusted", "censored", "log_lower", "log_upper", "active")),
    }
    if problem.settings.catch == "reported":
        return with_bounds(Inputs(**arrays), problem, None)
    cap = CAP if problem.catches.scale_is_arbitrary else FAR_CAP
    # Three sd inside the cap, since a catch may stray that far past a bound on its measurement.
    lower, highest = np.maximum(problem.catches.lowest, 1 / FAR_CAP), problem.catches.highest
    upper = np.where(np.isinf(highest), np.maximum(cap * np.exp(-3 * min(catch_sd, 0.1)), 2 * lower), highest)
    return with_bounds(Inputs(**arrays), problem, (lower, upper))


def _open_cells(problem: CohortProblem, rows: int) -> OpenCells | None:
    frame, cells = problem.frame, unset_by_catch(problem.frame, problem.settings)
    if not cells.any():
        return None
    years, ages = np.nonzero(_in_front(cells, rows))
    size = padded_size(len(years), _CELL_STEP)
    arrays: list[Any] = [
        pad(np.eye(rows + len(cells))[years], size),
        pad(np.eye(len(frame.ages))[ages], size),
        _in_front(cells[:-1] | cells[1:], rows),
        _in_front((cells[:-1].any(axis=1) | cells[1:, -1]) & frame.plus_group, rows),
    ]
    return OpenCells(*arrays)


def with_bounds(inputs: Inputs, problem: CohortProblem, bounds: tuple[Any, Any] | None) -> Inputs:
    """The same fit with these (lower, upper) multiples, by group and year or else for the first group.

    With None, reported catches are exact.
    """
    fished = problem.catches.amounts > 0
    lower, upper = np.ones((2, *fished.shape))
    for multiples, given in zip((lower, upper), bounds or (1, 1), strict=True):
        multiples[np.s_[:] if np.ndim(given) == 2 else 0] = given
    censored = fished & (upper > lower * (1 + 1e-9))
    guessed = fished & ~censored & problem.catches.guessed
    by_year = {
        "trusted": fished & ~censored & ~guessed & bool(bounds),
        "censored": censored,
        "guessed": guessed,
        "log_lower": np.log(lower),
        "log_upper": np.log(upper),
    }
    arrays = {name: _in_front(values, padding(problem), axis=1) for name, values in by_year.items()}
    arrays["active"] = Parameters(
        shift=False,
        extra_mortality=False,
        log_survivors=inputs.ages.followed,
        log_oldest_survivors=inputs.open_cells.year.any(axis=1) if inputs.open_cells else np.zeros(0, bool),
        log_extra_sd=np.ones(0 if inputs.error_variance is None else len(inputs.tau_groups), bool),
        log_multiplier=arrays["trusted"] | arrays["censored"] | arrays["guessed"],
    ).position()
    if not problem.catches.guessed.any():
        del arrays["guessed"]
    return inputs._replace(**arrays)


def _survey_arrays(surveys: list[Survey], shared_tau: bool, rows: int) -> dict[str, Any]:
    values = np.array([survey.values for survey in surveys])
    observed = ~np.isnan(values)
    same_q = np.array([survey.q_group[:, None] == survey.q_group for survey in surveys])
    counts = np.einsum("skl,sl->sk", same_q, observed.sum(axis=1))
    tau_groups = np.ones((1, len(surveys))) if shared_tau else np.eye(len(surveys))
    errors = np.array(
        [np.where(seen, survey.errors, 0.0) for survey, seen in zip(surveys, observed, strict=True)]
    )
    return {
        "error_variance": _in_front(errors**2, rows, axis=1) if errors.any() else None,
        "log_index": _in_front(np.log(np.where(observed, values, 1.0)), rows, axis=1),
        "observed": _in_front(observed, rows, axis=1),
        "weights": _in_front(np.array([survey.weights for survey in surveys]), rows, axis=1, repeat=True),
        "timing": np.array([survey.timing for survey in surveys]),
        "sums": np.array([survey.sums for survey in surveys]),
        "q_average": same_q / np.maximum(counts, 1)[:, :, None],
        "tau_groups": tau_groups,
        "freedom": tau_groups @ observed.sum(axis=(1, 2)),
    }


def integrated(inputs: Inputs) -> Inputs:
    """With Q and τ integrated out under flat priors on their logarithms, and not profiled: each Q costs a value."""
    catchabilities = np.einsum("skk,sk->s", inputs.q_average, np.asarray(inputs.observed).sum(axis=1))
    return inputs._replace(freedom=np.maximum(inputs.freedom - inputs.tau_groups @ catchabilities, 1.0))


def starting_position(inputs: Inputs, fishing: float) -> Floats:
    """Survivors as if recent catches were taken at this F, and catches just inside their lower bounds."""
    reported = np.asarray(inputs.reported)
    recent = reported[reported.any(axis=1)][-3:].mean(axis=0)
    # Young fish are caught little because they are not yet selected, not because they are few.
    log_survivors = np.log(
        np.maximum.accumulate(np.maximum(recent, 1e-9 * reported.max())[::-1])[::-1] / fishing
    )
    usual = reported.sum(axis=0) / np.maximum((reported > 0).sum(axis=0), 1)
    lower, upper = np.asarray(inputs.log_lower), np.asarray(inputs.log_upper)
    margin = np.minimum((upper - lower) / 2, 2 * float(inputs.catch_sd))
    start = Parameters(
        shift=0.0,
        extra_mortality=0.0,
        log_survivors=log_survivors,
        log_oldest_survivors=inputs.open_cells.age @ np.log(np.where(usual > 0, usual, 1) / fishing)
        if inputs.open_cells
        else [],
        log_extra_sd=[]
        if inputs.error_variance is None
        else np.full(len(inputs.tau_groups), np.log(_TYPICAL_SD)),
        log_multiplier=np.clip(0, lower + margin, upper - margin),
    )
    return np.where(inputs.active, start.position(), 0.0)
