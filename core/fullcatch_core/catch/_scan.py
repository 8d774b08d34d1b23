"""A scan over periods for a shared shift in log catch, judged against simulations of honest data."""

from dataclasses import dataclass
from typing import TypedDict

import numpy as np
from pydantic import Field
from scipy.special import ndtri

from fullcatch_core.arrays import Floats, Ints
from fullcatch_core.data.series import Strict
from fullcatch_core.errors import FitError
from fullcatch_core.wording import span

SHORTEST, LONGEST = 2, 16
LEVEL = 0.05
POWER = 0.8
_TYPICAL_LENGTH = 8
_SIMULATIONS_A_STEP = 50
# A window is not scored if its data hold less information than this on its log catch.
_LEAST_INFORMATION = 0.02


class ScanOptions(Strict):
    simulations: int = Field(199, ge=19, le=1999, title="Simulations of honest data")


class ScanStep(TypedDict, total=False):
    """A batch of simulations, or with no keys the stock's own data. `power` counts simulations with hidden catch."""

    first: int
    count: int
    power: int


ScoredPeriod = TypedDict("ScoredPeriod", {"from": int, "to": int, "score": float})
Window = TypedDict("Window", {"from": int, "to": int, "score": float, "slope": float})
SuggestedBounds = TypedDict(
    "SuggestedBounds", {"from": int, "to": int, "lower": float, "upper": float, "reason": str}
)


class Scan(TypedDict):
    """Every period's score, and the highest."""

    scan: list[Window]
    period: list[int]
    score: float


class JudgedScan(TypedDict):
    period: list[int]
    p_value: float
    evidence: bool
    score: float
    threshold: float
    scan: list[ScoredPeriod]
    simulations: int
    failed_simulations: int


class Detectable(TypedDict):
    years: int
    multiplier: float
    best: float
    worst: float


def scan_steps(options: ScanOptions) -> list[ScanStep]:
    """A step for the stock's own data, then the simulations in batches."""
    starts = range(0, options.simulations, _SIMULATIONS_A_STEP)
    return [{}, *(ScanStep(first=i, count=min(_SIMULATIONS_A_STEP, options.simulations - i)) for i in starts)]


def windows(count: int) -> Ints:
    """The first and last position of every period. None is so long that under three other years are left."""
    lengths = range(SHORTEST, min(LONGEST, count - 3) + 1)
    return np.array(
        [(first, first + length - 1) for length in lengths for first in range(count - length + 1)]
    )


@dataclass(frozen=True)
class YearScores:
    """Each year's score for a shift in its log catch, their expected slope, and their covariance if honest."""

    score: Floats
    information: Floats
    covariance: Floats

    def by_window(self) -> tuple[Floats, Floats]:
        """Each window's standardised score, and that score's slope in the shift. NaN where the data are silent."""
        ends, years = windows(len(self.score)), np.arange(len(self.score))
        inside = ((years >= ends[:, :1]) & (years <= ends[:, 1:])).astype(float)
        information, variance = (
            ((inside @ matrix) * inside).sum(axis=1) for matrix in (self.information, self.covariance)
        )
        informed = information > _LEAST_INFORMATION
        # One factor for all windows, so that the scores mean the same however large the surveys' year effects are.
        inflation = np.median(variance[informed] / information[informed]) if informed.any() else 1.0
        sd = np.sqrt(np.where(informed, max(inflation, 0.1) * information, np.nan))
        return inside @ self.score / sd, information / sd

    def largest(self) -> float:
        return float(np.nan_to_num(self.by_window()[0], nan=-np.inf).max().clip(-99))

    def summary(self, years: Ints) -> Scan:
        """The stock's own scan, as a step's output."""
        scores, slopes = self.by_window()
        if np.isnan(scores).all():
            raise FitError(
                "The surveys say almost nothing about any period's catch, so under-reporting cannot be tested. "
                "Run without detection, or add a survey that covers more of the years."
            )
        periods = years[windows(len(years))].tolist()
        scan: list[Window] = [
            {"from": first, "to": last, "score": float(score), "slope": float(slope)}
            for (first, last), score, slope in zip(periods, scores, slopes, strict=True)
            if not np.isnan(score)
        ]
        return {"scan": scan, "period": periods[int(np.nanargmax(scores))], "score": float(np.nanmax(scores))}


def judge_scan(observed: Scan, null_scores: list[float], asked: int) -> JudgedScan:
    """The p-value, and the score that honest data exceed one time in 20.

    A simulation whose refit failed counts as exceeding the stock's own score, so it can only raise the p-value.
    """
    failed = asked - len(null_scores)
    if failed > asked / 2:
        raise FitError(
            "Most refits of simulated data failed, so under-reporting cannot be tested. Check the fit first."
        )
    p_value = (1 + failed + sum(score >= observed["score"] for score in null_scores)) / (1 + asked)
    threshold = sorted(null_scores, reverse=True)[max(int(LEVEL * (1 + asked)) - 1 - failed, 0)]
    return {
        "period": observed["period"],
        "p_value": p_value,
        "evidence": p_value <= LEVEL,
        "score": observed["score"],
        "threshold": threshold,
        "scan": [{"from": one["from"], "to": one["to"], "score": one["score"]} for one in observed["scan"]],
        "simulations": asked,
        "failed_simulations": failed,
    }


def detectable(observed: Scan, threshold: float) -> Detectable:
    """The multiplier that would be found with probability `POWER`, over periods of a typical length."""
    lengths = np.array([window["to"] - window["from"] + 1 for window in observed["scan"]])
    length = int(lengths[np.abs(lengths - _TYPICAL_LENGTH).argmin()])
    slopes = np.array([window["slope"] for window in observed["scan"]])[lengths == length]
    # The score is linear in the missing catch, so the shift that reaches the threshold is the multiplier less 1.
    best, typical, worst = 1 + (threshold + ndtri(POWER)) / np.quantile(slopes, [1, 0.5, 0])
    return {"years": length, "multiplier": float(typical), "best": float(best), "worst": float(worst)}


def scan_findings(scan: JudgedScan) -> list[str]:
    period, p = span(*scan["period"]), f"p = {scan['p_value']:.2g}"
    if scan["p_value"] * (1 + scan["simulations"]) < 1.5:
        p += ", the least that these simulations can give"
    findings = [
        f"There is evidence that more fish died in {period} than the landings account for ({p})."
        if scan["evidence"]
        else f"There is no evidence of under-reporting: the most suspect period, {period}, "
        f"is no odder than honest data often give ({p})."
    ]
    if failed := scan["failed_simulations"]:
        findings.append(f"{failed} of the simulations could not be refitted, and count against the evidence.")
    return findings


def suggested_bounds(scan: JudgedScan, upper: float) -> list[SuggestedBounds]:
    """Bounds for the flagged period, if there is one, with an upper bound of 2 to 20."""
    if not scan["evidence"]:
        return []
    first, last = scan["period"]
    reason = f"The scan flagged {span(first, last)} (p = {scan['p_value']:.2g})"
    return [{"from": first, "to": last, "lower": 1, "upper": float(np.clip(upper, 2, 20)), "reason": reason}]
