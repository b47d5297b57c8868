"""Functions that are part of the language: `eval`, errors, the workspace, the path, and the facts of a call."""

from __future__ import annotations

import posixpath
import re
import time
from fnmatch import fnmatchcase
from typing import Any

import numpy as np

from modc.matlab.environment import MODEL_FOLDER, Frame, Function
from modc.matlab.expressions import results
from modc.matlab.faults import CannotRun, MatlabError, Missing, Raised, Unknown
from modc.matlab.formatting import formatted
from modc.matlab.library import Builtin, Call, in_context
from modc.matlab.machine import Doubt, Machine
from modc.matlab.statements import attempt
from modc.matlab.trees import Node, names_in
from modc.matlab.values import (
    Handle,
    Value,
    is_empty,
    is_equal,
    is_text,
    is_true,
    joined_text,
    known,
    number,
    numbers,
    text,
    texts,
)

MAX_EVALUATED_CHARACTERS = 1_000_000
_KEYWORDS = """break case catch classdef continue else elseif end for function global if otherwise parfor persistent return
    spmd switch try while""".split()
_IDENTIFIER = re.compile(r"[A-Za-z][\w.-]*(:[\w.-]+)+")


def _parsed(call: Call, code: str) -> list[Node]:
    if not call.run.program.parse or len(code) > MAX_EVALUATED_CHARACTERS:
        raise CannotRun(f"modc cannot parse the text that {call.name} is given here", call.name)
    return call.run.program.parse(code)


def run_text(call: Call, code: Value, frame: Frame) -> tuple[Value, ...]:
    run, code = call.run, joined_text(code)
    statements = _parsed(call, code)
    with run.inside(frame, run.file):
        if call.nargout:
            if [statement[0] for statement in statements] != ["expression"]:
                raise MatlabError(f"'{code[:60]}' is no expression, so it gives no value")
            return tuple(results(run, statements[0][2], call.nargout))
        if statements and statements[0][0] == "unreadable" and run.tries:
            raise MatlabError(f"'{code[:60]}' is not valid: {statements[0][2]}")
        jump = run.block(statements)
    if jump:
        raise Unknown(jump.cause) if isinstance(jump, Doubt) else CannotRun(f"modc runs no '{jump}' inside eval")
    return ()


def _eval(call: Call, code: Value, fallback: Value | None = None) -> Any:
    frame = call.run.frame
    if fallback is None:
        return run_text(call, code, frame)
    return attempt(call.run, lambda: run_text(call, code, frame), lambda _: run_text(call, fallback, frame))


def _evalc(call: Call, code: Value) -> str:
    kept, captured = call.run.kept, list[str]()
    outer, kept["captured"] = kept.get("captured"), captured
    try:
        run_text(call._replace(nargout=0), code, call.run.frame)
    finally:
        kept["captured"] = outer
    return "".join(captured)


def _workspace(call: Call, name: Value) -> Frame:
    return {"base": call.run.base, "caller": call.run.frame.caller or call.run.base}[text(name)]


def _assignin(call: Call, workspace: Value, name: Value, value: Value) -> None:
    with call.run.inside(_workspace(call, workspace), call.run.file):
        call.run.store(text(name), value)


def _run(call: Call, file: Value) -> None:
    script = call.run.files.function(text(file).removesuffix(".m"))
    if not script:
        raise Missing(f"modc finds no script '{text(file)}'", "run")
    call.run.call_function(script, [], 0, call.run.frame)


def _str2func(call: Call, name: Value) -> Value:
    if not text(name).lstrip().startswith("@"):
        return Handle(text(name), home=call.run.frame)
    return run_text(call._replace(nargout=1), name, Frame({}, call.run.frame.neighbours))


def _inline(call: Call, code: Value, *inputs: Value) -> Value:
    """Without `inputs`, they are the formula's names in alphabetical order, but for those of functions."""
    names = list(map(text, inputs)) or sorted(
        name for name in names_in(_parsed(call, text(code))) if not call.run.find(name)
    )
    return _str2func(call, f"@({', '.join(names or 'x')}) {text(code)}")


def _func2str(handle: Handle) -> str:
    if not handle.name:
        raise TypeError
    return handle.name


def _message(arguments: tuple[Value, ...]) -> tuple[str, str]:
    """The identifier and the text, from the arguments of `error` or `warning`."""
    if isinstance(arguments[0], dict):
        return text(arguments[0].get("identifier", "")), text(arguments[0]["message"])
    if len(arguments) > 1 and _IDENTIFIER.fullmatch(text(arguments[0])):
        return text(arguments[0]), formatted(text(arguments[1]), arguments[2:])
    return "", formatted(text(arguments[0]), arguments[1:]) if len(arguments) > 1 else text(arguments[0])


