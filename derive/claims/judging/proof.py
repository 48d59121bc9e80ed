"""Exact arithmetic over a domain: proofs of identities, and derived values as factored formulas."""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from bifurca.core.formula.tree import FUNCTIONS, RELATIONS, Formula, apply, number, symbol
from bifurca.core.scheme import Scheme
from bifurca.derive.claims.judging.arithmetic import Values
from bifurca.derive.claims.judging.domain import Domain
from bifurca.derive.claims.reading.names import IMAGINARY
from bifurca.derive.exact import conditions
from bifurca.derive.exact.field import Field
from bifurca.derive.exact.locus import Locus
from bifurca.derive.exact.rational import Exact
from bifurca.derive.exact.signs import Signs

_EXACT_OPS = {"number", "name", "pi", "add", "mul", "neg", "inv", "pow", *FUNCTIONS, *RELATIONS}
#: Longer conditions cost more to reason with than they settle.
_LONGEST_FACT = 150
_GAIN = "(gain)"


def is_exact(domain: Domain, *formulas: Formula) -> bool:
    """Whether the formulas use only what the model file's grammar has."""
    return domain.ops(*formulas) <= {*_EXACT_OPS, "and", "or"}


def step_of(scheme: Scheme, gain: Formula) -> Formula:
    """The step that gives a gain."""
    if not scheme.orders:
        return gain
    (order,) = scheme.orders
    scaled = apply("mul", gain, apply("Gamma", apply("add", number(1), order)))
    return apply("pow", scaled, apply("inv", order))


class Prover:
    """A scheme's step is written in its gain, so that powers of the step become polynomials."""

    def __init__(self, domain: Domain, scheme: Scheme | None) -> None:
        self._spelt = {IMAGINARY: symbol("i")}
        self._orders = [o for o in scheme.orders if o.name in domain.free(o)] if scheme else []
        if (
            scheme
            and scheme.factor
            and scheme.step
            and scheme.step.name in domain.free(scheme.step)
        ):
            gain = scheme.gain or _GAIN
            definitions = {**domain.definitions, scheme.step.name: step_of(scheme, symbol(gain))}
            definitions.pop(gain, None)
            domain = replace(domain, definitions=definitions).where(
                apply(">", symbol(gain), number(0))
            )
            self._spelt[_GAIN] = scheme.factor
        self.domain = domain
        self.field = Field([*(n for n in domain.shown if n not in domain.definitions), IMAGINARY])
        facts = []
        self._values = self._fresh()
        for condition in domain.conditions:
            if self.is_exact(condition) and domain.written_out(condition).size < _LONGEST_FACT:
                with suppress(ZeroDivisionError):
                    facts += conditions.facts(conditions.read(condition, self.exact))
        self.field.sign = Signs().knowing(facts).sign
        self._values = self._fresh()  # what was worked out without the signs may now be simpler

    def _fresh(self) -> Values:
        return Values({}, self.domain.definitions, self.field.arithmetic)

    def is_exact(self, *formulas: Formula) -> bool:
        return is_exact(self.domain, *formulas)

    def exact(self, formula: Formula) -> Exact:
        for name in self.domain.needed(formula):
            if name not in self.domain.definitions:
                self._values[name] = self.field.symbol(name)
        value: Exact = self._values(formula)
        return value

    @cached_property
    def _locus(self) -> Locus:
        usable = [equation for equation in self.domain.equations if self.is_exact(equation)]
        equations = tuple(self.exact(equation).numerator for equation in usable)
        return Locus(equations=equations, unknowns=self.domain.unknowns)

    def gap(self, left: Formula, right: Formula) -> Exact:
        value = self.field.reduce((self.exact(left) - self.exact(right)).numerator)
        unit = self.field.symbol(IMAGINARY)
        place = self.field.place(IMAGINARY)
        return value.remainder(unit**2 + 1, place) if value.degree(place) > 1 else value

    def equal(self, left: Formula, right: Formula) -> bool:
        """True only if the two are equal wherever they are defined."""
        if not self.is_exact(left, right):
            return False
        if self._locus.vanishes(self.gap(left, right)):
            return True
        # Two steps are equal if their gains are, which have no fractional power around them.
        gains = ([apply("pow", side, order) for side in (left, right)] for order in self._orders)
        return any(self._locus.vanishes(self.gap(*pair)) for pair in gains)

    def rational_gap(self, left: Formula, right: Formula) -> Formula | None:
        """left - right, if it is a rational function of free names, and so certainly not zero."""
        if (
            not self.is_exact(left, right)
            or self.domain.unknowns
            or (gap := self.gap(left, right)) == 0
        ):
            return None
        if any(self.field.generators[index].args for index in gap.generators):
            return None
        if any(condition.op == "=" for condition in self.domain.conditions):
            return None
        return (self.exact(left) - self.exact(right)).formula()

    def simplified(self, formula: Formula) -> Formula:
        """Factored, in the free names and unknowns."""
        if formula.op in ("and", "or", *RELATIONS):
            return apply(formula.op, *map(self.simplified, formula.args))
        value = self.field.simplest(self.exact(formula))
        return value.formula().substitute(self._spelt) if value != 0 else number(0)
