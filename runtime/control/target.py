"""The fixed point to stabilise, and the map's response to state and input there."""

from dataclasses import dataclass

import numpy as np

from bifurca.core.arrays import Array
from bifurca.core.errors import BifurcaError
from bifurca.core.model import Model
from bifurca.core.result import cell
from bifurca.core.setting import Setting, Start
from bifurca.runtime.compiled import compiled
from bifurca.runtime.control.controller import Controller
from bifurca.runtime.control.linear import LinearLoop
from bifurca.runtime.cycles.points import Cycle, points, select

#: A response this small, for a relative change of a parameter, is rounding.
_NOISE = 1e-12


@dataclass(frozen=True)
class Target:
    model: Model
    setting: Setting
    point: Cycle
    choice: str  # why this point, if the caller named none
    varied: tuple[str, ...]  # the parameters that the example and the model file vary

    @property
    def scale(self) -> Array:
        """The size of each state: the target's, else the start's, else 1."""
        state = np.abs(self.point.state)
        start = np.abs(self.setting.start or state)
        return np.where(state > 0, state, np.where(start > 0, start, 1.0))

    def linearised(self, controller: Controller) -> LinearLoop:
        kernel = compiled(self.model)
        jacobian = kernel.jacobian(self.point.state, kernel.pack(self.setting.parameters))
        if controller.method == "ogy":
            column = self.response(str(controller.through))
        else:
            column = np.array([float(state == controller.through) for state in self.model.states])
        return LinearLoop(controller, jacobian, column, self.scale)

    def response(self, parameter: str) -> Array:
        """The derivative of the next state by a parameter."""
        kernel, values = compiled(self.model), self.setting.parameters
        if self.model.scheme and parameter not in self.model.equation_names:
            return np.zeros(len(self.scale))  # a step multiplies the field, which is zero here
        column = kernel.parameter_jacobian(self.point.state, kernel.pack(values))
        column = column[:, kernel.index(parameter)]
        if not np.isfinite(column).all():
            raise BifurcaError(f"the map has no derivative by '{parameter}' at the target")
        return np.where(
            abs(column) * (abs(values[parameter]) or 1) > _NOISE * self.scale, column, 0
        )


def find_target(
    model: Model, setting: Setting, at: str | Start | None, example: str | None
) -> Target:
    """The point that `at` means; else the interior one, the positive one or the nearest."""
    found = points(model, parameters=setting.exact, start=setting.start).points
    if not found:
        raise BifurcaError("no fixed point was found at these parameter values")
    kinds, chosen = "", list(found)
    if at is not None:
        chosen, kinds = select(model, found, at), "that --at fits "
    elif interior := [point for point in found if all(point.state)]:
        chosen, kinds = interior, "with no zero coordinate "
        if len(interior) > 1 and (positive := [p for p in interior if min(p.state) > 0]):
            chosen, kinds = positive, "with positive coordinates "
    if len(chosen) == 1:
        choice = "" if at is not None else f"the only fixed point {kinds}that was found"
    elif setting.start is None:
        states = " or ".join(",".join(f"{x:.6g}" for x in point.state) for point in chosen[:8])
        raise BifurcaError(f"{len(chosen)} fixed points fit; choose one with --at {states}")
    else:
        names = ", ".join(point.name or cell(point.state) for point in chosen[:4])
        names += ", ..." * (len(chosen) > 4)
        choice = (
            f"the nearest to the start of the fixed points {kinds}({names}); --at picks another"
        )
        chosen = select(model, chosen, setting.start)
    point = chosen[0]
    if not np.isfinite(point.multipliers).all() or "kink" in point.note:
        raise BifurcaError(
            f"the fixed point {cell(point.state)} is not a smooth point of the map, so no linear "
            "controller can be designed for it"
        )
    spans = (*(model.examples[example].vary if example else ()), *model.vary)
    return Target(model, setting, point, choice, tuple(span.name for span in spans))
