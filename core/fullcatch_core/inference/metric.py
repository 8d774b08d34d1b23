"""The change of variables under which a posterior looks most like a standard normal.

It has a linear part, which removes correlations, and a stretch, which straightens funnels: each later
coordinate's spread may grow or shrink with the leading ones. Any frame gives the right posterior, as the
sampler adds its Jacobian; a good one gives it sooner.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from fullcatch_core.arrays import Floats, Mask

# Weight, in draws, of the current frame when a new one is estimated.
_SHRINKAGE = 0.5
# The stretch is estimated from no fewer draws, and loses this many standard errors to guard against noise.
_STRETCH_DRAWS = 200
_STRETCH_THRESHOLD = 1.5
_LARGEST_STRETCH = 0.5
# The share of a coordinate's precision that is taken to vary along a funnel.
_VARYING = 0.6


def stretch_factor(s: Any, exp: Callable[[Any], Any] = np.exp) -> Any:
    """Near exp(s) for small s, but bounded above: at a funnel's wide end, the data limit the spread."""
    return (_VARYING * exp(-2 * s / _VARYING) + 1 - _VARYING) ** -0.5


class Frame(NamedTuple):
    """position = centre + scale · w, where w = z · stretch_factor(stretch · leading z)."""

    centre: Floats
    scale: Floats
    stretch: Floats

    @classmethod
    def around(cls, centre: Floats, spread: Floats, leading: int) -> "Frame":
        return cls(centre, np.diag(spread), np.zeros((len(centre), leading)))

    @property
    def leading(self) -> int:
        return int(self.stretch.shape[1])

    def factors(self, z: Floats) -> Floats:
        return np.asarray(stretch_factor(z[..., : self.leading] @ self.stretch.T))

    def to_position(self, z: Floats) -> Floats:
        return self.centre + (z * self.factors(z)) @ self.scale.T

    def to_z(self, position: Floats) -> Floats:
        w = np.asarray(np.linalg.solve(self.scale, (position - self.centre).T).T, dtype=float)
        return np.asarray(w / self.factors(w))


def refine(frame: Frame, z: Floats, gradients: Floats, active: Mask) -> Frame:
    """A better frame, from draws and the log density's gradients there, both in terms of `frame`'s z.

    Coordinates that are not `active` keep their scale.
    """
    factors = frame.factors(z)
    w, slopes = z * factors, gradients / factors
    log_factor_slope = (1 - (1 - _VARYING) * factors**2) / _VARYING
    slopes[:, : frame.leading] -= ((gradients * z + 1) * log_factor_slope) @ frame.stretch
    mean = w.mean(axis=0)

    covariance = np.eye(len(active))
    covariance[np.ix_(active, active)] = _matched_covariance(w[:, active], slopes[:, active])
    scale = _block_root(frame.scale @ covariance @ frame.scale.T, frame.leading)

    stretch = np.zeros_like(frame.stretch)
    if len(z) >= _STRETCH_DRAWS:
        change = np.linalg.solve(frame.scale, scale)
        stretch = _stretch(np.linalg.solve(change, (w - mean).T).T, slopes @ change, frame.leading)
        stretch *= np.outer(active, active[: frame.leading])
    return Frame(frame.centre + frame.scale @ mean, scale, stretch)


def _power(matrix: Floats, exponent: float) -> Floats:
    values, vectors = np.linalg.eigh(matrix)
    return np.asarray((vectors * np.maximum(values, 1e-14) ** exponent) @ vectors.T)


def _covariance(rows: Floats) -> Floats:
    centred = rows - rows.mean(axis=0)
    scatter: Floats = centred.T @ centred + _SHRINKAGE * np.eye(rows.shape[1])
    return scatter / (len(rows) + _SHRINKAGE)


def _matched_covariance(draws: Floats, gradients: Floats) -> Floats:
    """The S for which S·G·S = X, with X the covariance of the draws and G that of the gradients.

    For a normal posterior, X and the inverse of G both estimate its covariance, with errors that cancel in
    this geometric mean. So it needs far fewer draws than X alone.
    """
    slopes = _covariance(gradients)
    root, inverse_root = _power(slopes, 0.5), _power(slopes, -0.5)
    return inverse_root @ _power(root @ _covariance(draws) @ root, 0.5) @ inverse_root


def _block_root(covariance: Floats, leading: int) -> Floats:
    """A square root in which the leading z alone set the leading coordinates, each z nearest to its own."""
    sd = np.sqrt(np.diag(covariance))
    correlation = covariance / np.outer(sd, sd)
    head, rest = np.s_[:leading], np.s_[leading:]
    root = np.zeros_like(correlation)
    root[head, head] = _power(correlation[head, head], 0.5)
    root[rest, head] = correlation[rest, head] @ _power(correlation[head, head], -0.5)
    root[rest, rest] = _power(correlation[rest, rest] - root[rest, head] @ root[rest, head].T, 0.5)
    return np.asarray(sd[:, None] * root)


def _stretch(w: Floats, gradients: Floats, leading: int) -> Floats:
    """The slope of each later coordinate's log spread on the leading ones.

    With spread s, w² grows as s² and the squared gradient as 1/s², so the two are regressed together.
    """
    contrast = (w**2 / np.mean(w**2, axis=0) - gradients**2 / np.mean(gradients**2, axis=0)) / 4
    drivers = w[:, :leading]
    variance = drivers.var(axis=0)
    slopes = contrast.T @ drivers / len(w) / variance
    errors = np.sqrt(contrast.T**2 @ drivers**2) / len(w) / variance
    slopes = np.sign(slopes) * np.clip(np.abs(slopes) - _STRETCH_THRESHOLD * errors, 0, _LARGEST_STRETCH)
    slopes[:leading] = 0
    return np.asarray(slopes)
