"""Splits a file into statements of the model language and lines of MATLAB.

As in Dynare, a statement starts with a keyword or a declared name. Any other word starts MATLAB, to the line's end.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from modc.compiler.syntax.expressions import Expr, Name, Text
from modc.compiler.syntax.keywords import (
    BLOCK_RULES,
    COMMENT_PATTERN,
    KEYWORDS,
    OWN_WORDS,
    RULES,
    STOCHASTIC_COMMANDS,
)
from modc.compiler.syntax.matlab.in_model_file import matlab_lines, matlab_value
from modc.compiler.syntax.matlab.tables import parse_tables
from modc.compiler.syntax.parser import Unexpected, parse_statement
from modc.compiler.syntax.source import Position, Source, SourceError
from modc.compiler.syntax.statement_table import TOPICS
from modc.compiler.syntax.statements import Declared, EstimatedLine, MatlabLine, Option, Statement
from modc.compiler.syntax.syntax_errors import AmbiguousPower
from modc.compiler.syntax.table_entries import Support
from modc.matlab.syntax.blocks import depth_change
from modc.matlab.syntax.parser import assigned_names, names_before_equals, parse_clause
from modc.matlab.syntax.tokens import first_clause, without_block_comments

_BLANK = re.compile(rf"(?:\s+|{COMMENT_PATTERN})*+")
_WORD = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
# A quote straight after a value transposes it, and an `end` before a sign is an index.
_LANDMARK = re.compile(
    rf"{COMMENT_PATTERN}|(?<![\w)\]}}.'])'[^']*'|\"[^\"]*\"|\$[^$]*\$|(?P<open>/\*)|(?P<stop>;)"
    r"|(?P<end>\bend\b(?![ \t]*(?:[-+*:,)}\]]|/[^/*])))",
    re.IGNORECASE,
)
_COMMENT_FENCES = re.compile(r"/\*[\s\S]*?\*/|^[ \t]*%([{}])[ \t]*$", re.MULTILINE)
_VERBATIM_END = re.compile(r"^[ \t]*end[ \t]*;", re.MULTILINE | re.IGNORECASE)
_PRIOR = re.compile(r"(?:\w+|(?:std|corr)\s*\([^()]*\)|\[[^\]\n]*\])(?:\.\w+)?\.(?:prior|options|subsamples)\s*[(=]")
_PLAIN_PRIOR = re.compile(r"(?:(\w+)|std\s*\(\s*(\w+)\s*\)|corr\s*\(\s*(\w+)\s*,\s*(\w+)\s*\))\.(?=prior\s*\()")
_DECLARING_TAGS = {"endogenous": "var", "exogenous": "varexo", "parameter": "parameters"}
_SAVED_FILE = re.compile(r"""\w+\s*\(\s*['"]?([^'"()]+)""")
_FIELD = re.compile(r"\.[A-Za-z_(]")
_ASSIGNED = re.compile(r"\s*=(?!=)")
# These were MATLAB functions in Dynare 5 and 4, and so needed no semicolon or took arguments.
_OLD_CALL = re.compile(
    rf"resid(?:\s*\(\s*\d?\s*\))?+(?=[ \t]*(?:[,%\n]|//|\Z))(?!{_BLANK.pattern}[;(])|model_diagnostics\s*\(\s*M_\b"
)
_SIGMA_E = re.compile(r"Sigma_e\s*=\s*\[[^\[\]]*\]\s*;")
# Spaces that a word processor or a PDF leaves behind.
_PASTED_SPACES = dict.fromkeys([0xA0, *range(0x2000, 0x200E), 0x202F, 0x2060, 0x3000, 0xFEFF], " ")


def read_statements(
    source: Source, is_script: Callable[[str], bool] = lambda name: False
) -> Iterator[Statement | MatlabLine]:
    """`is_script` says whether there is a `.m` file of a name."""
    return _Scanner(Source(source.text.translate(_PASTED_SPACES), source.origins), is_script).statements()


class _Scanner:
    def __init__(self, source: Source, is_script: Callable[[str], bool]) -> None:
        self.is_script = is_script
        self.source = source
        self.text = source.text
        self.offset = 0
        self.declared: set[str] = set()
        self.has_matlab = self.adds_path = False
        self.matlab_depth = 0
        self.matlab_variables: set[str] = set()
        #: The values that are MATLAB, by their offsets. In `text`, a name stands in for each.
        self.matlab_values: dict[int, Expr] = {}

    def statements(self) -> Iterator[Statement | MatlabLine]:
        while (start := self.after_blanks(self.offset)) < len(self.text):
            if "%{" in self.text[self.offset : start]:
                yield from self.open_block_comment(start)
            word = match.group() if (match := _WORD.match(self.text, start)) else ""
            keyword, after = word.lower(), self.after_blanks(start + len(word))
            assigned = _ASSIGNED.match(self.text, after) is not None
            if self.text[start] == ";":
                self.offset = start + 1
            elif self.text.startswith("/*", start):
                raise SourceError("this comment is never closed: '*/' is missing", self.at(start))
            elif _PRIOR.match(self.text, start):
                yield self.prior(start)
            elif word in self.declared and assigned:
                yield self.parsed("assignment", start)
            elif keyword in KEYWORDS and KEYWORDS[keyword].support is Support.REFUSED:
                if not assigned and not self.is_script(word):
                    [topic] = [topic.title.lower() for topic in TOPICS if keyword in topic.statements]
                    raise SourceError(f"modc does not have Dynare's {topic}, and so no {word}", self.at(start))
                yield from self.matlab_line(start)
            elif word == "Sigma_e" and (triangle := self.triangle(start)):
                yield triangle
            elif keyword == "end" and not self.matlab_depth and self.text.startswith(";", after):
                self.offset = after + 1
                yield Statement("end", self.at(start))
            elif keyword not in KEYWORDS or assigned or _FIELD.match(self.text, after) or self.is_matlab(word, start):
                yield from self.matlab_line(start)
            elif keyword == "verbatim":
                yield from self.verbatim(start)
            elif keyword in RULES and KEYWORDS[keyword].defers_faults:
                yield self.with_fault_deferred(keyword, RULES[keyword], start)
            elif keyword in RULES:
                if keyword in STOCHASTIC_COMMANDS:
                    # It ends in a list of names, which could swallow the next statement.
                    self.skipped(keyword, start)
                statement = self.parsed(RULES[keyword], start)
                yield from self.declarations_in(statement)
                yield statement
            else:
                yield self.skipped(keyword, start)

    def at(self, offset: int) -> Position:
        return Position(self.source, offset)

    def after_blanks(self, offset: int) -> int:
        match = _BLANK.match(self.text, offset)
        return match.end() if match else offset

    def statement_end(self, start: int, block: bool) -> int | None:
        # In the periods of shock_paths, `end` is the terminal date.
        has_dates = self.text[start : start + len("shock_paths")].lower() == "shock_paths"
        row = start
        for landmark in _LANDMARK.finditer(self.text, start):
            row = landmark.end() if landmark["stop"] else row
            if has_dates and landmark["end"] and self.after_blanks(row) != landmark.start():
                continue
            if landmark["open"]:
                raise SourceError("this comment is never closed: '*/' is missing", self.at(landmark.start()))
            if landmark["stop"] and not block:
                return landmark.end()
            if landmark["end"] and block:
                return self.statement_end(landmark.end(), block=False)
        return None

    def parsed(self, rule: str, start: int) -> Statement:
        while True:
            self.offset = self.statement_end(start, rule in BLOCK_RULES) or len(self.text)
            try:
                statement = parse_statement(rule, self.source, start, self.offset, self.text, self.matlab_values)
                break
            except Unexpected as fault:
                if rule not in ("assignment", "values", "shocks", "controls") or not self.take_as_matlab(start, fault):
                    raise
        if rule == "declaration" and statement.keyword != "model_local_variable":
            self.declared.update(item.name for item in statement.rows)
        if statement.keyword in ("ramsey_model", "ramsey_policy", "discretionary_policy"):
            self.declared.add("optimal_policy_discount_factor")
        return statement

    def with_fault_deferred(self, keyword: str, rule: str, start: int) -> Statement:
        """The statement, or its fault."""
        unread = self.skipped(keyword, start)
        end = self.offset
        try:
            return self.parsed(rule, start)
        except SourceError as fault:
            self.offset = end
            return replace(unread, fault=fault)

    def prior(self, start: int) -> Statement:
        """Of the forms such as NAME.prior and NAME.options, only the prior of one quantity has a row."""
        head = _PLAIN_PRIOR.match(self.text, start)
        if not head:
            return self.skipped("prior", start)
        kind = "parameter" if head[1] else "stderr" if head[2] else "corr"
        names = tuple(Name(name, at=self.at(start)) for name in head.groups() if name)
        statement = self.with_fault_deferred("prior", "command", head.end())
        return replace(statement, at=self.at(start), rows=(EstimatedLine(kind, names, (), self.at(start)),))

    def take_as_matlab(self, start: int, fault: Unexpected) -> bool:
        """Sets aside the value that holds the fault, if it is sound MATLAB. Dynare refuses a^b^c, and so does modc."""
        found = (
            None
            if isinstance(fault.explained, AmbiguousPower)
            else matlab_value(self.source, self.text, start, fault.offset)
        )
        if not found or found[1] in self.matlab_values:
            return False
        value, first, last = found
        self.matlab_values[first] = value
        self.text = self.text[:first] + "_".ljust(last - first) + self.text[last:]
        return True

    def declarations_in(self, statement: Statement) -> Iterator[Statement]:
        """What equations declare in passing, by `k|e` or by the tag [endogenous = 'k']."""
        found = list(statement.declares)
        for row in statement.rows if statement.keyword in ("model", "model_replace") else ():
            for tag in getattr(row, "tags", ()):
                if tag.name in _DECLARING_TAGS and isinstance(tag.value, Text) and tag.value.value not in self.declared:
                    found.append((_DECLARING_TAGS[tag.name], Declared(tag.value.value, None, (), tag.at)))
        for keyword, declared in sorted(found, key=lambda entry: entry[1].at.offset):
            self.declared.add(declared.name)
            yield Statement(keyword, declared.at, (), (declared,))

    def is_matlab(self, word: str, start: int) -> bool:
        """Whether a line that starts with a keyword is MATLAB all the same."""
        if _OLD_CALL.match(self.text, start):
            return True
        clause = first_clause(self.text, start)
        if len(clause.tokens) > 1 and clause.tokens[1].kind in ("(", "{", "UPDATE") and names_before_equals(clause):
            return parse_clause(clause, parse_tables())[0] == "assign"
        if word == "data" and word in self.matlab_variables:
            return not self.is_statement(word, start) or "=" not in self.text[clause.start : clause.end]
        if word.lower() not in OWN_WORDS:
            return False
        is_script = self.is_script(word)
        if not is_script and (not self.has_matlab or self.is_statement(word, start)):
            return False
        is_value = parse_clause(clause, parse_tables())[0] == "expression" and clause.tokens[-1].kind != "WORD"
        # A block with a fault in it is still a block, unless a script of its name may be elsewhere.
        opens_block = RULES[word.lower()] in BLOCK_RULES and not clause.shown and not self.adds_path
        return is_value and (is_script or word in self.matlab_variables or not opens_block)

    def is_statement(self, word: str, start: int) -> bool:
        rule = RULES[word.lower()]
        end = self.statement_end(start, rule in BLOCK_RULES) or start
        try:
            statement = parse_statement(rule, self.source, start, end)
        except SourceError:
            return False
        if statement.keyword == "scenario":
            return len(statement.rows) == 1 and "\n" not in self.text[start:end]
        return all(option.name for option in statement.options) and not (rule == "command" and statement.rows)

    def open_block_comment(self, start: int) -> Iterator[Statement]:
        fences = [fence for fence in _COMMENT_FENCES.finditer(self.text, self.offset, start) if fence[1]]
        if fences and fences[-1][1] == "{":
            remark = "as in Dynare, %{ starts a block comment only inside verbatim, so what follows is run: write /* */"
            yield Statement("notice", self.at(fences[-1].start(1)), (), (remark,))

    def triangle(self, start: int) -> Statement | None:
        """`Sigma_e = [...]` with a triangle of numbers is a statement. With anything else it is MATLAB."""
        if not (match := _SIGMA_E.match(self.text, start)):
            return None
        try:
            statement = parse_statement("triangle", self.source, start, match.end())
        except SourceError:
            return None
        if sorted(map(len, statement.rows)) != list(range(1, len(statement.rows) + 1)):
            return None
        self.offset = match.end()
        return statement

    def skipped(self, keyword: str, start: int) -> Statement:
        """A statement that modc does not run. Only its extent matters, so that it swallows no other."""
        block = keyword in KEYWORDS and KEYWORDS[keyword].is_block
        end = self.statement_end(start, block)
        if end is None:
            raise SourceError(f"{keyword} has no closing '{'end;' if block else ';'}'", self.at(start))
        bare = _LANDMARK.sub(lambda found: found["stop"] or " ", self.text[start:end])
        if bare.count("(") != bare.count(")"):
            raise SourceError(f"the parentheses of {keyword} do not match", self.at(start))
        outside = bare if block else re.sub(r"\([\s\S]*\)", " ", bare, count=1)
        starting_lines = re.findall(r"\n\s*(\w+)", bare.partition(")")[2])
        for word in _WORD.findall(outside)[1:] + starting_lines:
            if word in RULES and word not in self.declared and word not in ("var", "varexo", "periods", "data"):
                missing = "end;" if block else ";"
                raise SourceError(f"{keyword} runs on into '{word}': is '{missing}' missing?", self.at(start))
        self.offset = end
        if keyword in KEYWORDS and KEYWORDS[keyword].saves:
            named = _SAVED_FILE.match(self.text, start, end)
            file = Option("", Text(named[1].strip() if named else "*"), self.at(start))
            listed = tuple(Name(word, at=self.at(start)) for word in _WORD.findall(outside)[1:])
            return Statement(keyword, self.at(start), (file,), listed)
        return Statement(keyword, self.at(start))

    def matlab_line(self, start: int) -> Iterator[MatlabLine]:
        lines, self.offset = matlab_lines(self.source, self.text, start)
        for line in lines:
            word = line.clause[3] if line.clause[0] == "unreadable" else line.clause[0]
            self.matlab_depth = max(0, self.matlab_depth + depth_change(word))
            self.has_matlab = True
            self.adds_path |= line.read.word == "addpath"
            self.matlab_variables.update(assigned_names(line.clause))
            yield line

    def verbatim(self, start: int) -> Iterator[MatlabLine]:
        self.offset = self.statement_end(start, block=False) or len(self.text)
        end = _VERBATIM_END.search(self.text, self.offset)
        # As in Dynare, it may run to the end of the file. But that must not swallow a statement.
        first_words = re.findall(r"^[ \t]*(\w+)[ \t]*[;(]", self.text[self.offset :], re.MULTILINE) if not end else []
        if not end and not RULES.keys() & set(first_words):
            end = re.compile(r"\Z").search(self.text, self.offset)
        if not end:
            raise SourceError("verbatim has no closing 'end;' at the start of a line", self.at(start))
        code = without_block_comments(self.text[self.offset : end.start()])
        self.text = self.text[: self.offset] + code + self.text[end.start() :]
        while (line := self.after_blanks(self.offset)) < end.start():
            yield from self.matlab_line(line)
        self.offset = max(self.offset, end.end())
