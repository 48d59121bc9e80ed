"""How kernels are compiled. setup.py reads this file too, so it imports nothing of bifurca."""

import sys

_MSVC = sys.platform == "win32"

# No -ffast-math: it breaks the tests for NaN. No contraction by the compiler: the templates say
# where a multiply and an add fuse, so that every function and lane rounds alike.
PORTABLE = (
    ["/O2"]
    if _MSVC
    else ["-O3", "-g0", "-fno-math-errno", "-fno-trapping-math", "-ffp-contract=off", "-fno-wrapv"]
)
# For a very long source: full optimisation takes time that grows faster than the length.
LIGHT = [] if _MSVC else ["-O1", "-ftree-vectorize"]
LIBRARIES = [] if _MSVC else ["m"]
