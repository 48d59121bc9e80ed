# cython: language_level=3, cdivision=True, boundscheck=False, wraparound=False, auto_pickle=False
# Written by bifurca; do not edit.
#
#   x[0] is L, with the right side a*L*(1 - L) - L*N + L*M*N
#   x[1] is M, with the right side b*M*(1 - M) - M*N + L*M*N
#   x[2] is N, with the right side beta*L*N + q*M*N - c*N^2
#   p[0] is a
#   p[1] is b
#   p[2] is beta
#   p[3] is q
#   p[4] is c
#   p[5] is alpha
#   p[6] is h
#   p[7] is H

from libc.math cimport (
    INFINITY, M_PI, NAN, acos, acosh, asin, asinh, atan, atanh, cosh, fabs, floor, sinh, sqrt, tan,
    tgamma,
)

cdef extern from *:
    """
    /* glibc has vector forms of these. Our own names keep the compiler from merging a sine and a
       cosine into one call that has none. */
    #if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
    #define VECTOR(name) __asm__(#name) __attribute__((simd("notinbranch"), const, nothrow))
    double lanes_exp(double) VECTOR(exp);
    double lanes_log(double) VECTOR(log);
    double lanes_sin(double) VECTOR(sin);
    double lanes_cos(double) VECTOR(cos);
    double lanes_pow(double, double) VECTOR(pow);
    #else
    #define lanes_exp exp
    #define lanes_log log
    #define lanes_sin sin
    #define lanes_cos cos
    #define lanes_pow pow
    #endif
    #if defined(VECTOR) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 35)
    double lanes_tanh(double) VECTOR(tanh);
    #else
    #define lanes_tanh tanh
    #endif
    """
    double exp "lanes_exp" (double) noexcept nogil
    double log "lanes_log" (double) noexcept nogil
    double sin "lanes_sin" (double) noexcept nogil
    double cos "lanes_cos" (double) noexcept nogil
    double tanh "lanes_tanh" (double) noexcept nogil
    double pow "lanes_pow" (double, double) noexcept nogil


cdef inline double if_zero(double a, double then, double other) noexcept nogil:
    return then if a == 0 else other


cdef inline double if_nan(double a, double then, double other) noexcept nogil:
    return then if a != a else other


cdef inline double nan_or_zero(double a) noexcept nogil:
    return a - a


cdef inline double xlogy(double a, double b) noexcept nogil:
    return 0.0 if a == 0 else a*log(b)


cdef double polygamma(double order, double x) noexcept nogil:
    """Move x up by the recurrence, then sum the asymptotic series."""
    cdef double[6] bernoulli = [1/6., -1/30., 1/42., -1/30., 5/66., -691/2730.]
    cdef double total = 0, factorial = tgamma(order + 1)
    cdef int k
    if not x > -200:
        return NAN
    while x < 25:
        total += factorial/pow(x, order + 1)
        x += 1
    total += -log(x) if order == 0 else factorial/order/pow(x, order)
    total += factorial/2/pow(x, order + 1)
    for k in range(1, 7):
        total += bernoulli[k - 1]*tgamma(2*k + order)/tgamma(2*k + 1)/pow(x, 2*k + order)
    return total if <int>order % 2 else -total


cdef extern from *:
    """
    /* Cython calls the argument has_fma of the functions below __pyx_v_has_fma. */
    #define lanes_fma(a, b, c) (__pyx_v_has_fma ? fma(a, b, c) : (a)*(b) + (c))
    #define VARIANT(name, cpu, has_fma, attributes) \\
        attributes static void name##_##cpu(void *block, int steps) { name(block, steps, has_fma); }
    #if defined(__x86_64__) && defined(__GNUC__)
    #define HAS(feature) __builtin_cpu_supports(feature)
    #define VARIANTS(name) \\
        VARIANT(name, avx512, 1, __attribute__((flatten, target("avx512f,avx512dq,fma")))) \\
        VARIANT(name, avx2, 1, __attribute__((flatten, target("avx2,fma")))) \\
        VARIANT(name, plain, 0, __attribute__((flatten)))
    #define BEST(name) (HAS("avx512dq") ? name##_avx512 \\
        : HAS("avx2") && HAS("fma") ? name##_avx2 : name##_plain)
    #elif defined(__aarch64__) && defined(__GNUC__)
    #define VARIANTS(name) VARIANT(name, neon, 1, __attribute__((flatten)))
    #define BEST(name) name##_neon
    #else
    #define VARIANTS(name) VARIANT(name, plain, 0, )
    #define BEST(name) name##_plain
    #endif
    static CYTHON_INLINE void lanes_advance(void *, int, int);
    VARIANTS(lanes_advance)
    static CYTHON_INLINE void lanes_tangent(void *, int, int);
    VARIANTS(lanes_tangent)
    static CYTHON_INLINE void lanes_volumes(void *, int, int);
    VARIANTS(lanes_volumes)
    """
    double fma "lanes_fma" (double, double, double) noexcept nogil
    size_t best_advance "((size_t)BEST(lanes_advance))"
    size_t best_tangent "((size_t)BEST(lanes_tangent))"
    size_t best_volumes "((size_t)BEST(lanes_volumes))"


