"""Stage 2: the checked model and the commands to run, as plain immutable data."""
