"""Continuous time: optimal control over a finite horizon, and saddle paths over an infinite one."""
