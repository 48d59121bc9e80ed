"""The normal form of each codimension-two point, hidden by a nonlinear change of coordinates.

Each map has one more, stable direction, and its point at mu = nu = 0. The change is two polynomial
shears and then a matrix. Its columns have unit length, so the coefficients keep their values.
"""

import sympy
from sympy import I, Rational, conjugate, sqrt

from bifurca import Model

mu, nu = sympy.symbols("mu nu", real=True)
w = sympy.symbols("w:5", real=True)
COLUMNS = [(1,), (3, 4), (1, 2, 2), (1, 1, 1, 1), (2, 2, 2, 2, 3)]
SLOW, FAST = (3 + 4 * I) / 5, (-5 + 12 * I) / 13  # on the unit circle, and no roots of unity
THIRD = (-1 + sqrt(3) * I) / 2


def pair(k):
    """z and |z|^2, scaled so that the state is z q + conj(z q) with |q| = 1."""
    return (w[k] + I * w[k + 1]) / sqrt(2), (w[k] ** 2 + w[k + 1] ** 2) / 2


def parts(z):
    return list(sympy.expand(sqrt(2) * z).as_real_imag())


u, v = w[:2]
(z, zz), (y, yy), (x, xx) = pair(0), pair(1), pair(2)

#: The normal form, and the coefficients that docs/conventions.md gives it; None is not invariant.
FORMS = {
    "CP": ([u + mu + nu * u - 2 * u**3], [-2]),
    "GPD": ([(mu - 1) * u + nu * u**3 + 3 * u**5], [3]),
    # Re(conj(lambda) c2) - (2i)^2/2
    "CH": (parts(SLOW * z * (1 + mu + (nu + 2 * I) * zz + (I - 5) * zz**2)), [-3, None]),
    "R1": ([u + v, v + mu + nu * v + 2 * u**2 + 3 * u * v], [-1]),
    "R2": ([v - u, mu * u + (nu - 1) * v + 2 * u**3 - u**2 * v], [8, -10]),
    "R3": (
        parts(THIRD * z * (1 + mu + I * nu + (I - 2) * zz) + (1 + I) * conjugate(z) ** 2),
        [(-2 / 2 - 1) / 3],
    ),
    "R4": (
        parts(I * z * (1 + mu + I * nu + (2 * I - 3) * zz) + (3 + 4 * I) * conjugate(z) ** 3),
        [-3 / 5, 2 / 5],
    ),
    "LPPD": ([u + mu + 3 * u**2 - v**2, v * (nu - 1 + 2 * u)], [3 / 2, -2]),
    "LPNS": (
        [u + mu + 2 * u**2 - 3 * yy, *parts(SLOW * y * (1 + nu + (1 + 4 * I) * u))],
        [2, -3, 1, 4],
    ),
    "PDNS": (
        [
            u * (mu - 1 + 2 * u**2 - 3 * yy),
            *parts(SLOW * y * (1 + nu + (5 + I) * u**2 + (2 * I - 1) * yy)),
        ],
        [-2, 3, 5, -1],
    ),
    "NSNS": (
        parts(SLOW * z * (1 + mu + (I - 1) * zz + 2 * xx))
        + parts(FAST * x * (1 + nu + (I - 3) * zz + (I - 4) * xx)),
        [-1, 2, -3, -4],
    ),
}


def disguised(kind):
    """The model, and the state of its codimension-two point."""
    form = FORMS[kind][0]
    n = len(form) + 1
    states = sympy.symbols(f"x:{n}")
    centre = [Rational(k + 1, 2) for k in range(n)]
    matrix = sympy.Matrix(
        [sympy.Matrix([*c, 0, 0, 0, 0][:n]).normalized().T for c in COLUMNS[:n]]
    ).T
    last = w[n - 1]
    image = sympy.symbols(f"g:{n}")
    sheared = list(matrix.inv() * (sympy.Matrix(states) - sympy.Matrix(centre)))
    let = dict(zip(sympy.symbols(f"s:{n}"), sheared, strict=True))
    s = list(let)

    def bend(values):
        return values[-1] ** 2 / 2 + values[1] * values[-1] / 3 + values[1] ** 2 / 4

    def lift(first, k):
        return first**2 * Rational((-1) ** k, k + 1) + first**3 / 5

    let[w[0]] = s[0] - bend(s)
    let |= {w[k]: s[k] - lift(w[0], k) for k in range(1, n)}
    let |= dict(zip(image, [*form, last / 2], strict=True))
    out = [image[0], *(image[k] + lift(image[0], k) for k in range(1, n))]
    out[0] += bend(out)
    equations = matrix * sympy.Matrix(out) + sympy.Matrix(centre)
    model = Model(dict(zip(states, equations, strict=True)), {"mu": 0, "nu": 0}, let=let)
    return model, [float(value) for value in centre]
