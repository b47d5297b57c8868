"""The names that a module in continuous time imports."""
