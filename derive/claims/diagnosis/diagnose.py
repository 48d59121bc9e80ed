"""The simplest explanation of a difference. Each is tested like a claim before it is given."""

import random
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from flint import fmpq

from bifurca.core.formula.tokens import FormulaError, Token
from bifurca.core.formula.tree import Formula, apply, symbol
from bifurca.core.formula.values import Arithmetic
from bifurca.derive.claims.diagnosis.brackets import placings
from bifurca.derive.claims.diagnosis.edits import CAUSES, edits
from bifurca.derive.claims.judging.arithmetic import Values, real_ball
from bifurca.derive.claims.judging.domain import Domain
from bifurca.derive.claims.judging.equality import agrees
from bifurca.derive.claims.judging.proof import Prover
from bifurca.derive.claims.judging.sampling import clouds
from bifurca.derive.claims.reading.grammar import read_formula
from bifurca.derive.claims.verdict import BRACKETS

_TESTED, _SHORT_TOKENS, _PIECE_SIZE = 6, 70, 26
_RATIONAL_OPS = {"number", "name", "add", "mul", "neg", "inv", "pow"}
_RATIONALS: Arithmetic = {
    "number": lambda value: fmpq(value.numerator, value.denominator),
    "pow": lambda base, exponent: base ** int(str(exponent)),  # a ValueError unless it is whole
}


@dataclass(frozen=True)
class Diagnosis:
    cause: str
    text: str


@dataclass(frozen=True)
class Difference:
    """`printed` is None where the `tokens` could not be read, since their brackets do not pair."""

    domain: Domain
    prover: Prover
    text: str
    tokens: list[Token]
    printed: Formula | None
    derived: Formula

    def diagnose(self) -> Diagnosis | None:
        slip = self._edit()
        is_plain = slip is not None and slip.cause in CAUSES[: CAUSES.index("factor")]
        if is_plain and len(self.tokens) > _SHORT_TOKENS:
            return slip
        brackets = self._brackets()
        if slip and brackets and (is_plain or len(self.tokens) < 25):
            first, second = (slip, brackets) if is_plain else (brackets, slip)
            return Diagnosis(first.cause, f"{first.text}; or else {second.text}")
        return brackets or slip or self._remainder()

    def _mends(self, formula: Formula) -> bool:
        return agrees(self.domain, [formula], [self.derived])

    def _point(self, *formulas: Formula) -> Values | None:
        """A point at which the formulas, and the names that might replace theirs, have values."""
        names = [symbol(name) for name in self.domain.shown]
        for cloud in clouds(self.domain, [*formulas, *names], 400):
            for point in filter(None, map(cloud.point, range(min(len(cloud), 30)))):
                if all(point(formula).is_finite() for formula in formulas):
                    return point
        return None

    def _edit(self) -> Diagnosis | None:
        if self.printed is None:
            return None
        point = self._point(self.printed, self.derived) or self._point(
            self.derived, apply("add", *self._names())
        )
        if point is None:
            return None
        pieces = dict.fromkeys(_pieces(self.printed))
        if self.domain.written_out(self.derived).size < 400:
            with suppress(ArithmeticError):
                pieces |= dict.fromkeys(_pieces(self.prover.simplified(self.derived)))
        usable = [piece for piece in pieces if {*piece.names} <= {*point, *point.definitions}]
        found = edits(self.printed, point(self.derived), point, self.domain.shown, usable)
        edit = next((edit for edit in found[:_TESTED] if self._mends(edit.mended)), None)
        return Diagnosis(edit.cause, edit.text) if edit else None

    def _names(self) -> list[Formula]:
        names = [symbol(token.text) for token in self.tokens if token.kind == "name"]
        return [self.derived, *names]

    def _brackets(self) -> Diagnosis | None:
        if not (values := self._exact_values() or self._float_values()):
            return None
        *named, target = values
        table = {name.name: value for name, value in zip(self._names()[1:], named, strict=True)}
        for _, placing in zip(range(_TESTED), placings(self.tokens, table, target), strict=False):
            with suppress(FormulaError):
                if self._mends(read_formula(self.text, placing.tokens)):
                    changes = ", ".join(placing.changes)
                    return Diagnosis(BRACKETS, f"brackets alone explain it: {changes}")
        return None

    def _exact_values(self) -> list[Any] | None:
        derived, *names = formulas = self._names()
        has_functions = any(token.kind in ("function", "constant") for token in self.tokens)
        if has_functions or self.domain.unknowns or self.domain.ops(*formulas) - _RATIONAL_OPS:
            return None
        draws = random.Random(0)
        given = {name: fmpq(draws.randrange(2**14, 2**15)) for name in self.domain.free(*formulas)}
        with suppress(ValueError, ZeroDivisionError, KeyError):
            values = list(
                map(Values(given, self.domain.definitions, _RATIONALS), [*names, derived])
            )
            return values if values[-1] and not _has_root(self.tokens) else None
        return None

    def _float_values(self) -> list[Any] | None:
        derived, *names = self._names()
        point = self._point(derived, *names)
        return (
            point and [float(real_ball(point(formula))) for formula in (*names, derived)]
        ) or None

    def _remainder(self) -> Diagnosis | None:
        """The exact ratio or difference, if it is short beside the formulas themselves."""
        if self.printed is None:
            return None
        limit = min(_PIECE_SIZE, max(4, self.printed.size // 2))
        options = []
        for cause, sign, op, inverse in (
            ("term", " - ", "add", "neg"),
            ("factor", "/", "mul", "inv"),
        ):
            rest = apply(op, self.derived, apply(inverse, self.printed))
            with suppress(ArithmeticError):
                if (
                    self.prover.exact(rest).terms < 100
                    and (rest := self.prover.simplified(rest)).size <= limit
                ):
                    options.append(
                        (rest.size, cause, f"a missing {cause}: derived{sign}printed = {rest}")
                    )
        return Diagnosis(*min(options)[1:]) if options else None


def _has_root(tokens: list[Token]) -> bool:
    """Whether some exponent is more than a whole number."""
    after = (tokens[k + 1 : k + 4] for k, token in enumerate(tokens) if token.text == "^")
    return any(
        not (
            first.text.isdigit()
            or (len(rest) == 2 and rest[0].text.isdigit() and rest[1].text in ")}")
        )
        for first, *rest in filter(None, after)
    )


def _pieces(formula: Formula) -> Iterator[Formula]:
    """The short parts of a formula."""
    if (
        formula.op not in ("name", "number", "neg", "inv")
        and formula.names
        and formula.size <= _PIECE_SIZE
    ):
        yield formula
    for arg in formula.args:
        yield from _pieces(arg)
