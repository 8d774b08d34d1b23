"""Names for the NumPy array types."""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T", bound=np.generic)

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]


def padded_size(size: int, step: int) -> int:
    """The next multiple of `step`, so that data of similar size share one compilation."""
    return max(1, -(-size // step)) * step


def pad(values: NDArray[T], size: int, fill: float = 0) -> NDArray[T]:
    """`values` lengthened to `size` along its first axis."""
    widths = [(0, size - len(values))] + [(0, 0)] * (values.ndim - 1)
    return np.pad(values, widths, constant_values=fill)
