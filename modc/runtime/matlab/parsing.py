"""The parser for a compiled module whose MATLAB code may call `eval`."""

from modc.matlab.syntax.blocks import parse_evaluated

__all__ = ["parse_evaluated"]
