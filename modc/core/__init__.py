"""What every solver shares: the compiled model, its structure, typed failures, and the results."""
