"""Changes of basis at a critical point: a user's own, from [bases.NAME], and the standard one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

from bifurca.core.errors import BifurcaError, unknown, within
from bifurca.core.files import read_table
from bifurca.core.formula.convert import as_formula
from bifurca.core.formula.tree import Formula
from bifurca.core.model import Model
from bifurca.core.setting import known_name
from bifurca.derive.bifurcations.critical import FLIP, FOLD, NEIMARK_SACKER
from bifurca.derive.exact import matrices
from bifurca.derive.exact.chain import Chain
from bifurca.derive.exact.matrices import Matrix
from bifurca.derive.exact.rational import Exact

_KINDS = {
    **dict.fromkeys((FOLD, "transcritical", "pitchfork"), FOLD),
    **dict.fromkeys((FLIP, "period-doubling"), FLIP),
    **dict.fromkeys((NEIMARK_SACKER, "ns"), NEIMARK_SACKER),
}


@dataclass(frozen=True)
class Basis:
    """The deviations from a fixed point are `matrix` times the new coordinates.

    Without a matrix it is the standard one. `vary`, `root` and `moved` may be left open as None.
    """

    at: str
    kind: str
    vary: str | None = None
    matrix: tuple[tuple[Formula, ...], ...] | None = None
    moved: bool | None = None
    root: int | None = None


def read_kind(written: object) -> str:
    kind = "-".join(str(written).lower().replace("_", " ").replace("–", " ").split())
    if kind not in _KINDS:
        raise unknown("kind", str(written), _KINDS)
    return _KINDS[kind]


def read_basis(model: Model, value: object) -> Basis:
    table = read_table(value, ("at", "kind", "vary", "matrix", "shift", "root"))
    if "kind" not in table:
        raise BifurcaError(f"needs a kind: {FOLD}, {FLIP} or {NEIMARK_SACKER}")
    shift, root = str(table.get("shift", "")).lower(), table.get("root")
    if shift not in ("", "moved", "held"):
        raise unknown("shift", shift, ("moved", "held"))
    if root is not None and (type(root) is not int or root < 1):
        raise BifurcaError("root: expected the number of a critical value, from 1")
    kind = read_kind(table["kind"])
    return Basis(
        str(table.get("at", "interior")),
        kind,
        known_name(table["vary"], model.settable) if "vary" in table else None,
        _read_matrix(model, kind, table["matrix"]) if "matrix" in table else None,
        shift == "moved" if shift else None,
        root,
    )


def _read_matrix(model: Model, kind: str, rows: object) -> tuple[tuple[Formula, ...], ...]:
    size = len(model.states)
    is_square = isinstance(rows, list | tuple) and len(rows) == size
    if not isinstance(rows, list | tuple) or not (
        is_square and all(isinstance(row, list | tuple) and len(row) == size for row in rows)
    ):
        raise BifurcaError(f"matrix: expected {size} rows, each a list of {size} formulas")
    centre = ["re", "im"] if kind == NEIMARK_SACKER else []
    names = [*model.settable, *model.states, *model.let, *centre]
    names += ["mu"] * (size - max(len(centre), 1) == 1)
    names += [f"J{i + 1}{j + 1}" for i in range(min(size, 9)) for j in range(min(size, 9))]

    def entry(i: int, j: int) -> Formula:
        with within(f"matrix, row {i + 1}, column {j + 1}"):
            return as_formula(rows[i][j], names).substitute(model.let)

    return tuple(tuple(entry(i, j) for j in range(size)) for i in range(size))


def standard_basis(
    chain: Chain, jacobian: Matrix, critical: Sequence[Exact], block: Sequence[int], sine: Exact
) -> Matrix:
    """Columns for the centre space, and then for the invariant space of the other multipliers.

    Dividing the `critical` factor out of the characteristic polynomial leaves one whose value at
    the Jacobian has the first space for its range and the second for its kernel. A complex pair,
    whose imaginary part is `sine`, gets the basis in which it acts as a rotation.
    """
    size = range(len(jacobian))
    onto = matrices.at_matrix(
        matrices.quotient(matrices.characteristic(jacobian), critical), jacobian
    )
    pivots = next(_pivots(chain, onto, block, len(critical) - 1), None)
    if pivots is None:
        raise ZeroDivisionError("the critical multiplier is not simple")
    vector = [row[pivots[-1]] for row in onto]
    if len(pivots) == 1:
        columns = [[entry / vector[pivots[0]] for entry in vector]]
    else:
        turned = [matrices.dot(row, vector) for row in matrices.shifted(jacobian, critical[1] / 2)]
        columns = [turned, [-sine * entry for entry in vector]]
    for free in (j for j in size if j not in pivots):
        known = [-onto[i][free] for i in pivots]
        solved = matrices.solve(matrices.part(onto, pivots, pivots), known)
        entries = dict(zip(pivots, solved, strict=True))
        columns.append([entries.get(i, chain.terms.number(int(i == free))) for i in size])
    return matrices.transpose(columns)


def _pivots(chain: Chain, onto: Matrix, block: Sequence[int], count: int) -> Iterator[list[int]]:
    """Sets of states whose principal minor is not known to vanish.

    Those far apart go first: neighbours are often alike, and their minor then vanishes by symmetry.
    """
    for chosen in sorted(combinations(block, count), key=lambda c: c[0] - c[-1]):
        if chain.known(matrices.determinant(matrices.part(onto, chosen, chosen))) != 0:
            yield list(chosen)
