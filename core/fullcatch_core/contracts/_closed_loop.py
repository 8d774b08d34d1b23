"""What a strategy evaluation asks of a model: true stocks, the data that they would give, and quick refits to those.

Arrays run over the replicates of one batch. Simulated years count from 0, which is the year after the last catch.
"""

import zlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol, Self

import numpy as np

from fullcatch_core.arrays import Floats, Ints, Mask
from fullcatch_core.contracts._problem import Problem
from fullcatch_core.contracts._projection import AgeStock, Projected
from fullcatch_core.equations._per_recruit import Schedules

Treatment = Literal["reported", "bounds", "suspect"]
# An assessment's selectivity, biology and multiplier are means over so many of its last years. Its forecast's
# recruits are the geometric mean of more.
RECENT_YEARS, RECRUITMENT_YEARS = 3, 10


@dataclass(frozen=True)
class Replicates:
    """Each has its own number and its draw of the fit, and is simulated for `years` years."""

    seed: int
    numbers: Ints
    draws: Ints
    years: int

    def __len__(self) -> int:
        return len(self.numbers)

    def generator(self, stream: str, replicate: int) -> np.random.Generator:
        """It depends on the replicate's number alone, so every procedure and every batching meets the same future."""
        return np.random.default_rng([self.seed, zlib.crc32(stream.encode()), self.numbers[replicate]])

    def drawn(self, stream: str, draw: Callable[[np.random.Generator], Floats]) -> Floats:
        """By year and replicate, from a function that draws one replicate's years."""
        return np.stack([draw(self.generator(stream, one)) for one in range(len(self))], axis=1)

    def normal(self, stream: str) -> Floats:
        return self.drawn(stream, lambda rng: rng.standard_normal(self.years))


class OwnPoints(NamedTuple):
    """Those of a model that estimates them afresh in every fit."""

    fmsy: Floats
    bmsy: Floats


@dataclass(frozen=True)
class Perceived:
    """The stock at the start of the year of an assessment, and its recent removals per unit reported.

    Where the fit has `failed`, the rest holds any finite numbers.
    """

    stock: Projected
    multiplier: Floats
    failed: Mask
    points: OwnPoints | None = None


@dataclass(frozen=True)
class AgeYear(AgeStock):
    """A true stock whose biology is that of the fit's year in row `like`. `recent` is what a forecast would assume."""

    like: Ints
    recent: Schedules


@dataclass(frozen=True)
class FishedYear:
    """A true stock, its F, and what it is a year later. `catchability` multiplies every index."""

    stock: Projected
    f: Floats
    later: Projected
    reported_share: Floats
    catchability: float


class TrueStocks(Protocol):
    @property
    def stock(self) -> Projected: ...

    @property
    def points(self) -> OwnPoints | None: ...

    def known(self, error: Floats) -> Projected:
        """The stock times an error, with no more knowledge of the future than a forecast has."""

    def next_year(self, f: Floats) -> Self: ...


@dataclass(frozen=True)
class LoopAssessment:
    """`problem` holds the past years under this treatment. A doubted year to come lies within 1 to `upper` times
    what is reported. Suspect years are weighed anew every `weigh_every` years."""

    treatment: Treatment
    problem: Problem
    upper: float
    weigh_every: int


class Monitoring(Protocol):
    """Collects a batch's data year by year. It answers from what is known in the year that it last observed."""

    def observe(self, year: FishedYear) -> None: ...

    def index(self) -> Floats:
        """The first survey that goes on, as a biomass by replicate and time."""

    def assess(self, tick: Callable[[], None]) -> Perceived:
        """`tick` is called before each fit, and may raise to stop."""


@dataclass(frozen=True)
class ClosedLoop:
    """`true_stocks` also takes a rise in natural mortality. A model with a history needs none, but may give the
    `survival_errors` of one replicate, by year and age on the log scale. The notes say what is assumed."""

    monitoring: Callable[[Replicates, LoopAssessment | None], Monitoring]
    data_note: str
    assessment_note: str
    true_stocks: Callable[[Replicates, float, bool], TrueStocks] | None = None
    survival_errors: Callable[[np.random.Generator, int], Floats] | None = None


class SurveyPlan(NamedTuple):
    """A survey goes on every `interval` years from the simulated year `first`. An `early` one is known in its year."""

    first: int
    interval: int
    early: bool

    @classmethod
    def of(cls, seen: Ints) -> Self | None:
        """`seen` are its years, counted as the simulated ones are. One that has lapsed has no plan."""
        interval = int(np.median(np.diff(seen)[-5:])) if len(seen) > 1 else 1
        if not len(seen) or seen[-1] < -1 - max(interval, 2):
            return None
        return cls(max(int(seen[-1]) + interval, 0), interval, bool(seen[-1] == 0))

    def due(self, year: int) -> bool:
        return year >= self.first and (year - self.first) % self.interval == 0

    def described(self, name: str) -> str:
        often = "yearly" if self.interval == 1 else f"every {self.interval} years"
        return f"{name} ({often}{', in time for the same year’s assessment' * self.early})"
