"""Factorisations, eigenvalues, norms and functions of a matrix, from LAPACK."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from modc.matlab.faults import MatlabError
from modc.matlab.library import Call, slow
from modc.matlab.limits import checked_shape
from modc.matlab.operators import BINARY, EPSILON, inverse, square
from modc.matlab.values import Value, flat, number, numbers
from modc.numerics.arrays import Array

#: Squares of numbers beyond this, or below its inverse, may overflow or vanish.
_SQUARABLE = 1e150
#: As in Dynare, a root this near to 1 is a unit root.
_UNIT_ROOT_MARGIN = 1e-6


def _scipy() -> Any:
    import scipy.linalg

    return scipy.linalg


def _norm(value: Value, kind: Value = 2.0) -> float:
    matrix = numbers(value)
    order: Any = {"inf": np.inf, "fro": "fro"}[kind.lower()] if isinstance(kind, str) else number(kind)
    if not matrix.size or np.isnan(matrix).any():
        return np.nan if matrix.size else 0.0
    largest = float(np.abs(matrix).max())
    if order in (2, "fro") and largest and np.isfinite(largest) and not 1 / _SQUARABLE < largest < _SQUARABLE:
        return largest * _norm(matrix / largest, kind)
    if 1 in matrix.shape:
        return float(np.linalg.norm(matrix.ravel(), 2 if order == "fro" else order))
    return float(np.linalg.norm(matrix, order)) if np.isfinite(matrix).all() else np.inf


def _is_hermitian(matrix: Array) -> bool:
    return np.array_equal(matrix, matrix.conj().T)


def _eig(call: Call, value: Value, weight: Value | None = None) -> Any:
    matrix = square(value)
    if weight is None:
        roots, vectors = np.linalg.eigh(matrix) if _is_hermitian(matrix) else np.linalg.eig(matrix)
    elif _is_hermitian(matrix) and _is_hermitian(square(weight)) and np.linalg.eigvalsh(square(weight))[0] > 0:
        roots, vectors = _scipy().eigh(matrix, square(weight))
    else:
        roots, vectors = _scipy().eig(matrix, square(weight))
        vectors = vectors / (np.abs(vectors.real) + np.abs(vectors.imag)).max(0)
    return roots[:, None] if call.nargout < 2 else (vectors, np.diag(roots))


def _economy(matrix: Array, options: tuple[Value, ...]) -> bool:
    if options not in ((), (0.0,), ("econ",)):
        raise TypeError
    checked_shape([min(matrix.shape) if options else max(matrix.shape)] * 2)
    return bool(options)


def _svd(call: Call, value: Value, *options: Value) -> Any:
    matrix = numbers(value)
    if call.nargout < 2:
        return np.linalg.svd(matrix, compute_uv=False)[:, None]
    economy = _economy(matrix, options) and (options == ("econ",) or matrix.shape[0] >= matrix.shape[1])
    left, sizes, right = np.linalg.svd(matrix, full_matrices=not economy)
    middle = np.zeros((left.shape[1], len(right)))
    np.fill_diagonal(middle, sizes)
    return left, middle, right.conj().T


def _qr(call: Call, value: Value, *options: Value) -> Any:
    factors = np.linalg.qr(numbers(value), "reduced" if _economy(numbers(value), options) else "complete")
    return tuple(factors) if call.nargout > 1 else factors[1]


def _lu(call: Call, value: Value) -> Any:
    order, lower, upper = _scipy().lu(numbers(value))
    return {2: (order @ lower, upper), 3: (lower, upper, order.T)}[call.nargout]


def _chol(call: Call, value: Value, side: str = "upper") -> Any:
    matrix, lower = square(value), {"upper": False, "lower": True}[side]
    [factorise] = _scipy().get_lapack_funcs(["potrf"], [matrix])
    factor, failed_at = factorise(matrix, lower=lower)
    if failed_at and call.nargout < 2:
        raise MatlabError("chol needs a positive definite matrix")
    return factor[: failed_at - 1, : failed_at - 1] if failed_at else factor, failed_at


def _rank(value: Value, tolerance: Value | None = None) -> int:
    matrix = numbers(value)
    return int(np.linalg.matrix_rank(matrix, None if tolerance is None else number(tolerance))) if matrix.size else 0


def _pinv(value: Value, tolerance: Value | None = None) -> Array:
    matrix = numbers(value)
    return np.linalg.pinv(
        matrix, max(matrix.shape) * EPSILON if tolerance is None else number(tolerance) / _norm(matrix)
    )


def _null(value: Value) -> Array:
    _economy(numbers(value), ())
    return _scipy().null_space(numbers(value))


def _schur(call: Call, value: Value, form: str = "real") -> Any:
    triangle, vectors = _scipy().schur(square(value), form)
    return (vectors, triangle) if call.nargout > 1 else triangle


def _of_matrix(name: str) -> Callable[[Value], Array]:
    return lambda value: getattr(_scipy(), name)(np.asarray_chkfinite(square(value)))


def _lyapunov_symm(transition: Value, given: Value, *_: Value) -> Array:
    """Dynare's, for a stable transition. Its other arguments choose a method."""
    if np.abs(np.linalg.eigvals(square(transition))).max(initial=0) > 1 - _UNIT_ROOT_MARGIN:
        raise ValueError
    return _scipy().solve_discrete_lyapunov(square(transition), square(given))


def _cross(left: Value, right: Value) -> Array:
    return np.cross(flat(left).reshape(3), flat(right).reshape(3)).reshape(numbers(left).shape)


FUNCTIONS = {
    "inv": lambda value: inverse(square(value)),
    "pinv": _pinv,
    "linsolve": BINARY["\\"],
    "det": lambda value: np.linalg.det(square(value)),
    "trace": lambda value: np.trace(square(value)),
    "rank": _rank,
    "norm": _norm,
    "cond": lambda value, kind=2.0: np.linalg.cond(numbers(value), kind),
    "rcond": lambda value: 1 / np.linalg.cond(square(value), 1),
    "eig": slow(_eig),
    "svd": slow(_svd),
    "qr": slow(_qr),
    "lu": slow(_lu),
    "chol": slow(_chol),
    "schur": slow(_schur),
    "null": _null,
    "orth": lambda value: _scipy().orth(numbers(value)),
    **{name: _of_matrix(name) for name in ("expm", "logm", "sqrtm")},
    "sylvester": lambda left, right, given: _scipy().solve_sylvester(square(left), square(right), numbers(given)),
    "dlyap": lambda transition, given: _scipy().solve_discrete_lyapunov(square(transition), square(given)),
    "lyapunov_symm": _lyapunov_symm,
    "cross": _cross,
    "issymmetric": lambda value: np.array_equal(numbers(value), numbers(value).T),
}
