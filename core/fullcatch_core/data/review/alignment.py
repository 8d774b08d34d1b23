"""Years and ages that one series has and another, which must go with it, lacks."""

from collections.abc import Iterable, Iterator

from fullcatch_core.data.review.concern import Concern, line, rows_of
from fullcatch_core.data.series import Kind, Series, StockData
from fullcatch_core.wording import listed, span, year_list

_BIOLOGY: tuple[Kind, ...] = ("catch_weight", "stock_weight", "maturity", "natural_mortality")


def misalignments(data: StockData) -> Iterator[Concern]:
    landings, numbers = data.find("landings"), data.find("catch_at_age")
    for catch in (landings, numbers):
        if catch and (gaps := set(range(catch.years[0], catch.years[-1])) - set(catch.years)):
            message = f"{catch.name} has no value for {year_list(gaps)}. Write 0 if nothing was caught."
            yield _concern(message, [catch], gaps)
    if numbers:
        biology = [series for series in data.series if series.kind in _BIOLOGY]
        for series in biology:
            yield from _covers(series, numbers)
        yield from _past_plus_group(biology, numbers)
    if landings:
        for series in data.of_kind("effort"):
            yield from _covers(series, landings)
    for index in data.of_kind("index"):
        catch = (numbers or landings) if index.ages else (landings or numbers)
        if catch and not set(index.years) & set(catch.years):
            message = f"{index.name} ({_period(index)}) shares no year with the catch ({_period(catch)})."
            yield _concern(f"{message} Check the years of both.", [catch, index], index.years)
        if numbers and (beyond := set(index.ages) - set(numbers.ages)):
            message = f"{index.name} has {_ages(beyond)}, which the catch at age does not have."
            yield _concern(f"{message} Check the ages of both.", [numbers, index], ())
        errors = data.find("index_se", index.name)
        if errors and (lacking := set(index.years) - set(errors.years)):
            yield _concern(
                f"{index.name} has no standard error for {year_list(lacking)}.", [index, errors], lacking
            )


def _covers(series: Series, catch: Series) -> Iterator[Concern]:
    years = set(catch.years) - set(series.years)
    ages = set(catch.ages) - set(series.ages) if series.ages else set()
    lacks = " or for ".join(filter(None, (year_list(years), _ages(ages) if ages else "")))
    if lacks:
        message = f"{series.name} has no values for {lacks}, where {catch.name.lower()} has."
        yield _concern(f"{message} Add them, or leave those out of the fit.", [catch, series], years)


def _past_plus_group(biology: list[Series], catch: Series) -> Iterator[Concern]:
    last = catch.ages[-1] if catch.ages and catch.plus_group else None
    if older := [series for series in biology if last is not None and series.ages and series.ages[-1] > last]:
        names, one = listed(series.name.lower() for series in older), len(older) == 1
        message = (
            f"{catch.name} ends in the plus group {last}+, but {names} {'goes' if one else 'go'} on to age "
            f"{max(series.ages[-1] for series in older)}, so {'its' if one else 'each'} value at {last} is not that "
            "of the plus group."
        )
        yield _concern(message, [catch, *older], ())


def _ages(ages: set[int]) -> str:
    return f"age{'s' * (len(ages) > 1)} {year_list(ages)}"


def _period(series: Series) -> str:
    return span(series.years[0], series.years[-1])


def _concern(message: str, shown: list[Series], years: Iterable[int]) -> Concern:
    counts = [{year: float(len(row)) for year, row in rows_of(series).items()} for series in shown]
    names = [f"{one.name}, standard error" if one.kind == "index_se" else one.name for one in shown]
    return Concern(
        check="alignment",
        message=message,
        title="What each series covers",
        y_label="Values in the year",
        lines=[line(name, count) for name, count in zip(names, counts, strict=True)],
        flagged_years=sorted(years),
    )
