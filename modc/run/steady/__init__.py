"""The commands that find a steady state, or look at one."""
