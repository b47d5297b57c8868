"""Decides what each MATLAB line means for the run: arithmetic to evaluate, nothing, or a reason to stop."""

from __future__ import annotations

import re
from collections.abc import Iterator
from difflib import get_close_matches

from modc.model.data import Command, Helper, MatlabCall
from modc.model.scope import MATLAB_CONSTANTS, PARAMETER, Scope
from modc.syntax.expressions import Call, Expr, Name, Number, Parameter, Text, rewriter
from modc.syntax.keywords import KEYWORDS
from modc.syntax.matlab import STRING_PATTERN, UNCLOSED, block_depth_change, parse_matlab, split_assignment
from modc.syntax.source import SourceError
from modc.syntax.statements import MatlabLine
from modc.syntax.syntax_errors import describe_character

#: Functions that print, plot, save or stop, and leave the model as it is.
_HARMLESS = frozenset(
    """disp display fprintf printf sprintf puts fdisp warning error assert format clc close more pause tic toc diary
    figure clf cla subplot plot plot3 plotyy semilogx semilogy loglog bar barh area scatter stairs stem hist histogram
    surf mesh contour contourf fill line quiver errorbar title sgtitle suptitle subtitle xlabel ylabel zlabel legend
    axis axes xlim ylim zlim xline yline xticks yticks xticklabels yticklabels grid box hold text annotation set get
    colormap colorbar view yyaxis tiledlayout nexttile linkaxes orient drawnow print saveas savefig exportgraphics
    save fopen fclose fwrite csvwrite dlmwrite xlswrite writetable writematrix mkdir delete addpath rmpath pkg rng
    rand randn table array2table dyntable skipline datatomfile dyn_saveas set_dynare_seed set_dynare_threads
    collect_latex_files write_latex_parameter_table write_latex_definitions write_latex_prior_table
    send_endogenous_variables_to_workspace send_exogenous_variables_to_workspace send_irfs_to_workspace dyn2vec
    generate_trace_plots trace_plot global dbstop dbclear echo beep pwd system dynare_version rethrow fflush movegui who whos max min mean std sum abs size length norm""".split()
)
_CONTROL = frozenset(
    """if elseif else for parfor while switch case otherwise try catch break continue function end endif endfor
    endwhile endswitch endfunction end_try_catch return""".split()
)
#: Functions that reach into the workspace or the model, even when only their result seems to be wanted.
_REACHING = re.compile(r"\b(set_param_value|eval|evalc|evalin|assignin|feval|run|dynare|steady|set_all_parameters)\b")
_MODEL_STATE = re.compile(
    r"(ys0_|ex0_|(M_|oo_|options_)$|(M_|oo_|options_)\s*\.?\s*\("
    r"|M_\.(params|det_shocks|endo_histval|exo_histval|exo_det_histval|learnt_\w+|maximum_\w+)\b"
    r"|oo_\.(\w*steady_state|endo_simul|exo_simul|exo_det_simul|initval_series)\b)"
)
#: The fields of options_ that can change a deterministic result, by the name of modc's option.
_OPTION_FIELDS = {
    f"options_.{name}": name
    for name in "periods solve_algo stack_solve_algo qz_criterium homotopy_mode linear_approximation".split()
} | {"options_.lmmcp.status": "lmmcp", "options_.steadystate.nocheck": "nocheck", "options_.solve_tolf": "tolf"}


