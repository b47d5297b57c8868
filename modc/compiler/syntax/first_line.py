"""The options that a file gives itself, in a first line such as `// --+ options: nostrict, -DN=3 +--`."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from modc.compiler.syntax.source import Location, SourceError

_LINE = re.compile(r"\s*//[ \t]*--\+[ \t]*options:(.*?)\+--")
_OPTION = re.compile(r"""(?:[^\s,"'\[]|"[^"]*"|'[^']*'|\[[^\]]*\])+""")
#: Starts a word from the caller that sets an option of the file's commands.
OUTSIDE_OPTION = "--option="
#: A word from the caller that asks for the derivatives of a decision rule, whatever the file's commands are.
LINEARISED = "--linearised"
CHANGING_THE_MODEL = ("nostrict", "include_eqs", "exclude_eqs")
#: They choose what Dynare logs or writes, or how it arranges its own work.
_WITHOUT_EFFECT = frozenset(
    """noclearall onlyclearglobals debug notmpterms linemacro nolinemacro noemptylinemacro nolog output language
    params_derivs_order nowarn notime transform_unary_ops json jsonstdout jsonderivsimple warn_uninit console nograph
    nointeractive nopathchange nopreprocessoroutput mexext matlabroot parallel conffile parallel_follower_open_mode
    parallel_slave_open_mode parallel_test parallel_use_psexec fast minimal_workspace compute_xrefs stochastic use_dll
    nocommutativity""".split()
)


@dataclass
class FileOptions:
    defines: dict[str, str] = field(default_factory=dict)
    include_folders: list[str] = field(default_factory=list)
    strict: bool = True
    #: The file for the expanded text: empty for the usual name, and None if it is not asked for.
    savemacro: str | None = None
    #: From include_eqs or exclude_eqs: whether the equations are the ones to keep, a tag's name, and its values.
    selection: tuple[bool, str, list[str]] | None = None
    #: From the caller, each as NAME or NAME=VALUE.
    command_options: list[str] = field(default_factory=list)
    linearised: bool = False
    messages: list[str] = field(default_factory=list)


def is_dynare_option(word: str) -> bool:
    return word.partition("=")[0] in (*_WITHOUT_EFFECT, *CHANGING_THE_MODEL, "savemacro")


def read_first_line(text: str, file: str, words: Sequence[str] = ()) -> FileOptions:
    """`words` are more such options, from the command line."""
    options, line = FileOptions(), _LINE.match(text)
    options.command_options = [word.removeprefix(OUTSIDE_OPTION) for word in words if word.startswith(OUTSIDE_OPTION)]
    options.linearised = LINEARISED in words
    words = [word for word in words if not word.startswith((OUTSIDE_OPTION, LINEARISED))]
    for word in [*(_OPTION.findall(line[1]) if line else ()), *words]:
        name, has_value, value = _unquoted(word).partition("=")
        if name.startswith("-D"):
            options.defines[name[2:]] = value if has_value else "true"
        elif name.startswith("-I"):
            options.include_folders.append(_unquoted(name[2:]))
        elif name == "nostrict":
            options.strict = False
        elif name == "savemacro":
            options.savemacro = _unquoted(value)
        elif name in ("include_eqs", "exclude_eqs"):
            if re.fullmatch(r"[^\[]*\.\w+", value):
                raise SourceError(
                    f"modc takes no file for {name}: list the names, as in {name}=[a, b]", Location(file, 1)
                )
            tag, _, values = value.strip("[]").rpartition("=")
            listed = [_unquoted(part) for part in _OPTION.findall(values)]
            options.selection = name == "include_eqs", tag.strip() or "name", listed
        elif name not in _WITHOUT_EFFECT:
            options.messages.append(f"{file}: modc passes over the option '{name}' in the first line")
    return options


def _unquoted(word: str) -> str:
    return word[1:-1] if len(word) > 1 and word[0] == word[-1] and word[0] in "'\"" else word
