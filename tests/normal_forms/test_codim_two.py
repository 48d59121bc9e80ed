"""Each of the eleven kinds, on a map whose invariants are known by construction."""

import math

import numpy as np
import pytest
from normal_forms.disguised import FORMS, disguised

from bifurca import Model
from bifurca.runtime.normal_forms.codim_two import unfold
from bifurca.runtime.normal_forms.germ import germ_at

MEANINGS = {
    "CP": "outer two stable",
    "GPD": "outer one stable",
    "CH": "outer one stable",
    "R1": "the stable circle",
    "R2": "is stable, and ends in a heteroclinic",
    "R3": "the stable circle",
    "R4": "is stable, and a saddle cycle",
    "LPPD": "no circle",
    "LPNS": "a torus is born",
    "PDNS": "saddle type",
    "NSNS": "a torus, is stable",
}


@pytest.mark.parametrize("kind", FORMS)
def test_a_disguised_normal_form_gives_back_its_coefficients(kind):
    model, state = disguised(kind)
    found = unfold(kind, germ_at(model, {"mu": 0, "nu": 0}, state))
    assert not found.degenerate, found.meaning
    assert MEANINGS[kind] in found.meaning
    for value, expected in zip(found.coefficients, FORMS[kind][1], strict=True):
        assert expected is None or value == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("kind", "equations", "reason"),
    [
        ("CP", {"x": "x - x^5"}, "c = 0"),
        ("R1", {"x": "y", "y": "2*y - x + y^2"}, "b - 2a = 0"),  # these two keep area
        ("R3", {"x": "y", "y": "-y - x + y^2"}, "c = 0"),
        ("R2", {"x": "-x + y^2", "y": "-y + x^3"}, "two eigenvectors"),
        ("LPPD", {"x": "x + x^2 + y^2", "y": "-y"}, "e = 0"),
        ("GPD", {"x": "-x + abs(x)^5"}, "kink"),
    ],
)
def test_a_degenerate_point_says_why(kind, equations, reason):
    found = unfold(kind, germ_at(Model(equations), {}, [0] * len(equations)))
    assert found.degenerate
    assert reason in found.meaning


def test_a_ratio_to_a_vanishing_term_has_no_value():
    model = Model({"x": "-y*(1 - x^2 - y^2)", "y": "x*(1 - x^2 - y^2)"})
    found = unfold("R4", germ_at(model, {}, np.zeros(2)))
    assert found.meaning == "Degenerate: D1 = 0."
    assert all(map(math.isnan, found.coefficients))
