"""A planner's problem in discrete time: its conditions by Newton, or itself as a nonlinear program."""
