"""Dynare 7's commands for heterogeneous agents."""
