"""Counterexamples that sampling misses: short polynomial conditions are tried in every cell."""

from collections.abc import Iterator
from fractions import Fraction

from bifurca.core.balls import ball
from bifurca.core.formula.tree import Formula
from bifurca.derive.claims.judging.arithmetic import BALLS, Values
from bifurca.derive.claims.judging.drawing import draw
from bifurca.derive.claims.judging.proof import Prover
from bifurca.derive.claims.judging.regions import Search
from bifurca.derive.claims.judging.sampling import witness
from bifurca.derive.continuous.cells import find_point
from bifurca.derive.exact import conditions
from bifurca.derive.exact.conditions import Comparison, Condition
from bifurca.derive.exact.rational import Exact

#: For each number of variables, the most terms and the highest degree in one of them. The work
#: grows doubly exponentially, so sizes must give up long before the time budget would.
_LIMITS = {1: (400, 60), 2: (80, 8), 3: (45, 4), 4: (25, 2)}


def search_cells(prover: Prover, premise: Formula | None, conclusion: Formula) -> Search | None:
    """A point that meets the premise and fails the conclusion, confirmed in balls."""
    domain = prover.domain
    given = [*domain.conditions, *filter(None, [premise])]
    if domain.unknowns or not domain.free(*given, conclusion):
        return None
    # The cells need not heed every condition, since the point that is found must meet them all.
    known = (conditions.read(condition, prover.exact) for condition in given)
    failure = conditions.negate(conditions.read(conclusion, prover.exact))
    wanted = conditions.every(*filter(_is_rational, known), failure)
    if not _is_rational(wanted) or not _is_small(wanted) or (found := find_point(wanted)) is None:
        return None
    values: dict[str, Fraction | float] = {
        name: float(draw(domain, name, 1)[0]) for name in domain.free(*given, conclusion)
    }
    values |= {prover.field.generators[index].name: value for index, value in found.items()}
    point = Values({name: ball(value) for name, value in values.items()}, domain.definitions, BALLS)
    if not all(map(point, given)) or point(conclusion):
        return None
    return Search(1, point, witness(domain, point, conclusion, *filter(None, [premise])))


def _values(condition: Condition) -> Iterator[Exact]:
    if not isinstance(condition, Comparison):
        for part in condition.parts:
            yield from _values(part)
    elif isinstance(condition.value, Exact):
        yield condition.value


def _is_rational(condition: Condition) -> bool:
    return all(v.field.generators[k].name for v in _values(condition) for k in v.generators)


def _is_small(condition: Condition) -> bool:
    sides = {
        side.key: side
        for value in _values(condition)
        for side in (value.numerator, value.denominator)
        if side.terms > 2
    }.values()
    variables = {index for value in _values(condition) for index in value.generators}
    terms, degree = _LIMITS.get(len(variables), (-1, 0))
    return sum(side.terms for side in sides) <= terms and all(
        side.degree(index) <= degree for side in sides for index in variables
    )
