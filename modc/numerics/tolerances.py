"""The tolerances that several solvers share. One that belongs to a single method stands beside that method."""

from typing import Any, NamedTuple

import numpy as np

#: The gap between 1 and the next larger number.
EPSILON = float(np.finfo(float).eps)

#: What Newton's method aims at: a residual this small next to the terms of its equation, whatever the units.
TARGET_ERROR = 1e-12

#: What is still accepted, in the same sense, once rounding keeps a method from doing better.
ROUNDING_ERROR = 1e-9

#: A value below this is taken for a zero with rounding error, unless an equation shows that it is needed.
ROUNDED_ZERO = 1e-9

#: When the accuracy of an unknown is judged, it counts as at least this large.
NEGLIGIBLE_SIZE = 1e-3

#: When a matrix is scaled, an unknown counts as at least this large, since a guess of zero tells nothing of its size.
LEAST_SIZE = 0.1

#: The smallest unit that a variable can have. Its square is still a number.
LEAST_UNIT = 1e-150

#: An equilibrated matrix whose inverse is this large has lost all but three digits, and counts as singular.
SINGULAR_GROWTH = 1e13

#: The relative step of a central difference. Near the cube root of EPSILON, its two kinds of error are equal.
DIFFERENCE_STEP = 1e-5


class Closeness(NamedTuple):
    """Two numbers agree if they differ by at most this share of the second, plus this amount."""

    share: float
    amount: float

    def holds(self, one: Any, other: Any) -> bool:
        """For all the entries of two arrays. NaN agrees with NaN."""
        return np.allclose(one, other, self.share, self.amount, equal_nan=True)


#: Two searches have found the same root.
SAME_ROOT = Closeness(1e-6, 1e-8)

#: Two numbers differ by rounding error alone.
SAME_VALUE = Closeness(ROUNDING_ERROR, TARGET_ERROR)
