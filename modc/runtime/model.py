"""How a compiled module describes its model."""

from modc.core.compiled_model import CompiledModel, Equations, Formulas, Pair, Perturbation, PlannerRows, Row

__all__ = ["CompiledModel", "Equations", "Formulas", "Pair", "Perturbation", "PlannerRows", "Row"]
