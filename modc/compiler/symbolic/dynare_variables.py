"""What M_ and oo_ need of the compiler in order to have Dynare's auxiliary variables and multipliers."""

from __future__ import annotations

from dataclasses import replace

from modc.compiler.model.data import Model
from modc.compiler.symbolic.expectations import with_expectations
from modc.compiler.syntax.expressions import variables_in


def shows_structures(model: Model) -> bool:
    """Whether the file's MATLAB may look at M_ or oo_."""
    return bool(model.matlab and model.matlab.reached.words & {"M_", "oo_"})


def has_expectations(model: Model) -> bool:
    """Whether nonlinear terms with long leads get variables. Order 1 does not need them, but Dynare has them there."""
    return model.stochastic is not None and (model.stochastic.order > 1 or shows_structures(model))


def numbers_multipliers(model: Model) -> bool:
    """Whether M_ has MULT_1 and so on. A file whose MATLAB knows them as shadow prices keeps those."""
    words = model.matlab.reached.words if model.matlab else ()
    return model.planner is not None and not any(word.startswith("shadow_") for word in words)


def wants_every_multiplier(model: Model) -> bool:
    """Dynare has a multiplier for an equation that binds no choice too. A finite horizon has no such counterpart."""
    listed = [name for command in model.commands if command.action == "stoch_simul" for name in command.arguments[0]]
    is_at_rest = model.stochastic is not None or any(command.action == "steady" for command in model.commands)
    return any(name.startswith("MULT_") for name in listed) or (
        shows_structures(model) and numbers_multipliers(model) and is_at_rest
    )


def with_order_of_dates(model: Model) -> Model:
    """Declares the leads and lags that take auxiliary variables. Dynare numbers these as it meets them."""
    if model.continuous:
        return model
    equations, added = list(model.equations), set[str]()
    if has_expectations(model):
        equations, symbols = with_expectations(equations, {symbol.name for symbol in model.symbols})
        added = {symbol.name for symbol in symbols}
    exogenous = {symbol.name for symbol in model.exogenous}
    dates = [
        (found.name, found.shift)
        for found in variables_in(*(equation.residual for equation in equations))
        if found.shift and not found.steady and (abs(found.shift) > 1 or found.name in exogenous or found.name in added)
    ]
    facts = {"dates": dates, "numbered": numbers_multipliers(model)}
    if model.matlab and shows_structures(model):
        model = replace(model, matlab=replace(model.matlab, declarations={**model.matlab.declarations, **facts}))
    return replace(model, declarations={**model.declarations, **facts})
