"""Bifurcations whose values come from outside: the papers' models, and runs of MatContM."""

import tomllib
from pathlib import Path

import numpy as np
import pytest
from bifurcations.maps import from_matcontm

import bifurca

PAPERS = tomllib.loads(Path(__file__).with_name("papers.toml").read_text())["point"]

# MatContM (thewouter/MATCONTM, 53604fb) under Octave: period, kind, parameter, first state, and
# coefficient. The sign at a fold follows the eigenvector, so its size is given.
LOGISTIC_FLIPS = [
    (1, "flip", 3.0, 0.66666666666667, 9.0),
    (2, "flip", 3.4494897427832, 0.43996016900185, 69.702608042455),
    (4, "flip", 3.5440903595519, 0.52359478616198, 452.35948984199),
    (8, "flip", 3.5644072660954, 0.4906076580566, 2855.3050354537),
]
LOGISTIC_WINDOW = [
    (3, "fold", 3.8284271247462, 0.51435527706199, 34.145307970015),
    (3, "flip", 3.8414990075435, 0.48634411611694, 1340.8947573274),
]
HENON = [
    (1, "fold", -0.1225, 2.8571428571429, 0.090256707645839),
    (1, "flip", 0.3675, 0.95238095238095, 0.13615913902611),
]
GENERALISED_HENON = [
    (1, "fold", -0.60166666666667, -0.63333333333333, 2.5455844122716),
    (1, "neimark-sacker", 0.44, 0.2, -0.075),
    (1, "flip", 3.15875, 0.95, -0.28070175438596),
]
ADAPTIVE_CONTROL = [
    (1, "neimark-sacker", -0.52380952380952, 1.0, 0.045262298705131),
    (1, "flip", 0.27272727272727, 1.0, -0.11040547142159),
]


@pytest.fixture(scope="module")
def generalised_henon():
    return from_matcontm("generalised_henon")


def assert_matches(found, expected):
    for point, (period, kind, value, x, coefficient) in zip(found, expected, strict=True):
        assert (point.period, point.kind) == (period, kind)
        assert (point.value, point.state[0]) == pytest.approx((value, x), abs=1e-11)
        signed = abs(point.coefficient) if kind == "fold" else point.coefficient
        assert signed == pytest.approx(coefficient, rel=1e-9)
        assert kind == "fold" or point.check.agrees


@pytest.mark.parametrize("case", PAPERS, ids=lambda case: f"{case['model']}-{case['kind']}")
def test_the_points_of_the_papers(case):
    found = bifurca.locate(case["model"], parameters=case["set"], vary=case["vary"])
    (point,) = (p for p in found.bifurcations if abs(p.value - case["value"]) < 1e-9)
    assert point.kind == case["kind"]
    assert point.state == pytest.approx(case["state"], abs=1e-9)
    assert point.coefficient == pytest.approx(case["coefficient"], rel=1e-7)
    supercritical = (case["coefficient"] > 0) == (case["kind"] == "flip")
    assert point.criticality == ("supercritical" if supercritical else "subcritical")
    assert point.check.agrees and found.complete


def test_henon():
    assert_matches(bifurca.locate("henon", vary={"a": (-0.2, 1.4)}).bifurcations, HENON)


def test_generalised_henon(generalised_henon):
    found = bifurca.locate(generalised_henon, parameters={"b": 0.9}, vary={"a": (-1, 4)})
    assert_matches(found.bifurcations, GENERALISED_HENON)


def test_adaptive_control():
    model = from_matcontm("adaptive_control")
    assert_matches(bifurca.locate(model, vary={"b": (-1, 1)}).bifurcations, ADAPTIVE_CONTROL)


@pytest.mark.parametrize(
    ("b", "a", "resonance"),
    [(1.4, -0.96, "1:1"), (0.6, 2.24, "1:2"), (0.8, 0.96, "1:3"), (1, 0, "1:4")],
)
def test_strong_resonances_are_named(generalised_henon, b, a, resonance):
    found = bifurca.locate(generalised_henon, parameters={"b": b}, vary={"a": (a - 0.2, a + 0.3)})
    (point,) = found.bifurcations
    assert point.value == pytest.approx(a, abs=1e-10)
    assert (point.criticality, point.resonance) == ("resonant", resonance)
    assert point.check is None or point.check.agrees is None


def test_the_period_three_window():
    found = bifurca.locate("logistic", vary={"r": (2.5, 4)}, period=3)
    assert_matches(found.bifurcations, LOGISTIC_WINDOW)


def test_a_cycle_that_merges_into_a_shorter_one_has_no_bifurcation_there():
    found = bifurca.locate("logistic", vary={"r": (2.5, 3.9)}, period=4)
    assert_matches(found.bifurcations, LOGISTIC_FLIPS[2:3])
    assert sorted(part.type for part in found.branches) == ["sink", "source"]


def test_a_two_cycle_born_beside_the_end_of_the_range_has_no_fold_there():
    """The fixed point flips at b = 1 - sqrt(4a/3) = -1.1967."""
    found = bifurca.locate("henon", parameters={"a": 3.619158}, vary={"b": (-1.2, 1.2)}, period=2)
    assert [point.kind for point in found.bifurcations] == ["neimark-sacker", "flip"]


def test_the_logistic_cascade_gives_feigenbaums_constant(cli):
    found = cli("locate", "logistic", "--vary", "r=2.5:4", "--cascade", "--json").json
    (cascade,) = found["cascades"]
    assert cascade["periods"] == [1, 2, 4, 8, 16, 32, 64]
    assert cascade["values"][:4] == pytest.approx([row[2] for row in LOGISTIC_FLIPS], abs=1e-12)
    coefficients = [point["coefficient"] for point in found["bifurcations"]]
    assert coefficients[:4] == pytest.approx([row[4] for row in LOGISTIC_FLIPS], rel=1e-9)
    assert cascade["ratios"][-1] == pytest.approx(4.669201609, abs=1e-4)
    assert cascade["accumulation"] == pytest.approx(3.569945672, abs=1e-8)
    assert all(point["check"]["agrees"] for point in found["bifurcations"])


def test_a_long_period_is_reached_through_its_cascade():
    (flip,) = bifurca.locate("logistic", vary={"r": (2.9, 3.57)}, period=32).bifurcations
    x, multiplier = flip.state[0], 1
    for _ in range(32):
        x, multiplier = flip.value * x * (1 - x), multiplier * flip.value * (1 - 2 * x)
    assert (x, multiplier) == pytest.approx((flip.state[0], -1), abs=1e-9)
    assert len(np.unique(np.round(flip.cycle, 9))) == 32


def test_the_leslie_gower_cascade():
    values = {"b": 0.2, "c": 0.25, "d": 7.5, "e": 0.09, "q": 0.95, "h": 0.8}
    found = bifurca.locate(
        "leslie_gower", parameters=values, vary={"a": (0.5, 5.2)}, at="interior", cascade=8
    )
    assert [p.kind for p in found.bifurcations] == ["fold"] + ["flip"] * 4
    assert [p.value for p in found.bifurcations] == pytest.approx(
        [0.978302899902, 4.19853734576, 4.84310381394, 4.99843901316, 5.03057805480], abs=1e-10
    )
