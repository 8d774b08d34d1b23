"""What a run with a suspect catch says about hidden catch and its rivals. Every chance comes with its prior."""

from pydantic import BaseModel, Field


class Chance(BaseModel):
    prior: float
    posterior: float

    def __str__(self) -> str:
        return f"{probability(self.posterior)}, from {probability(self.prior)}"


class YearChance(Chance):
    year: int


class RivalChance(Chance):
    """`instead` is its chance if the likeliest period was honest, less its chance if it was not."""

    key: str
    label: str
    instead: float = 0.0


class SuspectPeriod(Chance):
    """A run of years that stand out, with the mean of their chances.

    If any of them was under-reported, the catch was `multiplier` times the landings, and `missing` more than them:
    each is an estimate with the ends of its interval. `bounds` are the multiples that the run allowed there.
    """

    first: int
    last: int
    multiplier: tuple[float, float, float]
    missing: tuple[float, float, float] | None
    bounds: tuple[float, float]


class Weighing(BaseModel):
    any_year: Chance
    years: list[YearChance] = Field(description="The doubted years")
    periods: list[SuspectPeriod] = Field(description="The likeliest first")
    rivals: list[RivalChance]
    not_weighed: str = Field("", description="The rivals that this run could not weigh")


def probability(value: float) -> str:
    """To two decimals. Only what was assumed shows as certain, so a caller keeps an estimate off 0 and 1."""
    if value in (0, 1):
        return f"{value:g}"
    return "over 0.99" if value > 0.99 else "under 0.01" if value < 0.01 else f"{value:.2f}"
