"""Critical values, and each step from a critical point to its normal form."""

from collections.abc import Callable
from dataclasses import replace

from bifurca.core.errors import BifurcaError
from bifurca.core.formula.tree import Formula, apply, number, symbol
from bifurca.derive.bifurcations.basis import read_kind
from bifurca.derive.bifurcations.critical import FOLD, NEIMARK_SACKER
from bifurca.derive.bifurcations.reduction import Reduction
from bifurca.derive.claims.judging.arithmetic import measured
from bifurca.derive.claims.judging.equality import compare
from bifurca.derive.claims.judging.sampling import clouds, witness
from bifurca.derive.claims.quantities.calculus import read_monomial
from bifurca.derive.claims.quantities.points import multipliers, polynomial
from bifurca.derive.claims.quantities.registry import Matrix, Words, quantity
from bifurca.derive.claims.reading.names import IMAGINARY
from bifurca.derive.claims.subject import Subject
from bifurca.derive.claims.verdict import Empty, Finding, Undecided, at_values
from bifurca.derive.exact import conditions
from bifurca.derive.exact.conditions import FALSE, TRUE
from bifurca.derive.exact.rational import Exact
from bifurca.runtime.normal_forms.codim_one import NormalForm, normal_form

_CRITICALITIES = ("supercritical", "subcritical", "degenerate", "resonant", "non_smooth")
_SAMPLES = 40


@quantity("threshold", critical=True)
def threshold(subject: Subject, kind: str, parameter: str) -> Formula:
    on = read_kind(kind), subject.parameter(parameter)
    if on == subject.on and not subject.reader.perturbation:
        return symbol(on[1])
    # Inside a formula, the parameter is not at its critical value: that needs its own system.
    subject.has_point = True
    values = {name: value for name, value in subject.values.items() if name != on[1]}
    location = replace(subject.location, on=on, values=values)
    location = subject.location if location.system is subject.location.system else location
    critical = (
        None if location.direct else subject.choose(location.criticals(*on), "critical values")
    )
    if not critical or critical.threshold is None or critical.solution.locus.unknowns:
        raise Undecided("the critical value has no closed form, and can't be part of a formula")
    return subject.named(critical.threshold.formula())


@quantity("bifurcates")
def bifurcates(subject: Subject, kind: str) -> Formula:
    """Where a multiplier is 1, or is -1, or is one of a complex pair of modulus 1."""
    subject.has_point, found = True, read_kind(kind)
    if found != NEIMARK_SACKER:
        return apply("=", polynomial(subject, "1" if found == FOLD else "-1"), number(0))
    zero, one = number(0), number(1)
    values = multipliers(subject).ordered or ()
    cases = (
        apply("and", apply("=", apply("abs", m), one), apply(">", apply("Im", m), zero))
        for m in values
    )
    return apply("or", *cases)


class _Unchecked(Reduction):
    """The basis is checked at seeded points instead: exactly, that may take minutes."""

    def _check(self, actual: object) -> None:
        pass


def _reduction(subject: Subject) -> Reduction:
    if not subject.on:
        raise BifurcaError(
            'this quantity belongs to a bifurcation: give on = "KIND, PARAMETER", or a basis'
        )
    if subject.location.direct:
        raise Undecided("the normal form was not derived within the time budget")
    critical, basis = subject.location.critical, subject.basis
    key = ("reduction", id(critical), basis, subject.moved)
    return subject.store.get(key, lambda: _Unchecked(critical, basis, subject.moved))


def _derived(subject: Subject, term: Callable[[Reduction], Exact]) -> Formula:
    reduction = _reduction(subject)
    try:
        return subject.named(term(reduction).formula(), reduction.chain)
    except BifurcaError as error:  # the basis is part of what was printed
        raise Undecided(str(error)) from None


def _in_normal_form(subject: Subject, term: Callable[[Reduction], Exact]) -> Formula:
    """A term that means something only if the basis brings the Jacobian to normal form."""
    reduction, value = _reduction(subject), _derived(subject, term)

    def is_normal() -> bool:
        size, gaps = range(reduction.size), []
        for i, j in ((i, j) for i in size for j in size if min(i, j) < reduction.centre):
            unit = tuple(int(k == j) for k in range(reduction.size + 1))
            gap = reduction.transformed(i, unit) - reduction.normal_linear[i][j]
            gaps.append(subject.named(gap.formula(), reduction.chain))
        domain = subject.domain(*gaps)
        return all(isinstance(compare(domain, [number(0)], [gap]), Finding) for gap in gaps)

    is_given = subject.basis and subject.basis.matrix
    if is_given and not subject.store.get(("normal", id(reduction)), is_normal):
        raise Undecided(
            "the basis does not bring the Jacobian to normal form, in which the critical "
            "multiplier has a diagonal entry, or a complex pair a rotation, to itself"
        )
    return value


def _powers(subject: Subject, monomial: str, count: int) -> tuple[int, ...]:
    """The new coordinates go by the names of the states, in order."""
    assert subject.on
    powers = read_monomial(subject, monomial)
    names = (*subject.model.states[:count], subject.on[1])
    if not powers.keys() <= {*names} or sum(powers.values()) > 3:
        raise BifurcaError(f"expected a monomial in {', '.join(names)}, of degree 3 at most")
    return tuple(powers.get(name, 0) for name in names)


@quantity("basis")
def basis(subject: Subject) -> Matrix:
    reduction = _reduction(subject)
    rows = [[entry.formula() for entry in row] for row in reduction.matrix]
    return Matrix([[subject.named(entry, reduction.chain) for entry in row] for row in rows])


