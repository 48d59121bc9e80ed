# cython: language_level=3, cdivision=True
# Written by bifurca; do not edit.
#
# Each function gives the threshold, the normal-form coefficient there, the residual of the
# bifurcation's equation, and whether its conditions hold.
#
#   p[0] is r
#   p[1] is K
#   p[2] is b
#   p[3] is H
#   p[4] is m
#   p[5] is c
#   p[6] is h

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


cdef void at_form0(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The transcritical point of P2 in K."""
    cdef double t0, t1, t2
    t0 = p[3]*p[4]
    t1 = p[5] - p[4]
    t2 = p[3]*p[5]*sqrt(p[0]*p[0]*(p[5]*p[5]) + p[2]*p[2]*(p[4]*p[4]))
    out[0] = t0/t1
    out[1] = p[2]*p[4]*p[6]*(t1*t1)/t2
    out[2] = t0 - p[1]*p[5] + p[1]*p[4]
    out[3] = if_less(p[4], p[5], 1.0, 0.0)


cdef void at_form1(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of P2 in K."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8
    t0 = p[4]*p[6]
    t1 = 2.0 + p[5]*p[6] - t0
    t2 = p[2]*p[2]
    t3 = 2.0 - t0
    t4 = p[5]*p[5]
    t5 = p[6]*p[6]
    t6 = 4.0*(t4 + t2) - 4.0*p[6]*(p[0]*t4 + t2*p[4]) + t5*(p[0]*p[0]*t4 + t2*(p[4]*p[4]))
    t7 = t2*t3*(t1*t1*t1)*(p[4]*t1 + p[0]*p[6]*(p[5] - p[4])*t3)/(p[0]*(p[3]*p[3])*t4*t5*t6)
    t8 = p[3]*p[4]*p[6] - 2.0*p[3] - 2.0*p[1] - p[1]*p[5]*p[6] + p[1]*p[4]*p[6]
    out[0] = p[3]*(t0 - 2.0)/t1
    out[1] = t7
    out[2] = t8
    out[3] = if_less(t3*t1, 0.0, 1.0, 0.0)


cdef void at_form2(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The transcritical point of P3 in K."""
    cdef double t0, t1, t2
    t0 = p[3]*p[4]
    t1 = p[5] - p[4]
    t2 = p[3]*p[5]*sqrt(p[0]*p[0]*(p[5]*p[5]) + p[2]*p[2]*(p[4]*p[4]))
    out[0] = t0/t1
    out[1] = p[2]*p[4]*p[6]*(t1*t1)/t2
    out[2] = t0 - p[1]*p[5] + p[1]*p[4]
    out[3] = if_less(p[4], p[5], 1.0, 0.0)


cdef void at_form3(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of P3 in K."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26, t27, t28, t29, t30
    t0 = 2.0*p[5]
    t1 = 2.0*p[4]
    t2 = p[4]*p[5]*p[6]
    t3 = p[4]*p[4]
    t4 = t3*p[6]
    t5 = t0 + t1 + t2 - t4
    t6 = p[5] - p[4]
    t7 = p[0]*p[4]
    t8 = t7*p[6]
    t9 = p[4]*p[6]
    t10 = t9 - 2.0
    t11 = p[5]*p[6]
    t12 = t10 - t11
    t13 = 4.0*p[5] - t8*t12
    t14 = p[2]*p[2]
    t15 = t6*t6
    t16 = t3*p[4]
    t17 = 3.0*t3
    t18 = 2.0 - t9
    t19 = p[0]*t16*p[6]*(t12*t12*t12) - t16*(t10*t10*t10) - t17*p[5]*(t18*t18*t18)
    t20 = p[5]*p[5]
    t21 = p[6]*p[6]
    t22 = 4.0*p[4]*p[6]
    t23 = t19 - p[4]*t20*t18*(4.0 + 12.0*p[4]*p[6] - t17*t21) - t20*p[5]*(t22 - 8.0 + 6.0*t3*t21 - t16*(t21*p[6]))
    t24 = t7*t21
    t25 = p[3]*p[3]*t3*t20*(p[4]*(4.0 - t22 + t24) + p[5]*(4.0 + t22 - t24))
    t26 = t20 + t14
    t27 = p[4] - p[5]
    t28 = 4.0*(t20*t26 + t1*p[5]*(p[5] + p[2])*(p[2] - p[5]) + t3*t26) + 4.0*p[6]*t6*(t14*p[4]*(p[5] + p[4]) + p[0]*t20*t27)
    t29 = t14*t15*(t5*t5)*t23/(t25*(t28 + t21*(p[0]*p[0]*t20 + t14*t3)*t15))
    t30 = 4.0*p[1]*p[5]*t6 + t8*(p[3]*(t4 - t0 - t1 - t2) + p[1]*t6*(2.0 + t11 - t9))
    out[0] = p[0]*p[3]*p[4]*p[6]*t5/(t6*t13)
    out[1] = t29
    out[2] = t30
    out[3] = if_less(t27*t13*t5, 0.0, 1.0, 0.0)


cdef void at_form4(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The neimark-sacker point of P3 in K."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20
    t0 = p[4]*p[5]*p[6]
    t1 = p[4]*p[4]*p[6]
    t2 = p[5] + p[4] + t0 - t1
    t3 = p[5] - p[4]
    t4 = p[5]*p[6]
    t5 = p[4]*p[6]
    t6 = 1.0 + t4 - t5
    t7 = p[2]*p[2]
    t8 = t3*t3
    t9 = t5 - 1.0 - t4
    t10 = p[0]*p[4]
    t11 = p[6]*p[6]
    t12 = t10*p[6]*t9*(2.0*p[4] + p[6]*(p[5] + 3.0*p[4])*t3 + p[4]*t11*t8)
    t13 = p[5]*p[5]
    t14 = t1 - p[5] - p[4] - t0
    t15 = p[4] - p[5]
    t16 = p[0]*t7*p[4]*p[6]*t8*t9*(p[5]*(t5 - 2.0 - t4)*t2 + t12)/(2.0*(p[3]*p[3])*t13*t2*(t7*p[4]*t14 + p[0]*t13*t15))
    t17 = 4.0*p[4]*p[6]
    t18 = t10*t11
    t19 = if_less(t14*(p[4]*(4.0 - t17 + t18) + p[5]*(4.0 + t17 - t18)), 0.0, 1.0, 0.0)
    t20 = if_less(t15*t6*t2, 0.0, 1.0, 0.0)*if_less(0.0, t3*t2, 1.0, 0.0)
    out[0] = p[3]*t2/(t3*t6)
    out[1] = t16
    out[2] = p[3]*t14 + p[1]*t3*t6
    out[3] = t20*t19


cdef void at_form5(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of P3 in h."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26, t27, t28, t29, t30, t31, t32, t33, t34, t35
    cdef double t36, t37, t38, t39, t40, t41, t42, t43, t44, t45, t46, t47
    cdef double t48
    t0 = p[0]*p[4]
    t1 = p[4] - p[5]
    t2 = p[3]*(p[5] + p[4]) + p[1]*t1
    t3 = 4.0*p[1]*p[5]
    t4 = p[5] - p[4]
    t5 = t4*t4
    t6 = p[3]*p[4]
    t7 = p[1]*p[5]
    t8 = p[1]*p[4]
    t9 = t6 - t7 + t8
    t10 = t2*t2
    t11 = t0*t10
    t12 = t3*t5*t9 + t11
    t13 = sqrt(t0*t12)
    t14 = t0*t2 - t13
    t15 = p[1]*t5
    t16 = t15*t9
    t17 = 2.0*p[5]
    t18 = t16*(t6*(p[4] - 5.0*p[5]) + p[1]*(t17 - p[4])*t4)
    t19 = p[0]*p[3]
    t20 = t19*p[4]
    t21 = 2.0*p[3]*p[4]
    t22 = t19*p[5]
    t23 = p[0]*(t18 + t20*p[5]*(t7 - t21 - t8)*t2) + (t16 + t22*(t21 - t7 + t8))*t13
    t24 = p[3]*p[3]
    t25 = p[0]*t24
    t26 = t25*p[4]*p[5]
    t27 = t7 - t6 - t8
    t28 = t12 - t2*t13
    t29 = p[5]*p[5]
    t30 = p[4]*p[4]
    t31 = 2.0*p[1]
    t32 = 3.0*p[4]
    t33 = t24*p[4]*(4.0*p[4]*p[5] - t29 + t30) + t31*p[3]*t1*(t29 + t32*p[5] + t30)
    t34 = p[1]*p[1]
    t35 = p[1]*p[3]
    t36 = 2.0*t24*t30 + t35*(p[5] + t32)*t1 + t34*t5
    t37 = t1*t1*t1
    t38 = p[0]*(t16*(t33 + t34*(t17 + p[4])*t5) + t11*t36) - (p[1]*(p[3] + p[1])*t37*t9 + p[0]*t2*t36)*t13
    t39 = 2.0*p[4]
    t40 = t24*t30*(3.0*p[5] + p[4]) + t35*t1*(t39*p[5] - t29 + 2.0*t30)
    t41 = 2.0*t34*p[5]*(t5*t5)*t9 + p[0]*p[1]*t5*(t40 + t34*t37) + p[0]*p[0]*p[3]*t30*t10
    t42 = p[5]*t5*t27*(p[4]*t41 - (t15*(p[3]*t30 + t15) + t19*t30*t2)*t13)
    t43 = p[2]*p[3]*t30*(t12*(t7*t5*t9 + t11) - t2*(3.0*p[1]*p[5]*t5*t9 + t11)*t13)
    t44 = 2.0*t5*t23/(t26*t27*t28) + 2.0*p[2]*t38/(t22*(t9*t9)*t28)*(t42/t43)
    t45 = 2.0*t4*(p[0]*(t18 - t25*t30*p[5]*t2) + (t16 + t26)*t13)/(t20*t9*t28)
    t46 = t14/(t31*p[2]*p[4]*t1)
    t47 = p[3]*(t30*p[6] - t17 - t39 - p[4]*p[5]*p[6]) + p[1]*t4*(2.0 + p[5]*p[6] - p[4]*p[6])
    t48 = (if_less(0.0, t12, 1.0, 0.0) + if_zero(t12, 1.0, 0.0))*if_less(0.0, t1*t9*t14, 1.0, 0.0)
    out[0] = t14/(t0*t1*t9)
    out[1] = 2.0*(t44 + t45*t45)/(2.0*(1.0 + t46*t46))
    out[2] = t3*t4 + t0*p[6]*t47
    out[3] = t48


cdef void at_form6(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of P3 in h."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26, t27, t28, t29, t30, t31, t32, t33, t34, t35
    cdef double t36, t37, t38, t39, t40, t41, t42, t43, t44, t45, t46, t47
    cdef double t48
    t0 = p[0]*p[4]
    t1 = p[4] - p[5]
    t2 = p[3]*(p[5] + p[4]) + p[1]*t1
    t3 = 4.0*p[1]*p[5]
    t4 = p[5] - p[4]
    t5 = t4*t4
    t6 = p[3]*p[4]
    t7 = p[1]*p[5]
    t8 = p[1]*p[4]
    t9 = t6 - t7 + t8
    t10 = t2*t2
    t11 = t0*t10
    t12 = t3*t5*t9 + t11
    t13 = sqrt(t0*t12)
    t14 = t0*t2 + t13
    t15 = p[1]*t5
    t16 = t15*t9
    t17 = 2.0*p[5]
    t18 = t16*(t6*(p[4] - 5.0*p[5]) + p[1]*(t17 - p[4])*t4)
    t19 = p[0]*p[3]
    t20 = t19*p[4]
    t21 = 2.0*p[3]*p[4]
    t22 = t19*p[5]
    t23 = p[0]*(t18 + t20*p[5]*(t7 - t21 - t8)*t2) - (t16 + t22*(t21 - t7 + t8))*t13
    t24 = p[3]*p[3]
    t25 = p[0]*t24
    t26 = t25*p[4]*p[5]
    t27 = t7 - t6 - t8
    t28 = t12 + t2*t13
    t29 = p[5]*p[5]
    t30 = p[4]*p[4]
    t31 = 2.0*p[1]
    t32 = 3.0*p[4]
    t33 = t24*p[4]*(4.0*p[4]*p[5] - t29 + t30) + t31*p[3]*t1*(t29 + t32*p[5] + t30)
    t34 = p[1]*p[1]
    t35 = p[1]*p[3]
    t36 = 2.0*t24*t30 + t35*(p[5] + t32)*t1 + t34*t5
    t37 = t1*t1*t1
    t38 = p[0]*(t16*(t33 + t34*(t17 + p[4])*t5) + t11*t36) + (p[1]*(p[3] + p[1])*t37*t9 + p[0]*t2*t36)*t13
    t39 = 2.0*p[4]
    t40 = t24*t30*(3.0*p[5] + p[4]) + t35*t1*(t39*p[5] - t29 + 2.0*t30)
    t41 = 2.0*t34*p[5]*(t5*t5)*t9 + p[0]*p[1]*t5*(t40 + t34*t37) + p[0]*p[0]*p[3]*t30*t10
    t42 = p[5]*t5*t27*(p[4]*t41 + (t15*(p[3]*t30 + t15) + t19*t30*t2)*t13)
    t43 = p[2]*p[3]*t30*(t12*(t7*t5*t9 + t11) + t2*(3.0*p[1]*p[5]*t5*t9 + t11)*t13)
    t44 = 2.0*t5*t23/(t26*t27*t28) + 2.0*p[2]*t38/(t22*(t9*t9)*t28)*(t42/t43)
    t45 = 2.0*t4*(p[0]*(t18 - t25*t30*p[5]*t2) - (t16 + t26)*t13)/(t20*t9*t28)
    t46 = t14/(t31*p[2]*p[4]*t1)
    t47 = p[3]*(t30*p[6] - t17 - t39 - p[4]*p[5]*p[6]) + p[1]*t4*(2.0 + p[5]*p[6] - p[4]*p[6])
    t48 = (if_less(0.0, t12, 1.0, 0.0) + if_zero(t12, 1.0, 0.0))*if_less(0.0, t1*t9*t14, 1.0, 0.0)
    out[0] = t14/(t0*t1*t9)
    out[1] = 2.0*(t44 + t45*t45)/(2.0*(1.0 + t46*t46))
    out[2] = t3*t4 + t0*p[6]*t47
    out[3] = t48


cdef void at_form7(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The neimark-sacker point of P3 in h."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26, t27, t28, t29, t30, t31, t32, t33, t34, t35
    cdef double t36, t37, t38, t39, t40, t41, t42, t43, t44, t45, t46, t47
    cdef double t48, t49, t50, t51, t52, t53, t54, t55, t56, t57, t58, t59
    cdef double t60, t61, t62, t63, t64, t65, t66, t67, t68, t69, t70, t71
    cdef double t72, t73, t74, t75
    t0 = p[5] + p[4]
    t1 = p[4] - p[5]
    t2 = p[3]*t0 + p[1]*t1
    t3 = p[3]*p[4]
    t4 = p[1]*p[5]
    t5 = p[1]*p[4]
    t6 = t3 - t4 + t5
    t7 = p[0]*p[2]
    t8 = t7*p[4]
    t9 = t2*t2
    t10 = t9*t2
    t11 = t8*t10
    t12 = t1*t1*t1
    t13 = 2.0*p[1]
    t14 = t13*p[5]
    t15 = p[0]*p[3]
    t16 = p[4]*p[4]
    t17 = 4.0*p[1]
    t18 = t17*p[3]
    t19 = p[5]*p[5]
    t20 = p[5] - p[4]
    t21 = t20*t20
    t22 = t18*t19*t21
    t23 = t4 - t3 - t5
    t24 = fabs(t6)
    t25 = fabs(t2)
    t26 = p[0]*p[4]
    t27 = t26*t9
    t28 = t17*p[5]*t21*t6 + t27
    t29 = sqrt(-t26*t28)
    t30 = t11*(p[1]*t12*(t3 - t14 + t5) + t15*t16*t2)/(t22*t23*t24*t25*t29)
    t31 = 2.0*(t30*t30)
    t32 = t14*t21
    t33 = t32*t6
    t34 = (t33 + t27)/t33
    t35 = p[2]*p[4]
    t36 = p[1]*t21
    t37 = t6*t6
    t38 = t35*(t15*p[4] + t36)*t9/(t22*t37)
    t39 = 2.0*(t38*t38)
    t40 = t16 - t19
    t41 = p[3]*(t40 - 2.0*p[4]*p[5]) + t36
    t42 = p[3] + p[1]
    t43 = fabs(t20)
    t44 = t43*t43
    t45 = t18*(t19*p[5])*t21
    t46 = t37*t6
    t47 = t7*t16*t10*(p[0]*t2*t41 + t14*t42*t1*t44)*t24/(t45*t46*t25*t29)
    t48 = t47*t47
    t49 = t45*t37
    t50 = t8*t9*t41/t49
    t51 = t50*t50
    t52 = 2.0*t34
    t53 = p[2]*p[2]
    t54 = 2.0*p[3]*p[4] - p[3]*p[5] - t14 + t13*p[4]
    t55 = 8.0*p[1]*(p[3]*p[3])*(t19*t19*p[5])
    t56 = 1.0 - t34
    t57 = t31 - t34*(t31 + t39 + t48 + t51) + t39 + t48 + t51 - t52*(t53*t16*t10*(t4*t1 + p[0]*t54)/(t55*t1*t46))*t56
    t58 = p[4]*p[5]
    t59 = p[3]*(t40 - t58) + t36
    t60 = t11*(t4*t12*(3.0*p[3]*p[4] - t14 + 3.0*p[1]*p[4]) + t26*t2*t59)
    t61 = t60/(t45*t6*t24*t25*t29)
    t62 = 4.0*(t34*t34)
    t63 = 3.0 + t52 - t62
    t64 = t4*t21
    t65 = t35*t9*(t64 + p[0]*t59)/t49
    t66 = t25*t29/(t14*t44*t24)
    t67 = p[0]*t53*t16*(t9*t9)*(t64*(5.0*p[3]*p[4] - t14 + 5.0*p[1]*p[4]) + t26*t54*t2)
    t68 = 1.0 - 6.0*t34 + t62
    t69 = 2.0*(t67/(t55*t20*t37*t24*t25*t29))*t56 - t50*t61*t68 - t65*t47*t68
    t70 = (t57 + t61*t47*t56*t63 - t50*t65*t56*t63 - t66*t69)/(2.0*(t34 - 1.0))
    t71 = t27/(t32*t23)
    t72 = t35*t2/(p[5]*t20*t6)
    t73 = p[1]*t20
    t74 = p[3]*(t16*p[6] - p[5] - p[4] - t58*p[6]) + t73*(1.0 + p[5]*p[6] - p[4]*p[6])
    t75 = if_less(p[4], t4/t42, 1.0, 0.0)*if_less(t73/t0, p[3], 1.0, 0.0)
    out[0] = t2/(t1*t6)
    out[1] = 4.0*t70/(t66*t66 + t71*t71 + t72*t72)
    out[2] = t74
    out[3] = t75*if_less(t28, 0.0, 1.0, 0.0)


FORMS = [
    ("P2", "transcritical", "K", True, <size_t>at_form0),
    ("P2", "flip", "K", True, <size_t>at_form1),
    ("P3", "transcritical", "K", True, <size_t>at_form2),
    ("P3", "flip", "K", True, <size_t>at_form3),
    ("P3", "neimark-sacker", "K", True, <size_t>at_form4),
    ("P3", "flip", "h", True, <size_t>at_form5),
    ("P3", "flip", "h", True, <size_t>at_form6),
    ("P3", "neimark-sacker", "h", True, <size_t>at_form7),
]
