"""The labels and the finding that every model with catch at age gives its stock."""

from fullcatch_core.catch._at_age import AgeCatch
from fullcatch_core.contracts._result import Quantity, YearEstimate
from fullcatch_core.summaries._catch import catch_quantities, part_quantities
from fullcatch_core.summaries._estimates import with_interval
from fullcatch_core.wording import span


def stock_quantities(
    caught: AgeCatch, biomass_unit: str, first_age: int, fbar_ages: tuple[int, int], surveys: list[str]
) -> dict[str, Quantity]:
    count, relative = caught.numbers_unit, caught.scale_is_arbitrary
    return {
        **catch_quantities(caught.unit),
        **part_quantities(caught.bounds, caught.unit),
        "ssb": Quantity(label="SSB", unit=biomass_unit, relative=relative),
        "biomass": Quantity(label="Biomass", unit=biomass_unit, relative=relative),
        "fbar": Quantity(label=f"Fbar {span(*fbar_ages)}", unit="per year"),
        "recruitment": Quantity(label=f"Recruitment at age {first_age}", unit=count, relative=relative),
        "numbers": Quantity(label="Numbers at age", unit=count, relative=relative),
        "fishing_mortality": Quantity(label="F at age", unit="per year"),
        **{f"q[{name}]": Quantity(label=f"Catchability of {name}", unit="index / stock") for name in surveys},
    }


def stock_finding(series: dict[str, list[YearEstimate]], labels: dict[str, Quantity]) -> str:
    """The stock in its last year, and F in the last year of the catch."""
    key = next(name for name in ("ssb", "biomass", "recruitment") if name in series)
    last, peak = series[key][-1], max(series[key], key=lambda point: point.estimate)
    fishing = series["fbar"][len(series["catch"]) - 1]
    standing = (
        "its highest" if peak is last else f"{last.estimate / peak.estimate:.0%} of its peak in {peak.year}"
    )
    return (
        f"{labels[key].label} in {last.year} is {with_interval(last, labels[key].unit)}, {standing}; "
        f"{labels['fbar'].label} in {fishing.year} is {with_interval(fishing)}."
    )
