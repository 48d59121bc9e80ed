"""Formulas and conditions in ball arithmetic, at python-flint's working precision.

A ball encloses its true value, so two that are disjoint differ for certain. A real operation
outside its domain gives NaN, and a value is complex only if a complex one went into it.
"""

import operator
from collections.abc import Callable
from fractions import Fraction
from math import prod
from typing import Any

from flint import acb, arb, fmpq

from bifurca.core.formula.tree import FUNCTIONS, RELATIONS
from bifurca.core.formula.values import Arithmetic

Ball = Any


def ball(value: Fraction | int | float) -> Ball:
    """A float counts as the decimal that it prints as."""
    exact = Fraction(repr(float(value))) if isinstance(value, float) else value
    return arb(fmpq(exact.numerator, exact.denominator))


def real_ball(value: Ball) -> Ball:
    if not isinstance(value, acb):
        return value
    return value.real if value.imag.contains(0) else arb("nan")


def _sqrt(value: Ball) -> Ball:
    is_zero = isinstance(value, arb) and value.is_finite() and value.contains(0)
    return value.nonnegative_part().sqrt() if is_zero else value.sqrt()


def _power(base: Ball, exponent: Ball) -> Ball:
    if isinstance(exponent, acb):
        return acb(base) ** exponent
    # The general power is undefined for a ball around zero.
    if base.contains(0) and exponent.is_integer() and 0 <= exponent < 100:
        return prod([base] * int(float(exponent)), start=arb(1))
    return base**exponent


def _comparison(relation: str) -> Callable[[Ball, Ball], bool]:
    """Values that can't be told apart are equal. With an undefined one, nothing is true."""

    def compare(left: Ball, right: Ball) -> bool:
        gap = left - right
        if not gap.is_finite():
            return False
        if gap.contains(0):
            return relation in ("=", "<=", ">=")
        if relation in ("=", "!="):
            return relation == "!="
        return bool(real_ball(gap) < 0 if "<" in relation else real_ball(gap) > 0)

    return compare


def _of_reals(function: Callable[..., Ball]) -> Callable[..., Ball]:
    return lambda *args: function(*map(real_ball, args))


_ORDERED = {
    "min": arb.min,
    "max": arb.max,
    "floor": arb.floor,
    "mod": lambda a, b: a - b * (a / b).floor(),
    "sign": arb.sgn,
    "Gamma": arb.gamma,
}

BALLS: Arithmetic = {
    **{op: operator.methodcaller(op) for op in FUNCTIONS},
    **{op: _of_reals(function) for op, function in _ORDERED.items()},
    **{relation: _comparison(relation) for relation in RELATIONS},
    **{"and": operator.and_, "or": operator.or_},
    **{"number": ball, "pi": arb.pi, "abs": abs, "sqrt": _sqrt, "pow": _power},
}
