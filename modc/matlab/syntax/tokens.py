"""Splits MATLAB text into clauses of tokens. What a space or a quote means depends on what stands before it."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NamedTuple

CONDITIONALS = frozenset("if elseif while until switch case".split())
CLOSERS = frozenset("end endif endfor endparfor endwhile endswitch endfunction end_try_catch".split())
#: Words that are a whole clause, so that another may follow without a comma.
_ALONE = CLOSERS | {"else", "otherwise", "try", "do", "break", "continue", "return"}
_WITH_NAMES = frozenset(["catch", "global", "persistent"])
RESERVED = CONDITIONALS | _ALONE | _WITH_NAMES | {"for", "parfor", "function"}

_TOKEN = re.compile(
    r"""(?P<NAME>[A-Za-z_][A-Za-z0-9_]*)
    |(?P<NUMBER>(?:[0-9]+(?:\.(?![*/\\^']|\.\.)[0-9]*)?|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?(?:[ij](?!\w))?)
    |(?P<UPDATE>[-+*/^]=(?!=))
    |(?P<sign>\.[*/\\^']|[<>=~!]=|&&|\|\||[-+*/\\^<>=~!&|:,;.@()\[\]{}'"\n])""",
    re.VERBOSE,
)
_DATE = re.compile(r"\d+(?:[YA]|[QMS]\d+)\b", re.IGNORECASE)
_STRING = re.compile(r"""'(?:[^'\n]|'')*+'|"(?:[^"\n]|"")*+\"""")
_SPACE = r"[^\S\n]+|\.\.\.[^\n]*\n?|[%#][^\n]*"
_GAP = {
    False: re.compile(rf"(?:{_SPACE})*+"),
    True: re.compile(rf"(?:\.\.\.[ \t]*/\*[\s\S]*?\*/[^\n]*\n?|{_SPACE}|//[^\n]*|/\*[\s\S]*?\*/)*+"),
}
_COMMENT_FENCE = re.compile(r"^[ \t]*[%#]([{}])[ \t]*$", re.MULTILINE)
# An operator with a space after it is no word, but the .. of `cd ..` is.
_COMMAND_FORM = re.compile(r"[ \t]+(?![=(%#,;\s]|\.\.\.|//|/\*|[-+*/^]=|\+\+|--\W|(?!\.\.)[-+*/\\^<>=~!&|:.]+\s|$)")
_COMMAND_WORD = re.compile(r"""(?:'[^'\n]*'|"[^"\n]*"|\([^()\n]*\)|[^\s,;%'"])+""")
_SHELL_ESCAPE = re.compile(r"![A-Za-z]\w*[ \t]+[-*.]*[A-Za-z]")
_INCREMENT = re.compile(r"(\+\+|--)(?=[ \t]*(?:[;,\n%]|$))")
_PLACEHOLDER = re.compile(r"~(?=\s*[,\])])")
_VALUE_ENDS = frozenset(["NAME", "NUMBER", "STRING", "end", ")", "]", "}", "'", ".'"])
_VALUE_STARTS = frozenset(["NAME", "NUMBER", "'", '"', "(", "[", "{", "@", "~", "!"])
_SPELLINGS = {"!": "~", "!=": "~="}
_CLOSING = {"(": ")", "[": "]", "{": "}"}
UNCLOSED = "a bracket opened in this line is never closed"


class Token(NamedTuple):
    kind: str
    text: str


@dataclass
class Clause:
    """A simple statement, or a line that opens, divides or closes a block."""

    start: int
    end: int = 0
    tokens: list[Token] = field(default_factory=list)
    #: No semicolon follows it.
    shown: bool = True
    fault: str = ""
    #: Two of the faults: the characters that are no token, and a bracket that stays open.
    strays: str = ""
    is_unclosed: bool = False

    @property
    def word(self) -> str:
        return self.tokens[0].text if self.tokens else ""


def without_block_comments(text: str) -> str:
    """Blanks what stands between lines of `%{` and `%}`, and keeps every offset."""
    pieces, kept_from, depth = [], 0, 0
    for fence in _COMMENT_FENCE.finditer(text):
        if fence[1] == "{" and not depth:
            pieces.append(text[kept_from : fence.start()])
            kept_from = fence.start()
        elif fence[1] == "}" and depth == 1:
            pieces.append(re.sub(".", " ", text[kept_from : fence.end()]))
            kept_from = fence.end()
        depth = max(0, depth + (1 if fence[1] == "{" else -1))
    return "".join(pieces) + (re.sub(".", " ", text[kept_from:]) if depth else text[kept_from:])


def read_line(text: str, start: int, in_model_file: bool = False) -> tuple[list[Clause], int]:
    """The clauses of the line at `start`, and where it ends. A model file has `//` and `/* */` as comments too."""
    reader, clauses = _Reader(text, start, _GAP[in_model_file]), list[Clause]()
    while True:
        reader.skip_gap()
        following = text[reader.offset : reader.offset + 1]
        if following in ("", "\n"):
            return clauses, reader.offset + len(following)
        if following in ",;":
            reader.offset += 1
        else:
            clauses.append(reader.clause())


def first_clause(text: str, start: int) -> Clause:
    """In a model file, at a word."""
    return _Reader(text, start, _GAP[True]).clause()


def read_clauses(text: str) -> list[Clause]:
    text, offset, clauses = without_block_comments(text), 0, []
    while offset < len(text):
        more, offset = read_line(text, offset)
        clauses += more
    return clauses


class _Bracket(NamedTuple):
    sign: str
    #: Spaces separate its elements.
    literal: bool
    #: It holds the parameters of an anonymous function.
    parameters: bool


class _Reader:
    def __init__(self, text: str, offset: int, gap: re.Pattern[str]) -> None:
        self.text, self.offset, self.gap = text, offset, gap

    def skip_gap(self) -> bool:
        before, gap = self.offset, self.gap.match(self.text, self.offset)
        self.offset = gap.end() if gap else before
        return self.offset > before

    def clause(self) -> Clause:
        clause = Clause(self.offset)
        first = _TOKEN.match(self.text, self.offset)
        word = first["NAME"] if first else None
        if first and word in RESERVED:
            kind = "CONDITIONAL" if word in CONDITIONALS else "BARE" if word in _ALONE | _WITH_NAMES else word
            clause.tokens.append(Token(kind.replace("parfor", "for"), word))
            clause.end = self.offset = first.end()
            if word in _WITH_NAMES:
                self._names(clause)
            elif word not in _ALONE:
                self._tokens(clause, heading=word != "function")
        elif first and word and _COMMAND_FORM.match(self.text, first.end()):
            clause.tokens.append(Token("NAME", word))
            clause.end = self.offset = first.end()
            self._words(clause)
        else:
            if _SHELL_ESCAPE.match(self.text, self.offset):
                clause.fault = "it is a shell command, and a model file starts no program"
            self._tokens(clause, heading=False)
        self.skip_gap()
        clause.shown = not self.text.startswith(";", self.offset)
        return clause

    def _names(self, clause: Clause) -> None:
        while True:
            self.skip_gap()
            token = _TOKEN.match(self.text, self.offset)
            if not (token and token["NAME"]) or token["NAME"] in RESERVED:
                return
            if clause.word == "catch" and not re.match(r"[ \t]*([\n;,%]|$)", self.text[token.end() : token.end() + 80]):
                return
            clause.tokens.append(Token("NAME", token["NAME"]))
            clause.end = self.offset = token.end()

    def _words(self, clause: Clause) -> None:
        while True:
            self.skip_gap()
            word = _COMMAND_WORD.match(self.text, self.offset)
            if not word:
                return
            clause.tokens.append(Token("WORD", re.sub("['\"]", "", word.group())))
            clause.end = self.offset = word.end()

    def _tokens(self, clause: Clause, heading: bool) -> None:
        text, tokens = self.text, clause.tokens
        brackets: list[_Bracket] = []
        after_value = False
        while True:
            spaced = self.skip_gap()
            match = _TOKEN.match(text, self.offset)
            if not match:
                if self.offset >= len(text):
                    break
                clause.fault = clause.fault or f"{text[self.offset]!r} has no meaning here"
                clause.strays += text[self.offset]
                clause.end = self.offset = self.offset + 1
                continue
            word, end = match.group(), match.end()
            kind = word if match["sign"] else str(match.lastgroup)
            in_literal = bool(brackets) and brackets[-1].literal
            is_field = bool(tokens) and tokens[-1].kind == "."
            if (word == "\n" and not in_literal) or (word in (",", ";") and not brackets):
                break
            if not brackets and word in RESERVED and not is_field and self.offset > clause.start:
                break
            if heading and not brackets and after_value and kind in ("NAME", "["):
                break
            starts_value = kind in _VALUE_STARTS or (word in ("+", "-") and not text[end : end + 1].isspace())
            if in_literal and spaced and after_value and starts_value:
                tokens.append(Token(",", ","))
                after_value = False

            closed = None
            if word == '"' or (word == "'" and not after_value):
                kind, word, end = self._string(clause)
            elif word == "\n":
                kind = ";"
            elif kind == "NUMBER" and self.gap is _GAP[True] and (date := _DATE.match(text, self.offset)):
                # In a model file, Dynare reads 1950Q1 as dates('1950Q1').
                tokens += [Token("NAME", "dates"), Token("(", "("), Token("STRING", f"'{date.group()}'")]
                kind, word, end = ")", ")", date.end()
            elif word == "end" and not is_field:
                kind = "end"
            elif word == "~" and _PLACEHOLDER.match(text, self.offset):
                kind = "NAME"
            elif after_value and not brackets and _INCREMENT.match(text, self.offset):
                tokens.append(Token("UPDATE", word + "="))
                kind, word, end = "NUMBER", "1", end + 1
            elif word in _CLOSING:
                literal = word == "[" or (word == "{" and not after_value)
                brackets.append(_Bracket(word, literal, bool(tokens) and tokens[-1].kind == "@"))
            elif word in (")", "]", "}") and brackets:
                closed = brackets.pop()
            kind = _SPELLINGS.get(kind, kind)
            tokens.append(Token(kind, _SPELLINGS.get(word, word)))
            after_value = kind in _VALUE_ENDS and not (closed and closed.parameters)
            clause.end = self.offset = end
        if brackets and not clause.fault:
            clause.fault, clause.is_unclosed = UNCLOSED, True

    def _string(self, clause: Clause) -> tuple[str, str, int]:
        quote = self.text[self.offset]
        if string := _STRING.match(self.text, self.offset):
            return "STRING", string.group(), string.end()
        clause.fault = clause.fault or f"this {quote} is never closed"
        line_end = self.text.find("\n", self.offset)
        return "STRING", quote * 2, line_end if line_end >= 0 else len(self.text)
