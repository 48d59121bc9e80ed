"""Each peer, in its fastest documented way. A runner takes rows of parameters and gives answers."""

import ctypes
import math
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from cases import KEPT, STEPS, TRANSIENT, Case

Runner = Callable[[np.ndarray], np.ndarray]


def numba_peer(case: Case) -> dict[str, Runner]:
    """One orbit at a time, with no allocation, and the vector normalised at each step."""
    import numba

    jit = numba.njit(error_model="numpy", inline="always")
    step, slope = map(jit, case.formulas(math.exp))
    start, n = case.start, len(case.start)

    @numba.njit(error_model="numpy")
    def lyapunov(rows: np.ndarray) -> np.ndarray:
        out, v, w = np.empty(len(rows)), np.empty(n), np.empty(n)
        for k in range(len(rows)):
            u, p, total = start, (rows[k, 0], rows[k, 1]), 0.0
            for i in range(n):
                v[i] = 1 - 0.7 * i
            for count in range(TRANSIENT + STEPS):
                matrix, square = slope(u, p), 0.0
                u = step(u, p)
                for i in range(n):
                    entry = 0.0
                    for j in range(n):
                        entry += matrix[i][j] * v[j]
                    w[i] = entry
                    square += entry * entry
                length = math.sqrt(square)
                for i in range(n):
                    v[i] = w[i] / length
                if count >= TRANSIENT:
                    total += math.log(length)
            out[k] = total / STEPS
        return out

    @numba.njit(error_model="numpy")
    def orbit(rows: np.ndarray) -> np.ndarray:
        out = np.empty((len(rows), KEPT))
        for k in range(len(rows)):
            u, p = start, (rows[k, 0], rows[k, 1])
            for _ in range(TRANSIENT + STEPS - KEPT):
                u = step(u, p)
            for count in range(KEPT):
                u = step(u, p)
                out[k, count] = u[0]
        return out

    return {"lyapunov": lyapunov, "orbit": orbit}


def jax_peer(case: Case) -> dict[str, Runner]:
    """All orbits at once in one jitted loop, in double precision."""
    import jax
    import jax.numpy as jnp

    jax.config.update("jax_enable_x64", True)
    step, slope = case.formulas(jnp.exp)

    @jax.jit
    def lyapunov(rows: jax.Array) -> jax.Array:
        p, ones = (rows[:, 0], rows[:, 1]), jnp.ones(len(rows))

        def advance(_: int, carried: tuple) -> tuple:
            u, v, total = carried
            w = [sum(a * b for a, b in zip(row, v, strict=True)) for row in slope(u, p)]
            length = jnp.sqrt(sum(entry * entry for entry in w))
            return step(u, p), tuple(entry / length for entry in w), total + jnp.log(length)

        u = tuple(value * ones for value in case.start)
        v = tuple((1 - 0.7 * i) * ones for i in range(len(u)))
        u, v, _ = jax.lax.fori_loop(0, TRANSIENT, advance, (u, v, 0 * ones))
        return jax.lax.fori_loop(0, STEPS, advance, (u, v, 0 * ones))[2] / STEPS

    return {"lyapunov": lambda rows: np.asarray(lyapunov(rows))}


def pynamicalsys_peer(case: Case, method: str = "ER") -> dict[str, Runner]:
    """With a jitted map and Jacobian. In the plane ER is its fastest method, and QR its default."""
    if method == "QR" and len(case.start) != 2:
        return {}
    import numba
    from pynamicalsys import DiscreteDynamicalSystem

    step, slope = map(numba.njit(inline="always"), case.formulas(math.exp))
    n = len(case.start)
    system = DiscreteDynamicalSystem(
        mapping=numba.njit(lambda u, p: np.array(step(u, p))),
        jacobian=numba.njit(lambda u, p, *_: np.array(slope(u, p))),
        system_dimension=n,
        number_of_parameters=2,
    )
    start, total = np.array(case.start), TRANSIENT + STEPS

    def exponents(count: int) -> Runner:
        options = {"method": method if n == 2 else "QR", "num_exponents": count}
        return lambda rows: np.array(
            [system.lyapunov(start, total, p, transient_time=TRANSIENT, **options) for p in rows]
        )

    def orbit(rows: np.ndarray) -> np.ndarray:
        return system.bifurcation_diagram(
            start, 0, rows[:, 0].copy(), total, rows[0, 1:], total - KEPT
        )[1]

    runners = {"lyapunov": exponents(1), "spectrum": exponents(n)}
    return runners if method == "QR" else runners | {"orbit": orbit}


def by_hand_peer(case: Case) -> dict[str, Runner]:
    """A lane-blocked loop in C for this one map and this one CPU, with no guards."""
    if case.name != "ratio_dependent":
        return {}
    with tempfile.TemporaryDirectory() as folder:
        source, library = Path(__file__).with_name("by_hand.c"), Path(folder, "by_hand.so")
        flags = ["-O3", "-march=native", "-fno-math-errno", "-shared", "-fPIC"]
        subprocess.run(["cc", *flags, source, "-o", library, "-lm"], check=True)
        function = ctypes.CDLL(str(library)).lyapunov

    def lyapunov(rows: np.ndarray) -> np.ndarray:
        out = np.empty(len(rows))
        function(rows.ctypes, len(rows), TRANSIENT, STEPS, out.ctypes)
        return out

    return {"lyapunov": lyapunov}


#: Each peer, and the side of the plane that it is timed on: the slow ones get a coarser one.
PEERS = {
    "pynamicalsys": (pynamicalsys_peer, 12),
    "pynamicalsys, default QR": (partial(pynamicalsys_peer, method="QR"), 6),
    "scalar Numba": (numba_peer, 48),
    "JAX": (jax_peer, 64),
    "lanes by hand": (by_hand_peer, 256),
}
