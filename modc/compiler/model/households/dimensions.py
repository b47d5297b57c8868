"""Takes the statements about households out of a file, and sorts them by dimension."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from modc.compiler.model.household_data import AGE, LAST_AGE, SURVIVAL
from modc.compiler.model.options import option_text, read_options
from modc.compiler.model.scope import Scope, suggestion, whole_number
from modc.compiler.syntax.expressions import Call, Expr, Name, substitute, walk
from modc.compiler.syntax.source import Position, SourceError
from modc.compiler.syntax.statements import Declared, LocalDefinition, MatlabLine, Relation, Statement, Unknowns

Item = Statement | MatlabLine

MOST_AGES = 2000
_ONLY_FOR_HOUSEHOLDS = ("profiles", "distribution")
_ALSO_FOR_HOUSEHOLDS = ("var", "varexo", "parameters", "model", "welfare", "shocks")


@dataclass
class Dimension:
    """What the file says of one dimension, as it was parsed."""

    name: str
    at: Position
    ages: tuple[int, int] | None
    variables: list[Declared] = field(default_factory=list)
    shocks: list[Declared] = field(default_factory=list)
    profiles: list[Statement] = field(default_factory=list)
    distribution: list[Relation] = field(default_factory=list)
    rows: list[Relation | LocalDefinition] = field(default_factory=list)
    welfare: Statement | None = None
    guesses: dict[str, Expr] = field(default_factory=dict)
    #: For each variable that stands for a SUM: what is summed.
    sums: dict[str, Expr] = field(default_factory=dict)

    @property
    def declared(self) -> list[Declared]:
        return [*self.variables, *self.shocks, *(item for statement in self.profiles for item in statement.rows)]

    @property
    def names(self) -> set[str]:
        """Every name that has a meaning only for these households."""
        local_names = {row.name for row in self.rows if isinstance(row, LocalDefinition)}
        return {item.name for item in self.declared} | local_names | ({AGE, LAST_AGE, SURVIVAL} if self.ages else set())


def names_in(root: Expr) -> set[str]:
    """Before names are looked up, x(-1) is a call."""
    return {
        node.name if isinstance(node, Name) else node.function for node in walk(root) if isinstance(node, Name | Call)
    }


def split_households(items: list[Item]) -> tuple[list[Item], list[Dimension]]:
    """The items of the aggregate model, and the dimensions."""
    statements = [item for item in items if isinstance(item, Statement)]
    dimensions: dict[str, Dimension] = {}
    for statement in statements:
        for dimension in _declared_dimensions(statement) if statement.keyword == "heterogeneity_dimension" else ():
            if dimensions.setdefault(dimension.name, dimension) is not dimension:
                raise SourceError(f"the dimension '{dimension.name}' is already declared", dimension.at)
    distributed = {name for each in statements if each.keyword == "distribution" for name in _targets(each)}
    rest: list[Item] = []
    in_scenario = False
    for item in items:
        if isinstance(item, Statement) and item.keyword in ("scenario", "end"):
            in_scenario = item.keyword == "scenario"
        owner = _dimension_of(item, dimensions)
        if isinstance(item, Statement) and owner:
            if in_scenario:
                raise SourceError(f"{item.keyword} cannot stand in a scenario: scenarios share one model", item.at)
            rest += _sort_into(owner, item, distributed)
        else:
            rest.append(item)
    found = list(dimensions.values())
    return [_without_guesses(item, found) for item in rest] if found else rest, found


def _declared_dimensions(statement: Statement) -> list[Dimension]:
    """The ages may stand after each name, or once before them all."""
    return [
        Dimension(item.name, item.at, _ages(replace(statement, options=statement.options + item.options)))
        for item in statement.rows
    ]


def _ages(statement: Statement) -> tuple[int, int] | None:
    given = [option for option in statement.options if option.name == "ages"]
    read_options(replace(statement, options=tuple(o for o in statement.options if o not in given)), Scope())
    if not given:
        return None
    value = given[-1].value
    # Square brackets make a list of ranges.
    value = value[0] if isinstance(value, tuple) and len(value) == 1 else value
    ends = [whole_number(end) if isinstance(end, Expr) else None for end in _as_tuple(value)]
    first, last = [1, *ends] if len(ends) == 1 else ends[:2]
    if len(ends) > 2 or first is None or last is None or not 0 <= first < last:
        raise SourceError(
            "ages takes whole numbers, for two ages or more: write ages = 21:80, or ages = 60", given[-1].at
        )
    if last - first >= MOST_AGES:
        raise SourceError(f"these are more than the limit of {MOST_AGES:,} ages", given[-1].at)
    return first, last


def _as_tuple(value: object) -> tuple[object, ...]:
    return value if isinstance(value, tuple) else (value,)


def _targets(statement: Statement) -> list[str]:
    return [row.terms[0].name for row in statement.rows if isinstance(row.terms[0], Name)]


def _dimension_of(item: Item, dimensions: dict[str, Dimension]) -> Dimension | None:
    if not isinstance(item, Statement) or item.keyword not in (*_ONLY_FOR_HOUSEHOLDS, *_ALSO_FOR_HOUSEHOLDS):
        return None
    for option in item.options:
        if option.name == "heterogeneity":
            name = option_text(option)
            if name not in dimensions:
                hint = suggestion(name, dimensions) or f": write heterogeneity_dimension {name};"
                raise SourceError(f"there is no dimension '{name}'{hint}", option.at)
            return dimensions[name]
    owners = list(dimensions.values())
    if item.keyword == "welfare":
        names = names_in(item.rows[0]) if "sum" not in map(str.lower, names_in(item.rows[0])) else set()
        owners = [each for each in owners if names & {variable.name for variable in each.variables}]
    if item.keyword in (*_ONLY_FOR_HOUSEHOLDS, "welfare") and len(owners) == 1:
        return owners[0]
    if item.keyword in _ONLY_FOR_HOUSEHOLDS:
        raise SourceError(f"say whose it is: write {item.keyword}(heterogeneity = NAME)", item.at)
    return None


def _sort_into(dimension: Dimension, statement: Statement, distributed: set[str]) -> list[Statement]:
    """Returns what the aggregate model keeps of the statement."""
    keyword = statement.keyword
    others = [option for option in statement.options if option.name != "heterogeneity"]
    if others and keyword not in ("profiles", "welfare"):
        raise SourceError(f"a household's {keyword} takes no option '{others[0].name}'", others[0].at)
    if keyword == "shocks":
        remark = "a household's shocks follow the Markov chains that they are given, so these variances have no effect"
        return [Statement("notice", statement.at, (), (remark,))]
    if keyword == "parameters":
        # One with a distribution is a type that is drawn once. Any other is the same for all.
        dimension.shocks += [item for item in statement.rows if item.name in distributed]
        return [replace(statement, options=(), rows=tuple(i for i in statement.rows if i.name not in distributed))]
    if keyword == "model":
        if any(isinstance(row, Unknowns) for row in statement.rows):
            raise SourceError("the model block is not closed before 'parameters': 'end;' is missing", statement.at)
        dimension.rows += statement.rows
        return [Statement("model", statement.at)]
    if keyword == "welfare":
        if dimension.welfare:
            raise SourceError(f"the welfare of {dimension.name} is already stated", statement.at)
        dimension.welfare = statement
    elif keyword == "profiles":
        dimension.profiles.append(statement)
    elif keyword == "distribution":
        dimension.distribution += statement.rows
    else:
        (dimension.variables if keyword == "var" else dimension.shocks).extend(statement.rows)
    return []


def _without_guesses(item: Item, dimensions: list[Dimension]) -> Item:
    """A value for a household's variable is only a guess. The first one is kept, for the dimension."""
    if not (isinstance(item, Statement) and item.keyword in ("initval", "endval")):
        return item
    owners = {variable.name: dimension for dimension in dimensions for variable in dimension.variables}
    given: dict[Expr, Expr] = {}
    rows = []
    for row in item.rows:
        target, value = row.terms[0], substitute(row.terms[-1], given)
        if isinstance(target, Name) and target.name in owners and row.operators == ("=",):
            given[target] = value
            owners[target.name].guesses.setdefault(target.name, value)
        else:
            rows.append(replace(row, terms=(*row.terms[:-1], value)))
    return replace(item, rows=tuple(rows))
