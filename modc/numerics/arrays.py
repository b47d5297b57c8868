"""The array type, and two ways to drop repeated values."""

from typing import Any

import numpy as np

Array = np.ndarray[Any, Any]


def distinct(indices: Array) -> Array:
    """As np.unique, which takes a twentieth of a warm run to load NumPy's masked arrays."""
    return np.flatnonzero(np.bincount(indices))


def ascending(*parts: Any) -> Array:
    """The distinct numbers in all the parts, for the same reason."""
    values = np.sort(np.concatenate(parts))
    return values[np.append(True, values[1:] != values[:-1])[: len(values)]]
