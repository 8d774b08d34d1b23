"""Risk against yield, each scenario's trajectories, and the search's candidates."""

from typing import Any, NamedTuple

from fullcatch_core.advice._strategy.answer import Candidate, Evaluation, RowAnswer, SearchAnswer, Statistics
from fullcatch_core.advice._strategy.design import NAME
from fullcatch_core.advice._strategy.findings import PRECAUTIONARY
from fullcatch_core.contracts._result import Quantity, Result
from fullcatch_core.models.registry import MODELS
from fullcatch_core.wording import number, span
from fullcatch_frontend._advice.lines import add_points
from fullcatch_frontend.figures.chart import Chart, axis_title, plain
from fullcatch_frontend.figures.figure import Figure, as_csv
from fullcatch_frontend.figures.palette import ALARM, AS_REPORTED, DASHES, OBSERVED, SEQUENCE

_PAST_YEARS = 15
# With more procedures than this, their bands would hide each other.
_MOST_BANDS = 3
_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "x", "star", "cross", "triangle-down")
_COLOURS = [colour for colour in SEQUENCE if colour not in (AS_REPORTED, ALARM)]


class Look(NamedTuple):
    label: str
    colour: str
    dash: str


def figures(result: Result) -> list[Figure]:
    answer = Evaluation.model_validate(result.analyses[NAME])
    looks, found = _looks(answer), []
    if answer.rows:
        found.append(_trade_off(answer, looks))
    if answer.search:
        found.append(_search(answer, answer.search))
    else:
        found = [one.model_copy(update={"size": "full"}) for one in found]
    by_scenario = [
        (place, rows)
        for place, scenario in reversed(list(enumerate(answer.scenarios, 1)))
        if (rows := [row for row in answer.rows if row.scenario == scenario.name])
    ]
    for key in ("ssb", "landings"):
        found += [_paths(result, answer, rows, looks, key, place) for place, rows in by_scenario]
    return found + [_risks(answer, rows, looks, place) for place, rows in by_scenario]


