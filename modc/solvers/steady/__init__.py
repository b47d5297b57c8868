"""Steady states of a model in discrete time."""
