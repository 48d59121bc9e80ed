"""Settings: the parameter values, the start and the ranges of one computation."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from bifurca.core.errors import BifurcaError, unknown, within
from bifurca.core.formula.convert import as_constant
from bifurca.core.formula.spelling import respell
from bifurca.core.formula.tokens import plain_name
from bifurca.core.formula.tree import Formula
from bifurca.core.formula.values import to_float
from bifurca.core.tables import read_table

if TYPE_CHECKING:
    from bifurca.core.model import Model

#: Values by name: numbers, or text such as "1/3".
Values = Mapping[str, Any]
#: A state: values in the order of the equations, or by name.
Start = Iterable[Any] | Values | float
#: Ranges by parameter: (low, high), (low, high, count) or "low:high:count".
Ranges = Mapping[str, Sequence[Any]]


@dataclass(frozen=True)
class Range:
    name: str
    low: float
    high: float
    count: int | None = None


@dataclass(frozen=True)
class Example:
    """A named parameter set of a model file, as its differences from the defaults."""

    title: str = ""
    values: Mapping[str, Formula] = field(default_factory=dict)
    start: tuple[Formula, ...] | None = None
    vary: tuple[Range, ...] = ()


@dataclass(frozen=True)
class Setting:
    """A model's defaults, an example and a caller's arguments, merged and checked.

    `exact` holds the parameters in force that are not varied: the scheme's gain if that was given,
    else its step and order.
    """

    exact: Mapping[str, Formula]
    start: tuple[float, ...] | None
    vary: tuple[Range, ...]

    @property
    def parameters(self) -> dict[str, float]:
        return {name: to_float(value) for name, value in self.exact.items()}

    def require_start(self) -> tuple[float, ...]:
        if self.start is None:
            raise BifurcaError("no starting state: give --from (start= in Python), or [initial]")
        return self.start


def resolve(
    model: Model,
    example: str | None = None,
    parameters: Values | None = None,
    start: Start | None = None,
    vary: Ranges | None = None,
    *,
    ranges: int | None = 0,
    complete: bool = True,
) -> Setting:
    """Merge the arguments over the example, and that over the model's defaults.

    `ranges` is the number of parameters to vary, or None for one or more; without `vary` they
    come from the example or the model. With `complete`, each parameter needs a value.
    """
    if example is not None and example not in model.examples:
        raise unknown("example", example, model.examples)
    chosen = model.examples[example] if example is not None else Example()
    given = read_values(parameters or {}, model.settable)
    varied = read_ranges(vary or {}, model.settable)
    for name in given.keys() & {span.name for span in varied}:
        raise BifurcaError(f"'{name}' is both set and varied")
    if ranges != 0:
        varied = varied or (chosen.vary or model.vary)[:ranges]
        if not varied or len(varied) != (ranges or len(varied)):
            wanted = {None: "a parameter", 1: "one parameter"}.get(ranges, f"{ranges} parameters")
            raise BifurcaError(f"name {wanted} to vary: --vary NAME=LO:HI (vary= in Python)")
    names = [span.name for span in varied]
    values = merge(model, [model.defaults, chosen.values, given], names, complete)
    state = read_start(start, model.states) if start is not None else chosen.start or model.initial
    return Setting(values, tuple(map(to_float, state)) if state else None, varied)


def merge(
    model: Model, layers: Sequence[Mapping[str, Any]], varied: Sequence[str], complete: bool
) -> dict[str, Any]:
    """The values in force. The last layer to give the gain or the step decides between them."""
    values = {name: value for layer in layers for name, value in layer.items()}
    needed = list(model.parameters)
    if model.scheme and (gain := model.scheme.gain):
        replaced = set(model.scheme.names) - set(model.equation_names)
        step = set(model.scheme.step.names if model.scheme.step else ())
        by_gain = False
        for layer in [*layers, varied]:
            if gain in layer and (clash := step & replaced & set(layer)):
                raise BifurcaError(f"give either the gain '{gain}' or the step '{clash.pop()}'")
            by_gain = gain in layer or (by_gain and replaced.isdisjoint(layer))
        if gain in varied and (idle := replaced & set(varied)):
            raise BifurcaError(f"'{idle.pop()}' has no effect while the gain '{gain}' is varied")
        if gain in layers[-1] and (moved := replaced & set(varied)):
            raise BifurcaError(f"'{moved.pop()}' has no effect while the gain '{gain}' is set")
        if by_gain:
            needed = [name for name in needed if name not in replaced] + [gain]
    missing = [name for name in needed if name not in values and name not in varied]
    if missing and complete:
        raise BifurcaError(
            f"no value for {', '.join(missing)}: give --set {missing[0]}=VALUE "
            "(parameters= in Python), or add it to [parameters]"
        )
    return {name: values[name] for name in needed if name in values and name not in varied}


def known_name(written: object, names: Sequence[str], what: str = "parameter") -> str:
    name = respell(plain_name(str(written)), names)
    if name is None:
        raise unknown(what, str(written), names)
    return name


def read_values(table: object, names: Sequence[str], what: str = "parameter") -> dict[str, Formula]:
    values = {}
    for written, value in read_table(table).items():
        name = known_name(written, names, what)
        with within(name):
            values[name] = as_constant(value)
    return values


def read_start(start: object, states: Sequence[str]) -> tuple[Formula, ...]:
    if not isinstance(start, Mapping):
        listed = (
            list(start) if isinstance(start, Iterable) and not isinstance(start, str) else [start]
        )
        if len(listed) != len(states):
            raise BifurcaError(
                f"a state needs one value for each of {', '.join(states)}; {len(listed)} given"
            )
        start = dict(zip(states, listed, strict=True))
    values = read_values(start, states, "state")
    if missing := [name for name in states if name not in values]:
        raise BifurcaError(f"no starting value for {', '.join(missing)}")
    return tuple(values[name] for name in states)


def read_ranges(table: object, names: Sequence[str], what: str = "parameter") -> tuple[Range, ...]:
    spans = []
    for written, value in read_table(table).items():
        name = known_name(written, names, what)
        with within(f"the range of {name}"):
            spans.append(_read_range(name, value))
    return tuple(spans)


def _read_range(name: str, value: object) -> Range:
    parts = value.split(":") if isinstance(value, str) else value
    if not isinstance(parts, list | tuple) or len(parts) not in (2, 3):
        raise BifurcaError(f"expected LO:HI or LO:HI:N, not {value!r:.60}")
    low, high, *count = (to_float(as_constant(part)) for part in parts)
    if low >= high:
        raise BifurcaError(f"the low end, {low:g}, must lie below the high end, {high:g}")
    if count and (count[0] < 1 or not count[0].is_integer()):
        raise BifurcaError(f"the number of points must be a whole number from 1, not {count[0]:g}")
    return Range(name, low, high, int(count[0]) if count else None)
