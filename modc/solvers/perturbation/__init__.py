"""Decision rules by perturbation, and their moments, responses and simulations."""
