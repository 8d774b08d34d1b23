"""Numbers as ICES prints them. Round last of all."""

from decimal import Decimal


def rounded(value: float, sign: bool = False) -> str:
    """An F, a ratio or a percentage: two significant figures, or three if the first is 1. Trailing zeros stay.

    The figures and decimals are chosen from the unrounded value, so 0.1996 is "0.200".
    """
    exact = Decimal(f"{value + 0.0:.12g}")
    figures = 3 if exact.as_tuple().digits[0] <= 1 else 2
    decimals = figures - 1 - exact.adjusted()
    return f"{round(value + 0.0, decimals):{'+' if sign else ''}.{max(decimals, 0)}f}"


def percentage(value: float) -> str:
    """A change in per cent, such as "+9.5%"."""
    return f"{rounded(value, sign=True)}%"


def whole(value: float) -> str:
    """Tonnes and numbers are whole. Under 100, the unit is too large for that, and three figures are kept."""
    return f"{value + 0.0:,.0f}" if abs(value) >= 100 or value == 0 else f"{value:.3g}"


def reads_as_one(ratio: float) -> bool:
    """Whether it is 1.00 to two decimals."""
    return abs(ratio - 1) < 0.005
