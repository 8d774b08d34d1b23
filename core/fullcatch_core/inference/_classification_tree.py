"""Classification trees, which say in a few rules where each method wins.

On 200 cases, with cross-validation, these take 18 ms. scikit-learn's take 31 ms, after 0.6 s to import it.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fullcatch_core.arrays import Floats, Ints

_DEPTH = 3
_FOLDS = 10


@dataclass(frozen=True)
class Tree:
    """`counts` holds the node's cases by class. Those with `feature` below `threshold` go to the first branch."""

    counts: Ints
    feature: int = 0
    threshold: float = 0.0
    branches: tuple["Tree", ...] = ()

    @property
    def winner(self) -> int:
        return int(self.counts.argmax())

    def predict(self, case: Floats) -> int:
        if not self.branches:
            return self.winner
        return self.branches[int(case[self.feature] >= self.threshold)].predict(case)

    def leaves(self) -> Iterator[tuple[list[tuple[int, bool, float]], "Tree"]]:
        """Each leaf, after the way to it: (feature, at or above, threshold) for each split."""
        if not self.branches:
            yield [], self
        for above, branch in enumerate(self.branches):
            for way, leaf in branch.leaves():
                yield [(self.feature, bool(above), self.threshold), *way], leaf


def _impurity(counts: Ints) -> Floats:
    """Gini's index times the number of cases."""
    total = counts.sum(axis=-1)
    return np.asarray(total - (counts**2).sum(axis=-1) / total)


def grow(features: Floats, classes: Ints, smallest: int, depth: int = _DEPTH) -> Tree:
    """No leaf has under `smallest` cases, and a split whose leaves all have one winner is undone."""
    counts = np.bincount(classes)
    if not depth or len(classes) < 2 * smallest:
        return Tree(counts)
    order = np.argsort(features, axis=0)
    ordered = np.take_along_axis(features, order, axis=0)
    below = np.cumsum(classes[order][..., None] == np.arange(len(counts)), axis=0)[:-1]
    sizes = np.arange(1, len(classes))[:, None]
    allowed = (np.minimum(sizes, len(classes) - sizes) >= smallest) & (ordered[1:] > ordered[:-1])
    impurity = np.where(allowed, _impurity(below) + _impurity(counts - below), np.inf)
    if impurity.min() >= _impurity(counts):
        return Tree(counts)
    row, feature = np.unravel_index(impurity.argmin(), impurity.shape)
    threshold = float(ordered[row : row + 2, feature].mean())
    low = features[:, feature] < threshold
    branches = tuple(grow(features[side], classes[side], smallest, depth - 1) for side in (low, ~low))
    tree = Tree(counts, int(feature), threshold, branches)
    return tree if len({leaf.winner for _, leaf in tree.leaves()}) > 1 else Tree(counts)


def held_out_accuracy(features: Floats, classes: Ints, smallest: int) -> float:
    """The share of cases that a tree grown without them gets right, by ten-fold cross-validation."""
    folds, right = np.arange(len(classes)) % _FOLDS, 0
    for fold in np.unique(folds):
        tree = grow(features[folds != fold], classes[folds != fold], smallest)
        right += sum(tree.predict(features[i]) == classes[i] for i in np.flatnonzero(folds == fold))
    return right / len(classes)
