"""Which index values are likely to be outliers, under the robust likelihood."""

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.biomass._indices import BiomassIndex
from fullcatch_core.contracts._result import IndexFit
from fullcatch_core.equations._outliers import Outliers
from fullcatch_core.summaries._estimates import quantiles
from fullcatch_core.summaries._surplus import index_fit
from fullcatch_core.wording import listed, year_list

LIKELY = 0.5


def judged_index_fit(
    index: BiomassIndex,
    log_expected: Floats,
    sd: Floats,
    outliers: Outliers | None,
    interval: float,
    rng: np.random.Generator,
) -> IndexFit:
    """As `index_fit`; under the mixture, with its interval and each value's posterior chance of being an outlier."""
    fit = index_fit(index, log_expected, sd, interval, rng)
    if outliers is not None:
        chances = outliers.probability(((np.log(index.values) - log_expected) / sd) ** 2).mean(axis=(0, 1))
        _, lower, upper = np.exp(
            quantiles(log_expected + sd * outliers.draw(rng, log_expected.shape), interval)
        )
        for point, *values in zip(fit.points, chances.tolist(), lower.tolist(), upper.tolist(), strict=True):
            point.outlier_probability, point.lower, point.upper = values
    return fit


def outlier_findings(indices: list[IndexFit]) -> list[str]:
    """A sentence on the likely outliers; nothing under the normal likelihood."""
    if indices[0].points[0].outlier_probability is None:
        return []
    likely = {
        index.name: years
        for index in indices
        if (years := [p.year for p in index.points if (p.outlier_probability or 0) > LIKELY])
    }
    if not likely:
        return ["No index value is likely to be an outlier."]
    named = listed(f"{name} in {year_list(years)}" for name, years in likely.items())
    sentence = f"Likely outliers, which count for little in this fit: {named}."
    if any(index.points[-1].year in likely.get(index.name, ()) for index in indices):
        sentence += " An index's latest value is among them: if it is a real change, this run misses it."
    return [sentence]
