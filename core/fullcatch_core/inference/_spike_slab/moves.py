"""Compiled moves that keep prior(d)·exp(heat·Qₖ(d)), where Qₖ is the log of one Gaussian of a surrogate.

A replica carries its `pull`, b − Pd, so that a change δ in a few effects gains δ′pull − ½ δ′Pδ.
"""

import math
from typing import NamedTuple

import numpy as np

from fullcatch_core.arrays import Floats, Ints, Mask
from fullcatch_core.inference._laplace.compiled import kernel
from fullcatch_core.inference._spike_slab.prior import Ramps
from fullcatch_core.inference._spike_slab.surrogate import Surrogate

GROWTH = 0.75  # the chance that a proposed run reaches one cell further
RAMP_MOVES = 6
HALF_LOG_2PI = 0.5 * math.log(2 * math.pi)


class RunTables(NamedTuple):
    log_step: Floats  # by cell, the state before and its own
    linked: Mask  # with a last element that is false
    uncertain: Mask
    lower: Floats
    width: Floats
    log_gate: float  # of the chance of runs
    log_none: float  # of the chance that no uncertain cell is on, by a run or a ramp
    correlation: float


class SetTables(NamedTuple):
    starts: Ints
    log_odds: Floats  # by effect: of its presence against none of its set, before the cut at `least`
    variance: Floats
    least: Floats


class Replicas(NamedTuple):
    """A row each."""

    on: Ints
    z: Floats
    effects: Floats
    ramp: Ints  # which one, or −1. Under a ramp, no uncertain cell is `on`
    ramp_size: Floats


@kernel
def _move_runs(
    runs: RunTables,
    has_ramp: bool,
    on: Ints,
    z: Floats,
    d: Floats,
    pull: Floats,
    p: Floats,
    heat: float,
    rng: np.random.Generator,
) -> None:
    """Metropolis-Hastings: switch a cell, start or end a whole run, or shift the z of all or part of a run."""
    log_step, linked, uncertain, lower, width, log_gate, log_none, rho = runs
    cells, spread = len(on), math.sqrt(1 - rho * rho)
    log_spread, new_on, new_z, change, log_prior = math.log(spread), on.copy(), z.copy(), z.copy(), 0.0
    for move in range(2 * cells + 1 if cells else 0):
        i, kind = int(rng.random() * cells), rng.random()
        first, last, back = i, i, 0.0  # back: the log of the proposal's chance back over its chance forth
        while on[i] and linked[first] and on[first - 1]:
            first -= 1
        while on[i] and linked[last + 1] and on[last + 1]:
            last += 1
        if move == 0:  # only finds the prior of the present state
            first, last = 0, -1
        elif has_ramp and uncertain[i]:
            continue
        elif kind < 0.35 and uncertain[i]:
            first, last = i, i
            near = i - 1 if linked[i] and on[i - 1] else i + 1 if linked[i + 1] and on[i + 1] else -1
            mean, sd, log_sd = (0.0, 1.0, 0.0) if near < 0 else (rho * z[near], spread, log_spread)
            new_on[i], new_z[i] = 1 - on[i], z[i] if on[i] else mean + sd * rng.standard_normal()
            back = (1 - 2 * on[i]) * (0.5 * ((new_z[i] - mean) / sd) ** 2 + log_sd + HALF_LOG_2PI)
        elif kind < 0.5 and uncertain[i]:
            while not on[i] and linked[first] and rng.random() < GROWTH:
                first -= 1
            while not on[i] and linked[last + 1] and rng.random() < GROWTH:
                last += 1
            ends = int(linked[first]) + int(linked[last + 1])
            touches = (linked[first] and on[first - 1] > 0) or (linked[last + 1] and on[last + 1] > 0)
            forth = (last - first) * math.log(GROWTH) + ends * math.log(1 - GROWTH)
            for j in range(first, last + 1):
                mean, sd, log_sd = (0.0, 1.0, 0.0) if j == first else (rho * new_z[j - 1], spread, log_spread)
                new_on[j], new_z[j] = 1 - on[i], z[j] if on[i] else mean + sd * rng.standard_normal()
                forth -= 0.5 * ((new_z[j] - mean) / sd) ** 2 + log_sd + HALF_LOG_2PI
                touches = touches or on[j] != on[i]
            back = -math.inf if touches else forth * (2 * on[i] - 1)
        elif on[i]:
            part, step = rng.random(), rng.standard_normal() * (0.15 + 1.2 * rng.random() ** 2)
            first, last = (
                (i, i)
                if part < 0.5
                else (first, last)
                if part < 0.7
                else (first, i)
                if part < 0.85
                else (i, last)
            )
            for j in range(first, last + 1):
                new_z[j] += step
        else:
            continue

        of_switches, of_levels, any_on, before = log_gate, 0.0, False, 0
        for j in range(cells):
            of_switches += log_step[j, before, new_on[j]]
            if new_on[j]:
                any_on = any_on or uncertain[j]
                if before and linked[j]:
                    of_levels -= (
                        0.5 * ((new_z[j] - rho * new_z[j - 1]) / spread) ** 2 + log_spread + HALF_LOG_2PI
                    )
                else:
                    of_levels -= 0.5 * new_z[j] ** 2 + HALF_LOG_2PI
            before = new_on[j]
        new_prior, gain = of_levels + (of_switches if any_on else log_none), 0.0
        for j in range(first, last + 1):
            change[j] = new_on[j] * (lower[j] + width[j] * 0.5 * math.erfc(-new_z[j] * math.sqrt(0.5))) - d[j]
            gain += change[j] * (pull[j] - 0.5 * p[j, j] * change[j])
            for k in range(first, j):
                gain -= change[j] * p[j, k] * change[k]
        accepted = move == 0 or -rng.standard_exponential() < heat * gain + new_prior - log_prior + back
        log_prior = new_prior if accepted else log_prior
        for j in range(first, last + 1):
            if accepted:
                on[j], z[j], d[j] = new_on[j], new_z[j], (d[j] + change[j]) * new_on[j]
                for k in range(len(pull)):
                    pull[k] -= p[j, k] * change[j]
            new_on[j], new_z[j] = on[j], z[j]


