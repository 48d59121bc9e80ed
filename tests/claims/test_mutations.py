"""No slip in a true formula holds, and no rewriting of one differs.

SymPy derives the true formulas, makes the slips, and says by its own evaluation which of them
change the value. Nothing of bifurca's takes part but the judge.
"""

import random

import pytest
import sympy as sp

a, b, c, h, r, x, y = SYMBOLS = sp.symbols("a b c h r x y", positive=True)
ROOT = (1 + sp.sqrt(1 + 4 * a * b)) / (2 * a)
#: Each map, with its fixed point P.
MODELS = {
    "rational": (
        {x: x + h * (x * (1 - x) - a * x * y / (b + x)), y: y + h * y * (x / (b + x) - c)},
        {x: b * c / (1 - c), y: b * (1 - c - b * c) / (a * (1 - c) ** 2)},
    ),
    "exponential": (
        {x: r * x * sp.exp(-a * y), y: c * x * (1 - sp.exp(-a * y))},
        {x: r * sp.log(r) / (a * c * (r - 1)), y: sp.log(r) / a},
    ),
    "radical": ({x: x + h * (b + x - a * x**2) - y + c * x, y: c * x}, {x: ROOT, y: c * ROOT}),
}


def model_text(equations):
    names = sorted({str(s) for f in equations.values() for s in f.free_symbols} - {"x", "y"})
    lines = [f"assume = {[f'{name} > 0' for name in names]}", "[equations]"]
    lines += [f'{state} = "{formula}"' for state, formula in equations.items()]
    return "\n".join([*lines, "[fixed_points]", 'P = "x > 0 and y != 0"'])


def true_claims(equations, point):
    jacobian = sp.Matrix(list(equations.values())).jacobian([x, y])
    found = {"trace": jacobian.trace(), "det": jacobian.det(), "x": x, "y": y}
    found |= {f"jacobian[{i + 1},{j + 1}]": jacobian[i, j] for i in (0, 1) for j in (0, 1)}
    for state, i, j in ((x, 2, 0), (x, 1, 1), (y, 2, 1), (y, 0, 3)):
        slope = equations[state].diff(x, i, y, j) / (sp.factorial(i) * sp.factorial(j))
        found[f"taylor({state}, {x**i * y**j})"] = slope
    return {of: sp.factor(value.subs(point)) for of, value in found.items()}


def mutated(formula, names, draws):
    """With one sign, factor, exponent or symbol changed, anywhere in it."""
    parts = list(sp.preorder_traversal(formula))
    chosen = draws.choice(parts)
    changes = [-chosen, chosen * draws.choice([2, 3, sp.Rational(1, 2), *names])]
    changes += [chosen.base ** (chosen.exp + 1) if chosen.is_Pow else chosen**2]
    changes += [draws.choice(names)] * chosen.is_Symbol + [chosen + sp.Rational(1, 10**30)]
    change, count = draws.choice(changes), [draws.randrange(parts.count(chosen))]

    def visit(node):
        if node == chosen:
            count[0] -= 1
            return change if count[0] == -1 else node
        return node.func(*map(visit, node.args)) if node.args else node

    return visit(formula)


def is_changed(original, changed, draws):
    points = [{s: sp.Rational(draws.randrange(11, 89), 97) for s in SYMBOLS} for _ in range(2)]
    gaps = [(original - changed).subs(point).evalf(80, maxn=200, chop=1e-70) for point in points]
    return all(gap.is_finite and gap != 0 for gap in gaps)


def printed(formula, draws):
    if draws.random() < 0.5:
        return {"latex": sp.latex(formula)}
    return {"printed": str(formula)}


def rewritings(formula, names):
    first = names[0]
    yield formula
    yield sp.expand(formula)
    yield sp.cancel(sp.together(formula))
    yield sp.collect(sp.expand(formula), first)
    yield sp.Mul(sp.expand(formula * (1 + first)), 1 / (1 + first), evaluate=False)


@pytest.mark.parametrize("name", MODELS)
def test_slips_differ_and_rewritings_hold(verdicts, name):
    equations, point = MODELS[name]
    names = sorted({s for f in equations.values() for s in f.free_symbols} - {x, y}, key=str)
    draws, cases = random.Random(name), []
    for of, formula in true_claims(equations, point).items():
        cases += [("holds", of, same) for same in dict.fromkeys(rewritings(formula, names))]
        slips = [mutated(formula, names, draws) for _ in range(5)]
        cases += [("differs", of, slip) for slip in slips if is_changed(formula, slip, draws)]
    claims = [{"at": "P", "of": of, **printed(formula, draws)} for _, of, formula in cases]
    found = verdicts(model_text(equations), claims)
    assert [
        (v.printed, v.evidence) for c, v in zip(cases, found, strict=True) if c[0] != v.verdict
    ] == []
    differing = [claim for claim in found if claim.verdict == "differs"]
    assert len(differing) > 30
    assert sum(bool(claim.diagnosis) for claim in differing) > 0.7 * len(differing)
    assert all(claim.exact for claim in found if claim.verdict == "holds")
