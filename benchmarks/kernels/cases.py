"""The maps of the benchmark, written as a user of Numba or JAX would write them.

`step` and `slope` take and give tuples. p holds the two parameters of the plane, and `exp` is the
peer's own.
"""

from collections.abc import Callable
from dataclasses import dataclass

TRANSIENT, STEPS, KEPT = 1000, 5000, 100


@dataclass(frozen=True)
class Case:
    name: str
    plane: dict[str, tuple[float, float]]  # where no orbit escapes, so that all do the same work
    start: tuple[float, ...]
    formulas: Callable[[Callable], tuple[Callable, Callable]]


def ratio_dependent(exp: Callable) -> tuple[Callable, Callable]:
    b, c = 0.92, 0.45

    def step(u: tuple, p: tuple) -> tuple:
        x, y, a, gain = u[0], u[1], p[0], p[1]
        share = x * (1 / (x + y))
        return x + gain * (x * (1 - x) - a * y * share), y + gain * b * y * (share - c)

    def slope(u: tuple, p: tuple) -> tuple:
        x, y, a, gain = u[0], u[1], p[0], p[1]
        r = 1 / (x + y)
        xx, yy = (x * r) ** 2, (y * r) ** 2
        return (
            (1 + gain * (1 - 2 * x - a * yy), -gain * a * xx),
            (gain * b * yy, 1 + gain * b * (xx - c)),
        )

    return step, slope


def multi_team(exp: Callable) -> tuple[Callable, Callable]:
    a = b = q = 1.2

    def step(u: tuple, p: tuple) -> tuple:
        x, y, z, c, gain = u[0], u[1], u[2], p[0], p[1]
        return (
            x + gain * x * (a * (1 - x) - z + y * z),
            y + gain * y * (b * (1 - y) - z + x * z),
            z + gain * z * (x + q * y - c * z),
        )

    def slope(u: tuple, p: tuple) -> tuple:
        x, y, z, c, g = u[0], u[1], u[2], p[0], p[1]
        return (
            (1 + g * (a * (1 - 2 * x) - z + y * z), g * x * z, g * x * (y - 1)),
            (g * y * z, 1 + g * (b * (1 - 2 * y) - z + x * z), g * y * (x - 1)),
            (g * z, g * q * z, 1 + g * (x + q * y - 2 * c * z)),
        )

    return step, slope


def henon(exp: Callable) -> tuple[Callable, Callable]:
    def step(u: tuple, p: tuple) -> tuple:
        return 1 - p[0] * u[0] * u[0] + u[1], p[1] * u[0]

    def slope(u: tuple, p: tuple) -> tuple:
        return (-2 * p[0] * u[0], 1.0), (p[1], 0.0)

    return step, slope


def ricker(exp: Callable) -> tuple[Callable, Callable]:
    def step(u: tuple, p: tuple) -> tuple:
        return (u[0] * exp(p[0] * (1 - u[0] * (1 / p[1]))),)

    def slope(u: tuple, p: tuple) -> tuple:
        share = u[0] * (1 / p[1])
        return (((1 - p[0] * share) * exp(p[0] * (1 - share)),),)

    return step, slope


CASES = {
    case.name: case
    for case in (
        Case("ratio_dependent", {"a": (1.0, 1.25), "M": (2.8, 3.5)}, (0.35, 0.4), ratio_dependent),
        Case("multi_team", {"c": (0.7, 1.6), "H": (0.7, 1.05)}, (0.5, 0.45, 1.1), multi_team),
        Case("henon", {"a": (0.8, 1.35), "b": (0.1, 0.3)}, (0.0, 0.0), henon),
        Case("ricker", {"r": (1.5, 3.5), "K": (0.5, 2.0)}, (0.4,), ricker),
    )
}