def _error(*arguments: Value) -> None:
    if not is_empty(arguments[0]):
        identifier, message = _message(arguments)
        fault = Raised(message.rstrip()[:2000])
        fault.identifier = identifier
        raise fault


def _assert(holds: Value, *rest: Value) -> None:
    if rest and not is_text(rest[0]):
        # Octave's form: a value, what is expected, and a tolerance.
        tolerance = number(rest[1]) if len(rest) > 1 else 0.0
        allowed = abs(tolerance) * (np.abs(numbers(rest[0])) if tolerance < 0 else 1)
        holds, rest = is_equal(holds, rest[0], True) or np.abs(numbers(holds) - numbers(rest[0])) <= allowed, ()
    if not is_true(holds):
        _error(*(rest or ("an assertion fails",)))


def _warning(call: Call, *arguments: Value) -> Any:
    if arguments and isinstance(arguments[0], str) and arguments[0] not in ("on", "off", "query", "error"):
        call.run.print(f"Warning: {_message(arguments)[1].rstrip()}\n")
    return ({},) * call.nargout


def _count(call: Call) -> float:
    if call.run.frame is call.run.base:
        raise MatlabError(f"{call.name} has a value only inside a function")
    return float(getattr(call.run.frame, call.name))


def _declared_count(call: Call, function: Value | None = None) -> float:
    if function is None:
        return _count(call)
    found = (
        function
        if isinstance(function, Handle) and not function.name
        else call.run.find(str(getattr(function, "name", function)))
    )
    names = list(getattr(found, "inputs" if call.name == "nargin" else "outputs"))
    return -len(names) if names[-1:] in (["varargin"], ["varargout"]) else len(names)


def _narginchk(call: Call, fewest: Value, most: Value) -> None:
    if not number(fewest) <= call.run.frame.nargin <= number(most):
        raise MatlabError("the function is called with a wrong number of arguments")


def _exist(call: Call, name: Value, kind: Value = "") -> float:
    run, name, kind = call.run, text(name), text(kind)
    if kind in ("", "var") and (value := run.variable(name)) is not None:
        return float(known(value) is not None)
    if kind == "var":
        if run.frame is run.base and (cause := run.host.doubt()):
            raise Unknown(cause)
        return 0.0
    if kind == "" and name in run.frame.neighbours:
        return 2.0
    files = {*run.program.sources, *run.program.data, *run.files.saved}
    for file in run.files.candidates(name) if kind in ("", "file", "dir") else ():
        if file not in run.files.saved and not _is_known_function(run, name):
            run.files.require_unchanged(file)
        if kind != "dir" and {file, file + ".m"} & files:
            return 2.0
        if any(other.startswith(file + "/") for other in files):
            return 7.0
    if kind != "dir" and _is_known_function(run, name):
        return 5.0 if kind == "builtin" else 2.0
    if run.files.candidates(name)[0] not in run.program.absent:
        raise CannotRun(f"modc cannot tell whether '{name}' exists", "exist")
    return 0.0


def _isfile(call: Call, name: Value) -> bool:
    return not _is_known_function(call.run, text(name)) and _exist(call, name, "file") == 2


def _is_known_function(run: Machine, name: str) -> bool:
    """MATLAB or Dynare has it, whether or not modc does."""
    from modc.matlab.library.known_names import KNOWN_NAMES

    return name in KNOWN_NAMES or isinstance(run.find(name), Builtin)


def _clear(call: Call, *words: Value) -> None:
    frame, names = call.run.frame, [text(word) for word in words]
    spared = names[names.index("-except") + 1 :] if "-except" in names else []
    names = names[: names.index("-except")] if "-except" in names else names
    if any(name.startswith("-") and name not in ("-all", "-global") for name in names):
        raise TypeError
    if names[:1] in (["functions"], ["mex"]):
        return
    patterns = [name for name in names if name.lstrip("-") not in ("all", "global", "variables")] or ["*"]
    # Dynare's own structures stay, so that the file's commands still run.
    for name in {*frame.variables, *frame.linked} - {*call.run.host.globals, *frame.pinned}:
        if any(fnmatchcase(name, wanted) for wanted in patterns) and not any(
            fnmatchcase(name, kept) for kept in spared
        ):
            frame.variables.pop(name, None)
            if frame.linked.pop(name, None) is call.run.globals and {"all", "global", "-global"} & set(names):
                call.run.globals.pop(name, None)
            frame.owned.pop(name, None)


