"""Judging the claims of one file, a step at a time, so that each step can have its own budget."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from flint import ctx

from bifurca.core.errors import BifurcaError, within
from bifurca.core.formula.tokens import FormulaError
from bifurca.core.formula.tree import Formula, apply
from bifurca.core.series.functions import NotSmooth
from bifurca.derive.claims.equalities import as_one_root, judge_equality, unreadable
from bifurca.derive.claims.file import Claim, Claims
from bifurca.derive.claims.judging.arithmetic import BITS
from bifurca.derive.claims.locating import Choices, Store
from bifurca.derive.claims.outcome import Outcome, all_of
from bifurca.derive.claims.quantities.registry import Value, Words
from bifurca.derive.claims.reader import is_condition
from bifurca.derive.claims.reading import layout
from bifurca.derive.claims.reading.grammar import read_condition, read_formula, signed
from bifurca.derive.claims.statements import judge_inequality, judge_region, judge_word
from bifurca.derive.claims.subject import Subject
from bifurca.derive.claims.verdict import (
    DIFFERS,
    HOLDS,
    UNDECIDED,
    UNREADABLE,
    Absent,
    Empty,
    Finding,
    Undecided,
)
from bifurca.derive.exact.field import NoClosedForm

_MOST_ALTERNATIVES = 100
#: A first finding with this distance says nothing of the formula: there was none to compare with.
_ABSENT = 1e300


class Examiner:
    def __init__(self, claims: Claims) -> None:
        self._store = Store(claims)
        self._steps: Iterator[Finding] = iter(())

    def begin(self, index: int, direct: bool) -> Finding | None:
        """The verdict on a claim. With `direct`, nothing is solved for in closed form."""
        self._steps = self._findings(self._store.claims.claims[index], direct)
        return self.advance()

    def advance(self) -> Finding | None:
        """The last finding with more evidence, until there is none to add."""
        with ctx.workprec(BITS):
            return next(self._steps, None)

    def _findings(self, claim: Claim, direct: bool) -> Iterator[Finding]:
        with within(f"claim {claim.id}"):
            upper, has_signs = self._any_of(claim, 1, direct)
            outcome = upper
            if has_signs:
                lower = self._any_of(claim, -1, direct)[0]
                outcome = all_of([("upper signs", upper), ("lower signs", lower)])
        yield outcome.finding
        yield (finding := outcome.deepened())
        with suppress(ArithmeticError, NotSmooth, Undecided):
            yield replace(finding, derived=outcome.closed_form() or finding.derived)

    def _any_of(self, claim: Claim, sign: int, direct: bool) -> tuple[Outcome, bool]:
        """The claim is tried on each point and root that it may mean, until it holds for one."""
        choices: Choices | None = Choices()
        outcomes, mismatches, has_signs = [], [], False
        while choices and len(outcomes) < _MOST_ALTERNATIVES:
            subject = Subject(self._store, claim, choices, sign, direct)
            outcomes.append(_remarked(_attempt(subject), subject.remarks))
            has_signs |= subject.has_signs
            if outcomes[-1].finding.verdict == HOLDS:
                return outcomes[-1], has_signs
            mismatches += subject.mismatches if subject.is_one_formula else []
            choices = choices.following()
        if mixed := as_one_root(mismatches):
            return Outcome(mixed, derived=_nearest(outcomes).closed_form), has_signs
        return _nearest(outcomes), has_signs


def _attempt(subject: Subject) -> Outcome:
    try:
        with within("of"):
            value = _subject_matter(subject)
        try:
            return _judge(subject, value)
        except FormulaError as error:
            return Outcome(unreadable(error))
    except _BadAbbreviation as error:
        return Outcome(unreadable(error.args[0]))
    except Absent as reason:
        return Outcome(Finding(DIFFERS, str(reason)), _ABSENT)
    except Empty as reason:
        return Outcome(Finding(UNDECIDED, f"empty: {reason}", cause="empty"), _ABSENT)
    except (Undecided, NotSmooth, NoClosedForm) as reason:
        return Outcome(Finding(UNDECIDED, str(reason)))
    except ZeroDivisionError as reason:
        return Outcome(Finding(UNDECIDED, f"it is not defined there: {reason}"), _ABSENT)


class _BadAbbreviation(Exception):
    """Abbreviations are printed matter too, so that a bad one spoils only the claims that use it."""


def _subject_matter(subject: Subject) -> Value | None:
    if not (of := subject.reader.of):
        return None
    try:
        value = subject.reader.value(of)
    except FormulaError as error:
        raise (
            _BadAbbreviation(error) if "[let]" in str(error).split("column")[0] else error
        ) from None
    subject.has_point |= of in subject.model.states
    return value


def _judge(subject: Subject, value: Value | None) -> Outcome:
    if isinstance(value, Words):
        return judge_word(subject, value)
    reader, text = subject.reader, subject.claim.text
    tokens = reader.printed()
    if isinstance(value, Formula) and is_condition(value):
        return judge_region(subject, value, reader.defined(read_condition(text, tokens)))
    if value is None:
        sides = layout.split(tokens, "=")
        if len(sides) == 1 or any(
            layout.has_relation(s) or len(layout.split(s, ",", "and", "or")) > 1 for s in sides
        ):
            if not layout.has_relation(tokens):
                raise BifurcaError("needs `of`, unless it is an equation or an inequality")
            return judge_inequality(subject, reader.defined(read_condition(text, tokens)))
        value = reader.defined(read_formula(text, signed(sides[0], subject.sign)))
        members = [("=", side) for side in sides[1:]]
    else:
        members = layout.members(text, tokens)
    parts = []
    for count, (relation, member) in enumerate(members, 1):
        if relation == "=":
            subject.has_signs |= signed(member, 1) != member
            parts.append(
                (
                    "the equation" if count == 1 else f"member {count}",
                    judge_equality(subject, value, member),
                )
            )
        elif isinstance(value, Formula):
            left = (
                [
                    member[0]._replace(kind=k, text=t)
                    for k, t in (("name", "<of>"), ("sign", relation))
                ]
                if member
                else []
            )
            condition = reader.defined(read_condition(text, [*left, *member])).substitute(
                {"<of>": value}
            )
            parts.append(
                (
                    f"the inequality with {relation}",
                    judge_inequality(subject, apply("and", condition)),
                )
            )
        else:
            raise BifurcaError("an inequality needs one value in `of`")
    subject.is_one_formula = len(parts) == 1 and isinstance(value, Formula)
    return all_of(parts)


def _remarked(outcome: Outcome, remarks: list[str]) -> Outcome:
    if not remarks or outcome.finding.verdict == UNREADABLE:
        return outcome

    def remarked(finding: Finding) -> Finding:
        return replace(
            finding, evidence=f"{finding.evidence} ({'; '.join(dict.fromkeys(remarks))})"
        )

    return replace(
        outcome, finding=remarked(outcome.finding), deepen=lambda: remarked(outcome.deepened())
    )


def _nearest(outcomes: list[Outcome]) -> Outcome:
    """Of alternatives none of which holds: one that is open, or the best explained, or the nearest."""
    outcomes = [o for o in outcomes if o.distance < _ABSENT] or sorted(
        outcomes, key=lambda o: o.finding.verdict == DIFFERS
    )[:1]
    if undecided := [outcome for outcome in outcomes if outcome.finding.verdict == UNDECIDED]:
        return undecided[0]
    ranked = sorted(outcomes, key=lambda outcome: outcome.distance)
    chosen = [ranked[0]]

    def deepen() -> Finding:
        findings = []
        for outcome in ranked[:4]:
            findings.append(outcome.deepened())
            if findings[-1].diagnosis and outcome.deepen and not outcome.finding.diagnosis:
                chosen[0] = outcome
                return findings[-1]
        return findings[0]

    return replace(ranked[0], deepen=deepen, derived=lambda: chosen[0].closed_form())
