"""What a sampler returns."""

from dataclasses import dataclass

from fullcatch_core.arrays import Floats
from fullcatch_core.inference.verdict import Check


@dataclass(frozen=True)
class Sample:
    """Each of `draws` runs over populations and then particles."""

    draws: dict[str, Floats]
    checks: list[Check]
