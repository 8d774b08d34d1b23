"""A procedure at work on one batch: each year it assesses the stock, forecasts, and sets next year's quota."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fullcatch_core.advice._forecaster import ICES_TRIGGER, f_for
from fullcatch_core.advice._strategy.design import Row, treatment_of
from fullcatch_core.advice._strategy.operating import Operating
from fullcatch_core.advice._strategy.rules import Rule, Seen, checked, ices_f, index_rule
from fullcatch_core.arrays import Floats, Mask
from fullcatch_core.contracts._closed_loop import (
    RECENT_YEARS,
    FishedYear,
    LoopAssessment,
    Perceived,
    Replicates,
    TrueStocks,
)
from fullcatch_core.contracts._projection import Projected


class Decision(NamedTuple):
    """`perceived_size` is that of the year of the assessment, and NaN where there is none."""

    quota: Floats
    perceived_size: Floats
    failed: Mask


class Manager:
    def __init__(
        self, operating: Operating, row: Row, replicates: Replicates, first_year: int, own: Rule | None
    ) -> None:
        self._operating, self._row, self._own, self._first_year = operating, row, own, first_year
        procedure, treatment = row.procedure, treatment_of(row.procedure)
        self._monitoring = None
        if treatment or procedure.rule in ("index", "own"):
            assessment = treatment and LoopAssessment(
                treatment, operating.design.past[treatment], procedure.upper or 1, procedure.weigh_every
            )
            self._monitoring = operating.loop.monitoring(replicates, assessment or None)
        errors = replicates.normal("short cut") if procedure.assessment == "shortcut" else np.zeros((0, 0))
        for year in range(1, len(errors)):
            errors[year] = (
                procedure.error_phi * errors[year - 1] + np.sqrt(1 - procedure.error_phi**2) * errors[year]
            )
        self._errors = np.exp(procedure.error_cv * errors)
        self._true_multipliers = [operating.recent_multiplier[replicates.draws]] * RECENT_YEARS
        self._year = -1

    def decide(
        self,
        truth: TrueStocks,
        later: TrueStocks,
        fished: FishedYear,
        quota: Floats,
        tick: Callable[[], None],
    ) -> Decision:
        """`quota` is this year's. Only the short cut and perfect knowledge look at `truth` and `later`."""
        procedure, count = self._row.procedure, len(quota)
        self._year += 1
        if self._monitoring:
            self._monitoring.observe(fished)
        perceived = self._perceived(truth, fished, tick)
        multiplier = np.full(count, procedure.multiplier or 1.0)
        if perceived and not procedure.multiplier:
            multiplier = perceived.multiplier
        deduction = multiplier if procedure.deduct else np.ones(count)

        ahead, f, size = None, np.zeros(count), np.full(count, np.nan)
        if perceived and procedure.assessment == "perfect":
            ahead, f, size = later.stock, fished.f, fished.stock.size(fished.f)
        elif perceived:
            f = f_for(perceived.stock, quota * multiplier)
            ahead, size = perceived.stock.next_year(f, None), perceived.stock.size(f)
        # The first quota is taken to have been set with this year's deduction.
        last_advice = self._advice if self._year else quota * deduction
        index = (
            self._monitoring.index()
            if self._monitoring and procedure.rule in ("index", "own")
            else quota[:, None]
        )
        seen = Seen(self._first_year + self._year + 1, last_advice, index, ahead, f)
        advice, is_limited = self._advised(seen, ahead, perceived)

        new = advice / deduction
        if change := procedure.max_change:
            new = np.where(
                is_limited & (quota > 0), np.clip(new, quota * (1 - change), quota * (1 + change)), new
            )
        failed = perceived.failed if perceived else np.zeros(count, bool)
        self._advice: Floats = np.where(failed, last_advice, new * deduction)
        return Decision(np.where(failed, quota, new), np.where(failed, np.nan, size), failed)

    def _perceived(self, truth: TrueStocks, fished: FishedYear, tick: Callable[[], None]) -> Perceived | None:
        assessment, count = self._row.procedure.assessment, len(fished.f)
        if assessment == "none":
            return None
        if assessment not in ("shortcut", "perfect"):
            assert self._monitoring
            return self._monitoring.assess(tick)
        multiplier, share = np.mean(self._true_multipliers[-RECENT_YEARS:], axis=0), fished.reported_share
        self._true_multipliers.append(np.divide(1, share, out=np.ones(count), where=share > 0))
        stock = truth.known(self._errors[self._year]) if assessment == "shortcut" else truth.stock
        return Perceived(stock, multiplier, np.zeros(count, bool), truth.points)

    def _advised(
        self, seen: Seen, ahead: Projected | None, perceived: Perceived | None
    ) -> tuple[Floats, Mask]:
        """The removals, and where a limit on change applies: as in ICES's plans, not below the trigger."""
        procedure, targets, count = self._row.procedure, self._operating.targets, len(seen.last_advice)
        always = np.ones(count, bool)
        if procedure.rule == "own":
            assert self._own
            return checked(self._own, str(procedure.name), seen), always
        if procedure.rule == "index":
            return index_rule(seen), always
        if procedure.rule == "constant-catch":
            return np.full(
                count, self._operating.first_quota if procedure.catch is None else procedure.catch
            ), always
        assert ahead and perceived  # noqa: PT018
        own, (f_multiple, trigger_multiple) = perceived.points, self._row.multiples or (1, 1)
        usual_f, usual_trigger = (own.fmsy, ICES_TRIGGER * own.bmsy) if own else (targets.f, targets.trigger)
        target = np.full(count, f_multiple) * (usual_f if procedure.f is None else procedure.f)
        if procedure.rule == "constant-f":
            return seen.catch_at(target), always
        trigger = np.full(count, trigger_multiple) * (procedure.trigger or usual_trigger)
        f = ices_f(ahead, target, trigger)
        return seen.catch_at(f), ahead.size(f) >= trigger
