"""Cuts a file into lines of model text and directives, and nests each block under its `@#if` or `@#for`."""

from __future__ import annotations

import re
from difflib import get_close_matches

from modc.compiler.syntax.macro.limits import MAX_LINES, MAX_NESTING
from modc.compiler.syntax.macro.nodes import Branch, Command, Conditional, Line, Listing, Loop, Node, Statement
from modc.compiler.syntax.macro.parsing import Fragment
from modc.compiler.syntax.source import Location, Position, Source, SourceError

_COMMANDS = ("includepath", "include", "echo", "error")
# A keyword comes before any that it starts with, because Dynare needs no space after one.
_KEYWORDS = ("define", "ifdef", "ifndef", "if", "elseif", "else", "endif", "for", "endfor", "echomacrovars", "line")
_KEYWORDS_AND_COMMANDS = _KEYWORDS + _COMMANDS

# As in Dynare, a directive is a line that starts with @#, even inside /* ... */.
_DIRECTIVE = re.compile(
    rf"""(?:[^\S\n]|\u200b)*+ (?P<mark>@\#) [^\S\n]*+ (?P<keyword>(?ai:{"|".join(_KEYWORDS_AND_COMMANDS)}))?
        (?P<argument> (?: "[^"]*+" | \\\\[^\S\n]*+(?://.*+)?\n | (?!//). )*+ ) .*+""",
    re.VERBOSE,
)
_MODEL_TEXT = re.compile(r"(?:[^@\n]++|@(?!\{))*+")
_SUBSTITUTION = re.compile(r'@\{((?:"[^"]*+"|[^}@])*+)\}')
_LISTED_NAMES = re.compile(r"\s*+(?:\(\s*save\s*\))?([\w\s]*+)", re.IGNORECASE)


def parse_template(text: str, file: str) -> list[Statement]:
    if text.count("\n") > MAX_LINES:
        raise SourceError(f"the file is longer than the limit of {MAX_LINES:,} lines", Location(file))
    return _Reader(Source.plain(text, file)).read()


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.statements: list[Statement] = []
        self.open_blocks: list[Conditional | Loop] = []

    def read(self) -> list[Statement]:
        text = self.source.text
        start = line = 0
        while start <= len(text):
            if directive := _DIRECTIVE.match(text, start):
                self._directive(directive)
                end = directive.end()
            else:
                end = self._line(start, self.source.origins[line])
            line += 1 + text.count("\n", start, end)
            start = end + 1
        if self.open_blocks:
            keyword = _keyword_of(self.open_blocks[-1])
            raise SourceError(f"this @#{keyword} has no @#end{keyword}", self.open_blocks[-1].at)
        return self.statements

    def _add(self, statement: Statement) -> None:
        if not self.open_blocks:
            self.statements.append(statement)
        elif isinstance(block := self.open_blocks[-1], Loop):
            block.body.append(statement)
        else:
            block.branches[-1].body.append(statement)

    def _fragment(self, match: re.Match[str], group: str | int) -> Fragment:
        return Fragment(match[group], Position(self.source, match.start(group)))

    def _line(self, start: int, origin: tuple[str, int]) -> int:
        text = self.source.text
        parts: list[str | Node] = []
        end = start
        while plain := _MODEL_TEXT.match(text, end):
            parts.append(plain[0])
            end = plain.end()
            if not text.startswith("@{", end):
                break
            substitution = _SUBSTITUTION.match(text, end)
            if not substitution:
                message = "this @{ is not closed by } before the next @ or the end of the file"
                raise SourceError(message, Position(self.source, end))
            parts.append(self._fragment(substitution, 1).expression())
            end = substitution.end()
        steps = 1 + sum(part.steps for part in parts if isinstance(part, Node)) // 2
        self._add(Line(tuple(parts), origin, steps, Position(self.source, start)))
        return end

    def _directive(self, match: re.Match[str]) -> None:
        keyword = (match["keyword"] or "").lower()
        argument = self._fragment(match, "argument")
        at = Position(self.source, match.start("mark"))
        if keyword in ("else", "endif", "endfor") and argument.text.strip():
            advice = "write @#elseif" if argument.text.split()[0].lower() == "if" else "a comment here starts with //"
            raise SourceError(f"unexpected text after @#{keyword}: {advice}", argument.at)
        if keyword == "define":
            self._add(argument.definition())
        elif keyword == "for":
            self._open(argument.loop()._replace(at=at))
        elif keyword in ("if", "ifdef", "ifndef"):
            self._open(Conditional([Branch(_condition(keyword, argument), [])], at))
        elif keyword in ("elseif", "else"):
            block = self._innermost("if", keyword, at)
            assert isinstance(block, Conditional)
            if block.branches[-1].condition is None:
                raise SourceError(f"@#{keyword} cannot follow @#else", at)
            block.branches.append(Branch(argument.expression() if keyword == "elseif" else None, []))
        elif keyword in ("endif", "endfor"):
            self._innermost(keyword.removeprefix("end"), keyword, at)
            self.open_blocks.pop()
        elif keyword in _COMMANDS:
            self._add(Command(keyword, argument.expression(), at))
        elif keyword == "echomacrovars":
            names = _LISTED_NAMES.fullmatch(argument.text)
            if not names:
                raise SourceError("@#echomacrovars takes names with spaces between them", argument.at)
            self._add(Listing(tuple(names[1].split()), at))
        # Dynare writes @#line into expanded files. Errors are more use pointing at the file that was read.
        elif keyword != "line":
            word = "".join(argument.text.split()[:1])[:40]
            nearest = get_close_matches(word.lower(), _KEYWORDS_AND_COMMANDS, 1)
            advice = f": did you mean @#{nearest[0]}?" if nearest else ""
            raise SourceError(f"unknown directive @#{word}{advice}", at)

    def _open(self, block: Conditional | Loop) -> None:
        if len(self.open_blocks) >= MAX_NESTING:
            raise SourceError(f"directives are nested deeper than the limit of {MAX_NESTING}", block.at)
        self._add(block)
        self.open_blocks.append(block)

    def _innermost(self, opener: str, keyword: str, at: Position) -> Conditional | Loop:
        if not self.open_blocks:
            raise SourceError(f"this @#{keyword} has no @#{opener} before it", at)
        block = self.open_blocks[-1]
        if (found := _keyword_of(block)) != opener:
            line = block.at.location.line
            raise SourceError(f"the @#{found} of line {line} needs its @#end{found} before this @#{keyword}", at)
        return block


def _keyword_of(block: Conditional | Loop) -> str:
    return "for" if isinstance(block, Loop) else "if"


def _condition(keyword: str, argument: Fragment) -> Node:
    condition = argument.expression()
    if keyword == "if":
        return condition
    if condition.kind != "variable":
        raise SourceError(f"@#{keyword} takes the name of one macro variable", condition.at)
    return condition._replace(kind=keyword)
