"""The commands that take a model to data."""
