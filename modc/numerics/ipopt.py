"""Nonlinear programs, min f(x) with bounds on x and on g(x), by IPOPT's primal-dual interior-point method.

IPOPT comes from the build that CasADi ships. CasADi only passes numbers along: every derivative is modc's own.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from modc.numerics.arrays import Array
from modc.numerics.systems import IpoptMissing


class Compression:
    """Adds up a list of matrix entries, and orders them column by column. A negative index drops an entry."""

    def __init__(self, rows: Array, columns: Array, shape: tuple[int, int]) -> None:
        self.shape = shape
        self._kept = np.flatnonzero((rows >= 0) & (columns >= 0))
        places, self._targets = np.unique((columns * shape[0] + rows)[self._kept], return_inverse=True)
        self.columns, self.rows = np.divmod(places, max(shape[0], 1))

    def __call__(self, entries: Array) -> Array:
        return np.bincount(self._targets, entries[self._kept], len(self.rows))


class NonlinearProgram(NamedTuple):
    """Minimise an objective, with bounds on the unknowns and on the constraints."""

    #: The objective and the constraints.
    values: Callable[[Array], tuple[float, Array]]
    #: The objective's gradient and the constraints' Jacobian.
    slopes: Callable[[Array], tuple[Array, Array]]
    #: The upper triangle of the Lagrangian's Hessian, given the objective's weight and the multipliers.
    curvature: Callable[[Array, float, Array], Array]
    jacobian: Compression
    hessian: Compression
    bounds: tuple[Array, Array]
    constraint_bounds: tuple[Array, Array]


class Iterate(NamedTuple):
    point: Array
    #: Of the constraints and of the bounds: negative at a lower limit, positive at an upper one.
    multipliers: Array
    bound_multipliers: Array


_IPOPT_SETTINGS = {
    "print_level": 0,
    "sb": "yes",
    # An ipopt.opt that happens to lie in the working directory must not change the answer.
    "option_file_name": "",
    # The program comes scaled.
    "nlp_scaling_method": "none",
    # A model is often undefined just outside its bounds.
    "bound_relax_factor": 0.0,
    "diverging_iterates_tol": 1e12,
    "acceptable_constr_viol_tol": 1e-8,
}


def run_ipopt(program: NonlinearProgram, start: Iterate, settings: dict[str, Any]) -> tuple[Iterate, str, int]:
    """The last iterate, IPOPT's status, and the number of iterations."""
    casadi, wrap = _casadi_bridge()
    count, size = program.jacobian.shape
    point, rows, number, nothing = (casadi.Sparsity.dense(length, 1) for length in (size, count, 1, 0))
    jacobian, hessian = (
        casadi.Sparsity(*part.shape, np.searchsorted(part.columns, np.arange(size + 1)).tolist(), part.rows.tolist())
        for part in (program.jacobian, program.hessian)
    )
    values, slopes = _remembering(program.values), _remembering(program.slopes)
    raised: list[BaseException] = []

    def callback(name: str, outputs: list[Any], function: Callable[..., Any], *more_inputs: Any) -> Any:
        return wrap(name, [point, nothing, *more_inputs], outputs, function, raised)

    # CasADi does not keep its Python callbacks alive, so these stay referenced until the solver is done.
    oracle = callback("nlp", [number, rows], values)
    functions = {
        "nlp_f": callback("nlp_f", [number], lambda x: values(x)[:1]),
        "nlp_g": callback("nlp_g", [rows], lambda x: values(x)[1:]),
        "nlp_grad_f": callback("nlp_grad_f", [number, point], lambda x: (values(x)[0], slopes(x)[0])),
        "nlp_jac_g": callback("nlp_jac_g", [rows, jacobian], lambda x: (values(x)[1], slopes(x)[1])),
        "nlp_hess_l": callback(
            "nlp_hess_l", [hessian], lambda x, weight, y: [program.curvature(x, weight[0], y)], number, rows
        ),
    }
    options = {"print_time": False, "no_nlp_grad": True, "calc_lam_p": False, "show_eval_warnings": False}
    options |= {"inputs_check": False}
    solver = casadi.nlpsol("nlp", "ipopt", oracle, options | {"cache": functions, "ipopt": _IPOPT_SETTINGS | settings})

    # Buffers spare the copying of every number through Python lists.
    inputs = dict(zip(("x0", "lam_g0", "lam_x0"), start, strict=True))
    inputs |= dict(zip(("lbx", "ubx", "lbg", "ubg"), program.bounds + program.constraint_bounds, strict=True))
    inputs = {name: np.ascontiguousarray(array, dtype=float) for name, array in inputs.items()}
    final = Iterate(np.zeros(size), np.zeros(count), np.zeros(size))
    buffer, solve = solver.buffer()
    for name, array in inputs.items():
        buffer.set_arg(solver.index_in(name), array.data)
    for name, array in zip(("x", "lam_g", "lam_x"), final, strict=True):
        buffer.set_res(solver.index_out(name), array.data)
    try:
        solve()
    except SystemError as fault:
        # This is how an interrupt comes out if it arrives while IPOPT itself is running.
        raise fault.__cause__ or fault from None
    if raised:
        raise raised[0]
    statistics = buffer.stats()
    return final, statistics["return_status"], statistics.get("iter_count", 0)


def _remembering(function: Callable[[Array], Any]) -> Callable[[Array], Any]:
    """IPOPT asks for the objective and the constraints one after the other, and they are computed together."""
    last: list[Any] = [None, None]

    def remembered(point: Array) -> Any:
        key = point.tobytes()
        if key != last[0]:
            last[:] = key, function(point)
        return last[1]

    return remembered


@cache
def _casadi_bridge() -> tuple[Any, Any]:
    try:
        import casadi
    except ImportError:
        raise IpoptMissing from None

    class NumpyCallback(casadi.Callback):
        def __init__(self, name: str, inputs: Any, outputs: Any, function: Any, raised: list[BaseException]) -> None:
            super().__init__()
            self.inputs, self.outputs, self.function, self.raised = inputs, outputs, function, raised
            self.construct(name, {})

        def get_n_in(self) -> int:
            return len(self.inputs)

        def get_n_out(self) -> int:
            return len(self.outputs)

        # CasADi insists on these names for the program as a whole, and ignores the others.
        def get_name_in(self, index: int) -> str:
            return ("x", "p", "lam_f", "lam_g")[index]

        def get_name_out(self, index: int) -> str:
            return ("f", "g")[index]

        def get_sparsity_in(self, index: int) -> Any:
            return self.inputs[index]

        def get_sparsity_out(self, index: int) -> Any:
            return self.outputs[index]

        def has_eval_buffer(self) -> bool:
            return True

        def eval_buffer(self, arguments: Any, results: Any) -> int:
            if self.raised:
                return 1
            try:
                point, _, *others = (np.frombuffer(b"" if buffer is None else buffer) for buffer in arguments)
                with np.errstate(all="ignore"):
                    for buffer, value in zip(results, self.function(point, *others), strict=True):
                        if buffer is not None:
                            np.frombuffer(buffer)[:] = value
            except BaseException as fault:
                # CasADi would swallow it, even an interrupt. Failing every call from here on makes IPOPT give up.
                self.raised.append(fault)
                return 1
            return 0

    return casadi, NumpyCallback
