"""Formulas as SymPy expressions."""

from collections.abc import Mapping
from typing import Any

import sympy

from bifurca.core.formula.tree import FUNCTIONS, Formula
from bifurca.core.formula.values import Arithmetic, evaluate

_SPELT_OTHERWISE = {"abs": "Abs", "mod": "Mod", "min": "Min", "max": "Max", "Gamma": "gamma"}

_SYMPY: Arithmetic = {
    **{name: getattr(sympy, _SPELT_OTHERWISE.get(name, name)) for name in FUNCTIONS},
    "number": lambda value: sympy.Rational(value.numerator, value.denominator),
    "pi": lambda: sympy.pi,
    "pow": sympy.Pow,
    **{"=": sympy.Eq, "!=": sympy.Ne, "<": sympy.Lt, "<=": sympy.Le, ">": sympy.Gt, ">=": sympy.Ge},
    "and": sympy.And,
    "or": sympy.Or,
}


def real_symbol(name: str) -> sympy.Symbol:
    """The one symbol for a name."""
    return sympy.Symbol(name, real=True)


def to_sympy(formula: Formula, values: Mapping[str, Any] | None = None) -> Any:
    """A formula or condition in SymPy. Names become real symbols, or their entries in `values`."""
    symbols = {name: real_symbol(name) for name in formula.names}
    return evaluate(formula, {**symbols, **(values or {})}, _SYMPY)
