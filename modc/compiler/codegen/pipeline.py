"""The compiler, stage by stage. It loads Lark, SymPy and Jinja2, so a warm run never imports it."""

from __future__ import annotations

import gc
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

from modc.compiler.codegen.cache import Compiled
from modc.compiler.codegen.module import module_source
from modc.compiler.codegen.rendering import template_named
from modc.compiler.model.build import build_model
from modc.compiler.model.data import Model
from modc.compiler.model.outside_options import with_outside_options
from modc.compiler.symbolic.dynare_variables import with_order_of_dates
from modc.compiler.symbolic.planner import with_planner_conditions
from modc.compiler.symbolic.worker import dismiss_child
from modc.compiler.syntax.files import Files
from modc.compiler.syntax.first_line import FileOptions, read_first_line
from modc.compiler.syntax.macro import expand
from modc.compiler.syntax.scanner import read_statements
from modc.compiler.syntax.source import Location, Source, SourceError
from modc.core.decoding import decode, encoding_notice


def expanded_source(
    data: bytes, file: str, files: Files, defines: Mapping[str, str], words: Sequence[str] = ()
) -> tuple[Source, FileOptions, list[str]]:
    """What the caller defines wins over the file's first line."""
    text = decode(data, file)
    options = read_first_line(text, file, words)
    files.include_folders = [*files.include_folders, *options.include_folders]
    source, messages = expand(text, file, files, {**options.defines, **defines})
    return source, options, options.messages + messages


def checked_model(
    data: bytes, file: str, files: Files, defines: Mapping[str, str], words: Sequence[str] = ()
) -> tuple[Model, list[str]]:
    with _room_to_work(file):
        source, options, messages = expanded_source(data, file, files, defines, words)
        statements = list(read_statements(source, files.has_script))
        statements, remarks = with_outside_options(statements, options.command_options)
        model = build_model(statements, file, files, options)
        if model.planner and not model.continuous:
            model = with_planner_conditions(model)
        model = with_order_of_dates(model)
    labels = (symbol.long_name or "" for symbol in model.symbols)
    return model, messages + remarks + encoding_notice(data, file, labels)


def compile_model(
    data: bytes, file: str, files: Files, defines: Mapping[str, str], words: Sequence[str] = ()
) -> Compiled:
    with _room_to_work(file):
        try:
            model, messages = checked_model(data, file, files, defines, words)
            # Done here, this fills the wait for SymPy's process.
            for template in ("module", "continuous" if model.continuous else "discrete"):
                template_named(f"{template}.py.j2")
            source = module_source(model)
        finally:
            dismiss_child()
        try:
            code = compile(source, f"<compiled {model.name!a}>", "exec")
        except SyntaxError:
            # Python limits how deeply parentheses may nest.
            raise RecursionError from None
    return Compiled(source, code, messages, files.digests)


@contextmanager
def _room_to_work(file: str) -> Iterator[None]:
    """Trees are walked by recursion, and hold no cycles for the garbage collector to find."""
    limit, collecting = sys.getrecursionlimit(), gc.isenabled()
    sys.setrecursionlimit(max(limit, 12_000))
    gc.disable()
    try:
        yield
    except (RecursionError, MemoryError):
        raise SourceError("the model is too large or too deeply nested to compile", Location(file)) from None
    finally:
        sys.setrecursionlimit(limit)
        if collecting:
            gc.enable()
