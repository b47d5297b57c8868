"""Loading and solving a model from Python."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, Any

from modc.api.errors import in_users_terms
from modc.api.posterior import Posterior
from modc.api.results import Results
from modc.api.source import ModelSource
from modc.api.state_space import StateSpace, state_space_of
from modc.compiler.codegen.cache import Compiled, cache_key, load_entry, store_entry
from modc.compiler.syntax.files import Files
from modc.compiler.syntax.first_line import LINEARISED, OUTSIDE_OPTION
from modc.core.compiled_model import CompiledModel
from modc.core.errors import ModcError, ModelError, Place
from modc.core.failures import Failure
from modc.core.results import Run
from modc.report.progress import Progress
from modc.run.runner import checked_parameters, checked_scenarios, run_model
from modc.run.state import Request, Resources, RunState

if TYPE_CHECKING:
    from modc.run.rule_function import RuleFunction


class ModcWarning(UserWarning):
    """A message from the macro processor, or a notice from a solve, such as that a path has not settled."""


def load(
    path: str | os.PathLike[str],
    defines: Mapping[str, object] | None = None,
    *,
    include: Iterable[str | os.PathLike[str]] = (),
) -> Model:
    """Compile a model file. `defines` are macro variables: Python numbers, booleans and lists, or macro text.

    `include` lists further folders for `@#include` to look in.
    """
    return _with_warnings(load_quietly(Path(path), defines, include))


def load_quietly(
    path: Path,
    defines: Mapping[str, object] | None,
    include: Iterable[str | os.PathLike[str]] = (),
    words: Sequence[str] = (),
) -> Model:
    """`words` are Dynare's options, as they stand after the file's name."""
    path, data = read_model_file(path)
    return Model(data, path.name, path.parent, defines, include_folders(path, include), words)


def read_model_file(path: Path) -> tuple[Path, bytes]:
    if not path.suffix and not os.path.isfile(path) and os.path.isfile(f"{path}.mod"):
        path = Path(f"{path}.mod")
    with in_users_terms(path.parent, path.name, None):
        data = Files(path.parent).read(path.name)
        if data is None:
            raise ModelError(
                "this is a folder, not a model file" if path.is_dir() else "there is no such file", Place(path.name)
            )
    return path, data


def include_folders(path: Path, include: Iterable[str | os.PathLike[str]]) -> list[str]:
    folders = [include] if isinstance(include, str | os.PathLike) else include
    return [_seen_from(path.parent, folder) for folder in folders]


def _seen_from(home: Path, folder: str | os.PathLike[str]) -> str:
    try:
        return Path(os.path.relpath(Path(folder).resolve(), home.resolve())).as_posix()
    except ValueError:  # It is on another drive.
        return Path(folder).resolve().as_posix()


def loads(text: str, defines: Mapping[str, object] | None = None, *, name: str = "model") -> Model:
    """Compile a model from a string. Its includes are looked up in the current folder."""
    return _with_warnings(loads_quietly(text, defines, name))


def loads_quietly(text: str, defines: Mapping[str, object] | None, name: str, words: Sequence[str] = ()) -> Model:
    return Model(text.encode("utf-8", "replace"), f"{name}.mod", Path(), defines, words=words)


def _with_warnings(model: Model) -> Model:
    for message in model._compiled.messages:
        warnings.warn(message, ModcWarning, stacklevel=3)
    return model


def _with_notices(results: Results) -> Results:
    for notice in dict.fromkeys(notice for scenario in results.values() for notice in scenario.notices):
        warnings.warn(notice, ModcWarning, stacklevel=3)
    return results


class Model:
    """A compiled model, from `load` or `loads`. Solving it again with other parameters compiles nothing."""

    def __init__(
        self,
        data: bytes,
        file: str,
        folder: Path,
        defines: Mapping[str, object] | None,
        include: Sequence[str] = (),
        words: Sequence[str] = (),
    ) -> None:
        self._words, self._home = words, folder.absolute()
        self._data, self._file, self._folder, self._include = data, file, folder, include
        self._defines = {name: _macro_text(value) for name, value in (defines or {}).items()}
        with self._errors():
            self._compiled = self._compile()
            namespace: dict[str, Any] = {"__name__": "modc_compiled"}
            exec(self._compiled.code, namespace)
        self._model: CompiledModel = namespace["MODEL"]
        self._rule_functions: dict[str, RuleFunction] = {}
        self._source = ModelSource(data, file, self._home, include, self._defines, words, self._compiled.digests)

    def _compile(self) -> Compiled:
        key = cache_key(self._data, self._file, self._defines, self._include, self._words)
        compiled = load_entry(key, self._folder)
        if compiled is None:
            from modc.compiler.symbolic.worker import load_sympy_meanwhile

            load_sympy_meanwhile()
            from modc.compiler.codegen.pipeline import compile_model

            compiled = compile_model(
                self._data, self._file, Files(self._folder, self._include), self._defines, self._words
            )
            store_entry(key, compiled)
        return compiled

    @property
    def name(self) -> str:
        return self._model.name

    @property
    def variables(self) -> tuple[str, ...]:
        """The endogenous variables."""
        return tuple(self._model.reported_variables)

    @property
    def parameters(self) -> tuple[str, ...]:
        return tuple(self._model.parameters)

    @property
    def scenarios(self) -> tuple[str, ...]:
        return tuple(self._model.scenarios)

    def solve(
        self,
        parameters: Mapping[str, float] | None = None,
        *,
        scenarios: Iterable[str] | None = None,
        seed: int | None = None,
        sensitivity: Iterable[str] = (),
        options: Mapping[str, object] | None = None,
        strict: bool = False,
        start: Results | None = None,
        data: Any = None,
        chains: str | os.PathLike[str] | None = None,
        jobs: int | None = None,
        scheduler: str | None = None,
        exogenous: Any = None,
        variances: Any = None,
    ) -> Results:
        """Run the file's commands. `parameters` replaces every assignment to those parameters.

        `seed` chooses the random draws of simulations, and `sensitivity` lists parameters to differentiate by.
        `options` are set in every command that has them. With `strict`, skipping what computes is an error.
        `start` holds earlier results, from which the steady state and the paths are sought first.
        `data` is a DataFrame or a file's name, in place of the data of each estimation and smoother.
        A sampler saves its chains in the folder `chains`, and runs in `jobs` processes or on a Dask `scheduler`.
        `exogenous` is a DataFrame of exogenous values by period, and `variances` has the shocks' variances by name.
        Both replace what the file's shocks blocks give for the same entries.
        """
        if start is not None and (not isinstance(start, Results) or start._run.relative_to):
            raise ModelError("start takes the results of an earlier solve, in levels")
        model = self._with_options(options)
        how: dict[str, Any] = {"seed": seed, "starts": start}
        if exogenous is not None or variances is not None:
            from modc.api.given import given_shocks

            how["given"] = given_shocks(model._model, exogenous, variances)
        if jobs is not None and not (isinstance(jobs, Integral) and jobs >= 1):
            raise ModelError(f"jobs has to be a whole number from 1, and is {jobs!r}")
        if data is not None:
            if sensitivity:
                raise ModelError("sensitivities leave estimation out, so data cannot be given with them")
            how["data"] = data
        with Progress() as progress:
            if not sensitivity:
                how |= {
                    "say": progress.say,
                    "resources": model._resources(Path(chains) if chains else None, jobs, scheduler),
                }
            results = model._run(parameters, scenarios, sensitivity, strict, **how)
        return _with_notices(results)

    def _resources(self, folder: Path | None, jobs: int | None, scheduler: str | None) -> Resources:
        def solve_other(file: Path) -> Run:
            # It finds no models of its own to compare, so two files that name each other do not run for ever.
            return load_quietly(file, None)._run(None, None, resources=Resources(folder, jobs, scheduler))._run

        def evidence(name: str) -> Any:
            from modc.api.other_models import find_evidence

            return find_evidence(name, self._home, folder, solve_other)

        return Resources(folder, jobs, scheduler, evidence, _advise)

    def state_space(self, parameters: Mapping[str, float] | None = None, *, scenario: str | None = None) -> StateSpace:
        """The first-order solution, for the file as it stands at its first simulation or estimation.

        `parameters` replaces every assignment to those parameters. Raises SolveError where there is no solution.
        """
        with self._errors():
            overrides = checked_parameters(self._model, parameters)
            [scenario] = checked_scenarios(self._model, scenario or self.scenarios[0])
            if scenario not in self._rule_functions:
                self._rule_functions[scenario] = self._rule_function(scenario)
            solution, doubts = self._rule_functions[scenario](overrides)
        for doubt in doubts:
            warnings.warn(doubt, ModcWarning, stacklevel=2)
        return state_space_of(self._model, solution)

    def posterior(
        self,
        parameters: Mapping[str, float] | None = None,
        *,
        data: Any = None,
        scenario: str | None = None,
        options: Mapping[str, object] | None = None,
    ) -> Posterior:
        """The log posterior of the file's first estimation, as a function of the estimated quantities.

        `data` is a file or a DataFrame, in place of the file's own. `parameters` are set, and so not estimated.
        """
        from modc.run.estimation.first_posterior import first_posterior

        if self._model.continuous:
            raise ModelError("posterior is for a model in discrete time")
        model = self._with_options(options)
        model = model if model._model.perturbation else model._with_words([LINEARISED])
        with self._errors():
            [scenario] = checked_scenarios(self._model, scenario or self.scenarios[0])
            request = Request(scenario, checked_parameters(self._model, parameters))
            function, notices = first_posterior(model._model, request, data, _script_variables)
        for notice in notices:
            warnings.warn(notice, ModcWarning, stacklevel=2)
        return Posterior(function)

    def _rule_function(self, scenario: str) -> RuleFunction:
        from modc.run.rule_function import RuleFunction

        if self._model.continuous:
            raise ModelError("state_space is for a model in discrete time")
        # A file without a stochastic command was compiled without the derivatives by its shocks.
        model = self if self._model.perturbation else self._with_words([LINEARISED])
        return RuleFunction(model._model, scenario)

    def fit(
        self,
        parameters: Mapping[str, float] | None = None,
        *,
        data: Any = None,
        scenarios: Iterable[str] | None = None,
        seed: int | None = None,
        options: Mapping[str, object] | None = None,
        strict: bool = False,
    ) -> Results:
        """The results at the parameters that come nearest the file's targets, which `results.fit` lists.

        `data` is a file or a DataFrame of observed series by date. The first scenario is the one that is fitted.
        """
        return _with_notices(self._with_options(options)._fit(parameters, scenarios, data, strict=strict, seed=seed))

    def _with_options(self, options: Mapping[str, object] | None) -> Model:
        """An option can change what has to be generated, so each set of them is a compilation of its own."""
        if not options:
            return self
        model = self._with_words([f"{OUTSIDE_OPTION}{name}={_option_text(value)}" for name, value in options.items()])
        for message in model._compiled.messages:
            if message not in self._compiled.messages:
                warnings.warn(message, ModcWarning, stacklevel=3)
        return model

    def _with_words(self, words: list[str]) -> Model:
        folder = self._folder if self._folder.absolute() == self._home else self._home
        return Model(self._data, self._file, folder, self._defines, self._include, [*self._words, *words])

    def _source_with(self, data: Any) -> ModelSource:
        """A file of data that is given beside the model is one of its inputs."""
        is_file = isinstance(data, str | os.PathLike)
        return replace(self._source, beside=(Path(data).absolute(),)) if is_file else self._source

    def _results(self, run: Run, strict: bool, source: ModelSource) -> Results:
        if strict:
            from modc.api.strict import refuse_skipped

            refuse_skipped(run)
        return Results(run, source)

    def _run(
        self,
        parameters: Mapping[str, float] | None,
        scenarios: Iterable[str] | None,
        sensitivity: Iterable[str] = (),
        strict: bool = False,
        **how: Any,
    ) -> Results:
        names = sensitivity.replace(",", " ").split() if isinstance(sensitivity, str) else list(sensitivity)
        source = self._source_with(how.get("data"))
        with self._errors(source):
            if not names:
                return self._results(run_model(self._model, parameters, scenarios, **how), strict, source)
            from modc.run.analysis.sensitivities import run_with_sensitivities

            return self._results(
                run_with_sensitivities(self._model, parameters, scenarios, names, **how), strict, source
            )

    def _fit(
        self,
        parameters: Mapping[str, float] | None,
        scenarios: Iterable[str] | None,
        data: Any,
        strict: bool = False,
        **how: Any,
    ) -> Results:
        from modc.api.observations import read_observations
        from modc.run.analysis.fit import fit_model

        with in_users_terms(Path(), self._file, None):
            observed, notices = read_observations(data, self.variables) if data is not None else (None, [])
        source = self._source_with(data)
        with self._errors(source):
            run = fit_model(self._model, parameters, scenarios, observed, **how)
            run.scenarios[0].notices += notices
            return self._results(run, strict, source)

    def _errors(self, source: ModelSource | None = None) -> Any:
        return in_users_terms(self._folder, self._file, self._data, source)

    def __repr__(self) -> str:
        return f"<modc.Model {self.name}: {len(self.variables)} variables, scenarios {', '.join(self.scenarios)}>"


def _advise(state: RunState, failure: Failure, error: ModcError) -> None:
    from modc.run.repairs import add_advice

    add_advice(state, failure, error)


def _script_variables(data: bytes, file: str) -> Any:
    from modc.compiler.model.data_scripts import script_variables

    return script_variables(data, file)


def _option_text(value: object) -> str:
    """As it is written in a file. Names go in parentheses, and numbers in square brackets."""
    if isinstance(value, Iterable) and not isinstance(value, str):
        items = list(value)
        listed = ", ".join(map(str, items))
        return f"({listed})" if any(isinstance(item, str) for item in items) else f"[{listed}]"
    return _macro_text(True if value is None else value)


def _macro_text(value: object) -> str:
    if isinstance(value, list | tuple):
        return "[" + ", ".join(f'"{item}"' if isinstance(item, str) else _macro_text(item) for item in value) + "]"
    return str(value).lower() if isinstance(value, bool) else str(value)
