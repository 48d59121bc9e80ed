"""Results in plain words. A name between backticks is typeset on the page."""

import math
from collections.abc import Iterable, Mapping, Sequence

from bifurca.runtime.bifurcations.bifurcation import Bifurcation
from bifurca.runtime.orbits.attractor import Attractor

#: The types of attractor, and the other fates of an orbit.
FATES = {
    "fixed point": "a fixed point",
    "periodic": "a cycle",
    "quasi-periodic": "a quasi-periodic attractor",
    "chaotic": "a chaotic attractor",
    "hyperchaotic": "a hyperchaotic attractor",
    "escaped": "an escape",
    "undefined": "an undefined state",
    "undecided": "no clear type",
}


def number(value: complex | None, digits: int = 6) -> str:
    if value is None or value != value:
        return "–"
    if value.imag:
        sign = "−" if value.imag < 0 else "+"
        return f"{number(value.real, digits)} {sign} {number(abs(value.imag), digits)}i"
    text = f"{value.real + 0.0:.{digits}g}"
    if "e+" in text and abs(value) < 1e10:
        text = f"{value.real:.0f}"
    text = text.replace("e-0", "e-")
    return text.replace("-", "−").replace("inf", "∞")


def state(values: Iterable[float], digits: int = 6) -> str:
    parts = [number(value, digits) for value in values]
    return parts[0] if len(parts) == 1 else f"({', '.join(parts)})"


def spectrum(roots: Sequence[complex]) -> list[str]:
    """A conjugate pair is given once."""
    return [number(root).replace(" + ", " ± ") for root in roots if not root.imag < 0]


def names(listed: Sequence[str]) -> str:
    """Of the states, as `state` gives their values."""
    parts = [f"`{name}`" for name in listed]
    return parts[0] if len(parts) == 1 else f"({', '.join(parts)})"


def values(named: Mapping[str, float], digits: int = 6) -> str:
    return ", ".join(f"`{name}` = {number(value, digits)}" for name, value in named.items())


def span(name: str, low: float, high: float, digits: int = 6) -> str:
    return f"`{name}` from {number(low, digits)} to {number(high, digits)}"


def intervals(name: str, spans: Iterable[Sequence[float]]) -> str:
    return " or ".join(f"{number(low, 8)} < `{name}` < {number(high, 8)}" for low, high in spans)


def listing(parts: Iterable[str]) -> str:
    *first, last = list(parts) or [""]
    return f"{', '.join(first)} and {last}" if first else last


def count(amount: int, noun: str, plural: str = "") -> str:
    return f"{amount or 'no'} {noun if amount == 1 else plural or noun + 's'}"


def share(part: float) -> str:
    return "under 1%" if part < 0.01 else "over 99%" if 0.99 < part < 1 else f"{part:.0%}"


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:] + "." * (not text.endswith("."))


def abridged(text: str, length: int) -> str:
    """Whole words go from the middle: evidence ends with its conclusion."""
    if len(text) <= length:
        return text
    return f"{text[: length // 2].rpartition(' ')[0]} … {text[-length // 2 :].partition(' ')[2]}"


def bare(text: str) -> str:
    """For a terminal or for JSON."""
    return text.replace("`", "").replace("−", "-")


def kind(name: str) -> str:
    return name.replace("neimark-sacker", "Neimark–Sacker")


def point(name: str | None, at: Sequence[float]) -> str:
    return f"`{name}`" if name else f"({', '.join(number(value, 4) for value in at)})"


def exponents(found: Attractor) -> str:
    """Each is given to the digits that its error leaves."""
    parts = []
    for value, error in zip(found.lyapunov[:4], found.lyapunov_error, strict=False):
        places = max(1, -math.floor(math.log10(error))) if error > 0 else 16
        shown = round(value, min(places, 4))
        # A slow approach to a cycle must not read as the zero of a quasi-periodic orbit.
        parts.append(number(value, 2) if found.period and not shown else number(shown))
    return ", ".join(parts) + ", …" * (len(found.lyapunov) > 4)


def fate(found: Attractor) -> str:
    """What an orbit does, as the predicate of a sentence."""
    if found.type == "escaped":
        return "escapes to infinity"
    if found.type == "undefined":
        return "reaches a state at which the map has no value"
    if found.type == "undecided":
        return "has a fate that the run does not decide"
    if found.type == "fixed point":
        return f"settles on the fixed point {state(cleaned(found), 5)}"
    what = f"a cycle of period {found.period}" if found.period else FATES[found.type]
    extinct = [f"`{x}`" for x, gone in zip(found.names, _vanished(found), strict=True) if gone]
    return f"settles on {what}" + (f" in {' = '.join(extinct)} = 0" if extinct else "")


def cleaned(found: Attractor) -> list[float]:
    """A point of the attractor, with 0 for the states that have died out."""
    return [0.0 if gone else x for x, gone in zip(found.points[0], _vanished(found), strict=True)]


def _vanished(found: Attractor) -> list[bool]:
    return [bool((abs(column) < 1e-100).all()) for column in found.points.T]


def bifurcation(found: Bifurcation) -> str:
    """Its kind with its criticality, as a noun phrase."""
    adjective = f"{found.criticality} " if found.criticality else ""
    return f"{adjective}{kind(found.kind)} bifurcation"


def verdict(found: Bifurcation) -> str | None:
    """The outcome of the check by iteration, where there is one."""
    if found.check is None:
        return None
    return {True: "agrees", False: "differs", None: "not made"}[found.check.agrees]


def changes_stability(found: Bifurcation) -> bool:
    """Whether no multiplier lies outside the unit circle, so that a sink begins or ends here."""
    return all(abs(multiplier) < 1 + 1e-6 for multiplier in found.multipliers)
