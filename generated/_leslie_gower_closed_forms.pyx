# cython: language_level=3, cdivision=True
# Written by bifurca; do not edit.
#
# Each function gives the threshold, the normal-form coefficient there, the residual of the
# bifurcation's equation, and whether its conditions hold.
#
#   p[0] is a
#   p[1] is b
#   p[2] is c
#   p[3] is d
#   p[4] is e
#   p[5] is q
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


cdef inline double if_less(double a, double b, double then, double other) noexcept nogil:
    return then if a < b else other


cdef inline double if_zero(double a, double then, double other) noexcept nogil:
    return then if a == 0 else other


cdef inline double if_nan(double a, double then, double other) noexcept nogil:
    return then if a != a else other


cdef void at_form0(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of P0 in a."""
    cdef double t0, t1
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = p[1]*p[1]
    out[0] = 2.0/(p[1]*t0)
    out[1] = 2.0*(2.0 + 3.0*p[1] + 2.0*t1)/t1
    out[2] = p[0]*p[1]*t0 - 2.0
    out[3] = if_less(0.0, 1.0, 1.0, 0.0)


cdef void at_form1(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of P1 in a."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = p[2]*p[4]*t0
    t2 = 2.0 - t1
    t3 = 2.0*p[4]
    t4 = t3 - t0
    t5 = 2.0*p[3]
    t6 = t4 + t5
    t7 = t6*t6
    t8 = t1 - 2.0
    t9 = 2.0*t0
    t10 = p[4]*p[4]
    t11 = 4.0*t10
    t12 = 4.0*p[3]*p[4]
    t13 = 3.0*(t0 - t3 - t5) + p[2]*t0*(p[4] - t9 + p[3] - t3*t0 + t11 + t12)
    t14 = p[1]*p[1]
    t15 = 4.0*p[4]
    t16 = p[4] - 1.0 + t11
    t17 = 1.0 + p[4]
    t18 = p[4]*t4*(t16 - t9*t17) + p[3]*p[4]*(t15 - 4.0 - 5.0*t0 - 8.0*p[4]*t0 + 16.0*t10)
    t19 = 2.0*(p[3]*p[3])
    t20 = t0*t0
    t21 = p[4]*t0
    t22 = 2.0*t10
    t23 = p[2]*p[2]*p[4]*t20*(t3*(p[4] + p[3]) - t0*t17)*(p[4] - t0 + p[3] - t21 + t22 + t5*p[4])
    t24 = p[4]*(t2*t2)*t7 + p[1]*p[4]*t8*t6*t13 + t14*(t15*t7 - 2.0*p[2]*t0*(t18 + t19*t16) + t23)
    out[0] = t2/(p[1]*t0)
    out[1] = t24/(2.0*t14*p[4]*(t20 - t3*t0 - t5*t0 + t22 + t12 + t19))
    out[2] = t8 + p[0]*p[1]*t0
    out[3] = if_less(p[2], 2.0/t21, 1.0, 0.0)


cdef void at_form2(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of P2 in a."""
    cdef double t0, t1, t2
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = p[1]*p[1]
    t2 = 1.0 - p[1]
    out[0] = 2.0/(p[1]*t0*(p[1] - 1.0))
    out[1] = 2.0*(2.0 - 7.0*p[1] + 7.0*t1)/(t1*(t2*t2))
    out[2] = p[0]*t1*t0 - 2.0 - p[0]*p[1]*t0
    out[3] = if_less(1.0, p[1], 1.0, 0.0)


cdef void at_form3(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of P3 in a."""
    cdef double t0, t1
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = 1.0 - p[1]
    out[0] = 2.0/(t0*t1)
    out[1] = 2.0*(7.0 - 7.0*p[1] + 2.0*(p[1]*p[1]))/(t1*t1)
    out[2] = 2.0 - p[0]*t0 + p[0]*p[1]*t0
    out[3] = if_less(p[1], 1.0, 1.0, 0.0)


cdef void at_form4(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The fold point of P6 in a."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7
    t0 = sqrt((p[4] + p[1])*(1.0 + p[4]))
    t1 = 1.0 - p[1]
    t2 = t1*t1
    t3 = 1.0 + p[1]
    t4 = p[2]*if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])*(t3*t0 - p[4] - 2.0*p[1] - p[1]*p[4])
    t5 = t2*(1.0 + p[2]*p[3]*p[4] + p[2]*(p[3] - p[4])*t0 - p[2]*(t0*t0))
    t6 = p[2]*p[2] - 2.0*p[0]*p[2]*t3 + p[0]*p[0]*t2 - 4.0*p[0]*p[2]*p[4]
    t7 = (if_less(p[1], 1.0, 1.0, 0.0) + if_less(1.0, p[1], 1.0, 0.0))*(if_less(p[3], t0, 1.0, 0.0) + if_less(t0, p[3], 1.0, 0.0))
    out[0] = p[2]*(1.0 - 2.0*t0 + 2.0*p[4] + p[1])/t2
    out[1] = t4/(t5*sqrt(2.0))
    out[2] = t6 + (p[2] - p[0] - p[0]*p[1])*sqrt(t6)
    out[3] = t7


cdef void at_form5(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The fold point of P6 in a."""
    cdef double t0, t1, t2, t3, t4, t5, t6
    t0 = sqrt((p[4] + p[1])*(1.0 + p[4]))
    t1 = 1.0 - p[1]
    t2 = t1*t1
    t3 = 1.0 + p[1]
    t4 = p[2]*if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])*(p[4] + 2.0*p[1] + p[1]*p[4] + t3*t0)
    t5 = t2*(p[2]*(t0*t0) - 1.0 - p[2]*p[3]*p[4] - p[2]*(p[4] - p[3])*t0)
    t6 = p[2]*p[2] - 2.0*p[0]*p[2]*t3 + p[0]*p[0]*t2 - 4.0*p[0]*p[2]*p[4]
    out[0] = p[2]*(1.0 + 2.0*t0 + 2.0*p[4] + p[1])/t2
    out[1] = t4/(t5*sqrt(2.0))
    out[2] = t6 + (p[2] - p[0] - p[0]*p[1])*sqrt(t6)
    out[3] = if_less(p[1], 1.0, 1.0, 0.0) + if_less(1.0, p[1], 1.0, 0.0)


