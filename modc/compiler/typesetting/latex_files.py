"""The files of the write_latex commands, under Dynare's names for them."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from modc.compiler.model.data import Equation, Model, Symbol
from modc.compiler.syntax.expressions import Expr, Local, rewriter, walk
from modc.compiler.typesetting.households import household_equations, is_own, sums_spelled_out
from modc.compiler.typesetting.latex import LatexWriter, escaped, tex_names_of
from modc.core.results import Run

_PREAMBLE = r"""\documentclass[10pt,a4paper]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb,booktabs,longtable}
\usepackage{breqn}
"""


class _Row(NamedTuple):
    left: Expr
    right: Expr
    tag: str | None = None


def latex_files(run: Run, model: Model, stem: str) -> dict[str, str]:
    """The text of each file, by its path. Where scenarios ask for the same file, the first one's is written."""
    files, parts = {}, []
    for kind, request in run.latex.items():
        if kind in ("parameters", "definitions"):
            parts.append(f"{stem}_latex_{kind}")
            files[f"{parts[-1]}.tex"] = _parameters(model, request) if kind == "parameters" else _definitions(model)
        elif kind in ("priors", "estimates"):
            parts.append(f"{stem}_{kind}_table")
            files[f"{parts[-1]}.tex"] = "".join(_of_quantities(model, *table) for table in request)
        elif kind != "binder":
            parts.append(f"{stem}/latex/{kind}_content")
            files[f"{parts[-1]}.tex"] = _equations(model, kind, request["tags"])
            files[f"{stem}/latex/{kind}.tex"] = _document([files[f"{parts[-1]}.tex"]])
    if "binder" in run.latex:
        files[f"{stem}_TeX_binder.tex"] = _document(files[f"{part}.tex"] for part in parts)
    return files


def _document(parts: Iterable[str]) -> str:
    """It holds its parts whole, so that it compiles from any folder."""
    return _PREAMBLE + "\\begin{document}\n\\footnotesize\n" + "\\clearpage\n".join(parts) + "\\end{document}\n"


def _rows(model: Model, kind: str) -> list[_Row]:
    if kind == "steady_state":
        return [_Row(target, value) for target, value, _ in model.steady_state_model]
    static: Mapping[int, Equation] = model.static_equations if kind == "static" else {}
    equations = [equation for households in model.households for equation in household_equations(households)]
    equations += [static.get(row, equation) for row, equation in enumerate(model.equations) if is_own(equation, model)]
    if kind == "original":
        rows = [_Row(*equation.as_written, equation.name) for equation in equations if equation.as_written]
    else:
        rows = [_Row(equation.left, equation.right, equation.name) for equation in equations]
    spelled = sums_spelled_out(model)
    return [_Row(spelled(left), spelled(right), tag) for left, right, tag in rows]


def _equations(model: Model, kind: str, with_tags: bool) -> str:
    writer = LatexWriter(tex_names_of(model), dated=kind in ("original", "dynamic"))
    rows = _with_plain_locals(_rows(model, kind))
    locals_ = dict.fromkeys(node for node in _nodes(rows) if isinstance(node, Local))
    lines = []
    for local in sorted(locals_, key=lambda node: node.at.offset if node.at else 0):
        lines += [r"\begin{dmath*}", f"{writer.write(local)} = {writer.write(local.operands[0])}", r"\end{dmath*}"]
    for row in rows:
        lines += [rf"\noindent[{escaped(row.tag)}]"] if with_tags and row.tag else []
        lines += [r"\begin{dmath}", f"{writer.write(row.left)} = {writer.write(row.right)}", r"\end{dmath}"]
    return "".join(f"{line}\n" for line in lines)


def _nodes(rows: Sequence[_Row]) -> Iterable[Expr]:
    return walk(*(side for row in rows for side in (row.left, row.right)))


def _with_plain_locals(rows: list[_Row]) -> list[_Row]:
    """A local variable that stands at several dates has no one definition, so it is written out."""
    versions = Counter(node.name for node in {node for node in _nodes(rows) if isinstance(node, Local)})
    written_out = rewriter(
        lambda node: node.operands[0] if isinstance(node, Local) and versions[node.name] > 1 else node
    )
    return [_Row(written_out(row.left), written_out(row.right), row.tag) for row in rows]


def _parameters(model: Model, request: Mapping[str, Any]) -> str:
    writer = LatexWriter(tex_names_of(model))
    rows = []
    for symbol in model.parameters:
        value = request["values"][symbol.name]
        written = "--" if value is None else f"${writer.number(value)}$"
        rows.append([f"${writer.name(symbol.name)}$", written, _description(symbol)])
    return _table("Parameter values", ["Parameter", "Value", "Description"], rows)


def _definitions(model: Model) -> str:
    writer = LatexWriter(tex_names_of(model))
    kinds = {"Endogenous": model.endogenous, "Exogenous": model.exogenous, "Parameters": model.parameters}
    tables = []
    for caption, symbols in kinds.items():
        rows = [
            [rf"\texttt{{{escaped(each.name)}}}", f"${writer.name(each.name)}$", _description(each)] for each in symbols
        ]
        if rows:
            tables.append(_table(caption, ["Name", r"\LaTeX", "Description"], rows))
    return "".join(tables)


def _of_quantities(model: Model, caption: str, headings: list[str], rows: Mapping[Any, Sequence[Any]]) -> str:
    """A row's key is a word such as "stderr" and the names that it is of. Its cells are words or numbers."""
    writer, lines = LatexWriter(tex_names_of(model)), []
    for (word, *names), cells in rows.items():
        symbols = ", ".join(map(writer.name, names))
        lines.append([f"{word} ${symbols}$".strip(), *(_cell(writer, cell) for cell in cells)])
    return _table(caption, ["", *map(escaped, headings)], lines)


def _cell(writer: LatexWriter, value: str | float) -> str:
    if isinstance(value, str):
        return escaped(value)
    return "--" if math.isnan(value) else f"${writer.number(float(f'{value:.4g}'))}$"


def _description(symbol: Symbol) -> str:
    return escaped(symbol.long_name or symbol.name)


def _table(caption: str, headings: list[str], rows: list[list[str]]) -> str:
    lines = [
        rf"\begin{{longtable}}{{{'l' * len(headings)}}}",
        rf"\caption{{{caption}}}\\",
        rf"\toprule {' & '.join(headings)}\\ \midrule \endhead",
        r"\bottomrule \endfoot",
        *(" & ".join(row) + r"\\" for row in rows),
        r"\end{longtable}",
    ]
    return "".join(f"{line}\n" for line in lines)
