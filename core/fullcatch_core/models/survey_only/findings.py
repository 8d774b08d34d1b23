"""What a survey-only fit says, in sentences, and how much of it was assumed."""

from collections import defaultdict
from typing import Any

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._result import CatchYear, Density, Estimate, IndexFit, Quantity, YearEstimate
from fullcatch_core.models.survey_only.population import Draws, Population
from fullcatch_core.models.survey_only.prepare import SurveyOnlyProblem
from fullcatch_core.priors._real import Normal
from fullcatch_core.summaries._catch import prior_drivers
from fullcatch_core.summaries._estimates import with_interval
from fullcatch_core.wording import chance, listed, number, year_list

# The defaults are tested by moving them this far each way.
_SHIFT = 0.2
_LEAST_REWEIGHTED_ESS = 50
# Residuals of one survey and year that are more alike than this show a year effect.
_YEAR_EFFECT = 0.25
# An estimate this many prior standard deviations from the prior mean is in conflict with it.
_CONFLICT = 2.5
_UNSEEN_SHARE = 0.2


def on_catch(problem: SurveyOnlyProblem, record: list[CatchYear], parameters: dict[str, Estimate]) -> str:
    calibration = problem.calibration
    if calibration is None:
        return "With no reported catch to compare, the surveys give F and the trends of stock and catch, not their size."
    flagged = [year.year for year in record if year.under_reported]
    stands_out = (
        f"the surveys imply more catch than was reported in {year_list(flagged)}"
        if flagged
        else "no single year's missing catch is clearly above zero"
    )
    trusted = year_list(problem.years[calibration.trusted])
    if "period_multiplier" not in parameters:
        return f"With the total catch of {trusted} taken as true, {stands_out}."
    multiple = with_interval(parameters["period_multiplier"], "times the landings")
    return (
        f"With {trusted} taken as truly reported, the catch of the other years was {multiple}; {stands_out}."
    )


def on_status(series: dict[str, list[YearEstimate]], draws: Draws, quantities: dict[str, Quantity]) -> str:
    ssb, fbar = series["ssb_over_mean"][-1], series["fbar"][-1]
    lower = chance(float(np.mean(draws["fbar"][..., -1] < draws["fbar"].mean(axis=-1))))
    return (
        f"At the start of {ssb.year} spawning biomass was {with_interval(ssb, 'times its mean', 2)}; "
        f"{quantities['fbar'].label}, was {with_interval(fbar)}, and the chance that it was below "
        f"its own mean is {lower}."
    )


def drivers(
    problem: SurveyOnlyProblem, densities: list[Density], quantities: dict[str, Quantity]
) -> list[str]:
    sentences = [
        "Surveys show total mortality, and only the priors on natural mortality divide it between fishing and "
        "nature. A rise in natural mortality, or a fall in a survey's catchability, would look like missing catch.",
        f"No later survey shows how many fish survived {problem.years[-1]}, so that year's F and catch mostly "
        "continue the year before.",
    ]
    return sentences + prior_drivers(densities, quantities, ("l50",))


def on_guesses(problem: SurveyOnlyProblem, draws: Draws) -> list[str]:
    """How far the answer moves with each default, from the draws reweighted to the prior that it would give."""
    l50, width = draws["l50"].ravel(), draws["fleet_range"].ravel()
    priors, factors = problem.settings.priors, (1 - _SHIFT, 1 + _SHIFT)
    sentences = []
    if problem.guessed_landing_size and isinstance(priors.l50, Normal):
        size = priors.l50.mean
        moved = [
            _log_normal(l50 + size * (1 - by), priors.l50) - _log_normal(l50, priors.l50) for by in factors
        ]
        sizes = " or ".join(f"{size * by:.0f}" for by in factors)
        sentences.append(_effect(f"With a minimum landing size of {sizes} cm", moved, problem, draws))
    if problem.guessed_lengths and isinstance(priors.l50, Normal) and isinstance(priors.fleet_range, Normal):
        # Longer fish under a curve that is longer by the same factor are selected alike.
        pairs = ((l50, priors.l50), (width, priors.fleet_range))
        moved = [sum(_log_normal(by * x, p) - _log_normal(x, p) for x, p in pairs) for by in factors]
        sentences.append(_effect(f"With every length {_SHIFT:.0%} shorter or longer", moved, problem, draws))
    return sentences


