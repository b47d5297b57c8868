"""Where an equation stands in the model file."""

from modc.core.errors import Place

__all__ = ["Place"]
