"""The derivation that `bifurca regenerate` commits for a catalogue model.

It runs without a time budget, so what it gives depends on the model file alone.
"""

import json
from dataclasses import dataclass, replace

from bifurca.core.formula.tree import Formula, apply
from bifurca.core.model import Model
from bifurca.derive.derivation import Derivation, derivation
from bifurca.derive.results import Bifurcation, Definitions
from bifurca.report.appendix import appendix


@dataclass(frozen=True)
class ClosedForm:
    """One bifurcation, in the parameters, the gain and the `definitions`."""

    point: str
    kind: str
    parameter: str
    definitions: Definitions
    threshold: Formula | None
    equation: Formula  # zero at the bifurcation
    coefficient: Formula  # at the threshold where there is one, else wherever `equation` is zero
    conditions: Formula


@dataclass(frozen=True)
class Generated:
    files: dict[str, str]
    formulas: tuple[ClosedForm, ...]


def generated_derivation(model: Model) -> Generated:
    found = _without_numbers(derivation(model, vary=_parameters(model), budget=None, numeric=False))
    data = json.dumps(found.to_dict(), indent=1)
    formulas = tuple(
        _closed_form(point.name, bifurcation, bifurcation.coefficient)
        for point in found.fixed_points
        for bifurcation in point.bifurcations
        if point.form == "closed" and bifurcation.coefficient
    )
    return Generated({"appendix.tex": appendix(found), "derivation.json": data + "\n"}, formulas)


def _parameters(model: Model) -> list[str]:
    """The parameter of the model's first range, and a scheme's step, or its gain if it has one."""
    names = [span.name for span in model.vary[:1]]
    step = model.scheme.step.names if model.scheme and model.scheme.step else ()
    if {*names}.isdisjoint((*step, model.gain)):
        names += [model.gain] if model.gain else step
    return names


def _without_numbers(found: Derivation) -> Derivation:
    """Floats go, as their last digits could differ from one machine to another."""
    points = tuple(
        replace(point, bifurcations=tuple(replace(b, value=None) for b in point.bifurcations))
        for point in found.fixed_points
    )
    return replace(found, fixed_points=points, evaluated_at={})


def _closed_form(point: str, found: Bifurcation, coefficient: Formula) -> ClosedForm:
    left, right = found.equation.args
    equation = apply("add", left, apply("neg", right))
    return ClosedForm(
        point, found.kind, found.parameter, found.definitions,
        found.threshold, equation, coefficient, found.conditions,
    )  # fmt: skip
