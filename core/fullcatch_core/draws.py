"""Draws as stored: a compressed NumPy archive that holds no pickles."""

from io import BytesIO
from typing import Any

import numpy as np

from fullcatch_core.arrays import Floats

STORED_PER_CHAIN = 500


def thinned(draws: dict[str, Floats]) -> dict[str, Floats]:
    """Evenly thinned, and rounded to single precision."""
    kept = {}
    for name, values in draws.items():
        chosen = np.linspace(0, values.shape[1] - 1, min(STORED_PER_CHAIN, values.shape[1])).astype(int)
        with np.errstate(over="ignore"):
            kept[name] = values.take(chosen, axis=1).astype(np.float32).astype(float)
    return kept


def pack_draws(draws: dict[str, Floats]) -> bytes:
    """Names are users' text, so they go in an array and not in the archive's file names."""
    arrays: dict[str, Any] = {"names": np.array(list(draws), dtype=str)}
    arrays |= {f"draws_{i}": values.astype(np.float32) for i, values in enumerate(thinned(draws).values())}
    buffer = BytesIO()
    np.savez_compressed(buffer, **arrays)
    return buffer.getvalue()


def unpack_draws(packed: bytes) -> dict[str, Floats]:
    with np.load(BytesIO(packed), allow_pickle=False) as archive:
        return {str(name): archive[f"draws_{i}"].astype(float) for i, name in enumerate(archive["names"])}
