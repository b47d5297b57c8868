"""What cannot stand in a file with households."""

from __future__ import annotations

from modc.compiler.model.households.dimensions import Item
from modc.compiler.syntax.source import SourceError
from modc.compiler.syntax.statements import Relation, Statement

#: These need the derivatives of every equation, or a rule in a few states.
_NEEDING_ALL_EQUATIONS = """
    planner_objective ramsey_model ramsey_policy discretionary_policy evaluate_planner_objective osr
    estimation calib_smoother identification shock_decomposition initial_condition_decomposition smoother2histval
    extended_path forecast conditional_forecast occbin_solver model_info model_diagnostics terminal_conditions
""".split()


def refuse_what_cannot_work(items: list[Item]) -> None:
    for statement in (item for item in items if isinstance(item, Statement)):
        if statement.keyword in _NEEDING_ALL_EQUATIONS:
            raise SourceError(f"modc has no {statement.keyword} for a model with households", statement.at)
        if statement.keyword in ("model", "model_replace", "model_options"):
            _check_aggregate_block(statement)


def _check_aggregate_block(block: Statement) -> None:
    if any(option.name == "continuous" for option in block.options):
        raise SourceError("a model with households is in discrete time", block.at)
    if any(option.name == "differentiate_forward_vars" for option in block.options):
        raise SourceError(
            "a path with households ends at a steady state: leave out differentiate_forward_vars", block.at
        )
    conditions = [tag for row in block.rows if isinstance(row, Relation) for tag in row.tags if tag.name == "when"]
    if conditions:
        advice = "here, multiply by a comparison, as in (reform == 1)*x"
        raise SourceError(f"'when' belongs in a household's equations: {advice}", conditions[0].at)