@kernel
def _move_ramp(
    ramps: Ramps,
    log_none: float,
    replicas: Replicas,
    r: int,
    pull: Floats,
    p: Floats,
    heat: float,
    rng: np.random.Generator,
) -> None:
    """Metropolis-Hastings, where there is no run: start or end a ramp, or move it and change its size."""
    chance, base, rise = ramps
    count, cells = rise.shape
    d, change = replicas.effects[r], np.zeros(cells)
    for _ in range(RAMP_MOVES):
        old, size = replicas.ramp[r], replicas.ramp_size[r]
        if rng.random() < 0.5:
            new, size = int(rng.random() * count) if old < 0 else -1, rng.random()
            log_odds = (math.log(count * chance[max(old, new)]) - log_none) * (1 if old < 0 else -1)
        else:
            new, size = old + int(rng.random() * 3) - 1, size + 0.2 * rng.standard_normal()
            if old < 0 or not (0 <= new < count and 0 < size < 1):
                continue
            log_odds = math.log(chance[new] / chance[old])
        gain = 0.0
        for j in range(cells):
            was = base[old, j] + replicas.ramp_size[r] * rise[old, j] if old >= 0 else 0.0
            change[j] = (base[new, j] + size * rise[new, j] if new >= 0 else 0.0) - was
            if change[j]:
                slope = pull[j] - 0.5 * p[j, j] * change[j]
                for k in range(j):
                    slope -= p[j, k] * change[k]
                gain += change[j] * slope
        if -rng.standard_exponential() < heat * gain + log_odds:
            replicas.ramp[r], replicas.ramp_size[r] = new, size
            for i in np.flatnonzero(change):
                d[i] = base[new, i] + size * rise[new, i] if new >= 0 else 0.0
                for k in range(len(pull)):
                    pull[k] -= p[i, k] * change[i]


