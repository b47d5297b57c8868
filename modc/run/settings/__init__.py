"""The commands that solve nothing: they set parameters, starting values, shocks, and what to measure."""
