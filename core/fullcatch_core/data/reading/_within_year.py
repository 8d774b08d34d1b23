"""Series by quarter or month become yearly: catches are summed, and an index is timed or parted by period."""

from collections import Counter
from dataclasses import replace
from statistics import fmean

from fullcatch_core.data.reading._catch_words import fate_in, own_words
from fullcatch_core.data.reading._dates import stands_for_a_year
from fullcatch_core.data.reading._intervals import has_intervals, sum_intervals
from fullcatch_core.data.reading._periods import Period, month_of, period_named
from fullcatch_core.data.reading._placed import Cells, observations
from fullcatch_core.data.reading.choices import how_to_choose
from fullcatch_core.data.reading.drafts import Draft, Part, make_labels_distinct
from fullcatch_core.data.reading.numerals import is_missing
from fullcatch_core.data.series import Kind
from fullcatch_core.errors import InputError
from fullcatch_core.wording import listed, year_list

_NUMBERS: tuple[Kind, ...] = ("catch_at_age", "landings_at_age", "discards_at_age")
_SUMMED: tuple[Kind, ...] = (
    "landings",
    "fleet_landings",
    "discards",
    "effort",
    "catch_lower",
    "catch_upper",
    *_NUMBERS,
)
_CAUGHT_WEIGHTS: tuple[Kind, ...] = ("catch_weight", "landing_weight", "discard_weight")
_A_DAY, _NEW_YEAR = 1 / 365, 1 / 6

ByPeriod = dict[tuple[int, int | None], dict[Period | None, float | None]]


def _periods(draft: Draft) -> list[Period]:
    return sorted(
        {entry.period for entry in draft.entries if entry.period}, key=lambda one: (one.time or 0, one.label)
    )


def _has_several(draft: Draft) -> bool:
    return len({(*entry[:2], entry.period) for entry in draft.entries}) > len(
        {entry[:2] for entry in draft.entries}
    )


def arrange_periods(part: Part) -> None:
    _join_columns(part)
    for draft in (draft for draft in part.drafts if draft.wanted):
        if _has_several(draft):
            draft.entries = [entry._replace(period=month_of(entry.period)) for entry in draft.entries]
        parted = {entry.year for entry in draft.entries if entry.period and not entry.period.whole}
        draft.entries = [e for e in draft.entries if not (e.period and e.period.whole and e.year in parted)]
    for index in [
        draft for draft in part.drafts if draft.wanted and draft.kind == "index" and _periods(draft)
    ]:
        if _has_several(index):
            _part_index(part, index)
        elif index.timing is None:
            _time_index(part, index)


def _time_index(part: Part, index: Draft) -> None:
    periods = [entry.period for entry in index.entries if entry.period and not is_missing(entry.cell)]
    dated = [period for period in periods if not (period.day and stands_for_a_year(period.day))]
    times = [period.time for period in dated if period.time is not None]
    if periods and not dated:
        index.notes.append(
            "1 January and 31 December are taken to stand for the year, and give it no timing."
        )
    elif times and min(times) < 0.5 < max(times) and all(min(time, 1 - time) < _NEW_YEAR for time in times):
        example = how_to_choose(part.guess.file, **part.address, columns={index.label: {"timing": 0}})
        cause = f"the dates of {index.label} lie on both sides of New Year, so their mean is no time for it."
        cure = f"Give each winter's survey the year that it starts or ends, and set its timing {example}"
        part.faults.append(InputError(part.place, cause, cure))
    elif times:
        index.timing = round(fmean(times), 9)
        spread = f", the mean of {min(times):.3g} to {max(times):.3g}" * (max(times) - min(times) > _A_DAY)
        index.notes.append(f"going by its dates, it is timed at {index.timing:.3g} of the year{spread}.")


def _join_columns(part: Part) -> None:
    """Columns such as Q1 to Q4 of one catch become one draft."""
    groups: dict[object, list[tuple[Draft, Period]]] = {}
    for draft in part.drafts:
        if (
            draft.wanted
            and draft.kind in _SUMMED
            and (period := period_named(" ".join(own_words(draft.heading))))
        ):
            fleet = draft.key[1] if draft.key[1] != draft.heading else ""
            groups.setdefault((draft.kind, fate_in(draft.heading), fleet), []).append((draft, period))
    for group in (group for group in groups.values() if len(group) > 1):
        first = group[0][0]
        first.entries = [entry._replace(period=period) for draft, period in group for entry in draft.entries]
        first.heading, first.notes = " ".join(w for w in first.heading.split("_") if fate_in(w)), []
        for draft, _ in group[1:]:
            draft.left_out = f'it is counted in the yearly sum, under "{first.label}".'


