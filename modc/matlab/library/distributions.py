"""Densities, distribution functions and quantiles, and random draws."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from modc.core.functions import normcdf, normpdf
from modc.matlab.library import Call, in_context
from modc.matlab.library.arrays import shape_from
from modc.matlab.library.elementary import special
from modc.matlab.limits import check_count
from modc.matlab.operators import aligned
from modc.matlab.values import Value, flat, integer, is_text, reals

#: MATLAB's prefix, SciPy's name, and SciPy's arguments from MATLAB's.
_FAMILIES: dict[str, tuple[str, Callable[..., tuple[Any, ...]]]] = {
    "logn": ("lognorm", lambda mean=0.0, deviation=1.0: (deviation, 0.0, np.exp(mean))),
    "gam": ("gamma", lambda shape, scale=1.0: (shape, 0.0, scale)),
    "beta": ("beta", lambda first, second: (first, second)),
    "chi2": ("chi2", lambda freedom: (freedom,)),
    "t": ("t", lambda freedom: (freedom,)),
    "f": ("f", lambda first, second: (first, second)),
    "exp": ("expon", lambda mean=1.0: (0.0, mean)),
    "unif": ("uniform", lambda low=0.0, high=1.0: (low, high - low)),
    "wbl": ("weibull_min", lambda scale=1.0, shape=1.0: (shape, 0.0, scale)),
    "bino": ("binom", lambda trials, chance: (trials, chance)),
    "poiss": ("poisson", lambda mean: (mean,)),
}


def _arrays(values: tuple[Value, ...]) -> list[Any]:
    if any(map(is_text, values)):
        raise TypeError
    return aligned(*map(reals, values))


def _from_scipy(prefix: str, method: str) -> Callable[..., Any]:
    def apply(*values: Value) -> Any:
        import scipy.stats

        name, translated = _FAMILIES[prefix]
        family, (point, *parameters) = getattr(scipy.stats, name), _arrays(values)
        is_discrete = hasattr(family, "pmf")
        found = getattr(family, "pmf" if is_discrete and method == "pdf" else method)(point, *translated(*parameters))
        # SciPy's quantile at 0 is -1, the last count that cannot happen.
        return np.maximum(found, 0) if is_discrete else found

    return apply


def _norminv(share: Any, mean: Any = 0.0, deviation: Any = 1.0) -> Any:
    return mean + deviation * special("ndtri")(share)


def _normal(function: Callable[..., Any]) -> Callable[..., Any]:
    def apply(point: Value, mean: Value = 0.0, deviation: Value = 1.0) -> Any:
        at, centre, spread = _arrays((point, mean, deviation))
        return function(at, centre, np.where(spread < 0, np.nan, spread))

    return apply


def seed_generator(call: Call, *settings: Value) -> None:
    seeds = [abs(int(flat(setting)[0])) for setting in settings if not is_text(setting)]
    chosen = call.run.kept.get("seed")
    own = seeds[0] if seeds else 0
    call.run.kept["generator"] = np.random.default_rng([own] if chosen is None else [own, chosen])


def _generator(call: Call) -> np.random.Generator:
    if "generator" not in call.run.kept:
        seed_generator(call)
    if not call.run.kept.get("has drawn"):
        call.run.kept["has drawn"] = True
        call.run.host.notice("random draws are the same in each run, but are not those of MATLAB", call.run.place())
    return call.run.kept["generator"]


def _draw(call: Call, *sizes: Value) -> Any:
    if sizes and isinstance(sizes[0], str) and sizes[0] in ("seed", "state", "twister"):
        return seed_generator(call, *sizes)
    generator = _generator(call)
    draw = generator.random if call.name == "rand" else generator.standard_normal
    return draw(shape_from(sizes)[::-1]).T if sizes else draw()


def _normrnd(call: Call, mean: Value, deviation: Value, *sizes: Value) -> Any:
    centre, spread = _arrays((mean, deviation))
    return _generator(call).normal(centre, spread, shape_from(sizes) if sizes else None)


def _randi(call: Call, bounds: Value, *sizes: Value) -> Any:
    lowest, highest = (1, *flat(bounds))[-2:]
    return _generator(call).integers(int(lowest), int(highest) + 1, shape_from(sizes))


def _randperm(call: Call, count: Value) -> Any:
    check_count(integer(count))
    return _generator(call).permutation(integer(count)) + 1


FUNCTIONS = {
    "normcdf": _normal(normcdf),
    "normpdf": _normal(normpdf),
    "norminv": _normal(_norminv),
    **{
        prefix + suffix: _from_scipy(prefix, method)
        for prefix in _FAMILIES
        for suffix, method in {"pdf": "pdf", "cdf": "cdf", "inv": "ppf"}.items()
    },
    "rand": in_context(_draw),
    "randn": in_context(_draw),
    "normrnd": in_context(_normrnd),
    "randi": in_context(_randi),
    "randperm": in_context(_randperm),
    "rng": in_context(seed_generator),
}
