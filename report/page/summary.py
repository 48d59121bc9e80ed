"""The opening of a report: what was found, in plain words."""

from collections import Counter
from collections.abc import Iterator

from bifurca.report import words
from bifurca.report.attempt import attempt
from bifurca.report.exhibits import fates
from bifurca.report.page import telling
from bifurca.report.page.study import Study
from bifurca.runtime.bifurcations.result import Bifurcations
from bifurca.runtime.sweeps.result import Sweep

_MOST_NAMED, _MOST_TOLD = 4, 5


def summary(study: Study) -> list[str]:
    """Paragraphs. Those that start with "- " are items under the one before them."""
    frame, found = study.frame, study.attractor.result
    rest = [*_fixed_points(study), *_equilibria(study)]
    if found:
        rest.append(f"From {words.state(found.start)}, the orbit {words.fate(found)}.")
    elif not frame.model.is_map:
        rest += study.standard[0].exhibit.findings
    paragraphs = [" ".join(rest)]
    for scan, plate, new in study.scans:
        if plate is None:
            paragraphs += _scan(scan, "As")
            paragraphs += [_irregular(attempt(fates.along, frame.along).result)]
        elif any(map(words.changes_stability, new)):
            paragraphs += _scan(scan, f"At the setting of {plate.label}, as")
    if frame.model.is_map and not frame.spans:
        paragraphs.append("The model has no parameter to vary, so no bifurcation was looked for.")
    if verdicts := study.verification.result:
        paragraphs.append(f"What is printed was compared with the derivation, in {verdicts.totals}")
    paragraphs += [
        f"Missing from this report: {part}. {why}" for part, why in study.problems.items()
    ]
    return [paragraph for paragraph in paragraphs if paragraph]


def _opening(study: Study) -> str:
    held = study.frame.base.setting.parameters
    if len(held) > 8:
        return "At the parameter values below, the"
    return f"At {words.values(held)}, the" if held else "The"


def _fixed_points(study: Study) -> Iterator[str]:
    if not (found := study.points.result):
        return
    amount = words.count(len(found.points), "fixed point")
    if not all(point.isolated for point in found.points):
        amount = "a continuum of fixed points"
    hedge = "has" if found.complete else "shows, in a search that may not be complete,"
    yield f"{_opening(study)} map {hedge} {amount}."
    sinks = [words.point(p.name, p.state) for p in found.points if p.type == "sink"]
    unsure = sum(point.type not in ("sink", "saddle", "source") for point in found.points)
    yield from _stable(sinks, len(found.points), unsure)


def _equilibria(study: Study) -> Iterator[str]:
    if not (found := study.equilibria.result):
        return
    amount = words.count(len(found.equilibria), "equilibrium", "equilibria")
    hedge = "has" if found.complete else "shows, in a search that may not be complete,"
    yield f"{_opening(study)} Caputo system {hedge} {amount}."
    stable = [words.point(point.name, point.state) for point in found.equilibria if point.stable]
    unsure = sum(point.stable is None for point in found.equilibria)
    yield from _stable(stable, len(found.equilibria), unsure)
    for point in [point for point in found.equilibria if point.critical_order][:_MOST_NAMED]:
        order = words.number(point.critical_order)
        yield f"The point {words.point(point.name, point.state)} is stable below the order {order}."


def _stable(names: list[str], total: int, unsure: int) -> Iterator[str]:
    if len(names) > _MOST_NAMED:
        yield f"{len(names)} of them are stable."
    elif names:
        yield f"The stable {'ones are' if names[1:] else 'one is'} {words.listing(names)}."
    elif total and not unsure:
        yield "None is stable." if total > 1 else "It is unstable."
    if unsure:
        yield f"For {unsure if total > 1 else 'it'}, the linearisation does not decide the type."


def _scan(scan: Bifurcations, lead: str) -> Iterator[str]:
    low, high = map(words.number, scan.range)
    found = scan.bifurcations
    amount = words.count(len(found), "bifurcation")
    verb = "there is" if len(found) < 2 else "there are"
    text = f"{lead} `{scan.vary}` runs from {low} to {high}, "
    text += (
        f"{verb} {amount}" if scan.complete else f"a search that may not be complete finds {amount}"
    )
    text += " of fixed points" + " and cycles" * bool(scan.cascades) + "."
    others = Counter(point.kind for point in scan.irregular)
    if others:
        kinds = (words.count(amount, f"{kind} point") for kind, amount in others.items())
        text += f" The branches also have {words.listing(kinds)}."
    told = list(filter(words.changes_stability, found))
    if found and len(told) < len(found):
        text += f" A stable state begins or ends at {len(told) or 'none'} of them."
    yield text
    for point in told[:_MOST_TOLD]:
        subject = words.point(point.name, point.state) if point.period == 1 else "a cycle"
        outcomes = {
            "agrees": " Iteration confirms this.",
            "differs": " Iteration does not confirm this.",
        }
        yield (
            f"- At {words.values({scan.vary: point.value}, 7)}, {subject} has a "
            f"{words.bifurcation(point)}. {telling.meaning(point, scan.vary)}"
            + outcomes.get(words.verdict(point) or "", "")
        )
    if len(told) > _MOST_TOLD:
        yield f"- The other {len(told) - _MOST_TOLD} are listed below."


def _irregular(found: Sweep | None) -> str:
    """Chaos and escapes, which no bifurcation of a fixed point shows."""
    if found is None:
        return ""
    ((name, values),) = found.axes.items()
    where = dict(fates.by_kind(found["attractor"]))

    def extent(*kinds: str) -> str:
        hits = values[sum(where.get(kind, 0 * values) for kind in kinds) > 0]
        if not len(hits):
            return ""
        if len(hits) == len(values):
            return "at every value tried"
        ends = dict.fromkeys(words.number(value, 4) for value in hits[[0, -1]])
        place = f"{'between' if len(ends) > 1 else 'at'} `{name}` = {' and '.join(ends)}"
        return f"at {words.share(len(hits) / len(values))} of the values tried, {place}"

    chaos, stops = extent("chaotic", "hyperchaotic"), extent("escaped", "undefined")
    text = (
        f"Over this range the orbit is chaotic {chaos}."
        if chaos
        else "No chaos was found in this range."
    )
    return text + f" The orbit escapes, or has no next state, {stops}." * bool(stops)
