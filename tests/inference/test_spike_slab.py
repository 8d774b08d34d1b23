"""The spike-and-slab prior, its chain and its grid, each against plain draws from the prior."""

import numpy as np
import pytest
from scipy.special import logsumexp, softmax

from fullcatch_core.catch._suspicion import Suspicion
from fullcatch_core.inference._spike_slab.chain import Chain
from fullcatch_core.inference._spike_slab.grid import Grid
from fullcatch_core.inference._spike_slab.prior import Candidates, SpikeSlab
from fullcatch_core.inference._spike_slab.surrogate import Expansion, Surrogate

# Ten linked years, which allow ramps; a trusted year; a certain one; and one on its own.
CHANCES = np.array([[*[0.2] * 10, 0, 1, 0.4]])
RUNS = Suspicion.within(np.zeros(CHANCES.shape), np.full(CHANCES.shape, 0.9), CHANCES).runs()


@pytest.mark.parametrize("chance", [0.01, 0.15, 0.6, 0.97])
def test_every_year_has_the_chance_that_it_was_given(chance):
    given = np.array([[*[chance] * 12, *[chance / 2] * 9, 1]])
    runs = Suspicion.within(0 * given, 0 * given + 0.9, given).runs()
    drawn = runs.draw(np.random.default_rng(1), 100_000)
    assert len(runs.ramps.chance)
    assert ((drawn >= 0) & (drawn <= 0.9)).all()
    assert (drawn > 0).mean(0) == pytest.approx(given[0], abs=0.006)
    assert [runs.chance_of_any(cell) for cell in np.eye(22, dtype=bool)] == pytest.approx(given[0])
    assert runs.chance_of_any(runs.uncertain) == pytest.approx(drawn[:, :-1].any(1).mean(), abs=0.006)


def test_the_chain_agrees_with_importance_sampling_from_the_prior():
    rng, prior = np.random.default_rng(2), SpikeSlab(RUNS, [Candidates(0.4, np.array([0.3, 0.5, 0.2]), -0.2)])
    centres = [np.zeros(15), np.r_[np.linspace(0, 0.7, 10), 0.5, 0, 0, 0.3, 0]]
    roots = rng.normal(0, 0.5, (2, 15, 15))
    surrogate = Surrogate.joining(
        [
            Expansion(centre, value, np.zeros(15), root @ root.T)
            for centre, value, root in zip(centres, (0.0, 3.0), roots, strict=True)
        ]
    )
    drawn = prior.draw(rng, 300_000)
    weights = softmax(surrogate.log_density(drawn))
    chained = Chain(prior, np.array([1, 0.5, 0.2]), rng).draws(surrogate, 60_000, 2)
    assert np.abs(weights @ (drawn != 0) - (drawn != 0).mean(0)).max() > 0.2
    assert (chained != 0).mean(0) == pytest.approx(weights @ (drawn != 0), abs=0.02)
    assert chained.mean(0) == pytest.approx(weights @ drawn, abs=0.012)


def test_the_grid_sums_and_draws_as_the_prior_does():
    from fullcatch_core.models.production.density import summed_over

    rng, rows = np.random.default_rng(3), np.flatnonzero(CHANCES)
    grid, seen = Grid.of(RUNS, rows, 14), np.r_[np.zeros(5), np.full(5, 0.5), 0.0, 0.7, 0.1, 0.2]
    drawn = np.zeros((300_000, 14))
    drawn[:, rows] = RUNS.draw(rng, len(drawn))
    of_draws = (-0.5 * ((drawn - seen) / 0.4) ** 2).sum(1)
    table = -0.5 * ((grid.effects - seen[:, None]) / 0.4) ** 2

    assert float(summed_over(grid, table)) == pytest.approx(
        logsumexp(of_draws) - np.log(len(drawn)), abs=0.03
    )
    again = grid.draw(np.tile(table, (20_000, 1, 1)), rng)
    assert (again > 0).mean(0) == pytest.approx(softmax(of_draws) @ (drawn > 0), abs=0.02)
    assert again.mean(0) == pytest.approx(softmax(of_draws) @ drawn, abs=0.015)
