"""Fits the survey-only model."""

import jax
import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._result import Fit
from fullcatch_core.equations._survival import follow_cohorts
from fullcatch_core.inference.posterior import sample_posterior
from fullcatch_core.models.survey_only.density import SCALARS, Inputs, State, unpack
from fullcatch_core.models.survey_only.outputs import build_result
from fullcatch_core.models.survey_only.population import mortalities, population, sd_key, summary_draws
from fullcatch_core.models.survey_only.prepare import SurveyOnlyProblem
from fullcatch_core.models.survey_only.target import build_target, priors_in_use
from fullcatch_core.progress import Progress

_unpack_all = jax.jit(jax.vmap(unpack, (0, None)))


def fit(problem: SurveyOnlyProblem, progress: Progress) -> Fit:
    rng = np.random.default_rng(problem.settings.seed)
    target = build_target(problem)
    posterior = sample_posterior(
        target,
        lambda positions: reported_draws(positions, target.data, problem, rng),
        problem.settings.draws,
        rng,
        progress,
    )
    result = build_result(problem, posterior.draws, posterior.checks, priors_in_use(problem), rng)
    return Fit(result, posterior.draws)


def reported_draws(
    positions: Floats, inputs: Inputs, problem: SurveyOnlyProblem, rng: np.random.Generator
) -> dict[str, Floats]:
    """Draws of every parameter and series, by the names of the result."""
    chains = [_unpack_all(chain, inputs) for chain in positions]
    state = State(*(np.stack(column) for column in zip(*chains, strict=True)))  # type: ignore[arg-type]
    years, ages = len(problem.years), len(problem.ages)
    with np.errstate(all="ignore"):
        draws = _parameters(state, problem) | {"full_f": np.exp(state.log_f[..., :years])}
        noise = rng.standard_normal(state.cohort_mean.shape) / np.sqrt(state.cohort_precision)
        sizes = np.exp(state.cohort_mean + noise)
        draws["numbers_first"] = sizes[..., ages - 1 :: -1].copy()
        draws["recruitment"] = sizes[..., ages - 1 : ages - 1 + years].copy()
        if not problem.seen.all():
            _fill_unseen(problem, draws, rng)
        return draws | summary_draws(problem, population(problem, draws))


def _parameters(state: State, problem: SurveyOnlyProblem) -> dict[str, Floats]:
    values = {name: state.scalars[..., i] for i, name in enumerate(SCALARS)}
    logs = {"walk_sd": state.log_walk_sd}
    for k, survey in enumerate(problem.surveys):
        values[f"a50[{survey.name}]"] = state.a50[..., k]
        values[f"survey_range[{survey.name}]"] = state.survey_range[..., k]
        logs[f"q[{survey.name}]"] = state.log_q[..., k]
        logs |= {sd_key(survey.name, age): state.log_sd[..., k, a] for a, age in enumerate(problem.ages)}
    return {
        key: np.asarray(values[key]) if key in values else np.exp(logs[key]) for key in priors_in_use(problem)
    }


def _fill_unseen(problem: SurveyOnlyProblem, draws: dict[str, Floats], rng: np.random.Generator) -> None:
    """A cohort that no survey saw enters as a lognormal draw, fitted to the seen cohorts at that age."""
    f, m = mortalities(problem, draws)
    log_numbers = np.log(follow_cohorts(draws["recruitment"], draws["numbers_first"], f + m))
    for year, age in np.argwhere(~problem.seen):
        if year == 0 or age == 0:
            others = log_numbers[..., problem.seen[:, age], age]
            size = rng.lognormal(others.mean(axis=-1), others.std(axis=-1))
            if year == 0:
                draws["numbers_first"][..., age] = size
            if age == 0:
                draws["recruitment"][..., year] = size
