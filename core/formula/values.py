"""The value of a formula, in any arithmetic: floats, arrays, series, SymPy, a kernel's graph."""

import math
import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import reduce
from typing import Any

from bifurca.core.formula.tree import Formula

#: An arithmetic gives "number" (from a Fraction), "pi" (of nothing), "pow" and the FUNCTIONS that
#: it supports. Its values bring their own + - * /, unless it also gives "div".
Arithmetic = Mapping[str, Callable[..., Any]]


def evaluate(formula: Formula, values: Mapping[str, Any], arithmetic: Arithmetic) -> Any:
    divide = arithmetic.get("div", operator.truediv)

    # An abbreviation is one object wherever it is used, and is computed once.
    repeated = {id(node) for node in formula.repeated}
    known: dict[int, Any] = {}

    def visit(node: Formula) -> Any:
        if node.op == "name":
            return values[node.name]
        if id(node) not in repeated:
            return compute(node)
        if id(node) not in known:
            known[id(node)] = compute(node)
        return known[id(node)]

    def compute(node: Formula) -> Any:
        op, args = node.op, node.args
        if op == "number":
            return arithmetic["number"](node.value)
        if op == "neg":
            return -visit(args[0])
        if op == "inv":
            return divide(arithmetic["number"](Fraction(1)), visit(args[0]))
        if op == "add":
            total = visit(args[0])
            for arg in args[1:]:
                total = total - visit(arg.args[0]) if arg.op == "neg" else total + visit(arg)
            return total
        if op == "mul":
            total = visit(args[0])
            for arg in args[1:]:
                total = divide(total, visit(arg.args[0])) if arg.op == "inv" else total * visit(arg)
            return total
        operands = [visit(arg) for arg in args]
        if op in ("min", "max", "and", "or"):
            return reduce(arithmetic[op], operands)
        return arithmetic[op](*operands)

    return visit(formula)


def _total(function: Callable[..., float]) -> Callable[..., float]:
    """`function`, answering as C does where Python raises."""

    def call(*args: Any) -> float:
        try:
            return float(function(*args))
        except OverflowError:
            return math.inf
        except (ValueError, ZeroDivisionError):
            return math.nan

    return call


_IN_MATH = (
    *("exp", "log", "sqrt", "pow", "floor", "sin", "cos", "tan", "asin", "acos", "atan"),
    *("sinh", "cosh", "tanh", "asinh", "acosh", "atanh"),
)

FLOATS: Arithmetic = {
    **{name: _total(getattr(math, name)) for name in _IN_MATH},
    "number": _total(float),
    "pi": lambda: math.pi,
    "div": _total(operator.truediv),
    "mod": _total(operator.mod),
    "Gamma": _total(math.gamma),
    "sign": lambda x: math.copysign(1.0, x) if abs(x) > 0 else x,
    "abs": abs,
    "min": min,
    "max": max,
}


def to_float(formula: Formula, values: Mapping[str, float] | None = None) -> float:
    """The value in double precision; NaN where it is undefined."""
    return float(evaluate(formula, values or {}, FLOATS))


def holds(condition: Formula, values: Mapping[str, float], tolerance: float = 0.0) -> bool:
    """Whether a condition is true. Sides within `tolerance` (absolute and relative) are equal."""
    if condition.op in ("and", "or"):
        parts = (holds(part, values, tolerance) for part in condition.args)
        return all(parts) if condition.op == "and" else any(parts)
    left, right = (to_float(side, values) for side in condition.args)
    if math.isclose(left, right, rel_tol=tolerance, abs_tol=tolerance):
        return condition.op in ("=", "<=", ">=")
    if left < right:
        return condition.op in ("!=", "<", "<=")
    return left > right and condition.op in ("!=", ">", ">=")
