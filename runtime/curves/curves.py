"""`curves`: the bifurcation curves in a box of two parameters, from no starting guess."""

from collections import deque
from collections.abc import Iterator

import numpy as np

from bifurca.core.errors import BifurcaError
from bifurca.core.modelfile import ModelLike, load
from bifurca.core.progress import progress
from bifurca.core.setting import Ranges, Start, Values, resolve
from bifurca.runtime.compiled import compiled
from bifurca.runtime.continuation.point import NoPoint
from bifurca.runtime.curves.family import Family
from bifurca.runtime.curves.junctions import codimension_two_points
from bifurca.runtime.curves.parts import describe
from bifurca.runtime.curves.result import Curve, Curves
from bifurca.runtime.curves.seeds import Seed, at_point, on_lines
from bifurca.runtime.curves.special import Survey
from bifurca.runtime.curves.systems import BRANCH
from bifurca.runtime.curves.tracing import Tracer
from bifurca.runtime.cycles.points import check_name, check_period, is_named
from bifurca.runtime.normal_forms.codim_one import NEIMARK_SACKER

_MOST_CURVES = 200
_MOST_LINES = 100


def curves(
    model: ModelLike,
    *,
    example: str | None = None,
    parameters: Values | None = None,
    start: Start | None = None,
    vary: Ranges | None = None,
    period: int = 1,
    at: str | None = None,
    lines: int = 2,
) -> Curves:
    """The fold, branch, flip and Neimark-Sacker curves, and the codimension-two points on them.

    Curves of cycles of least period `period` are picked up on the edges of the box, on `lines`
    lines across it each way, and at the points that other curves reveal. `at` keeps the curves of
    one named fixed point. `start` adds a guess, and starts the orbits under the figure.
    """
    model = load(model)
    model.require_map()
    check_period(period)
    if not isinstance(lines, int) or not 0 <= lines <= _MOST_LINES:
        raise BifurcaError(f"lines must be a whole number from 0 to {_MOST_LINES}, not {lines}")
    if at is not None:
        check_name(model, str(at))
    setting, kernel = resolve(model, example, parameters, start, vary, ranges=2), compiled(model)
    harvest = on_lines(kernel, setting, period, lines)
    family = Family(kernel, setting.parameters, setting.vary, period, harvest.sizes)
    with np.errstate(all="ignore"):
        surveys, failures = _explore(family, harvest.seeds)
        surveys = [survey for survey in surveys if at is None or _belongs(survey, at)]
        found = tuple(map(describe, surveys))
        points = codimension_two_points(family, surveys)
    return Curves(
        model=model,
        start=setting.start,
        parameters=setting.parameters,
        vary={span.name: (span.low, span.high) for span in setting.vary},
        period=period,
        curves=found,
        points=tuple(points),
        notes=(*_interruptions(found), *failures, *harvest.notes),
    )


def _explore(family: Family, seeds: list[Seed]) -> tuple[list[Survey], list[str]]:
    """The curves through the seeds and through their special points, and the seeds that failed."""
    tracers = {kind: Tracer(family, kind) for kind in (BRANCH, "fold", "flip", NEIMARK_SACKER)}
    waiting, failed = deque(seeds), []
    surveys: list[Survey] = []
    with progress(len(seeds), "following curves") as report:
        while waiting and len(surveys) < _MOST_CURVES:
            seed = waiting.popleft()
            report(max(len(seeds) - len(waiting), 0))
            try:
                trace = tracers[seed.kind].follow(seed.z)
            except NoPoint as reason:
                failed += [(seed, str(reason))] * any(seed is other for other in seeds)
                continue
            if trace:
                surveys.append(survey := Survey(family, trace))
                waiting.extend(s for special in survey.specials for s in at_point(family, special))
    notes = {
        (seed.kind, reason): f"No curve could be followed from the {seed.kind} point at "
        f"{_spelt(family.place(seed.z))}: {reason}."
        for seed, reason in failed
        if not tracers[seed.kind].knows(seed.z) and family.is_inside(seed.z)
    }
    unfinished = [f"The search ended after {_MOST_CURVES} curves; there are more."] * bool(waiting)
    return surveys, [*notes.values(), *unfinished]


def _belongs(survey: Survey, at: str) -> bool:
    family = survey.family
    points = map(family.cleaned, survey.path.z[1:-1])
    return any(
        is_named(family.kernel.model, at, family.name(z), family.cycle(z)[0]) for z in points
    )


def _interruptions(found: tuple[Curve, ...]) -> Iterator[str]:
    for i, curve in enumerate(found, 1):
        for end in curve.ends:
            if verb := {"stalled": "stalls", "stopped": "ends"}.get(end.kind):
                yield f"Curve {i} {verb} at {_spelt(end.parameters)}: {end.reason}."


def _spelt(place: dict[str, float]) -> str:
    return ", ".join(f"{name} = {value:.7g}" for name, value in place.items())
