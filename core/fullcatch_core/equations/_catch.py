"""The catch in numbers that a fishing mortality takes, by Baranov's equation and by Pope's approximation."""

from typing import Any

from fullcatch_core.equations._namespace import namespace


def baranov_catch(numbers: Any, f: Any, z: Any) -> Any:
    """C = N·(F/Z)·(1 − exp(−Z)), with N at the start of the year and Z = F + M."""
    return numbers * f / z * -namespace(numbers, f, z).expm1(-z)


def pope_catch(numbers: Any, f: Any, m: Any) -> Any:
    """C = N·exp(−M/2)·(1 − exp(−F)): the whole catch is taken in the middle of the year."""
    xp = namespace(numbers, f, m)
    return numbers * xp.exp(-m / 2) * -xp.expm1(-f)


def pope_numbers(survivors: Any, catch: Any, m: Any) -> Any:
    """N = S·exp(M) + C·exp(M/2): the numbers at the start of a year, from the S left at its end."""
    half_year = namespace(survivors, catch, m).exp(m / 2)
    return (survivors * half_year + catch) * half_year


def pope_f(survivors: Any, catch: Any, m: Any) -> Any:
    """F = log(1 + C·exp(−M/2) / S)."""
    xp = namespace(survivors, catch, m)
    return xp.log1p(catch * xp.exp(-m / 2) / survivors)


def pope_survivors(catch: Any, f: Any, m: Any) -> Any:
    """S = C·exp(−M/2) / (exp(F) − 1). With no catch, or no F, it says nothing of the fish."""
    xp = namespace(catch, f, m)
    return catch * xp.exp(-m / 2) / xp.expm1(f)
