"""Values that are 1,000 times too large or small, as when kilograms are typed among tonnes, and lone spikes in catch."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import pairwise, product
from math import log10
from statistics import median

from fullcatch_core.data._catch.gathering import holds_proportions
from fullcatch_core.data._unchanged import kept_while_unchanged
from fullcatch_core.data.review._slips_at_age import slips_at_age
from fullcatch_core.data.review.concern import Concern, axis_label, line, lines_of, rows_of
from fullcatch_core.data.series import Kind, Series, StockData
from fullcatch_core.data.units import grams_per_unit
from fullcatch_core.wording import number, year_list

# A jump of 300 times or more is nearer to a slip of 1,000 than to anything that a stock does in a year.
_JUMP = 2.5
# Landings this many times those of both neighbouring years may have lost a decimal point.
_SPIKE = 4
_WEIGHTS: tuple[Kind, ...] = (
    "catch_weight",
    "stock_weight",
    "landing_weight",
    "discard_weight",
    "fleet_landing_weight",
    "fleet_discard_weight",
)
_AMOUNTS: tuple[Kind, ...] = (
    "landings",
    "effort",
    "index",
    "catch_lower",
    "catch_upper",
    "catch_at_age",
    "fleet_landings",
    "discards",
    "landings_at_age",
    "discards_at_age",
    "stock_numbers",
    "fishing_mortality",
    "length",
)
_PAIRS: tuple[tuple[Kind, Kind], ...] = (
    ("stock_weight", "catch_weight"),
    ("landing_weight", "catch_weight"),
    ("discard_weight", "catch_weight"),
    ("fleet_landing_weight", "stock_weight"),
    ("fleet_discard_weight", "stock_weight"),
    ("catch_lower", "landings"),
    ("catch_upper", "landings"),
)
# These are added together. Where one states no unit, it is taken to be in that of the rest.
_SUMMED: tuple[tuple[Kind, ...], ...] = (
    ("landings", "fleet_landings", "discards"),
    ("landings_at_age", "discards_at_age"),
)
_HEAVIEST_GRAMS = 1e6

Logs = dict[int, dict[int | None, float]]


def unit_slips(data: StockData) -> Iterator[Concern]:
    for series in data.series:
        if series.kind in _AMOUNTS + _WEIGHTS and (slips := _slips(series)):
            sizes = [
                f"{year_list(year for year in slips if slips[year] == power)} are about {1000 ** abs(power):,} times "
                f"{'larger' if power > 0 else 'smaller'}"
                for power in sorted(set(slips.values()), reverse=True)[:3]
            ]
            message = (
                f"{series.name}: the values in {', and those in '.join(sizes)} than in the other years. "
                "Check that every year is in the same unit."
            )
            yield _concern(series, message, sorted(slips))
        elif series.kind in ("landings", "fleet_landings") and (years := _spikes(series)):
            message = (
                f"{series.name}: the values in {year_list(years)} are over {_SPIKE} times those of the years on both "
                "sides. Check for a misplaced decimal point."
            )
            yield _concern(series, message, years)
        elif slip := next(slips_at_age(series), None):
            yield _concern(series, f"{series.name}: {slip[0]}", slip[1])
        grams = grams_per_unit(series) if series.kind in _WEIGHTS else None
        heaviest = [max(row.values()) for row in rows_of(series).values()] if grams else []
        if grams and median(heaviest) * grams > _HEAVIEST_GRAMS:
            message = (
                f"{series.name}: one fish weighs {number(median(heaviest))} {series.unit}. Check the unit."
            )
            yield _concern(series, message, [])
    for kind, other_kind in _PAIRS:
        for one, other in product(data.of_kind(kind), data.of_kind(other_kind)):
            yield from _between(one, other)
    for kinds in _SUMMED:
        parts = [series for kind in kinds for series in data.of_kind(kind) if _logs(series)]
        for one in parts[1:]:
            if (
                not (one.unit and parts[0].unit)
                and not holds_proportions(one)
                and not holds_proportions(parts[0])
            ):
                yield from _between(one, parts[0])


def _concern(series: Series, message: str, years: list[int]) -> Concern:
    return Concern(
        check="unit_slip",
        message=message,
        title=series.name,
        y_label=axis_label(series),
        log_scale=True,
        lines=lines_of(series),
        flagged_years=years,
    )


@kept_while_unchanged
def _logs(series: Series) -> Logs:
    logs = {y: {age: log10(v) for age, v in row.items() if v > 0} for y, row in rows_of(series).items()}
    return {year: row for year, row in logs.items() if row}


def _spikes(series: Series) -> list[int]:
    """Only among the years that matter: early, tiny landings often jump so."""
    values = {point.year: point.value for point in series.values if point.value}
    return [
        year
        for year, value in sorted(values.items())
        if value
        > max(median(values.values()), *(_SPIKE * values.get(year + step, value) for step in (-1, 1)))
    ]


def _slips(series: Series) -> dict[int, int]:
    """The years that are off, each with its power of 1,000."""
    logs = _logs(series)
    slips = _off_level(logs)
    if series.kind in _WEIGHTS:
        # Weights are steady enough for a slip in one cell to show. Catches of one age are not.
        for age in series.ages:
            own = {year: row[age] for year, row in logs.items() if age in row}
            if own and max(own.values()) - min(own.values()) >= _JUMP:
                slips = _off_level({year: {age: value} for year, value in own.items()}) | slips
    return slips


def _off_level(logs: Logs) -> dict[int, int]:
    """Follow the jumps from year to year, and return the years that are not on the commonest level."""
    levels = dict.fromkeys(list(logs)[:1], 0)
    for (before, earlier), (year, later) in pairwise(logs.items()):
        steps = [later[age] - earlier[age] for age in later if age in earlier]
        step = median(steps) if steps else 0
        levels[year] = levels[before] + (round(step / 3) if abs(step) >= _JUMP else 0)
    usual = Counter(levels.values()).most_common(1)
    return {
        year: max(-4, min(level - usual[0][0], 4)) for year, level in levels.items() if level != usual[0][0]
    }


def _between(one: Series, other: Series) -> Iterator[Concern]:
    first, second = _logs(one), _logs(other)
    gaps = [row[age] - second[y][age] for y, row in first.items() for age in row if age in second.get(y, {})]
    sizes = grams_per_unit(one), grams_per_unit(other)
    shift = log10(sizes[0] / sizes[1]) if sizes[0] and sizes[1] else 0
    if gaps and abs(median(gaps) + shift) >= _JUMP:
        size = "larger" if median(gaps) + shift > 0 else "smaller"
        yield Concern(
            check="unit_slip",
            message=f"{one.name} is about 1,000 times {size} than {other.name.lower()}. Check their units.",
            title=f"{one.name} against {other.name.lower()}",
            y_label="Median over ages" if one.ages else axis_label(other),
            log_scale=True,
            lines=[line(axis_label(series), _medians(series)) for series in (one, other)],
            flagged_years=[],
        )


def _medians(series: Series) -> Mapping[int, float]:
    return {year: median(row.values()) for year, row in rows_of(series).items()}
