"""Lets one equation serve NumPy and JAX arrays alike."""

from typing import Any

import numpy as np


def namespace(*arrays: Any) -> Any:
    """JAX's NumPy if any of `arrays` is JAX's, and else NumPy."""
    found = (one.__array_namespace__() for one in arrays if hasattr(one, "__array_namespace__"))
    return next((module for module in found if module is not np), np)
