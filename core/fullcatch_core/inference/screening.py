"""Quick estimates of R-hat and effective sample size for many quantities at once, to find the worst of them.

They follow Vehtari et al. (2021), but break ties in rank by order and work in single precision.
"""

from typing import Any

import numpy as np
from scipy import fft
from scipy.special import ndtri

from fullcatch_core.arrays import Floats


def _normal_scores(halves: Any) -> Any:
    flat = halves.reshape(len(halves), -1)
    scores = np.empty(flat.shape, np.float32)
    ordered = ndtri((np.arange(flat.shape[1]) + 5 / 8) / (flat.shape[1] + 1 / 4)).astype(np.float32)
    np.put_along_axis(scores, np.argsort(flat, axis=1), ordered, axis=1)
    return scores.reshape(halves.shape)


def _variances(halves: Any) -> tuple[Any, Any]:
    """Within chains, and over all."""
    within = halves.var(axis=2, ddof=1).mean(axis=1)
    return within, within * (1 - 1 / halves.shape[2]) + halves.mean(axis=2).var(axis=1, ddof=1)


def _r_hat(halves: Any) -> Any:
    within, overall = _variances(halves)
    return np.sqrt(overall / within)


def _ess(halves: Any) -> Any:
    """By Geyer's initial monotone sequence."""
    _, chains, draws = halves.shape
    size = fft.next_fast_len(2 * draws, real=True)
    spectrum = fft.rfft(halves - halves.mean(axis=2, keepdims=True), size)
    covariance = (
        fft.irfft((spectrum.real**2 + spectrum.imag**2).mean(axis=1), size)[:, : draws // 2 * 2] / draws
    )
    within, overall = _variances(halves)
    correlation = 1 - (within[:, None] - covariance) / overall[:, None]
    pairs = np.minimum.accumulate(correlation[:, ::2] + correlation[:, 1::2], axis=1)
    return chains * draws / np.maximum(2 * np.maximum(pairs, 0).sum(axis=1) - 1, 0.1)


def screen(table: Floats) -> tuple[Floats, Floats, Floats]:
    """R-hat, bulk ESS and tail ESS of each row of `table`, which runs over quantities, chains and draws."""
    half = table.shape[2] // 2
    halves = np.concatenate([table[..., :half], table[..., -half:]], axis=1)
    scores = _normal_scores(halves)
    folded = _normal_scores(np.abs(halves - np.median(halves, axis=(1, 2), keepdims=True)))
    tails = [_ess((scores <= ndtri(share)).astype(np.float32)) for share in (0.05, 0.95)]
    return np.maximum(_r_hat(scores), _r_hat(folded)), _ess(scores), np.minimum(*tails)