def _looks(answer: Evaluation) -> dict[str, Look]:
    """An ending that all the names share is left off. Trusting the landings has its usual colour."""
    names = [str(one.name) for one in answer.procedures]
    endings = {name.partition(", ")[2] for name in names}
    trusting = next((one.name for one in answer.procedures if one.assessment == "reported"), None)
    others = [name for name in names if name != trusting]
    return {
        name: Look(
            name.partition(", ")[0] if len(endings) == 1 else name,
            AS_REPORTED if name == trusting else _COLOURS[others.index(name) % len(_COLOURS)],
            "dash" if name == trusting else DASHES[2 * (others.index(name) // len(_COLOURS))],
        )
        for name in names
    }


def _landings_title(answer: Evaluation) -> str:
    return axis_title(Quantity(label="Landings", unit=answer.catch_unit))


def _bars(errors: list[float], colour: str) -> dict[str, Any]:
    return {"type": "data", "array": [2 * one for one in errors], "color": colour, "thickness": 1, "width": 0}


def _risk_against_landings(answer: Evaluation, limit: float, risks: list[float]) -> Chart:
    chart = Chart("Risk 3 (%)", _landings_title(answer))
    highest = min(100 * max(2 * limit, *risks), 100)
    chart.layout["xaxis"].update(range=[-0.03 * highest, 1.05 * highest], hoverformat=".1f")
    line = {"color": ALARM, "width": 1, "dash": "dot"}
    box = {"type": "line", "x0": 100 * limit, "x1": 100 * limit, "yref": "paper", "y0": 0, "y1": 1}
    chart.layout["shapes"].append(box | {"line": line})
    return chart


def _trade_off(answer: Evaluation, looks: dict[str, Look]) -> Figure:
    chart = _risk_against_landings(
        answer, PRECAUTIONARY, [row.risk3 + 2 * row.risk3_error for row in answer.rows]
    )
    symbols = {str(one.name): symbol for one, symbol in zip(answer.scenarios, _SYMBOLS, strict=False)}
    for name, look in looks.items():
        rows = [row for row in answer.rows if row.procedure == name]
        chart.add(
            (100 * row.risk3 for row in rows),
            (row.landings for row in rows),
            look.label,
            mode="markers",
            marker={"color": look.colour, "size": 11, "symbol": [symbols[row.scenario] for row in rows]},
            error_x=_bars([100 * row.risk3_error for row in rows], look.colour),
            error_y=_bars([row.landings_error for row in rows], look.colour),
            text=[plain(row.scenario) for row in rows],
            hovertemplate="%{text}: %{y} at %{x}%",
        )
    for name, symbol in symbols.items():
        chart.points([None], [None], name, OBSERVED, symbol=f"{symbol}-open", size=9)
    fields = [name for name in Statistics.model_fields if name != "years"]
    counts = ["replicates", "fits", "failed_fits", "rebuild_years"]
    numbers = [
        [row.scenario, row.procedure, *period.years]
        + [getattr(period, name) for name in fields]
        + [getattr(row, name) for name in counts]
        for row in answer.rows
        for period in row.periods
    ]
    return Figure(
        key="strategy-trade-off",
        section=NAME,
        title=f"Yield against risk, {span(*answer.rows[0].years)}",
        caption="Higher and further left is better, and only a risk clearly left of the dotted line is precautionary. "
        "Bars are two Monte Carlo errors. The CSV has every statistic of every period.",
        plot=chart.plot(),
        csv=as_csv(["scenario", "procedure", "first_year", "last_year", *fields, *counts], numbers),
    )


def _search(answer: Evaluation, search: SearchAnswer) -> Figure:
    chart = _risk_against_landings(answer, search.risk, [one.risk3 for one in search.candidates])
    for place, trigger in enumerate(dict.fromkeys(one.trigger for one in search.candidates)):
        own = [one for one in search.candidates if one.trigger == trigger]
        chart.line(
            (100 * one.risk3 for one in own),
            (one.landings for one in own),
            f"Trigger {number(trigger)}",
            _COLOURS[place % len(_COLOURS)],
            DASHES[place % len(DASHES)],
            mode="lines+markers",
            text=[f"F {number(one.f)}" for one in own],
            hovertemplate="%{text}: %{y} at %{x}%",
        )
    if best := search.best:
        name = f"Best: F {number(best.f)}"
        chart.points([100 * best.risk3], [best.landings], name, OBSERVED, symbol="circle-open", size=16)
    return Figure(
        key="strategy-search",
        section=NAME,
        title="The search for F and trigger",
        caption=f"“{search.procedure}” under “{search.scenario}”. Along each line, F rises.",
        plot=chart.plot(),
        csv=as_csv(
            list(Candidate.model_fields), (list(one.model_dump().values()) for one in search.candidates)
        ),
    )


def _paths(
    result: Result, answer: Evaluation, rows: list[RowAnswer], looks: dict[str, Look], key: str, place: int
) -> Figure:
    """Every scenario has the same scale."""
    size, banded = Quantity(label=answer.size_label, unit=answer.size_unit), len(looks) <= _MOST_BANDS
    chart = Chart("Year", axis_title(size) if key == "ssb" else _landings_title(answer))
    bands = [getattr(row.trajectories, key) for row in answer.rows]
    tops = [value for one in bands for value in (one.upper if banded else one.median)]
    if key == "ssb":
        past = result.series[MODELS[result.model].family.projected][-_PAST_YEARS:]
        tops += [point.upper for point in past] + [answer.blim]
        chart.estimates(past, "Fitted", OBSERVED)
        add_points(chart, {"blim": answer.blim}, (past[0].year, answer.years[-1]), biomass=True)
        for trace in chart.traces:
            trace["showlegend"] = False
    chart.layout["yaxis"]["range"] = [0, 1.04 * max(tops) or 1]
    numbers: list[list[object]] = []
    for row in rows:
        band, (label, colour, dash) = getattr(row.trajectories, key), looks[row.procedure]
        if banded:
            chart.band(answer.years, band.lower, band.upper, "", colour, legendgroup=plain(label))
        chart.line(answer.years, band.median, label, colour, dash, legendgroup=plain(label))
        by_year = zip(answer.years, band.median, band.lower, band.upper, strict=True)
        numbers += [[row.scenario, row.procedure, *one] for one in by_year]
    return Figure(
        key=f"strategy-{key}-{place}",
        section=NAME,
        title=f"{size.label if key == 'ssb' else 'Landings'}: {rows[0].scenario}",
        caption=f"Medians{', with the middle 90% of the stocks' * banded}."
        + " The level line is Blim." * (key == "ssb"),
        plot=chart.plot(),
        csv=as_csv(["scenario", "procedure", "year", "median", "lower", "upper"], numbers),
    )


def _risks(answer: Evaluation, rows: list[RowAnswer], looks: dict[str, Look], place: int) -> Figure:
    chart = Chart("Year", "Stocks below Blim (%)")
    highest = max(2 * PRECAUTIONARY, *(risk for row in answer.rows for risk in row.trajectories.risk))
    chart.layout["yaxis"]["range"] = [-2 * highest, 104 * highest]
    chart.level(100 * PRECAUTIONARY)
    for row in rows:
        chart.line(answer.years, (100 * risk for risk in row.trajectories.risk), *looks[row.procedure])
    numbers = [
        [row.scenario, row.procedure, year, risk]
        for row in rows
        for year, risk in zip(answer.years, row.trajectories.risk, strict=True)
    ]
    return Figure(
        key=f"strategy-risk-{place}",
        section=NAME,
        title=f"Risk: {rows[0].scenario}",
        caption="The dotted line is 5%.",
        plot=chart.plot(),
        csv=as_csv(["scenario", "procedure", "year", "risk"], numbers),
    )
