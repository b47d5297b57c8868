"""The classes behind the Python interface: a compiled model, and its results."""
