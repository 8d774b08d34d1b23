"""The indices of a Stock Synthesis data file, with their errors and ages."""

from fullcatch_core.data.reading._periods import Period
from fullcatch_core.data.reading._programs.index_weights import onto_stock_weights
from fullcatch_core.data.reading._programs.stream import draft_of
from fullcatch_core.data.reading._programs.synthesis_ages import POOLED, composition_draft, pooled
from fullcatch_core.data.reading._programs.synthesis_data import Contents, Rows, month_in, observed
from fullcatch_core.data.reading._programs.synthesis_weight_rows import START_OF_YEAR, Weights
from fullcatch_core.data.reading.drafts import Draft, Measure, Part

_MEASURES: dict[float, Measure] = {0: "numbers", 1: "biomass", 30: "ssb"}
_NORMAL, _DISCARDED = -1, 1


def add_indices(part: Part, contents: Contents, weights: Weights | None) -> None:
    years = range(contents.frame.years[0], contents.frame.years[-1] + 2)
    for number, fleet in contents.frame.fleets.items():
        seen, aged = (observed(rows, number, years) for rows in (contents.indices, contents.compositions))
        unit = contents.index_units.get(number, (1, 0))[0]
        if aged and not fleet.fishes and not (seen and unit in _MEASURES):
            contents.unused.append(f"the ages of {fleet.name}, which has no index")
        by_month: dict[float, Rows] = {}
        for row in seen:
            by_month.setdefault(month_in(row), []).append(row)
        # Catchability differs between seasons, so a fleet that is seen twice in a year is an index for each month.
        if len({(row[0].number, month_in(row)) for row in seen}) > len({row[0].number for row in seen}):
            part.notes.append(f"{fleet.name} is read as one index for each of its months.")
            series = {f"{fleet.name} month {month:g}": by_month[month] for month in sorted(by_month)}
        else:
            series = {fleet.name: seen} if seen else {}
        aged = [row for row in aged if not fleet.fishes or row[4].number != _DISCARDED]
        nearest = _at_the_indices(aged, seen)
        if seen and not fleet.fishes and (far := len(aged) - sum(map(len, nearest.values()))):
            contents.unused.append(f"{far} rows of the ages of {fleet.name}, from months without its index")
        for name, rows in series.items():
            months = {(int(row[0].number), month_in(row)) for row in rows}
            own = {
                year: found
                for (year, month), found in nearest.items()
                if len(series) == 1 or (year, month) in months
            }
            part.drafts += _index(name, number, rows, own, contents, weights)


def _at_the_indices(aged: Rows, seen: Rows) -> dict[tuple[int, float], Rows]:
    """Each value of an index takes the ages from the nearest month, unless they are nearer to another."""
    months: dict[float, list[float]] = {}
    for row in seen:
        months.setdefault(row[0].number, []).append(month_in(row))
    found: dict[tuple[int, float], Rows] = {}
    for row in aged:
        month = min((abs(one - month_in(row)), one) for one in months.get(row[0].number, [0]))[1]
        found.setdefault((int(row[0].number), month), []).append(row)
    for (year, month), rows in found.items():
        least = min(abs(month_in(row) - month) for row in rows)
        found[year, month] = [row for row in rows if not month or abs(month_in(row) - month) == least]
    return {when: rows for when, rows in found.items() if when[1] or len(months) == len(seen)}


def _index(
    name: str, number: int, rows: Rows, aged: dict[int, Rows], contents: Contents, weights: Weights | None
) -> list[Draft]:
    unit, distribution = contents.index_units.get(number, (1, 0))
    values, spreads = ([(int(row[0].number), None, row[at]) for row in rows] for at in (3, 4))
    index = draft_of(name, "index", values, measure=_MEASURES.get(unit))
    form = "natural" if distribution == _NORMAL else "log"
    errors = draft_of(f"{name} SE", "index_se", spreads, name=name, errors_of=index, error_form=form)
    for draft in (index, errors):
        draft.entries = [
            entry._replace(period=Period(f"month {month:g}", (month - 1) / 12))
            for entry, month in zip(draft.entries, map(month_in, rows), strict=True)
        ]
    if unit not in _MEASURES:
        index.left_out = f"its unit ({unit:g}) is not numbers, biomass or spawning biomass."
        return [index, errors]
    ages = contents.ages
    compositions = {year: pooled(own, len(ages)) for year, own in aged.items()}
    if index.measure == "biomass" and ages and weights and weights.has(number) and weights.has(START_OF_YEAR):
        seasons = {int(row[0].number): contents.frame.season(row) for row in rows}
        own = {year: weights.at(number, year, season, ages) for year, season in seasons.items()}
        stock = {year: weights.at(START_OF_YEAR, year, 1, ages) for year in seasons}
        onto_stock_weights(index, own, stock, compositions, [errors] * (distribution == _NORMAL))
    if not aged or contents.frame.fleets[number].fishes:
        return [index, errors]
    shares = composition_draft(
        f"{name} ages", "index_proportions", compositions, ages, aged[min(aged)][0][0].row
    )
    shares.errors_of = index
    shares.notes += [POOLED] * any(len(own) > 1 for own in aged.values())
    return [index, errors, shares]
