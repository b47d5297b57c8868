"""The commands that set up and solve a perfect-foresight path."""
