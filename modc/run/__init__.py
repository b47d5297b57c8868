"""A file's statements, in order. Each command reads the state of the run, calls a solver, and records the answer."""
