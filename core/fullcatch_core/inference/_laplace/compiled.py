"""Kernels that Numba compiles once and keeps on disk."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from fullcatch_core._compile_cache import use_numba_cache

# Unsigned, so that compiled code needs no test for a negative index.
Indices = NDArray[np.uint32]
Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile on first use. Sums may be reordered, but NaN and infinity keep their meaning.

    Numba notices a change only in a kernel's own file, so a kernel calls none from another file.
    """
    use_numba_cache()
    compile_ = numba.njit(cache=True, nogil=True, error_model="numpy", fastmath={"contract", "reassoc"})
    return cast(Function, compile_(function))
