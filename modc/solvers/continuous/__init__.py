"""Continuous time: optimal control over a finite horizon, saddle paths over an infinite one, and forward paths."""
