# cython: language_level=3, cdivision=True, boundscheck=False, wraparound=False, auto_pickle=False
"""The steps of the Adams predictor-corrector, on a compiled field."""

from libc.math cimport fabs

import numpy as np

ctypedef void (*AtPoint)(const double *, const double *, const double *, double *) noexcept nogil

cdef double ESCAPED = 1e100
cdef double STEEPEST = 1e200  # so that no sum of slopes overflows


def advance(
    size_t field, double[::1] p, Py_ssize_t clock, const double[::1] t,
    const double[:, :, ::1] weights, double[:, :, ::1] sums,
    double[:, ::1] states, double[:, ::1] slopes, Py_ssize_t first, Py_ssize_t last,
):
    """Take the steps from `first` up to `last`, and return the first that was not taken.

    `weights` and `sums` are indexed by [predictor or corrector, state, lag or step]; `sums` holds
    all that the steps before `first` contribute. `p[clock]` is the time. A step that fails leaves
    in `states` the point at which it did.
    """
    cdef Py_ssize_t n = states.shape[1], k = first, i, stage
    cdef bint each = weights.shape[1] > 1  # else one row serves all states
    cdef double[::1] f = np.zeros(n)
    with nogil:
        while k < last:
            p[clock] = t[k]
            for i in range(n):
                states[k, i] = sums[0, i, k]
            if not evaluate(<AtPoint>field, &states[k, 0], &p[0], &f[0], n):
                break
            for i in range(n):
                states[k, i] = sums[1, i, k] + weights[1, i*each, 0]*f[i]
            if not evaluate(<AtPoint>field, &states[k, 0], &p[0], &f[0], n):
                break
            for i in range(n):
                slopes[i, k] = f[i]
                for stage in range(2):
                    pass_on(f[i], &weights[stage, i*each, 0], &sums[stage, i, k], last - k)
            k += 1
    return k


cdef inline void pass_on(
    double slope, const double *weights, double *sums, Py_ssize_t count
) noexcept nogil:
    """Add one slope to the later sums of its block; unlike a dot product, this vectorises."""
    cdef Py_ssize_t lag
    for lag in range(1, count):
        sums[lag] += weights[lag]*slope


cdef inline bint evaluate(
    AtPoint field, const double *x, const double *p, double *f, Py_ssize_t n
) noexcept nogil:
    """Put the field in `f`. False if the state has escaped, or the field has no value there."""
    cdef Py_ssize_t i
    field(x, p, NULL, f)
    for i in range(n):
        if not (fabs(x[i]) < ESCAPED and fabs(f[i]) < STEEPEST):
            return False
    return True