def _log_normal(values: Floats, prior: Normal) -> Any:
    return -0.5 * ((values - prior.mean) / prior.sd) ** 2


def _effect(opening: str, log_weights: list[Any], problem: SurveyOnlyProblem, draws: Draws) -> str:
    weights = [np.exp(one - one.max()) for one in log_weights]
    if min(one.sum() ** 2 / (one**2).sum() for one in weights) < _LEAST_REWEIGHTED_ESS:
        return f"{opening}, the fit would differ too much to foretell from this one. Run it to see."
    compared = {"mean Fbar": draws["fbar"].mean(axis=-1)}
    compared[f"SSB over its mean in {problem.years[-1]}"] = draws["ssb_over_mean"][..., -1]
    if "period_multiplier" in draws:
        compared["the catch outside the calibration period"] = draws["period_multiplier"]
    changes = []
    for label, values in compared.items():
        logs = np.log(values.ravel())
        shifts = [round(100 * np.expm1(np.average(logs, weights=one) - logs.mean())) for one in weights]
        moved = " or ".join(f"{shift:+d}%" for shift in shifts) if any(shifts) else "under 1%"
        changes.append(f"{label} by {moved}")
    return f"{opening}, the fit would change {listed(changes)}."


def on_conflicts(
    problem: SurveyOnlyProblem, parameters: dict[str, Estimate], quantities: dict[str, Quantity]
) -> list[str]:
    """A fault in the model's structure tends to come out as an unlikely M or fleet selectivity."""
    strained = [
        f"{quantities[key].label} ({number(parameters[key].estimate)}, against a prior mean of {prior.mean:g})"
        for key, prior in problem.settings.priors
        if key in parameters
        and isinstance(prior, Normal)
        and abs(parameters[key].estimate - prior.mean) > _CONFLICT * prior.sd
    ]
    if not strained:
        return []
    return [
        f"The surveys pull far from the prior on {listed(strained)}. Natural mortality or selectivity may not "
        "have the form, or the constancy, that this model assumes, and then its F and catch are wrong."
    ]


def on_unseen(problem: SurveyOnlyProblem, stock: Population) -> list[str]:
    """The years in which much of the spawning biomass is of cohorts that no survey saw."""
    spawners = np.median(stock.numbers, axis=(0, 1)) * problem.biology.grams * problem.biology.maturity
    share = (spawners * ~problem.seen).sum(axis=1) / spawners.sum(axis=1)
    if not (share > _UNSEEN_SHARE).any():
        return []
    return [
        f"In {year_list(problem.years[share > _UNSEEN_SHARE])}, up to {share.max():.0%} of SSB is of year classes "
        "that no survey saw. SSB and catch there are assumed more than estimated: fit later years, or fewer ages."
    ]


def on_year_effects(indices: list[IndexFit]) -> list[str]:
    """The model takes the errors at different ages to be independent. This says where they plainly are not."""
    alike = []
    for index in indices:
        by_year = defaultdict(list)
        for point in index.points:
            by_year[point.year].append(point.residual)
        rows = [np.array(row) for row in by_year.values()]
        pairs = sum(len(row) * (len(row) - 1) for row in rows)
        products = sum(row.sum() ** 2 - (row**2).sum() for row in rows)
        variance = np.mean(np.concatenate(rows) ** 2)
        if pairs and products > pairs * variance * max(_YEAR_EFFECT, 3 / np.sqrt(pairs / 2)):
            alike.append(f"{index.name} (correlation {products / pairs / variance:.2f})")
    if not alike:
        return []
    return [
        f"The residuals of all ages rise and fall together in {listed(alike)}. The model has no such year effects, "
        "so its intervals are too narrow, and a single year's F or missing catch may be survey noise."
    ]
