"""The state of the stock and the fishery against reference points, in ICES's terms."""

from typing import NamedTuple

from fullcatch_core.advice._rounding import rounded, whole
from fullcatch_core.contracts._points import Points
from fullcatch_frontend._advice.tables import Row, Table

_YEARS = 3


class State(NamedTuple):
    words: str
    tone: str = ""


_UNDEFINED = State("Undefined")


def _msy_fishing(f: float, points: Points) -> State:
    if points.fmsy is None:
        return _UNDEFINED
    return State("At or below Fmsy", "good") if f <= points.fmsy else State("Above Fmsy", "bad")


def _precautionary_fishing(f: float, points: Points) -> State:
    if points.flim and f > points.flim:
        return State("Above Flim", "bad")
    if points.fpa:
        return State("At or below Fpa", "good") if f <= points.fpa else State("Above Fpa", "caution")
    return State("At or below Flim") if points.flim else _UNDEFINED


def _msy_stock(ssb: float, points: Points) -> State:
    if points.msy_btrigger is None:
        return _UNDEFINED
    return (
        State("Below Btrigger", "bad") if ssb < points.msy_btrigger else State("At or above Btrigger", "good")
    )


def _precautionary_stock(ssb: float, points: Points) -> State:
    if points.blim and ssb < points.blim:
        return State("Below Blim", "bad")
    if points.bpa:
        return State("Below Bpa", "caution") if ssb < points.bpa else State("At or above Bpa", "good")
    return State("At or above Blim") if points.blim else _UNDEFINED


def status_table(fbar: dict[int, float], ssb: dict[int, float], points: Points) -> Table:
    """`fbar` and `ssb` are by year."""
    fs, sizes = (list(series.items())[-_YEARS:] for series in (fbar, ssb))
    rows = [Row(["Estimate", *(rounded(f) for _, f in fs), *(whole(size) for _, size in sizes)])]
    for name, fishing, stock in (
        ("MSY approach", _msy_fishing, _msy_stock),
        ("Precautionary approach", _precautionary_fishing, _precautionary_stock),
    ):
        states = [*(fishing(f, points) for _, f in fs), *(stock(size, points) for _, size in sizes)]
        rows.append(Row([name, *(one.words for one in states)], tones=["", *(one.tone for one in states)]))
    header = ["", *(f"F {year}" for year, _ in fs), *(f"SSB {year}" for year, _ in sizes)]
    return Table("status", "The fishery and the stock against the reference points.", header, rows, (0, 0))


def status_sentence(fbar: dict[int, float], ssb: dict[int, float], points: Points) -> str:
    (f_year, f), (ssb_year, size) = max(fbar.items()), max(ssb.items())

    def joined(*states: State) -> str:
        return " and ".join(one.words[0].lower() + one.words[1:] for one in states if one != _UNDEFINED)

    parts = {
        f"Fishing pressure in {f_year}": joined(_msy_fishing(f, points), _precautionary_fishing(f, points)),
        f"SSB in {ssb_year}": joined(_msy_stock(size, points), _precautionary_stock(size, points)),
    }
    return " ".join(f"{subject} is {words}." for subject, words in parts.items() if words)
