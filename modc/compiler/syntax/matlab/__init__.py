"""The MATLAB in a model file, and the tables by which modc.matlab.syntax parses it."""
