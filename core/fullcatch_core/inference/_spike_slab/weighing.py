"""The posterior of spike-and-slab effects in a Laplace model.

A Gaussian likelihood taken at one explanation favours that explanation, because the variances have adapted to it.
So each leading explanation is fitted and gives a Gaussian of its own. Their sum only proposes: every draw is then
fitted in turn, and is weighed by its own likelihood over that sum.
"""

from collections.abc import Generator, Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import logsumexp, softmax

from fullcatch_core.arrays import Floats, Ints, Mask
from fullcatch_core.inference._laplace.estimate import Estimate
from fullcatch_core.inference._laplace.joint import NoModeError
from fullcatch_core.inference._spike_slab.chain import Chain
from fullcatch_core.inference._spike_slab.likelihood import Explanation, Fitted, Likelihood
from fullcatch_core.inference._spike_slab.prior import SpikeSlab
from fullcatch_core.inference._spike_slab.surrogate import Surrogate
from fullcatch_core.progress import SILENT, Progress

# A draw whose likelihood the surrogate underrates by more than this, on the log scale, becomes an explanation.
UNDERRATED = 1.0
# With a smaller effective share of its draws than this, a round is followed by another.
ENOUGH = 0.3
PRECISE = 0.05  # a chance's Monte Carlo error
_STRETCHES = 10
_SEARCH_SWEEPS = 60
_BATCH = 10


class Effort(NamedTuple):
    draws: int
    sweeps: int  # between draws
    heats: int
    least_heat: float
    trials: tuple[int, ...]  # the draws of each round that only improves the surrogate
    repeats: int  # how many further rounds may follow one with uneven weights
    extensions: int = 0  # how many times as many draws may be added, while a chance is imprecise


@dataclass(frozen=True)
class Weighed:
    """Weighted draws of the effects, in the order of the chain, each with the fit that follows from it."""

    likelihood: Likelihood
    explanations: Sequence[Explanation]
    effects: Floats
    fits: Floats  # x, a row a draw
    nearest: Ints  # explanation
    log_ratio: Floats  # of the likelihood to the surrogate

    @property
    def weights(self) -> Floats:
        return np.asarray(softmax(self.log_ratio))

    @property
    def effective_draws(self) -> float:
        return float(1 / (self.weights**2).sum())

    def mean(self, values: Floats | Mask) -> Floats:
        """The posterior mean of values that have a row a draw."""
        return np.asarray(self.weights @ values)

    def chance_error(self, cells: int) -> float:
        """The largest Monte Carlo error in the chance of one of the first `cells` effects, by batch means."""
        is_on = self.effects[:, :cells] != 0
        misses = self.weights[:, None] * (is_on - self.mean(is_on))
        sums = np.array([stretch.sum(0) for stretch in np.array_split(misses, _STRETCHES)])
        return float(np.sqrt((sums**2).sum(0).max(initial=0) * _STRETCHES / (_STRETCHES - 1)))

    def followed_by(self, more: "Weighed") -> "Weighed":
        """`more` must be from the same surrogate."""
        names = ("effects", "fits", "nearest", "log_ratio")
        joined = (np.concatenate([getattr(self, name), getattr(more, name)]) for name in names)
        return Weighed(self.likelihood, self.explanations, *joined)

    def joint_draws(self, central: Estimate, rng: np.random.Generator, count: int) -> tuple[Floats, Floats]:
        """Equally weighted draws of the effects, and of x in the wide layout.

        About its own fit, each draw has the normal spread of the `central` fit, in states and parameters alike.
        """
        places = (rng.random() + np.arange(count)) / count
        chosen = rng.permutation(np.searchsorted(self.weights.cumsum()[:-1], places))
        x = self.fits[chosen] + central.draws(rng, count) - central.point.x
        return self.effects[chosen], self.likelihood.widened(x, self.effects[chosen])


