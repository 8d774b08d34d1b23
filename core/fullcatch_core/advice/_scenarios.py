"""The rows of the catch-scenario table.

Catches, F and SSB are those of the central stock, as ICES gives them. Risks come from the fit's draws, each of which
has the row's catch taken from it.
"""

from dataclasses import dataclass

import numpy as np

from fullcatch_core.advice._outlook import advised, f_by_rule, f_for_catch, f_for_ssb, ssb_after
from fullcatch_core.advice._rounding import rounded, whole
from fullcatch_core.advice._scenario_answer import Outcome, Quota, ScenarioRow
from fullcatch_core.arrays import Floats, Mask
from fullcatch_core.contracts._forecast_options import ForecastOptions
from fullcatch_core.contracts._points import BIOMASS_POINTS, HIGHEST_F, POINT_LABELS, Points
from fullcatch_core.contracts._projection import AgeStock
from fullcatch_core.contracts._scenario_options import Scenario

_TAC_CHANGES = {"TAC unchanged": 1, "TAC +15%": 1.15, "TAC −15%": 0.85}
_NONE, _MOST = np.zeros(1), np.full(1, HIGHEST_F)


@dataclass(frozen=True)
class Scenarios:
    """`stock` is the central one at the start of `year`. `last_f` is the F of the year before.

    `critical` and `multiplier` are by draw: the catch that leaves SSB at Blim, and the removals per unit reported.
    """

    stock: AgeStock
    year: int
    in_fbar: Mask
    last_f: float
    status_quo: float
    points: Points
    options: ForecastOptions
    critical: Floats | None
    multiplier: Floats | None
    central_multiplier: float
    landings_multiplier: float

    def advice(self) -> ScenarioRow | None:
        found = advised(self.stock, self.points)
        if found is None:
            return None
        after = self.year + 1
        if found.held_by_blim and found.f[0] == 0:
            basis, remark = "zero catch", f"Even with no fishing, SSB is under Blim in {after}."
        elif found.held_by_blim:
            basis, remark = (
                f"SSB ({after}) = Blim",
                f"The rule's F would leave SSB under Blim in {after}, so it is cut.",
            )
        elif found.below_trigger:
            basis, remark = (
                "Fmsy × SSB/Btrigger",
                f"SSB in {self.year} is under MSY Btrigger, so F is under Fmsy.",
            )
        else:
            basis, remark = "Fmsy", ""
        return self._row(f"MSY approach: {basis}", found.f, remark)

    def others(self) -> list[ScenarioRow]:
        """ICES's usual rows, as far as the points allow, and then the user's."""
        points, rows = self.points.values(), []
        for name in ("fmsy_lower", "fmsy_upper"):
            if name in points:
                f = f_by_rule(self.stock, points[name], self.points.msy_btrigger)
                rows.append(self._row(POINT_LABELS[name] + " × SSB/Btrigger" * bool(f[0] < points[name]), f))
        rows.append(self._at_f("F = 0", 0))
        advice = advised(self.stock, self.points)
        for name in ("fmsy", "fpa", "flim"):
            if name in points and not (name == "fmsy" and advice and advice.f[0] == points[name]):
                rows.append(self._at_f(POINT_LABELS[name], points[name]))
        for name in BIOMASS_POINTS:
            if name in points:
                rows.append(self._at_ssb(f"SSB ({self.year + 1}) = {POINT_LABELS[name]}", points[name]))
        rows.append(self._at_f(f"F = F ({self.year - 1})", self.last_f))
        if tac := self.options.previous_tac:
            rows += [self._at_catch(basis, tac * share) for basis, share in _TAC_CHANGES.items()]
        return rows + [self._asked(scenario) for scenario in self.options.scenarios]

    def _asked(self, scenario: Scenario) -> ScenarioRow:
        value, label = scenario.value, scenario.label
        if scenario.target == "catch":
            return self._at_catch(label or f"Catch = {whole(value)}", value)
        if scenario.target == "ssb":
            return self._at_ssb(label or f"SSB ({self.year + 1}) = {whole(value)}", value)
        if scenario.target == "f":
            return self._at_f(label or f"F = {value:g}", value)
        return self._at_f(label or f"{value:g} × status quo F", value * self.status_quo)

    def _at_f(self, basis: str, f: float) -> ScenarioRow:
        if f > HIGHEST_F:
            return _out_of_reach(
                basis, f"an F of {rounded(f)} is over {HIGHEST_F:g}, the highest that is projected"
            )
        return self._row(basis, np.full(1, float(f)))

    def _at_catch(self, basis: str, catch: float) -> ScenarioRow:
        if catch > (most := self.stock.catch(_MOST)[0]):
            return _out_of_reach(basis, f"even an F of {HIGHEST_F:g} catches only {whole(most)}")
        return self._row(basis, f_for_catch(self.stock, catch))

    def _at_ssb(self, basis: str, ssb: float) -> ScenarioRow:
        if ssb > (most := ssb_after(self.stock, _NONE)[0]):
            return _out_of_reach(basis, f"even with no fishing, SSB reaches only {whole(most)}")
        if ssb < (least := ssb_after(self.stock, _MOST)[0]):
            return _out_of_reach(basis, f"even an F of {HIGHEST_F:g} leaves an SSB of {whole(least)}")
        return self._row(basis, f_for_ssb(self.stock, ssb))

    def _row(self, basis: str, f: Floats, remark: str = "") -> ScenarioRow:
        stock, schedules = self.stock, self.stock.schedules
        catch, landings, ssb = stock.catch(f)[0], stock.landings(f)[0], ssb_after(stock, f)[0]
        f_discards = (schedules.f_at_age(f) * (1 - schedules.landed_fraction))[0, self.in_fbar].mean()
        outcome = Outcome(
            catch=catch,
            landings=landings,
            discards=catch - landings,
            f=f[0],
            f_landings=f[0] - f_discards,
            f_discards=f_discards,
            ssb=ssb,
            ssb_before=stock.size(f)[0],
            ssb_change=_change(ssb, stock.size(f)[0]),
            tac_change=_change(catch, self.options.previous_tac),
            advice_change=_change(catch, self.options.previous_advice),
            risk=self._risk(catch),
            quota=self._quota(catch, landings),
        )
        return ScenarioRow(basis=basis, outcome=outcome, remark=remark)

    def _risk(self, removals: Floats | float) -> float | None:
        return None if self.critical is None else float(np.mean(removals > self.critical))

    def _quota(self, catch: float, landings: float) -> Quota | None:
        """One quota is set for all draws, and each draw misreports it by its own multiplier."""
        if self.multiplier is None:
            return None
        usual = self.central_multiplier
        return Quota(
            catch=catch / usual,
            landings=landings / self.landings_multiplier,
            risk_if_it_stops=self._risk(catch / usual),
            risk_if_it_goes_on=self._risk(catch / usual * self.multiplier),
            risk_if_ignored=self._risk(catch * self.multiplier),
        )


def _change(new: float, old: float | None) -> float | None:
    """In per cent. What is left of a solved target's error is not a change."""
    return round(float(100 * (new / old - 1)), 7) if old else None


def _out_of_reach(basis: str, why: str) -> ScenarioRow:
    return ScenarioRow(basis=basis, outcome=None, remark=f"Out of reach: {why}.")
