"""The Caputo solver beside pycaputo's PECE, in processor time: python -O benchmarks/caputo.py

pycaputo gets a fixed step, one corrector iteration and a field compiled by Numba; -O switches off
its checks. Our time is that of the whole `integrate`, with its second run for the error estimate.
"""

import time

import numba
import numpy as np
from pycaputo.controller import make_fixed_controller
from pycaputo.derivatives import CaputoDerivative
from pycaputo.events import StepCompleted
from pycaputo.fode.caputo import PECE
from pycaputo.stepping import evolve

import bifurca

STEPS, STEP, ORDER, START = 12_800, 2**-6, 0.95, (0.5, 0.2)
A, B, C = 1.55, 0.92, 0.45
MODEL = bifurca.load("ratio_dependent")


@numba.njit("float64[:](float64, float64[:])")
def field(t, state):
    x, y = state
    return np.array([x * (1 - x) - A * x * y / (x + y), B * y * (x / (x + y) - C)])


def theirs(steps):
    method = PECE(
        ds=(CaputoDerivative(ORDER),) * 2,
        control=make_fixed_controller(STEP, tstart=0.0, nsteps=steps),
        source=field,
        y0=(np.array(START),),
        corrector_iterations=1,
    )
    events = evolve(method, dtinit=STEP)
    return np.array([event.y for event in events if isinstance(event, StepCompleted)])


def ours(steps):
    values = {"a": A, "b": B, "c": C}
    return bifurca.integrate(
        MODEL, until=steps * STEP, step=STEP, order=ORDER, start=START, parameters=values
    ).states


def timed(solver, steps, repeats=1):
    """The mean time of some runs, and the states."""
    begun = time.process_time()
    for _ in range(repeats):
        states = solver(steps)
    return (time.process_time() - begun) / repeats, states


def main():
    theirs(10), ours(10)
    rounds = []
    for _ in range(3):  # in turns, so that a busy spell weighs on both
        (peer, expected), (short, states) = timed(theirs, STEPS), timed(ours, STEPS, 100)
        rounds.append([peer, short, timed(ours, 10 * STEPS, 10)[0], timed(ours, 100 * STEPS)[0]])
    peer, short, long, longest = np.median(rounds, axis=0)
    print(f"{STEPS:,} steps: pycaputo {peer:.2f} s, bifurca {1000 * short:.1f} ms")
    print(f"  {peer / short:.0f} times as fast (target: 500)")
    print(f"  largest difference of the states: {np.abs(states - expected).max():.1e}")
    print(f"{10 * STEPS:,} steps: {1000 * long:.0f} ms, {long / short:.1f} times (target: 15)")
    print(f"{100 * STEPS:,} steps: {longest:.2f} s, {longest / long:.1f} times")


if __name__ == "__main__":
    main()
