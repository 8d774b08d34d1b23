"""The stock-recruit pairs of an assessed stock, and the summary of the curves that are fitted to them."""

import numpy as np

from fullcatch_core.advice._blim import History
from fullcatch_core.advice._points_answer import Band, FittedCurve, Pair, Recruitment
from fullcatch_core.advice._points_options import PointsOptions
from fullcatch_core.advice._profiles import PERCENTILES
from fullcatch_core.advice._stock_recruit import Pairs, StockRecruit, fit_curve
from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.contracts._history import AgeHistory
from fullcatch_core.data._ranges import within
from fullcatch_core.errors import InputError
from fullcatch_core.wording import span, year_list

FEWEST_PAIRS = 8
_PLACE = "Options of reference-points"
_POOL_YEARS = 5


def filled_options(options: PointsOptions, years: tuple[int, int], first_age: int) -> PointsOptions:
    """Fills in the years and the lag, and refuses those that the run cannot support."""
    first, last = years
    recent = max(first, last - _POOL_YEARS), max(first, last - 1)
    lag = first_age if options.recruitment_lag is None else options.recruitment_lag
    periods = {
        "ssb_years": options.ssb_years or years,
        "biology_years": options.biology_years or recent,
        "selectivity_years": options.selectivity_years or recent,
    }
    named = [*periods.items(), *(("excluded_years", (year, year)) for year in options.excluded_years)]
    for name, period in named:
        if period[0] < first or period[1] > last:
            cause = f"it asks for {span(*period)}, and the run covers only {span(first, last)}."
            raise InputError(f"{_PLACE}, {name}", cause, "Choose years within those.")
    start, end = periods["ssb_years"]
    _check_count(len(set(range(start, min(end, last - lag) + 1)) - set(options.excluded_years)))
    return options.model_copy(
        update=periods | {"recruitment_lag": lag, "curves": list(dict.fromkeys(options.curves))}
    )


def _check_count(pairs: int) -> None:
    if pairs < FEWEST_PAIRS:
        cause = f"they leave {pairs} pairs of SSB and recruits, and a curve needs {FEWEST_PAIRS}."
        raise InputError(f"{_PLACE}, ssb_years", cause, "Use more years.")


def history_of(stock: AgeHistory, options: PointsOptions) -> History:
    """S(y) is paired with R(y + lag)."""
    assert options.ssb_years
    assert options.recruitment_lag is not None
    chosen = within(stock.years, options.ssb_years) & ~np.isin(stock.years, options.excluded_years)
    spawned = np.flatnonzero(chosen & (stock.years + options.recruitment_lag <= stock.years[-1]))
    _check_count(len(spawned))
    pairs = Pairs(
        stock.years[spawned], stock.ssb[:, spawned], stock.recruits[:, spawned + options.recruitment_lag]
    )
    if (empty := ~((pairs.ssb > 0) & (pairs.recruits > 0)).all(axis=0)).any():
        raise InputError(
            f"Stock and recruitment, {year_list(pairs.years[empty])}",
            "the SSB, or the recruitment that it gave, is zero, which no curve can fit.",
            "Check numbers and maturity, or add those years to excluded_years.",
        )
    return History(pairs, stock.years[chosen], stock.ssb[:, chosen])


def band(percentiles: Floats) -> Band:
    lower, median, upper = ([float(f"{value:.6g}") for value in row] for row in percentiles)
    return Band(lower=lower, median=median, upper=upper)


def summary(
    stock: AgeHistory,
    central: Pairs,
    options: PointsOptions,
    relation: StockRecruit,
    kept: Ints,
    blim: float | None,
) -> Recruitment:
    lag = options.recruitment_lag or 0
    ssb, recruits = stock.central.ssb[0], stock.central.recruits[0]
    pairs = [
        Pair(year=year, ssb=spawners, recruits=born, used=year in central.years)
        for year, spawners, born in zip(stock.years.tolist(), ssb, recruits[lag:], strict=False)
    ]
    grid = np.linspace(0, 1.1 * max(pair.ssb for pair in pairs), 111)
    fits = [fit_curve(curve, central, None if blim is None else np.array([blim])) for curve in options.curves]
    curves = [
        FittedCurve(
            curve=curve,
            a=fit.a[0],
            b=fit.b[0],
            sigma=fit.sigma[0],
            log_likelihood=fit.log_likelihood(len(central.years))[0],
            weight=float(np.mean(kept == number)),
            recruits=fit.median(grid[:, None])[:, 0].tolist(),
        )
        for number, (curve, fit) in enumerate(zip(options.curves, fits, strict=True))
    ]
    noise = np.exp(relation.deviations(10, np.random.default_rng(0)))
    simulated = (relation.median(grid[:, None])[:, None] * noise).reshape(len(grid), -1)
    return Recruitment(
        lag=lag,
        pairs=pairs,
        ssb=grid.tolist(),
        curves=curves,
        simulated=band(np.percentile(simulated, PERCENTILES, axis=1)),
        autocorrelation=float(np.median(relation.rho)),
    )
