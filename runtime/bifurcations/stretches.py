"""Branches cut at their events and at the ends of the range, into parts of one type each."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from bifurca.runtime.bifurcations.branch import Branch
from bifurca.runtime.bifurcations.family import Family
from bifurca.runtime.bifurcations.result import Stretch
from bifurca.runtime.continuation.point import Array, interpolate
from bifurca.runtime.cycles.stability import stability


def stretches(branch: Branch) -> Iterator[Stretch]:
    points, family = branch.path.points, branch.family
    cuts = [(0.0, points[0].z), *branch.cuts, (len(points) - 1.0, points[-1].z)]
    for (start, first), (end, last) in pairwise(cuts):
        if end <= start:
            continue
        places = np.linspace(start, end, 4 + int(2 * (end - start)))[1:-1]
        inner = (interpolate(*points[int(s) : int(s) + 2], s % 1) for s in places)
        curve = np.array([first, *inner, last])
        inside = curve[1:-1][
            (curve[1:-1, -1] >= family.span.low) & (curve[1:-1, -1] <= family.span.high)
        ]
        if len(inside):
            yield _stretch(
                family, curve, inside[np.linspace(0, len(inside) - 1, 7)[1:-1].astype(int)]
            )


def _stretch(family: Family, curve: Array, samples: Array) -> Stretch:
    """The samples are interpolated, so they vote on the name and the type."""
    equations, values = family.equations, curve[:, -1]
    names = Counter(
        equations.model.name_of(family.tidy(z)[:-1].tolist(), equations.parameters(z[-1]))
        if family.period == 1
        else None
        for z in samples
    )
    types = Counter(
        "undecided" if family.on_kink(z) else stability(family.spectrum(z)) for z in samples
    )
    low, high = np.clip([values.min(), values.max()], family.span.low, family.span.high).tolist()
    cycles = curve[:, :-1].reshape(-1, *equations.shape)
    return Stretch(
        names.most_common(1)[0][0],
        family.period,
        types.most_common(1)[0][0],
        (low, high),
        values,
        cycles,
    )
