"""The codimension-two points of all curves: each once, with its normal form."""

from dataclasses import dataclass, field

import numpy as np

from bifurca.runtime.continuation.point import Array
from bifurca.runtime.curves.family import Family
from bifurca.runtime.curves.result import CodimensionTwoPoint
from bifurca.runtime.curves.special import Survey
from bifurca.runtime.curves.systems import is_branch_point
from bifurca.runtime.normal_forms.codim_two import unfold
from bifurca.runtime.normal_forms.reduction import has_two_eigenvectors

_SAME = 1e-5
_BRANCHING = ("transcritical", "pitchfork")
#: How many multipliers lie on the unit circle.
_CRITICAL = {"CP": 1, "GPD": 1, "LPNS": 3, "PDNS": 3, "NSNS": 4}


@dataclass
class _Junction:
    label: str
    z: Array
    #: The kind of curve that gave z, where branches cross.
    branching: str | None
    curves: list[int] = field(default_factory=list)


def codimension_two_points(family: Family, surveys: list[Survey]) -> list[CodimensionTwoPoint]:
    junctions: list[_Junction] = []
    # Where branches cross, only the curve of branch points is regular, so its value is taken.
    for i, survey in sorted(enumerate(surveys), key=lambda s: s[1].kind not in _BRANCHING):
        for special in survey.specials:
            z = special.z[: family.count + 2]
            twins = (j for j in junctions if j.label == special.label and _same(family, j.z, z))
            if not (junction := next(twins, None)):
                branching = survey.kind if survey.kind in _BRANCHING else None
                junctions.append(junction := _Junction(special.label, z, branching))
            junction.curves.append(i)
    points = [_described(family, j) for j in junctions if not _mere_crossing(family, j)]
    return sorted(
        points,
        key=lambda p: (not p.attracting, *(float(f"{v:.9g}") for v in p.parameters.values())),
    )


def _same(family: Family, a: Array, b: Array) -> bool:
    return any((np.abs(z - a) < _SAME * family.scale(a)).all() for z in family.rotations(b))


def _mere_crossing(family: Family, junction: _Junction) -> bool:
    """Two curves of one kind cross at a double multiplier that is no resonance of Jordan's kind."""
    multiplier = {"R1": 1, "R2": -1}.get(junction.label)
    return multiplier is not None and has_two_eigenvectors(family.germ(junction.z), multiplier)


def _described(family: Family, junction: _Junction) -> CodimensionTwoPoint:
    label, z = junction.label, family.cleaned(junction.z)
    form = unfold(label, family.germ(z))
    caveat = _caveat(family, junction)
    values = family.multipliers(z)
    others = np.abs(values)[np.abs(np.abs(values) - 1).argsort()][_CRITICAL.get(label, 2) :]
    return CodimensionTwoPoint(
        kind=label,
        parameters=family.place(z),
        state=tuple(family.cycle(z)[0].tolist()),
        period=family.period,
        coefficients=form.coefficients,
        degenerate=form.degenerate or bool(caveat),
        meaning=caveat or form.meaning,
        terms=form.terms,
        multipliers=tuple(values.tolist()),
        attracting=bool((others < 1).all()),
        name=family.name(z),
        curves=tuple(sorted(set(junction.curves))),
    )


def _caveat(family: Family, junction: _Junction) -> str:
    if junction.label == "CP" and junction.branching:
        change = "direction" if junction.branching == "transcritical" else "criticality"
        return f"No generic cusp: the {junction.branching} changes {change}, and a fold starts."
    if junction.label in ("R1", "LPPD", "LPNS") and (
        junction.branching or is_branch_point(family, junction.z)
    ):
        return "Not generic: the multiplier 1 belongs to a crossing of branches, not to a fold."
    return ""
