"""Rational functions of a field's generators, in lowest terms."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property, wraps
from typing import TYPE_CHECKING, Any

from flint import fmpq_mpoly_ctx

if TYPE_CHECKING:
    from bifurca.core.formula.tree import Formula
    from bifurca.derive.exact.field import Field

#: A python-flint polynomial with integer coefficients.
Polynomial = Any

_FEW = 4


def _binary(method: Callable[[Exact, Exact], Exact]) -> Callable[[Exact, Any], Exact]:
    @wraps(method)
    def coerced(self: Exact, other: Any) -> Any:
        if isinstance(other, int | Fraction):
            other = self.field.number(other)
        return method(self, other) if isinstance(other, Exact) else NotImplemented

    return coerced


def _factor(polynomial: Polynomial) -> tuple[Any, list[tuple[Polynomial, int]]]:
    try:
        return polynomial.factor()
    except OverflowError:  # python-flint 0.9 can't sort integer factors with large coefficients
        context = polynomial.context()
        rational = fmpq_mpoly_ctx.get(context.names(), context.ordering())
        content, factors = rational.from_dict(polynomial.to_dict()).factor()
        whole = [({m: c.p for m, c in factor.terms()}, power) for factor, power in factors]
        return content.p, [(context.from_dict(terms), power) for terms, power in whole]


def _monomial_factors(polynomial: Polynomial) -> tuple[Any, list[tuple[Polynomial, int]]]:
    """The generators that divide every term, and what is left as if it were irreducible."""
    common = polynomial.term_content() * (1 if polynomial.leading_coefficient() > 0 else -1)
    ((powers, content),) = common.terms()
    factors = [(common.context().gen(i), power) for i, power in enumerate(powers) if power]
    return content, factors + [(polynomial / common, 1)] * (len(polynomial) > 1)


class Exact:
    """A quotient of coprime polynomials.

    Arithmetic and `==` treat the generators as independent, so that common factors cancel as they
    were written. `Field.vanishes` also knows that a root's square is its radicand.
    """

    def __init__(self, field: Field, num: Polynomial, den: Polynomial | None = None) -> None:
        if den is None:
            den = field.one
        elif den.leading_coefficient() < 0:
            num, den = -num, -den
        self.field, self._context, self._num, self._den = field, field.context, num, den

    @property
    def num(self) -> Polynomial:
        return self._num if self._context is self.field.context else self._widened()._num

    @property
    def den(self) -> Polynomial:
        return self._den if self._context is self.field.context else self._widened()._den

    def _widened(self) -> Exact:
        """Catch up with a field that has made room for more generators."""
        self._context = context = self.field.context
        self._num, self._den = (p.project_to_context(context) for p in (self._num, self._den))
        return self

    @property
    def numerator(self) -> Exact:
        return self if self._den.is_one() else Exact(self.field, self.num)

    @property
    def denominator(self) -> Exact:
        return Exact(self.field, self.den)

    @property
    def terms(self) -> int:
        return len(self._num) + len(self._den) - 1

    @cached_property
    def generators(self) -> list[int]:
        below = {} if self._den.is_constant() else self.denominator._degrees
        return sorted(self._degrees | below)

    @property
    def rational(self) -> Fraction | None:
        """The value, if it is a rational number."""
        if not (self._num.is_constant() and self._den.is_constant()):
            return None
        return Fraction(int(self._num.leading_coefficient()), int(self._den.leading_coefficient()))

    @cached_property
    def key(self) -> tuple[int, str, str]:
        """Tells values apart, and sorts them alike in every run, the short ones first."""
        return self.terms, str(self._num), str(self._den)

    def degree(self, generator: int) -> int:
        """The degree of the numerator in one generator."""
        return self._degrees.get(generator, 0)

    @cached_property
    def _degrees(self) -> dict[int, int]:
        return {
            index: int(degree) for index, degree in enumerate(self._num.degrees()) if degree > 0
        }

    def coefficients(self, generator: int) -> list[Exact]:
        """The numerator as a polynomial in one generator, from the constant term up."""
        variable, rest, found = self.field.context.gen(generator), self.num, []
        while not rest.is_zero():
            low = rest.subs({generator: 0})
            found.append(Exact(self.field, low))
            rest = (rest - low) / variable
        return found or [self]

    def factors(self) -> tuple[Fraction, list[tuple[Exact, int]]]:
        """A number, and irreducible polynomials with their powers, negative in the denominator."""
        if (key := self.key) not in self.field.factorings:
            self.field.factorings[key] = self._factors()
        return self.field.factorings[key]

    def _factors(self) -> tuple[Fraction, list[tuple[Exact, int]]]:
        if self.field.is_opaque and len(self.generators) > _FEW:
            top, above = _monomial_factors(self.num)
        else:
            top, above = _factor(self.num)
        bottom, below = _factor(self.den)
        found = [(Exact(self.field, factor), int(power)) for factor, power in above]
        found += [(Exact(self.field, factor), -int(power)) for factor, power in below]
        return Fraction(int(top), int(bottom)), sorted(found, key=lambda pair: pair[0].key)

    def replace(self, generator: int, value: Exact) -> Exact:
        """With `value` in place of one generator; the arguments of other atoms stay as they are."""
        above, below = self.numerator, self.denominator
        if not (above.degree(generator) or below.degree(generator)):
            return self
        top, bottom = above._horner(generator, value), below._horner(generator, value)
        excess = below.degree(generator) - above.degree(generator)
        return top / bottom * value.denominator**excess

    def _horner(self, generator: int, value: Exact) -> Exact:
        """The numerator at `value`, times the power of its denominator that clears fractions."""
        *lower, leading = self.coefficients(generator)
        total, scale = leading.num, value.den
        for coefficient in reversed(lower):
            total, scale = total * value.num + coefficient.num * scale, scale * value.den
        return Exact(self.field, total)

    def remainder(self, divisor: Exact, generator: int) -> Exact:
        """The pseudo-remainder of two numerators, as polynomials in one generator."""
        rest, degree = self.numerator, divisor.degree(generator)
        leading = divisor.coefficients(generator)[-1]
        while rest != 0 and (excess := rest.degree(generator) - degree) >= 0:
            ratio = rest.coefficients(generator)[-1] / leading
            shifted = divisor.numerator * self.field.generator(generator) ** excess
            rest = ratio.denominator * rest - ratio.numerator * shifted
        return rest

    def partial(self, generator: int) -> Exact:
        """The derivative by one generator, with the others held."""
        above = Exact(self.field, self.num.derivative(generator))
        below = Exact(self.field, self.den.derivative(generator))
        return (above - self * below) / self.denominator

    def formula(self) -> Formula:
        """The value as a factored formula."""
        from bifurca.derive.exact.writing import write  # it builds on this module

        return write(self)

    @_binary
    def __add__(self, other: Exact) -> Exact:
        if self.den.is_one() and other.den.is_one():
            return Exact(self.field, self.num + other.num, self.den)
        common = self.den.gcd(other.den)
        mine, theirs = self.den / common, other.den / common
        num = self.num * theirs + other.num * mine
        if num.is_zero():
            return Exact(self.field, num)
        cancelled = num.gcd(common)
        return Exact(self.field, num / cancelled, mine * (other.den / cancelled))

    @_binary
    def __mul__(self, other: Exact) -> Exact:
        if self.den.is_one() and other.den.is_one():
            return Exact(self.field, self.num * other.num, self.den)
        first, second = self.num.gcd(other.den), other.num.gcd(self.den)
        num = (self.num / first) * (other.num / second)
        return Exact(self.field, num, (self.den / second) * (other.den / first))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Exact:
        return Exact(self.field, -self.num, self.den)

    @_binary
    def __sub__(self, other: Exact) -> Exact:
        return self + -other

    @_binary
    def __rsub__(self, other: Exact) -> Exact:
        return other + -self

    @_binary
    def __truediv__(self, other: Exact) -> Exact:
        return self * other**-1

    @_binary
    def __rtruediv__(self, other: Exact) -> Exact:
        return other * self**-1

    def __pow__(self, exponent: int) -> Exact:
        if exponent == 1:
            return self
        if exponent >= 0:
            return Exact(self.field, self.num**exponent, self.den**exponent)
        if self._num.is_zero():
            raise ZeroDivisionError("a denominator vanishes")
        return Exact(self.field, self.den**-exponent, self.num**-exponent)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, int | Fraction):
            return self._num.is_zero() if other == 0 else self.rational == other
        return isinstance(other, Exact) and self.num == other.num and self.den == other.den

    def __int__(self) -> int:
        if (value := self.rational) is None:
            raise TypeError("not a number")
        return int(value)

    def __repr__(self) -> str:
        return f"Exact({str(self.formula())!r})"
