"""What several subcommands do alike."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path

from modc.api.model import Model, load_quietly
from modc.cli.parser import macro_values
from modc.cli.savemacro import save_expansion
from modc.core.errors import ModcError, ModelError, Place
from modc.report.progress import Progress
from modc.report.script import tell


def as_modc_error(fault: ModcError | OSError) -> ModcError:
    if isinstance(fault, ModcError):
        return fault
    file = fault.filename2 or fault.filename
    return ModelError(f"cannot write here: {fault.strerror}", Place(str(file)) if file else None)


def load_model(file: Path, arguments: Namespace) -> Model:
    values = macro_values(arguments.defines)
    save_expansion(file, values, arguments.include, arguments.savemacro)
    with Progress(f"compiling {file}"):
        model = load_quietly(file, values, arguments.include, arguments.words)
    for message in model._compiled.messages:
        tell(message)
    return model


def check_variables(model: Model, wanted: list[str]) -> None:
    """Before solving, so that a slip of the pen costs no time. Costates get their names only from the solver."""
    from modc.report.selection import chosen_variables

    costates = [f"shadow_{name}" for name in model.variables] if model._model.continuous else []
    life_cycles = [households for households in model._model.households if households.ages]
    by_age = [name for households in life_cycles for name in households.variables]
    by_age += ["population"] if len(life_cycles) == 1 else [f"population_{each.name}" for each in life_cycles]
    chosen_variables(wanted, [*model.variables, *model._model.exogenous, *costates, *by_age])


def tell_written(paths: list[Path]) -> None:
    for path in paths:
        tell(f"wrote {path}")
