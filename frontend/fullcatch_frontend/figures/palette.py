"""Okabe and Ito's colour-blind-safe colours, each with one meaning. `base.css` and `bounds-chart.js` match."""

ESTIMATE = "#0072b2"
OBSERVED = "#1f2933"
BOUNDS = "#e69f00"
AS_REPORTED = "#cc79a7"
TRUTH = "#009e73"
ALARM = "#d55e00"
REFERENCE = "#7b8794"

# For several lines of one kind, such as runs or ages. They differ in dash as well.
SEQUENCE = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7b8794")
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot", "solid")


def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"