cdef void at_form6(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of P6 in a."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26, t27, t28, t29, t30, t31, t32, t33, t34, t35
    cdef double t36, t37, t38, t39, t40, t41, t42, t43, t44, t45, t46, t47
    cdef double t48, t49, t50, t51, t52, t53, t54, t55, t56, t57, t58, t59
    cdef double t60, t61, t62, t63, t64, t65, t66, t67, t68, t69, t70, t71
    cdef double t72, t73, t74, t75, t76, t77, t78, t79, t80, t81, t82, t83
    cdef double t84, t85, t86, t87, t88, t89, t90
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = 4.0*p[0]
    t2 = p[0] - p[2]
    t3 = p[0]*p[1]
    t4 = t1*p[2]
    t5 = t4*p[4]
    t6 = 2.0*t0
    t7 = p[0] - 2.0*p[2] + t3
    t8 = p[2]*p[2]
    t9 = 2.0*p[0]
    t10 = t9*p[2]
    t11 = 1.0 + p[1]
    t12 = t10*t11
    t13 = t8 - t12
    t14 = p[0]*p[0]
    t15 = 1.0 - p[1]
    t16 = t15*t15
    t17 = t14*t16
    t18 = t13 + t17
    t19 = sqrt(t18 - t5)
    t20 = t1 + t0*((t2 - t3)*(p[2] + p[0] - t3) - t5) + t6*t7*t19 - 3.0*t0*(t19*t19)
    t21 = 2.0*p[4]
    t22 = 2.0*p[3]
    t23 = 1.0 + t21
    t24 = (p[2] - p[0]*(1.0 - t6 + t21 + t22 + p[1]) + t19)/(p[2] - p[0]*(t23 + t22 + p[1]) + t19)
    t25 = p[0] - t19 - p[2]
    t26 = t9*p[4]
    t27 = (t25 + t26 + t3)/t9
    t28 = 3.0*p[2]
    t29 = t0*(3.0*t19 + t28 - p[0] - t3)/2.0
    t30 = p[2]*t0
    t31 = 2.0*t14
    t32 = t10*(t23 + p[1])
    t33 = t32 - t8
    t34 = p[1]*p[1]
    t35 = 1.0 + t34
    t36 = p[4]*p[4]
    t37 = t14*(t35 + t21*t11 + 2.0*t36)
    t38 = p[0]*p[3]
    t39 = t2 + t26 + t3
    t40 = t23 + p[3] + p[1]
    t41 = t31*t0/(t33 - t37 - t38*t39 - (p[2] - p[0]*t40)*t19)
    t42 = t0*t27*(t27 + t22)
    t43 = t27 + p[3]
    t44 = t43*t43
    t45 = (t25 + t3)/t9 + p[4]
    t46 = t45*t45
    t47 = t42/(t44*t46)
    t48 = t14*p[0]
    t49 = 2.0*t48
    t50 = t8 - t32
    t51 = 1.0 + p[4]
    t52 = t39*(t50 + t14*(t51 - p[1] + t36 + p[1]*p[4] + t34))
    t53 = t9*p[3]
    t54 = t50 + t37
    t55 = p[3]*p[3]
    t56 = 1.0 + 3.0*p[4]
    t57 = 3.0*t36
    t58 = 3.0*p[1]*p[4]
    t59 = t56 + t22 + p[1] + t57 + 4.0*p[3]*p[4] + t58 + t55 + 2.0*p[1]*p[3]
    t60 = t52 + t53*t54 + t14*t55*t39 + (t10*t40 - t8 - t14*(t59 + t34))*t19
    t61 = t49*p[3]*t0/t60
    t62 = p[0]*p[4]
    t63 = t13 + t14*t35 + t62*(p[0] - t28 + t3) + t38*(t2 + t3) + (p[2] - p[0]*(t51 + p[3] + p[1]))*t19
    t64 = p[2] - p[0]*(1.0 - t0 + t21 + t22 + p[1]) + t19
    t65 = t30*t63/(t9*t64)
    t66 = p[0]*t0
    t67 = t66/t64
    t68 = t65*t67
    t69 = 1.0/(1.0 - t68)
    t70 = t68 - 1.0
    t71 = t65/t70
    t72 = t30*t67
    t73 = t29 - t72
    t74 = t47*t67
    t75 = t67*t67
    t76 = t41 + t74 - t61*t75
    t77 = t69*t73 + t71*t76
    t78 = t47*t71 - t30*t69 - t61*2.0*t67*t71 + t65*(2.0*t41*t71 + 2.0*t29*t69 + t74*t71 - t72*t69)
    t79 = t52 + t38*t54 + (t33 - t14*(t56 + p[1] + t57 + t58 + t34) - t38*t39)*t19
    t80 = -t42/(t44*(t46*t45)) + t67*(t55*t0/(t44*t43*t46)) + t75*(p[3]*t0*(t45 + p[3])/(t44*t44*t45))
    t81 = -t66*t69 + t71*(t67*t80 + t49*t0/t79) + t78*((t67/t70*t73 + t69*t76)/(1.0 - (1.0 + t24 + t20/t1)))
    t82 = 2.0*t34
    t83 = 5.0*p[0]*t8*t11 - 2.0*(t8*p[2]) + t31*(1.0 - p[2]*(2.0 + p[1] + t82))
    t84 = t83 + t48*t11*t16 + t62*(8.0*t8 - 7.0*p[0]*p[2]*t11 + t17) - 4.0*t14*p[2]*t36
    t85 = t1*(p[2] - p[0] - t26 - t3) + t6*t84 + p[0]*(t0*t0)*(t12 - t8 - t17 + t5)
    t86 = p[0]*(4.0 + t30*(6.0 - t0 + 6.0*p[1])) - 4.0*t8*t0 - t14*t0*(2.0 - t0 - p[1]*t0 + t82)
    t87 = t85 + t53*(t0*(2.0*t8 - 3.0*p[0]*p[2]*t11 + t17 - t5) - t1) + (t86 - t26*t0*(p[0] - 4.0*p[2] + t3) - t53*t0*t7)*t19
    t88 = t18/t4
    t89 = (t19 - p[0] + p[2] - t26 - t3)/t9
    t90 = (if_less(p[4], t88, 1.0, 0.0) + if_zero(p[4] - t88, 1.0, 0.0))*(if_less(p[3], t89, 1.0, 0.0) + if_less(t89, p[3], 1.0, 0.0))
    out[0] = NAN
    out[1] = 2.0*(t81 + t77*t77)/(2.0*(1.0 + t75))
    out[2] = t87
    out[3] = t90


cdef void at_form7(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The neimark-sacker point of P6 in a."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26, t27, t28, t29, t30, t31, t32, t33, t34, t35
    cdef double t36, t37, t38, t39, t40, t41, t42, t43, t44, t45, t46, t47
    cdef double t48, t49, t50, t51, t52, t53, t54, t55, t56, t57, t58, t59
    cdef double t60, t61, t62, t63, t64, t65, t66, t67, t68, t69, t70, t71
    cdef double t72, t73, t74, t75, t76, t77, t78, t79, t80, t81, t82, t83
    cdef double t84, t85, t86, t87, t88, t89, t90, t91, t92, t93, t94, t95
    cdef double t96, t97, t98, t99, t100, t101, t102, t103, t104, t105, t106, t107
    cdef double t108, t109, t110, t111, t112, t113, t114, t115, t116, t117
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = 4.0*p[0]
    t2 = p[0] - p[2]
    t3 = p[0]*p[1]
    t4 = t1*p[2]
    t5 = t4*p[4]
    t6 = 2.0*t0
    t7 = p[0] - 2.0*p[2] + t3
    t8 = p[2]*p[2]
    t9 = 2.0*p[0]
    t10 = t9*p[2]
    t11 = 1.0 + p[1]
    t12 = t10*t11
    t13 = p[0]*p[0]
    t14 = 1.0 - p[1]
    t15 = t14*t14
    t16 = t13*t15
    t17 = t8 - t12 + t16
    t18 = sqrt(t17 - t5)
    t19 = t1 + t0*((t2 - t3)*(p[2] + p[0] - t3) - t5) + t6*t7*t18 - 3.0*t0*(t18*t18)
    t20 = 2.0*p[4]
    t21 = 2.0*p[3]
    t22 = 1.0 + t20
    t23 = (p[2] - p[0]*(1.0 - t6 + t20 + t21 + p[1]) + t18)/(p[2] - p[0]*(t22 + t21 + p[1]) + t18)
    t24 = -t23 - t19/t1
    t25 = p[0] - t18 - p[2]
    t26 = t9*p[4]
    t27 = (t25 + t26 + t3)/t9
    t28 = p[2]*t0
    t29 = 2.0*t13
    t30 = t10*(t22 + p[1])
    t31 = t30 - t8
    t32 = p[1]*p[1]
    t33 = 1.0 + t32
    t34 = p[4]*p[4]
    t35 = t13*(t33 + t20*t11 + 2.0*t34)
    t36 = p[0]*p[3]
    t37 = t2 + t26 + t3
    t38 = t22 + p[3] + p[1]
    t39 = t0*t27*(t27 + t21)
    t40 = t27 + p[3]
    t41 = t40*t40
    t42 = (t25 + t3)/t9 + p[4]
    t43 = t42*t42
    t44 = t13*p[0]
    t45 = 2.0*t44
    t46 = t8 - t30
    t47 = t37*(t46 + t13*(1.0 + p[4] - p[1] + t34 + p[1]*p[4] + t32))
    t48 = t46 + t35
    t49 = p[3]*p[3]
    t50 = 1.0 + 3.0*p[4]
    t51 = 3.0*t34
    t52 = 3.0*p[1]*p[4]
    t53 = t50 + t21 + p[1] + t51 + 4.0*p[3]*p[4] + t52 + t49 + 2.0*p[1]*p[3]
    t54 = t47 + t9*p[3]*t48 + t13*t49*t37 + (t10*t38 - t8 - t13*(t53 + t32))*t18
    t55 = t45*p[3]*t0/t54
    t56 = t24/2.0
    t57 = 1.0 + t56
    t58 = sqrt((1.0 - t56)*t57)
    t59 = t28*(t18 + p[2] - p[0] - t3)
    t60 = t59/t9
    t61 = t23 + t56
    t62 = t9/t59
    t63 = t61/(-t58*t60)
    t64 = 1.0/(-t58)
    t65 = -t28*t61 + t0*(3.0*t18 + 3.0*p[2] - p[0] - t3)/2.0*t60
    t66 = t60*t62*t65
    t67 = t28*t60
    t68 = t58*t67*t62
    t69 = p[0]*t0
    t70 = t47 + t36*t48 + (t31 - t13*(t50 + p[1] + t51 + t52 + t32) - t36*t37)*t18
    t71 = t39/(t41*(t43*t42))
    t72 = t49*t0/(t41*t40*t43)
    t73 = p[3]*t0*(t42 + p[3])/(t41*t41*t42)
    t74 = t12 - t8
    t75 = p[2] - p[0] - t3
    t76 = t61*t61
    t77 = t39/(t41*t43)*t60
    t78 = t60*t60
    t79 = -t55*t76 + t77*t61 + t29*t0/(t31 - t35 - t36*t37 - (p[2] - p[0]*t38)*t18)*t78
    t80 = -t63*t60*t65 + t64*t79
    t81 = t58*(-t55*2.0*t61*t64 + t77*t64 + t63*t67)
    t82 = t58*t58
    t83 = t55*t82*t64
    t84 = t78*t60
    t85 = t64*(t76*t61*t73 + t60*t76*t72 - t71*(t78*t61) + t84*(t45*t0/t70))
    t86 = (-t81 + t66)/4.0
    t87 = t80 + t83
    t88 = (t87 - t68)/4.0
    t89 = t66/2.0
    t90 = (-t83 + t80)/2.0
    t91 = (t66 + t81)/4.0
    t92 = (t87 + t68)/4.0
    t93 = -t58*t82*t64*t73*3.0 - t58*t64*(3.0*t76*t73 + 2.0*t60*t61*t72 - t71*t78)
    t94 = t93 + 3.0*(t8*(t0*t0*t0)*(t74 - t13*t33 + t10*p[4] - t75*t18)/t9)
    t95 = (t82*t64*(3.0*t61*t73 + t60*t72) + 3.0*(t69*(t63*t84) + t85))/8.0
    t96 = 2.0*(t92*t92)
    t97 = 2.0*(t91*t91)
    t98 = t90*t90
    t99 = t89*t89
    t100 = t56*2.0
    t101 = t96 + t56*(t96 + t97 + t98 + t99) + t97 + t98 + t99 + t100*(t94/8.0)*t57
    t102 = 4.0*(t56*t56)
    t103 = 3.0 - t100 - t102
    t104 = 1.0 + t56*6.0 + t102
    t105 = t101 + t88*t90*t57*t103 - t86*t89*t57*t103 - t58*(2.0*t95*t57 + t88*t89*t104 + t86*t90*t104)
    t106 = 5.0*p[0]*t8*t11 - 2.0*(t8*p[2]) + t29*(1.0 - p[2]*(2.0 + p[1] + 2.0*t32))
    t107 = p[0]*p[4]
    t108 = t106 + t44*t11*t15 + t107*(8.0*t8 - 7.0*p[0]*p[2]*t11 + t16) - 4.0*t13*p[2]*t34
    t109 = 2.0*t8
    t110 = 3.0*p[0]*p[2]*t11
    t111 = t110 - t109 - t13*t33 - t69*t75 - t107*(p[0] - 4.0*p[2] + t3)
    t112 = t108 + t69*(t74 - t16 + t5) + t36*(t109 - t110 + t16 - t5) + (t111 - t36*t7)*t18
    t113 = t17/t4
    t114 = if_less(p[4], t113, 1.0, 0.0) + if_zero(p[4] - t113, 1.0, 0.0)
    t115 = (t18 - p[0] + p[2] - t26 - t3)/t9
    t116 = if_less(p[3], t115, 1.0, 0.0) + if_less(t115, p[3], 1.0, 0.0)
    t117 = t114*t116*if_less(0.0, (2.0 + t24)/2.0, 1.0, 0.0)*if_less(0.0, (2.0 - t24)/2.0, 1.0, 0.0)
    out[0] = NAN
    out[1] = 4.0*(t105/(2.0*(-t56 - 1.0)))/(t82 + t76 + t78)
    out[2] = t112
    out[3] = t117


cdef void at_form8(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of P6 in H."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26, t27, t28, t29, t30, t31, t32, t33, t34, t35
    cdef double t36, t37, t38, t39, t40, t41, t42, t43, t44, t45, t46, t47
    cdef double t48, t49, t50, t51, t52, t53, t54, t55, t56, t57, t58, t59
    cdef double t60, t61, t62, t63, t64, t65, t66, t67, t68, t69, t70, t71
    cdef double t72, t73, t74, t75, t76, t77, t78, t79, t80, t81, t82, t83
    cdef double t84, t85, t86, t87, t88, t89, t90, t91, t92, t93, t94, t95
    cdef double t96, t97, t98, t99, t100, t101, t102, t103, t104, t105, t106, t107
    cdef double t108, t109, t110, t111, t112, t113, t114, t115, t116, t117, t118, t119
    cdef double t120, t121, t122, t123, t124, t125, t126, t127, t128, t129, t130, t131
    cdef double t132, t133, t134, t135, t136, t137, t138, t139, t140, t141, t142, t143
    cdef double t144, t145, t146, t147, t148, t149, t150, t151, t152, t153, t154, t155
    cdef double t156, t157, t158, t159, t160, t161, t162, t163
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = p[2]*p[2]
    t2 = 2.0*p[0]
    t3 = t2*p[2]
    t4 = 1.0 + p[1]
    t5 = t3*t4
    t6 = p[0]*p[0]
    t7 = 1.0 - p[1]
    t8 = t7*t7
    t9 = t6*t8
    t10 = t1 - t5 + t9
    t11 = 4.0*p[0]
    t12 = t11*p[2]
    t13 = t12*p[4]
    t14 = t10 - t13
    t15 = sqrt(t14)
    t16 = p[0] - t15 - p[2]
    t17 = p[0]*p[1]
    t18 = (t16 + t17)/t2
    t19 = t2*p[4]
    t20 = (t16 + t19 + t17)/t2
    t21 = t18 + p[4]
    t22 = t21 + p[3]
    t23 = t18*t18
    t24 = 2.0*p[1]
    t25 = 2.0*t18 - p[1] - 3.0*t23 + t24*t18
    t26 = 2.0*p[2]
    t27 = 3.0*t18
    t28 = t21*t21
    t29 = t22*t22
    t30 = 1.0 - t26*(t27 + p[4])*t22 + t1*t28*t29 + t2*t22*t25*(1.0 - p[2]*t21*t22)
    t31 = t30 + t6*t29*(t25*t25)
    t32 = 3.0*p[0]
    t33 = t2*p[1]
    t34 = (p[0]*t22*t25 - 1.0 - p[2]*t21*t22 + sqrt(t31))/(t2*t18 - t26*t18 - p[2]*p[4] - t17 - t32*t23 + t33*t18)
    t35 = p[2]*t34
    t36 = 1.0 - t35*t20 + t2*t34*t18 - t17*t34 - t32*t34*t23 + t33*t34*t18
    t37 = t20 + p[3]
    t38 = t37*t37
    t39 = p[3]*t34
    t40 = t38 + t39
    t41 = t34*t20*(t20 + 2.0*p[3])
    t42 = p[0]*t34
    t43 = t42*(1.0 - t27 + p[1])
    t44 = t34*(t20*t20)
    t45 = t28*t21
    t46 = t44/(t37*t45)
    t47 = t41/(t38*t28)
    t48 = t39*t22
    t49 = t38*t37
    t50 = t48/(t49*t21)
    t51 = 1.0 + (t18*t40 - t41 + p[4]*t40)/(t38*t21)
    t52 = t35*t18/t51
    t53 = t44/(t37*t28)/t51
    t54 = t53*t52
    t55 = 1.0/(1.0 - t54)
    t56 = t54 - 1.0
    t57 = t52/t56
    t58 = t53*t35
    t59 = t43 + t58
    t60 = t53*t47
    t61 = t53*t53
    t62 = -t46 - t60 - t50*t61
    t63 = t55*t59 - t57*t62
    t64 = -t57*t47 - t35*t55 - t57*(t53*(t50*2.0)) - t52*(t57*(t46*2.0) + 2.0*t43*t55 + t57*t60 + t58*t55)
    t65 = p[3]*p[3]
    t66 = -t41/(t38*t45) - t53*(t65*t34/(t49*t28)) + t61*(t48/(t38*t38*t21))
    t67 = -t42*t55 - t57*(-t53*t66 + t44/(t37*(t28*t28))) + t64*((-t53/t56*t59 + t55*t62)/(1.0 - (t51 + t36)))
    t68 = p[0] - t26 + t17
    t69 = t1*p[2]
    t70 = 2.0*t6
    t71 = p[1]*p[1]
    t72 = 2.0*t71
    t73 = 5.0*p[0]*t1*t4 - 2.0*t69 + t70*(1.0 - p[2]*(2.0 + p[1] + t72))
    t74 = t6*p[0]
    t75 = t74*t4
    t76 = t75*t8
    t77 = p[0]*p[4]
    t78 = 8.0*t1
    t79 = 4.0*t6*p[2]
    t80 = p[4]*p[4]
    t81 = t79*t80
    t82 = t73 + t76 + t77*(t78 - 7.0*p[0]*p[2]*t4 + t9) - t81
    t83 = p[0]*p[3]
    t84 = 2.0*t1
    t85 = t32*p[2]*t4
    t86 = t84 - t85 + t9 - t13
    t87 = t1*t1
    t88 = t87*p[2]
    t89 = 41.0*t71
    t90 = 4.0*(t69*t69) - 20.0*p[0]*t88*t4 + t6*t87*(41.0 + 58.0*p[1] + t89)
    t91 = 2.0*t74
    t92 = 6.0*p[1]
    t93 = t92*p[2]
    t94 = t6*t6
    t95 = t4 + t71
    t96 = 8.0*p[1]
    t97 = t71*p[1]
    t98 = t71*t71
    t99 = 1.0 + t26*t95 + t1*(13.0 + t96 + 8.0*t71 + 8.0*t97 + 13.0*t98)
    t100 = t90 - t91*t1*t4*(1.0 + 22.0*p[2] + t93 + 22.0*t71*p[2]) + 2.0*t94*t99
    t101 = t94*p[0]
    t102 = 3.0*t71
    t103 = 2.0*t101*t4*(t8 + t26*(2.0 - 3.0*p[1] + t102 - 3.0*t97 + 2.0*t98))
    t104 = t6*t1
    t105 = 54.0*p[0]*t87*t4 - 16.0*t88 - t104*(2.0 + p[2]*(69.0 + 82.0*p[1] + 69.0*t71))
    t106 = t74*p[2]*t4
    t107 = 14.0*p[1]
    t108 = t105 + t106*(5.0 + 41.0*p[2] - t107*p[2] + t89*p[2]) - t94*(t8 + p[2]*(11.0 - 5.0*p[1] - 5.0*t97 + 11.0*t98))
    t109 = t101*t4*t8
    t110 = t109*(t7 + t71)
    t111 = t6*t80
    t112 = 80.0*t87 - 152.0*p[0]*t69*t4 + t6*p[2]*(8.0 + 93.0*p[2] + 66.0*p[1]*p[2] + 93.0*t71*p[2])
    t113 = 4.0*t74*p[2]
    t114 = 5.0*t71
    t115 = t94*t8
    t116 = 1.0 + t71
    t117 = t115*t116
    t118 = t100 - t103 + t74*t74*t8*(1.0 + t98) + t19*(t108 + t110) + t111*(t112 + t113*t4*(7.0*p[1] - 5.0 - t114) + t117)
    t119 = t91*p[2]
    t120 = t80*p[4]
    t121 = t119*t120*(22.0*p[0]*p[2]*t4 - 32.0*t1 - t6*(3.0 - t24 + t102))
    t122 = t2*p[3]
    t123 = 16.0*p[0]
    t124 = t123*t87*t4
    t125 = 4.0*t88
    t126 = 19.0*t71
    t127 = t124 - t125 - 5.0*t6*t69*(5.0 + t92 + t114) + t106*(1.0 + 19.0*p[2] - t93 + t126*p[2])
    t128 = 7.0*t98
    t129 = t127 - t94*(t8 + p[2]*(7.0 - 3.0*p[1] - 3.0*t97 + t128)) + t110
    t130 = 24.0*t87 - 56.0*p[0]*t69*t4 + t79*(1.0 + p[2]*(11.0 + t96 + 11.0*t71))
    t131 = 13.0*t71
    t132 = t70*p[2]
    t133 = t129 + t77*(t130 + t106*(18.0*p[1] - 13.0 - t131) + t117) + t132*t80*(t123*p[2]*t4 - 18.0*t1 - t6*(3.0 - t24 + t102))
    t134 = t118 + t121 + 8.0*t94*t1*(t80*t80) + t122*(t133 + 8.0*t74*t1*t120)
    t135 = t6*t65
    t136 = 4.0*t87 - 12.0*p[0]*t69*t4
    t137 = 4.0*p[1]
    t138 = t136 + t104*(13.0 + 10.0*p[1] + t131) + t119*t4*(t137 - 3.0 - t102)
    t139 = t138 + t117 + t3*p[4]*(10.0*p[0]*p[2]*t4 - t78 - t6*(3.0 - t24 + t102))
    t140 = t125 - t124 + t6*t69*(25.0 + 34.0*p[1] + 25.0*t71) - t106*(2.0 + p[2]*(19.0 + t24 + t126))
    t141 = t140 + t94*(2.0*t116 + p[2]*(7.0 + t24 + t72 + 2.0*t97 + t128))
    t142 = 13.0 + t107 + t131
    t143 = 12.0*t87 - 30.0*p[0]*t69*t4 + t132*(1.0 + p[2]*t142) + t75*(t93 - 1.0 - 9.0*p[2] - 9.0*t71*p[2])
    t144 = t115*t95
    t145 = 5.0 + t24 + t114
    t146 = t141 - t109*t116 - t19*(t143 + t144) - t111*(48.0*p[0]*t1*t4 - 40.0*t69 - 3.0*t6*p[2]*t145 + t76)
    t147 = 4.0*p[2]
    t148 = t136 + t104*t142 + t75*(t137*p[2] - 1.0 - 6.0*p[2] - 6.0*t71*p[2])
    t149 = t148 + t144 + t77*(24.0*p[0]*t1*t4 - 16.0*t69 - t132*t145 + t76)
    t150 = t146 - t113*t120*(t147 - p[0] - t17) - t122*(t149 + t81*(3.0*p[2] - p[0] - t17))
    t151 = t134 + t135*(t139 + 8.0*t6*t1*t80) + (t150 - t135*t68*t86)*t15
    t152 = p[0] - t147 + t17
    t153 = t82 + t83*t86 - sqrt(2.0*t151) + (t85 - t84 - t6*t116 - t77*t152 - t83*t68)*t15
    t154 = p[2] - p[0]
    t155 = t14 + (t154 - t17)*t15
    t156 = t11*(t154 - t19 - t17) + 2.0*t0*t82 + p[0]*(t0*t0)*(t5 - t1 - t9 + t13)
    t157 = p[0]*(4.0 + p[2]*t0*(6.0 - t0 + t92)) - 4.0*t1*t0 - t6*t0*(2.0 - t0 - p[1]*t0 + t72)
    t158 = t156 + t122*(t0*t86 - t11) + (t157 - t19*t0*t152 - t122*t0*t68)*t15
    t159 = t10/t12
    t160 = if_less(p[4], t159, 1.0, 0.0) + if_zero(p[4] - t159, 1.0, 0.0)
    t161 = (t15 - p[0] + p[2] - t19 - t17)/t2
    t162 = if_less(p[3], t161, 1.0, 0.0) + if_less(t161, p[3], 1.0, 0.0)
    t163 = (if_less(0.0, t31, 1.0, 0.0) + if_zero(t31, 1.0, 0.0))*(if_less(t155, 0.0, 1.0, 0.0) + if_less(0.0, t155, 1.0, 0.0))
    out[0] = t153/(p[0]*t155)
    out[1] = 2.0*(t67 + t63*t63)/(2.0*(1.0 + t61))
    out[2] = -t158/t70
    out[3] = t163*if_less(0.0, t34, 1.0, 0.0)*t160*t162


cdef void at_form9(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of P6 in H."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26, t27, t28, t29, t30, t31, t32, t33, t34, t35
    cdef double t36, t37, t38, t39, t40, t41, t42, t43, t44, t45, t46, t47
    cdef double t48, t49, t50, t51, t52, t53, t54, t55, t56, t57, t58, t59
    cdef double t60, t61, t62, t63, t64, t65, t66, t67, t68, t69, t70, t71
    cdef double t72, t73, t74, t75, t76, t77, t78, t79, t80, t81, t82, t83
    cdef double t84, t85, t86, t87, t88, t89, t90, t91, t92, t93, t94, t95
    cdef double t96, t97, t98, t99, t100, t101, t102, t103, t104, t105, t106, t107
    cdef double t108, t109, t110, t111, t112, t113, t114, t115, t116, t117, t118, t119
    cdef double t120, t121, t122, t123, t124, t125, t126, t127, t128, t129, t130, t131
    cdef double t132, t133, t134, t135, t136, t137, t138, t139, t140, t141, t142, t143
    cdef double t144, t145, t146, t147, t148, t149, t150, t151, t152, t153, t154, t155
    cdef double t156, t157, t158, t159, t160, t161, t162, t163, t164
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = p[2]*p[2]
    t2 = 2.0*p[0]
    t3 = t2*p[2]
    t4 = 1.0 + p[1]
    t5 = t3*t4
    t6 = p[0]*p[0]
    t7 = 1.0 - p[1]
    t8 = t7*t7
    t9 = t6*t8
    t10 = t1 - t5 + t9
    t11 = 4.0*p[0]
    t12 = t11*p[2]
    t13 = t12*p[4]
    t14 = t10 - t13
    t15 = sqrt(t14)
    t16 = p[0] - t15 - p[2]
    t17 = p[0]*p[1]
    t18 = (t16 + t17)/t2
    t19 = t2*p[4]
    t20 = (t16 + t19 + t17)/t2
    t21 = t18 + p[4]
    t22 = t21 + p[3]
    t23 = t18*t18
    t24 = 2.0*p[1]
    t25 = 2.0*t18 - p[1] - 3.0*t23 + t24*t18
    t26 = p[2]*t21*t22
    t27 = 2.0*p[2]
    t28 = 3.0*t18
    t29 = t21*t21
    t30 = t22*t22
    t31 = 1.0 - t27*(t28 + p[4])*t22 + t1*t29*t30 + t2*t22*t25*(1.0 - t26)
    t32 = t31 + t6*t30*(t25*t25)
    t33 = 3.0*p[0]
    t34 = t2*p[1]
    t35 = (1.0 - p[0]*t22*t25 + t26 + sqrt(t32))/(t27*t18 - t2*t18 + p[2]*p[4] + t17 + t33*t23 - t34*t18)
    t36 = p[2]*t35
    t37 = 1.0 - t36*t20 + t2*t35*t18 - t17*t35 - t33*t35*t23 + t34*t35*t18
    t38 = t20 + p[3]
    t39 = t38*t38
    t40 = p[3]*t35
    t41 = t39 + t40
    t42 = t35*t20*(t20 + 2.0*p[3])
    t43 = p[0]*t35
    t44 = t43*(1.0 - t28 + p[1])
    t45 = t35*(t20*t20)
    t46 = t29*t21
    t47 = t45/(t38*t46)
    t48 = t42/(t39*t29)
    t49 = t40*t22
    t50 = t39*t38
    t51 = t49/(t50*t21)
    t52 = 1.0 + (t18*t41 - t42 + p[4]*t41)/(t39*t21)
    t53 = t36*t18/t52
    t54 = t45/(t38*t29)/t52
    t55 = t54*t53
    t56 = 1.0/(1.0 - t55)
    t57 = t55 - 1.0
    t58 = t53/t57
    t59 = t54*t36
    t60 = t44 + t59
    t61 = t54*t48
    t62 = t54*t54
    t63 = -t47 - t61 - t51*t62
    t64 = t56*t60 - t58*t63
    t65 = -t58*t48 - t36*t56 - t58*(t54*(t51*2.0)) - t53*(t58*(t47*2.0) + 2.0*t44*t56 + t58*t61 + t59*t56)
    t66 = p[3]*p[3]
    t67 = -t42/(t39*t46) - t54*(t66*t35/(t50*t29)) + t62*(t49/(t39*t39*t21))
    t68 = -t43*t56 - t58*(-t54*t67 + t45/(t38*(t29*t29))) + t65*((-t54/t57*t60 + t56*t63)/(1.0 - (t52 + t37)))
    t69 = p[0] - t27 + t17
    t70 = t1*p[2]
    t71 = 2.0*t6
    t72 = p[1]*p[1]
    t73 = 2.0*t72
    t74 = 5.0*p[0]*t1*t4 - 2.0*t70 + t71*(1.0 - p[2]*(2.0 + p[1] + t73))
    t75 = t6*p[0]
    t76 = t75*t4
    t77 = t76*t8
    t78 = p[0]*p[4]
    t79 = 8.0*t1
    t80 = 4.0*t6*p[2]
    t81 = p[4]*p[4]
    t82 = t80*t81
    t83 = t74 + t77 + t78*(t79 - 7.0*p[0]*p[2]*t4 + t9) - t82
    t84 = p[0]*p[3]
    t85 = 2.0*t1
    t86 = t33*p[2]*t4
    t87 = t85 - t86 + t9 - t13
    t88 = t1*t1
    t89 = t88*p[2]
    t90 = 41.0*t72
    t91 = 4.0*(t70*t70) - 20.0*p[0]*t89*t4 + t6*t88*(41.0 + 58.0*p[1] + t90)
    t92 = 2.0*t75
    t93 = 6.0*p[1]
    t94 = t93*p[2]
    t95 = t6*t6
    t96 = t4 + t72
    t97 = 8.0*p[1]
    t98 = t72*p[1]
    t99 = t72*t72
    t100 = 1.0 + t27*t96 + t1*(13.0 + t97 + 8.0*t72 + 8.0*t98 + 13.0*t99)
    t101 = t91 - t92*t1*t4*(1.0 + 22.0*p[2] + t94 + 22.0*t72*p[2]) + 2.0*t95*t100
    t102 = t95*p[0]
    t103 = 3.0*t72
    t104 = 2.0*t102*t4*(t8 + t27*(2.0 - 3.0*p[1] + t103 - 3.0*t98 + 2.0*t99))
    t105 = t6*t1
    t106 = 54.0*p[0]*t88*t4 - 16.0*t89 - t105*(2.0 + p[2]*(69.0 + 82.0*p[1] + 69.0*t72))
    t107 = t75*p[2]*t4
    t108 = 14.0*p[1]
    t109 = t106 + t107*(5.0 + 41.0*p[2] - t108*p[2] + t90*p[2]) - t95*(t8 + p[2]*(11.0 - 5.0*p[1] - 5.0*t98 + 11.0*t99))
    t110 = t102*t4*t8
    t111 = t110*(t7 + t72)
    t112 = t6*t81
    t113 = 80.0*t88 - 152.0*p[0]*t70*t4 + t6*p[2]*(8.0 + 93.0*p[2] + 66.0*p[1]*p[2] + 93.0*t72*p[2])
    t114 = 4.0*t75*p[2]
    t115 = 5.0*t72
    t116 = t95*t8
    t117 = 1.0 + t72
    t118 = t116*t117
    t119 = t101 - t104 + t75*t75*t8*(1.0 + t99) + t19*(t109 + t111) + t112*(t113 + t114*t4*(7.0*p[1] - 5.0 - t115) + t118)
    t120 = t92*p[2]
    t121 = t81*p[4]
    t122 = t120*t121*(22.0*p[0]*p[2]*t4 - 32.0*t1 - t6*(3.0 - t24 + t103))
    t123 = t2*p[3]
    t124 = 16.0*p[0]
    t125 = t124*t88*t4
    t126 = 4.0*t89
    t127 = 19.0*t72
    t128 = t125 - t126 - 5.0*t6*t70*(5.0 + t93 + t115) + t107*(1.0 + 19.0*p[2] - t94 + t127*p[2])
    t129 = 7.0*t99
    t130 = t128 - t95*(t8 + p[2]*(7.0 - 3.0*p[1] - 3.0*t98 + t129)) + t111
    t131 = 24.0*t88 - 56.0*p[0]*t70*t4 + t80*(1.0 + p[2]*(11.0 + t97 + 11.0*t72))
    t132 = 13.0*t72
    t133 = t71*p[2]
    t134 = t130 + t78*(t131 + t107*(18.0*p[1] - 13.0 - t132) + t118) + t133*t81*(t124*p[2]*t4 - 18.0*t1 - t6*(3.0 - t24 + t103))
    t135 = t119 + t122 + 8.0*t95*t1*(t81*t81) + t123*(t134 + 8.0*t75*t1*t121)
    t136 = t6*t66
    t137 = 4.0*t88 - 12.0*p[0]*t70*t4
    t138 = 4.0*p[1]
    t139 = t137 + t105*(13.0 + 10.0*p[1] + t132) + t120*t4*(t138 - 3.0 - t103)
    t140 = t139 + t118 + t3*p[4]*(10.0*p[0]*p[2]*t4 - t79 - t6*(3.0 - t24 + t103))
    t141 = t126 - t125 + t6*t70*(25.0 + 34.0*p[1] + 25.0*t72) - t107*(2.0 + p[2]*(19.0 + t24 + t127))
    t142 = t141 + t95*(2.0*t117 + p[2]*(7.0 + t24 + t73 + 2.0*t98 + t129))
    t143 = 13.0 + t108 + t132
    t144 = 12.0*t88 - 30.0*p[0]*t70*t4 + t133*(1.0 + p[2]*t143) + t76*(t94 - 1.0 - 9.0*p[2] - 9.0*t72*p[2])
    t145 = t116*t96
    t146 = 5.0 + t24 + t115
    t147 = t142 - t110*t117 - t19*(t144 + t145) - t112*(48.0*p[0]*t1*t4 - 40.0*t70 - 3.0*t6*p[2]*t146 + t77)
    t148 = 4.0*p[2]
    t149 = t137 + t105*t143 + t76*(t138*p[2] - 1.0 - 6.0*p[2] - 6.0*t72*p[2])
    t150 = t149 + t145 + t78*(24.0*p[0]*t1*t4 - 16.0*t70 - t133*t146 + t77)
    t151 = t147 - t114*t121*(t148 - p[0] - t17) - t123*(t150 + t82*(3.0*p[2] - p[0] - t17))
    t152 = t135 + t136*(t140 + 8.0*t6*t1*t81) + (t151 - t136*t69*t87)*t15
    t153 = p[0] - t148 + t17
    t154 = t83 + t84*t87 + sqrt(2.0*t152) + (t86 - t85 - t6*t117 - t78*t153 - t84*t69)*t15
    t155 = p[2] - p[0]
    t156 = t14 + (t155 - t17)*t15
    t157 = t11*(t155 - t19 - t17) + 2.0*t0*t83 + p[0]*(t0*t0)*(t5 - t1 - t9 + t13)
    t158 = p[0]*(4.0 + p[2]*t0*(6.0 - t0 + t93)) - 4.0*t1*t0 - t6*t0*(2.0 - t0 - p[1]*t0 + t73)
    t159 = t157 + t123*(t0*t87 - t11) + (t158 - t19*t0*t153 - t123*t0*t69)*t15
    t160 = t10/t12
    t161 = if_less(p[4], t160, 1.0, 0.0) + if_zero(p[4] - t160, 1.0, 0.0)
    t162 = (t15 - p[0] + p[2] - t19 - t17)/t2
    t163 = if_less(p[3], t162, 1.0, 0.0) + if_less(t162, p[3], 1.0, 0.0)
    t164 = (if_less(0.0, t32, 1.0, 0.0) + if_zero(t32, 1.0, 0.0))*(if_less(t156, 0.0, 1.0, 0.0) + if_less(0.0, t156, 1.0, 0.0))
    out[0] = t154/(p[0]*t156)
    out[1] = 2.0*(t68 + t64*t64)/(2.0*(1.0 + t62))
    out[2] = -t159/t71
    out[3] = t164*if_less(0.0, t35, 1.0, 0.0)*t161*t163


cdef void at_form10(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The neimark-sacker point of P6 in H."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26, t27, t28, t29, t30, t31, t32, t33, t34, t35
    cdef double t36, t37, t38, t39, t40, t41, t42, t43, t44, t45, t46, t47
    cdef double t48, t49, t50, t51, t52, t53, t54, t55, t56, t57, t58, t59
    cdef double t60, t61, t62, t63, t64, t65, t66, t67, t68, t69, t70, t71
    cdef double t72, t73, t74, t75, t76, t77, t78, t79, t80, t81, t82, t83
    cdef double t84, t85, t86, t87, t88, t89, t90, t91, t92, t93, t94, t95
    cdef double t96, t97, t98, t99, t100, t101, t102, t103, t104, t105, t106, t107
    cdef double t108, t109, t110
    t0 = p[2]*p[2]
    t1 = 2.0*p[0]
    t2 = 1.0 + p[1]
    t3 = t1*p[2]*t2
    t4 = p[0]*p[0]
    t5 = 1.0 - p[1]
    t6 = t5*t5
    t7 = t4*t6
    t8 = t0 - t3 + t7
    t9 = 4.0*p[0]*p[2]
    t10 = t9*p[4]
    t11 = t8 - t10
    t12 = sqrt(t11)
    t13 = p[0] - t12 - p[2]
    t14 = p[0]*p[1]
    t15 = (t13 + t14)/t1
    t16 = t1*p[4]
    t17 = (t13 + t16 + t14)/t1
    t18 = t15 + p[4]
    t19 = t18 + p[3]
    t20 = t15*t15
    t21 = 1.0 + p[2]*t18*t19 - p[0]*t19*(2.0*t15 - p[1] - 3.0*t20 + 2.0*p[1]*t15)
    t22 = 2.0*p[2]
    t23 = 3.0*p[0]
    t24 = t1*p[1]
    t25 = t21/(t22*t15 - t1*t15 + p[2]*p[4] + t14 + t23*t20 - t24*t15)
    t26 = p[2]*t25
    t27 = 1.0 - t26*t17 + t1*t25*t15 - t14*t25 - t23*t25*t20 + t24*t25*t15
    t28 = t17 + p[3]
    t29 = t28*t28
    t30 = p[3]*t25
    t31 = t29 + t30
    t32 = t25*t17*(t17 + 2.0*p[3])
    t33 = (t15*t31 - t32 + p[4]*t31)/(t29*t18)
    t34 = -t33 - t27
    t35 = p[0]*t25
    t36 = t25*(t17*t17)
    t37 = t18*t18
    t38 = t37*t18
    t39 = t30*t19
    t40 = t29*t28
    t41 = t39/(t40*t18)
    t42 = t26*t15
    t43 = t34/2.0
    t44 = 1.0 + t43
    t45 = sqrt((1.0 - t43)*t44)
    t46 = t33 + t43
    t47 = 1.0/(-t42)
    t48 = t46/(t45*t42)
    t49 = 1.0/(-t45)
    t50 = -t26*t46 - t42*(t35*(1.0 - 3.0*t15 + p[1]))
    t51 = t42*t47*t50
    t52 = t42*t26
    t53 = t45*t52*t47
    t54 = t32/(t29*t38)
    t55 = p[3]*p[3]*t25/(t40*t37)
    t56 = t39/(t29*t29*t18)
    t57 = t42*t42
    t58 = t42*t57
    t59 = t46*t46
    t60 = t42*(t32/(t29*t37))
    t61 = t48*t42*t50 + t49*(-t41*t59 - t60*t46 - t36/(t28*t38)*t57)
    t62 = t45*(-t41*2.0*t46*t49 - t60*t49 - t48*t52)
    t63 = t45*t45
    t64 = t41*t63*t49
    t65 = t59*t46*t56 - t42*t59*t55 - t54*(t57*t46) - t58*(t36/(t28*(t37*t37)))
    t66 = (-t62 - t51)/4.0
    t67 = t61 + t64
    t68 = (t67 + t53)/4.0
    t69 = t51/2.0
    t70 = (-t64 + t61)/2.0
    t71 = (-t51 + t62)/4.0
    t72 = (t67 - t53)/4.0
    t73 = -t45*t63*t49*t56*3.0 - t45*t49*(3.0*t59*t56 - t42*2.0*t46*t55 - t54*t57)
    t74 = t63*t49*(3.0*t46*t56 - t42*t55) + 3.0*(-t35*(t48*t58) + t49*t65)
    t75 = 2.0*(t72*t72)
    t76 = 2.0*(t71*t71)
    t77 = t70*t70
    t78 = t69*t69
    t79 = t43*2.0
    t80 = t75 + t43*(t75 + t76 + t77 + t78) + t76 + t77 + t78 + t79*((t73 + 3.0*(t35*(t58*t47)))/8.0)*t44
    t81 = 4.0*(t43*t43)
    t82 = 3.0 - t79 - t81
    t83 = 1.0 + t43*6.0 + t81
    t84 = t80 + t68*t70*t44*t82 + t69*t66*t44*t82 - t45*(2.0*(t74/8.0)*t44 - t69*t68*t83 + t66*t70*t83)
    t85 = 5.0*p[0]*t0*t2
    t86 = 2.0*(t0*p[2])
    t87 = 2.0*t4
    t88 = p[1]*p[1]
    t89 = t87*(1.0 - p[2]*(2.0 + p[1] + 2.0*t88))
    t90 = t4*p[0]*t2*t6
    t91 = p[0]*p[4]
    t92 = t91*(8.0*t0 - 7.0*p[0]*p[2]*t2 + t7)
    t93 = 4.0*t4*p[2]*(p[4]*p[4])
    t94 = p[0]*p[3]
    t95 = 2.0*t0
    t96 = t23*p[2]*t2
    t97 = t94*(t95 - t96 + t7 - t10)
    t98 = t96 - t95 - t4*(1.0 + t88)
    t99 = (t98 - t91*(p[0] - 4.0*p[2] + t14) - t94*(p[0] - t22 + t14))*t12
    t100 = p[2] - p[0] - t14
    t101 = t11 + t100*t12
    t102 = p[0]*if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t103 = t86 - t85 - t89 - t90 - t92 + t93 - t102*(t3 - t0 - t7 + t10)
    t104 = t98 - t102*t100 - t91*(p[0] - 4.0*p[2] + t14) - t94*(p[0] - t22 + t14)
    t105 = t8/t9
    t106 = if_less(p[4], t105, 1.0, 0.0) + if_zero(p[4] - t105, 1.0, 0.0)
    t107 = (t12 - p[0] + p[2] - t16 - t14)/t1
    t108 = if_less(p[3], t107, 1.0, 0.0) + if_less(t107, p[3], 1.0, 0.0)
    t109 = (if_less(t101, 0.0, 1.0, 0.0) + if_less(0.0, t101, 1.0, 0.0))*if_less(0.0, t25, 1.0, 0.0)
    t110 = t109*t106*t108*if_less(0.0, (2.0 + t34)/2.0, 1.0, 0.0)*if_less(0.0, (2.0 - t34)/2.0, 1.0, 0.0)
    out[0] = (t85 - t86 + t89 + t90 + t92 - t93 + t97 + t99)/(p[0]*t101)
    out[1] = 4.0*(t84/(2.0*(-t43 - 1.0)))/(t63 + t59 + t57)
    out[2] = (t103 - t97 - t104*t12)/t87
    out[3] = t110


cdef void at_form11(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The fold point of P7 in a."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7
    t0 = sqrt((p[4] + p[1])*(1.0 + p[4]))
    t1 = 1.0 - p[1]
    t2 = t1*t1
    t3 = 1.0 + p[1]
    t4 = p[2]*if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])*(t3*t0 - p[4] - 2.0*p[1] - p[1]*p[4])
    t5 = t2*(1.0 + p[2]*p[3]*p[4] + p[2]*(p[3] - p[4])*t0 - p[2]*(t0*t0))
    t6 = p[2]*p[2] - 2.0*p[0]*p[2]*t3 + p[0]*p[0]*t2 - 4.0*p[0]*p[2]*p[4]
    t7 = (if_less(p[1], 1.0, 1.0, 0.0) + if_less(1.0, p[1], 1.0, 0.0))*(if_less(p[3], t0, 1.0, 0.0) + if_less(t0, p[3], 1.0, 0.0))
    out[0] = p[2]*(1.0 - 2.0*t0 + 2.0*p[4] + p[1])/t2
    out[1] = t4/(t5*sqrt(2.0))
    out[2] = t6 + (p[0] - p[2] + p[0]*p[1])*sqrt(t6)
    out[3] = t7


cdef void at_form12(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The fold point of P7 in a."""
    cdef double t0, t1, t2, t3, t4, t5, t6
    t0 = sqrt((p[4] + p[1])*(1.0 + p[4]))
    t1 = 1.0 - p[1]
    t2 = t1*t1
    t3 = 1.0 + p[1]
    t4 = p[2]*if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])*(p[4] + 2.0*p[1] + p[1]*p[4] + t3*t0)
    t5 = t2*(p[2]*(t0*t0) - 1.0 - p[2]*p[3]*p[4] - p[2]*(p[4] - p[3])*t0)
    t6 = p[2]*p[2] - 2.0*p[0]*p[2]*t3 + p[0]*p[0]*t2 - 4.0*p[0]*p[2]*p[4]
    out[0] = p[2]*(1.0 + 2.0*t0 + 2.0*p[4] + p[1])/t2
    out[1] = t4/(t5*sqrt(2.0))
    out[2] = t6 + (p[0] - p[2] + p[0]*p[1])*sqrt(t6)
    out[3] = if_less(p[1], 1.0, 1.0, 0.0) + if_less(1.0, p[1], 1.0, 0.0)


cdef void at_form13(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of P7 in a."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26, t27, t28, t29, t30, t31, t32, t33, t34, t35
    cdef double t36, t37, t38, t39, t40, t41, t42, t43, t44, t45, t46, t47
    cdef double t48, t49, t50, t51, t52, t53, t54, t55, t56, t57, t58, t59
    cdef double t60, t61, t62, t63, t64, t65, t66, t67, t68, t69, t70, t71
    cdef double t72, t73, t74, t75, t76, t77, t78, t79, t80, t81, t82, t83
    cdef double t84, t85, t86, t87, t88, t89, t90, t91, t92
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = 4.0*p[0]
    t2 = p[0] - p[2]
    t3 = p[0]*p[1]
    t4 = t1*p[2]
    t5 = t4*p[4]
    t6 = 2.0*t0
    t7 = 2.0*p[2]
    t8 = p[2]*p[2]
    t9 = 2.0*p[0]
    t10 = t9*p[2]
    t11 = 1.0 + p[1]
    t12 = t10*t11
    t13 = t8 - t12
    t14 = p[0]*p[0]
    t15 = 1.0 - p[1]
    t16 = t15*t15
    t17 = t14*t16
    t18 = t13 + t17
    t19 = sqrt(t18 - t5)
    t20 = t1 + t0*((t2 - t3)*(p[2] + p[0] - t3) - t5) + t6*(t7 - p[0] - t3)*t19
    t21 = 2.0*p[4]
    t22 = 2.0*p[3]
    t23 = 1.0 + t21
    t24 = (p[0]*(1.0 - t6 + t21 + t22 + p[1]) - p[2] + t19)/(p[0]*(t23 + t22 + p[1]) - p[2] + t19)
    t25 = t19 - p[2] + p[0]
    t26 = t9*p[4]
    t27 = (t25 + t26 + t3)/t9
    t28 = 3.0*p[2]
    t29 = t0*(t28 - 3.0*t19 - p[0] - t3)/2.0
    t30 = p[2]*t0
    t31 = 2.0*t14
    t32 = t10*(t23 + p[1])
    t33 = p[1]*p[1]
    t34 = 1.0 + t33
    t35 = p[4]*p[4]
    t36 = t14*(t34 + t21*t11 + 2.0*t35)
    t37 = p[0]*p[3]
    t38 = t2 + t26 + t3
    t39 = t37*t38
    t40 = t23 + p[3] + p[1]
    t41 = t31*t0/(t32 - t8 - t36 - t39 - (p[0]*t40 - p[2])*t19)
    t42 = t0*t27*(t27 + t22)
    t43 = t27 + p[3]
    t44 = t43*t43
    t45 = (t25 + t3)/t9 + p[4]
    t46 = t45*t45
    t47 = t42/(t44*t46)
    t48 = t14*p[0]
    t49 = 2.0*t48
    t50 = t8 - t32
    t51 = 1.0 + p[4]
    t52 = t38*(t50 + t14*(t51 - p[1] + t35 + p[1]*p[4] + t33))
    t53 = t9*p[3]
    t54 = t50 + t36
    t55 = p[3]*p[3]
    t56 = 1.0 + 3.0*p[4]
    t57 = 3.0*t35
    t58 = 3.0*p[1]*p[4]
    t59 = t56 + t22 + p[1] + t57 + 4.0*p[3]*p[4] + t58 + t55 + 2.0*p[1]*p[3]
    t60 = t52 + t53*t54 + t14*t55*t38 + (t8 - t10*t40 + t14*(t59 + t33))*t19
    t61 = t49*p[3]*t0/t60
    t62 = p[0]*p[4]
    t63 = t13 + t14*t34 + t62*(p[0] - t28 + t3) + t37*(t2 + t3) + (p[0]*(t51 + p[3] + p[1]) - p[2])*t19
    t64 = p[2] - p[0]*(1.0 - t0 + t21 + t22 + p[1]) - t19
    t65 = t30*t63/(t9*t64)
    t66 = p[0]*t0
    t67 = t66/t64
    t68 = t65*t67
    t69 = 1.0/(1.0 - t68)
    t70 = t68 - 1.0
    t71 = t65/t70
    t72 = t30*t67
    t73 = t29 - t72
    t74 = t47*t67
    t75 = t67*t67
    t76 = t41 + t74 - t61*t75
    t77 = t69*t73 + t71*t76
    t78 = t47*t71 - t30*t69 - t61*2.0*t67*t71 + t65*(2.0*t41*t71 + 2.0*t29*t69 + t74*t71 - t72*t69)
    t79 = t52 + t37*t54 + (t50 + t14*(t56 + p[1] + t57 + t58 + t33) + t39)*t19
    t80 = -t42/(t44*(t46*t45)) + t67*(t55*t0/(t44*t43*t46)) + t75*(p[3]*t0*(t45 + p[3])/(t44*t44*t45))
    t81 = (t67/t70*t73 + t69*t76)/(1.0 - (1.0 + t24 + (t20 - 3.0*t0*(t19*t19))/t1))
    t82 = 2.0*(-t66*t69 + t71*(t67*t80 + t49*t0/t79) + t78*t81 + t77*t77)
    t83 = 2.0*t33
    t84 = 5.0*p[0]*t8*t11 - 2.0*(t8*p[2]) + t31*(1.0 - p[2]*(2.0 + p[1] + t83))
    t85 = t84 + t48*t11*t16 + t62*(8.0*t8 - 7.0*p[0]*p[2]*t11 + t17) - 4.0*t14*p[2]*t35
    t86 = t1*(p[2] - p[0] - t26 - t3) + t6*t85 + p[0]*(t0*t0)*(t12 - t8 - t17 + t5)
    t87 = 4.0*t8*t0 - p[0]*(4.0 + t30*(6.0 - t0 + 6.0*p[1])) + t14*t0*(2.0 - t0 - p[1]*t0 + t83)
    t88 = t87 + t26*t0*(p[0] - 4.0*p[2] + t3) + t53*t0*(p[0] - t7 + t3)
    t89 = t86 + t53*(t0*(2.0*t8 - 3.0*p[0]*p[2]*t11 + t17 - t5) - t1) + t88*t19
    t90 = t18/t4
    t91 = (p[2] - t19 - p[0] - t26 - t3)/t9
    t92 = (if_less(p[4], t90, 1.0, 0.0) + if_zero(p[4] - t90, 1.0, 0.0))*(if_less(p[3], t91, 1.0, 0.0) + if_less(t91, p[3], 1.0, 0.0))
    out[0] = NAN
    out[1] = t82/(2.0*(1.0 + t75))
    out[2] = t89
    out[3] = t92


cdef void at_form14(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The neimark-sacker point of P7 in a."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26, t27, t28, t29, t30, t31, t32, t33, t34, t35
    cdef double t36, t37, t38, t39, t40, t41, t42, t43, t44, t45, t46, t47
    cdef double t48, t49, t50, t51, t52, t53, t54, t55, t56, t57, t58, t59
    cdef double t60, t61, t62, t63, t64, t65, t66, t67, t68, t69, t70, t71
    cdef double t72, t73, t74, t75, t76, t77, t78, t79, t80, t81, t82, t83
    cdef double t84, t85, t86, t87, t88, t89, t90, t91, t92, t93, t94, t95
    cdef double t96, t97, t98, t99, t100, t101, t102, t103, t104, t105, t106, t107
    cdef double t108, t109, t110, t111, t112, t113, t114, t115, t116, t117
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = 4.0*p[0]
    t2 = p[0] - p[2]
    t3 = p[0]*p[1]
    t4 = t1*p[2]
    t5 = t4*p[4]
    t6 = 2.0*t0
    t7 = 2.0*p[2]
    t8 = p[2]*p[2]
    t9 = 2.0*p[0]
    t10 = t9*p[2]
    t11 = 1.0 + p[1]
    t12 = t10*t11
    t13 = p[0]*p[0]
    t14 = 1.0 - p[1]
    t15 = t14*t14
    t16 = t13*t15
    t17 = t8 - t12 + t16
    t18 = sqrt(t17 - t5)
    t19 = t1 + t0*((t2 - t3)*(p[2] + p[0] - t3) - t5) + t6*(t7 - p[0] - t3)*t18
    t20 = 2.0*p[4]
    t21 = 2.0*p[3]
    t22 = 1.0 + t20
    t23 = (p[0]*(1.0 - t6 + t20 + t21 + p[1]) - p[2] + t18)/(p[0]*(t22 + t21 + p[1]) - p[2] + t18)
    t24 = -t23 - (t19 - 3.0*t0*(t18*t18))/t1
    t25 = t18 - p[2] + p[0]
    t26 = t9*p[4]
    t27 = (t25 + t26 + t3)/t9
    t28 = p[2]*t0
    t29 = 2.0*t13
    t30 = t10*(t22 + p[1])
    t31 = p[1]*p[1]
    t32 = 1.0 + t31
    t33 = p[4]*p[4]
    t34 = t13*(t32 + t20*t11 + 2.0*t33)
    t35 = p[0]*p[3]
    t36 = t2 + t26 + t3
    t37 = t35*t36
    t38 = t22 + p[3] + p[1]
    t39 = t0*t27*(t27 + t21)
    t40 = t27 + p[3]
    t41 = t40*t40
    t42 = (t25 + t3)/t9 + p[4]
    t43 = t42*t42
    t44 = t13*p[0]
    t45 = 2.0*t44
    t46 = t8 - t30
    t47 = t36*(t46 + t13*(1.0 + p[4] - p[1] + t33 + p[1]*p[4] + t31))
    t48 = t46 + t34
    t49 = p[3]*p[3]
    t50 = 1.0 + 3.0*p[4]
    t51 = 3.0*t33
    t52 = 3.0*p[1]*p[4]
    t53 = t50 + t21 + p[1] + t51 + 4.0*p[3]*p[4] + t52 + t49 + 2.0*p[1]*p[3]
    t54 = t47 + t9*p[3]*t48 + t13*t49*t36 + (t8 - t10*t38 + t13*(t53 + t31))*t18
    t55 = t45*p[3]*t0/t54
    t56 = t24/2.0
    t57 = 1.0 + t56
    t58 = sqrt((1.0 - t56)*t57)
    t59 = p[2] - t18 - p[0]
    t60 = t28*(t59 - t3)
    t61 = t60/t9
    t62 = t23 + t56
    t63 = t9/t60
    t64 = t62/(-t58*t61)
    t65 = 1.0/(-t58)
    t66 = -t28*t62 + t0*(3.0*p[2] - 3.0*t18 - p[0] - t3)/2.0*t61
    t67 = t61*t63*t66
    t68 = t28*t61
    t69 = t58*t68*t63
    t70 = p[0]*t0
    t71 = t47 + t35*t48 + (t46 + t13*(t50 + p[1] + t51 + t52 + t31) + t37)*t18
    t72 = t39/(t41*(t43*t42))
    t73 = t49*t0/(t41*t40*t43)
    t74 = p[3]*t0*(t42 + p[3])/(t41*t41*t42)
    t75 = t12 - t8
    t76 = t13*t32
    t77 = t62*t62
    t78 = t39/(t41*t43)*t61
    t79 = t61*t61
    t80 = -t55*t77 + t78*t62 + t29*t0/(t30 - t8 - t34 - t37 - (p[0]*t38 - p[2])*t18)*t79
    t81 = -t64*t61*t66 + t65*t80
    t82 = t58*(-t55*2.0*t62*t65 + t78*t65 + t64*t68)
    t83 = t58*t58
    t84 = t55*t83*t65
    t85 = t79*t61
    t86 = t65*(t77*t62*t74 + t61*t77*t73 - t72*(t79*t62) + t85*(t45*t0/t71))
    t87 = (-t82 + t67)/4.0
    t88 = t81 + t84
    t89 = (t88 - t69)/4.0
    t90 = t67/2.0
    t91 = (-t84 + t81)/2.0
    t92 = (t67 + t82)/4.0
    t93 = (t88 + t69)/4.0
    t94 = -t58*t83*t65*t74*3.0 - t58*t65*(3.0*t77*t74 + 2.0*t61*t62*t73 - t72*t79)
    t95 = 3.0*(t8*(t0*t0*t0)*(t75 - t76 + t10*p[4] - (t2 + t3)*t18)/t9)
    t96 = (t83*t65*(3.0*t62*t74 + t61*t73) + 3.0*(t70*(t64*t85) + t86))/8.0
    t97 = 2.0*(t93*t93)
    t98 = 2.0*(t92*t92)
    t99 = t91*t91
    t100 = t90*t90
    t101 = t56*2.0
    t102 = t97 + t56*(t97 + t98 + t99 + t100) + t98 + t99 + t100 + t101*((t94 + t95)/8.0)*t57
    t103 = 4.0*(t56*t56)
    t104 = 3.0 - t101 - t103
    t105 = 1.0 + t56*6.0 + t103
    t106 = t102 + t89*t91*t57*t104 - t87*t90*t57*t104 - t58*(2.0*t96*t57 + t89*t90*t105 + t87*t91*t105)
    t107 = 5.0*p[0]*t8*t11 - 2.0*(t8*p[2]) + t29*(1.0 - p[2]*(2.0 + p[1] + 2.0*t31))
    t108 = p[0]*p[4]
    t109 = t107 + t44*t11*t15 + t108*(8.0*t8 - 7.0*p[0]*p[2]*t11 + t16) - 4.0*t13*p[2]*t33
    t110 = 2.0*t8 - 3.0*p[0]*p[2]*t11
    t111 = t110 + t76 + t70*(p[2] - p[0] - t3) + t108*(p[0] - 4.0*p[2] + t3)
    t112 = t109 + t70*(t75 - t16 + t5) + t35*(t110 + t16 - t5) + (t111 + t35*(p[0] - t7 + t3))*t18
    t113 = t17/t4
    t114 = if_less(p[4], t113, 1.0, 0.0) + if_zero(p[4] - t113, 1.0, 0.0)
    t115 = (t59 - t26 - t3)/t9
    t116 = if_less(p[3], t115, 1.0, 0.0) + if_less(t115, p[3], 1.0, 0.0)
    t117 = t114*t116*if_less(0.0, (2.0 + t24)/2.0, 1.0, 0.0)*if_less(0.0, (2.0 - t24)/2.0, 1.0, 0.0)
    out[0] = NAN
    out[1] = 4.0*(t106/(2.0*(-t56 - 1.0)))/(t83 + t77 + t79)
    out[2] = t112
    out[3] = t117


cdef void at_form15(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of P7 in H."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26, t27, t28, t29, t30, t31, t32, t33, t34, t35
    cdef double t36, t37, t38, t39, t40, t41, t42, t43, t44, t45, t46, t47
    cdef double t48, t49, t50, t51, t52, t53, t54, t55, t56, t57, t58, t59
    cdef double t60, t61, t62, t63, t64, t65, t66, t67, t68, t69, t70, t71
    cdef double t72, t73, t74, t75, t76, t77, t78, t79, t80, t81, t82, t83
    cdef double t84, t85, t86, t87, t88, t89, t90, t91, t92, t93, t94, t95
    cdef double t96, t97, t98, t99, t100, t101, t102, t103, t104, t105, t106, t107
    cdef double t108, t109, t110, t111, t112, t113, t114, t115, t116, t117, t118, t119
    cdef double t120, t121, t122, t123, t124, t125, t126, t127, t128, t129, t130, t131
    cdef double t132, t133, t134, t135, t136, t137, t138, t139, t140, t141, t142, t143
    cdef double t144, t145, t146, t147, t148, t149, t150, t151, t152, t153, t154, t155
    cdef double t156, t157, t158, t159, t160
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = p[2]*p[2]
    t2 = 2.0*p[0]
    t3 = t2*p[2]
    t4 = 1.0 + p[1]
    t5 = t3*t4
    t6 = p[0]*p[0]
    t7 = 1.0 - p[1]
    t8 = t7*t7
    t9 = t6*t8
    t10 = t1 - t5 + t9
    t11 = 4.0*p[0]
    t12 = t11*p[2]
    t13 = t12*p[4]
    t14 = t10 - t13
    t15 = sqrt(t14)
    t16 = t15 - p[2] + p[0]
    t17 = p[0]*p[1]
    t18 = (t16 + t17)/t2
    t19 = t2*p[4]
    t20 = (t16 + t19 + t17)/t2
    t21 = t18 + p[4]
    t22 = t21 + p[3]
    t23 = t18*t18
    t24 = 2.0*p[1]
    t25 = 2.0*t18 - p[1] - 3.0*t23 + t24*t18
    t26 = 2.0*p[2]
    t27 = 3.0*t18
    t28 = t21*t21
    t29 = t22*t22
    t30 = 1.0 - t26*(t27 + p[4])*t22 + t1*t28*t29 + t2*t22*t25*(1.0 - p[2]*t21*t22)
    t31 = t30 + t6*t29*(t25*t25)
    t32 = 3.0*p[0]
    t33 = t2*p[1]
    t34 = (p[0]*t22*t25 - 1.0 - p[2]*t21*t22 + sqrt(t31))/(t2*t18 - t26*t18 - p[2]*p[4] - t17 - t32*t23 + t33*t18)
    t35 = p[2]*t34
    t36 = 1.0 - t35*t20 + t2*t34*t18 - t17*t34 - t32*t34*t23 + t33*t34*t18
    t37 = t20 + p[3]
    t38 = t37*t37
    t39 = p[3]*t34
    t40 = t38 + t39
    t41 = t34*t20*(t20 + 2.0*p[3])
    t42 = p[0]*t34
    t43 = t42*(1.0 - t27 + p[1])
    t44 = t34*(t20*t20)
    t45 = t28*t21
    t46 = t44/(t37*t45)
    t47 = t41/(t38*t28)
    t48 = t39*t22
    t49 = t38*t37
    t50 = t48/(t49*t21)
    t51 = 1.0 + (t18*t40 - t41 + p[4]*t40)/(t38*t21)
    t52 = t35*t18/t51
    t53 = t44/(t37*t28)/t51
    t54 = t53*t52
    t55 = 1.0/(1.0 - t54)
    t56 = t54 - 1.0
    t57 = t52/t56
    t58 = t53*t35
    t59 = t43 + t58
    t60 = t53*t47
    t61 = t53*t53
    t62 = -t46 - t60 - t50*t61
    t63 = t55*t59 - t57*t62
    t64 = -t57*t47 - t35*t55 - t57*(t53*(t50*2.0)) - t52*(t57*(t46*2.0) + 2.0*t43*t55 + t57*t60 + t58*t55)
    t65 = p[3]*p[3]
    t66 = -t41/(t38*t45) - t53*(t65*t34/(t49*t28)) + t61*(t48/(t38*t38*t21))
    t67 = -t42*t55 - t57*(-t53*t66 + t44/(t37*(t28*t28))) + t64*((-t53/t56*t59 + t55*t62)/(1.0 - (t51 + t36)))
    t68 = t1*p[2]
    t69 = 2.0*t6
    t70 = p[1]*p[1]
    t71 = 2.0*t70
    t72 = 5.0*p[0]*t1*t4 - 2.0*t68 + t69*(1.0 - p[2]*(2.0 + p[1] + t71))
    t73 = t6*p[0]
    t74 = t73*t4
    t75 = t74*t8
    t76 = p[0]*p[4]
    t77 = 8.0*t1
    t78 = 4.0*t6*p[2]
    t79 = p[4]*p[4]
    t80 = t78*t79
    t81 = t72 + t75 + t76*(t77 - 7.0*p[0]*p[2]*t4 + t9) - t80
    t82 = p[0]*p[3]
    t83 = 2.0*t1 - t32*p[2]*t4
    t84 = t83 + t9 - t13
    t85 = t1*t1
    t86 = t85*p[2]
    t87 = 41.0*t70
    t88 = 4.0*(t68*t68) - 20.0*p[0]*t86*t4 + t6*t85*(41.0 + 58.0*p[1] + t87)
    t89 = 2.0*t73
    t90 = 6.0*p[1]
    t91 = t90*p[2]
    t92 = t6*t6
    t93 = t4 + t70
    t94 = 8.0*p[1]
    t95 = t70*p[1]
    t96 = t70*t70
    t97 = 1.0 + t26*t93 + t1*(13.0 + t94 + 8.0*t70 + 8.0*t95 + 13.0*t96)
    t98 = t88 - t89*t1*t4*(1.0 + 22.0*p[2] + t91 + 22.0*t70*p[2]) + 2.0*t92*t97
    t99 = t92*p[0]
    t100 = 3.0*t70
    t101 = 2.0*t99*t4*(t8 + t26*(2.0 - 3.0*p[1] + t100 - 3.0*t95 + 2.0*t96))
    t102 = t6*t1
    t103 = 54.0*p[0]*t85*t4 - 16.0*t86 - t102*(2.0 + p[2]*(69.0 + 82.0*p[1] + 69.0*t70))
    t104 = t73*p[2]*t4
    t105 = 14.0*p[1]
    t106 = t103 + t104*(5.0 + 41.0*p[2] - t105*p[2] + t87*p[2]) - t92*(t8 + p[2]*(11.0 - 5.0*p[1] - 5.0*t95 + 11.0*t96))
    t107 = t99*t4*t8
    t108 = t107*(t7 + t70)
    t109 = t6*t79
    t110 = 80.0*t85 - 152.0*p[0]*t68*t4 + t6*p[2]*(8.0 + 93.0*p[2] + 66.0*p[1]*p[2] + 93.0*t70*p[2])
    t111 = 4.0*t73*p[2]
    t112 = 5.0*t70
    t113 = t92*t8
    t114 = 1.0 + t70
    t115 = t113*t114
    t116 = t98 - t101 + t73*t73*t8*(1.0 + t96) + t19*(t106 + t108) + t109*(t110 + t111*t4*(7.0*p[1] - 5.0 - t112) + t115)
    t117 = t89*p[2]
    t118 = t79*p[4]
    t119 = t117*t118*(22.0*p[0]*p[2]*t4 - 32.0*t1 - t6*(3.0 - t24 + t100))
    t120 = t2*p[3]
    t121 = 16.0*p[0]
    t122 = t121*t85*t4 - 4.0*t86
    t123 = 19.0*t70
    t124 = t122 - 5.0*t6*t68*(5.0 + t90 + t112) + t104*(1.0 + 19.0*p[2] - t91 + t123*p[2])
    t125 = 7.0*t96
    t126 = t124 - t92*(t8 + p[2]*(7.0 - 3.0*p[1] - 3.0*t95 + t125)) + t108
    t127 = 24.0*t85 - 56.0*p[0]*t68*t4 + t78*(1.0 + p[2]*(11.0 + t94 + 11.0*t70))
    t128 = 13.0*t70
    t129 = t69*p[2]
    t130 = t126 + t76*(t127 + t104*(18.0*p[1] - 13.0 - t128) + t115) + t129*t79*(t121*p[2]*t4 - 18.0*t1 - t6*(3.0 - t24 + t100))
    t131 = t116 + t119 + 8.0*t92*t1*(t79*t79) + t120*(t130 + 8.0*t73*t1*t118)
    t132 = t6*t65
    t133 = 4.0*t85 - 12.0*p[0]*t68*t4
    t134 = 4.0*p[1]
    t135 = t133 + t102*(13.0 + 10.0*p[1] + t128) + t117*t4*(t134 - 3.0 - t100)
    t136 = t135 + t115 + t3*p[4]*(10.0*p[0]*p[2]*t4 - t77 - t6*(3.0 - t24 + t100))
    t137 = t122 - t6*t68*(25.0 + 34.0*p[1] + 25.0*t70) + t104*(2.0 + p[2]*(19.0 + t24 + t123))
    t138 = t137 - t92*(2.0*t114 + p[2]*(7.0 + t24 + t71 + 2.0*t95 + t125))
    t139 = 13.0 + t105 + t128
    t140 = 12.0*t85 - 30.0*p[0]*t68*t4 + t129*(1.0 + p[2]*t139) + t74*(t91 - 1.0 - 9.0*p[2] - 9.0*t70*p[2])
    t141 = t113*t93
    t142 = 5.0 + t24 + t112
    t143 = t138 + t107*t114 + t19*(t140 + t141) + t109*(48.0*p[0]*t1*t4 - 40.0*t68 - 3.0*t6*p[2]*t142 + t75)
    t144 = 4.0*p[2]
    t145 = t133 + t102*t139 + t74*(t134*p[2] - 1.0 - 6.0*p[2] - 6.0*t70*p[2])
    t146 = t145 + t141 + t76*(24.0*p[0]*t1*t4 - 16.0*t68 - t129*t142 + t75)
    t147 = t143 + t111*t118*(t144 - p[0] - t17) + t120*(t146 + t80*(3.0*p[2] - p[0] - t17))
    t148 = p[0] - t26 + t17
    t149 = t131 + t132*(t136 + 8.0*t6*t1*t79) + (t147 + t132*t148*t84)*t15
    t150 = p[0] - t144 + t17
    t151 = t81 + t82*t84 - sqrt(2.0*t149) + (t83 + t6*t114 + t76*t150 + t82*t148)*t15
    t152 = t14 + (p[0] - p[2] + t17)*t15
    t153 = t11*(p[2] - p[0] - t19 - t17) + 2.0*t0*t81 + p[0]*(t0*t0)*(t5 - t1 - t9 + t13)
    t154 = 4.0*t1*t0 - p[0]*(4.0 + p[2]*t0*(6.0 - t0 + t90)) + t6*t0*(2.0 - t0 - p[1]*t0 + t71)
    t155 = t153 + t120*(t0*t84 - t11) + (t154 + t19*t0*t150 + t120*t0*t148)*t15
    t156 = t10/t12
    t157 = if_less(p[4], t156, 1.0, 0.0) + if_zero(p[4] - t156, 1.0, 0.0)
    t158 = (p[2] - t15 - p[0] - t19 - t17)/t2
    t159 = if_less(p[3], t158, 1.0, 0.0) + if_less(t158, p[3], 1.0, 0.0)
    t160 = (if_less(0.0, t31, 1.0, 0.0) + if_zero(t31, 1.0, 0.0))*(if_less(t152, 0.0, 1.0, 0.0) + if_less(0.0, t152, 1.0, 0.0))
    out[0] = t151/(p[0]*t152)
    out[1] = 2.0*(t67 + t63*t63)/(2.0*(1.0 + t61))
    out[2] = -t155/t69
    out[3] = t160*if_less(0.0, t34, 1.0, 0.0)*t157*t159


cdef void at_form16(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of P7 in H."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26, t27, t28, t29, t30, t31, t32, t33, t34, t35
    cdef double t36, t37, t38, t39, t40, t41, t42, t43, t44, t45, t46, t47
    cdef double t48, t49, t50, t51, t52, t53, t54, t55, t56, t57, t58, t59
    cdef double t60, t61, t62, t63, t64, t65, t66, t67, t68, t69, t70, t71
    cdef double t72, t73, t74, t75, t76, t77, t78, t79, t80, t81, t82, t83
    cdef double t84, t85, t86, t87, t88, t89, t90, t91, t92, t93, t94, t95
    cdef double t96, t97, t98, t99, t100, t101, t102, t103, t104, t105, t106, t107
    cdef double t108, t109, t110, t111, t112, t113, t114, t115, t116, t117, t118, t119
    cdef double t120, t121, t122, t123, t124, t125, t126, t127, t128, t129, t130, t131
    cdef double t132, t133, t134, t135, t136, t137, t138, t139, t140, t141, t142, t143
    cdef double t144, t145, t146, t147, t148, t149, t150, t151, t152, t153, t154, t155
    cdef double t156, t157, t158, t159, t160, t161
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = p[2]*p[2]
    t2 = 2.0*p[0]
    t3 = t2*p[2]
    t4 = 1.0 + p[1]
    t5 = t3*t4
    t6 = p[0]*p[0]
    t7 = 1.0 - p[1]
    t8 = t7*t7
    t9 = t6*t8
    t10 = t1 - t5 + t9
    t11 = 4.0*p[0]
    t12 = t11*p[2]
    t13 = t12*p[4]
    t14 = t10 - t13
    t15 = sqrt(t14)
    t16 = t15 - p[2] + p[0]
    t17 = p[0]*p[1]
    t18 = (t16 + t17)/t2
    t19 = t2*p[4]
    t20 = (t16 + t19 + t17)/t2
    t21 = t18 + p[4]
    t22 = t21 + p[3]
    t23 = t18*t18
    t24 = 2.0*p[1]
    t25 = 2.0*t18 - p[1] - 3.0*t23 + t24*t18
    t26 = p[2]*t21*t22
    t27 = 2.0*p[2]
    t28 = 3.0*t18
    t29 = t21*t21
    t30 = t22*t22
    t31 = 1.0 - t27*(t28 + p[4])*t22 + t1*t29*t30 + t2*t22*t25*(1.0 - t26)
    t32 = t31 + t6*t30*(t25*t25)
    t33 = 3.0*p[0]
    t34 = t2*p[1]
    t35 = (1.0 - p[0]*t22*t25 + t26 + sqrt(t32))/(t27*t18 - t2*t18 + p[2]*p[4] + t17 + t33*t23 - t34*t18)
    t36 = p[2]*t35
    t37 = 1.0 - t36*t20 + t2*t35*t18 - t17*t35 - t33*t35*t23 + t34*t35*t18
    t38 = t20 + p[3]
    t39 = t38*t38
    t40 = p[3]*t35
    t41 = t39 + t40
    t42 = t35*t20*(t20 + 2.0*p[3])
    t43 = p[0]*t35
    t44 = t43*(1.0 - t28 + p[1])
    t45 = t35*(t20*t20)
    t46 = t29*t21
    t47 = t45/(t38*t46)
    t48 = t42/(t39*t29)
    t49 = t40*t22
    t50 = t39*t38
    t51 = t49/(t50*t21)
    t52 = 1.0 + (t18*t41 - t42 + p[4]*t41)/(t39*t21)
    t53 = t36*t18/t52
    t54 = t45/(t38*t29)/t52
    t55 = t54*t53
    t56 = 1.0/(1.0 - t55)
    t57 = t55 - 1.0
    t58 = t53/t57
    t59 = t54*t36
    t60 = t44 + t59
    t61 = t54*t48
    t62 = t54*t54
    t63 = -t47 - t61 - t51*t62
    t64 = t56*t60 - t58*t63
    t65 = -t58*t48 - t36*t56 - t58*(t54*(t51*2.0)) - t53*(t58*(t47*2.0) + 2.0*t44*t56 + t58*t61 + t59*t56)
    t66 = p[3]*p[3]
    t67 = -t42/(t39*t46) - t54*(t66*t35/(t50*t29)) + t62*(t49/(t39*t39*t21))
    t68 = -t43*t56 - t58*(-t54*t67 + t45/(t38*(t29*t29))) + t65*((-t54/t57*t60 + t56*t63)/(1.0 - (t52 + t37)))
    t69 = t1*p[2]
    t70 = 2.0*t6
    t71 = p[1]*p[1]
    t72 = 2.0*t71
    t73 = 5.0*p[0]*t1*t4 - 2.0*t69 + t70*(1.0 - p[2]*(2.0 + p[1] + t72))
    t74 = t6*p[0]
    t75 = t74*t4
    t76 = t75*t8
    t77 = p[0]*p[4]
    t78 = 8.0*t1
    t79 = 4.0*t6*p[2]
    t80 = p[4]*p[4]
    t81 = t79*t80
    t82 = t73 + t76 + t77*(t78 - 7.0*p[0]*p[2]*t4 + t9) - t81
    t83 = p[0]*p[3]
    t84 = 2.0*t1 - t33*p[2]*t4
    t85 = t84 + t9 - t13
    t86 = t1*t1
    t87 = t86*p[2]
    t88 = 41.0*t71
    t89 = 4.0*(t69*t69) - 20.0*p[0]*t87*t4 + t6*t86*(41.0 + 58.0*p[1] + t88)
    t90 = 2.0*t74
    t91 = 6.0*p[1]
    t92 = t91*p[2]
    t93 = t6*t6
    t94 = t4 + t71
    t95 = 8.0*p[1]
    t96 = t71*p[1]
    t97 = t71*t71
    t98 = 1.0 + t27*t94 + t1*(13.0 + t95 + 8.0*t71 + 8.0*t96 + 13.0*t97)
    t99 = t89 - t90*t1*t4*(1.0 + 22.0*p[2] + t92 + 22.0*t71*p[2]) + 2.0*t93*t98
    t100 = t93*p[0]
    t101 = 3.0*t71
    t102 = 2.0*t100*t4*(t8 + t27*(2.0 - 3.0*p[1] + t101 - 3.0*t96 + 2.0*t97))
    t103 = t6*t1
    t104 = 54.0*p[0]*t86*t4 - 16.0*t87 - t103*(2.0 + p[2]*(69.0 + 82.0*p[1] + 69.0*t71))
    t105 = t74*p[2]*t4
    t106 = 14.0*p[1]
    t107 = t104 + t105*(5.0 + 41.0*p[2] - t106*p[2] + t88*p[2]) - t93*(t8 + p[2]*(11.0 - 5.0*p[1] - 5.0*t96 + 11.0*t97))
    t108 = t100*t4*t8
    t109 = t108*(t7 + t71)
    t110 = t6*t80
    t111 = 80.0*t86 - 152.0*p[0]*t69*t4 + t6*p[2]*(8.0 + 93.0*p[2] + 66.0*p[1]*p[2] + 93.0*t71*p[2])
    t112 = 4.0*t74*p[2]
    t113 = 5.0*t71
    t114 = t93*t8
    t115 = 1.0 + t71
    t116 = t114*t115
    t117 = t99 - t102 + t74*t74*t8*(1.0 + t97) + t19*(t107 + t109) + t110*(t111 + t112*t4*(7.0*p[1] - 5.0 - t113) + t116)
    t118 = t90*p[2]
    t119 = t80*p[4]
    t120 = t118*t119*(22.0*p[0]*p[2]*t4 - 32.0*t1 - t6*(3.0 - t24 + t101))
    t121 = t2*p[3]
    t122 = 16.0*p[0]
    t123 = t122*t86*t4 - 4.0*t87
    t124 = 19.0*t71
    t125 = t123 - 5.0*t6*t69*(5.0 + t91 + t113) + t105*(1.0 + 19.0*p[2] - t92 + t124*p[2])
    t126 = 7.0*t97
    t127 = t125 - t93*(t8 + p[2]*(7.0 - 3.0*p[1] - 3.0*t96 + t126)) + t109
    t128 = 24.0*t86 - 56.0*p[0]*t69*t4 + t79*(1.0 + p[2]*(11.0 + t95 + 11.0*t71))
    t129 = 13.0*t71
    t130 = t70*p[2]
    t131 = t127 + t77*(t128 + t105*(18.0*p[1] - 13.0 - t129) + t116) + t130*t80*(t122*p[2]*t4 - 18.0*t1 - t6*(3.0 - t24 + t101))
    t132 = t117 + t120 + 8.0*t93*t1*(t80*t80) + t121*(t131 + 8.0*t74*t1*t119)
    t133 = t6*t66
    t134 = 4.0*t86 - 12.0*p[0]*t69*t4
    t135 = 4.0*p[1]
    t136 = t134 + t103*(13.0 + 10.0*p[1] + t129) + t118*t4*(t135 - 3.0 - t101)
    t137 = t136 + t116 + t3*p[4]*(10.0*p[0]*p[2]*t4 - t78 - t6*(3.0 - t24 + t101))
    t138 = t123 - t6*t69*(25.0 + 34.0*p[1] + 25.0*t71) + t105*(2.0 + p[2]*(19.0 + t24 + t124))
    t139 = t138 - t93*(2.0*t115 + p[2]*(7.0 + t24 + t72 + 2.0*t96 + t126))
    t140 = 13.0 + t106 + t129
    t141 = 12.0*t86 - 30.0*p[0]*t69*t4 + t130*(1.0 + p[2]*t140) + t75*(t92 - 1.0 - 9.0*p[2] - 9.0*t71*p[2])
    t142 = t114*t94
    t143 = 5.0 + t24 + t113
    t144 = t139 + t108*t115 + t19*(t141 + t142) + t110*(48.0*p[0]*t1*t4 - 40.0*t69 - 3.0*t6*p[2]*t143 + t76)
    t145 = 4.0*p[2]
    t146 = t134 + t103*t140 + t75*(t135*p[2] - 1.0 - 6.0*p[2] - 6.0*t71*p[2])
    t147 = t146 + t142 + t77*(24.0*p[0]*t1*t4 - 16.0*t69 - t130*t143 + t76)
    t148 = t144 + t112*t119*(t145 - p[0] - t17) + t121*(t147 + t81*(3.0*p[2] - p[0] - t17))
    t149 = p[0] - t27 + t17
    t150 = t132 + t133*(t137 + 8.0*t6*t1*t80) + (t148 + t133*t149*t85)*t15
    t151 = p[0] - t145 + t17
    t152 = t82 + t83*t85 + sqrt(2.0*t150) + (t84 + t6*t115 + t77*t151 + t83*t149)*t15
    t153 = t14 + (p[0] - p[2] + t17)*t15
    t154 = t11*(p[2] - p[0] - t19 - t17) + 2.0*t0*t82 + p[0]*(t0*t0)*(t5 - t1 - t9 + t13)
    t155 = 4.0*t1*t0 - p[0]*(4.0 + p[2]*t0*(6.0 - t0 + t91)) + t6*t0*(2.0 - t0 - p[1]*t0 + t72)
    t156 = t154 + t121*(t0*t85 - t11) + (t155 + t19*t0*t151 + t121*t0*t149)*t15
    t157 = t10/t12
    t158 = if_less(p[4], t157, 1.0, 0.0) + if_zero(p[4] - t157, 1.0, 0.0)
    t159 = (p[2] - t15 - p[0] - t19 - t17)/t2
    t160 = if_less(p[3], t159, 1.0, 0.0) + if_less(t159, p[3], 1.0, 0.0)
    t161 = (if_less(0.0, t32, 1.0, 0.0) + if_zero(t32, 1.0, 0.0))*(if_less(t153, 0.0, 1.0, 0.0) + if_less(0.0, t153, 1.0, 0.0))
    out[0] = t152/(p[0]*t153)
    out[1] = 2.0*(t68 + t64*t64)/(2.0*(1.0 + t62))
    out[2] = -t156/t70
    out[3] = t161*if_less(0.0, t35, 1.0, 0.0)*t158*t160


cdef void at_form17(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The neimark-sacker point of P7 in H."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26, t27, t28, t29, t30, t31, t32, t33, t34, t35
    cdef double t36, t37, t38, t39, t40, t41, t42, t43, t44, t45, t46, t47
    cdef double t48, t49, t50, t51, t52, t53, t54, t55, t56, t57, t58, t59
    cdef double t60, t61, t62, t63, t64, t65, t66, t67, t68, t69, t70, t71
    cdef double t72, t73, t74, t75, t76, t77, t78, t79, t80, t81, t82, t83
    cdef double t84, t85, t86, t87, t88, t89, t90, t91, t92, t93, t94, t95
    cdef double t96, t97, t98, t99, t100, t101, t102, t103, t104, t105, t106, t107
    cdef double t108, t109, t110
    t0 = p[2]*p[2]
    t1 = 2.0*p[0]
    t2 = 1.0 + p[1]
    t3 = t1*p[2]*t2
    t4 = p[0]*p[0]
    t5 = 1.0 - p[1]
    t6 = t5*t5
    t7 = t4*t6
    t8 = t0 - t3 + t7
    t9 = 4.0*p[0]*p[2]
    t10 = t9*p[4]
    t11 = t8 - t10
    t12 = sqrt(t11)
    t13 = t12 - p[2] + p[0]
    t14 = p[0]*p[1]
    t15 = (t13 + t14)/t1
    t16 = t1*p[4]
    t17 = (t13 + t16 + t14)/t1
    t18 = t15 + p[4]
    t19 = t18 + p[3]
    t20 = t15*t15
    t21 = 1.0 + p[2]*t18*t19 - p[0]*t19*(2.0*t15 - p[1] - 3.0*t20 + 2.0*p[1]*t15)
    t22 = 2.0*p[2]
    t23 = 3.0*p[0]
    t24 = t1*p[1]
    t25 = t21/(t22*t15 - t1*t15 + p[2]*p[4] + t14 + t23*t20 - t24*t15)
    t26 = p[2]*t25
    t27 = 1.0 - t26*t17 + t1*t25*t15 - t14*t25 - t23*t25*t20 + t24*t25*t15
    t28 = t17 + p[3]
    t29 = t28*t28
    t30 = p[3]*t25
    t31 = t29 + t30
    t32 = t25*t17*(t17 + 2.0*p[3])
    t33 = (t15*t31 - t32 + p[4]*t31)/(t29*t18)
    t34 = -t33 - t27
    t35 = p[0]*t25
    t36 = t25*(t17*t17)
    t37 = t18*t18
    t38 = t37*t18
    t39 = t30*t19
    t40 = t29*t28
    t41 = t39/(t40*t18)
    t42 = t26*t15
    t43 = t34/2.0
    t44 = 1.0 + t43
    t45 = sqrt((1.0 - t43)*t44)
    t46 = t33 + t43
    t47 = 1.0/(-t42)
    t48 = t46/(t45*t42)
    t49 = 1.0/(-t45)
    t50 = -t26*t46 - t42*(t35*(1.0 - 3.0*t15 + p[1]))
    t51 = t42*t47*t50
    t52 = t42*t26
    t53 = t45*t52*t47
    t54 = t32/(t29*t38)
    t55 = p[3]*p[3]*t25/(t40*t37)
    t56 = t39/(t29*t29*t18)
    t57 = t42*t42
    t58 = t42*t57
    t59 = t46*t46
    t60 = t42*(t32/(t29*t37))
    t61 = t48*t42*t50 + t49*(-t41*t59 - t60*t46 - t36/(t28*t38)*t57)
    t62 = t45*(-t41*2.0*t46*t49 - t60*t49 - t48*t52)
    t63 = t45*t45
    t64 = t41*t63*t49
    t65 = t59*t46*t56 - t42*t59*t55 - t54*(t57*t46) - t58*(t36/(t28*(t37*t37)))
    t66 = (-t62 - t51)/4.0
    t67 = t61 + t64
    t68 = (t67 + t53)/4.0
    t69 = t51/2.0
    t70 = (-t64 + t61)/2.0
    t71 = (-t51 + t62)/4.0
    t72 = (t67 - t53)/4.0
    t73 = -t45*t63*t49*t56*3.0 - t45*t49*(3.0*t59*t56 - t42*2.0*t46*t55 - t54*t57)
    t74 = t63*t49*(3.0*t46*t56 - t42*t55) + 3.0*(-t35*(t48*t58) + t49*t65)
    t75 = 2.0*(t72*t72)
    t76 = 2.0*(t71*t71)
    t77 = t70*t70
    t78 = t69*t69
    t79 = t43*2.0
    t80 = t75 + t43*(t75 + t76 + t77 + t78) + t76 + t77 + t78 + t79*((t73 + 3.0*(t35*(t58*t47)))/8.0)*t44
    t81 = 4.0*(t43*t43)
    t82 = 3.0 - t79 - t81
    t83 = 1.0 + t43*6.0 + t81
    t84 = t80 + t68*t70*t44*t82 + t69*t66*t44*t82 - t45*(2.0*(t74/8.0)*t44 - t69*t68*t83 + t66*t70*t83)
    t85 = 5.0*p[0]*t0*t2
    t86 = 2.0*(t0*p[2])
    t87 = 2.0*t4
    t88 = p[1]*p[1]
    t89 = t87*(1.0 - p[2]*(2.0 + p[1] + 2.0*t88))
    t90 = t4*p[0]*t2*t6
    t91 = p[0]*p[4]
    t92 = t91*(8.0*t0 - 7.0*p[0]*p[2]*t2 + t7)
    t93 = 4.0*t4*p[2]*(p[4]*p[4])
    t94 = p[0]*p[3]
    t95 = 2.0*t0 - t23*p[2]*t2
    t96 = t94*(t95 + t7 - t10)
    t97 = t95 + t4*(1.0 + t88)
    t98 = t91*(p[0] - 4.0*p[2] + t14)
    t99 = t94*(p[0] - t22 + t14)
    t100 = t85 - t86 + t89 + t90 + t92 - t93 + t96 + (t97 + t98 + t99)*t12
    t101 = t11 + (p[0] - p[2] + t14)*t12
    t102 = p[0]*if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t103 = t86 - t85 - t89 - t90 - t92 + t93 - t102*(t3 - t0 - t7 + t10)
    t104 = t103 - t96 - (t97 + t102*(p[2] - p[0] - t14) + t98 + t99)*t12
    t105 = t8/t9
    t106 = if_less(p[4], t105, 1.0, 0.0) + if_zero(p[4] - t105, 1.0, 0.0)
    t107 = (p[2] - t12 - p[0] - t16 - t14)/t1
    t108 = if_less(p[3], t107, 1.0, 0.0) + if_less(t107, p[3], 1.0, 0.0)
    t109 = (if_less(t101, 0.0, 1.0, 0.0) + if_less(0.0, t101, 1.0, 0.0))*if_less(0.0, t25, 1.0, 0.0)
    t110 = t109*t106*t108*if_less(0.0, (2.0 + t34)/2.0, 1.0, 0.0)*if_less(0.0, (2.0 - t34)/2.0, 1.0, 0.0)
    out[0] = t100/(p[0]*t101)
    out[1] = 4.0*(t84/(2.0*(-t43 - 1.0)))/(t63 + t59 + t57)
    out[2] = t104/t87
    out[3] = t110


FORMS = [
    ("P0", "flip", "a", True, <size_t>at_form0),
    ("P1", "flip", "a", True, <size_t>at_form1),
    ("P2", "flip", "a", True, <size_t>at_form2),
    ("P3", "flip", "a", True, <size_t>at_form3),
    ("P6", "fold", "a", True, <size_t>at_form4),
    ("P6", "fold", "a", True, <size_t>at_form5),
    ("P6", "flip", "a", False, <size_t>at_form6),
    ("P6", "neimark-sacker", "a", False, <size_t>at_form7),
    ("P6", "flip", "H", True, <size_t>at_form8),
    ("P6", "flip", "H", True, <size_t>at_form9),
    ("P6", "neimark-sacker", "H", True, <size_t>at_form10),
    ("P7", "fold", "a", True, <size_t>at_form11),
    ("P7", "fold", "a", True, <size_t>at_form12),
    ("P7", "flip", "a", False, <size_t>at_form13),
    ("P7", "neimark-sacker", "a", False, <size_t>at_form14),
    ("P7", "flip", "H", True, <size_t>at_form15),
    ("P7", "flip", "H", True, <size_t>at_form16),
    ("P7", "neimark-sacker", "H", True, <size_t>at_form17),
]
