"""Finds the `.m` and data files that a file's MATLAB may reach, so that the generated module can carry them.

Which are reached is known only when it runs. So every name that could be a function is looked up, in text too, since
`eval` may run it. Where a file's name is computed, the parts that are not literal match anything.
"""

from __future__ import annotations

import glob
import itertools
import json
import posixpath
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from typing import Any

from modc.compiler.syntax.files import Files
from modc.compiler.syntax.matlab.tables import parse_tables
from modc.compiler.syntax.source import SourceError
from modc.core.decoding import decode
from modc.core.errors import ModelError
from modc.core.tables.sheets import is_workbook, spellings_of, workbook_sheets
from modc.matlab.syntax.blocks import parse_program
from modc.matlab.trees import Node, call_of, nodes_in

_READERS = {
    "load",
    "csvread",
    "dlmread",
    "readmatrix",
    "xlsread",
    "readtable",
    "importdata",
    "fileread",
    "exist",
    "isfile",
}
_MOVERS = {"cd", "chdir"}
_EVALUATORS = {"eval", "evalc", "evalin", "str2func", "str2num", "inline"}
_CALLERS = _EVALUATORS | {"feval", "run", "fsolve", "fzero", "csolve", "dynare_solve", "fminsearch", "fmincon"}
_CALLERS |= {"csminwel", "csminwel1"}
_DATA_SUFFIXES = (".mat", ".txt", ".csv", ".dat", ".asc", ".tsv", ".xlsx", ".xls")
_WORD = re.compile(r"[A-Za-z]\w*")
_PATH_FUNCTIONS: dict[str, Callable[[str], str]] = {
    "genpath": lambda folder: folder + "/**",
    "fileparts": lambda path: _tidy(path + "/.."),
    "sprintf": lambda template: re.sub(r"%[-+ \d.]*[a-z]", "*", template),
}
_ANYTHING = "anything__"
_MOST_PATTERNS = 50
#: Of data files that are carried only because a computed name might be theirs.
_MOST_GUESSED_BYTES = 64 * 2**20


@dataclass
class Reached:
    sources: dict[str, list[Node]] = field(default_factory=dict)
    data: dict[str, bytes] = field(default_factory=dict)
    #: Files that are named and are not there, and those that cannot be read, each with the reason.
    absent: set[str] = field(default_factory=set)
    refused: dict[str, str] = field(default_factory=dict)
    #: Every name and field, and every word of a text.
    words: set[str] = field(default_factory=set)
    #: It may write a script of data with fprintf, which an estimation then has to parse.
    writes_data: bool = False

    @property
    def evaluates_text(self) -> bool:
        return self.writes_data or bool(self.words & _EVALUATORS)


def reached_files(
    trees: list[Node], functions: Iterable[str], model_name: str, files: Files, data_files: Sequence[str] = ()
) -> Reached:
    """`data_files` are those that statements of the model language name, perhaps without their suffix."""
    search = _Search(model_name, files)
    search.wanted.update(functions)
    search.note(trees, "")
    while search.read_functions():
        pass
    for name in [*data_files, *(name for name in search.arguments({"dseries"}) if "*" not in name)]:
        search.read_named(name)
    while search.read_functions():
        pass
    if search.found.words & _READERS:
        search.read_data()
    search.found.writes_data = bool(data_files) and "fopen" in search.found.words
    return search.found


