"""Functions that would reach outside the run. Text is kept for the results; the rest is skipped or refused."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count
from typing import Any

from modc.core.errors import ModelError
from modc.matlab.environment import OpenFile
from modc.matlab.faults import CannotRun
from modc.matlab.library import Builtin, Call, in_context
from modc.matlab.values import Value, is_text, number, text

_SKIPPED = """openfig generate_trace_plots trace_plot occbin.make_chart occbin.plot_regimes occbin.plot_irfs fwrite diary
    dyn_latex_table who whos ver type printmat disp_dr disp_steady_state disp_th_moments""".split()
#: What one would have changed is unknown to a later `load`. With each: which arguments name such a file or folder.
_FILE_WRITERS = {
    **dict.fromkeys("rmdir unlink".split(), (0,)),
    **dict.fromkeys("writetimetable writelines copyfile".split(), (1,)),
    **dict.fromkeys("movefile rename".split(), (0, 1)),
    "delete": tuple(range(16)),
}
_OTHER_PROGRAMS = "system unix dos shell_cmd websave webread urlread urlwrite web".split()
_WITHOUT_EFFECT = """format clc more pause dbstop dbclear echo beep fflush pkg rmpath rehash set_dynare_threads
    profile validateattributes home keyboard sound matlabpool parpool maxNumCompThreads feature setenv
    restoredefaultpath dynare_config""".split()
#: Files written for Dynare.jl load their packages with it.
_WITHOUT_EFFECT += ["using"]
#: The numbers before it are those of the keyboard and the screen.
_FIRST_FILE = 3
#: Of a longer file nothing is kept.
_MOST_WRITTEN_BYTES = 32 * 2**20
#: The functions that compute nothing, and may be skipped: they show or write.
WITHOUT_RESULTS = frozenset(
    [*_SKIPPED, *_FILE_WRITERS, *"save fopen csvwrite dlmwrite xlswrite writematrix writecell writetable".split()]
    + ["datatomfile", "dynasave"]
)


def _unknown_results(call: Call, reason: str) -> tuple[ModelError, ...]:
    call.run.host.skip(call.name, call.run.place())
    return (ModelError(reason, call.run.place(), subject=call.name),) * call.nargout


def _skip(call: Call) -> Any:
    if call.name == "fwrite":
        call.run.files.doubt_open_files()
    return _unknown_results(call, f"modc skips {call.name}, so it has no result")


def _refuse(call: Call) -> Any:
    call.run.files.mark_changed("*", f"modc does not run {call.name}")
    return _unknown_results(call, f"modc does not run {call.name}: a model file starts no program and uses no network")


def _skip_writing(call: Call, *arguments: Value) -> Any:
    if call.name == "delete" and not any(map(is_text, arguments)):
        return _delete_graphics(call, arguments)
    names = [text(argument) if isinstance(argument, str) else "*" for argument in arguments]
    for name in FUNCTIONS[call.name].written_files(names):
        call.run.files.mark_changed(name, f"modc skips {call.name}")
    return _skip(call)


def _delete_graphics(call: Call, handles: tuple[Value, ...]) -> None:
    from modc.matlab.graphics.properties import graphics_in
    from modc.matlab.graphics.scene import scene_of

    scene = scene_of(call.run.kept)
    for graphic in [graphic for each in handles for graphic in graphics_in(scene, each)]:
        scene.remove(graphic)


def _fopen(call: Call, file: Value, mode: Value = "r", *_: Value) -> Any:
    if text(mode).startswith("r") and "+" not in text(mode):
        raise CannotRun("modc reads a file only whole, with load, csvread, xlsread, fileread and the like", "fopen")
    files, path = call.run.files, call.run.files.candidates(text(file))[0]
    how = text(mode)[:1].lower()
    before = files.start_writing(text(file), "fopen", call.run.place(), appends=how == "a")
    handle = next(float(free) for free in count(_FIRST_FILE) if free not in files.open)
    is_followed = how in ("w", "a") and not path.lower().endswith((".xls", ".xlsx"))
    files.open[handle] = OpenFile(path, bytearray(before) if before is not None and is_followed else None)
    return handle, ""


def _fclose(call: Call, which: Value = "all") -> Any:
    files = call.run.files
    files.close(list(files.open) if is_text(which) else [number(which)])
    return (0.0,) * call.nargout


def _write(call: Call, handle: Value, written: Callable[[], str]) -> None:
    """To the screen, or to a file whose text is kept."""
    file = call.run.files.open.get(number(handle))
    if number(handle) in (1, 2):
        call.run.print(written())
    elif file and file.contents is not None:
        file.contents += written().encode()
        if len(file.contents) > _MOST_WRITTEN_BYTES:
            file.contents = None


def _fprintf(call: Call, *arguments: Value) -> None:
    from modc.matlab.formatting import formatted

    has_handle = len(arguments) > 1 and not is_text(arguments[0])
    handle, template, *values = arguments if has_handle else (1.0, *arguments)
    ending = "\n" if call.name == "dprintf" else ""
    _write(call, handle, lambda: (formatted(text(template), values) if is_text(template) else "") + ending)


def _disp(call: Call, value: Value, handle: Value = 1.0) -> None:
    from modc.matlab.display import value_text

    _write(call, handle, lambda: value_text(value))


def _puts(call: Call, *arguments: Value) -> None:
    _write(call, arguments[0] if len(arguments) > 1 else 1.0, lambda: text(arguments[-1]))


FUNCTIONS: dict[str, Any] = {
    **dict.fromkeys(_SKIPPED, Builtin(_skip, in_context=True, ignores_arguments=True)),
    **dict.fromkeys(_OTHER_PROGRAMS, Builtin(_refuse, in_context=True, ignores_arguments=True, writes=None)),
    **{name: Builtin(_skip_writing, in_context=True, writes=writes) for name, writes in _FILE_WRITERS.items()},
    **dict.fromkeys(_WITHOUT_EFFECT, Builtin(lambda: None, ignores_arguments=True)),
    "fopen": Builtin(_fopen, in_context=True, writes=(0,)),
    # A folder is made under --out once a file is written into it.
    "mkdir": Builtin(lambda call: (True, "", "")[: call.nargout], in_context=True, ignores_arguments=True),
    "fclose": in_context(_fclose),
    **dict.fromkeys(("fprintf", "printf", "dprintf"), in_context(_fprintf)),
    **dict.fromkeys(("disp", "display"), in_context(lambda call, value: _disp(call, value))),
    **dict.fromkeys(("puts", "fputs"), in_context(_puts)),
    "fdisp": in_context(lambda call, file, value: _disp(call, value, file)),
    "skipline": in_context(lambda call, count=1.0: call.run.print("\n" * min(100, int(count)))),
    "stdout": lambda: 1.0,
    "stderr": lambda: 2.0,
}
