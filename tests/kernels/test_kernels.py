import itertools
import math
import pickle
import random

import mpmath
import numpy as np
import pytest
from oracle import exact

import bifurca
from bifurca import BifurcaError, Model

EVERY_FUNCTION = {
    "x": "exp(a*x)*log(y) + sqrt(x*y)/(1 + x^2) + sin(x)*cos(a*y) + tan(x/y) + x^a + y^x",
    "y": "sinh(x)*cosh(y) - tanh(a*x*y) + asin(x)*acos(x/2) + atan(y) + Gamma(x + a*y) + 1/z^3",
    "z": "asinh(z)*acosh(y) + atanh(x) + abs(x - y)*z + min(x*z, y)^2 + max(x, a*z) + (y*z*z) % a",
}
POINT = {"x": 0.4, "y": 1.7, "z": 0.8, "a": 0.7}


@pytest.mark.parametrize("smooth", [True, False])
def test_derivatives_agree_with_mpmath(smooth):
    equations = EVERY_FUNCTION | ({"z": "asinh(z)*acosh(y) + atanh(x)"} if smooth else {})
    model = Model(equations, {"a": POINT["a"]})
    kernel, x = model.compile(), list(POINT.values())[:3]

    def derivative(row, *by):
        def function(*point):
            return exact(model.equations[row], **dict(zip(POINT, point, strict=True)))

        with mpmath.workdps(30):
            return float(
                mpmath.diff(function, list(POINT.values()), [by.count(k) for k in range(4)])
            )

    methods = [kernel.step, kernel.jacobian, kernel.second_derivatives, kernel.third_derivatives]
    for order, method in enumerate(methods):
        tensor = method(x)
        for row, *by in itertools.product(range(3), repeat=order + 1):
            if by == sorted(by):
                assert tensor[row, *by] == pytest.approx(derivative(row, *by), rel=1e-11, abs=1e-12)
    by_a = [derivative(row, 3) for row in range(3)]
    assert kernel.parameter_derivatives(x)[:, 0] == pytest.approx(by_a, rel=1e-12)
    assert kernel.orbit(x, 1)[1] == pytest.approx(kernel.step(x), rel=1e-14)


def random_formula(choose, depth):
    if depth == 0:
        return choose(["x0", "x1", "x2", "a", "b", "2", "0.3", "(-1)", "0", "1"])
    forms = ["({} + {})", "({} - {})", "({}*{})", "(-{}*{})", "({}/(3 + {}^2))", "sin({})", "{}^3"]
    return "(" + choose(forms).format(*(random_formula(choose, depth - 1) for _ in "ab")) + ")"


def test_random_formulas_agree_with_mpmath():
    """One model of many equations, so that a single build tests them all."""
    choose = random.Random(1).choice
    model = Model({f"x{k}": random_formula(choose, 4) for k in range(12)}, {"a": 0.7, "b": -1.3})
    x = np.linspace(0.2, 0.9, 12)
    values = dict(zip(model.states, x, strict=True)) | {"a": 0.7, "b": -1.3}
    expected = [float(exact(formula, **values)) for formula in model.equations]
    slopes = [
        float(mpmath.diff(lambda x0, f=f: exact(f, **values | {"x0": x0}), x[0]))
        for f in model.equations
    ]
    kernel = model.compile()
    assert kernel.step(x) == pytest.approx(expected, rel=1e-10, abs=1e-13)
    assert kernel.orbit(x, 1)[1] == pytest.approx(expected, rel=1e-10, abs=1e-13)
    assert kernel.jacobian(x)[:, 0] == pytest.approx(slopes, rel=1e-9, abs=1e-12)


def test_names_that_mean_something_to_sympy_python_or_c():
    model = Model(
        {"S": "S - beta*S*I/N", "I": "I + beta*S*I/N - gamma*I", "int": "lambda*int + double"},
        {"N": 100, "beta": 0.5, "gamma": 0.1, "lambda": 2, "double": 1},
    )
    assert model.compile().step([90, 10, 3]) == pytest.approx([85.5, 13.5, 7])
    assert model.compile().step([90, 10, 3], {"lambda": 3})[2] == 10


def test_powers_cancellation_and_steep_factors():
    model = Model({"x": "x/2 + 10^-2 + x^(1/3)", "y": "(y - 1)^9", "z": "z*(2 - z^a)"}, {"a": 0.5})
    kernel = model.compile()
    assert kernel.step([8, 1 + 2**-20, 0]) == pytest.approx([6.01, 2.0**-180, 0], rel=1e-15, abs=0)
    assert kernel.jacobian([8, 1, 0])[2, 2] == 2
    assert bifurca.orbit(model, start=[-8, 1, 1]).status == "undefined"


def test_the_scheme_and_its_gain():
    kernel = bifurca.load("ratio_dependent").compile()
    x, y = 0.35, 0.4
    field = np.array([x * (1 - x) - 1.2 * x * y / (x + y), 0.92 * y * (x / (x + y) - 0.45)])

    def gain(theta, sigma):
        return theta**sigma / mpmath.gamma(1 + sigma)

    assert kernel.field([x, y]) == pytest.approx(field)
    assert kernel.step([x, y], M=-2) == pytest.approx([x, y] - 2 * field)
    assert kernel.step([x, y]) == pytest.approx([x, y] + float(gain(3.66, 0.95)) * field)
    by = dict(zip(kernel.parameters, kernel.parameter_derivatives([x, y]).T, strict=True))
    assert by["sigma"] == pytest.approx(
        float(mpmath.diff(gain, (3.66, 0.95), (0, 1))) * field, 1e-12
    )
    assert by["theta"] == pytest.approx(
        float(mpmath.diff(gain, (3.66, 0.95), (1, 0))) * field, 1e-12
    )


def test_states_and_parameters_broadcast():
    henon = bifurca.load("henon").compile()
    x, a = np.random.default_rng(0).random((4, 1, 2)), np.array([1.0, 1.2, 1.4])
    assert henon.step(x, a=a)[..., 0] == pytest.approx(1 - a * x[..., 0] ** 2 + x[..., 1])
    assert henon.third_derivatives(x, a=a).shape == (4, 3, 2, 2, 2, 2)
    assert henon.second_derivatives(x, a=a)[0, :, 0, 0, 0] == pytest.approx(-2 * a)
    assert henon.orbit(x, 5, a=a).shape == (4, 3, 6, 2)
    assert henon.lyapunov(np.empty((0, 2))).shape == (0,)
    logistic = pickle.loads(pickle.dumps(bifurca.load("logistic").compile()))
    assert logistic.step([0.5, 0.25], r=4).ravel().tolist() == [1, 0.75]
    assert logistic.lyapunov(0.3, r=2.5) == pytest.approx(math.log(0.5))


@pytest.mark.parametrize(
    ("arguments", "keywords", "message"),
    [
        ([[1, 2, 3]], {}, "must hold the states x, y"),
        ([[1, 2]], {"A": 1}, "did you mean 'a'"),
        ([[1, 2]], {"a": 1j}, "real numbers"),
        ([np.ones((3, 2))], {"a": [1, 2]}, "don't broadcast"),
        ([[1, 2], -1], {}, "whole number"),
        ([[1, 2], 10**13], {}, "needs 160 TB"),
    ],
)
def test_bad_calls(arguments, keywords, message):
    with pytest.raises(BifurcaError, match=message):
        bifurca.load("henon").compile().orbit(*arguments, **keywords)
