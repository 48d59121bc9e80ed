"""Other placings of the printed brackets that give the derived value.

Thousands are tried, so they are evaluated straight from the tokens; the grammar reads only the few
that pass. For a rational formula the values are exact, and the shortness of printed/derived shows
when one factor has come right. That leads through several slips in one formula.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from flint import fmpq

from bifurca.core.formula.spelling import function_named
from bifurca.core.formula.tokens import Token
from bifurca.core.formula.values import FLOATS
from bifurca.derive.claims.reading.grammar import CLOSING, OPENING
from bifurca.derive.claims.reading.latex import Unseen

#: Tokens evaluated in all, which bounds the time in the same way on every machine.
_WORK = 1_200_000
_ROUNDS, _KEPT, _REPAIRS, _SHORT = 7, 2, 300, 70
_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, "neg": 3, "^": 4, "(": 0}
_FUNCTION = 5

#: A token as it is evaluated: "(", ")", an operator, "value" or "function"; its value; the token.
_Item = tuple[str, Any, Token]
_Row = tuple[_Item, ...]


@dataclass(frozen=True)
class Placing:
    tokens: list[Token]
    changes: list[str]


def placings(tokens: list[Token], values: Mapping[str, Any], target: Any) -> Iterator[Placing]:
    """`values` and `target` are all floats, or all exact (fmpq)."""
    exact = isinstance(target, fmpq)
    with suppress(KeyError):  # a token that only the grammar can evaluate
        printed = tuple(_item(token, values, exact) for token in tokens)
        for row in _search(printed, _distance(target, exact), exact):
            yield Placing(_tokens(row), _changes(printed, row))


def _item(token: Token, values: Mapping[str, Any], exact: bool) -> _Item:
    if token.kind == "number":
        value = Fraction(Decimal(token.text))
        return "value", fmpq(*value.as_integer_ratio()) if exact else float(value), token
    if token.kind == "name":
        return "value", values[token.text], token
    if token.kind == "constant":
        return "value", {"pi": math.pi, "e": math.e}[token.text], token
    if token.kind == "function" or token.text == "√":
        return "function", FLOATS[function_named(token.text.replace("√", "sqrt")) or ""], token
    bracket = "(" if token.text in OPENING else ")" if token.text in CLOSING else None
    return bracket or {sign: sign for sign in "+-*/^"}[token.text], None, token


def _distance(target: Any, exact: bool) -> Callable[[_Row], float]:
    """Zero for the derived value."""

    def distance(row: _Row) -> float:
        try:
            value = _evaluate(row)
            if not exact:
                return 0 if abs(value - target) <= 1e-9 * abs(target) else math.inf
            return 0 if value == target else (value / target).height_bits()
        except (ArithmeticError, IndexError, TypeError, ValueError, AttributeError):
            return math.inf

    return distance


def _search(printed: _Row, distance: Callable[[_Row], float], exact: bool) -> Iterator[_Row]:
    front = _balanced(printed)
    yield from (row for row in front if row != printed and distance(row) == 0)
    front = sorted(front, key=distance)[: _KEPT + 1] if exact else front
    seen, work = {_key(row) for row in front}, 0
    for turn in range(_ROUNDS if exact else 1):
        scored = []
        for row in front:
            limit = distance(row)
            for other in _neighbours(row, pairs=not turn and len(row) <= _SHORT):
                if (key := _key(other)) in seen:
                    continue
                seen.add(key)
                if (work := work + len(other)) > _WORK:
                    return
                if (score := distance(other)) == 0:
                    yield other
                elif score < limit:
                    scored.append((score, other))
        front = [row for _, row in sorted(scored, key=lambda pair: pair[0])[:_KEPT]]


def _key(row: _Row) -> str:
    return "".join([item[0][0] for item in row])


def _is_free(item: _Item, *kinds: str) -> bool:
    return item[0] in kinds and not isinstance(item[2], Unseen)


def _groups(row: _Row) -> list[list[int]]:
    """The places in each numerator, denominator, root and so on, which no bracket can leave."""
    done: list[list[int]] = []
    open_groups: list[list[int]] = [[]]
    for place, (kind, _, token) in enumerate(row):
        if isinstance(token, Unseen) and kind == ")":
            done.append(open_groups.pop())
        open_groups[-1].append(place)
        if isinstance(token, Unseen) and kind == "(":
            open_groups.append([])
    return [group for group in done + open_groups if group]


def _new(kind: str) -> _Item:
    return kind, None, Token("sign", kind, -1)


def _balanced(row: _Row) -> list[_Row]:
    """The plainest ways to make the brackets pair: one is added at an end or a /, or one is dropped."""
    rows = [row]
    for _ in range(8):
        mended = [fixed for current in rows for fixed in _one_repair(current)]
        if not mended:
            return rows
        rows = list({_key(fixed): fixed for fixed in mended}.values())[:_REPAIRS]
    return []


def _one_repair(row: _Row) -> Iterator[_Row]:
    for group in _groups(row):
        depth = 0
        for place in group:
            depth += _is_free(row[place], "(") - _is_free(row[place], ")")
            if depth < 0:
                break
        if depth:
            extra, missing = "()" if depth > 0 else ")("
            slashes = [k + (depth < 0) for k in group if row[k][0] == "/"]
            for end in (group[-1] + 1 if depth > 0 else group[0], *slashes):
                yield (*row[:end], _new(missing), *row[end:])
            for k in group:
                if k <= place and _is_free(row[k], extra):
                    yield row[:k] + row[k + 1 :]
            return


def _neighbours(row: _Row, pairs: bool) -> Iterator[_Row]:
    """With one bracket moved; with `pairs`, also with a pair added or dropped."""
    for group in _groups(row):
        ends = [k + 1 for k in group if row[k][0] in ("value", ")")]
        starts = [k for k in group if row[k][0] in ("value", "(", "function")]
        starts = [k for k in starts if not k or row[k - 1][0] != "function"]
        for kind, places in ((")", ends), ("(", starts)):
            for old in group:
                if _is_free(row[old], kind) and row[old - 1][0] != kind:
                    rest, moved = row[:old] + row[old + 1 :], row[old]
                    for new in places:
                        new -= new > old
                        yield (*rest[:new], moved, *rest[new:])
        for first in starts if pairs else ():
            for last in (end for end in ends if end > first + 1):
                yield (*row[:first], _new("("), *row[first:last], _new(")"), *row[last:])
                if _is_free(row[first], "(") and _is_free(row[last - 1], ")"):
                    yield row[:first] + row[first + 1 : last - 1] + row[last:]


def _evaluate(row: _Row) -> Any:
    """By the shunting yard. Raises IndexError if the brackets do not pair."""
    values: list[Any] = []
    waiting: list[tuple[int, Any]] = [(0, "(")]
    after_value = False
    for kind, value, _ in (*row, _new(")")):
        if after_value and kind in ("value", "(", "function"):
            _reduce(values, waiting, 2)
            waiting.append((2, "*"))
            after_value = False
        if kind == "value":
            values.append(value)
        elif kind == ")":
            _reduce(values, waiting, 1)
            waiting.pop()
        elif after_value:
            _reduce(values, waiting, _BINDING[kind] + (kind == "^"))
            waiting.append((_BINDING[kind], kind))
        elif kind == "function":
            waiting.append((_FUNCTION, value))
        elif kind != "+":
            waiting.append((0, "(") if kind == "(" else (_BINDING["neg"], "neg"))
        after_value = kind in ("value", ")")
    if waiting or len(values) != 1:
        raise IndexError
    return values[0]


def _reduce(values: list[Any], waiting: list[tuple[int, Any]], binding: int) -> None:
    while waiting[-1][0] >= binding:
        op, right = waiting.pop()[1], values.pop()
        if op == "*":
            values[-1] *= right
        elif op == "+":
            values[-1] += right
        elif op == "-":
            values[-1] -= right
        elif op == "/":
            values[-1] /= right
        elif op == "^":
            if isinstance(right, fmpq) and (right.q != 1 or abs(right) > 50):
                raise OverflowError
            values[-1] **= int(right) if isinstance(right, fmpq) else right
        else:
            values.append(-right if op == "neg" else op(right))


def _tokens(row: _Row) -> list[Token]:
    """With every printed bracket round, since a moved one may now meet another kind."""
    return [
        Token("sign", i[0], max(i[2].position, 0)) if _is_free(i, "(", ")") else i[2] for i in row
    ]


def _changes(printed: _Row, mended: _Row) -> list[str]:
    """What to add and to drop, each with the column before which it stands."""

    def tally(row: _Row) -> dict[tuple[int, str], int]:
        counts: dict[tuple[int, str], int] = {}
        passed = 0
        for item in row:
            if _is_free(item, "(", ")"):
                counts[passed, item[0]] = counts.get((passed, item[0]), 0) + 1
            else:
                passed += 1
        return counts

    fixed = [item[2] for item in printed if not _is_free(item, "(", ")")]
    before, after, changes = tally(printed), tally(mended), []
    for passed, kind in sorted(before.keys() | after.keys()):
        if count := after.get((passed, kind), 0) - before.get((passed, kind), 0):
            place = (
                f"before column {fixed[passed].position + 1}"
                if passed < len(fixed)
                else "at the end"
            )
            changes.append(f"{'add' if count > 0 else 'drop'} '{kind * abs(count)}' {place}")
    return changes
