"""The array type, and a helper for indices."""

from typing import Any

import numpy as np

Array = np.ndarray[Any, Any]


def distinct(indices: Array) -> Array:
    """As np.unique, which takes a twentieth of a warm run to load NumPy's masked arrays."""
    return np.flatnonzero(np.bincount(indices))