# 32 orbits side by side, so that each loop over them becomes vector instructions.
cdef struct Block:
    double c[11][32]
    double x[3][32]
    double norms[32]
    double lowest[32]
    double v[7][32]


cdef inline void watch(Block *b, int lane, double x) noexcept nogil:
    """Keep a trace of any state that is huge, NaN or negative, even for one step."""
    b.norms[lane] += fabs(x)
    b.lowest[lane] = x if x < b.lowest[lane] else b.lowest[lane]


cdef void at_field(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The right sides of the equations."""
    cdef double t0, t1, t2
    t0 = x[0]*x[2]
    t1 = x[2]*(x[0]*x[1])
    t2 = x[1]*x[2]
    out[0] = p[0]*(x[0]*(1.0 - x[0])) - t0 + t1
    out[1] = p[1]*(x[1]*(1.0 - x[1])) - t2 + t1
    out[2] = p[2]*t0 + p[3]*t2 - p[4]*(x[2]*x[2])


cdef void at_field_jacobian(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """Their derivatives by the states, row by row."""
    cdef double t0, t1, t2
    t0 = x[0]*x[2]
    t1 = x[0]*x[1]
    t2 = x[1]*x[2]
    out[0] = p[0]*(1.0 - x[0] - x[0]) - x[2] + t2
    out[1] = t0
    out[2] = -x[0] + t1
    out[3] = t2
    out[4] = p[1]*(1.0 - x[1] - x[1]) - x[2] + t0
    out[5] = -x[1] + t1
    out[6] = p[2]*x[2]
    out[7] = p[3]*x[2]
    out[8] = p[2]*x[0] + p[3]*x[1] - p[4]*(x[2] + x[2])


cdef void at_map(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The next state."""
    cdef double t0, t1, t2, t3
    t0 = x[0]*x[2]
    t1 = x[2]*(x[0]*x[1])
    t2 = x[1]*x[2]
    t3 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    out[0] = x[0] + t3*(p[0]*(x[0]*(1.0 - x[0])) - t0 + t1)
    out[1] = x[1] + t3*(p[1]*(x[1]*(1.0 - x[1])) - t2 + t1)
    out[2] = x[2] + t3*(p[2]*t0 + p[3]*t2 - p[4]*(x[2]*x[2]))


cdef void at_jacobian(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """Its derivatives by the states, row by row."""
    cdef double t0, t1, t2, t3
    t0 = x[0]*x[2]
    t1 = x[0]*x[1]
    t2 = x[1]*x[2]
    t3 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    out[0] = 1.0 + t3*(p[0]*(1.0 - x[0] - x[0]) - x[2] + t2)
    out[1] = t3*t0
    out[2] = t3*(-x[0] + t1)
    out[3] = t3*t2
    out[4] = 1.0 + t3*(p[1]*(1.0 - x[1] - x[1]) - x[2] + t0)
    out[5] = t3*(-x[1] + t1)
    out[6] = t3*p[2]*x[2]
    out[7] = t3*p[3]*x[2]
    out[8] = 1.0 + t3*(p[2]*x[0] + p[3]*x[1] - p[4]*(x[2] + x[2]))


cdef void at_parameter_jacobian(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """Its derivatives by the parameters, row by row."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17
    t0 = x[0]*(1.0 - x[0])
    t1 = x[0]*x[2]
    t2 = x[2]*(x[0]*x[1])
    t3 = p[0]*t0 - t1 + t2
    t4 = x[1]*(1.0 - x[1])
    t5 = x[1]*x[2]
    t6 = p[1]*t4 - t5 + t2
    t7 = x[2]*x[2]
    t8 = p[2]*t1 + p[3]*t5 - p[4]*t7
    t9 = pow(p[6], p[5])
    t10 = 1.0 + p[5]
    t11 = tgamma(t10)
    t12 = t9/t11
    t13 = if_nan(p[7], t12, p[7])
    t14 = if_nan(p[7], (xlogy(t9, p[6]) - t12*(t11*polygamma(0.0, t10)))/t11, 0.0)
    t15 = nan_or_zero(0.0)
    t16 = if_nan(p[7], p[5]*pow(p[6], p[5] - 1.0)/t11, 0.0)
    t17 = if_nan(p[7], 0.0, 1.0)
    out[0] = t13*t0
    out[5] = if_zero(t3, t15, t14*t3)
    out[6] = if_zero(t3, t15, t16*t3)
    out[7] = t17*t3
    out[9] = t13*t4
    out[13] = if_zero(t6, t15, t14*t6)
    out[14] = if_zero(t6, t15, t16*t6)
    out[15] = t17*t6
    out[18] = t13*t1
    out[19] = t13*t5
    out[20] = -t13*t7
    out[21] = if_zero(t8, t15, t14*t8)
    out[22] = if_zero(t8, t15, t16*t8)
    out[23] = t17*t8


cdef void at_mixed(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The derivatives by the parameters of the Jacobian times u, row by row."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18
    t0 = pow(p[6], p[5])
    t1 = 1.0 + p[5]
    t2 = tgamma(t1)
    t3 = t0/t2
    t4 = if_nan(p[7], t3, p[7])
    t5 = (1.0 - x[0])*u[0] - x[0]*u[0]
    t6 = x[2]*u[0] + x[0]*u[2]
    t7 = x[0]*x[1]*u[2] + x[2]*(x[1]*u[0] + x[0]*u[1])
    t8 = p[0]*t5 - t6 + t7
    t9 = (1.0 - x[1])*u[1] - x[1]*u[1]
    t10 = x[2]*u[1] + x[1]*u[2]
    t11 = p[1]*t9 - t10 + t7
    t12 = x[2]*u[2]
    t13 = t12 + t12
    t14 = p[2]*t6 + p[3]*t10 - p[4]*t13
    t15 = if_nan(p[7], (xlogy(t0, p[6]) - t3*(t2*polygamma(0.0, t1)))/t2, 0.0)
    t16 = nan_or_zero(0.0)
    t17 = if_nan(p[7], p[5]*pow(p[6], p[5] - 1.0)/t2, 0.0)
    t18 = if_nan(p[7], 0.0, 1.0)
    out[0] = t4*t5
    out[5] = if_zero(t8, t16, t15*t8)
    out[6] = if_zero(t8, t16, t17*t8)
    out[7] = t18*t8
    out[9] = t4*t9
    out[13] = if_zero(t11, t16, t15*t11)
    out[14] = if_zero(t11, t16, t17*t11)
    out[15] = t18*t11
    out[18] = t4*t6
    out[19] = t4*t10
    out[20] = -t4*t13
    out[21] = if_zero(t14, t16, t15*t14)
    out[22] = if_zero(t14, t16, t17*t14)
    out[23] = t18*t14


cdef void at_second(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The second derivative, on the two vectors in u."""
    cdef double t0, t1, t2, t3, t4
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = u[0]*u[5] + u[2]*u[3]
    t2 = u[2]*(x[1]*u[3] + x[0]*u[4]) + ((x[1]*u[0] + x[0]*u[1])*u[5] + x[2]*(u[0]*u[4] + u[1]*u[3]))
    t3 = u[1]*u[5] + u[2]*u[4]
    t4 = u[2]*u[5]
    out[0] = t0*(p[0]*(-u[0]*u[3] - u[0]*u[3]) - t1 + t2)
    out[1] = t0*(p[1]*(-u[1]*u[4] - u[1]*u[4]) - t3 + t2)
    out[2] = t0*(p[2]*t1 + p[3]*t3 - p[4]*(t4 + t4))


cdef void at_third(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The third derivative, on the three vectors in u."""
    cdef double t0, t1
    t0 = u[2]*(u[3]*u[7] + u[4]*u[6]) + (u[5]*(u[0]*u[7] + u[1]*u[6]) + (u[0]*u[4] + u[1]*u[3])*u[8])
    t1 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])*t0
    out[0] = t1
    out[1] = t1


cdef void at_prepare(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The constants c of a block: all that depends on the parameters alone."""
    cdef double t0, t1, t2
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = t0*p[2]
    t2 = t0*p[3]
    out[0] = p[0]
    out[1] = p[1]
    out[2] = p[2]
    out[3] = p[3]
    out[4] = p[4]
    out[5] = t0
    out[6] = t0*t0
    out[7] = t2
    out[8] = t0*t1
    out[9] = t0*t2
    out[10] = t1


cdef inline void advance "lanes_advance" (void *block, int steps, int has_fma) noexcept nogil:
    """Iterate the states."""
    cdef Block *b = <Block *>block
    cdef double x[3]
    cdef double t0, t1, t2, t3
    cdef int step, lane
    for step in range(steps):
        for lane in range(32):
            x[0] = b.x[0][lane]
            x[1] = b.x[1][lane]
            x[2] = b.x[2][lane]
            t0 = x[0]*x[1]
            t1 = fma(x[2], t0, fma(-x[0], x[2], b.c[0][lane]*(x[0]*(1.0 - x[0]))))
            t2 = fma(x[2], t0, fma(-x[1], x[2], b.c[1][lane]*(x[1]*(1.0 - x[1]))))
            t3 = fma(-b.c[4][lane], x[2]*x[2], fma(b.c[3][lane], x[1]*x[2], b.c[2][lane]*(x[0]*x[2])))
            b.x[0][lane] = fma(b.c[5][lane], t1, x[0])
            b.x[1][lane] = fma(b.c[5][lane], t2, x[1])
            b.x[2][lane] = fma(b.c[5][lane], t3, x[2])
            watch(b, lane, b.x[0][lane])
            watch(b, lane, b.x[1][lane])
            watch(b, lane, b.x[2][lane])


cdef inline void tangent "lanes_tangent" (void *block, int steps, int has_fma) noexcept nogil:
    """Iterate the states, and a tangent vector with them."""
    cdef Block *b = <Block *>block
    cdef double x[3]
    cdef double v[3]
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef int step, lane
    for step in range(steps):
        for lane in range(32):
            x[0] = b.x[0][lane]
            x[1] = b.x[1][lane]
            x[2] = b.x[2][lane]
            v[0] = b.v[0][lane]
            v[1] = b.v[1][lane]
            v[2] = b.v[2][lane]
            t0 = 1.0 - x[0]
            t1 = x[0]*x[1]
            t2 = 1.0 - x[1]
            t3 = fma(-b.c[4][lane], x[2]*x[2], fma(b.c[3][lane], x[1]*x[2], b.c[2][lane]*(x[0]*x[2])))
            t4 = fma(b.c[5][lane], fma(x[2], t1, fma(-x[0], x[2], b.c[0][lane]*(x[0]*t0))), x[0])
            t5 = fma(b.c[5][lane], fma(x[2], t1, fma(-x[1], x[2], b.c[1][lane]*(x[1]*t2))), x[1])
            t6 = fma(x[0], v[2], x[2]*v[0])
            t7 = fma(x[2], fma(x[0], v[1], x[1]*v[0]), t1*v[2])
            t8 = fma(x[1], v[2], x[2]*v[1])
            t9 = fma(-b.c[4][lane], fma(x[2], v[2], x[2]*v[2]), fma(b.c[3][lane], t8, b.c[2][lane]*t6))
            t10 = fma(b.c[5][lane], fma(b.c[0][lane], fma(-x[0], v[0], t0*v[0]), -t6) + t7, v[0])
            t11 = fma(b.c[5][lane], fma(b.c[1][lane], fma(-x[1], v[1], t2*v[1]), -t8) + t7, v[1])
            b.x[0][lane] = t4
            b.x[1][lane] = t5
            b.x[2][lane] = fma(b.c[5][lane], t3, x[2])
            b.v[0][lane] = t10
            b.v[1][lane] = t11
            b.v[2][lane] = fma(b.c[5][lane], t9, v[2])
            watch(b, lane, b.x[0][lane])
            watch(b, lane, b.x[1][lane])
            watch(b, lane, b.x[2][lane])


cdef inline void volumes "lanes_volumes" (void *block, int steps, int has_fma) noexcept nogil:
    """Iterate the states, and with them a length, an area, and so on up to a volume."""
    cdef Block *b = <Block *>block
    cdef double x[3]
    cdef double v[7]
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26, t27, t28, t29
    cdef int step, lane
    for step in range(steps):
        for lane in range(32):
            x[0] = b.x[0][lane]
            x[1] = b.x[1][lane]
            x[2] = b.x[2][lane]
            v[0] = b.v[0][lane]
            v[1] = b.v[1][lane]
            v[2] = b.v[2][lane]
            v[3] = b.v[3][lane]
            v[4] = b.v[4][lane]
            v[5] = b.v[5][lane]
            v[6] = b.v[6][lane]
            t0 = 1.0 - x[0]
            t1 = x[0]*x[2]
            t2 = x[0]*x[1]
            t3 = 1.0 - x[1]
            t4 = x[1]*x[2]
            t5 = fma(-b.c[4][lane], x[2]*x[2], fma(b.c[3][lane], t4, b.c[2][lane]*t1))
            t6 = fma(x[0], x[1], -x[0])
            t7 = fma(x[0], x[1], -x[1])
            t8 = fma(-b.c[4][lane], x[2] + x[2], fma(b.c[3][lane], x[1], b.c[2][lane]*x[0]))
            t9 = fma(b.c[5][lane], fma(x[2], t2, fma(-x[0], x[2], b.c[0][lane]*(x[0]*t0))), x[0])
            t10 = fma(b.c[5][lane], fma(x[2], t2, fma(-x[1], x[2], b.c[1][lane]*(x[1]*t3))), x[1])
            t11 = fma(b.c[5][lane], fma(x[1], x[2], fma(b.c[0][lane], t0 - x[0], -x[2])), 1.0)
            t12 = fma(b.c[5][lane], fma(x[0], x[2], fma(b.c[1][lane], t3 - x[1], -x[2])), 1.0)
            t13 = fma(b.c[5][lane], t8, 1.0)
            t14 = fma(x[0], v[2], x[2]*v[0])
            t15 = fma(x[2], fma(x[0], v[1], x[1]*v[0]), t2*v[2])
            t16 = fma(x[1], v[2], x[2]*v[1])
            t17 = fma(-b.c[4][lane], fma(x[2], v[2], x[2]*v[2]), fma(b.c[3][lane], t16, b.c[2][lane]*t14))
            t18 = fma(b.c[5][lane], fma(b.c[0][lane], fma(-x[0], v[0], t0*v[0]), -t14) + t15, v[0])
            t19 = fma(b.c[5][lane], fma(b.c[1][lane], fma(-x[1], v[1], t3*v[1]), -t16) + t15, v[1])
            t20 = x[2]*t6
            t21 = fma(-b.c[10][lane], x[2]*t12, b.c[9][lane]*(x[2]*t4))
            t22 = x[2]*t7
            t23 = fma(-b.c[8][lane], t22, b.c[5][lane]*(t4*t13))
            t24 = fma(-b.c[9][lane], t22, t12*t13)
            t25 = fma(v[4], fma(-b.c[6][lane], t4*t6, b.c[5][lane]*(t7*t11)), v[3]*fma(-b.c[6][lane], t1*t4, t11*t12))
            t26 = fma(v[5], fma(-b.c[5][lane], t6*t12, b.c[6][lane]*(t1*t7)), t25)
            t27 = fma(v[4], fma(-b.c[8][lane], t20, t11*t13), v[3]*fma(-b.c[8][lane], x[2]*t1, b.c[7][lane]*(x[2]*t11)))
            t28 = fma(v[5], fma(-b.c[9][lane], t20, b.c[5][lane]*(t1*t13)), t27)
            t29 = fma(b.c[5][lane], t6*t21, fma(-b.c[5][lane], t1*t23, t11*t24))
            b.x[0][lane] = t9
            b.x[1][lane] = t10
            b.x[2][lane] = fma(b.c[5][lane], t5, x[2])
            b.v[0][lane] = t18
            b.v[1][lane] = t19
            b.v[2][lane] = fma(b.c[5][lane], t17, v[2])
            b.v[3][lane] = t26
            b.v[4][lane] = t28
            b.v[5][lane] = fma(v[5], t24, fma(v[4], t23, v[3]*t21))
            b.v[6][lane] = v[6]*t29
            watch(b, lane, b.x[0][lane])
            watch(b, lane, b.x[1][lane])
            watch(b, lane, b.x[2][lane])


INTERFACE = 1
CONSTANTS = 11
FUNCTIONS = {
    "field": <size_t>at_field,
    "field_jacobian": <size_t>at_field_jacobian,
    "map": <size_t>at_map,
    "jacobian": <size_t>at_jacobian,
    "parameter_jacobian": <size_t>at_parameter_jacobian,
    "mixed": <size_t>at_mixed,
    "second": <size_t>at_second,
    "third": <size_t>at_third,
    "prepare": <size_t>at_prepare,
    "advance": best_advance,
    "tangent": best_tangent,
    "volumes": best_volumes,
}
