"""The names that a module with MATLAB code imports."""
