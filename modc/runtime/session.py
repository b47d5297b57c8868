"""The objects on which a compiled module's commands run."""

from modc.run.session import ContinuousSession, Session

__all__ = ["ContinuousSession", "Session"]