def _part_index(part: Part, index: Draft) -> None:
    """Catchability differs between seasons, so each period is an index of its own."""
    errors = [draft for draft in part.drafts if draft.errors_of is index and draft.wanted]
    periods = _periods(index)
    if any(entry.period is None for entry in index.entries):
        return
    for period in periods:
        twins = [
            replace(
                draft,
                label=f"{draft.label} {period.label}",
                name=f"{draft.name} {period.label}",
                given_name=draft.given_name and f"{draft.given_name} {period.label}",
                entries=[entry for entry in draft.entries if entry.period == period],
                notes=[],
            )
            for draft in (index, *errors)
        ]
        twins[0].timing = period.time
        for twin in twins:
            twin.errors_of = None if twin is twins[0] else twins[0]
            if chosen := part.choice.columns.get(twin.label):
                twin.apply(chosen)
        part.drafts += [twin for twin in twins if twin.entries]
    for draft in (index, *errors):
        draft.count_as(f"it is read as one series for each of {listed(one.label for one in periods)}.")
    make_labels_distinct(part.drafts)


def _by_period(draft: Draft) -> ByPeriod:
    cells: ByPeriod = {}
    for entry, point in zip(draft.entries, draft.values or (), strict=True):
        cells.setdefault((entry.year, entry.age), {})[entry.period] = point.value
    return cells


def sum_periods(part: Part) -> None:
    """Put each draft's values in order, with one for each year and age."""
    valued = [draft for draft in part.drafts if draft.wanted and draft.values is not None]
    tables = {draft: _by_period(draft) for draft in valued if _has_several(draft)}
    for draft in valued:
        numbers = [tables[one] for one in tables if one.kind in _NUMBERS and one.key == draft.key]
        if draft.kind in _SUMMED and has_intervals(draft):
            sum_intervals(part, draft)
        elif draft not in tables:
            draft.values = sorted(draft.values or (), key=lambda point: (point.year, point.age or 0))
        elif draft.kind in _SUMMED:
            draft.values = observations(_sums(draft, tables[draft]))
        elif draft.kind in _CAUGHT_WEIGHTS and len(numbers) == 1:
            draft.values = observations(
                {spot: _mean(row, numbers[0].get(spot, {})) for spot, row in tables[draft].items()}
            )
            draft.notes.append("the weights of each year's periods are averaged by the numbers caught.")
        else:
            cause = f"{draft.label} has several values a year, and only catches and effort can be summed."
            part.faults.append(InputError(part.place, cause, "Give one value for each year."))
            draft.values = None


def _sums(draft: Draft, table: ByPeriod) -> Cells:
    periods = [period for period in _periods(draft) if not period.whole]
    had: dict[int, set[Period | None]] = {}
    for (year, _), row in table.items():
        had.setdefault(year, set()).update(row)
    usual = {
        period
        for period, count in Counter(p for one in had.values() for p in one).items()
        if 2 * count > len(had)
    }
    short = {year for year, own in had.items() if usual - own and not any(p is None or p.whole for p in own)}
    last = max(had)
    # A last year that stops early is not over yet, and its sum would pass for a fall in the catch.
    unfinished = (
        {last} if last in short and [p for p in periods if p in usual][-1] not in had[last] else set()
    )
    shown = [period.label for period in periods]
    draft.notes = [note for note in draft.notes if "missing in" not in note]
    draft.notes.append(
        f"each year is the sum of its periods ({listed(shown) if len(shown) <= 4 else f'{shown[0]} to {shown[-1]}'})."
    )
    if unfinished:
        draft.notes.append(
            f"{last} lacks its last periods, so it is read as missing. Write 0 if nothing was caught."
        )
    if short - unfinished:
        draft.notes.append(
            f"some periods have no row in {year_list(short - unfinished)}, and count as no catch."
        )
    sums: Cells = {}
    for spot, row in table.items():
        values = [value for value in row.values() if value is not None]
        sums[spot] = sum(values) if len(values) == len(row) and spot[0] not in unfinished else None
    if gaps := {year for (year, _), value in sums.items() if value is None} - unfinished:
        draft.notes.append(
            f"a period is missing in {year_list(gaps)}, so the sum is too. Write 0 if nothing was caught."
        )
    return sums


def _mean(
    weights: dict[Period | None, float | None], numbers: dict[Period | None, float | None]
) -> float | None:
    pairs = [(weight, numbers.get(period) or 0) for period, weight in weights.items() if weight]
    count = sum(number for _, number in pairs)
    return sum(weight * number for weight, number in pairs) / count if count else None
