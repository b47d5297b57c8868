"""MATLAB's workspace and its plain arithmetic. Every value is a matrix, as it is there."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from modc.runtime.arrays import Array
from modc.runtime.errors import ModelError
from modc.runtime.functions import erf, erfc, normcdf, normpdf
from modc.runtime.matlab.causes import Causes

MAX_ELEMENTS = 5_000_000


class Workspace:
    def __init__(self, causes: Causes, dynare_field: Callable[[str], Any]) -> None:
        self._causes = causes
        self._dynare_field = dynare_field
        self.variables: dict[str, Any] = {}

    def __getitem__(self, name: str) -> Any:
        value = self.variables[name] if name in self.variables else self._dynare_field(name)
        if value is None:
            value = ModelError(f"'{name}' has no value that modc can compute", subject=name)
        return self._causes.note(value) if isinstance(value, ModelError) else value

    def call(self, name: str, *arguments: Any) -> Any:
        """An operator, a function, or an index into a variable."""
        if self._causes.pending:
            return np.float64(np.nan)
        indexed = name in self.variables or self._dynare_field(name) is not None
        if not indexed and name not in _MATLAB_FUNCTIONS:
            return self._causes.note(ModelError(f"modc does not evaluate the MATLAB function {name}()", subject=name))
        try:
            if indexed:
                whole = _as_matrix(self[name])
                return np.float64(np.nan) if self._causes.pending else _simplest(_pick(whole, arguments))
            matrices = [_as_matrix(argument) for argument in arguments]
            if name not in ("horzcat", "vertcat") and len(matrices) == 2:
                _limited(max(part.shape[0] for part in matrices), max(part.shape[1] for part in matrices))
            return _simplest(_MATLAB_FUNCTIONS[name](*matrices))
        except (ValueError, TypeError, IndexError, OverflowError) as fault:
            return self._causes.note(ModelError(f"modc cannot evaluate '{name}' here: {fault}", subject=name))

    def with_elements(self, name: str, indices: tuple[Any, ...], value: Any) -> Any:
        """The variable after `name(indices) = value`."""
        whole = _as_matrix(self[name]) if name in self.variables else np.zeros((1, 0))
        if self._causes.pending:
            return np.float64(np.nan)
        try:
            if len(indices) == 1 and min(whole.shape) <= 1:
                indices = (indices[0], 1.0) if whole.shape[0] > 1 else (1.0, indices[0])
            rows, columns = (_positions(index, length) for index, length in zip(indices, whole.shape, strict=True))
            grown = np.zeros(_limited(max(whole.shape[0], rows.max() + 1), max(whole.shape[1], columns.max() + 1)))
            grown[: whole.shape[0], : whole.shape[1]] = whole
            new = _as_matrix(value)
            grown[np.ix_(rows, columns)] = new if new.size == 1 else new.reshape(len(rows), len(columns))
        except (ValueError, TypeError, IndexError) as fault:
            return self._causes.note(ModelError(f"modc cannot assign to part of '{name}' here: {fault}"))
        return _simplest(grown)


def _as_matrix(value: Any) -> Array:
    if isinstance(value, str):
        raise TypeError("it takes numbers, not text")
    return np.atleast_2d(np.asarray(value, dtype=float))


def _simplest(value: Any) -> Any:
    matrix = _as_matrix(value)
    _limited(*matrix.shape)
    return matrix[0, 0] if matrix.size == 1 else matrix


def _limited(*shape: Any) -> tuple[int, ...]:
    if not math.prod(map(float, shape)) <= MAX_ELEMENTS:
        raise ValueError(f"the result has more elements than the limit of {MAX_ELEMENTS:,}")
    return tuple(max(0, int(length)) for length in shape)


def _positions(index: Any, length: int) -> Array:
    if isinstance(index, str) and index == ":":
        return np.arange(length)
    numbers = _as_matrix(index).ravel("F")
    # A mask of ones could be told from an index only by its type, which is not kept.
    if not ((numbers >= 1) & (numbers <= MAX_ELEMENTS) & (numbers % 1 == 0)).all() or numbers.size > 1 == numbers.max():
        raise ValueError("modc takes as an index only whole numbers from 1, and no logical mask")
    return numbers.astype(int) - 1


def _pick(whole: Array, indices: tuple[Any, ...]) -> Array:
    if len(indices) != 1:
        rows, columns = (_positions(index, length) for index, length in zip(indices, whole.shape, strict=True))
        _limited(len(rows), len(columns))
        return whole[np.ix_(rows, columns)]
    picked = whole.ravel("F")[_positions(indices[0], whole.size)]
    if isinstance(indices[0], str) or whole.shape[0] > 1 == whole.shape[1]:
        return picked[:, None]
    return picked if whole.shape[1] > 1 == whole.shape[0] else picked.reshape(_as_matrix(indices[0]).shape, order="F")


def _colon(first: Array, *rest: Array) -> Array:
    start, step, stop = first.item(), rest[0].item() if len(rest) == 2 else 1.0, rest[-1].item()
    count = math.floor((stop - start) / step + 1e-10) + 1 if step else 0
    return start + step * np.arange(*_limited(count))


def _shape(*sizes: Array) -> tuple[int, ...]:
    lengths = np.concatenate([size.ravel() for size in sizes]) if sizes else np.ones(1)
    rows, columns = lengths if len(lengths) > 1 else (lengths[0], lengths[0])
    return _limited(rows, columns)


def _along(reduce: Callable[..., Array], keep: bool = True) -> Callable[..., Array]:
    """MATLAB works down the columns, unless there is only one row."""

    def apply(matrix: Array, dimension: Array | None = None) -> Array:
        axis = int(matrix.shape[0] == 1) if dimension is None else int(dimension.item()) - 1
        return reduce(matrix, axis=axis, keepdims=True) if keep else reduce(matrix, axis=axis)

    return apply


def _extreme(pairwise: Any, reduce: Any) -> Callable[..., Array]:
    return lambda left, right=None: _along(reduce)(left) if right is None else pairwise(left, right)


def _by_number(operation: Callable[[Array, Array], Array], both: bool = False) -> Callable[[Array, Array], Array]:
    def apply(left: Array, right: Array) -> Array:
        if right.size != 1 or (both and left.size != 1):
            raise ValueError("between vectors, write the operator with a point before it")
        return operation(left, right)

    return apply


def _joined(axis: int) -> Callable[..., Array]:
    def join(*parts: Array) -> Array:
        _limited(sum(part.size for part in parts))
        return np.concatenate([part for part in parts if part.size] or [np.zeros((0, 0))], axis)

    return join


def _repeated(matrix: Array, *sizes: Array) -> Array:
    _limited(matrix.size, *_shape(*sizes))
    return np.tile(matrix, _shape(*sizes))


def _normal_quantile(share: Array, mean: Any = 0.0, deviation: Any = 1.0) -> Array:
    from scipy.special import ndtri

    return mean + deviation * ndtri(share)


def _elementwise(function: Callable[..., Array], count: int = 1) -> Callable[..., Array]:
    """NumPy would take one argument more as the place for its result."""
    return (lambda value: function(value)) if count == 1 else (lambda left, right: function(left, right))


_MATLAB_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{
        name: _elementwise(getattr(np, name))
        for name in "exp log log2 log10 log1p expm1 sqrt abs sign floor ceil sin cos tan sinh cosh tanh real".split()
    },
    **{"a" + name: _elementwise(getattr(np, "arc" + name)) for name in "sin cos tan sinh cosh tanh".split()},
    "+": np.add,
    "-": np.subtract,
    ".*": np.multiply,
    "./": np.divide,
    ".^": np.power,
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "==": np.equal,
    "~=": np.not_equal,
    "&": np.logical_and,
    "|": np.logical_or,
    "not": np.logical_not,
    "uminus": np.negative,
    "*": lambda left, right: left * right if 1 in (left.size, right.size) else left @ right,
    "/": _by_number(np.divide),
    "^": _by_number(np.power, both=True),
    "transpose": np.transpose,
    "colon": _colon,
    "horzcat": _joined(1),
    "vertcat": _joined(0),
    "zeros": lambda *sizes: np.zeros(_shape(*sizes)),
    "ones": lambda *sizes: np.ones(_shape(*sizes)),
    "linspace": lambda a, b, count=100.0: np.linspace(a.item(), b.item(), _limited(np.asarray(count).item())[0]),
    "repmat": _repeated,
    "fliplr": np.fliplr,
    "flipud": np.flipud,
    "numel": lambda matrix: matrix.size,
    "length": lambda matrix: max(matrix.shape) * (matrix.size > 0),
    "size": lambda matrix, axis=None: matrix.shape if axis is None else matrix.shape[int(axis.item()) - 1],
    **{name: _along(getattr(np, name)) for name in ("sum", "prod", "mean")},
    **{name: _along(getattr(np, name), keep=False) for name in ("cumsum", "cumprod")},
    "max": _extreme(np.fmax, np.nanmax),
    "min": _extreme(np.fmin, np.nanmin),
    "fix": _elementwise(np.trunc),
    "round": lambda value: np.trunc(value + np.copysign(0.5, value)),
    "mod": lambda value, divisor: np.where(divisor == 0, value, np.mod(value, divisor)),
    "rem": _elementwise(np.fmod, 2),
    "power": _elementwise(np.power, 2),
    "gamma": _elementwise(np.vectorize(math.gamma, otypes=[float])),
    "inv": np.linalg.inv,
    "erf": erf,
    "erfc": erfc,
    "normcdf": normcdf,
    "normpdf": normpdf,
    "norminv": _normal_quantile,
}
