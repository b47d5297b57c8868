"""How a solver fails: with a type and data.

Code that goes on after a failure, such as a loop over parameters, looks at the type alone. The message may take longer
to make than the solve did, so `error` makes it only for a failure that reaches the user.
"""

from __future__ import annotations

from modc.core.errors import ModcError, Place


class Failure(Exception):
    def error(self, place: Place) -> ModcError:
        """What the user is told. `place` is the command's line, for a failure that has no better one."""
        raise NotImplementedError


class SteadyStateFailure(Failure):
    """There is no steady state to go on from."""


class RuleFailure(Failure):
    """There is a steady state, and no decision rule around it."""


class PathFailure(Failure):
    """There is no perfect-foresight path."""
