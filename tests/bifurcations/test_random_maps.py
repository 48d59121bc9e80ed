"""Random planar maps with a branch in closed form, scanned densely, against `locate`.

With y' = a y + g(x) and x' = f(x, y) + p, each x has one fixed point: y = g(x)/(1 - a) and
p = x - f(x, y). So the bifurcations are the roots of functions of x alone.
"""

import numpy as np
import pytest
import sympy
from scipy.optimize import brentq

import bifurca

x, y, p, sx, sy = sympy.symbols("x y p sx sy")
c = sympy.symbols("c:8")
F = c[0] * x + c[1] * y + c[2] * x * y + c[3] * x**3
FAMILIES = {
    "rational": c[4] * x + c[5] * x**2 + c[6] / (1 + x**2),
    "exponential": c[4] * x + 2 * c[5] * sympy.exp(-(x**2)) + c[6] * x**2,
}
REACH = 3


def scanned(g, values):
    f, g, a = F.subs(values), g.subs(values), values[c[7]]
    jacobian = sympy.Matrix([f, a * y + g]).jacobian([x, y])
    parts = sympy.Matrix([x - f, jacobian.trace(), jacobian.det()]).subs(y, g / (1 - a))
    along = sympy.lambdify(x, list(parts))
    tests = {
        "fold": lambda v: 1 - along(v)[1] + along(v)[2],
        "flip": lambda v: 1 + along(v)[1] + along(v)[2],
        "neimark-sacker": lambda v: along(v)[2] - 1,
    }
    grid = np.sinh(np.linspace(-9, 9, 40_000))
    for kind, test in tests.items():
        for i in np.flatnonzero(np.diff(np.sign(test(grid)))):
            value, trace, _ = along(brentq(test, grid[i], grid[i + 1], xtol=1e-14))
            if abs(value) < REACH and (kind != "neimark-sacker" or abs(trace) < 2):
                yield value, kind


@pytest.mark.parametrize("family", FAMILIES)
def test_nothing_is_missed_and_nothing_is_invented(family):
    g, random, total = FAMILIES[family], np.random.default_rng(1), 0
    scaled = {x: x / sx, y: y / sy}
    model = bifurca.Model({x: sx * (F + p).subs(scaled), y: sy * (c[7] * y + g).subs(scaled)})
    for _ in range(5):
        values = dict(zip(c, random.normal(0, 0.8, 8).round(3).tolist(), strict=True))
        sizes = dict(zip([sx, sy], (10.0 ** random.integers(-6, 10, 2)).tolist(), strict=True))
        found = bifurca.locate(model, parameters=values | sizes, vary={"p": (-REACH, REACH)})
        expected = [(pytest.approx(v, abs=1e-9), kind) for v, kind in sorted(scanned(g, values))]
        assert [(point.value, point.kind) for point in found.bifurcations] == expected
        assert all(point.check.agrees for point in found.bifurcations if point.check)
        total += len(expected)
    assert total > 8
