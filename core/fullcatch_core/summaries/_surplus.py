"""What every surplus production model reports in the same way."""

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.biomass._indices import BiomassIndex
from fullcatch_core.contracts._result import IndexFit, IndexPoint, Quantity, YearEstimate
from fullcatch_core.data._product_units import UNNAMED_UNIT as UNNAMED_UNIT
from fullcatch_core.summaries._catch import catch_quantities
from fullcatch_core.summaries._estimates import quantiles, with_interval
from fullcatch_core.wording import chance, number

HEADLINE = ["b_over_bmsy", "f_over_fmsy", "msy", "biomass", "K", "r"]
# Where the ends of MSY's 95% interval differ by more than this factor, the data have not found the stock's size.
_VAGUE = 10


def surplus_quantities(unit: str | None, index_names: list[str]) -> dict[str, Quantity]:
    weight = unit or UNNAMED_UNIT
    quantities = catch_quantities(weight) | {
        "r": Quantity(label="Growth rate r", unit="per year"),
        "K": Quantity(label="Carrying capacity K", unit=weight),
        "initial_depletion": Quantity(label="Initial depletion", unit="B/K"),
        "msy": Quantity(label="MSY", unit=weight),
        "bmsy": Quantity(label="Bmsy", unit=weight),
        "fmsy": Quantity(label="Fmsy", unit="per year"),
        "biomass": Quantity(label="Biomass", unit=weight),
        "b_over_k": Quantity(label="B/K", unit="ratio"),
        "b_over_bmsy": Quantity(label="B/Bmsy", unit="ratio"),
        "harvest_rate": Quantity(label="Harvest rate F", unit="per year"),
        "f_over_fmsy": Quantity(label="F/Fmsy", unit="ratio"),
    }
    for name in index_names:
        quantities[f"q[{name}]"] = Quantity(label=f"Catchability of {name}", unit="index / biomass")
        quantities[f"index_sd[{name}]"] = Quantity(label=f"Error sd of {name}", unit="log scale")
    return quantities


def status_finding(series: dict[str, list[YearEstimate]], draws: dict[str, Floats]) -> str:
    biomass, fishing = series["b_over_bmsy"][-1], series["f_over_fmsy"][-1]
    below = chance(float(np.mean(draws["b_over_bmsy"][..., -1] < 1)))
    return (
        f"At the start of {biomass.year} biomass is {with_interval(biomass, 'times Bmsy')}, and the chance that "
        f"it is below Bmsy is {below}; fishing in {fishing.year} was {with_interval(fishing, 'times Fmsy')}."
    )


def status_with_caveat(
    series: dict[str, list[YearEstimate]], draws: dict[str, Floats], late_from: int | None
) -> tuple[str, list[str]]:
    """The finding on status, and its warnings. `late_from` is the first year of an index that began too late."""
    biomass = series["b_over_bmsy"][-1]
    if late_from is None or quantiles(draws["b_over_bmsy"][..., -1], 0.95)[2] < 1:
        return status_finding(series, draws), []
    cause = (
        f"largest catches came before the first index, in {late_from}, and the index has moved little since"
    )
    finding = (
        f"The data cannot tell whether biomass at the start of {biomass.year} is above or below Bmsy: the {cause}. "
        "That fits a large stock that was hardly touched, and a small one that was fished down."
    )
    return finding, [
        f"The {cause}, so the status rests on the priors and may be far too hopeful. Do not take B/Bmsy, F/Fmsy or the "
        "advice from this run. Add an index that reaches back to those catches, or a prior on K from other knowledge."
    ]


def size_warnings(msy: Floats) -> list[str]:
    """Catches that a stock survived rule out a small stock, but only a visible response to them rules out a large one."""
    _, lower, upper = quantiles(msy, 0.95)
    if upper <= _VAGUE * lower:
        return []
    return [
        f"The data say little about the stock's size: MSY could be anywhere from {number(lower)} to "
        f"{number(upper)}. Its estimate, the biomass and any catch advice then rest on the priors, and can be "
        "several times too high or too low. Give priors for K and r from other knowledge, or an index that spans a "
        "change in the catches."
    ]


def index_fit(
    index: BiomassIndex, log_expected: Floats, sd: Floats, interval: float, rng: np.random.Generator
) -> IndexFit:
    """An index beside its predictions. `log_expected` and `sd` run over chains, draws and its observations."""
    middle = quantiles(log_expected, interval)[0]
    _, lower, upper = np.exp(quantiles(log_expected + sd * rng.standard_normal(log_expected.shape), interval))
    residuals = (np.log(index.values) - middle) / quantiles(sd, interval)[0]
    points = [
        IndexPoint(
            year=int(year),
            observed=index.values[i],
            predicted=np.exp(middle[i]),
            lower=lower[i],
            upper=upper[i],
            residual=residuals[i],
        )
        for i, year in enumerate(index.years)
    ]
    return IndexFit(name=index.name, unit=index.unit, points=points)
