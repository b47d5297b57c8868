"""The part of the generated module that describes the households."""

from __future__ import annotations

from modc.compiler.codegen.household_risk import risk_source
from modc.compiler.codegen.layout import place_text, wrapped
from modc.compiler.codegen.life_cycle import life_cycle_source
from modc.compiler.model.data import Model
from modc.compiler.model.household_data import Households, Profile
from modc.compiler.syntax.expressions import variables_in


def households_source(model: Model) -> str:
    """It defines HOUSEHOLDS, with an entry for each dimension."""
    definitions, entries = ["\n\nfrom modc.runtime.households import HouseholdModel, Profile\n"], []
    for number, households in enumerate(model.households, 1):
        source, functions = _functions_source(model, households, f"households_{number}")
        definitions.append(source)
        fields = _description(model, households) | {"functions": functions}
        entries += ["    HouseholdModel(", *(f"        {name}={text}," for name, text in fields.items()), "    ),"]
    return "\n".join(["".join(definitions), "", "HOUSEHOLDS = [", *entries, "]", ""])


def _functions_source(model: Model, households: Households, prefix: str) -> tuple[str, str]:
    return (life_cycle_source if households.is_exact else risk_source)(model, households, prefix)


def _description(model: Model, households: Households) -> dict[str, str]:
    read = {found.name for found in variables_in(*households.expressions())} | {households.year}
    profiles = (f"{profile.name!r}: {_profile(profile, model.file)}" for profile in households.profiles)
    return {
        "name": repr(households.name),
        "at": place_text(households.at, model.file),
        "ages": repr(households.ages),
        "variables": wrapped((repr(symbol.name) for symbol in households.variables), indent=8),
        "shocks": wrapped((repr(symbol.name) for symbol in households.shocks), indent=8),
        "sums": wrapped(map(repr, households.sums), indent=8),
        "inputs": wrapped((repr(s.name) for s in (*model.endogenous, *model.exogenous) if s.name in read), indent=8),
        "profiles": wrapped(profiles, "{}", indent=8),
        "year": repr(households.year),
    }


def _profile(profile: Profile, main_file: str) -> str:
    years = wrapped(map(str, profile.years), indent=12)
    values = wrapped((wrapped(map(repr, row), indent=16) for row in profile.values), indent=12)
    return f"Profile({profile.file!r}, {place_text(profile.at, main_file)}, {years}, {values})"
