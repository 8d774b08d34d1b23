"""A small builder for Plotly's JSON, in the house style. All text given to it stays text."""

from collections.abc import Iterable, Sequence
from html import escape
from math import isfinite, sqrt
from typing import Any

from fullcatch_core.contracts._result import Quantity, YearEstimate
from fullcatch_frontend.figures.palette import ALARM, ESTIMATE, OBSERVED, REFERENCE, faded

Numbers = Iterable[float | None]

_FONT = "system-ui, -apple-system, 'Segoe UI', Roboto, sans-serif"
_LARGEST_BUBBLE = 20
_LONGEST_UPRIGHT = 30


def plain(text: str) -> str:
    """Plotly reads tags in labels, and shows these entities as the characters."""
    return escape(text, quote=False)


def axis_title(quantity: Quantity) -> str:
    return f"{quantity.label} ({quantity.unit})" if quantity.unit else quantity.label


def _clean(values: Numbers) -> list[float | None]:
    return [float(f"{value:.7g}") if value is not None and isfinite(value) else None for value in values]


def axis(title: str, **options: Any) -> dict[str, Any]:
    style = {"gridcolor": "#eef1f4", "linecolor": "#9aa5b1", "ticks": "outside", "tickcolor": "#9aa5b1"}
    text = {"text": plain(title), "standoff": 8, "font": {"size": 13}}
    digits = {"exponentformat": "none", "separatethousands": True}
    return {"title": text, "automargin": True, "zeroline": False, **digits, **style, **options}


class Chart:
    def __init__(self, x_title: str, y_title: str, from_zero: bool = True, legend: bool = True) -> None:
        self.traces: list[dict[str, Any]] = []
        years = {"tickformat": "d", "hoverformat": "d", "showgrid": False} if x_title == "Year" else {}
        self.layout: dict[str, Any] = {
            "xaxis": axis(x_title, **years),
            "yaxis": axis(y_title, rangemode="tozero" if from_zero else "normal", hoverformat=",.3r"),
            "font": {"family": _FONT, "size": 13, "color": OBSERVED},
            "margin": {"l": 8, "r": 12, "t": 8, "b": 8},
            "showlegend": legend,
            "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom", "traceorder": "normal"},
            "hovermode": "x unified" if years else "closest",
            "shapes": [],
        }
        if len(y_title) > _LONGEST_UPRIGHT:
            # A plot is not as high as this title is long, so the unit goes on a line of its own.
            self.layout["yaxis"]["title"]["text"] = plain(y_title).replace(" (", "<br>(", 1)

    def add(self, x: Numbers, y: Numbers, name: str, **style: Any) -> None:
        self.traces.append({"type": "scatter", "x": _clean(x), "y": _clean(y), "name": plain(name), **style})

    def line(self, x: Numbers, y: Numbers, name: str, colour: str, dash: str = "solid", **style: Any) -> None:
        self.add(
            x, y, name, **{"mode": "lines", "line": {"color": colour, "width": 2, "dash": dash}, **style}
        )

    def points(self, x: Numbers, y: Numbers, name: str, colour: str = OBSERVED, **marker: Any) -> None:
        self.add(x, y, name, mode="markers", marker={"color": colour, "size": 6, **marker})

    def band(
        self, x: Sequence[float], lower: Numbers, upper: Numbers, name: str, colour: str, **style: Any
    ) -> None:
        """The area between two lines. It has a legend entry if it has a name."""
        outline = [*lower, *reversed(list(upper))]
        look = {"mode": "lines", "line": {"width": 0}, "fill": "toself", "fillcolor": faded(colour, 0.18)}
        self.add(
            [*x, *reversed(x)],
            outline,
            name,
            **{"hoverinfo": "skip", "showlegend": bool(name), **look, **style},
        )

    def estimates(
        self,
        points: Sequence[YearEstimate],
        name: str,
        colour: str = ESTIMATE,
        dash: str = "solid",
        band: str = "",
    ) -> None:
        """A series with its interval, which `band` names in the legend."""
        years = [point.year for point in points]
        lower, upper = _clean(p.lower for p in points), _clean(p.upper for p in points)
        self.band(years, lower, upper, band, colour, legendgroup=plain(name))
        self.line(
            years,
            (point.estimate for point in points),
            name,
            colour,
            dash,
            legendgroup=plain(name),
            customdata=list(zip(lower, upper, strict=True)),
            hovertemplate="%{y:,.3r} (%{customdata[0]:,.3r} to %{customdata[1]:,.3r})",
        )

    def bubbles(self, cells: Sequence[tuple[int, int, float]], names: tuple[str, str]) -> None:
        """(year, age, value) as circles whose area is the value's size: filled if positive, open if negative."""
        largest = max((abs(value) for _, _, value in cells), default=0) or 1
        for name, colour, symbol, sign in (
            (names[0], ESTIMATE, "circle", 1),
            (names[1], ALARM, "circle-open", -1),
        ):
            if chosen := [cell for cell in cells if sign * cell[2] > 0]:
                years, ages, values = zip(*chosen, strict=True)
                sizes = _clean(_LARGEST_BUBBLE * sqrt(abs(value) / largest) for value in values)
                marker = {"color": faded(colour, 0.7), "symbol": symbol, "size": sizes}
                hover = "%{x}, age %{y}: %{customdata:,.3r}<extra></extra>"
                self.add(
                    years,
                    ages,
                    name,
                    mode="markers",
                    marker=marker,
                    customdata=_clean(values),
                    hovertemplate=hover,
                )
        self.layout["hovermode"] = "closest"
        self.layout["yaxis"].update(rangemode="normal", dtick=1 if len({c[1] for c in cells}) < 14 else 2)

    def level(self, y: float, yref: str = "y") -> None:
        """A dotted horizontal line."""
        line = {"color": REFERENCE, "width": 1, "dash": "dot"}
        shape = {
            "type": "line",
            "xref": "paper",
            "x0": 0,
            "x1": 1,
            "yref": yref,
            "y0": y,
            "y1": y,
            "line": line,
        }
        self.layout["shapes"].append(shape)

    def shade(self, first: int, last: int, colour: str) -> None:
        """A tint behind the years `first` to `last`."""
        look = {"fillcolor": faded(colour, 0.1), "line": {"width": 0}, "layer": "below"}
        box = {"type": "rect", "x0": first - 0.5, "x1": last + 0.5, "yref": "paper", "y0": 0, "y1": 1}
        self.layout["shapes"].append(box | look)

    def plot(self) -> dict[str, Any]:
        return {"data": self.traces, "layout": self.layout}
