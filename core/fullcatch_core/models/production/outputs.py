"""From sampled positions to the production model's result."""

import jax
import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.biomass._late_index import first_index_year
from fullcatch_core.biomass._settings import outliers_of
from fullcatch_core.contracts._result import IndexFit, Quantity, Result
from fullcatch_core.equations._surplus_production import fmsy
from fullcatch_core.inference.posterior import Posterior
from fullcatch_core.inference.verdict import all_passed
from fullcatch_core.models.production.density import SCALARS, Inputs, State, unpack
from fullcatch_core.models.production.prepare import ProductionProblem
from fullcatch_core.models.production.target import priors_in_use
from fullcatch_core.priors._positive import Fixed
from fullcatch_core.summaries import _estimates as summaries
from fullcatch_core.summaries._catch import (
    bound_drivers,
    catch_draws,
    catch_finding,
    catch_parts,
    catch_record,
    part_quantities,
    prior_drivers,
)
from fullcatch_core.summaries._outliers import judged_index_fit, outlier_findings
from fullcatch_core.summaries._surplus import (
    HEADLINE,
    UNNAMED_UNIT,
    size_warnings,
    status_with_caveat,
    surplus_quantities,
)

_CURE = "Raise draws, narrow the widest bounds or priors, or leave out an index that contradicts the others."
_unpack_all = jax.jit(jax.vmap(jax.vmap(unpack, (0, None)), (0, None)))


def states(positions: Floats, inputs: Inputs) -> State:
    return State(*map(np.asarray, _unpack_all(positions, inputs)))  # type: ignore[arg-type]


def reported_draws(
    positions: Floats, inputs: Inputs, problem: ProductionProblem, catch: Floats | None = None
) -> dict[str, Floats]:
    """Draws of every parameter and series, by the names of the result. `catch` replaces that of the positions."""
    state = states(positions, inputs)
    count, ratio = len(problem.catch.years), problem.settings.bmsy_over_k
    with np.errstate(over="ignore", invalid="ignore"):
        logs = {name: state.log_scalars[..., i] for i, name in enumerate(SCALARS)}
        for i, index in enumerate(problem.indices):
            logs |= {
                f"q[{index.label}]": state.log_q[..., i],
                f"index_sd[{index.label}]": state.log_index_sd[..., i],
            }
        draws = {name: np.exp(logs[name]) for name in priors_in_use(problem)}
        draws["fmsy"] = fmsy(draws["r"], float(inputs.shape))
        draws["bmsy"] = ratio * draws["K"]
        draws["msy"] = draws["fmsy"] * draws["bmsy"]

        depletion = np.exp(state.log_depletion[..., : count + 1])
        biomass = depletion * draws["K"][..., None]
        if catch is None:
            bounds = problem.sampled_catch
            catch = np.where(bounds.censored, np.exp(state.log_catch[..., :count]), bounds.lower)
        return draws | {
            "catch": catch,
            **catch_draws(catch, problem.catch),
            "biomass": biomass,
            "b_over_k": depletion,
            "b_over_bmsy": depletion / ratio,
            "harvest_rate": catch / biomass[..., :-1],
            "f_over_fmsy": catch / biomass[..., :-1] / draws["fmsy"][..., None],
        }


def build_result(
    problem: ProductionProblem, inputs: Inputs, posterior: Posterior, rng: np.random.Generator
) -> Result:
    settings, draws, years = problem.settings, posterior.draws, problem.catch.years
    own_years = {"catch_multiplier": years[problem.catch.reported > 0]}
    parameters, series = summaries.parameters_and_series(draws, years, settings.interval, own_years)
    densities = [
        summaries.density(name, draws[name], prior, rng)
        for name, prior in priors_in_use(problem).items()
        if not isinstance(prior, Fixed)
    ]
    quantities = _quantities(problem)
    record = catch_record(draws["catch"], problem.catch, problem.true_catch)
    indices = _index_fits(problem, states(posterior.positions, inputs), rng)
    late_from = first_index_year(problem.indices) if problem.late_index else None
    status, caveats = status_with_caveat(series, draws, late_from)
    return Result(
        model=settings.model,
        converged=all_passed(posterior.checks),
        findings=[
            catch_finding(record, parameters, problem.unit),
            status,
            *outlier_findings(indices),
        ],
        warnings=summaries.convergence_warnings(posterior.checks, _CURE)
        + caveats
        + size_warnings(draws["msy"])
        + problem.warnings,
        notes=problem.notes,
        drivers=([] if problem.weighed else _drivers(problem, bound_drivers(record)))
        + prior_drivers(densities, quantities, ("r", "K", "initial_depletion")),
        settings=settings.model_dump(mode="json"),
        checks=posterior.checks,
        parameters=parameters,
        series=series,
        quantities={name: quantities[name] for name in (*parameters, *series)},
        headline=HEADLINE,
        catch_record=record,
        catch_parts=catch_parts(problem.catch),
        indices=indices,
        densities=densities,
        status=summaries.status(int(years[-1]), draws["b_over_bmsy"][..., -2], draws["f_over_fmsy"][..., -1]),
    )


def _drivers(problem: ProductionProblem, from_bounds: list[str]) -> list[str]:
    if problem.settings.catch == "effort":
        return ["The landings are not used, so the level of catch and biomass rests on the priors."]
    unseen = (
        "Without ages, the data seldom show that an upper bound is too low. If one is, the catch's intervals miss "
        "the truth, and nothing here may look wrong: sweep the bound to see what it changes."
    )
    walk = (
        "Without effort, the reconstruction rests on the harvest rate changing smoothly. "
        "A real, sudden cut in fishing within the bounded years would look like under-reporting."
    )
    censored = problem.catch.censored
    return [
        *from_bounds,
        *[unseen] * bool(np.isfinite(problem.catch.upper[censored]).any()),
        *[walk] * bool(censored.any() and np.isnan(problem.effort).all()),
    ]


def _quantities(problem: ProductionProblem) -> dict[str, Quantity]:
    process_unit = "B/K" if problem.settings.process_error == "normal" else "log scale"
    return (
        surplus_quantities(problem.unit, [index.label for index in problem.indices])
        | part_quantities(problem.catch, problem.unit or UNNAMED_UNIT)
        | {
            "process_sd": Quantity(label="Process error sd", unit=process_unit),
            "effort_sd": Quantity(label="Sd of catch about effort", unit="log scale"),
            "effort_q": Quantity(label="Fleet catchability", unit="per unit of effort"),
            "walk_scale": Quantity(label="Scale of yearly steps in F", unit="log scale"),
        }
    )


def _index_fits(problem: ProductionProblem, state: State, rng: np.random.Generator) -> list[IndexFit]:
    fits, outliers = [], outliers_of(problem.settings)
    for i, index in enumerate(problem.indices):
        expected = (
            state.log_surveyed[:, :, i, index.years - problem.catch.years[0]] + state.log_q[..., i, None]
        )
        sd = np.sqrt(np.exp(2 * state.log_index_sd[..., i, None]) + index.se**2)
        fits.append(
            judged_index_fit(index, np.asarray(expected), sd, outliers, problem.settings.interval, rng)
        )
    return summaries.by_index(fits)
