"""Formulas on NumPy arrays."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bifurca.core.formula.tree import FUNCTIONS, Formula
from bifurca.core.formula.values import FLOATS, Arithmetic, evaluate

Array = NDArray[Any]

_SPELT_OTHERWISE = {
    **{f"a{name}": f"arc{name}" for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{"min": "minimum", "max": "maximum", "pow": "power", "div": "divide"},
}

#: The arithmetic of arrays. Use it inside `np.errstate(all="ignore")`.
ARRAYS: Arithmetic = {
    **{
        name: getattr(np, _SPELT_OTHERWISE.get(name, name))
        for name in (*FUNCTIONS, "pow", "div")
        if name != "Gamma"
    },
    "Gamma": np.vectorize(FLOATS["Gamma"], otypes=[float]),
    "number": lambda value: np.float64(FLOATS["number"](value)),
    "pi": lambda: np.float64(math.pi),
}

#: Where an infinite result is a pole, and not an overflow.
_POLES: dict[str, Callable[..., Any]] = {
    "div": lambda _, b: b == 0,
    "log": lambda a: a == 0,
    "pow": lambda a, _: a == 0,
    "atanh": lambda a: abs(a) == 1,
}


def outside_domain(formulas: Sequence[Formula], values: Mapping[str, Array]) -> Array:
    """Where some operation has no value, as opposed to one too large for floating point."""
    outside = np.zeros(np.broadcast_shapes(*map(np.shape, values.values())), bool)

    def watched(op: str) -> Callable[..., Any]:
        def call(*args: Any) -> Any:
            result = ARRAYS[op](*args)
            failed = np.isnan(result) | (_POLES[op](*args) if op in _POLES else False)
            for arg in args:
                failed = failed & np.isfinite(arg)
            np.logical_or(outside, failed & ~np.isfinite(result), out=outside)
            return result

        return call

    arithmetic = {**ARRAYS, **{op: watched(op) for op in (*FUNCTIONS, "pow", "div")}}
    with np.errstate(all="ignore"):
        for formula in formulas:
            evaluate(formula, values, arithmetic)
    return outside
