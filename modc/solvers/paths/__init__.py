"""Perfect-foresight paths: all periods stacked into one system, and the ways to solve it."""
