"""The priors that scale with the data, in both production models."""

from math import log, sqrt

from fullcatch_core.biomass._settings import BiomassPriors, Resilience
from fullcatch_core.priors._positive import Flat, Lognormal

# The range that holds 95% of the prior on r. The four classes are FishBase's.
R_RANGES: dict[Resilience, tuple[float, float]] = {
    "unknown": (0.05, 1.0),
    "very-low": (0.015, 0.1),
    "low": (0.05, 0.5),
    "medium": (0.2, 0.8),
    "high": (0.6, 1.5),
}


def growth_prior(resilience: Resilience) -> Lognormal:
    low, high = R_RANGES[resilience]
    return Lognormal(median=sqrt(low * high), sd=log(high / low) / (2 * 1.96))


def scaled_priors(largest_catch: float, resilience: Resilience) -> BiomassPriors:
    """K is centred where a Schaefer stock's MSY is 60% of the largest catch; without a catch it has no prior."""
    r = growth_prior(resilience)
    return BiomassPriors(
        r=r,
        K=Lognormal(median=4 * 0.6 * largest_catch / r.median, sd=1) if largest_catch else None,
        index_sd=Lognormal(median=0.2, sd=0.6),
        q=Flat(),
    )
