"""Several runs overlaid, of one model or of several."""

from collections import Counter
from collections.abc import Sequence
from statistics import fmean

from fullcatch_core.contracts._result import Result, YearEstimate
from fullcatch_core.data.units import standard_unit
from fullcatch_core.errors import InputError
from fullcatch_core.wording import listed, span, year_list
from fullcatch_frontend.figures.chart import Chart, axis_title
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import DASHES, SEQUENCE
from fullcatch_frontend.figures.series import RATIOS, STATUS_SERIES

Named = tuple[str, Result]
Period = tuple[int, int]

# The last two are what a link without data has in place of SSB and recruitment.
_KEYS = (
    "catch",
    "catch_multiplier",
    "missing_catch",
    *STATUS_SERIES,
    "ssb_over_mean",
    "recruitment_over_mean",
)
# For a quantity that the runs define differently, such as over different ages.
_NAMES = {"biomass": "Biomass", "ssb": "SSB", "fbar": "Fbar", "recruitment": "Recruitment"}


def labelled(runs: Sequence[Named]) -> list[Named]:
    """The runs with labels that differ, and that say if a run did not converge."""
    counts = Counter(name for name, _ in runs)
    return [
        (
            name + (f" ({i})" if counts[name] > 1 else "") + ("" if result.converged else " (not converged)"),
            result,
        )
        for i, (name, result) in enumerate(runs, 1)
    ]


def _holders(runs: Sequence[Named], key: str) -> list[Result]:
    return [result for _, result in runs if result.series.get(key)]


def _common_keys(runs: Sequence[Named]) -> list[str]:
    return [key for key in _KEYS if len(_holders(runs, key)) > 1]


def _is_relative(runs: Sequence[Named], key: str) -> bool:
    return any(result.quantities[key].relative for result in _holders(runs, key))


def _shared_years(runs: Sequence[Named]) -> set[int] | None:
    """The years of every series that must be rescaled; None if none must."""
    years = [
        {point.year for point in result.series[key]}
        for key in _common_keys(runs)
        if _is_relative(runs, key)
        for result in _holders(runs, key)
    ]
    return set.intersection(*years) if years else None


def rescaling_period(runs: Sequence[Named], period: Period | None = None) -> Period | None:
    """The years over which relative series are rescaled: `period`, or all that they share. None if there are none."""
    shared = _shared_years(runs)
    if shared is None or period is None:
        return (min(shared), max(shared)) if shared else None
    if period[0] > period[1]:
        cause = f"it runs backwards, from {period[0]} to {period[1]}."
        raise InputError("Period of rescaling", cause, "Give the earlier year first.")
    if not shared.issuperset(period):
        raise InputError(
            "Period of rescaling",
            f"{span(*period)} reaches outside the years that the runs share ({year_list(shared) or 'none'}).",
            "Choose years that every run covers.",
        )
    return period


def comparison_figures(runs: Sequence[Named], period: Period | None = None) -> list[Figure]:
    """Where any run has a quantity only on a relative scale, each run's is divided by its mean over `period`."""
    runs = labelled(runs)
    period = rescaling_period(runs, period)
    return [_overlay(runs, key, period) for key in _common_keys(runs)]


def _mean(values: dict[int, float | None], period: Period) -> float | None:
    """None unless every year of the period has a value, and their mean is above zero."""
    inside = [values.get(year) for year in range(period[0], period[1] + 1)]
    known = [value for value in inside if value is not None]
    return fmean(known) if len(known) == len(inside) and sum(known) > 0 else None


def _divided(point: YearEstimate, divisor: float) -> YearEstimate:
    return point.model_copy(
        update={end: getattr(point, end) / divisor for end in ("estimate", "lower", "upper")}
    )


def _overlay(runs: Sequence[Named], key: str, period: Period | None) -> Figure:
    relative = _is_relative(runs, key)
    period = period if relative else None
    holders = [(i, name, result) for i, (name, result) in enumerate(runs) if result.series.get(key)]
    quantities = [result.quantities[key] for _, _, result in holders]
    labels = list(dict.fromkeys(quantity.label for quantity in quantities))
    title = labels[0] if len(labels) == 1 else _NAMES.get(key, labels[0])
    y_title = axis_title(quantities[0].model_copy(update={"label": title}))
    chart = Chart("Year", f"{title} (mean of {span(*period)} = 1)" if period else y_title)

    rows, remarks = [], []
    for i, name, result in holders:
        divisor = _mean({p.year: p.estimate for p in result.series[key]}, period) if period else 1.0
        if divisor is None:
            remarks.append(f"{name} is left out: it has no mean above zero in the period.")
            continue
        points = [_divided(point, divisor) for point in result.series[key]]
        chart.estimates(points, name, SEQUENCE[i], DASHES[i])
        rows += [[name, p.year, p.estimate, p.lower, p.upper, *([divisor] if period else [])] for p in points]
    if key == "catch":
        _draw_reported(chart, [result for _, _, result in holders], period)
    if key in RATIOS or period:
        chart.level(1)
    elif key == "missing_catch":
        chart.level(0)

    units = {standard_unit(quantity.unit) or quantity.unit for quantity in quantities}
    if period:
        remarks.append(
            f"A run has only a relative scale here, so each is divided by its own mean over {span(*period)}. "
            "Compare the trends, not the levels."
        )
    elif relative:
        remarks.append("A run has only a relative scale, and the runs share no years to rescale over.")
    elif len(units) > 1:
        remarks.append(f"The runs are in different units: {', '.join(sorted(units))}.")
    if len(labels) > 1:
        remarks.append(f"The runs define it differently: {listed(f'“{label}”' for label in labels)}.")
    return Figure(
        key=key,
        section="comparison",
        size="full" if key == "catch" else "half",
        title=title,
        caption=" ".join(remarks),
        plot=chart.plot(),
        csv=as_csv(["run", "year", "estimate", "lower", "upper", *(["divided_by"] if period else [])], rows),
    )


def _draw_reported(chart: Chart, results: list[Result], period: Period | None) -> None:
    reported = {year.year: year.reported for year in max((one.catch_record for one in results), key=len)}
    if reported and (divisor := _mean(reported, period) if period else 1.0):
        chart.points(reported, (value and value / divisor for value in reported.values()), "Reported")
