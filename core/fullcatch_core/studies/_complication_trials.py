"""One simulated stock, fitted as it is and with each complication."""

from dataclasses import replace

import numpy as np

from fullcatch_core._plans import prepare
from fullcatch_core.arrays import Floats
from fullcatch_core.data._totals import with_sums
from fullcatch_core.data.series import Kind, Series, StockData, age_series, yearly_series
from fullcatch_core.models.cohort.layout import build_inputs
from fullcatch_core.models.cohort.point_fit import maxima
from fullcatch_core.models.cohort.prepare import CohortProblem
from fullcatch_core.models.cohort.quantities import Quantities
from fullcatch_core.models.cohort.simulator import Scenario, Simulation, simulate
from fullcatch_core.studies.spec import Json
from fullcatch_core.studies.trials import fit_trial, without

SCENARIO = Scenario(survey_cv=0.3, fishing=((1971, 0.2), (1985, 0.5), (2005, 0.3)), mortality=((1971, 0.2),))
SETTINGS: Json = {"catch": "reported", "ages": [2, 13], "plus_group": True}
_GAP = 1990
_YEARS = {
    "closed-first": (1971, 1972, 1973),
    "closed-middle": (1987, 1988, 1989),
    "closed-last": (2003, 2004, 2005),
    "no-ages": (_GAP,),
    "no-catch": (_GAP,),
}
_BIOLOGY: tuple[Kind, ...] = ("catch_weight", "stock_weight", "maturity", "natural_mortality")


def _table(stock: Simulation, kind: Kind) -> Floats:
    series = stock.data.of_kind(kind)[0]
    return series.by_year_and_age(stock.years, series.ages)


def _like(stock: Simulation, kind: Kind, table: Floats, model: Kind, name: str | None = None) -> Series:
    series = stock.data.of_kind(model)[0]
    details = {"unit": series.unit, "plus_group": series.plus_group}
    return age_series(kind, name or series.name, stock.years, series.ages, table, **details)


def _replaced(stock: Simulation, *series: Series) -> StockData:
    kinds = {one.kind for one in series}
    return StockData(series=[*(one for one in stock.data.series if one.kind not in kinds), *series])


def by_fleet(stock: Simulation) -> StockData:
    """The catch as that of a trawl, which takes the young, and of gillnets. Both discard most of their youngest."""
    catch = _table(stock, "catch_at_age")
    older = np.arange(catch.shape[1])
    trawled, landed = 0.2 + 0.7 * np.exp(-older / 4), 1 - 0.9 * np.exp(-older / 2)
    parts: dict[Kind, Floats] = {"landings_at_age": landed, "discards_at_age": 1 - landed}
    series = [
        _like(stock, kind, catch * share * part, "catch_at_age", fleet)
        for fleet, share in (("trawl", trawled), ("gillnet", 1 - trawled))
        for kind, part in parts.items()
    ]
    return with_sums(StockData(series=[*without(stock.data, "catch_at_age").series, *series]))[0]


def complicated(key: str, stock: Simulation, rng: np.random.Generator) -> StockData:
    if key == "fleets":
        return by_fleet(stock)
    if key == "biology-gaps":
        tables = {kind: _table(stock, kind) for kind in _BIOLOGY}
        for kind, table in tables.items():
            lost = rng.uniform(size=table[1:-1].shape) < 0.1
            table[1:-1][lost] = np.nan if kind == "maturity" else rng.choice([0, np.nan], lost.sum())
        return _replaced(stock, *(_like(stock, kind, table, kind) for kind, table in tables.items()))
    if key.startswith("closed"):
        return stock.data
    catch = _table(stock, "catch_at_age")
    landed = yearly_series(
        "landings", "Landings", stock.years, (catch * _table(stock, "catch_weight")).sum(axis=1), unit="t"
    )
    catch[stock.years == _GAP] = np.nan
    return _replaced(
        stock, _like(stock, "catch_at_age", catch, "catch_at_age"), *[landed] * (key == "no-ages")
    )


def _ssb(data: StockData, model: str, rng: np.random.Generator) -> tuple[bool, Floats]:
    # The simulated fish die after age 15. Only the cohort model's plus group holds for that, as it follows no fish in it.
    settings = {"model": model} | (SETTINGS if model == "cohort" else {})
    problem = prepare(data, settings)
    if isinstance(problem, CohortProblem):
        # Its estimates are at the maximum, and sampling would only add their intervals.
        inputs = build_inputs(problem, problem.settings.given_catch_sd)
        best = maxima(inputs)[0]
        return best.converged, Quantities(problem, inputs).yearly(best.position[None, None])["ssb"][0, 0]
    result = fit_trial(data, settings | {"draws": 100}, rng).result
    return result.converged, np.array([point.estimate for point in result.series["ssb"]])


def trial(case: Json, rng: np.random.Generator) -> Json:
    seed, output = rng.integers(2**32), {}
    plain = simulate(SCENARIO, np.random.default_rng(seed))
    for model in case["models"]:
        plain_errors, found = np.abs(_ssb(plain.data, model, rng)[1] / plain.ssb - 1), {}
        for key in case["complications"]:
            years = np.array(_YEARS.get(key, plain.years))
            closed = _YEARS[key] if key.startswith("closed") else ()
            stock = simulate(replace(SCENARIO, closed=closed), np.random.default_rng(seed))
            converged, ssb = _ssb(complicated(key, stock, rng), model, rng)
            errors = np.array([plain_errors, np.abs(ssb / stock.ssb - 1)])
            near = np.isin(plain.years, [years - 1, years, years + 1])
            found[key] = {
                "converged": converged,
                "all": errors.mean(axis=1).tolist(),
                "affected": errors[:, near].mean(axis=1).tolist(),
            }
        output[model] = found
    return output
