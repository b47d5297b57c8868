"""Ties the MATLAB interpreter to a run: the file's lines, M_, oo_ and options_, and Dynare's functions."""
