"""What an entry in the table of statements says, and the shorthands in which the table is written."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum


class Kind(Enum):
    """What an option takes. The values are the manual's words."""

    FLAG = "no value"
    NUMBER = "a number"
    PERIOD = "a period or a date"
    TEXT = "text"
    CHOICE = "one of some words"
    RANGES = "numbers or ranges"
    WHOLE_NUMBERS = "whole numbers, as in [1 2 4] or [1:4]"
    PERIODS = "a period, a date, or several periods"
    NUMBER_OR_FLAG = "a number, or no value"
    TEXT_OR_FLAG = "a name, or no value"
    LIST = "names and values, as in ('name', 1)"
    PARAMETERS = "parameters"
    VARIABLES = "variables"
    SHOCKS = "shocks"
    #: Left as it was parsed, for a statement that is read before all names are known.
    FORMULA = "an expression"
    NAMES = "names"
    #: These two are not read, so they take anything.
    TUNES = "accepted, with no effect"
    LACKING = "not supported: the command is skipped"


@dataclass(frozen=True)
class OptionEntry:
    kind: Kind
    #: As it would be written in a file. None where leaving the option out is not like any one value.
    default: str | None = None
    choices: tuple[str, ...] = ()
    #: The option that this is another name for, or with `opposite` the flag that it turns off.
    stands_for: str | None = None
    opposite: bool = False


Options = Mapping[str, OptionEntry]


class Support(Enum):
    RUNS = "runs"
    SKIPPED = "skipped"
    #: Dynare would go on with other parameters or another starting point.
    SKIPPED_WITH_REST = "skipped, with what follows"
    REFUSED = "refused"


@dataclass(frozen=True)
class Entry:
    #: The rule of grammar/modc.lark that parses it. None for what the scanner reads itself, or passes over.
    rule: str | None = None
    options: Options = field(default_factory=dict)
    support: Support = Support.RUNS
    #: It reaches to `end;`.
    is_block: bool = False
    #: The session's command, for a statement that only hands its options on.
    action: str | None = None
    #: It describes the model itself, which all scenarios share.
    structural: bool = False
    #: It is read by compiler/model/stochastic.py.
    stochastic: bool = False
    #: A fault in it stops only the commands that need it.
    defers_faults: bool = False
    #: Dynare does not have it, and leaves the word to MATLAB.
    own: bool = False
    #: If it is skipped, results are missing, which `--strict` refuses. Others declare, draw or save.
    computes: bool = True
    #: It would write the file that stands in its parentheses.
    saves: bool = False
    #: False for a MATLAB function, an operator or a form such as NAME.prior: the scanner does not look for its name.
    is_keyword: bool = True


@dataclass(frozen=True)
class Topic:
    title: str
    #: Where the manual explains it.
    page: str | None
    statements: Mapping[str, Entry]


def typed(kind: Kind, names: str = "", **defaults: str) -> dict[str, OptionEntry]:
    """Options of one kind: those in `names` have no default."""
    with_default = {name: OptionEntry(kind, default) for name, default in defaults.items()}
    return with_default | dict.fromkeys(names.split(), OptionEntry(kind))


def flags(names: str) -> dict[str, OptionEntry]:
    return typed(Kind.FLAG, names)


def numbers(names: str = "", **defaults: str) -> dict[str, OptionEntry]:
    return typed(Kind.NUMBER, names, **defaults)


def choice(name: str, words: str) -> dict[str, OptionEntry]:
    return {name: OptionEntry(Kind.CHOICE, choices=tuple(words.split()))}


def opposites(names: str) -> dict[str, OptionEntry]:
    """`print` turns `noprint` off."""
    return {name: OptionEntry(Kind.FLAG, stands_for=f"no{name}", opposite=True) for name in names.split()}


def tuning(names: str) -> dict[str, OptionEntry]:
    return typed(Kind.TUNES, names)


def lacking(names: str) -> dict[str, OptionEntry]:
    return typed(Kind.LACKING, names)


def each(keywords: str, entry: Entry) -> dict[str, Entry]:
    return dict.fromkeys(keywords.split(), entry)
