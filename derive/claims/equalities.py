"""A printed formula, number, tuple or matrix, against the value that is derived."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from bifurca.core.formula.tokens import FormulaError, Token
from bifurca.core.formula.tree import Formula, apply, number, symbol
from bifurca.derive.claims.diagnosis.diagnose import Diagnosis, Difference
from bifurca.derive.claims.judging.domain import Domain
from bifurca.derive.claims.judging.equality import Mismatch, compare
from bifurca.derive.claims.judging.numbers import judge_numbers, printed_number, with_rounding
from bifurca.derive.claims.judging.proof import Prover, is_exact
from bifurca.derive.claims.outcome import Outcome, all_of
from bifurca.derive.claims.quantities.registry import Matrix, Roots
from bifurca.derive.claims.reading import layout
from bifurca.derive.claims.reading.grammar import Unbalanced, check_balance, read_formula, signed
from bifurca.derive.claims.reading.names import IMAGINARY
from bifurca.derive.claims.subject import Subject
from bifurca.derive.claims.verdict import DIFFERS, HOLDS, UNREADABLE, Finding, Undecided

_LONGEST_SHOWN = 3000


def judge_equality(
    subject: Subject, value: Formula | Matrix | Roots, tokens: list[Token]
) -> Outcome:
    text, rows = subject.claim.text, layout.entries(tokens)
    cells = [cell for row in rows for cell in row]
    if isinstance(value, Roots) and len(cells) <= len(value.values):
        return Equality(subject, value, cells, alone=len(cells) == 1).outcome()
    wanted = (
        value.rows
        if isinstance(value, Matrix)
        else [[value]]
        if isinstance(value, Formula)
        else [value.values]
    )
    values = [entry for row in wanted for entry in row]
    is_vector = len(wanted) == 1 and len(cells) == len(values) and 1 in (len(rows), len(rows[0]))
    if not is_vector and list(map(len, rows)) != list(map(len, wanted)):
        check_balance(text, tokens)
        for cell in cells:
            read_formula(text, cell)
        reason = f"it has {_shape(rows)}, and what is derived has {_shape(wanted)}"
        return Outcome(Finding(DIFFERS, reason), 9, derived=lambda: _matrix(subject, wanted))
    if len(values) == 1:
        return Equality(subject, Roots(values), cells, alone=True).outcome()
    places = [
        f"{i}," * (len(wanted) > 1) + str(j)
        for i, row in enumerate(wanted, 1)
        for j in range(1, len(row) + 1)
    ]
    parts = [
        (f"entry [{place}]", Equality(subject, Roots([entry]), [cell], alone=False).outcome())
        for place, entry, cell in zip(places, values, cells, strict=True)
    ]
    whole = all_of(parts)

    def derived() -> str:
        texts = iter([outcome.closed_form() or "?" for _, outcome in parts])
        return _listed([[next(texts) for _ in row] for row in wanted])

    return replace(whole, finding=replace(whole.finding, derived=None), derived=derived)


def _shape(rows: Sequence[Sequence[object]]) -> str:
    counts = " + ".join(str(len(row)) for row in rows)
    return "one entry" if counts == "1" else f"{counts} entries"


def _listed(rows: Sequence[Sequence[str]]) -> str:
    if len(rows) == 1:
        return rows[0][0] if len(rows[0]) == 1 else f"({', '.join(rows[0])})"
    return "[" + ", ".join(f"[{', '.join(row)}]" for row in rows) + "]"


def _matrix(subject: Subject, rows: Sequence[Sequence[Formula]]) -> str:
    domain = subject.domain(*(entry for row in rows for entry in row))
    prover = subject.prover(domain)
    return _listed([[closed_form(prover, entry) or "?" for entry in row] for row in rows])


def closed_form(prover: Prover, formula: Formula) -> str | None:
    with suppress(ArithmeticError):
        if prover.is_exact(formula) and formula.name not in prover.domain.unknowns:
            return str(prover.simplified(formula))
    return None


@dataclass
class Equality:
    """Each of the printed `cells` must be a different one of the `roots`."""

    subject: Subject
    roots: Roots
    cells: list[list[Token]]
    alone: bool

    def outcome(self) -> Outcome:
        subject, text = self.subject, self.subject.claim.text
        self.cells = [signed(cell, subject.sign) for cell in self.cells]
        try:
            self.printed = [subject.reader.defined(read_formula(text, cell)) for cell in self.cells]
        except Unbalanced as error:
            return self._unbalanced(error)
        self.domain = self._domain(*self.printed)
        return self._as_numbers() or self._as_formulas()

    def _domain(self, *printed: Formula) -> Domain:
        domain = self.subject.domain(*printed, *self.roots.values)
        name = self.roots.values[0].name
        # The search for a root starts from the printed one too, lest it find only others.
        if name in domain.unknowns and not domain.starts and printed:
            return replace(domain, starts={name: printed[0]})
        return domain

    @cached_property
    def prover(self) -> Prover:
        return self.subject.prover(self.domain)

    def _unbalanced(self, error: FormulaError) -> Outcome:
        names = [symbol(token.text) for token in self.cells[0] if token.kind == "name"]
        self.domain = self._domain(*map(self.subject.reader.defined, names))
        finding, derived = unreadable(error), self.roots.values[0]
        return Outcome(
            finding,
            deepen=lambda: _explained(finding, self._diagnosis(self.cells[0], None, derived)),
            derived=lambda: closed_form(self.prover, derived),
        )

    def _as_numbers(self) -> Outcome | None:
        claim, domain, values = self.subject.claim, self.domain, self.roots.values
        is_measured = "measured" in domain.ops(*values)
        whole = is_measured or "tolerance" in claim.keys or (self.alone and bool(domain.given))
        numbers = [printed_number(formula, whole) for formula in self.printed]
        if None in numbers or domain.free(*values):
            return None
        if not any(part.unit for pair in filter(None, numbers) for part in pair):
            if not (is_measured or "tolerance" in claim.keys):
                return None
        finding, distance = judge_numbers(
            domain, list(filter(None, numbers)), values, claim.get("tolerance")
        )
        return Outcome(finding, distance)

    def _as_formulas(self) -> Outcome:
        domain, values = self.domain, self.roots.values
        rounded = self.subject.claim.get("rounded", False)
        printed = list(map(with_rounding, self.printed)) if rounded else self.printed
        result = compare(domain, printed, values, rounded or "measured" in domain.ops(*values))
        if isinstance(result, Mismatch):
            self.subject.mismatches.append((domain, result.printed, result.derived))
            cell = self.cells[printed.index(result.printed)]
            finding = replace(result.finding(), derived=self._plain(result.derived))

            def deepen() -> Finding:
                found = (
                    None
                    if rounded
                    else self._when_positive()
                    or self._diagnosis(cell, result.printed, result.derived)
                )
                return _explained(finding, found)

            return Outcome(finding, result.distance, deepen, lambda: self._closed([result.derived]))
        holding = replace(result, derived=self._plain(values[0]) if len(values) == 1 else None)
        return Outcome(
            holding, 0, None if rounded else lambda: self._proved(holding), self._matched
        )

    def _plain(self, derived: Formula) -> str | None:
        """The derived formula as it stands, in case there is no time to simplify it."""
        if not is_exact(self.domain, derived) or derived.name in self.domain.unknowns:
            return None
        formula = self.domain.written_out(derived).substitute({IMAGINARY: symbol("i")})
        return str(formula) if formula.size < _LONGEST_SHOWN else None

    def _closed(self, values: Sequence[Formula]) -> str | None:
        texts = [closed_form(self.prover, value) for value in values]
        return None if None in texts else _listed([list(filter(None, texts))])

    def _matched(self) -> str | None:
        values = self.roots.values
        if len(self.printed) == 1 < len(values):
            for value in values:
                with suppress(Undecided):
                    if isinstance(compare(self.domain, self.printed, [value]), Finding):
                        return self._closed([value])
        return self._closed(values)

    def _proved(self, tested: Finding) -> Finding:
        prover, roots = self.prover, self.roots
        with suppress(ArithmeticError):
            if all(map(self._is_root, self.printed)):
                return replace(
                    tested, evidence="exact: the difference is identically zero", exact=True
                )
            if len(roots.values) == 1 and (
                gap := prover.rational_gap(self.printed[0], roots.values[0])
            ):
                evidence = f"exact: printed - derived = {gap!s:.200}, which is tiny but not zero"
                return Finding(DIFFERS, evidence, tested.derived)
        return tested

    def _is_root(self, printed: Formula) -> bool:
        if self.roots.equation:
            return self.prover.equal(self.roots.equation(printed), number(0))
        return any(self.prover.equal(printed, value) for value in self.roots.values)

    def _diagnosis(
        self, tokens: list[Token], printed: Formula | None, derived: Formula
    ) -> Diagnosis | None:
        ordered = [derived, *(value for value in self.roots.values if value != derived)]
        for value in ordered if len(self.cells) == 1 else ordered[:1]:
            with suppress(ArithmeticError):
                difference = Difference(
                    self.domain, self.prover, self.subject.claim.text, tokens, printed, value
                )
                if found := difference.diagnose():
                    return found
        return None

    def _when_positive(self) -> Diagnosis | None:
        """A formula may take for granted that the point, or every parameter, is positive."""
        names = [symbol(name) for name in self.domain.free(*self.printed, *self.roots.values)]
        positive = {
            "the fixed point is positive": self.subject.positive(),
            "all parameters are positive": [apply(">", name, number(0)) for name in names],
        }
        for text, conditions in positive.items():
            with suppress(Undecided):
                narrower = self.domain.where(*conditions)
                if conditions and isinstance(
                    compare(narrower, self.printed, self.roots.values), Finding
                ):
                    return Diagnosis("assumption", f"a missing assumption: it holds where {text}")
        return None


def unreadable(error: Exception) -> Finding:
    """The place is given by its column and the text there, on one line."""
    reason = str(error).split("\n")[0]
    if isinstance(error, FormulaError) and error.text:
        near = " ".join(error.text[error.position : error.position + 24].split())
        reason += f', at "{near}"' if near else ""
    return Finding(UNREADABLE, reason)


def _explained(finding: Finding, diagnosis: Diagnosis | None) -> Finding:
    return (
        replace(finding, diagnosis=diagnosis.text, cause=diagnosis.cause) if diagnosis else finding
    )


def as_one_root(mismatches: Sequence[tuple[Domain, Formula, Formula]]) -> Finding | None:
    """A formula may be one root here and another there, as where it divides a root by a name."""
    usable = [(domain, p, d) for domain, p, d in mismatches if not domain.unknowns]
    if len(usable) < 2:
        return None
    gaps = [domain.written_out(apply("add", p, apply("neg", d))) for domain, p, d in usable]
    anywhere = apply(
        "or",
        *(
            d.written_out(apply("and", *d.conditions, apply("<", number(0), number(1))))
            for d, _, _ in usable
        ),
    )
    first = usable[0][0]
    shared = [
        c
        for c in first.conditions
        if all(c in d.conditions for d, _, _ in usable) and first.written_out(c) == c
    ]
    domain = Domain(conditions=(*shared, anywhere), typical=first.typical)
    with suppress(Undecided):
        if (
            isinstance(result := compare(domain, [number(0)], gaps), Finding)
            and result.verdict == HOLDS
        ):
            return replace(
                result,
                evidence=f"{result.evidence}; it is one of {len(gaps)} roots, not always the same",
            )
    return None