class _Search:
    def __init__(self, model_name: str, files: Files) -> None:
        self.model_name, self.files, self.found = model_name, files, Reached()
        #: Names of functions, or patterns for them.
        self.wanted: set[str] = set()
        self.texts: set[str] = set()
        #: What is assigned to each plain name anywhere, and each call of a function that takes a path.
        self.values: dict[str, list[Node]] = {}
        self.calls: list[tuple[str, list[Node], str]] = []
        self.listings: dict[str, list[str]] = {}

    def note(self, trees: list[Node], file: str) -> None:
        for node in nodes_in(trees):
            if node[0] in ("name", "handle"):
                self.wanted.add(node[1])
                self.found.words.add(node[1])
            elif node[0] == "text":
                self.texts.add(node[1])
                self.found.words.update(_WORD.findall(node[1]))
            elif node[0] == "assign" and node[2][0][0] == "name":
                self.values.setdefault(node[2][0][1], []).append(node[3])
            elif node[0] == "index" and node[1][0] == "name":
                if node[1][1] in _READERS | _CALLERS | _MOVERS | {"addpath", "dseries"} and node[2][0][0] == "(":
                    self.calls.append((node[1][1], node[2][0][1], file))
                fields = itertools.takewhile(lambda step: step[0] == "." and step[1][0] == "text", node[2])
                self.wanted.add(".".join([node[1][1], *(step[1][1] for step in fields)]))

    def listing(self, pattern: str) -> list[str]:
        if pattern not in self.listings:
            self.listings[pattern] = self.files.matching(pattern)
        return self.listings[pattern]

    def arguments(self, functions: set[str], first_only: bool = True) -> Iterator[str]:
        for name, arguments, file in self.calls:
            for argument in (arguments[: 1 if first_only else None]) if name in functions else ():
                yield from self.patterns(argument, file, 4)

    def folders(self) -> list[str]:
        added = [part for path in self.arguments({"addpath"}, False) for part in re.split("[:;]", path)]
        # A cd starts from the model's folder, or from where the one before it has led.
        moves = list(self.arguments(_MOVERS))[:_MOST_PATTERNS]
        visited = {"", *moves, *itertools.accumulate(moves, posixpath.join)}
        paths = [posixpath.join(start, path) for start in visited for path in ("", *added) if not path.startswith("-")]
        return ["", *sorted({_tidy(path) for path in paths} - {"."})]

    def patterns(self, node: Node, file: str, depth: int) -> list[str]:
        """What an expression's text may be, with * for what cannot be told."""

        def joined(parts: list[Node], between: str) -> list[str]:
            choices = itertools.product(*(self.patterns(part, file, depth) for part in parts))
            return [between.join(choice) for choice in itertools.islice(choices, _MOST_PATTERNS)]

        if node[0] == "text":
            return [node[1]]
        if node[0] == "matrix" and len(node[1]) == 1:
            return joined(node[1][0], "")
        base, step = (node[1], node[2][0]) if node[0] == "index" else (node, list[Any](["(", []]))
        if base[0] != "name":
            return ["*"]
        name = base[1]
        if node[0] == "name" and name in self.values and depth:
            found = (self.patterns(value, file, depth - 1) for value in self.values[name][:5])
            return list(itertools.islice(itertools.chain.from_iterable(found), _MOST_PATTERNS))
        if name == "M_" and step[1] in (["text", "fname"], ["text", "dname"]):
            return [self.model_name]
        if step[0] == "(" and name in ("fullfile", "strcat", "horzcat"):
            return joined(step[1], "/" if name == "fullfile" else "")
        if step[0] == "(" and step[1] and name in _PATH_FUNCTIONS:
            return list(map(_PATH_FUNCTIONS[name], self.patterns(step[1][0], file, depth)))
        return [{"pwd": ".", "cd": ".", "filesep": "/", "mfilename": file or self.model_name}.get(name, "*")]

    def read_functions(self) -> bool:
        """Reads the files that what has been read so far may call. False once there are no more."""
        names, patterns = self.wanted | self.found.words, set[str]()
        for text in self.arguments(_CALLERS):
            patterns.update(word for word in re.findall(r"[\w*]+", text) if "*" in word and len(word.strip("*")) > 2)
        paths = [text.removesuffix(".m") for text in self.arguments({"run"})]
        packages = {name for name in names if "." in name and self.listing(f"+{name.split('.')[0]}")}
        paths += ["/".join([*("+" + part for part in name.split(".")[:-1]), name.split(".")[-1]]) for name in packages]
        wanted = [file for path in paths for file in self.listing(_pattern("", path + ".m"))]
        for file in (file for folder in self.folders() for file in self.listing(_pattern(folder, "*.m"))):
            stem = posixpath.basename(file)[:-2]
            if stem in names or any(fnmatchcase(stem, pattern) for pattern in patterns):
                wanted.append(file)
        new = sorted(set(wanted) - set(self.found.sources))
        for file in new:
            self.read_source(file)
        return bool(new)

    def read_source(self, file: str) -> None:
        try:
            statements = parse_program(decode(self.files.read(file) or b"", file), parse_tables())
        except (SourceError, ModelError) as fault:
            statements = [["unreadable", 1, fault.message, "", ""]]
        self.found.sources[file] = statements
        self.note(statements, file)

    def read_named(self, name: str) -> None:
        patterns = [_pattern(folder, spelling) for folder in self.folders() for spelling in spellings_of(name)]
        for file in (file for pattern in patterns for file in self.listing(pattern)):
            if not file.endswith(".m"):
                self.read_file(file)
            elif file not in self.found.sources:
                self.read_source(file)

    def read_data(self) -> None:
        named = set(self.arguments(_READERS, first_only=False))
        is_computed = any("*" in name for name in named) or self.found.evaluates_text
        if is_computed:
            # A name may pass through a cell array, an argument or `eval` on its way.
            mentioned = {word for text in self.texts for word in (text, *re.findall(r"[\w./\\-]+", text))}
            present = [file for suffix in _DATA_SUFFIXES for file in self.listing("*" + suffix)]
            named |= {file for file in present if {file, file.removesuffix(".mat")} & mentioned}
            named |= {word for word in mentioned if "/" in word and word.endswith(_DATA_SUFFIXES)}
            named |= {file for text in self.arguments(_EVALUATORS) for file in self.loaded_by(text)}
        for name in sorted(name for name in named if name and not name.startswith("-")):
            suffixes = [".mat", ".xlsx", ".xls"] if "xlsread" in self.found.words else [".mat"]
            if "readtable" in self.found.words:
                suffixes = [".mat", ".txt", ".csv", ".xlsx", ".xls"]
            if "*" not in name:
                suffixes.append("")
            spellings = [name] if posixpath.splitext(name)[1] else [name + suffix for suffix in suffixes]
            patterns = (_pattern(folder, spelling) for folder in self.folders() for spelling in spellings)
            matches = [file for pattern in patterns for file in self.listing(pattern)]
            if not matches:
                self.found.absent.update(map(_tidy, spellings) if "*" not in name else ())
            for file in matches:
                if "*" not in name or sum(map(len, self.found.data.values())) < _MOST_GUESSED_BYTES:
                    self.read_file(file)

    def loaded_by(self, code: str) -> Iterator[str]:
        """The files that text for `eval` may load. A name stands in for each part that cannot be told."""
        for node in nodes_in(parse_program(code.replace("*", _ANYTHING), parse_tables())):
            name, arguments = call_of(node)
            if name == "load" and arguments:
                yield from (pattern.replace(_ANYTHING, "*") for pattern in self.patterns(arguments[0], "", 0))

    def read_file(self, file: str) -> None:
        try:
            if (data := self.files.read(file)) is not None:
                self.found.data[file] = _workbook_cells(data, file) if is_workbook(file) else data
        except (SourceError, ModelError) as fault:
            self.found.refused[file] = fault.message


def _workbook_cells(data: bytes, file: str) -> bytes:
    """As JSON, by sheet and row, so that a run needs no reader of workbooks."""
    sheets = workbook_sheets(data, file, marks_text=True)
    return json.dumps({title: [row.cells for row in rows] for title, rows in sheets.items()}).encode()


def _tidy(path: str) -> str:
    return posixpath.normpath(path.replace("\\", "/"))


def _pattern(folder: str, name: str) -> str:
    """Only * is special."""
    return "*".join(map(glob.escape, _tidy(posixpath.join(folder, name)).split("*")))
