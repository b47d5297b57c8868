"""Splits a file into statements of the model language and lines of MATLAB.

As in Dynare, a statement starts with a keyword or a declared name. Any other word starts MATLAB, to the line's end.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from modc.syntax.keywords import BLOCK_RULES, COMMENT_PATTERN, KEYWORDS, RULES, SKIPPED_BLOCKS, STOCHASTIC_COMMANDS
from modc.syntax.matlab import block_depth_change, split_matlab_line
from modc.syntax.parser import parse_statement
from modc.syntax.source import Position, Source, SourceError
from modc.syntax.statements import MatlabLine, Statement

_BLANK = re.compile(rf"(?:\s+|{COMMENT_PATTERN})*+")
_WORD = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
_LANDMARK = re.compile(
    rf"{COMMENT_PATTERN}|'[^']*'|\"[^\"]*\"|\$[^$]*\$|(?P<open>/\*)|(?P<stop>;)|(?P<end>\bend\b)", re.I
)
_VERBATIM_END = re.compile(r"^[ \t]*end[ \t]*;", re.MULTILINE | re.IGNORECASE)
_PRIOR = re.compile(r"(?:\w+|(?:std|corr)\s*\([^()]*\)|\[[^\]\n]*\])(?:\.\w+)?\.(?:prior|options|subsamples)\s*[(=]")
_FIELD = re.compile(r"\.[A-Za-z_(]")
_ASSIGNED = re.compile(r"\s*=(?!=)")
_SIGMA_E = re.compile(r"Sigma_e\s*=\s*\[[^\[\]]*\]\s*;")
# Spaces that a word processor or a PDF leaves behind.
_PASTED_SPACES = dict.fromkeys([0xA0, *range(0x2000, 0x200E), 0x202F, 0x2060, 0x3000, 0xFEFF], " ")


def read_statements(source: Source) -> Iterator[Statement | MatlabLine]:
    return _Scanner(Source(source.text.translate(_PASTED_SPACES), source.origins)).statements()


class _Scanner:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.text = source.text
        self.offset = 0
        self.declared: set[str] = set()
        self.matlab_depth = 0

    def statements(self) -> Iterator[Statement | MatlabLine]:
        while (start := self.after_blanks(self.offset)) < len(self.text):
            word = match.group() if (match := _WORD.match(self.text, start)) else ""
            keyword, after = word.lower(), self.after_blanks(start + len(word))
            assigned = _ASSIGNED.match(self.text, after) is not None
            if self.text[start] == ";":
                self.offset = start + 1
            elif self.text.startswith("/*", start):
                raise SourceError("this comment is never closed: '*/' is missing", self.at(start))
            elif _PRIOR.match(self.text, start):
                yield self.skipped("prior", start)
            elif word in self.declared and assigned:
                yield self.parsed("assignment", start)
            elif word == "Sigma_e" and (triangle := self.triangle(start)):
                yield triangle
            elif keyword == "end" and not self.matlab_depth and self.text.startswith(";", after):
                self.offset = after + 1
                yield Statement("end", self.at(start))
            elif keyword not in KEYWORDS or assigned or _FIELD.match(self.text, after):
                yield from self.matlab_line(start)
            elif keyword == "verbatim":
                yield from self.verbatim(start)
            elif keyword in RULES:
                if keyword in STOCHASTIC_COMMANDS:
                    # It ends in a list of names, which could swallow the next statement.
                    self.skipped(keyword, start)
                yield self.parsed(RULES[keyword], start)
            else:
                yield self.skipped(keyword, start)

    def at(self, offset: int) -> Position:
        return Position(self.source, offset)

    def after_blanks(self, offset: int) -> int:
        match = _BLANK.match(self.text, offset)
        return match.end() if match else offset

    def statement_end(self, start: int, block: bool) -> int | None:
        for landmark in _LANDMARK.finditer(self.text, start):
            if landmark["open"]:
                raise SourceError("this comment is never closed: '*/' is missing", self.at(landmark.start()))
            if landmark["stop"] and not block:
                return landmark.end()
            if landmark["end"] and block:
                return self.statement_end(landmark.end(), block=False)
        return None

    def parsed(self, rule: str, start: int) -> Statement:
        self.offset = self.statement_end(start, rule in BLOCK_RULES) or len(self.text)
        statement = parse_statement(rule, self.source, start, self.offset)
        if rule == "declaration" and statement.keyword != "model_local_variable":
            self.declared.update(item.name for item in statement.rows)
        return statement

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
        block = keyword in SKIPPED_BLOCKS
        end = self.statement_end(start, block)
        if end is None:
            raise SourceError(f"{keyword} has no closing '{'end;' if block else ';'}'", self.at(start))
        bare = _LANDMARK.sub(lambda found: found["stop"] or " ", self.text[start:end])
        if bare.count("(") != bare.count(")"):
            raise SourceError(f"the parentheses of {keyword} do not match", self.at(start))
        outside = bare if block else re.sub(r"\([\s\S]*\)", " ", bare, count=1)
        for word in _WORD.findall(outside)[1:] + re.findall(r"\n\s*(\w+)", bare[bare.find(")") :] * (")" in bare)):
            if word in RULES and word not in self.declared and word not in ("var", "periods"):
                missing = "end;" if block else ";"
                raise SourceError(f"{keyword} runs on into '{word}': is '{missing}' missing?", self.at(start))
        self.offset = end
        return Statement(keyword, self.at(start))

    def matlab_line(self, start: int) -> Iterator[MatlabLine]:
        pieces, self.offset = split_matlab_line(self.text, start)
        for offset, text in pieces:
            self.matlab_depth = max(0, self.matlab_depth + block_depth_change(text))
            yield MatlabLine(text, self.at(offset))

    def verbatim(self, start: int) -> Iterator[MatlabLine]:
        self.offset = self.statement_end(start, block=False) or len(self.text)
        end = _VERBATIM_END.search(self.text, self.offset)
        if not end:
            raise SourceError("verbatim has no closing 'end;' at the start of a line", self.at(start))
        while (line := self.after_blanks(self.offset)) < end.start():
            yield from self.matlab_line(line)
        self.offset = max(self.offset, end.end())
