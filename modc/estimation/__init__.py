"""A linearised model against data: priors, the likelihood and its gradient, the mode, the smoother, identification."""
