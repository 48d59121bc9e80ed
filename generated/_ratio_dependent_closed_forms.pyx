# cython: language_level=3, cdivision=True
# Written by bifurca; do not edit.
#
# Each function gives the threshold, the normal-form coefficient there, the residual of the
# bifurcation's equation, and whether its conditions hold.
#
#   p[0] is a
#   p[1] is b
#   p[2] is c
#   p[3] is sigma
#   p[4] is theta
#   p[5] is M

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
    """The flip point of Estar in a."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26
    t0 = if_nan(p[5], pow(p[4], p[3])/tgamma(1.0 + p[3]), p[5])
    t1 = t0 - 2.0
    t2 = p[1]*p[2]
    t3 = t2*t0
    t4 = p[2]*p[2]
    t5 = t1*(2.0 - t3 + p[1]*t4*t0)
    t6 = 1.0 - p[2]
    t7 = 1.0 + p[2]
    t8 = t3*t6
    t9 = 2.0*t7 - t8
    t10 = t0*t0
    t11 = 2.0*p[2]
    t12 = t4*p[2]
    t13 = 8.0*p[1]
    t14 = 2.0*p[1]*t4
    t15 = 8.0*(2.0 + t11 - t4 + t12) + 4.0*p[2]*t0*t6*(p[2] - t13 - 5.0*p[1]*p[2] + t14)
    t16 = p[1]*p[1]
    t17 = t6*t6
    t18 = t15 + t14*t10*t6*(3.0*p[1]*(4.0 + p[2])*t6 - 1.0 - t11) + t16*t12*(t10*t0)*t17*(3.0 - t13 + t13*p[2])
    t19 = t10*(t9*t9)*(t18 + t16*p[1]*(t4*t4)*(t10*t10)*(t17*t6)*(p[1] - 1.0 - t2))
    t20 = p[2]*t0
    t21 = 2.0 + t20*(1.0 - p[1] + t2)
    t22 = t21*t21*(4.0 - 4.0*p[1]*p[2]*t0*t6 + t16*t10*t17*(1.0 - t11 + 2.0*t4))
    t23 = p[0]*t0
    t24 = 2.0*(t1 - t23 + p[0]*t4*t0) + t8*(2.0 - t0 + t23 - p[0]*p[2]*t0)
    t25 = (2.0 + t20)/(t20*t6)
    t26 = if_less(0.0, t5*t9, 1.0, 0.0)*(if_less(p[1], t25, 1.0, 0.0) + if_less(t25, p[1], 1.0, 0.0))
    out[0] = t5/(t0*t6*t9)
    out[1] = t19/(t22*(4.0*t7 - t8*(4.0 + t20) + t16*t4*t10*t17))
    out[2] = t24
    out[3] = t26


cdef void at_form1(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The neimark-sacker point of Estar in a."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18
    t0 = if_nan(p[5], pow(p[4], p[3])/tgamma(1.0 + p[3]), p[5])
    t1 = p[1]*p[2]
    t2 = 1.0 - p[2]
    t3 = t1*t2
    t4 = 1.0 - t0
    t5 = 1.0 + t3*t4
    t6 = 1.0 + p[2]
    t7 = t1*t0*t2
    t8 = t6 - t7
    t9 = p[2]*p[2]
    t10 = 2.0*p[1]
    t11 = t0*t0
    t12 = t2*t2
    t13 = p[1]*p[1]*t9*t11*t12
    t14 = 2.0*p[2]
    t15 = t9 - 1.0 - 2.0*t9*t0 + t10*t9*t11*t2 - t13*(t14*t0 - 1.0 - t14)
    t16 = p[1] + t9 - t10*p[2] + 3.0*p[1]*(t9*p[2]) - t10*(t9*t9) - t7*(t9 + p[1]*(t12*t2))
    t17 = if_less(0.0, t8*(4.0*t6 - t7*(4.0 + p[2]*t0) + t13), 1.0, 0.0)
    t18 = if_less(0.0, t8*t5, 1.0, 0.0)*if_less(0.0, (1.0 - p[1] + t1)*t8, 1.0, 0.0)
    out[0] = t5/(t2*t8)
    out[1] = t9*t0*t15/(2.0*t16)
    out[2] = 1.0 - p[0] + p[0]*t9 + t3*(t4 + p[0]*t0 - p[0]*p[2]*t0)
    out[3] = t18*t17


cdef void at_form2(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of Estar in M."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26, t27, t28, t29, t30, t31, t32, t33, t34, t35
    cdef double t36, t37, t38, t39, t40, t41, t42, t43, t44, t45, t46, t47
    cdef double t48, t49, t50, t51, t52, t53, t54, t55, t56, t57, t58, t59
    cdef double t60, t61, t62, t63
    t0 = if_nan(p[5], pow(p[4], p[3])/tgamma(1.0 + p[3]), p[5])
    t1 = p[1]*p[2]
    t2 = 1.0 - t1
    t3 = p[2]*p[2]
    t4 = p[1]*t3
    t5 = t2 + t4
    t6 = t5*t5
    t7 = 2.0*p[0]
    t8 = 1.0 - p[2]
    t9 = t7*t8
    t10 = t8*t8
    t11 = p[0]*p[0]
    t12 = 1.0 + p[2]
    t13 = t12*t12
    t14 = t11*t13*t10
    t15 = t6 + t9*(t1*t10 - 1.0 - p[2]) + t14
    t16 = sqrt(t15)
    t17 = p[0]*t3
    t18 = 1.0 + t16 - p[0] + t1 - t4 + t17
    t19 = t1*t8
    t20 = 1.0 - p[0]
    t21 = p[0]*p[2]
    t22 = t20 + t21
    t23 = 3.0*p[2]
    t24 = 5.0 - t23
    t25 = 3.0*t3
    t26 = t11*t8
    t27 = t3*p[2]
    t28 = p[1]*p[1]
    t29 = t28*t3
    t30 = t29*t10
    t31 = p[2] - 9.0 + t25 + t19*(18.0 - 13.0*p[2] + t25 - t27) - t30*(9.0 - 12.0*p[2] + 8.0*t3 - 3.0*t27)
    t32 = t6*t6 - p[0]*t6*(t24 - t3 - t19*(5.0 - 7.0*p[2] + t25)) - t26*t31
    t33 = t11*p[0]
    t34 = 2.0*t3
    t35 = 4.0*p[2]
    t36 = t33*t10*(7.0 + t23 - t34 - t19*(7.0 - t35 + t34 - 2.0*t27 + t3*t3))
    t37 = t10*t8
    t38 = 2.0 - p[2]
    t39 = t28*p[1]*t27*t37 - t20*(1.0 - t7 + t7*p[2])*t22 - t19*(t7*(t38*t38) - 3.0 - t26*(5.0 - 5.0*p[2] + t25 - t27))
    t40 = t7*t3
    t41 = t32 - t36 + 2.0*(t11*t11)*t12*t37 - (t39 - t30*(3.0 - 4.0*p[0] + 5.0*p[0]*p[2] - t40))*t16
    t42 = (t20 - t1 + t4 + t17)*t16
    t43 = t15 + t42
    t44 = p[1]*t10
    t45 = 2.0*p[1]*p[2]*t8
    t46 = 3.0 - p[2]
    t47 = t33*t13*t10 - t2*t6 - p[0]*(t34 - 3.0 + t45*t46 - t29*(3.0 - 2.0*p[2])*t10)
    t48 = t47 - t26*(3.0 - t3)*(t12 - t19) - (t2*t5 + p[0]*(t3 - 2.0 + t19*t38) + t11*t12*t8)*t16
    t49 = t20 + t17
    t50 = t49*t49
    t51 = p[0] - 1.0
    t52 = t50*t49 + t19*(t51 - t17)*(t20 + 3.0*p[0]*p[2] - t40) - p[0]*t28*t27*t37
    t53 = t35*(t6 + t9*(t19 - 1.0 - p[2]) + t14 + t42)/(t44*t43)*(t44*t48/(t21*((t50 - p[0]*p[1]*t3*t10)*t15 + t52*t16)))
    t54 = p[0]*t8
    t55 = t6*t5 + t54*(t1 - 1.0 - t4)*(4.0 + p[2] - t45*t38) + t11*t10*(5.0 + t35 - t19*(t24 + t3))
    t56 = 2.0 + p[2]
    t57 = t55 - t33*t12*t56*t37 + (t6 - t54*(3.0 - t19*t46) + t11*t56*t10)*t16
    t58 = 2.0*t57/(t54*t22*t43)
    t59 = (t51 - t16 + t1 - t4 - t17)/t40
    t60 = 2.0*(2.0*t41/(t11*p[2]*t8*(t22*t22)*t43) - t53 + t58*t58)/(2.0*(1.0 + t59*t59))
    t61 = p[0]*t0
    t62 = 2.0*(t0 - 2.0 - t61 + t17*t0) + t1*t0*t8*(2.0 - t0 + t61 - t21*t0)
    t63 = (if_less(0.0, t15, 1.0, 0.0) + if_zero(t15, 1.0, 0.0))*if_less(0.0, t22*t18, 1.0, 0.0)
    out[0] = t18/(t19*t22)
    out[1] = t60
    out[2] = t62
    out[3] = t63


cdef void at_form3(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of Estar in M."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26, t27, t28, t29, t30, t31, t32, t33, t34, t35
    cdef double t36, t37, t38, t39, t40, t41, t42, t43, t44, t45, t46, t47
    cdef double t48, t49, t50, t51, t52, t53, t54, t55, t56, t57, t58, t59
    cdef double t60, t61, t62, t63
    t0 = if_nan(p[5], pow(p[4], p[3])/tgamma(1.0 + p[3]), p[5])
    t1 = p[1]*p[2]
    t2 = 1.0 - t1
    t3 = p[2]*p[2]
    t4 = p[1]*t3
    t5 = t2 + t4
    t6 = t5*t5
    t7 = 2.0*p[0]
    t8 = 1.0 - p[2]
    t9 = t7*t8
    t10 = t8*t8
    t11 = p[0]*p[0]
    t12 = 1.0 + p[2]
    t13 = t12*t12
    t14 = t11*t13*t10
    t15 = t6 + t9*(t1*t10 - 1.0 - p[2]) + t14
    t16 = sqrt(t15)
    t17 = p[0]*t3
    t18 = 1.0 - t16 - p[0] + t1 - t4 + t17
    t19 = t1*t8
    t20 = 1.0 - p[0]
    t21 = p[0]*p[2]
    t22 = t20 + t21
    t23 = 3.0*p[2]
    t24 = 5.0 - t23
    t25 = 3.0*t3
    t26 = t11*t8
    t27 = t3*p[2]
    t28 = p[1]*p[1]
    t29 = t28*t3
    t30 = t29*t10
    t31 = p[2] - 9.0 + t25 + t19*(18.0 - 13.0*p[2] + t25 - t27) - t30*(9.0 - 12.0*p[2] + 8.0*t3 - 3.0*t27)
    t32 = t6*t6 - p[0]*t6*(t24 - t3 - t19*(5.0 - 7.0*p[2] + t25)) - t26*t31
    t33 = t11*p[0]
    t34 = 2.0*t3
    t35 = 4.0*p[2]
    t36 = t33*t10*(7.0 + t23 - t34 - t19*(7.0 - t35 + t34 - 2.0*t27 + t3*t3))
    t37 = t10*t8
    t38 = 2.0 - p[2]
    t39 = t20*(1.0 - t7 + t7*p[2])*t22 + t19*(t7*(t38*t38) - 3.0 - t26*(5.0 - 5.0*p[2] + t25 - t27))
    t40 = t7*t3
    t41 = t39 + t30*(3.0 - 4.0*p[0] + 5.0*p[0]*p[2] - t40) - t28*p[1]*t27*t37
    t42 = p[0] - 1.0
    t43 = (t42 + t1 - t4 - t17)*t16
    t44 = t15 + t43
    t45 = 2.0*(t32 - t36 + 2.0*(t11*t11)*t12*t37 - t41*t16)/(t11*p[2]*t8*(t22*t22)*t44)
    t46 = p[1]*t10
    t47 = 2.0*p[1]*p[2]*t8
    t48 = 3.0 - p[2]
    t49 = t33*t13*t10 - t2*t6 - p[0]*(t34 - 3.0 + t47*t48 - t29*(3.0 - 2.0*p[2])*t10)
    t50 = t49 - t26*(3.0 - t3)*(t12 - t19) + (t2*t5 + p[0]*(t3 - 2.0 + t19*t38) + t11*t12*t8)*t16
    t51 = t20 + t17
    t52 = t51*t51
    t53 = p[0]*t28*t27*t37 - t52*t51 - t19*(t42 - t17)*(t20 + 3.0*p[0]*p[2] - t40)
    t54 = t35*(t6 + t9*(t19 - 1.0 - p[2]) + t14 + t43)/(t46*t44)*(t46*t50/(t21*((t52 - p[0]*p[1]*t3*t10)*t15 + t53*t16)))
    t55 = p[0]*t8
    t56 = t6*t5 + t55*(t1 - 1.0 - t4)*(4.0 + p[2] - t47*t38) + t11*t10*(5.0 + t35 - t19*(t24 + t3))
    t57 = 2.0 + p[2]
    t58 = t56 - t33*t12*t57*t37 + (t55*(3.0 - t19*t48) - t6 - t11*t57*t10)*t16
    t59 = 2.0*t58/(t55*t22*t44)
    t60 = (t16 - 1.0 + p[0] + t1 - t4 - t17)/t40
    t61 = p[0]*t0
    t62 = 2.0*(t0 - 2.0 - t61 + t17*t0) + t1*t0*t8*(2.0 - t0 + t61 - t21*t0)
    t63 = (if_less(0.0, t15, 1.0, 0.0) + if_zero(t15, 1.0, 0.0))*if_less(0.0, t22*t18, 1.0, 0.0)
    out[0] = t18/(t19*t22)
    out[1] = 2.0*(t45 - t54 + t59*t59)/(2.0*(1.0 + t60*t60))
    out[2] = t62
    out[3] = t63


cdef void at_form4(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The neimark-sacker point of Estar in M."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26, t27, t28, t29, t30, t31, t32, t33, t34, t35
    cdef double t36, t37, t38, t39, t40, t41, t42, t43, t44, t45, t46, t47
    cdef double t48, t49, t50, t51, t52, t53, t54, t55, t56, t57, t58, t59
    cdef double t60, t61, t62, t63, t64, t65, t66, t67, t68, t69, t70, t71
    cdef double t72, t73, t74, t75, t76, t77, t78, t79, t80, t81, t82
    t0 = if_nan(p[5], pow(p[4], p[3])/tgamma(1.0 + p[3]), p[5])
    t1 = 1.0 - p[0]
    t2 = p[1]*p[2]
    t3 = p[2]*p[2]
    t4 = p[1]*t3
    t5 = p[0]*t3
    t6 = t1 + t2 - t4 + t5
    t7 = 1.0 - p[2]
    t8 = t2*t7
    t9 = p[0]*p[2]
    t10 = t1 + t9
    t11 = t6*t6
    t12 = t11*t6
    t13 = t2 - 1.0
    t14 = 1.0 - t2
    t15 = t14 + t4
    t16 = t15*t15
    t17 = 4.0*p[2]
    t18 = p[1]*p[1]
    t19 = t7*t7
    t20 = t19*t7
    t21 = p[0]*(3.0 - p[2] - t3 - t8*(6.0 - t17 + t3) + 3.0*t18*t3*t20)
    t22 = p[0]*p[0]
    t23 = t22*t7
    t24 = 2.0*p[2]
    t25 = t13*t16 + t21 + t23*(t3 - 3.0 - p[2] + t8*(3.0 - t24 + 2.0*t3))
    t26 = t22*p[0]
    t27 = 1.0 + p[2]
    t28 = t26*t27*t19
    t29 = 4.0*t18
    t30 = t29*p[2]*t19
    t31 = t10*t10
    t32 = fabs(t10)
    t33 = fabs(t6)
    t34 = 2.0*p[0]*t7
    t35 = t2*t19
    t36 = t34*(t35 - 1.0 - p[2])
    t37 = t22*(t27*t27)*t19
    t38 = sqrt(-t16 - t36 - t37)
    t39 = t12*(t25 + t28)/(t30*t31*t32*t33*t38)
    t40 = 2.0*(t39*t39)
    t41 = 2.0*p[1]*p[2]
    t42 = t41*t7
    t43 = p[0] - 1.0
    t44 = t43 - t9
    t45 = (1.0 + t18*t3*t19 - t34*(t27 + t4*t7) + t37)/(t42*t44)
    t46 = t41*t19
    t47 = t44*t44*t44
    t48 = t11*(t14*t15 + p[0]*(p[2] - 2.0 + t46) + t23)/(t30*t47)
    t49 = 2.0*(t48*t48)
    t50 = t9*(t11*t11)
    t51 = 2.0*t18*t19
    t52 = t50/(t51*t10*t32*t33*t38)
    t53 = t52*t52
    t54 = t9*t11/(t51*t31)
    t55 = t54*t54
    t56 = 2.0*t45
    t57 = 2.0 - 3.0*p[2] + t8
    t58 = p[0]*t7
    t59 = 1.0 - 3.0*p[2]
    t60 = 8.0*(t18*p[1])*t20
    t61 = t31*t31
    t62 = t9*t12*(t2*t57 + t58*(t59 - t8) + t22*(t24 - 1.0)*t19)/(t60*(t61*t10))
    t63 = 1.0 - t45
    t64 = t40 - t45*(t40 + t49 + t53 + t55) + t49 + t53 + t55 - t56*t62*t63
    t65 = 3.0*p[1]
    t66 = t65*p[2]
    t67 = t2*t16 - p[0]*(t66 - 1.0 - t65*t3)*(1.0 - t35) - t23*(2.0 + t24 - t3 - t66*t7*(t7 + t3))
    t68 = t27 - t3
    t69 = t29*t19
    t70 = t12*(t67 + t28*t68)/(t69*t31*t32*t33*t38)
    t71 = 4.0*(t45*t45)
    t72 = 3.0 + t56 - t71
    t73 = t11*(t2*t15 - p[0]*(1.0 + t46) + t23*t68)/(t69*t47)
    t74 = t33*t38/(t42*t32)
    t75 = 3.0*t3
    t76 = t2*(t13 - t4)*t57 + t58*(t59 + t41*(4.0 - 6.0*p[2] + t75)) + t22*t19*(t17 - 2.0 + t75 - t2*(6.0 - 7.0*p[2] + t75))
    t77 = 2.0*(t50*(t76 + t26*(1.0 - t24)*t27*t20)/(t60*t61*t32*t33*t38))
    t78 = 1.0 - 6.0*t45 + t71
    t79 = t64 + t70*t52*t63*t72 - t73*t54*t63*t72 - t74*(t77*t63 + t70*t54*t78 + t73*t52*t78)
    t80 = (t1 - t2 + t4 + t5)*t6/(t42*t10)
    t81 = t9*t6/(p[1]*t7*t44)
    t82 = if_less(p[0], 1.0/t7, 1.0, 0.0)*if_less((t43 - t5)/(p[2]*t7), p[1], 1.0, 0.0)
    out[0] = t6/(t8*t10)
    out[1] = 4.0*(t79/(2.0*(t45 - 1.0)))/(t74*t74 + t80*t80 + t81*t81)
    out[2] = t1 + t5 + t8*(1.0 - t0 + p[0]*t0 - t9*t0)
    out[3] = t82*if_less(t16 + t36 + t37, 0.0, 1.0, 0.0)


FORMS = [
    ("Estar", "flip", "a", True, <size_t>at_form0),
    ("Estar", "neimark-sacker", "a", True, <size_t>at_form1),
    ("Estar", "flip", "M", True, <size_t>at_form2),
    ("Estar", "flip", "M", True, <size_t>at_form3),
    ("Estar", "neimark-sacker", "M", True, <size_t>at_form4),
]
