"""modc: a compiler for economic model files."""
