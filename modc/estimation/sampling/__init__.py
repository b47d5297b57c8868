"""Draws from the posterior: the samplers, what their draws say, and how they are saved."""