class MatlabReader:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        #: How many `if` and `for` blocks are open. modc does not run them, so nothing in them is certain.
        self.depth = 0
        self.block_start: MatlabLine | None = None
        self.skipped: list[MatlabLine] = []

    def read(self, line: MatlabLine, after_solve: bool) -> list[Command]:
        try:
            self._refuse_slips(line)
        except SourceError as slip:
            if not after_solve:
                raise
            # It may be sound MATLAB after all, so what comes before it is still solved.
            return [Command("refuse", line.at, (slip.message,))]
        change = block_depth_change(line.text)
        if change > 0 and not self.depth:
            self.block_start = line
        self.depth += max(change, 0)
        commands = list(self._commands(line))
        self.depth = max(0, self.depth + min(change, 0))
        if not any(
            command.action in ("assign", "assign_helper", "set_option", "stop", "refuse") for command in commands
        ):
            self.skipped.append(line)
        return commands

    def _refuse_slips(self, line: MatlabLine) -> None:
        """A slip in a statement makes it MATLAB, which would be skipped. Say what it is instead."""
        if line.text == UNCLOSED:
            raise SourceError("a bracket opened in this line is never closed", line.at)
        for character in re.sub(STRING_PATTERN, "", line.text):
            if not character.isascii() or not (character.isprintable() or character.isspace()):
                raise SourceError(describe_character(character), line.at)
        word = re.split(r"\W", line.text, maxsplit=1)[0]
        known = word in self._scope.helpers or word in self._scope.kinds or word in _HARMLESS | _CONTROL
        if not word and line.text[0] not in "[(!'":
            raise SourceError(f"a statement cannot start with '{line.text[0]}'", line.at)
        if word[:1].isdigit() and not self.depth:
            raise SourceError("a statement cannot start with a number: is there a decimal comma before it?", line.at)
        if not known and not split_assignment(line.text) and not re.search(r"\w_\b", line.text):
            for keyword in get_close_matches(word.lower(), KEYWORDS, 1, 0.82):
                if not word.lower().startswith(keyword + "_"):
                    raise SourceError(f"'{word}' is not a statement; did you mean '{keyword}'?", line.at)

    def _commands(self, line: MatlabLine) -> Iterator[Command]:
        word = re.split(r"\W", line.text, maxsplit=1)[0]
        bare = re.sub(STRING_PATTERN, "''", line.text)
        if word == "set_param_value":
            yield from self._set_parameter(line)
        elif _REACHING.search(bare):
            yield self._block(line)
        elif word in ("return", "error") and not self.depth:
            yield (
                Command("stop", line.at)
                if word == "return"
                else Command("refuse", line.at, (f"the file stops itself: {_brief(line)}",))
            )
        elif word in _CONTROL:
            # A statement may follow on the same line, as in `if x > 0 y = 1; end`.
            for target in re.findall(r"([A-Za-z][\w.]*)\s*(?:\([^=]*\)|\{[^=]*\})?\s*=(?!=)", bare):
                yield from self._assignment(line, target, "")
        elif assignment := split_assignment(line.text):
            yield from self._assignment(line, *assignment)
        elif word in ("clear", "clearvars"):
            if not re.fullmatch(r"\w+(\s+(?!all|global|M_|oo_|options_)\w+)+", line.text):
                self._scope.workspace_unknown = True
        elif word and word not in _HARMLESS | {"M_", "oo_", "options_"} and not self._is_value(word):
            yield self._block(line)

    def _is_value(self, word: str) -> bool:
        return word in self._scope.helpers or word in self._scope.kinds

    def _block(self, line: MatlabLine) -> Command:
        self._scope.workspace_unknown = True
        return Command(
            "block", line.at, (f"modc does not run this MATLAB line, which may change the result: {_brief(line)}",)
        )

    def _set_parameter(self, line: MatlabLine) -> Iterator[Command]:
        call = parse_matlab(line.text)
        named = re.match(r"""set_param_value\s*\(\s*['"](\w+)['"]\s*,""", line.text)
        if not named:
            yield self._block(line)
            return
        self._scope.require(named[1], line.at, PARAMETER)
        if isinstance(call, Call) and len(call.operands) == 2 and not self.depth:
            yield Command("assign", line.at, (named[1], self._value(call.operands[1])))
        else:
            yield Command("forget", line.at, (named[1], _brief(line)), {"parameter": True})

    def _assignment(self, line: MatlabLine, target: str, source: str) -> Iterator[Command]:
        value = None if self.depth else parse_matlab(source)
        for part in re.findall(r"[A-Za-z][\w.]*", target) if target.startswith("[") else [target.rstrip("+-*/^ ")]:
            name = re.split(r"[^\w.]", part, maxsplit=1)[0]
            known = value is not None and part == target
            if name in _OPTION_FIELDS and known and value:
                yield Command("set_option", line.at, (_OPTION_FIELDS[name], self._value(value)))
            elif name in _OPTION_FIELDS or _MODEL_STATE.match(part):
                yield self._block(line)
            elif not name.startswith(("M_.", "oo_.", "options_.")):
                place = parse_matlab(part) if known else None
                self._scope.helpers.add(name)
                if value and isinstance(place, Name):
                    yield Command("assign_helper", line.at, (name, self._value(value)))
                elif value and isinstance(place, Call) and place.function == name:
                    indices = tuple(self._value(index, name) for index in place.operands)
                    yield Command("assign_helper", line.at, (name, self._value(value), indices))
                else:
                    yield Command("forget", line.at, (name, _brief(line)))

    def _value(self, root: Expr, indexed: str = "") -> Expr:
        def resolve(node: Expr) -> Expr:
            if isinstance(node, Name):
                if node.name in MATLAB_CONSTANTS and not self._is_value(node.name):
                    return Number(MATLAB_CONSTANTS[node.name])
                return Helper(node.name)
            if not isinstance(node, Call):
                return node
            first = node.operands[0] if node.operands else None
            if node.function == "get_param_by_name" and isinstance(first, Text) and first.value in self._scope.kinds:
                return Parameter(first.value)
            return MatlabCall(_with_end(node.operands, node.function), node.function)

        value = rewriter(resolve)(root)
        return _with_end((value,), indexed)[0] if indexed else value


def _with_end(indices: tuple[Expr, ...], name: str) -> tuple[Expr, ...]:
    """In the one index of a vector, `end` is its length. Elsewhere it stays a name without a value."""
    if len(indices) != 1 or not name[:1].isalpha() or name in ("uminus", "horzcat", "transpose", "not"):
        return indices
    length = MatlabCall((Helper(name),), "numel")
    return (rewriter(lambda node: length if node == Helper("end") else node)(indices[0]),)


def _brief(line: MatlabLine) -> str:
    return line.text if len(line.text) <= 80 else line.text[:77] + "..."
