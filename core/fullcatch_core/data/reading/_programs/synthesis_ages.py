"""Rows of age compositions in a Stock Synthesis data file, to values at age."""

from collections.abc import Mapping, Sequence

import numpy as np

from fullcatch_core.arrays import Floats
from fullcatch_core.data.reading._programs.stream import Value, draft_of
from fullcatch_core.data.reading._programs.synthesis_data import AGES_LEAD, Rows
from fullcatch_core.data.reading.drafts import Draft
from fullcatch_core.data.series import Kind

POOLED = "rows of the same fish are averaged by their sample sizes."


def pooled(rows: Rows, bins: int) -> Floats:
    """Sexes are added. Several rows are averaged as proportions, by their sample sizes."""
    shares = np.zeros(bins)
    sized = any(row[8].number for row in rows)
    for row in rows:
        values = np.array([max(value.number, 0) for value in row[AGES_LEAD:]])
        # The sex codes 0 and 1 fill the first half of a row, 2 the second, and 3 both.
        sex = row[3].number
        counts = values[:bins] * (sex != 2) + (values[bins:] * (sex >= 2) if len(values) > bins else 0)
        size = abs(row[8].number) if sized else 1
        shares += counts * (1 if len(rows) == 1 else size / (counts.sum() or 1))
    return shares


def composition_draft(
    label: str, kind: Kind, by_year: Mapping[int, Floats], ages: Sequence[int], line: int
) -> Draft:
    cells = [
        (year, age, Value(share, line))
        for year, shares in by_year.items()
        for age, share in zip(ages, shares.tolist(), strict=True)
    ]
    return draft_of(label, kind, cells, unit="proportions", plus_group=True)
