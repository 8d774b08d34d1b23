"""A run as ICES's standard-graph XML."""

from collections import defaultdict

from fullcatch_core.contracts._result import Result
from fullcatch_core.contracts._scenario_options import StockCodes
from fullcatch_core.data._standard_graphs import StandardGraphs, write
from fullcatch_core.data.series import Series
from fullcatch_core.data.units import fish_per_unit, tonnes_per_unit
from fullcatch_frontend._advice.summary import summary_of
from fullcatch_frontend.exports.report import Subject

_SERIES = {"recruitment": "Recruitment", "biomass": "TBiomass", "ssb": "StockSize", "fbar": "FishingPressure"}
_BIOMASSES = {"blim": "Blim", "bpa": "Bpa", "msy_btrigger": "MSYBtrigger"}
_FS = {"flim": "Flim", "fpa": "Fpa", "fmsy": "FMSY"}
_UNITS = {
    "catch": ("CatchesLandingsUnits", "t"),
    "ssb": ("StockSizeUnits", "t"),
    "recruitment": ("RecruitmentUnits", "NE3"),
}


def _to_ices_unit(unit: str) -> float | None:
    """Tonnes, or thousands of fish, in one `unit`. None where the data state no known unit."""
    stated = [Series(kind="landings", name="unit", unit=one[:60], values=[]) for one in unit.split(" × ")]
    fish, tonnes = fish_per_unit(stated[0]), tonnes_per_unit(stated[-1])
    if len(stated) > 1:
        return fish and tonnes and fish * tonnes
    return fish / 1000 if fish else tonnes


def _short(value: float) -> float:
    return float(round(value)) if abs(value) >= 1000 else float(f"{value:.4g}")


def standard_graphs_xml(result: Result, subject: Subject) -> bytes:
    """A quantity whose unit is unknown is written as it stands, with no unit."""
    summary = summary_of(result)
    table, codes = (
        summary.table,
        StockCodes.model_validate(result.analyses["forecast"]["options"]["standard_graphs"]),
    )
    known = {
        key: factor for key in (*_UNITS, "biomass") if (factor := _to_ices_unit(summary.units.get(key, "")))
    }
    years: dict[int, dict[str, float]] = defaultdict(dict)

    def add(element: str, key: str, values: dict[int, float]) -> None:
        for year, value in values.items():
            years[year][element] = _short(value * known.get(key, 1))

    for key, element in _SERIES.items():
        add(element, key, summary.estimates(key))
        doubted = [point for point in summary.series[key] if point.lower < point.upper]
        add(f"Low_{element}", key, {point.year: point.lower for point in doubted})
        add(f"High_{element}", key, {point.year: point.upper for point in doubted})
    add(
        "Catches",
        "catch",
        {year: value + summary.discards.get(year, 0) for year, value in summary.landings.items()},
    )
    add("Landings", "catch", summary.landings)
    add("Discards", "catch", summary.discards)
    add("Unallocated_Removals", "catch", summary.unreported)

    points = table.points.values()
    stock: dict[str, float | str] = {
        "StockCode": codes.stock_code or subject.title,
        "AssessmentYear": table.first_year.year,
        "StockCategory": codes.category,
        "Fage": "{}-{}".format(*table.fbar_ages),
        "ConfidenceIntervalDefinition": f"{result.settings['interval']:.0%}",
        "RecruitmentAge": table.recruitment_age,
        "RecruitmentDescription": "Recruitment",
        "FishingPressureDescription": "F",
        "StockSizeDescription": "SSB",
        "NameSystemProducedFile": f"Fullcatch {result.engine}",
        "ContactPerson": codes.contact or "",
        "Purpose": codes.purpose,
        "ModelType": codes.model_type,
        "ModelName": codes.model_name,
    }
    stock |= {element: code for key, (element, code) in _UNITS.items() if key in known}
    stock |= {
        _BIOMASSES[name]: _short(points[name] * known.get("ssb", 1)) for name in _BIOMASSES if name in points
    }
    stock |= {_FS[name]: _short(points[name]) for name in _FS if name in points}
    return write(StandardGraphs(stock, dict(years))).encode()
