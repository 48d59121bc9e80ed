import csv
import math

import numpy as np
import pytest

import bifurca
from bifurca import BifurcaError, Model
from bifurca.runtime.sweeps.measures import MEASURES

PLANE = {"a": (0.1, 1.5, 7), "M": (2.2, 4.8, 11)}  # cycles, circles, chaos and escapes


def test_axes_follow_the_order_of_vary(cli, tmp_path):
    path = tmp_path / "plane.npz"
    vary = ["--vary", "K=1:2:3", "--vary", "r=0.2:0.8:4"]
    assert cli("sweep", "ricker", *vary, "--measure", "lyapunov", "-o", path).status == 0
    with np.load(path) as saved:
        assert saved["K"].tolist() == [1, 1.5, 2]
        assert saved["lyapunov"] == pytest.approx(np.tile(np.log(1 - saved["r"]), (3, 1)))
    data = bifurca.load_sweep(path).to_xarray()
    assert data["lyapunov"].sel(K=1.5, r=0.8).item() == pytest.approx(math.log(0.2))
    assert data.attrs["version"] == bifurca.__version__ and "exp" in data.attrs["model"]


@pytest.mark.parametrize("measure", MEASURES)
def test_a_point_is_the_same_whatever_the_threads_chunks_and_neighbours(measure):
    options = {"measure": measure, "transient": 300, "steps": 300}
    whole = bifurca.sweep("ratio_dependent", vary=PLANE, threads=1, chunk=77, **options)
    assert {0, 1} <= set(whole["status"].ravel())
    for chunk in (1, 13):
        parts = bifurca.sweep("ratio_dependent", vary=PLANE, threads=3, chunk=chunk, **options)
        for name, array in whole.arrays.items():
            np.testing.assert_array_equal(parts[name], array, strict=True)


def test_vector_functions_do_not_depend_on_the_lane_either():
    vary = {"r": (1, 40, 70), "x": np.array([0.5, -3])}
    whole, parts = (
        bifurca.sweep("ricker", vary=vary, measure="lyapunov", chunk=n) for n in (140, 3)
    )
    np.testing.assert_array_equal(parts.values, whole.values)


def test_an_escape_does_not_spread_when_the_state_is_carried():
    found = bifurca.sweep("logistic", vary={"r": np.array([3.2, 4.5, 2.5])}, carry="up")
    assert found["status"].tolist() == [0, 1, 0]
    assert found.values[2] == pytest.approx(0.6)
    cycle = [(4.2 + sign * math.sqrt(0.2 * 4.2)) / 6.4 for sign in (-1, 1)]
    assert sorted(found.values[0, -2:, 0]) == pytest.approx(cycle)


BISTABLE = Model({"x": "x + (a + x - x^3)/4", "y": "y/2"}, {"a": 0}, initial=[0.1, 1])


def test_carrying_shows_hysteresis_between_the_folds():
    found = bifurca.sweep(BISTABLE, vary={"a": (-1, 1, 41)}, carry="both", steps=1)
    apart = np.abs(found["orbit"] - found["orbit_down"])[:, 0, 0] > 0.1
    assert apart.tolist() == (np.abs(found["a"]) < 2 / 27**0.5).tolist()


def test_basins_meet_at_the_repelling_point():
    found = bifurca.basins(BISTABLE, vary={"x": (-1, 4, 51), "y": (-1, 1, 3)})
    assert [round(attractor.state[0], 9) for attractor in found.attractors] == [1, -1]
    x, labels = found.axes["x"], found.labels[:, 0]
    assert set(labels[x < -0.05]) == {1} and set(labels[(x > 0.05) & (x < 2.2)]) == {0}
    assert set(labels[x > 3.05]) == {-1} and labels[10] == -3  # x = 0 stays on the saddle
    assert sum(found.shares) + found.escaped + found.undecided == pytest.approx(1)


def test_three_attractors_coexist_in_rosenzweig_macarthur():
    vary = {"x": (0.01, 0.3, 50), "y": (0.001, 0.7, 50)}
    found = bifurca.basins("rosenzweig_macarthur", example="coexistence", vary=vary)
    assert sorted(a.type for a in found.attractors) == ["chaotic", "chaotic", "fixed point"]
    assert found.plot().axes[0].get_xlabel() == "$x$"


def test_csv_has_a_row_for_each_step(tmp_path):
    bifurca.sweep("logistic", vary={"r": (2.5, 4.5, 2)}, steps=2).save(tmp_path / "d.csv")
    rows = list(csv.DictReader((tmp_path / "d.csv").read_text().splitlines()))
    assert [(row["r"], row["step"], row["status"]) for row in rows[1:3]] == [
        ("2.5", "1002", "bounded"),
        ("4.5", "1001", "escaped"),
    ]
    assert float(rows[0]["x"]) == pytest.approx(0.6) and rows[2]["x"] == ""


@pytest.mark.parametrize("measure", MEASURES)
def test_figures_have_the_parameters_on_their_axes(measure):
    for vary in ({"a": PLANE["a"]}, PLANE)[: 1 if measure == "orbit" else 2]:
        figure = bifurca.sweep("ratio_dependent", vary=vary, measure=measure, steps=100).plot()
        figure.draw_without_rendering()
        assert "$a$" in [ax.get_xlabel() for ax in figure.axes]


def test_the_colours_of_exponents_are_centred_on_zero():
    figure = bifurca.sweep("ratio_dependent", vary=PLANE, measure="lyapunov").plot()
    assert figure.axes[0].collections[0].norm(0) == 0.5


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"vary": {"a": (0, 1, 10**6), "b": (0, 1, 10**6)}}, r"needs 3.2 PB.*--store"),
        ({"vary": {"a": (0, 1, 10**12)}}, "8 TB"),
        ({"vary": {"a": (0, 1, 2.5)}}, "whole number"),
        ({"vary": {"a": (0, 1)}, "parameters": {"a": 1}}, "both set and varied"),
        ({"measure": "lyapunow"}, "did you mean 'lyapunov'"),
        ({"vary": {"x": (0, 1)}, "carry": "up"}, "must be a parameter"),
    ],
)
def test_bad_sweeps_are_refused_at_once(options, message):
    with pytest.raises(BifurcaError, match=message):
        bifurca.sweep("henon", **options)
