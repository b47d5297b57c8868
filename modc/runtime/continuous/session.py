"""Where modules compiled for runtime interface 1 look for their session."""

from modc.runtime.session import ContinuousSession

__all__ = ["ContinuousSession"]