def _addpath(call: Call, *folders: Value) -> None:
    last = any(is_equal(folder, "-end") or is_equal(folder, 1.0) for folder in folders)
    listed = [part for folder in folders if is_text(folder) for part in re.split("[:;]", text(folder))]
    for folder in listed if last else reversed(listed):
        if folder and not folder.startswith("-"):
            call.run.files.add_folder(folder, last)


def _fileparts(file: Value) -> tuple[str, ...]:
    folder, name = posixpath.split(text(file))
    if name in (MODEL_FOLDER, ".."):
        return f"{text(file)}/..", "", ""
    return folder, *posixpath.splitext(name)


def _mfilename(call: Call, form: Value = "") -> str:
    file = posixpath.splitext(call.run.file)[0]
    return f"{MODEL_FOLDER}/{file}" if text(form) == "fullpath" else posixpath.basename(file)


def _pwd(call: Call) -> str:
    return f"{MODEL_FOLDER}/{call.run.files.current}".removesuffix("/.")


def _cd(call: Call, folder: Value = ".") -> Any:
    """It changes only where the file's own names are looked up."""
    before = _pwd(call)
    call.run.files.change_folder(text(folder))
    return (before,) * call.nargout


def _tic(call: Call) -> Any:
    if not call.nargout:
        call.run.kept["tic"] = time.monotonic()
    return (time.monotonic(),) * call.nargout


def _toc(call: Call, start: Value | None = None) -> Any:
    elapsed = time.monotonic() - (call.run.kept.get("tic", time.monotonic()) if start is None else number(start))
    return elapsed if call.nargout else None


def _deal(call: Call, *values: Value) -> tuple[Value, ...]:
    if len(values) not in (1, max(1, call.nargout)):
        raise MatlabError("deal takes one value, or as many as it gives")
    return values * max(1, call.nargout) if len(values) == 1 else values


def _isvarname(name: Value) -> bool:
    return isinstance(name, str) and bool(re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII)) and name not in _KEYWORDS


def _is_function(call: Call, name: Value) -> Value:
    found = call.run.find(text(name))
    if not found:
        raise CannotRun(f"modc cannot tell where '{text(name)}' is", "which")
    return found.file if isinstance(found, Function) else f"{text(name)}.m"


FUNCTIONS = {
    "eval": in_context(_eval, "variables"),
    "evalc": in_context(_evalc, "model"),
    "evalin": in_context(lambda call, workspace, code: run_text(call, code, _workspace(call, workspace)), "model"),
    "assignin": in_context(_assignin, "model"),
    "run": in_context(_run, "model"),
    "feval": in_context(
        lambda call, function, *given: tuple(call.run.call(function, list(given), call.nargout)), "variables"
    ),
    "str2func": in_context(_str2func),
    "inline": in_context(_inline),
    "func2str": _func2str,
    "is_function_handle": lambda value: isinstance(value, Handle),
    **dict.fromkeys(("error", "rethrow", "throw"), _error),
    "MException": lambda *arguments: dict(zip(("identifier", "message"), _message(arguments), strict=True)),
    "getReport": lambda caught, *_: caught["message"],
    "lasterr": in_context(lambda call: call.run.last_error),
    "assert": _assert,
    "warning": in_context(_warning),
    **dict.fromkeys(("nargin", "nargout"), in_context(_declared_count)),
    "narginchk": in_context(_narginchk),
    "deal": in_context(_deal),
    "exist": in_context(_exist),
    "isfile": in_context(_isfile),
    "which": in_context(_is_function),
    "isvarname": _isvarname,
    **dict.fromkeys(("clear", "clearvars"), in_context(_clear)),
    "addpath": in_context(_addpath),
    "genpath": lambda folder: posixpath.join(text(folder), "**"),
    "pwd": in_context(_pwd),
    **dict.fromkeys(("cd", "chdir"), in_context(_cd, "model")),
    "filesep": lambda: "/",
    "pathsep": lambda: ":",
    "fullfile": lambda *parts: re.sub(
        "/+", "/", "/".join(filter(None, (part for value in parts for part in texts(value))))
    ),
    "fileparts": _fileparts,
    "mfilename": in_context(_mfilename),
    "tic": in_context(_tic),
    "toc": in_context(_toc),
    **dict.fromkeys(("isoctave", "ispc", "ismac", "isdeployed"), lambda: False),
    "isunix": lambda: True,
    **dict.fromkeys(("matlab_ver_less_than", "verLessThan"), lambda *_: False),
    **dict.fromkeys(("user_has_matlab_license", "license"), lambda *_: True),
}
