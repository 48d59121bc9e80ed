"""Matignon's criterion in the plane, in closed form.

With the trace T and the determinant D of the field's Jacobian, an equilibrium is stable exactly if
D > 0 and T < 2 sqrt(D) cos(order pi/2).
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from bifurca.core.formula.convert import as_constant
from bifurca.core.formula.parser import parse_condition, parse_formula
from bifurca.core.formula.tree import Formula
from bifurca.core.formula.values import holds, to_float
from bifurca.core.model import Model
from bifurca.core.series.functions import NotSmooth
from bifurca.derive.continuous.assumptions import assumed_at
from bifurca.derive.exact import conditions, matrices
from bifurca.derive.exact.atoms import derivative
from bifurca.derive.exact.conditions import NEVER, compare, every
from bifurca.derive.exact.rational import Exact
from bifurca.derive.points import Point, fixed_points
from bifurca.derive.system import System

_HOPF_ORDER = parse_formula("2/pi*acos(T/(2*sqrt(D)))", ["T", "D"])
_INSIDE_SECTOR = parse_condition("T < 2*sqrt(D)*cos(q*pi/2)", ["T", "D", "q"])


@dataclass(frozen=True)
class ClosedForm:
    """Formulas in the parameters; also in a state that stands for itself, for want of a formula.

    `hopf_if` is where the critical order lies in (0, 1]. Both are None if that is nowhere.
    """

    state: dict[str, Formula]
    exists: Formula
    trace: Formula
    det: Formula
    stable_if: Formula
    critical_order: Formula | None
    hopf_if: Formula | None


def field_jacobian(point: Point) -> list[list[Exact]]:
    """The Jacobian of the equations themselves, without a scheme's step."""
    _ = point.jacobian  # raises NotSmooth where there is none
    states = point.system.states
    return [[point.locus.at(derivative(rate, x)) for x in states] for rate in point.piece.rest]


def trace_and_det(point: Point) -> tuple[Exact, Exact]:
    polynomial = [point.locus.at(c) for c in matrices.characteristic(field_jacobian(point))]
    return -polynomial[1], polynomial[-1] * (-1) ** len(point.state)


def hopf_order(trace: Formula, det: Formula) -> Formula:
    return _HOPF_ORDER.substitute({"T": trace, "D": det})


def closed_form(point: Point, order: Formula) -> ClosedForm:
    trace, det = trace_and_det(point)
    signs, written = point.signs, {"T": trace.formula(), "D": det.formula(), "q": order}
    spiral = every(compare(trace, ">="), compare(4 * det - trace**2, ">"))
    hopf = conditions.reduce(spiral, signs) if _is_coupled(point) else NEVER
    if hopf == NEVER or (not order.names and to_float(order) == 1):
        classical = conditions.reduce(every(compare(det, ">"), compare(trace, "<")), signs)
        stable = conditions.write(classical, signs)
    else:
        positive = conditions.write(conditions.reduce(compare(det, ">"), signs), signs)
        stable = _INSIDE_SECTOR.substitute(written)
        stable = stable if positive == conditions.TRUE else Formula("and", (positive, stable))
    return ClosedForm(
        {x: value.formula() for x, value in zip(point.system.states, point.state, strict=True)},
        conditions.write(point.exists, point.system.signs),
        written["T"],
        written["D"],
        stable,
        None if hopf == NEVER else hopf_order(written["T"], written["D"]),
        None if hopf == NEVER else conditions.write(hopf, signs),
    )


def _is_coupled(point: Point) -> bool:
    """A triangular Jacobian has real eigenvalues."""
    jacobian = field_jacobian(point)
    return jacobian[0][1] != 0 and jacobian[1][0] != 0


class Plane:
    """The closed forms of a planar model, to be derived under a time budget."""

    def __init__(self, model: Model, values: Mapping[str, float], order: Formula) -> None:
        self.values, self.order = dict(values), order
        exact = {name: as_constant(value) for name, value in values.items()}
        self.points = fixed_points(System(assumed_at(model, exact))).points

    def at(self, state: Sequence[float]) -> ClosedForm | None:
        """The formulas of the one point that gives this state."""
        fitting = [point for point in self.points if self._gives(point, state)]
        try:
            return closed_form(fitting[0], self.order) if len(fitting) == 1 else None
        except NotSmooth:
            return None

    def _gives(self, point: Point, state: Sequence[float]) -> bool:
        values = self.values | dict(zip(point.system.states, state, strict=True))
        exists = conditions.write(point.exists, point.system.signs)
        if not ({*exists.names} <= values.keys() and holds(exists, values)):
            return False
        found = [to_float(value.formula(), values) for value in point.state]
        rounding = 1e-14 * max(map(abs, state))
        return all(
            x == 0 if value == 0 else abs(x - y) <= 1e-8 * abs(x) + rounding
            for x, y, value in zip(state, found, point.state, strict=True)
        )
