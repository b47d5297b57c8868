"""What the stochastic statements do, and how MATLAB code sees their results."""
