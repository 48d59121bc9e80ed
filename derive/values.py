"""Closed forms at given parameter values, in enough digits that cancellation does no harm."""

import operator
from collections.abc import Mapping
from math import isfinite

from flint import arb, ctx, fmpq

from bifurca.core.formula.tree import FUNCTIONS, Formula
from bifurca.core.formula.values import Arithmetic, evaluate
from bifurca.derive.reduction import criticality
from bifurca.derive.results import Bifurcation, Value

_BITS = 512

_BALLS: Arithmetic = {
    **{name: operator.methodcaller(name) for name in FUNCTIONS},
    **{"Gamma": arb.gamma, "abs": abs, "sign": arb.sgn, "pow": operator.pow, "pi": arb.pi},
    "number": lambda value: arb(fmpq(value.numerator, value.denominator)),
    "mod": lambda a, b: a - b * (a / b).floor(),
    **{"min": min, "max": max, "and": operator.and_, "or": operator.or_},
    # Balls that overlap are taken for equal.
    **{"<": operator.lt, ">": operator.gt, "=": lambda a, b: a.is_finite() and a.overlaps(b)},
    "!=": lambda a, b: a < b or a > b,
    "<=": lambda a, b: a < b or _BALLS["="](a, b),
    ">=": lambda a, b: a > b or _BALLS["="](a, b),
}


def value_of(bifurcation: Bifurcation, parameters: Mapping[str, Formula]) -> Value | None:
    """None if the bifurcation does not occur at these values, or they are not enough to tell."""
    threshold, coefficient = bifurcation.threshold, bifurcation.coefficient
    if threshold is None:
        return None
    with ctx.workprec(_BITS):
        values: dict[str, arb] = {}
        for name, formula in (*parameters.items(), *bifurcation.definitions.items()):
            if {*formula.names} <= values.keys():
                values[name] = evaluate(formula, values, _BALLS)
        needed = (threshold, bifurcation.conditions, *bifurcation.state.values())
        if any(name not in values for formula in needed for name in formula.names):
            return None
        critical, occurs, *state = (evaluate(formula, values, _BALLS) for formula in needed)
        if not occurs or not isfinite(float(critical)):
            return None
        ball = arb("nan")
        if coefficient and {*coefficient.names} <= values.keys():
            ball = evaluate(coefficient, values, _BALLS)
        is_resonant = not evaluate(bifurcation.nonresonance, values, _BALLS)
    number = (0.0 if ball.contains(0) else float(ball)) if ball.is_finite() else None
    sign = frozenset(() if number is None else {(number > 0) - (number < 0)})
    verdict = "resonant" if is_resonant else criticality(bifurcation.kind, sign)
    return Value(float(critical), tuple(map(float, state)), number, verdict)
