"""Metropolis-Hastings on the effects d and the parameters θ together: slow, and a check on the weighing.

Only the states are integrated out by Laplace's method, as in every fit of the model. The surrogate and the
explanations shape the proposals, so they decide how fast the chain mixes, but not what it converges to.
"""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from scipy.special import logsumexp, softmax

from fullcatch_core.arrays import Floats
from fullcatch_core.inference._laplace import search
from fullcatch_core.inference._laplace.joint import NoModeError
from fullcatch_core.inference._laplace.marginal import Marginal
from fullcatch_core.inference._spike_slab.chain import Chain
from fullcatch_core.inference._spike_slab.likelihood import Explanation, Likelihood
from fullcatch_core.inference._spike_slab.prior import SpikeSlab
from fullcatch_core.inference._spike_slab.surrogate import Surrogate

# The first is below 1, so that effects which the surrogate underrates are still proposed often.
_HEATS = np.geomspace(0.85, 0.03, 7)
_SWEEPS, _MODE, _STRIDE = 6, 1e-4, 0.6


def exact_draws(
    likelihood: Likelihood,
    prior: SpikeSlab,
    explanations: Sequence[Explanation],
    rng: np.random.Generator,
    steps: int,
) -> Floats:
    """Each step offers to trade d with the coldest replica of a tempering chain, and then moves θ.

    In a trade θ moves by g(d′) − g(d), for a fixed function g, which needs no Jacobian.
    """
    surrogate, chain = Surrogate.joining([one.expansion for one in explanations]), Chain(prior, _HEATS, rng)

    def guess_and_density(effects: Floats) -> tuple[Floats, float]:
        terms = _HEATS[0] * surrogate.terms(effects[None])[0]
        return softmax(terms) @ [one.start_for(effects) for one in explanations], float(logsumexp(terms))

    effects, held = chain.draws(surrogate, 20, _SWEEPS)[-1], chain.coldest()
    guess, density = guess_and_density(effects)
    nearest = explanations[int(surrogate.terms(effects[None]).argmax())]
    point = Marginal(likelihood.joint(effects), likelihood.near(nearest, effects).x, _MODE)
    information = point.average_information(search.of_variance(point.joint))
    values, vectors = np.linalg.eigh(information[np.ix_(likelihood.free, likelihood.free)])
    root = np.zeros((len(point.gradient), len(values)))
    root[likelihood.free] = vectors / np.sqrt(np.maximum(np.abs(values), 1.0))

    kept = np.zeros((steps, len(effects)))
    for step in range(steps):
        offered = chain.draws(surrogate, 1, _SWEEPS)[0]
        its_guess, its_density = guess_and_density(offered)
        with suppress(NoModeError):
            other = Marginal(likelihood.joint(offered), point.x + its_guess - guess, _MODE)
            if -rng.standard_exponential() < point.nll - other.nll + density - its_density:
                held = chain.trade(held)
                effects, guess, density, point = offered, its_guess, its_density, other
        with suppress(NoModeError):
            point = _langevin(point, root, rng)
        kept[step] = effects
    return kept


def _langevin(point: Marginal, root: Floats, rng: np.random.Generator) -> Marginal:
    """One leapfrog step of θ, with the covariance root·root′."""
    momentum, stride = rng.standard_normal(root.shape[1:]), _STRIDE * rng.uniform(0.4, 1.4)
    halfway = momentum - stride / 2 * (point.gradient @ root)
    other = point.moved(stride * (root @ halfway), _MODE)
    last = halfway - stride / 2 * (other.gradient @ root)
    gain = point.nll - other.nll + (momentum @ momentum - last @ last) / 2
    return other if -rng.standard_exponential() < gain else point
