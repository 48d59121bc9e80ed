"""How much rounding error a formula carries, so that "zero" needs no unit."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from bifurca.core.arrays import ARRAYS, Array
from bifurca.core.formula.tree import FUNCTIONS, Formula
from bifurca.core.formula.values import Arithmetic, evaluate

_EPS = float(np.finfo(float).eps)


@dataclass(frozen=True)
class _Rounded:
    value: Any
    error: Any

    def __neg__(self) -> _Rounded:
        return _Rounded(-self.value, self.error)

    def __add__(self, other: _Rounded) -> _Rounded:
        return _rounded(self.value + other.value, self.error + other.error)

    def __sub__(self, other: _Rounded) -> _Rounded:
        return self + -other

    def __mul__(self, other: _Rounded) -> _Rounded:
        error = abs(self.value) * other.error + (abs(other.value) + other.error) * self.error
        return _rounded(self.value * other.value, error)

    def __truediv__(self, other: _Rounded) -> _Rounded:
        divisor = np.where(abs(other.value) > 1000 * other.error, other.value, np.nan)
        quotient = self.value / divisor
        return _rounded(quotient, (self.error + abs(quotient) * other.error) / abs(divisor))


def _rounded(value: Any, error: Any = 0.0) -> _Rounded:
    return _Rounded(value, error + _EPS * np.abs(value))


def _through(function: Callable[..., Any], *args: _Rounded) -> _Rounded:
    """The smaller of the changes to either side: one side may lie past a jump or the domain."""
    values = [arg.value for arg in args]
    value, error = function(*values), 0.0
    for i, arg in enumerate(args):
        sides = (
            abs(function(*values[:i], arg.value + shift, *values[i + 1 :]) - value)
            for shift in (arg.error, -arg.error)
        )
        error = error + np.nan_to_num(np.fmin(*sides))
    return _rounded(value, error)


_ROUNDED: Arithmetic = {
    **{name: partial(_through, ARRAYS[name]) for name in (*FUNCTIONS, "pow", "pi")},
    "number": lambda value: _rounded(np.float64(ARRAYS["number"](value))),
}


def rounding_error(formulas: Sequence[Formula], values: Mapping[str, Any]) -> Array:
    """A bound for each formula, on a new last axis. NaN where a divisor is as good as zero."""
    inputs = {name: _rounded(np.asarray(value, dtype=float)) for name, value in values.items()}
    shape = np.broadcast_shapes(*(np.shape(value) for value in values.values()))
    errors = [evaluate(formula, inputs, _ROUNDED).error for formula in formulas]
    return np.stack([np.broadcast_to(error, shape) for error in errors], axis=-1)
