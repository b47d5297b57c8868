"""Numerical methods on plain arrays. Nothing here knows of economics, or of a model."""
