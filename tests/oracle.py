"""Formulas in mpmath, as an arithmetic that shares nothing with the kernels."""

import mpmath
from hypothesis import strategies as st

from bifurca.core.formula.tree import FUNCTIONS, apply, number, symbol
from bifurca.core.formula.values import evaluate

_OTHERWISE = {"abs": abs, "min": min, "max": max, "Gamma": mpmath.gamma}
_OTHERWISE["mod"] = lambda a, b: a - b * mpmath.floor(a / b)
MPMATH = {
    **{name: _OTHERWISE.get(name) or getattr(mpmath, name) for name in FUNCTIONS},
    "number": lambda value: mpmath.mpf(value.numerator) / value.denominator,
    "pi": lambda: +mpmath.pi,
    "pow": mpmath.power,
}


def exact(formula, **values):
    return evaluate(formula, {name: mpmath.mpf(x) for name, x in values.items()}, MPMATH)


def formulas(names, functions=("exp", "sin", "cos", "tanh", "atan", "abs")):
    leaves = st.sampled_from(names).map(symbol) | st.fractions(-9, 9, max_denominator=8).map(number)

    def branches(parts):
        several = st.lists(parts, min_size=2, max_size=3)
        return st.one_of(
            st.builds(lambda op, args: apply(op, *args), st.sampled_from(["add", "mul"]), several),
            st.builds(apply, st.sampled_from(["neg", "inv", *functions]), parts),
            st.builds(apply, st.sampled_from(["min", "max", "mod"]), parts, parts),
            st.builds(apply, st.just("pow"), parts, st.integers(-3, 3).map(number)),
        )

    return st.recursive(leaves, branches, max_leaves=12)
