"""The stock by year, as the sheet's panels and the standard graphs show it."""

from dataclasses import dataclass

from fullcatch_core.advice._scenario_answer import ScenarioTable
from fullcatch_core.contracts._result import Result, YearEstimate
from fullcatch_core.errors import InputError
from fullcatch_frontend._advice.tables import scenarios_of


@dataclass(frozen=True)
class Summary:
    """Landings and discards are as reported, and `unreported` is what the fit adds to them.

    `series` end with the last year of catch. The table's first year follows them.
    """

    table: ScenarioTable
    series: dict[str, list[YearEstimate]]
    units: dict[str, str]
    landings: dict[int, float]
    discards: dict[int, float]
    unreported: dict[int, float]

    def estimates(self, key: str) -> dict[int, float]:
        first = self.table.first_year
        after = {"ssb": {first.year: first.ssb}, "recruitment": {first.year: first.recruits}}
        return {point.year: point.estimate for point in self.series[key]} | after.get(key, {})


def summary_of(result: Result) -> Summary:
    table = scenarios_of(result)
    if table is None:
        raise InputError(
            "Advice sheet",
            "this run has no catch scenarios.",
            'Add the analysis "forecast" (Catch options) to a run of a model with ages and absolute numbers.',
        )
    series = {
        key: [point for point in result.series.get(key, []) if point.year < table.first_year.year]
        for key in ("catch", "recruitment", "fbar", "ssb", "biomass")
    }
    removed = {point.year: point.estimate for point in series["catch"]}
    reported = {one.year: one.reported for one in result.catch_record if one.reported is not None}
    if not result.catch_record:
        reported = removed
    doubted = {
        one.year
        for one in result.catch_record
        if one.reported is None or not one.lower == one.upper == one.reported
    }
    landings = {year: value * table.landed_share.get(year, 1) for year, value in reported.items()}
    return Summary(
        table,
        series,
        {key: quantity.unit for key, quantity in result.quantities.items()},
        landings,
        {year: reported[year] - value for year, value in landings.items()} if table.landed_share else {},
        {year: removed[year] - reported.get(year, 0) for year in removed if year in doubted},
    )
