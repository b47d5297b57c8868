"""`external_function`: MATLAB functions that the model's equations call."""

from __future__ import annotations

from modc.compiler.model.data import External
from modc.compiler.model.options import option_text
from modc.compiler.model.scope import Scope, whole_number
from modc.compiler.syntax.expressions import Expr
from modc.compiler.syntax.source import SourceError
from modc.compiler.syntax.statements import Statement

_DERIVATIVES = ("first_deriv_provided", "second_deriv_provided")


def read_external_function(statement: Statement, scope: Scope) -> None:
    options = {option.name: option for option in statement.options}
    for name in options.keys() - {"name", "nargs", *_DERIVATIVES}:
        raise SourceError(f"modc knows no option '{name}' of external_function", options[name].at)
    given = options["nargs"].value if "nargs" in options else None
    count = whole_number(given) if isinstance(given, Expr) else 1
    if "name" not in options or count is None or count < 1 or statement.rows:
        raise SourceError("write external_function(name = my_function, nargs = 2);", statement.at)
    name = option_text(options["name"])
    first, second = (
        None if word not in options else name if options[word].value is None else option_text(options[word])
        for word in _DERIVATIVES
    )
    scope.externals[name] = External(count, first, second)
