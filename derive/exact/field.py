"""A field of rational functions in names and atoms, such as sqrt(a*b) or exp(-a*P)."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from flint import fmpz_mpoly_ctx

from bifurca.core.formula.tree import FUNCTIONS, Formula
from bifurca.core.formula.values import Arithmetic, evaluate
from bifurca.derive.exact.rational import Exact


class NoClosedForm(ArithmeticError):
    """A result exists, but not as a formula that can be derived here. The message says why."""


@dataclass(frozen=True)
class Generator:
    """A name, or an atom: a function of older values.

    `op` is "name", "root" (of a polynomial, of this `degree`), "pow", "pi", one of FUNCTIONS, or
    "gain": step^order/Gamma(1 + order), which is written as its `name` if it has one.
    """

    op: str
    args: tuple[Exact, ...] = ()
    name: str = ""
    degree: int = 0
    names: frozenset[str] = frozenset()  # all that it depends on


class Field:
    """It gains a generator whenever it meets a new name or atom.

    If it `is_opaque`, its names stand for unrelated quantities, so sums of many are not factored.
    """

    def __init__(self, names: Iterable[str] = (), is_opaque: bool = False) -> None:
        self.is_opaque = is_opaque
        self.generators: list[Generator] = []
        self._make_room()
        #: The sign that a value is known to have, or 0. The model's assumptions replace this.
        self.sign: Callable[[Exact], int] = _sign_of_number
        # What is known of the values met so far, by their keys.
        self.factorings: dict[object, tuple[Fraction, list[tuple[Exact, int]]]] = {}
        self.writings: dict[object, tuple[int, Formula]] = {}
        self._places: dict[object, int] = {}
        for name in names:
            self.symbol(name)

    def number(self, value: Fraction | int) -> Exact:
        constant = self.context.constant
        below = None if value.denominator == 1 else constant(value.denominator)
        return Exact(self, constant(value.numerator), below)

    def symbol(self, name: str) -> Exact:
        return self.generator(self.place(name))

    def place(self, name: str) -> int:
        """The index of a name's generator."""
        return self._add(name, Generator("name", name=name, names=frozenset({name})))

    def atom(self, op: str, *args: Exact, name: str = "", degree: int = 0) -> Exact:
        """The generator for a function of `args`, taken as it is."""
        key = (op, degree, *(arg.key for arg in args))
        names = frozenset().union(*map(self.names, args))
        return self.generator(self._add(key, Generator(op, args, name, degree, names)))

    def generator(self, index: int) -> Exact:
        return Exact(self, self.context.gen(index))

    def _add(self, key: object, generator: Generator) -> int:
        if key not in self._places:
            self._places[key] = len(self.generators)
            self.generators.append(generator)
            if len(self.generators) > self.context.nvars():
                self._make_room()
        return self._places[key]

    def _make_room(self) -> None:
        self.context = fmpz_mpoly_ctx.get(("v", len(self.generators) + 15), "degrevlex")
        self.one = self.context.constant(1)

    def names(self, value: Exact) -> frozenset[str]:
        """The names that a value depends on, inside its atoms too."""
        return frozenset().union(*(self.generators[index].names for index in value.generators))

    def inside(self, value: Exact) -> set[int]:
        """The generators that occur within the atoms of a value."""
        args = [arg for index in value.generators for arg in self.generators[index].args]
        return {index for arg in args for index in (*arg.generators, *self.inside(arg))}

    def weight(self, value: Exact) -> int:
        """The terms of a value and of its atoms, or its degree if that says more of its size."""
        args = (arg for index in value.generators for arg in self.generators[index].args)
        degree = int(max(value.num.total_degree(), value.den.total_degree()))
        return max(value.terms, degree**2 // 8) + 2 * sum(map(self.weight, args))

    def fresh(self, name: str) -> str:
        """`name`, with underscores added until it is not yet in use."""
        return self.fresh(f"{name}_") if name in self._places else name

    def atoms(self, value: Exact, op: str) -> list[int]:
        return [index for index in value.generators if self.generators[index].op == op]

    @property
    def arithmetic(self) -> Arithmetic:
        from bifurca.derive.exact.atoms import call  # it builds on this module

        functions = {op: partial(call, self, op) for op in (*FUNCTIONS, "pow", "pi")}
        return {**functions, "number": self.number}

    def exact(self, formula: Formula, values: dict[str, Exact] | None = None) -> Exact:
        """The value of a formula. Names without one of `values` stand for themselves."""
        known = values or {}
        given = {
            name: known[name] if name in known else self.symbol(name) for name in formula.names
        }
        result: Exact = evaluate(formula, given, self.arithmetic)
        return result

    def reduce(self, value: Exact) -> Exact:
        """The same value, with each root to a power below its degree."""
        if not self.atoms(value, "root"):
            return value
        return self._reduced(value.numerator) / self._reduced(value.denominator)

    def _reduced(self, value: Exact) -> Exact:
        for index in reversed(range(len(self.generators))):
            root = self.generators[index]
            if root.op == "root" and value.degree(index) >= root.degree:
                generator, total = self.generator(index), self.number(0)
                for power, coefficient in enumerate(value.coefficients(index)):
                    whole, rest = divmod(power, root.degree)
                    total += coefficient * root.args[0] ** whole * generator**rest
                value = total
        return value

    def vanishes(self, value: Exact) -> bool:
        """True only for zero. No relation among atoms is known but that of a root."""
        return value == 0 or self._reduced(value.numerator) == 0

    def _rationalised(self, value: Exact) -> Exact:
        """The same value, with no square root in its denominator where that can be had."""
        value = self.reduce(value)
        for index in reversed(range(len(self.generators))):
            below = value.denominator
            if self.generators[index].degree == 2 and below.degree(index):
                conjugate = below.replace(index, -self.generator(index))
                if (norm := self._reduced(below * conjugate)) != 0:
                    value = self._reduced(value.numerator * conjugate) / norm
        return value

    def simplest(self, value: Exact) -> Exact:
        """The shortest way to write a value that has roots in it."""
        if not self.atoms(value, "root"):
            return value
        forms = [self.reduce(value), value]
        if value.terms <= _WORTH_RATIONALISING:
            rational = self._rationalised(forms[0])
            # A new factor in the denominator would be a pole that the value does not have.
            poles = rational.den / rational.den.gcd(forms[0].den ** 2)
            forms += [rational] * (len(poles) == 1)
        return min(forms, key=lambda form: form.terms)


_WORTH_RATIONALISING = 150


def _sign_of_number(value: Exact) -> int:
    number = value.rational or 0
    return (number > 0) - (number < 0)
