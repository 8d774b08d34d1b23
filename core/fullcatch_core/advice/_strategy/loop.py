"""One batch of replicates under one procedure and scenario, year by year."""

import base64
from dataclasses import dataclass, fields
from functools import partial
from typing import Self

import numpy as np

from fullcatch_core.advice._outlook import f_taking
from fullcatch_core.advice._strategy.design import Row
from fullcatch_core.advice._strategy.manager import Manager
from fullcatch_core.advice._strategy.misreporting import intended_removals
from fullcatch_core.advice._strategy.operating import Operating
from fullcatch_core.advice._strategy.options import Scenario
from fullcatch_core.advice._strategy.rules import Rule
from fullcatch_core.arrays import Floats
from fullcatch_core.contracts._closed_loop import FishedYear, Replicates
from fullcatch_core.contracts._projection import AgeStock, Projected
from fullcatch_core.progress import Progress


@dataclass(frozen=True)
class Paths:
    """The truth by replicate and simulated year, of which the first comes before any advice.

    `reported` is the catch that counts against the quota, and `landings` is that less its discards. `error` is the
    assessed size over the true one. `failed` and `capped` are 1 where the fit failed, and where F was at its cap.
    """

    size: Floats
    over_limit: Floats
    f: Floats
    removals: Floats
    reported: Floats
    landings: Floats
    error: Floats
    failed: Floats
    capped: Floats

    def __len__(self) -> int:
        return len(self.size)

    def packed(self) -> str:
        """As text, in single precision."""
        table = np.stack([getattr(self, one.name) for one in fields(self)], axis=1)
        return base64.b64encode(np.minimum(table, 1e38).astype("<f4").tobytes()).decode()

    @classmethod
    def unpacked(cls, batches: list[str], years: int) -> Self:
        table = np.frombuffer(b"".join(map(base64.b64decode, batches)), "<f4").astype(float)
        return cls(*table.reshape(-1, len(fields(cls)), years).swapaxes(0, 1))


def _reported_landings(
    operating: Operating, scenario: Scenario, stock: Projected, f: Floats, share: Floats
) -> Floats:
    """`share` of the removals is reported. Misreporting as estimated hides the parts that the run found hidden."""
    if not isinstance(stock, AgeStock):
        return share * stock.catch(f) * operating.landed_share
    hidden = operating.missing_landed_share
    if hidden is None or scenario.misreporting not in ("estimated", "fading") or scenario.value is not None:
        return share * stock.landings(f)
    removals = stock.catch(f)
    return np.clip(stock.landings(f) - hidden * (1 - share) * removals, 0, share * removals)


def simulate(
    operating: Operating,
    row: Row,
    replicates: Replicates,
    first_year: int,
    own: Rule | None,
    progress: Progress,
) -> Paths:
    options, scenario, draws = operating.design.options, row.scenario, replicates.draws
    truth = operating.true_stocks(replicates, scenario.mortality_rise, options.process_error)
    manager = Manager(operating, row, replicates, first_year, own)
    quota, limit = np.full(len(replicates), operating.first_quota), operating.targets.limit[draws]
    paths = Paths(*np.zeros((len(fields(Paths)), len(replicates), replicates.years)))
    paths.error[:] = np.nan
    for year in range(replicates.years):
        tick = partial(progress, "simulating", year / replicates.years)
        tick()
        stock = truth.stock
        wanted = intended_removals(
            scenario, year, quota, stock, operating.multiplier[draws], operating.recent_f[draws]
        )
        highest = np.minimum(stock.largest_f(), options.highest_f)
        f = f_taking(stock, wanted, highest)
        # If the fleet cannot take all that it wants, the reported and the missing catch fall short alike.
        share = np.divide(quota, wanted, out=np.ones_like(quota), where=wanted > 0)
        size, removals = stock.size(f), stock.catch(f)
        paths.size[:, year], paths.over_limit[:, year], paths.f[:, year] = size, size / limit, f
        paths.removals[:, year], paths.reported[:, year] = removals, removals * share
        paths.landings[:, year] = _reported_landings(operating, scenario, stock, f, share)
        paths.capped[:, year] = stock.catch(highest) < wanted * (1 - 1e-6)
        if year + 1 < replicates.years:
            later = truth.next_year(f)
            fished = FishedYear(stock, f, later.stock, share, (1 + scenario.survey_drift) ** (year + 1))
            quota, perceived, paths.failed[:, year] = manager.decide(truth, later, fished, quota, tick)
            paths.error[:, year], truth = perceived / np.maximum(size, 1e-300), later
    return paths
