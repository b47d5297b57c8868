"""The MATLAB that surrounds a model: its values and how they are computed."""