def leading_explanations(
    likelihood: Likelihood,
    first: Explanation,
    priors: Sequence[SpikeSlab],
    rng: np.random.Generator,
) -> list[Explanation]:
    """`first`, and a fit at the posterior mean under each of `priors`, which each allow one kind of effect."""
    found, surrogate = [first], Surrogate.joining([first.expansion])
    for prior in priors:
        draws = Chain(prior, np.array([1.0, 0.4]), rng).draws(surrogate, _SEARCH_SWEEPS, 1)
        centre = draws[_SEARCH_SWEEPS // 2 :].mean(0)
        # A centre that the data cannot tell from one in hand would add nothing.
        if min(_distance(one, centre) for one in found) > 2:
            with suppress(NoModeError):
                found.append(likelihood.explain(centre, first))
    return found


def first_explanation(likelihood: Likelihood, prior: SpikeSlab, start: Mapping[str, Floats]) -> Explanation:
    """The fit with no uncertain effect, and the certain ones at the middle of their range."""
    runs, effects = prior.runs, np.zeros(prior.starts[-1])
    effects[: len(runs.chance)] = ~runs.uncertain * (runs.lower + runs.upper) / 2
    return likelihood.explain(effects, start)


def _distance(explanation: Explanation, effects: Floats) -> float:
    step = effects - explanation.expansion.centre
    return float(step @ explanation.expansion.precision @ step)


def weigh(
    likelihood: Likelihood,
    prior: SpikeSlab,
    explanations: Sequence[Explanation],
    effort: Effort,
    rng: np.random.Generator,
    progress: Progress = SILENT,
) -> Weighed:
    chain = Chain(prior, np.geomspace(1, effort.least_heat, effort.heats), rng)
    surrogate = Surrogate.joining([one.expansion for one in explanations])
    rounds = [*effort.trials, *[effort.draws] * (1 + effort.repeats)]
    done, whole = 0, sum(rounds) + effort.extensions * effort.draws

    def more(count: int) -> Weighed:
        nonlocal done
        # Most weighings end early, so the bar moves fastest at first.
        part, done = progress.part((done / whole) ** 0.5, ((done + count) / whole) ** 0.5), done + count
        with closing(_drawn_ahead(chain, surrogate, count, effort.sweeps)) as draws:
            return _weighed(likelihood, explanations, surrogate, draws, count, part)

    for number, count in enumerate(rounds):
        chain.draws(surrogate, 10, effort.sweeps)
        weighed = more(count)
        is_even = number >= len(effort.trials) and weighed.effective_draws >= ENOUGH * count
        if is_even or number == len(rounds) - 1:
            break
        explanations, surrogate = _improved(weighed, surrogate)
    for _ in range(effort.extensions):
        if weighed.chance_error(prior.starts[0]) > PRECISE or weighed.effective_draws < ENOUGH * effort.draws:
            weighed = weighed.followed_by(more(effort.draws))
    return weighed


def _drawn_ahead(
    chain: Chain, surrogate: Surrogate, count: int, sweeps: int
) -> Generator[Floats, None, None]:
    """The chain is compiled code, so it runs on a thread of its own while its earlier draws are fitted."""
    sizes, thread = np.diff([*range(0, count, _BATCH), count]).tolist(), ThreadPoolExecutor(1)
    try:
        for batch in thread.map(lambda size: chain.draws(surrogate, size, sweeps), sizes):
            yield from batch
    finally:
        thread.shutdown(cancel_futures=True)


def _weighed(
    likelihood: Likelihood,
    explanations: Sequence[Explanation],
    surrogate: Surrogate,
    draws: Iterable[Floats],
    count: int,
    progress: Progress,
) -> Weighed:
    known: dict[bytes, Fitted] = {}
    rows = []
    for i, draw in enumerate(draws):
        if i % 50 == 0:
            progress("weighing explanations", i / count)
        terms = surrogate.terms(draw[None])[0]
        nearest, key = int(terms.argmax()), draw.tobytes()
        with suppress(NoModeError):
            known[key] = known.get(key) or likelihood.near(explanations[nearest], draw)
        # Effects under which the model has no fit get no weight.
        value, x = known.get(key, (-np.inf, explanations[nearest].fitted.x))
        rows.append((draw, x, nearest, value - np.logaddexp.reduce(terms)))
    if not known:
        raise NoModeError("The model has no fit under any of the explanations that were tried.")
    return Weighed(likelihood, explanations, *map(np.array, zip(*rows, strict=True)))


def _improved(weighed: Weighed, surrogate: Surrogate) -> tuple[list[Explanation], Surrogate]:
    """Add an explanation at the draws that were most underrated, and scale each Gaussian to the draws near it."""
    found, effects = list(weighed.explanations), weighed.effects
    exact = weighed.log_ratio + surrogate.log_density(effects)
    for _ in range(2):
        excess = exact - surrogate.log_density(effects)
        worst = int(excess.argmax())
        if excess[worst] - min(float(np.median(excess)), 0) > UNDERRATED:
            with suppress(NoModeError):
                found.append(weighed.likelihood.explain(effects[worst], found[weighed.nearest[worst]]))
                surrogate = Surrogate.joining([one.expansion for one in found])
    terms = surrogate.terms(effects)
    share, excess = softmax(terms, axis=1), np.clip(exact - logsumexp(terms, axis=1), -10, 10)
    # One draw's worth of "no change" keeps a Gaussian that has few draws near it as it is.
    return found, surrogate._replace(constant=surrogate.constant + excess @ share / (share.sum(0) + 1))
