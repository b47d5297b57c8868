"""Discrete time: steady states, the stacked path, planners, and the diagnosis of their failures."""
