"""The scales that several of the continuous-time solvers share."""

#: Added to a divisor that may be zero. It is far below any size that a model can have.
TINY = 1e-300

#: A steady-state value below this, in its unit, is a zero with rounding error.
ZERO_AT_REST = 1e-12

#: A function of time may jump at a node, so it is evaluated this share of an interval inside it.
JUST_INSIDE = 1e-12

#: Rounds of dividing rows and columns by their largest entries. Each halves the spread of the exponents.
BALANCING_ROUNDS = 6
