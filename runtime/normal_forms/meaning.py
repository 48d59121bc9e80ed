"""What the coefficients of a regular codimension-two point imply, in a line.

Stability is within the centre manifold. The cases are those of Kuznetsov's classification.
"""

from collections.abc import Callable, Mapping

Values = Mapping[str, float]


def meaning(label: str, values: Values) -> str:
    return _LINES[label](values)


def _stable(is_stable: bool) -> str:
    return "stable" if is_stable else "unstable"


def _cusp(v: Values) -> str:
    return (
        "Cusp: two folds meet, and between them lie three points, "
        f"the outer two {_stable(v['c'] < 0)}."
    )


def _generalised_flip(v: Values) -> str:
    return (
        "The flip changes criticality, and a fold of doubled cycles starts: "
        f"two coexist beside it, the outer one {_stable(v['c'] > 0)}."
    )


def _chenciner(v: Values) -> str:
    return (
        "Chenciner point: the criticality changes, and nearby two invariant circles coexist, "
        f"the outer one {_stable(v['L2'] < 0)}."
    )


def _one_to_one(v: Values) -> str:
    return (
        f"1:1 resonance: the {_stable(v['s'] < 0)} circle born at the Neimark-Sacker curve "
        "ends in a homoclinic tangle."
    )


def _one_to_two(v: Values) -> str:
    start = f"1:2 resonance: the circle born nearby is {_stable(v['D'] < 0)}"
    if v["C"] > 0:
        return f"{start}, and ends in a heteroclinic tangle of the doubled cycle, a saddle."
    return f"{start}, and a Neimark-Sacker curve of the doubled cycle starts here."


def _one_to_three(v: Values) -> str:
    return (
        f"1:3 resonance: the {_stable(v['c'] < 0)} circle born nearby ends in a tangle "
        "of a saddle cycle of three times the period."
    )


def _one_to_four(v: Values) -> str:
    start = f"1:4 resonance: the circle born nearby is {_stable(v['Re A'] < 0)}"
    if v["|A| - 1"] < 0:
        return f"{start}, and a saddle cycle of four times the period exists all around."
    return f"{start}, and two folds bound a tongue of cycles of four times the period."


def _fold_flip(v: Values) -> str:
    if v["b e/2"] < 0:
        return "Fold-flip: the doubled cycle is a saddle, and no circle is born."
    tangle = ", and its circles end in a heteroclinic tangle" if v["a/(2e)"] > 0 else ""
    return f"Fold-flip: a Neimark-Sacker curve of the doubled cycle starts here{tangle}."


def _fold_pair(v: Values) -> str:
    if v["b"] * v["Re c"] > 0:
        return "Fold-Neimark-Sacker: the circle is of saddle type, and no torus is born."
    return "Fold-Neimark-Sacker: the circle changes stability nearby, and a torus is born from it."


def _two_modes(name: str, first: str, second: str, mixed: str) -> Callable[[Values], str]:
    def line(v: Values) -> str:
        if v["det a"] < 0:
            fate = "is of saddle type"
        elif v["a11"] * v["a22"] > 0:
            fate = f"is {_stable(v['a11'] < 0)}"
        else:
            fate = "changes stability nearby, where a further frequency appears"
        one, two = ("supercritical" if v[a] < 0 else "subcritical" for a in ("a11", "a22"))
        return f"{name}: {first} is {one} and {second} {two}; their mixed state, {mixed}, {fate}."

    return line


_LINES: dict[str, Callable[[Values], str]] = {
    "CP": _cusp,
    "GPD": _generalised_flip,
    "CH": _chenciner,
    "R1": _one_to_one,
    "R2": _one_to_two,
    "R3": _one_to_three,
    "R4": _one_to_four,
    "LPPD": _fold_flip,
    "LPNS": _fold_pair,
    "PDNS": _two_modes("Flip-Neimark-Sacker", "the flip", "the circle", "a doubled circle"),
    "NSNS": _two_modes("Double Neimark-Sacker", "the slower circle", "the faster", "a torus"),
}
