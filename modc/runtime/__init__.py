"""Stage 5: what generated code calls. It imports nothing else from modc.

The files here are what generated modules import, and the results. Each package imports only those before it:
numerics, then discrete, continuous, stochastic and matlab, then commands.
"""
