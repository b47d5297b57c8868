"""Evaluates macro expressions, and holds the variables and functions that they read."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from difflib import get_close_matches

from modc.compiler.syntax.macro.functions import BUILT_IN, call_built_in, check_argument_count
from modc.compiler.syntax.macro.limits import ELEMENTS_PER_STEP, MAX_CALL_DEPTH, Budget, MacroError
from modc.compiler.syntax.macro.nodes import Definition, Node
from modc.compiler.syntax.macro.operators import binary, make_range, prefix, subscript
from modc.compiler.syntax.macro.values import Array, Collection, Tuple, Value, boolean, is_true, kind_of, show, size_of
from modc.compiler.syntax.source import SourceError


class Environment:
    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.variables: dict[str, Value] = {}
        self.functions: dict[str, Definition] = {}
        self._call_depth = 0
        # For each call under way, the values that its arguments and indices hide: None where there was none.
        self._hidden: list[dict[str, Value | None]] = []
        self._rules: dict[str, Callable[[Node], Value]] = {
            "constant": lambda node: node.value,
            "variable": self._variable,
            "ifdef": lambda node: boolean(node.words[0] in self.variables),
            "ifndef": lambda node: boolean(node.words[0] not in self.variables),
            "disjunction": lambda node: boolean(any(map(self.holds, node.operands))),
            "conjunction": lambda node: boolean(all(map(self.holds, node.operands))),
            "chain": self._chain,
            "prefixed": lambda node: prefix(node.words[0], self._paid(self._value(node.operands[0]))),
            "range": lambda node: self._paid(make_range(self._operands(node))),
            "array": lambda node: Array(self._operands(node)),
            "tuple": lambda node: Tuple(self._operands(node)),
            "subscript": self._subscript,
            "call": self._call,
            "selection": self._selection,
            "comprehension": self._comprehension,
        }

    def evaluate(self, node: Node) -> Value:
        self.budget.spend(node.steps // 2)
        return self._value(node)

    def text(self, node: Node) -> str:
        """What `@{node}` stands for. The line that holds it has paid for its steps."""
        value = self._value(node)
        if isinstance(value, Collection):
            self.budget.spend(value.size)
        return show(value)

    def holds(self, condition: Node) -> bool:
        try:
            return is_true(self._value(condition))
        except MacroError as fault:
            raise SourceError(str(fault), condition.at) from None

    def define(self, definition: Definition) -> None:
        name = definition.name
        if name in (self.functions if definition.parameters is None else self.variables):
            raise MacroError(f"{name} cannot be both a macro variable and a macro function")
        if definition.parameters is None:
            self.variables[name] = self.evaluate(definition.body)
        else:
            self.functions[name] = definition

    def turns(self, indices: tuple[str, ...], values: Node, steps: int = 1) -> Iterator[Value]:
        """Binds the indices to each of the values in turn. As in Dynare, they keep the last one afterwards."""
        collection = self.evaluate(values)
        if not isinstance(collection, Collection):
            raise SourceError(f"a loop runs over an array, such as 1:N, and not over {kind_of(collection)}", values.at)
        self.budget.spend(len(collection.items) * steps * len(indices))
        for item in collection.items:
            if len(indices) == 1:
                self._bind(indices[0], item)
            elif isinstance(item, Collection) and len(item.items) == len(indices):
                for index, part in zip(indices, item.items, strict=True):
                    self._bind(index, part)
            else:
                wanted = f"({', '.join(indices)}) needs tuples of {len(indices)} elements"
                raise SourceError(f"{wanted}, and one of the values is {show(item)[:40]}", values.at)
            yield item

    def _bind(self, name: str, value: Value) -> None:
        if self._hidden:
            self._hidden[-1].setdefault(name, self.variables.get(name))
        self.variables[name] = value

    def _value(self, node: Node) -> Value:
        try:
            return self._rules[node.kind](node)
        except MacroError as fault:
            raise SourceError(str(fault), node.at) from None

    def _operands(self, node: Node) -> list[Value]:
        return list(map(self._value, node.operands))

    def _paid(self, value: Value, elements_per_step: int = ELEMENTS_PER_STEP) -> Value:
        if not isinstance(value, float):
            # Tuples are slower than numbers to build and to compare.
            nested = isinstance(value, Collection) and value.depth > 1
            self.budget.spend(size_of(value) // (1 if nested else elements_per_step))
        return value

    def _variable(self, node: Node) -> Value:
        name = node.words[0]
        if name in self.variables:
            return self.variables[name]
        if name in self.functions:
            raise MacroError(f"{name} is a macro function: call it as {name}(...)")
        advice = _nearest(name, self.variables) or f'set it with @#define or -D, or write "{name}" for the string'
        raise MacroError(f"unknown macro variable {name}: {advice}")

    def _chain(self, node: Node) -> Value:
        result = self._value(node.operands[0])
        for sign, operand in zip(node.words, node.operands[1:], strict=True):
            right = self._value(operand)
            if isinstance(result, float) and isinstance(right, float):
                result = binary(sign, result, right)
            else:
                # A search is much quicker than a copy, and a loop over N may well search N names on each turn.
                rate = ELEMENTS_PER_STEP * (16 if sign == "in" else 1)
                result = self._paid(binary(sign, self._paid(result, rate), self._paid(right, rate)))
        return result

    def _subscript(self, node: Node) -> Value:
        value, subscripts = self._variable(node), self._operands(node)
        self.budget.spend(sum(map(size_of, subscripts)))
        return subscript(node.words[0], value, subscripts)

    def _selection(self, node: Node) -> Value:
        values, condition = node.operands
        turns = self.turns(node.words, values, 1 + condition.steps // 2)
        return Array([item for item in turns if self.holds(condition)])

    def _comprehension(self, node: Node) -> Value:
        values, element = node.operands
        return Array(self._value(element) for _ in self.turns(node.words, values, 1 + element.steps // 2))

    def _call(self, node: Node) -> Value:
        name = node.words[0]
        if name in self.functions:
            return self._apply(self.functions[name], self._operands(node))
        if name.lower() == "defined":
            if [operand.kind for operand in node.operands] != ["variable"]:
                raise MacroError("defined takes one name")
            asked = node.operands[0].words[0]
            return boolean(asked in self.variables or asked in self.functions)
        if name.lower() in BUILT_IN:
            arguments = self._operands(node)
            if name.lower() == "sum" and arguments:
                self._paid(arguments[0])
            return call_built_in(name.lower(), arguments)
        if name in self.variables:
            raise MacroError(f"{name} is not a function: an element is written {name}[...]")
        advice = _nearest(name, [*self.functions, *BUILT_IN]) or f"define it with @#define {name}(x) = ..."
        raise MacroError(f"unknown macro function {name}: {advice}")

    def _apply(self, function: Definition, arguments: list[Value]) -> Value:
        parameters = function.parameters or ()
        check_argument_count(function.name, [len(parameters)], len(arguments))
        self.budget.spend(2 + function.body.steps)
        self._call_depth += function.body.depth
        if self._call_depth > MAX_CALL_DEPTH:
            raise MacroError(f"calls of {function.name} are nested deeper than the limit: does its recursion end?")
        self._hidden.append({})
        for parameter, argument in zip(parameters, arguments, strict=True):
            self._bind(parameter, argument)
        result = self._value(function.body)
        for name, value in self._hidden.pop().items():
            if value is None:
                del self.variables[name]
            else:
                self.variables[name] = value
        self._call_depth -= function.body.depth
        return result


def _nearest(name: str, known: Iterable[str]) -> str:
    by_lower_case = {each.lower(): each for each in sorted(known)}
    matches = get_close_matches(name.lower(), by_lower_case, 1)
    return f"did you mean {by_lower_case[matches[0]]}?" if matches else ""
