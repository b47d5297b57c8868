"""The MATLAB code that a compiled module carries."""

from modc.matlab.program import Program

__all__ = ["Program"]
