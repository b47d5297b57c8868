"""What the commands do for a model with households."""
