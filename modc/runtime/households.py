"""How a compiled module describes its households."""

from modc.core.household_model import Case, Guard, HouseholdModel, LifeCycleFunctions, Limits, Profile

__all__ = ["Case", "Guard", "HouseholdModel", "LifeCycleFunctions", "Limits", "Profile"]
