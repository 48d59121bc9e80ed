"""Where curves are picked up: on lines across the box, and at codimension-two points."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, product

import numpy as np

from bifurca.core.progress import progress
from bifurca.core.setting import Setting
from bifurca.runtime.bifurcations.events import Event
from bifurca.runtime.bifurcations.search import Search, search
from bifurca.runtime.compiled import Compiled
from bifurca.runtime.continuation.point import Array
from bifurca.runtime.curves.family import Family
from bifurca.runtime.curves.special import Special, critical_pairs
from bifurca.runtime.curves.systems import BRANCH, is_branch_point
from bifurca.runtime.cycles.search import typical_sizes
from bifurca.runtime.normal_forms.codim_one import NEIMARK_SACKER

#: Edges are searched from just inside, since a model often degenerates at a round value.
_INSET = 0.00137
#: With more branches a line than this in store, no further line is searched.
_BRANCHES = 30
#: So many points with the same multipliers may come from a finite symmetry; more are copies.
_ALIKE = 8
_COPIES = "Many points repeat others with the same multipliers; two of each kind were followed."
#: The curves that pass through each kind of point.
_THROUGH = {
    "R1": ("fold", NEIMARK_SACKER),
    "R2": ("flip", NEIMARK_SACKER),
    "LPPD": ("fold", "flip"),
    "LPNS": ("fold", NEIMARK_SACKER),
    "PDNS": ("flip", NEIMARK_SACKER),
    "NSNS": (NEIMARK_SACKER,),
}


@dataclass(frozen=True)
class Seed:
    kind: str
    z: Array


@dataclass(frozen=True)
class Harvest:
    seeds: list[Seed]
    #: The usual size of each state.
    sizes: Array
    notes: list[str]


def on_lines(kernel: Compiled, setting: Setting, period: int, inner: int) -> Harvest:
    """The bifurcations on `inner` lines each way, and on the edges."""
    shares = [(k + 0.9573) / (inner + 1) for k in range(inner)] + [_INSET, 1 - _INSET]
    lines = list(product(shares, (setting.vary, setting.vary[::-1])))
    searches: list[Search] = []
    with progress(len(lines), "searching lines") as report:
        for share, (along, held) in lines:
            report(len(searches))
            values = setting.parameters | {held.name: held.low + share * (held.high - held.low)}
            found = search(kernel, values, along.name, along.low, along.high, period, setting.start)
            searches.append(found)
            if len(searches) % 2 == 0 and sum(len(s.branches) for s in searches) > _BRANCHES * len(
                lines
            ):
                break
    every = [found.events for found in searches]
    kept = [_without_copies(events) for events in every]
    seeds = [_seed(event, setting) for events in kept for event in events]
    copies = len(seeds) < sum(map(len, every))
    notes = [*_coverage(searches, len(lines), inner), *[_COPIES] * copies]
    return Harvest(seeds, _sizes(searches, list(chain(*kept))), notes)


def _sizes(searches: list[Search], events: list[Event]) -> Array:
    """The sizes at the bifurcations; small ones are raised towards those of their branches."""
    floors = [found.family.floor for found in searches if found.events]
    if not events:
        return searches[0].family.floor
    floor = np.median(floors, axis=0)
    sizes = typical_sizes(np.array([event.cycle for event in events]), floor.tolist())
    return np.asarray(np.clip(floor, sizes, 30 * sizes))


def _coverage(searches: list[Search], planned: int, inner: int) -> Iterator[str]:
    if any(found.singular for found in searches):
        yield (
            "Some points are not isolated, or not simple, so they were not followed. "
            "If a quantity is conserved, use it to eliminate a state."
        )
    where = f"the edges and {inner} lines each way"
    if len(searches) < planned:
        where = f"only {len(searches)} of {planned} lines, since there are so many branches"
    yield f"Curves were picked up on {where}; one that meets no line and no other curve is missed."
    if doubts := dict.fromkeys(doubt for found in searches for doubt in found.doubts):
        yield f"The search of those lines is not known to be complete: {'; '.join(doubts)}."


def _without_copies(events: list[Event]) -> list[Event]:
    """A map that is periodic in a state repeats each point without end: the nearest two stay."""

    def alike(a: Event, b: Event) -> bool:
        if a.kind != b.kind or abs(a.value - b.value) > 1e-8 * a.family.span.scale(a.value):
            return False
        return np.allclose(np.poly(a.multipliers), np.poly(b.multipliers), rtol=1e-6, atol=1e-6)

    groups: list[list[Event]] = []
    for event in sorted(events, key=lambda event: np.abs(event.cycle).max()):
        if not (group := next((group for group in groups if alike(group[0], event)), None)):
            groups.append(group := [])
        group.append(event)
    return [event for group in groups for event in (group if len(group) <= _ALIKE else group[:2])]


def _seed(event: Event, setting: Setting) -> Seed:
    values = event.family.equations.parameters(event.value)
    z = np.append(event.cycle, [values[span.name] for span in setting.vary])
    if event.kind != NEIMARK_SACKER:
        return Seed(event.kind if event.kind in ("fold", "flip") else BRANCH, z)
    upper = min(event.multipliers, key=lambda value: (value.imag <= 0, abs(abs(value) - 1)))
    return Seed(NEIMARK_SACKER, np.append(z, 2 - 2 * upper.real))


def at_point(family: Family, special: Special) -> Iterator[Seed]:
    """The curves that a codimension-two point promises, the one that found it among them."""
    z = special.z[: family.count + 2]
    kinds = _THROUGH.get(special.label, ())
    if "fold" in kinds and is_branch_point(family, z):
        yield Seed(BRANCH, z)  # the others are singular here
        return
    for kind in kinds:
        if kind != NEIMARK_SACKER:
            yield Seed(kind, z)
        elif special.label in ("R1", "R2"):
            yield Seed(kind, np.append(z, 0.0 if special.label == "R1" else 4.0))
        else:
            pairs = critical_pairs(family.multipliers(z))
            yield from (Seed(kind, np.append(z, 2 - 2 * pair.real)) for pair in pairs)
