"""What each statement does to the state of a run. Commands pose problems to the solvers, and tell the user."""
