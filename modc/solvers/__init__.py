"""The solvers. Each takes a problem and numbers, and gives a solution or a failure. None sees the state of a run."""