@kernel
def _move_sets(
    sets: SetTables, d: Floats, pull: Floats, p: Floats, heat: float, rng: np.random.Generator
) -> None:
    """Gibbs, with the size integrated out: a candidate has odds·√(v/sd²)·exp(½ v·g²), and then the size N(v·g, v).

    There g = heat·pull without the set, and v = 1/(heat·P + 1/sd²).
    """
    starts, log_odds, variance, least = sets
    weight, count = np.zeros(len(d)), len(starts) - 1
    for s in range(count):
        first, end = starts[s], starts[s + 1]
        old, top = first, 0.0
        for c in range(first, end):
            old = c if d[c] != 0 else old
        for c in range(first, end):
            g = heat * (pull[c] + p[old, c] * d[old])
            weight[c] = log_odds[c] + 0.5 * g * g / (heat * p[c, c] + 1 / variance[c])
            top = max(top, weight[c])
        total = math.exp(-top) if top else 1.0
        for c in range(first, end):
            weight[c] = math.exp(weight[c] - top) / math.sqrt(1 + heat * p[c, c] * variance[c])
            total += weight[c]
        left, new, size = rng.random() * total, first, 0.0
        for c in range(first, end):
            left -= weight[c]
            if left < 0:
                v = 1 / (heat * p[c, c] + 1 / variance[c])
                new, size = (
                    c,
                    v * heat * (pull[c] + p[old, c] * d[old]) + math.sqrt(v) * rng.standard_normal(),
                )
                break
        if size > least[new] and (size != 0 or d[old] != 0):
            gone, d[old] = d[old], 0.0
            d[new] = size
            for k in range(len(pull)):
                pull[k] += p[old, k] * gone - p[new, k] * size


@kernel
def _relabel(surrogate: Surrogate, d: Floats, pull: Floats, heat: float, rng: np.random.Generator) -> int:
    """Draw the Gaussian given d, by the Gumbel-max rule, and set the pull under it."""
    constant, shift, p = surrogate
    present, best, label = np.flatnonzero(d), -math.inf, 0
    for k in range(len(constant)):
        value = constant[k]
        for i in present:
            slope = shift[k, i]
            for j in present:
                slope -= 0.5 * p[k, i, j] * d[j]
            value += slope * d[i]
        value = heat * value - math.log(rng.standard_exponential())
        if value > best:
            best, label = value, k
    for m in range(len(d)):
        pull[m] = shift[label, m]
    for i in present:
        for m in range(len(d)):
            pull[m] -= p[label, i, m] * d[i]
    return label


@kernel
def temper(
    runs: RunTables,
    ramps: Ramps,
    sets: SetTables,
    surrogate: Surrogate,
    replicas: Replicas,
    heats: Floats,
    order: Ints,
    draws: int,
    sweeps: int,
    rng: np.random.Generator,
) -> Floats:
    """Draws at the first heat, one every `sweeps`. Replica order[t] has heat t, and neighbours trade heats."""
    on, z, d, ramp, _ = replicas
    label = np.zeros(len(heats), np.int64)  # which Gaussian each replica is under
    kept, pull, score = np.zeros((draws, d.shape[1])), np.zeros(d.shape), np.zeros(len(heats))
    for sweep in range(draws * sweeps):
        for t in range(len(heats)):
            r = order[t]
            if sweep % 3 == 0:
                label[r] = _relabel(surrogate, d[r], pull[r], heats[t], rng)
            p = surrogate.precision[label[r]]
            _move_runs(runs, ramp[r] >= 0, on[r], z[r], d[r], pull[r], p, heats[t], rng)
            if len(ramps.chance) and not (on[r] * runs.uncertain).any():
                _move_ramp(ramps, runs.log_none, replicas, r, pull[r], p, heats[t], rng)
            _move_sets(sets, d[r], pull[r], p, heats[t], rng)
            score[r] = surrogate.constant[label[r]]
            for j in range(d.shape[1]):
                score[r] += 0.5 * d[r, j] * (surrogate.shift[label[r], j] + pull[r, j])
        for t in range(sweep % 2, len(heats) - 1, 2):
            if -rng.standard_exponential() < (heats[t] - heats[t + 1]) * (
                score[order[t + 1]] - score[order[t]]
            ):
                order[t], order[t + 1] = order[t + 1], order[t]
        for j in range(d.shape[1]):
            kept[sweep // sweeps, j] = d[order[0], j]
    return kept
