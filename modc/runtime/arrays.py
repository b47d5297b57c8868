"""Names for the array types."""

from typing import Any

from numpy import ndarray

Array = ndarray[Any, Any]
