"""Many solves of one model over a set of parameter values, on local processes or a cluster."""
