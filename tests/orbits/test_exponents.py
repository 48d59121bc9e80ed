import math

import mpmath
import numpy as np
import pytest

import bifurca
from bifurca import Model

HENON = bifurca.load("henon")


def chain(n):
    """Logistic maps, each forcing the next: triangular, so the exponents are known."""
    equations = {"x0": "r*x0*(1 - x0)"}
    equations |= {f"x{k}": f"s^{k}*x{k} + sin(x{k - 1})" for k in range(1, n)}
    return Model(equations, {"r": 3.2, "s": 0.5}, initial=[0.3] * n)


def test_henon_meets_sprott():
    found = bifurca.attractor(HENON)
    assert found.lyapunov == pytest.approx([0.41922, -1.62319], abs=1e-3)
    assert found.dimension == pytest.approx(1.25827, abs=1e-3)
    assert abs(found.lyapunov[0] - 0.41922) < 4 * found.lyapunov_error[0] < 3e-3


def test_the_error_estimate_matches_the_scatter_between_orbits():
    found = bifurca.sweep(HENON, vary={"x": (0, 0.1, 400)}, measure="lyapunov")
    assert np.median(found["lyapunov_error"]) == pytest.approx(found.values.std(), rel=0.2)


@pytest.mark.parametrize("b", [0.3, 1e-20, 1e-200])
def test_a_strongly_contracting_map_keeps_its_small_exponent(b):
    spectrum = HENON.compile().spectrum(a=1.4 if b > 0.1 else 1.8, b=b)
    assert spectrum[0] > 0.2
    assert spectrum.sum() == pytest.approx(math.log(b), rel=1e-12)


@pytest.mark.parametrize("n", [3, 4, 6])
@pytest.mark.parametrize("s", [0.3, 1e-12])
def test_every_exponent_by_volumes_and_by_qr(n, s):
    # On the 2-cycle of the logistic map the multiplier is 4 + 2r - r^2.
    expected = [math.log(4 + 6.4 - 3.2**2) / 2, *(k * math.log(s) for k in range(1, n))]
    assert chain(n).compile().spectrum(s=s) == pytest.approx(expected, rel=1e-9)


def test_qr_recovers_one_lost_exponent_from_the_determinant():
    delayed = {"x0": "1 - 1.8*x0^2 + x1/50 + x2/60 + x3/70 + b*x4"}
    delayed |= {f"x{k}": f"x{k - 1}" for k in range(1, 5)}
    kernel = Model(delayed, initial=[0.1] * 5).compile()
    assert kernel.spectrum(b=1e-30).sum() == pytest.approx(math.log(1e-30), rel=1e-9)


def test_a_strongly_expanding_map():
    kernel = Model({"x": "(a*x + 0.1) % 1", "y": "y/2"}, initial=[0.3, 1]).compile()
    assert kernel.spectrum(a=1e12 + 0.5) == pytest.approx([math.log(1e12), math.log(0.5)])


def test_three_exponents_against_qr_in_high_precision():
    kernel = bifurca.load("multi_team").compile()
    start = [0.7, 0.8, 1.1]
    frame, totals = mpmath.qr(mpmath.hilbert(3))[0], np.zeros(3)
    for step, state in enumerate(kernel.orbit(start, 599, c=1.5)):
        frame, triangle = mpmath.qr(mpmath.matrix(kernel.jacobian(state, c=1.5)) * frame)
        totals += [float(mpmath.log(abs(triangle[k, k]))) * (step >= 200) for k in range(3)]
    found = kernel.spectrum(start, 400, 200, c=1.5)
    assert found == pytest.approx(sorted(totals / 400, reverse=True), abs=5e-3)
    assert found.sum() == pytest.approx(totals.sum() / 400, rel=1e-11)


def test_kinks_have_exponents():
    lozi = Model({"x": "1 - 1.7*abs(x) + y", "y": "0.5*x"}, initial=[0, 0])
    found = bifurca.attractor(lozi)
    assert found.type == "chaotic"
    assert sum(found.lyapunov) == pytest.approx(math.log(0.5), rel=1e-12)


def test_superstable_points():
    logistic = bifurca.load("logistic").compile()
    assert logistic.lyapunov(0.5, r=2) == -math.inf
    # Passing through the critical point in the transient leaves no trace.
    assert logistic.lyapunov(0.5, r=3.2) == pytest.approx(-0.916291, abs=1e-6)
    assert HENON.compile().spectrum(a=0.2, b=0)[1] == -math.inf
    assert HENON.compile().spectrum(a=0, b=0).tolist() == [-math.inf] * 2  # nilpotent
