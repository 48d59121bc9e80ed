"""Where curves are picked up: on lines across the box, and at codimension-two points."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from bifurca.core.progress import progress
from bifurca.core.setting import Setting
from bifurca.runtime.bifurcations.events import Event
from bifurca.runtime.cycles.search import typical_sizes
from bifurca.runtime.bifurcations.search import search
from bifurca.runtime.compiled import Compiled
from bifurca.runtime.continuation.point import Array
from bifurca.runtime.curves.family import Family
from bifurca.runtime.curves.special import Special, critical_pairs
from bifurca.runtime.curves.systems import BRANCH, is_branch_point
from bifurca.runtime.normal_forms.codim_one import NEIMARK_SACKER

#: Edges are searched from just inside, since a model often degenerates at a round value.
_INSET = 0.00137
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
    #: Why the search of a line may have missed a bifurcation.
    doubts: list[str]


def on_lines(kernel: Compiled, setting: Setting, period: int, inner: int) -> Harvest:
    """The bifurcations on `inner` lines each way, then on the edges."""
    shares = [(k + 0.9573) / (inner + 1) for k in range(inner)] + [_INSET, 1 - _INSET]
    lines = list(product(shares, (setting.vary, setting.vary[::-1])))
    seeds, floors, doubts = [], [], []
    with progress(len(lines), "searching lines") as report:
        for done, (share, (along, held)) in enumerate(lines):
            report(done)
            values = setting.parameters | {held.name: held.low + share * (held.high - held.low)}
            found = search(kernel, values, along.name, along.low, along.high, period, setting.start)
            for event in found.events:
                place = values | {along.name: event.value}
                seeds.append(_seed(event, [place[span.name] for span in setting.vary]))
            floors.append(found.family.floor)
            doubts += found.doubts
    n = kernel.dimension
    cycles = np.reshape([seed.z[: period * n] for seed in seeds], (-1, period, n))
    sizes = np.maximum(typical_sizes(cycles, np.median(floors, axis=0)), np.median(floors, axis=0))
    return Harvest(seeds, sizes, list(dict.fromkeys(doubts)))


def _seed(event: Event, place: list[float]) -> Seed:
    z = np.append(event.cycle, place)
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
