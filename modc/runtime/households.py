"""How a compiled module describes its households."""

from modc.core.household_model import Case, HouseholdModel, LifeCycleFunctions, Limits, Profile

__all__ = ["Case", "HouseholdModel", "LifeCycleFunctions", "Limits", "Profile"]
