"""What a compiled module's own solvers call."""

from modc.run.runner import first_steady_state, last_path, run_model

__all__ = ["first_steady_state", "last_path", "run_model"]
