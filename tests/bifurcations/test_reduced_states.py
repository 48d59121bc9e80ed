"""Maps with more states than they need: a conserved total, or an angle beyond one turn."""

from math import pi

import pytest
from bifurcations.maps import MODULO, WAVES

import bifurca
from bifurca import Model

SIS = Model({"S": "S - b*S*I/(S + I) + g*I", "I": "I + b*S*I/(S + I) - g*I"}, {"b": 0.5, "g": 0.1})


def listed(found):
    return [(p.kind, pytest.approx([p.value, *p.state], abs=1e-9)) for p in found.bifurcations]


def test_each_continuum_of_a_conserved_total_is_listed():
    endemic, free = sorted(bifurca.points(SIS).points, key=lambda point: -point.state[1])
    assert endemic.state[1] / endemic.state[0] == pytest.approx(4) and free.state[1] == 0
    assert not endemic.isolated and not free.isolated


def test_a_conserved_total_is_held_as_at_the_start():
    """There I -> (1 + b - g) I - b I^2/100, and the unit eigenvector moves I by 1/sqrt(2)."""
    found = bifurca.locate(SIS, start=[90, 10], vary={"b": (0, 3)})
    endemic = [2.1, 100 / 21, 2000 / 21]
    assert listed(found) == [("transcritical", [0.1, 100, 0]), ("flip", endemic)]
    flip = found.bifurcations[1]
    assert flip.coefficient == pytest.approx(0.021**2 / 2) and flip.check.agrees
    assert sorted(value.real for value in flip.multipliers) == pytest.approx([-1, 1])
    assert found.notes[0].startswith("S + I is conserved, and was held at 100")


def test_a_weighted_total_of_a_scheme_is_held():
    """With 2y = 3 - x, the field 3 - x - x^2 has the slope -sqrt(13) at its positive root."""
    dimer = Model({"x": "2*y - x^2", "y": "x^2/2 - y"}, scheme={"kind": "euler", "step": "h"})
    found = bifurca.locate(dimer, start=[1, 1], vary={"h": (0.1, 3)})
    (flip,) = found.bifurcations
    assert (flip.kind, flip.value) == ("flip", pytest.approx(2 / 13**0.5))
    assert found.notes[0].startswith("0.5*x + y is conserved")


def test_without_a_start_the_total_is_named():
    found = bifurca.locate(SIS, vary={"b": (0, 3)})
    assert found.notes[0].startswith("S + I is conserved. Give a start") and not found.complete


def test_points_whole_turns_apart_are_listed_once():
    found = bifurca.points(WAVES)
    assert [p.state[0] for p in found.points] == pytest.approx([pi / 6, 5 * pi / 6])
    assert "repeats every 6.283185 in x" in found.search
    folds = [("fold", [-1, -pi / 2]), ("fold", [1, pi / 2])]
    assert listed(bifurca.locate(WAVES, vary={"w": (-2, 2)})) == folds


def test_curves_whole_turns_apart_are_listed_once():
    found = bifurca.curves(WAVES, vary={"w": (0.2, 1), "k": (0.1, 3)}, lines=0)
    flip, fold = sorted(found.curves, key=lambda curve: curve.kind)
    assert flip.parameters["k"] ** 2 == pytest.approx(4 + flip.parameters["w"] ** 2)
    assert fold.parameters["k"] == pytest.approx(fold.parameters["w"])


def test_the_seam_of_a_circle_map_is_no_kink():
    circle = {"turn": "2*pi"}
    (flip,) = bifurca.locate(MODULO, parameters=circle, vary={"k": (1, 3)}).bifurcations
    assert (flip.value, flip.coefficient) == pytest.approx((2, 1 / 3))  # x - 2 sin x = -x + x^3/3
    assert flip.check.agrees
    across = bifurca.locate(MODULO, parameters=circle | {"k": 1}, vary={"w": (-2, 2)})
    assert listed(across) == [("fold", [-1, 3 * pi / 2]), ("fold", [1, pi / 2])]
    assert across.irregular == ()


def test_a_modulo_that_tears_the_map_is_a_jump():
    found = bifurca.locate(MODULO, parameters={"m": 0.5}, vary={"w": (-0.2, 0.2)})
    assert [(point.kind, point.value) for point in found.irregular] == [("border collision", 0)]
