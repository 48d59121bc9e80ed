"""Coefficients at given points, against MatContM and against cases worked out on paper."""

import math
import tomllib
from pathlib import Path

import numpy as np
import pytest

from bifurca import Model, load
from bifurca.runtime.normal_forms.codim_one import normal_form
from bifurca.runtime.normal_forms.codim_two import unfold
from bifurca.runtime.normal_forms.germ import germ_at
from bifurca.runtime.normal_forms.reduction import PAIR, reduce_diagonal

PEERS = tomllib.loads(Path(__file__).with_name("matcontm.toml").read_text())
CODIM_ONE = {"LP": "fold", "PD": "flip", "NS": "neimark-sacker"}


@pytest.mark.parametrize(
    ("name", "point"),
    [
        pytest.param(name, point, id=f"{name}-{point['kind']}")
        for name, case in PEERS.items()
        for point in case["points"]
    ],
)
def test_matcontm(name, point):
    place = Model(PEERS[name]["equations"]), point["parameters"], point["state"], point["period"]
    kind, expected = point["kind"], point["coefficients"]
    if kind in CODIM_ONE:
        found = [normal_form(CODIM_ONE[kind], *place).coefficient]
    else:
        found = unfold(kind, germ_at(*place)).coefficients
    if kind == "LP":
        found, expected = np.abs(found), np.abs(expected)
    assert found == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("unit", [1e-7, 1, 1e9])
def test_criticality_does_not_depend_on_the_unit(unit):
    ricker = Model({"x": "x*exp(r*(1 - x/K))"})
    form = normal_form("flip", ricker, {"r": 2, "K": unit}, [unit])
    assert form.criticality == "supercritical"
    assert form.coefficient * unit**2 == pytest.approx(2 / 3)


@pytest.mark.parametrize(
    ("kind", "equations", "state"),
    [
        ("flip", {"x": "0.3 - (x - 0.3)/(1 + 7*(x - 0.3))"}, [0.3]),  # an involution
        ("neimark-sacker", {"x": "y", "y": "0.31 - x + y^2"}, [1 - 0.69**0.5] * 2),  # keeps area
        ("fold", {"x": "x + (x - 0.1)^3"}, [0.1 + 1e-12]),
        ("transcritical", {"x": "x - x^3"}, [1e-11]),
    ],
)
def test_a_coefficient_that_is_only_rounding_is_degenerate(kind, equations, state):
    form = normal_form(kind, Model(equations), {}, state)
    assert (form.criticality, form.coefficient) == ("degenerate", 0)


def test_states_of_very_different_size_are_no_degeneracy():
    model = Model({"x": "3*x*(1 - x/1e-6) - x*y/1e9", "y": "y*(0.1 + x/1e-6)"})
    form = normal_form("flip", model, {}, [2e-6 / 3, 0], scale=[1e-6, 1e9])
    assert form.coefficient == pytest.approx(9e12)  # the logistic map's 9, in a unit of 1e-6


def test_a_small_coefficient_is_not_degenerate():
    form = normal_form("flip", Model({"x": "-x + x^2 - 1.000001*x^3"}), {}, [0])
    assert form.criticality == "subcritical"
    assert form.coefficient == pytest.approx(-1e-6)


def test_a_pitchfork_has_a_cubic_coefficient_only():
    form = normal_form("pitchfork", Model({"x": "x + x*y", "y": "y/2 - x^2"}), {}, [0, 0])
    assert (form.criticality, form.quadratic, form.coefficient) == ("supercritical", 0, -2)


@pytest.mark.parametrize(("trace", "k"), [(2, 1), (-2, 2), (-1, 3), (0, 4)])
def test_strong_resonances_are_named(trace, k):
    model = Model({"x": "y", "y": "t*y - x + x*y + y^3"})
    form = normal_form("neimark-sacker", model, {"t": trace}, [0, 0])
    assert (form.criticality, form.resonance) == ("resonant", k)


def test_a_second_critical_multiplier_is_degenerate():
    form = normal_form("flip", Model({"x": "-x + x^3 + y*x", "y": "y + x^2"}), {}, [0, 0])
    assert form.criticality == "degenerate"
    assert "another multiplier" in form.note


def test_no_normal_form_at_a_kink_but_one_beside_it():
    model = Model({"x": "-x + x^3 + abs(x - c) - abs(c) + sign(c)*x"})
    assert normal_form("flip", model, {"c": 1e-13}, [0]).criticality == "non-smooth"
    assert normal_form("flip", model, {"c": 0.1}, [0]).coefficient == pytest.approx(1)


def test_the_manifold_of_a_circle_is_invariant_to_third_order():
    germ = germ_at(Model({"x": "2*x*(1 - y)", "y": "x"}), {}, [0.5, 0.5])
    found = reduce_diagonal(germ, [PAIR], 3)

    def at(series, z):
        return sum(c * z**j * z.conj() ** k for (j, k), c in series.terms.items())

    z = 1e-3 * np.exp(1j * np.arange(7))
    x, y = (0.5 + at(series, z) for series in found.manifold)
    image = np.array([0.5 + at(series, at(found.reduced[0], z)) for series in found.manifold])
    assert np.abs(image - [2 * x * (1 - y), x]).max() < 1e-10
    assert found.reduced[0][1, 0] == pytest.approx(complex(0.5, math.sqrt(0.75)))


def test_a_flip_of_period_64():
    """The expected value is minus a sixth of the Schwarzian derivative, summed over the cycle."""
    r, x = 3.5698912593781, 0.5
    for _ in range(50):  # Newton's method for the cycle
        y, slope, schwarzian = x, 1.0, 0.0
        for _ in range(64):
            schwarzian -= 6 * (slope / (1 - 2 * y)) ** 2 if y != 0.5 else 0
            y, slope = r * y * (1 - y), slope * r * (1 - 2 * y)
        x -= (y - x) / (slope - 1)
    assert slope == pytest.approx(-1, abs=1e-6)
    form = normal_form("flip", load("logistic"), {"r": r}, [x], 64)
    assert form.coefficient == pytest.approx(-schwarzian / 6, rel=1e-5)
