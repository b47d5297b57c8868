"""Questions that take many runs of a file: how results move with parameters, and which parameters give them."""
