"""`external_function`: MATLAB functions that the model's equations call."""

from __future__ import annotations

from modc.compiler.model.data import External
from modc.compiler.model.options import read_options
from modc.compiler.model.scope import Scope, whole_number
from modc.compiler.syntax.source import SourceError
from modc.compiler.syntax.statements import Statement

_DERIVATIVES = ("first_deriv_provided", "second_deriv_provided")


def read_external_function(statement: Statement, scope: Scope) -> None:
    options = read_options(statement, scope)
    count = whole_number(options["nargs"]) if "nargs" in options else 1
    if "name" not in options or count is None or count < 1 or statement.rows:
        raise SourceError("write external_function(name = my_function, nargs = 2);", statement.at)
    name = options["name"]
    # Without the name of another function, a derivative is a further result of this one.
    first, second = ((options[word] or [name])[0] if word in options else None for word in _DERIVATIVES)
    scope.externals[name] = External(count, first, second)
