"""From draws to the estimates, densities and verdicts of a result."""

from collections.abc import Iterable, Mapping

import numpy as np
from scipy.ndimage import gaussian_filter1d

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.contracts._result import Density, Estimate, IndexFit, Status, YearEstimate
from fullcatch_core.inference.verdict import Check
from fullcatch_core.priors._positive import AnyPrior, Flat
from fullcatch_core.wording import listed, number

_BINS = 80
_PRIOR_DRAWS = 100_000
_STATUS_DRAWS = 600


def pooled(draws: Floats) -> Floats:
    """Draws by chain and draw as one list of draws."""
    return draws.reshape(-1, *draws.shape[2:])


def quantiles(draws: Floats, interval: float) -> Floats:
    """The median and the interval's lower and upper ends, over chains and draws."""
    return np.quantile(pooled(draws), [0.5, (1 - interval) / 2, (1 + interval) / 2], axis=0)


def estimate(draws: Floats, interval: float) -> Estimate:
    median, lower, upper = quantiles(draws, interval)
    return Estimate(estimate=median, lower=lower, upper=upper)


def yearly(draws: Floats, years: Iterable[int], interval: float) -> list[YearEstimate]:
    return [
        YearEstimate(year=int(year), estimate=median, lower=lower, upper=upper)
        for year, (median, lower, upper) in zip(years, quantiles(draws, interval).T, strict=True)
    ]


def with_interval(value: Estimate, unit: str | None = None, digits: int = 3) -> str:
    """For example "1.5 (1.2 to 1.9)"."""
    middle = f"{number(value.estimate, digits)} {unit or ''}".rstrip()
    return f"{middle} ({number(value.lower, digits)} to {number(value.upper, digits)})"


def density(name: str, draws: Floats, prior: AnyPrior, rng: np.random.Generator) -> Density:
    """The prior and posterior of a positive parameter."""
    before = None if isinstance(prior, Flat) else np.log(np.maximum(prior.draw(rng, _PRIOR_DRAWS), 1e-300))
    return compared_densities(name, str(prior), before, np.log(draws.ravel()), log=True)


def compared_densities(
    name: str, prior_text: str, before: Floats | None, after: Floats, log: bool
) -> Density:
    """Smoothed histograms of draws from the prior and the posterior, which are logarithms if `log`."""
    low, high = np.quantile(after, [0.001, 0.999])
    if before is not None:
        # The prior widens the picture, but not so far that the posterior becomes a spike.
        reach = 2 * (high - low)
        first, last = np.quantile(before, [0.005, 0.995])
        low, high = np.clip(first, low - reach, low), np.clip(last, high, high + reach)
    edges = np.linspace(low, high, _BINS + 1)

    def curve(values: Floats) -> list[float]:
        counts = np.histogram(values, edges)[0] / len(values) / (edges[1] - edges[0])
        return [float(height) for height in gaussian_filter1d(counts, 1.2, mode="nearest")]

    centres = (edges[:-1] + edges[1:]) / 2
    return Density(
        parameter=name,
        prior_text=prior_text,
        log=log,
        grid=(np.exp(centres) if log else centres).tolist(),
        prior=None if before is None else curve(before),
        posterior=curve(after),
        learned=None if before is None else float(1 - after.var() / before.var()),
    )


def status(year: int, b_over_bmsy: Floats, f_over_fmsy: Floats) -> Status:
    b, f = b_over_bmsy.ravel(), f_over_fmsy.ravel()
    shown = np.linspace(0, len(b) - 1, min(_STATUS_DRAWS, len(b))).astype(int)
    quadrants = {
        "healthy": (b >= 1) & (f <= 1),
        "overfishing": (b >= 1) & (f > 1),
        "recovering": (b < 1) & (f <= 1),
        "overfished_and_overfishing": (b < 1) & (f > 1),
    }
    return Status(
        year=year,
        b_over_bmsy=b[shown].round(4).tolist(),
        f_over_fmsy=f[shown].round(4).tolist(),
        quadrants={name: float(inside.mean()) for name, inside in quadrants.items()},
    )


def convergence_warnings(checks: list[Check], cure: str) -> list[str]:
    """Nothing if every check passed; else what failed, in words, and `cure`."""
    failed = [
        f"{check.label[0].lower()}{check.label[1:]} is {number(check.value, 4)}"
        + (f" for {check.worst}" if check.worst else "")
        + f" (it should be {check.rule})"
        for check in checks
        if not check.passed
    ]
    if not failed:
        return []
    return [f"The fit did not converge, so do not rely on these numbers: the {listed(failed)}. {cure}"]


def by_index(fits: Iterable[IndexFit]) -> list[IndexFit]:
    """One fit for each index, with the points of all its periods."""
    merged: dict[str, IndexFit] = {}
    for fit in fits:
        if merged.setdefault(fit.name, fit) is not fit:
            merged[fit.name].points += fit.points
    return list(merged.values())


def parameters_and_series(
    draws: Mapping[str, Floats], years: Ints, interval: float, own_years: Mapping[str, Ints] | None = None
) -> tuple[dict[str, Estimate], dict[str, list[YearEstimate]]]:
    """The medians and intervals of all draws. A series starts with `years`, unless it has its `own_years`."""
    parameters = {name: estimate(one, interval) for name, one in draws.items() if one.ndim == 2}
    series = {
        name: yearly(one, (own_years or {}).get(name, years[0] + np.arange(one.shape[2])), interval)
        for name, one in draws.items()
        if one.ndim == 3 and one.size
    }
    return parameters, series
