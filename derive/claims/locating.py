"""The fixed point and the bifurcation that a claim is about, as the derivation gives them."""

from __future__ import annotations

import copy
import re
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

from bifurca.core.errors import BifurcaError, unknown, within
from bifurca.core.formula.spelling import respell
from bifurca.core.formula.tree import Formula, apply, number, symbol
from bifurca.core.model import Model
from bifurca.core.setting import known_name
from bifurca.derive.basis import Basis, read_basis, read_kind
from bifurca.derive.claims.file import Claim, Claims
from bifurca.derive.claims.quantities.registry import model_keys
from bifurca.derive.claims.reading.names import name_of
from bifurca.derive.claims.verdict import Absent, Empty
from bifurca.derive.continuous.region import conjuncts
from bifurca.derive.critical import Critical, critical_points
from bifurca.derive.exact.locus import Locus
from bifurca.derive.points import Point, fixed_points
from bifurca.derive.system import System

_T = TypeVar("_T")


class Store:
    """What has been derived for earlier claims of a file."""

    def __init__(self, claims: Claims) -> None:
        self.claims = claims
        #: The ids of the claims whose `of` has turned out to be a condition.
        self.regions: set[str] = set()
        self._kept: dict[Hashable, Any] = {}

    def get(self, key: Hashable, make: Callable[[], _T]) -> _T:
        if key not in self._kept:
            self._kept[key] = make()
        kept: _T = self._kept[key]
        return kept

    def model(self, claim: Claim) -> Model:
        """The file's model, as the claim's keys change it."""
        keys = {key: claim.get(key) for key in ("ignore", *model_keys()) if key in claim.keys}

        def make() -> Model:
            model = self.claims.model
            for key, change in model_keys().items():
                with within(key):
                    model = change(model, keys[key]) if key in keys else model
            with within("ignore"):
                ignored = {
                    known_name(name_of(name), model.settable) for name in keys.get("ignore", ())
                }
            return _assuming(model, lambda condition: ignored.isdisjoint(condition.names))

        return self.get(("model", repr(keys)), make)

    def system(self, model: Model, values: Mapping[str, Formula], step: bool) -> System:
        """Values that are given win over what the model assumes of them."""

        def make() -> System:
            return System(_assuming(model, lambda c: not {*c.names} <= values.keys()), values, step)

        return self.get(("system", id(model), repr(sorted(values.items())), step), make)


def _assuming(model: Model, keeps: Callable[[Formula], bool]) -> Model:
    changed = copy.copy(model)
    changed.assumptions = tuple(filter(keeps, conjuncts(model.assumptions)))
    return changed


@dataclass
class Choices:
    """Which of several points or roots is meant. A claim is tried on each in turn."""

    taken: list[int] = field(default_factory=list)
    counts: list[int] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    def choose(
        self, options: Sequence[_T], what: str, name: Callable[[_T], str] | None = None
    ) -> _T:
        turn = len(self.counts)
        self.counts.append(len(options))
        self.taken += [0] * (turn == len(self.taken))
        chosen = options[self.taken[turn]]
        if len(options) > 1:
            which = name(chosen) if name else f"number {self.taken[turn] + 1}"
            self.remarks.append(f"{which} of the {len(options)} {what}")
        return chosen

    def following(self) -> Choices | None:
        for turn in reversed(range(len(self.counts))):
            if self.taken[turn] + 1 < self.counts[turn]:
                return Choices([*self.taken[:turn], self.taken[turn] + 1])
        return None


def read_on(model: Model, text: str) -> tuple[str, str]:
    """A kind of bifurcation and its parameter, from "flip, a" or "flip(a)"."""
    parts = [part for part in re.split(r"[,()]", text) if part.strip()]
    if len(parts) != 2:
        raise BifurcaError(f'expected a kind and a parameter, such as "flip, a", not {text!r:.60}')
    return read_kind(parts[0]), known_name(name_of(parts[1]), model.settable)


def find_basis(store: Store, model: Model, value: object) -> Basis:
    bases = store.claims.bases
    if isinstance(value, str) and value not in bases:
        raise unknown("basis", value, bases)
    with within(f"[bases.{value}]" if isinstance(value, str) else "basis"):
        return read_basis(model, bases[value] if isinstance(value, str) else value)


@dataclass
class Location:
    """`at` is a name, or None for any point. With `direct`, nothing is solved in closed form."""

    store: Store
    choices: Choices
    model: Model
    values: Mapping[str, Formula]
    at: str | None
    on: tuple[str, str] | None
    direct: bool

    def __post_init__(self) -> None:
        spellings = {name_of(text): name for name, text in self.model.latex.items()}
        written = self.at and name_of(self.at)
        self.declared = written and respell(
            spellings.get(written, written), self.model.fixed_points
        )
        self.is_interior = not self.declared and (self.at or "").lower() == "interior"

    @cached_property
    def system(self) -> System:
        """With the numbers put in, so that special values get their own fixed points."""
        model = self.model
        names = {*model.equation_names} - {*(model.scheme.names if model.scheme else ())}
        # The names that the derivation gives to points are those for general parameters.
        if self.at and not (self.declared or self.is_interior):
            names = set()
        values = {
            name: value for name, value in self.values.items() if name in names - {*model.states}
        }
        is_step = bool(self.on and model.scheme and self.on[1] in model.scheme.names)
        return self.store.system(model, values, is_step)

    @cached_property
    def point(self) -> Point:
        system = self.system
        if self.direct:
            pieces = [(p, Locus((), p.rest, system.states)) for p in system.pieces]
            return self.choices.choose([Point(system, *pair) for pair in pieces], "smooth pieces")
        found = self.store.get(("points", id(system)), lambda: fixed_points(system))
        points = list(found.points)
        if self.is_interior:
            points = [point for point in points if all(value != 0 for value in point.state)]
        elif self.declared:
            named = [p for p in points if re.fullmatch(rf"{self.declared}(_\d+)?", p.name)]
            points = named or points
        elif self.at:
            points = [found.find(name_of(self.at))]
        if not points:
            raise Empty(
                "the model has no such fixed point" + " at these values" * bool(self.values)
            )
        return self.choices.choose(
            points, "fixed points that fit", lambda point: f"{point.name}, one"
        )

    @property
    def identity(self) -> list[Formula]:
        """What tells the point from the other solutions of its equations."""
        if self.declared and (
            self.point.locus.unknowns or not self.point.name.startswith(self.declared)
        ):
            return [self.model.fixed_points[self.declared]]
        if self.direct and self.at and not self.is_interior:
            raise Empty(
                f"'{self.at}' is not declared in [fixed_points], and can't be told from the others"
            )
        unknowns = self.point.locus.unknowns if self.is_interior else ()
        return [apply("!=", symbol(name), number(0)) for name in unknowns]

    def criticals(self, kind: str, parameter: str) -> list[Critical]:
        point = self.point
        found = self.store.get(
            ("critical", id(point), kind, parameter),
            lambda: critical_points(point, kind, parameter),
        )
        if not found:
            raise Absent(
                f"the derivation finds no {kind} point of {point.name} as {parameter} varies"
            )
        return found

    @cached_property
    def critical(self) -> Critical:
        assert self.on
        return self.choices.choose(self.criticals(*self.on), "critical values")
