"""Runs each sampler on a case, checks that they agree, and prints their speeds."""

import json
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.peers.cases import HERE
from benchmarks.processes import measure
from fullcatch_core.inference.convergence import judge
from fullcatch_core.inference.verdict import all_passed

SEEDS = (1, 2, 3, 4, 5)
# Two programs agree if no quantile differs by this many Monte Carlo standard errors.
AGREEMENT = 5
_SHARES = np.array([0.1, 0.5, 0.9])


@dataclass(frozen=True)
class Sample:
    draws: dict
    times: dict

    @property
    def ess(self):
        return min(check.value for check in judge(self.draws, 0) if check.key.startswith("ess"))

    @property
    def rate(self):
        return self.ess / (self.times["warm_up"] + self.times["sampling"])

    def spare_seconds(self):
        """The sampling time after R-hat and ESS first passed, to a twentieth. None if they never did."""
        for part in range(1, 21):
            if all_passed(
                judge({key: one[:, : one.shape[1] * part // 20] for key, one in self.draws.items()}, 0)
            ):
                return self.times["sampling"] * (1 - part / 20)
        return None


def run_peer(peer, folder):
    """Its samples, and the measures of its first and last starts."""
    samples, usages = [], []
    for seed in peer.seeds:
        job = peer.job | {"seed": seed, "compiled": str(folder / f"{peer.name}.rds")}
        (folder / "job.json").write_text(json.dumps(job))
        usages.append(measure(["Rscript", HERE / peer.script, folder]))
        draws = {name: np.fromfile(folder / name).reshape(4, job["draws"], -1) for name in job["watched"]}
        samples.append(Sample(peer.named(draws), json.loads((folder / "times.json").read_text())))
    spare = [samples[i].spare_seconds() for i in (0, -1)]
    starts = [
        None if saved is None else usages[i].seconds - saved for i, saved in zip((0, -1), spare, strict=True)
    ]
    return samples, starts, usages[0].gigabytes


def run_ours(case, folder, keys):
    """A whole default fit from an empty cache, another from the filled one, and then the timed ones."""

    def start(seeds):
        job = {"data": case.data.model_dump(mode="json"), "settings": case.settings, "seeds": seeds}
        (folder / "job.json").write_text(json.dumps(job))
        usage = measure(
            [sys.executable, "-m", "benchmarks.peers.ours", folder], FULLCATCH_CACHE_DIR=str(folder)
        )
        return usage, [json.loads(line) for line in usage.output.splitlines()]

    first, again = start([1]), start([2])
    _, times = start([0, *SEEDS])
    samples = []
    for seed, clock in zip(SEEDS, times[1:], strict=True):
        with np.load(folder / f"{seed}.npz") as draws:
            samples.append(Sample({key: draws[key] for key in keys}, clock))
    starts = [usage.seconds if clock["converged"] else None for usage, [clock] in (first, again)]
    return samples, starts, first[0].gigabytes


def disagreement(ours, theirs):
    """The largest gap between the 10%, 50% and 90% points, as a share of the draws and in standard errors."""

    def table(samples):
        columns = [np.concatenate([one.draws[key] for one in samples]) for key in samples[0].draws]
        return np.concatenate([one.reshape(one.shape[0] * one.shape[1], -1) for one in columns], axis=1)

    points = np.quantile(table(ours), _SHARES, axis=0)
    gaps = np.abs((table(theirs)[:, None] < points).mean(axis=0) - _SHARES[:, None])
    variance = _SHARES * (1 - _SHARES) * sum(1 / sum(one.ess for one in side) for side in (ours, theirs))
    return gaps.max(), (gaps / np.sqrt(variance)[:, None]).max()


def compare(case):
    with TemporaryDirectory() as scratch:
        found = {peer.name: run_peer(peer, Path(scratch)) for peer in case.peers}
        keys = list(found["JAGS"][0][0].draws)
        found = {"Fullcatch": run_ours(case, Path(scratch), keys)} | found
    ours = found["Fullcatch"][0]
    own_rate = median(one.rate for one in ours)
    print(
        f"{case.title}. Fullcatch's whole fit, with checks and summaries: {median(s.times['whole'] for s in ours):.2g} s"
    )
    differing = []
    for name, (samples, starts, gigabytes) in found.items():
        rates = [one.rate for one in samples]
        cold, warm = ("not reached" if one is None else f"{one:.1f} s" for one in starts)
        line = (
            f"  {name}: {median(rates):.4g} ESS/s ({min(rates):.4g} to {max(rates):.4g}, {len(rates)} seeds; "
            f"ESS {median(one.ess for one in samples):.0f}); {median(one.times['divergent'] for one in samples):.2%} "
            f"divergent; converged {cold} after a first start, {warm} after a later one; peak {gigabytes:.2f} GB"
        )
        if samples is not ours:
            gap, errors = disagreement(ours, samples)
            line += (
                f"; Fullcatch is {own_rate / median(rates):.3g} times as fast; gap {gap:.3f}, {errors:.1f} SE"
            )
            differing += [name] * bool(errors > AGREEMENT)
        print(line, flush=True)
    if differing:
        sys.exit(f"These reach another answer: {', '.join(differing)}")
