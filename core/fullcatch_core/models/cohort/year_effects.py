"""Splits a survey's residuals into a part that all ages of a year share, and a part of their own."""

from dataclasses import dataclass

import numpy as np

from fullcatch_core.arrays import Floats, Mask


@dataclass(frozen=True)
class SurveyNoise:
    """Variances: `year` by survey, and `own` by survey and column. `shared` is the year effects' part of the whole."""

    year: Floats
    own: Floats
    shared: Floats

    def draw(self, rng: np.random.Generator, years: int) -> Floats:
        """New errors by survey, year and column."""
        surveys, columns = self.own.shape
        together = np.sqrt(self.year)[:, None, None] * rng.standard_normal((surveys, years, 1))
        return together + np.sqrt(self.own)[:, None, :] * rng.standard_normal((surveys, years, columns))


def survey_noise(residuals: Floats, observed: Mask) -> SurveyNoise:
    """By moments: the year effects' variance is the mean product of two residuals of the same year."""
    counts, squares = observed.sum(axis=2), residuals**2
    products = (residuals.sum(axis=2) ** 2 - squares.sum(axis=2)).sum(axis=1)
    total = np.maximum(squares.sum(axis=(1, 2)) / counts.sum(axis=1), 1e-12)
    year = np.clip(products / np.maximum((counts * (counts - 1)).sum(axis=1), 1), 0, 0.95 * total)
    by_column = squares.sum(axis=1) / np.maximum(observed.sum(axis=1), 1)
    return SurveyNoise(year, np.maximum(by_column - year[:, None], 0.05 * total[:, None]), year / total)