@quantity("transformed")
def transformed(subject: Subject, coordinate: str, monomial: str) -> Formula:
    size = _reduction(subject).size
    place, powers = subject.component(coordinate), _powers(subject, monomial, size)
    return _derived(subject, lambda reduction: reduction.transformed(place, powers))


@quantity("manifold")
def manifold(subject: Subject, coordinate: str, monomial: str) -> Formula:
    centre = _reduction(subject).centre
    place, powers = subject.component(coordinate), _powers(subject, monomial, centre)
    if place < centre or sum(powers) > 2 or (centre == 2 and powers[-1]):
        raise BifurcaError(
            "the manifold gives the coordinates after the critical ones, to degree 2"
        )
    return _in_normal_form(subject, lambda reduction: reduction.manifold(place, powers))


@quantity("reduced")
def reduced(subject: Subject, coordinate: str, monomial: str) -> Formula:
    centre = _reduction(subject).centre
    place, powers = subject.component(coordinate), _powers(subject, monomial, centre)
    if place >= centre or (centre == 2 and powers[-1]):
        raise BifurcaError("the reduced map has the critical coordinates alone")
    return _in_normal_form(subject, lambda reduction: reduction.reduced(place, powers))


def _named_quantity(subject: Subject, name: str) -> Formula:
    if name not in _reduction(subject).names:
        raise BifurcaError(f"{name.removesuffix('_re')} is no quantity of this kind of bifurcation")
    return _in_normal_form(subject, lambda reduction: reduction.quantity(name))


def _register(name: str, *aliases: str) -> None:
    @quantity(name, *aliases)
    def value(subject: Subject) -> Formula:
        if not name.startswith("g"):
            return _named_quantity(subject, name)
        real, imaginary = (_named_quantity(subject, f"{name}_{part}") for part in ("re", "im"))
        return apply("add", real, apply("mul", imaginary, symbol(IMAGINARY)))


for _name in ("l1", "l2", "g20", "g11", "g02", "g21", "transversality"):
    _register(_name)
_register("L", "first_lyapunov")


@quantity("nonresonant")
def nonresonant(subject: Subject) -> Formula:
    critical = _reduction(subject).critical
    return subject.named(
        conditions.write(critical.nonresonance, critical.signs), critical.linear.chain
    )


@quantity("coefficient", critical=True)
def coefficient(subject: Subject, kind: str = "", parameter: str = "") -> Formula:
    _check_on(subject, kind, parameter)
    if subject.location.direct and not subject.domain().free(*map(symbol, subject.model.states)):
        ((_, form),) = _normal_forms(subject)
        return measured(form.coefficient, 1e-9 * abs(form.coefficient))
    return _named_quantity(subject, "coefficient")


def _check_on(subject: Subject, kind: str, parameter: str) -> None:
    if not subject.on or (kind and (read_kind(kind), subject.parameter(parameter)) != subject.on):
        raise BifurcaError('name the bifurcation with on = "KIND, PARAMETER"')


def _normal_forms(subject: Subject) -> list[tuple[dict[str, str], NormalForm]]:
    """The numeric normal form at some points of the bifurcation, each with its parameters."""
    assert subject.on
    model = subject.model
    replaced = (
        {*model.scheme.names} - {*model.equation_names} if model.scheme and model.gain else set()
    )
    names = [name for name in model.settable if name not in replaced]
    used = [symbol(name) for name in (*names, *model.states, subject.on[1])]
    domain = subject.domain(*used)
    found = clouds(domain.where(*subject.positive()), used, 2000) or clouds(domain, used, 2000)
    points = [c.point(k) for c in found for k in range(0, len(c), max(1, len(c) // _SAMPLES))]
    forms = []
    for point in filter(None, points):
        values, state = (
            {name: float(point[name]) for name in group} for group in (names, model.states)
        )
        form = normal_form(subject.on[0], model, values, list(state.values()))
        if subject.on[0] == FOLD and not form.quadratic:
            form = normal_form("pitchfork", model, values, list(state.values()))
        forms.append((witness(domain, point, *used), form))
    if not forms:
        raise Empty("no sample is such a bifurcation")
    return forms


@quantity("criticality", critical=True)
def criticality(subject: Subject, kind: str = "", parameter: str = "") -> Words:
    _check_on(subject, kind, parameter)
    forms = _normal_forms(subject)
    examples = {form.criticality: (values, form) for values, form in reversed(forms)}
    if None in examples:
        raise Undecided("a fold or transcritical point is neither supercritical nor subcritical")
    if len(forms) > 1 and examples.keys() & {"supercritical", "subcritical"}:
        examples.pop("degenerate", None)  # a coefficient lost in rounding, at extreme values
    evidence = "; ".join(
        f"{at_values(values)}it is {word}"
        + (f" ({form.note})" if form.note else f", with the coefficient {form.coefficient:.6g}")
        for word, (values, form) in examples.items()
    )
    evidence = f"sampled at {len(forms)} points: " * (len(forms) > 1) + evidence
    found = " or ".join(map(str, examples))
    return Words(
        {w: TRUE if w == found.replace("-", "_") else FALSE for w in _CRITICALITIES},
        found,
        evidence,
    )


@quantity("bifurcation", critical=True)
def bifurcation(subject: Subject, kind: str = "", parameter: str = "") -> Words:
    """Tells the kinds with a multiplier 1 apart."""
    _check_on(subject, kind, parameter)
    if not clouds(subject.domain(), [], 2000):
        raise Empty("no sample is such a bifurcation")
    found = _reduction(subject).kind
    words = ("fold", "transcritical", "pitchfork", "flip", "neimark_sacker")
    meanings = {word: TRUE if word == found.replace("-", "_") else FALSE for word in words}
    return Words(meanings, found, f"the reduced map is that of a {found} point")
