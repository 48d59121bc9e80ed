# cython: language_level=3, cdivision=True
# Written by bifurca; do not edit.
#
# Each function gives the threshold, the normal-form coefficient there, the residual of the
# bifurcation's equation, and whether its conditions hold.
#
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


cdef inline double if_less(double a, double b, double then, double other) noexcept nogil:
    return then if a < b else other


cdef inline double if_zero(double a, double then, double other) noexcept nogil:
    return then if a == 0 else other


cdef inline double if_nan(double a, double then, double other) noexcept nogil:
    return then if a != a else other


cdef inline double sign(double a) noexcept nogil:
    return 1.0 if a > 0 else -1.0 if a < 0 else a


cdef void at_form0(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The transcritical point of E4 in c."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8
    t0 = p[0]*p[1]
    t1 = sqrt(t0)
    t2 = 2.0*p[0]
    t3 = t2*if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])*(p[3]*t1 + p[1]*p[2])
    t4 = p[1]*p[1]
    t5 = p[3]*p[3]
    t6 = 1.0 + t4
    t7 = t4*t5 + t0*(t5 - 2.0*p[2]*p[3] + p[2]*p[2]*t6) + p[0]*p[0]*t5*t6
    t8 = p[3] + p[1]*p[4]
    out[0] = p[3]*(t1 - p[0])/t0
    out[1] = -t3/sqrt(t7 + t2*p[3]*(p[2] - p[3] + t4*p[2])*t1)
    out[2] = p[0]*(t8*t8) - p[1]*t5
    out[3] = if_less(p[0] - t1, 0.0, 1.0, 0.0)


cdef void at_form1(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of E4 in c."""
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
    cdef double t120
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = p[1]*t0
    t2 = p[0]*t0
    t3 = 2.0 + t2
    t4 = t1*t3
    t5 = sqrt(t4)
    t6 = 2.0*p[1]
    t7 = p[1]*p[3]
    t8 = t7*t0
    t9 = p[1]*p[2]
    t10 = t9*t0
    t11 = (t5 - t1)*(t6 + p[3]*t5 - t8 + t10)
    t12 = t1 - 2.0
    t13 = t5*t5
    t14 = t10*t12 + t1*(p[3] - p[2])*t5 - p[3]*t13
    t15 = 2.0 - t1
    t16 = p[3]*t0
    t17 = 2.0 - t16
    t18 = 2.0*p[3]
    t19 = t18 + t6 - t8
    t20 = p[1]*t15*t17 + t19*t5
    t21 = 1.0 + t2
    t22 = 4.0*p[0]
    t23 = p[1]*p[1]
    t24 = t23*t0
    t25 = 10.0*p[0]
    t26 = p[0]*p[0]
    t27 = t0*t0
    t28 = 3.0*t26*t27
    t29 = p[1]*t21*(4.0 + t2)*(t2 - 2.0) - t22*t3 + t24*(2.0 + t25*t0 + t28)
    t30 = t23*p[1]*t27
    t31 = 4.0*p[1]
    t32 = t23 + t22*p[1] + t26
    t33 = p[3]*p[3]
    t34 = t33*t0
    t35 = 5.0*p[0]
    t36 = t31 + t35
    t37 = 2.0*t0
    t38 = 4.0*t23
    t39 = p[0]*t27
    t40 = 2.0*p[0]
    t41 = p[1] + t40
    t42 = 3.0*p[1]
    t43 = 4.0*t36 + t37*(t38 + 12.0*p[0]*p[1] + 7.0*t26) + t39*t41*(t42 + p[0])
    t44 = t34*t43
    t45 = p[1] + p[0]
    t46 = 4.0*t45
    t47 = t42*t0
    t48 = 4.0*p[3]
    t49 = t48*t0
    t50 = 2.0*t23*t0
    t51 = t23*t27
    t52 = t26*t0
    t53 = t47 - 2.0
    t54 = t46*(2.0 - t47) + t49*(t50 + p[0]*(7.0*p[1]*t0 - 6.0 + t51) + t52*t53)
    t55 = 12.0 + t37*(t31 + 13.0*p[0]) + t27*(t23 + t35*p[1] + 10.0*t26)
    t56 = t34*t55
    t57 = p[3]*(t18*(t29 + t30) - t31*(t31 + t0*t32) + t44) - t9*(t54 + t56)
    t58 = p[2]*p[2]
    t59 = t6*t58
    t60 = t59*t0
    t61 = t26*t27
    t62 = 3.0*p[0]
    t63 = t62*t0
    t64 = 3.0*t23
    t65 = t64*t0
    t66 = t16*t45*t3
    t67 = t4*(t57 + t60*(t40 + p[1]*(t61 - 2.0 - t63) + t65*t21 + t66))
    t68 = t27*t0
    t69 = t6*(t61 - 4.0 - t35*t0 + t26*p[0]*t68) - t40*t3 + t24*(5.0 + t40*t0)*(2.0 + t63)
    t70 = t31*(4.0 - t37*(t6 - p[0]) - t27*t32) + t18*t0*(t69 + t30) + t34*t3*(4.0 + t37*t36 + t27*(t64 + 9.0*p[0]*p[1] + 4.0*t26))
    t71 = p[3]*t3
    t72 = t6*p[3]
    t73 = t72*t0
    t74 = t73*(t42*t12 + p[0]*(8.0*p[1]*t0 - 10.0 + t51) + t52*(t47 - 1.0))
    t75 = t46 + t37*(6.0*t23 + t25*p[1] + t26) + p[1]*t27*t41*(p[1] + t62)
    t76 = t31*t0
    t77 = t76 - 4.0 + t51
    t78 = 6.0*p[1]*t0
    t79 = t1 - 1.0
    t80 = t40*p[1]
    t81 = t80*t27
    t82 = p[1]*(t77 + t2*(t78 - 6.0 + t51) + t28*t79) + t71*(t53 - t2 + t81)
    t83 = t9*t70 - t71*(t31*(t40 - t65 - t62*p[1]*t0) + t74 + t34*t75) - t60*t82
    t84 = t15*t15
    t85 = t31*(4.0 - t78 + t64*t27) + t31*p[3]*t0*t53*t15 + t34*(2.0 + t47)*t84
    t86 = t39*(t19*t19)
    t87 = t6*t0
    t88 = t31*(t87 - 4.0 + t51) + t48*t15*t77 + t34*(6.0 + t1)*t84 + t2*(t8 - t18 - t6)*(8.0 - 6.0*p[3]*t0 - t78 + t42*p[3]*t27)
    t89 = t11*t14*t13/(t1*(t20*t20)) - t5/p[1]*((t67 + t83*t5)/(p[3]*((t85 + t86)*t5 - t1*t88)))
    t90 = 4.0*t33
    t91 = 5.0*p[3]*t0
    t92 = t90*t0 + t31*(2.0 - t91 + 5.0*t33*t27) + t24*(t91 - 4.0)*(2.0 + t16)
    t93 = 9.0*p[1]*t0
    t94 = p[3]*t92 + t10*(t31 - t48*(1.0 + t1)*t79 - t34*(10.0 + t93)) + t59*t27*(t73 - p[3] - t42 + t50)
    t95 = p[2]*p[3]
    t96 = 4.0*p[2]
    t97 = t96 - t37*(t95 - t90 - t58) - p[3]*t27*(6.0*t33 - t96*p[3] + 3.0*t58)
    t98 = 2.0*p[2]
    t99 = t98*p[3]
    t100 = t48 - 8.0*p[2] + t99*t0 - 4.0*t58*t0 - t33*p[3]*t27 + 3.0*p[2]*t33*t27
    t101 = t6*p[2]
    t102 = 2.0*t26*p[3]*t27*(p[3]*(p[1] - p[3]) + t1*(t99 - 3.0*t33 - t72 + t101))
    t103 = p[0]*t94 - p[1]*(t49*(t95 - t33 + t58) + t6*t97 + t24*t100) - t102
    t104 = t80*t0
    t105 = t22*t0
    t106 = 4.0*(t40 - t24 - t104) + t40*p[3]*t0*(t93 - 10.0 + t105*t79) + t56
    t107 = t26*p[1]
    t108 = t18*t45*(t81 - 8.0 - t76 - t105 + t107*t68) - t31*(t6 + t104 + t52)
    t109 = p[0]*t23*t27
    t110 = t9*t106 - p[3]*(t108 + t44) - t60*(t40 + t24 + t109 + t107*t27 + t66)
    t111 = t31*(4.0 - t87 + t51) + t38*p[3]*t27*t15 + t34*(2.0 + t1)*t84
    t112 = t5*((t3*t103 + t110*t5)/(t7*(t111 + t86 + 2.0*t15*t17*t19*t5)))
    t113 = t18*(t13*t13) - t109*t15*t17 - p[0]*p[1]*t27*t19*t5 - t1*(t6 - t98 - t8 + t101*t0)*t13
    t114 = t1*t20
    t115 = (t113 - p[1]*(3.0*p[3]*t0 - 2.0 - t98*t0)*(t13*t5))/t114
    t116 = t14*t5/(t0*t20)
    t117 = t11*t5/t114
    t118 = 2.0*(t89 + t112 + t115*t115)/(2.0*(1.0 + t116*t116 + t117*t117))
    t119 = p[3] + p[1]*p[4]
    t120 = t119*t119
    out[0] = p[3]*(t5 - 2.0 - t2)/(p[1]*t3)
    out[1] = t118
    out[2] = 2.0*t120 + t0*(p[0]*t120 - p[1]*t33)
    out[3] = if_less(2.0 - t5 + t2, 0.0, 1.0, 0.0)


cdef void at_form2(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of E4 in c."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = 4.0*p[3]
    t2 = p[1]*t0
    t3 = p[3]*t0
    t4 = 2.0 - t3
    t5 = p[1]*p[3]
    t6 = t5*t0
    t7 = 2.0*p[3] + 2.0*p[1] - t6
    t8 = p[3]*p[3]
    t9 = 4.0*p[1]*p[3]*(10.0*p[3]*t0 - 8.0 - t8*(t0*t0)) - 8.0*t8*(2.0 + t3)
    t10 = p[1]*p[1]
    t11 = t4*t4
    t12 = t3 - 2.0
    t13 = t9 + 2.0*t10*(3.0*p[3]*t0 - 2.0)*t11 + t10*p[1]*t0*(t12*t12*t12)
    t14 = 2.0 - t2
    t15 = t0*(t7*t7)*t13/(4.0*t10*t11*(t6 - p[3] - p[1])*(4.0 + t8*(t14*t14)))
    t16 = 2.0*(p[3] + p[1])/t5
    t17 = if_less(t14*t4, 0.0, 1.0, 0.0)*(if_less(t0, t16, 1.0, 0.0) + if_less(t16, t0, 1.0, 0.0))
    out[0] = t1/(p[1]*(t2 - 2.0)*t4)
    out[1] = t15
    out[2] = t1 + p[1]*p[4]*t14*t4
    out[3] = t17


cdef void at_form3(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The transcritical point of E5 in c."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12
    t0 = p[0]*p[1]
    t1 = sqrt(t0)
    t2 = 2.0*p[1]
    t3 = p[2]*t1
    t4 = p[0]*p[3]
    t5 = t2*if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])*(t3 + t4)
    t6 = p[0]*p[0]
    t7 = p[2]*p[2]
    t8 = 1.0 + t6
    t9 = t6*t7 + t0*(t7 - 2.0*p[2]*p[3] + p[3]*p[3]*t8) + p[1]*p[1]*t7*t8
    t10 = p[0]*p[2]
    t11 = sqrt(t9 + t2*p[2]*(p[3] - p[2] + t6*p[3])*t1)*sign(p[1]*(t10 - t3 - t4)/(t10*t1))
    t12 = p[2] + p[0]*p[4]
    out[0] = p[2]*(t1 - p[1])/t0
    out[1] = -t5/t11
    out[2] = p[1]*(t12*t12) - p[0]*t7
    out[3] = if_less(p[1] - t1, 0.0, 1.0, 0.0)


cdef void at_form4(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of E5 in c."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = 4.0*p[2]
    t2 = p[0]*t0
    t3 = p[2]*t0
    t4 = 2.0 - t3
    t5 = p[0]*p[2]
    t6 = t5*t0
    t7 = 2.0*p[2] + 2.0*p[0] - t6
    t8 = p[2]*p[2]
    t9 = 4.0*p[0]*p[2]*(10.0*p[2]*t0 - 8.0 - t8*(t0*t0)) - 8.0*t8*(2.0 + t3)
    t10 = p[0]*p[0]
    t11 = t4*t4
    t12 = t3 - 2.0
    t13 = t9 + 2.0*t10*(3.0*p[2]*t0 - 2.0)*t11 + t10*p[0]*t0*(t12*t12*t12)
    t14 = 2.0 - t2
    t15 = t0*(t7*t7)*t13/(4.0*t10*t11*(t6 - p[2] - p[0])*(4.0 + t8*(t14*t14)))
    t16 = 2.0*(p[2] + p[0])/t5
    t17 = if_less(t14*t4, 0.0, 1.0, 0.0)*(if_less(t0, t16, 1.0, 0.0) + if_less(t16, t0, 1.0, 0.0))
    out[0] = t1/(p[0]*(t2 - 2.0)*t4)
    out[1] = t15
    out[2] = t1 + p[0]*p[4]*t14*t4
    out[3] = t17


cdef void at_form5(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of E5 in c."""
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
    t1 = p[0]*t0
    t2 = p[1]*t0
    t3 = 2.0 + t2
    t4 = t1*t3
    t5 = sqrt(t4)
    t6 = 2.0*p[0]
    t7 = p[0]*p[3]
    t8 = t7*t0
    t9 = p[0]*p[2]
    t10 = t9*t0
    t11 = (t5 - t1)*(t6 + p[2]*t5 + t8 - t10)
    t12 = t5*t5
    t13 = t8*(t1 - 2.0) + t1*(p[2] - p[3])*t5 - p[2]*t12
    t14 = 2.0 - t1
    t15 = p[2]*t0
    t16 = 2.0 - t15
    t17 = 2.0*p[2]
    t18 = t17 + t6 - t10
    t19 = p[0]*t14*t16 + t18*t5
    t20 = 1.0 + t2
    t21 = 4.0*p[1]
    t22 = p[0]*p[0]
    t23 = t22*t0
    t24 = p[1]*p[1]
    t25 = t0*t0
    t26 = 3.0*t24*t25
    t27 = p[0]*t20*(4.0 + t2)*(t2 - 2.0) - t21*t3 + t23*(2.0 + 10.0*p[1]*t0 + t26)
    t28 = t22*p[0]*t25
    t29 = 4.0*p[0]
    t30 = t29*p[1]
    t31 = t24 + t30 + t22
    t32 = p[2]*p[2]
    t33 = t32*t0
    t34 = 5.0*p[1]
    t35 = t34 + t29
    t36 = 2.0*t0
    t37 = 4.0*t22
    t38 = p[1]*t25
    t39 = 3.0*p[0]
    t40 = 2.0*p[1]
    t41 = t40 + p[0]
    t42 = 4.0*t35 + t36*(7.0*t24 + 12.0*p[0]*p[1] + t37) + t38*(p[1] + t39)*t41
    t43 = t33*t42
    t44 = p[1] + p[0]
    t45 = 4.0*t44
    t46 = t39*t0
    t47 = 4.0*p[2]
    t48 = t47*t0
    t49 = 2.0*t22*t0
    t50 = t22*t25
    t51 = t24*t0
    t52 = t46 - 2.0
    t53 = t45*(2.0 - t46) + t48*(t49 + p[1]*(7.0*p[0]*t0 - 6.0 + t50) + t51*t52)
    t54 = 12.0 + t36*(13.0*p[1] + t29) + t25*(10.0*t24 + 5.0*p[0]*p[1] + t22)
    t55 = t33*t54
    t56 = p[2]*(t17*(t27 + t28) - t29*(t29 + t0*t31) + t43) - t7*(t53 + t55)
    t57 = p[3]*p[3]
    t58 = t6*t57
    t59 = t58*t0
    t60 = t24*t25
    t61 = 3.0*p[1]
    t62 = t61*t0
    t63 = 3.0*t22
    t64 = t63*t0
    t65 = t15*t44*t3
    t66 = t4*(t56 + t59*(t40 + p[0]*(t60 - 2.0 - t62) + t64*t20 + t65))
    t67 = t25*t0
    t68 = t40*t0
    t69 = t6*(t60 - 4.0 - t34*t0 + t24*p[1]*t67) - t40*t3 + t23*(5.0 + t68)*(2.0 + t62)
    t70 = 9.0*p[0]
    t71 = t29*(4.0 - t36*(t6 - p[1]) - t25*t31) + t17*t0*(t69 + t28) + t33*t3*(4.0 + t36*t35 + t25*(4.0*t24 + t70*p[1] + t63))
    t72 = p[2]*t3
    t73 = t6*p[2]
    t74 = t73*t0
    t75 = p[0]*(8.0*p[1]*t0 - 6.0 + t26) - p[1]*(10.0 + t2) + t23*(3.0 + t2)
    t76 = t45 + t36*(t24 + 10.0*p[0]*p[1] + 6.0*t22) + p[0]*t25*t41*(t61 + p[0])
    t77 = t7*t71 - t72*(t29*(t40 - t39*p[1]*t0 - t64) + t74*t75 + t33*t76)
    t78 = 6.0*p[1]*t0
    t79 = p[0]*(t1*(4.0 + t78 + t26) - 4.0 - t78 - t26 + t50*t20) + t72*(t1*(3.0 + t68) - 2.0 - t2)
    t80 = t14*t14
    t81 = t29*(4.0 - 6.0*p[0]*t0 + t63*t25) + t29*p[2]*t0*t52*t14 + t33*(2.0 + t46)*t80
    t82 = t38*(t18*t18)
    t83 = t6*t0
    t84 = t29*t0
    t85 = t29*(t83 - 4.0 + t50) + t47*t14*(t84 - 4.0 + t50) + t33*(6.0 + t1)*t80
    t86 = t2*(t10 - t17 - t6)*(8.0 - 6.0*p[2]*t0 - 6.0*p[0]*t0 + t39*p[2]*t25)
    t87 = (t66 + (t77 - t59*t79)*t5)/(p[2]*((t81 + t82)*t5 - t1*(t85 + t86)))
    t88 = p[2]*p[3]
    t89 = 4.0*t32
    t90 = t36*(t88 - t57 - t89) - 4.0*p[3] + p[2]*t25*(3.0*t57 - t47*p[3] + 6.0*t32)
    t91 = t17*p[3]
    t92 = 3.0*t32
    t93 = 8.0*p[3] - t47 + 4.0*t57*t0 - t91*t0 - t92*p[3]*t25 + t32*p[2]*t25
    t94 = 5.0*p[2]*t0
    t95 = t89*t0 + t29*(2.0 - t94 + 5.0*t32*t25) + t23*(t94 - 4.0)*(2.0 + t15)
    t96 = t70*t0
    t97 = p[2]*t95 + t8*(t29 - t47*(1.0 + t1)*(t1 - 1.0) - t33*(10.0 + t96))
    t98 = p[0]*(t48*(t32 - t57 - t88) + t6*t90 + t23*t93) + p[1]*(t97 + t58*t25*(t74 - p[2] - t39 + t49))
    t99 = t6*p[3]
    t100 = 2.0*t24*p[2]*t25*(p[2]*(p[2] - p[0]) + t1*(t92 - t91 - t99 + t73))
    t101 = t6*p[1]
    t102 = t101*t0
    t103 = 4.0*(t40 - t102 - t23) + t40*p[2]*t0*(t96 - 10.0 - t21*t0 + t30*t25)
    t104 = p[0]*t24
    t105 = t17*t44*(t101*t25 - 8.0 - t21*t0 - t84 + t104*t67) - t29*(t6 + t51 + t102)
    t106 = t7*(t103 + t55) - p[2]*(t105 + t43) - t59*(t40 + t104*t25 + t23*t20 + t65)
    t107 = t29*(4.0 - t83 + t50) + t37*p[2]*t25*t14 + t33*(2.0 + t1)*t80
    t108 = (t3*(t98 + t100) + t106*t5)/(t9*(t107 + t82 + 2.0*t14*t16*t18*t5))
    t109 = 2.0*p[3]
    t110 = t17*(t12*t12) - t22*p[1]*t25*t14*t16 - p[0]*p[1]*t25*t18*t5 - t1*(t6 - t109 + t99*t0 - t10)*t12
    t111 = t1*t19
    t112 = (t110 - p[0]*(3.0*p[2]*t0 - 2.0 - t109*t0)*(t12*t5))/t111
    t113 = t11*t13*t12/(t1*(t19*t19)) - t5/p[0]*t87 + t5*t108 + t112*t112
    t114 = t13*t5/(t0*t19)
    t115 = t11*t5/t111
    t116 = p[2] + p[0]*p[4]
    t117 = t116*t116
    out[0] = p[2]*(t5 - 2.0 - t2)/(p[0]*t3)
    out[1] = 2.0*t113/(2.0*(1.0 + t114*t114 + t115*t115))
    out[2] = 2.0*t117 + t0*(p[1]*t117 - p[0]*t32)
    out[3] = if_less(2.0 - t5 + t2, 0.0, 1.0, 0.0)


cdef void at_form6(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The transcritical point of E6 in c."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8
    t0 = p[3] + p[2]
    t1 = p[0]*p[1]
    t2 = sqrt(t1)
    t3 = 2.0*p[0]*p[1]
    t4 = t3*if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])*(p[3]*t2 + p[1]*p[2])
    t5 = t0*t0
    t6 = p[3]*p[3]
    t7 = p[1]*t5 + p[0]*(t6 + 2.0*p[2]*p[3] + p[2]*p[2]*(1.0 + p[1]*p[1]))
    t8 = (p[1] + p[0])*sqrt(p[1]*(t7 + p[0]*p[0]*p[1]*t6 + t3*p[2]*p[3]*t2))
    out[0] = t0*t2/t1
    out[1] = t4/t8
    out[2] = t1*(p[4]*p[4]) - t5
    out[3] = if_less(0.0, 1.0, 1.0, 0.0)


cdef void at_form7(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of E6 in c."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26, t27, t28, t29, t30, t31, t32, t33, t34, t35
    cdef double t36, t37, t38, t39, t40, t41, t42, t43, t44, t45, t46, t47
    cdef double t48, t49, t50, t51, t52, t53, t54, t55, t56, t57, t58, t59
    cdef double t60, t61, t62, t63, t64, t65, t66, t67, t68, t69, t70, t71
    cdef double t72, t73, t74, t75, t76, t77
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = p[3] + p[2]
    t2 = p[0]*t0
    t3 = 2.0 - t2
    t4 = p[1]*t0
    t5 = 2.0 - t4
    t6 = t3*t5
    t7 = sqrt(t6)
    t8 = t4 - 2.0
    t9 = t0*t0
    t10 = p[3]*p[3]
    t11 = p[2]*p[2]
    t12 = 4.0*p[1]
    t13 = t12*t0
    t14 = 2.0*t0
    t15 = 11.0*p[2]*p[3]
    t16 = 3.0*t10 + t15
    t17 = 3.0*p[3]
    t18 = 5.0*p[2]
    t19 = t9*t1
    t20 = 7.0*p[2]
    t21 = t14*(t16 + 9.0*t11) - 2.0*(t17 + t18) - t19*(4.0*t10 + t20*p[3] + 11.0*t11)
    t22 = 16.0*t1*(2.0 - 3.0*t0*t1 + 2.0*t9*(t10 + p[2]*p[3] + t11)) + t13*t21
    t23 = p[1]*p[1]
    t24 = 2.0*p[2]
    t25 = 4.0*t0
    t26 = 2.0*t10
    t27 = 8.0*p[2]*p[3]
    t28 = 10.0*p[2]*p[3]
    t29 = 8.0*(p[3] + t24) - t25*(t26 + t27 + 7.0*t11) + t19*(t26 + t28 + 15.0*t11)
    t30 = 4.0*p[3]
    t31 = 3.0*p[2]
    t32 = 7.0*p[3]
    t33 = 15.0*t10
    t34 = t14*(t17 + t24)*(t30 + t31) - 2.0*(t32 + t18) - t19*(t33 + t15 + 8.0*t11)
    t35 = 24.0*t1 - t25*(13.0*t10 + 20.0*p[2]*p[3] + 13.0*t11) + t19*(47.0*t10 + 28.0*p[2]*p[3] + 47.0*t11)
    t36 = 2.0*t23*t9
    t37 = t25*(t16 + 16.0*t11) - 4.0*(p[3] + t18) - t19*(19.0*t10 + 16.0*p[2]*p[3] + 54.0*t11)
    t38 = t23*p[1]
    t39 = t9*t0
    t40 = 3.0*t9
    t41 = 2.0*p[3]
    t42 = 16.0*t34 + t13*t35 + t36*t37 + t38*p[2]*t39*(8.0 - t25*(t30 + t20) + t40*(t41 + t20)*t1)
    t43 = p[0]*p[0]
    t44 = 4.0 - t4
    t45 = t10*t9
    t46 = 21.0*t23
    t47 = t46*t9
    t48 = 16.0*p[3]*t0*(t44*t44) - 8.0*(18.0 - 5.0*p[1]*t0) - t45*(148.0 - 108.0*p[1]*t0 + t47)
    t49 = 8.0*(10.0 - t4) + 8.0*p[3]*t0*(11.0*p[1]*t0 - 38.0) + t45*(244.0 - 140.0*p[1]*t0 + t47)
    t50 = 80.0 - 136.0*p[3]*t0 - 24.0*p[1]*t0 + 70.0*p[1]*p[3]*t9 + 16.0*t23*t9
    t51 = 4.0*t38
    t52 = t51*t39
    t53 = p[3]*t48 - p[2]*t49 + t11*t0*(t50 - t46*p[3]*t39 - t52 + t51*p[3]*(t9*t9))
    t54 = 2.0*t8*(t22 + t23*t9*t29) - t2*t42 + t43*t9*(t53 + t11*p[2]*t9*(38.0*p[1]*t0 - 40.0 - t47 + t52))
    t55 = 2.0*t11
    t56 = 8.0*(t41 + p[2]) - t25*(7.0*t10 + t27 + t55) + t19*(t33 + t28 + t55)
    t57 = p[1]*p[3]*t0
    t58 = 4.0*p[2]
    t59 = p[3]*t0
    t60 = p[2]*t0
    t61 = t59 - 1.0 + t60
    t62 = 2.0*t56 + t57*(t25*(t32 + t58) - 8.0 - t40*(t32 + t24)*t1) + 4.0*t23*t10*t39*t61
    t63 = p[3] + t31
    t64 = t17 + p[2]
    t65 = 2.0*t1*(10.0*t0*t1 - 8.0 - t9*t63*t64) + t57*(4.0 - t14*(t30 + t18) + t40*t63*t1)
    t66 = p[0]*p[2]*t0*(t14*(5.0*p[3] + t58) - 4.0 - t40*t64*t1 + t12*p[3]*t9*t61)
    t67 = t4 - 4.0 + t2
    t68 = t30*t0
    t69 = t4*(4.0 - t68 + t10*(4.0 - 4.0*p[0]*t0 + t9*(1.0 + t43))) - 4.0*(4.0 - t2)
    t70 = 4.0*t9
    t71 = t69 - t68*(t2 - 4.0) - t10*(8.0 + t70 - 8.0*p[0]*t0 - p[0]*t39 + 2.0*t43*t9)
    t72 = 8.0*p[1]*t0 - 8.0 - t70 + p[1]*t39 - t36 + t2*(4.0 - t13 + t9*(1.0 + t23))
    t73 = t1*(t8 + t2)*t67*(t71 + t24*t0*(t59 - 2.0)*t67 + t11*t72 + t24*p[3]*t3*t5*t7)
    t74 = (t54 + t43*p[0]*t39*t62 + 2.0*(t2 - 2.0)*t5*(t65 - t66)*t7)/t73
    t75 = p[4]*p[4]
    t76 = 2.0*p[4]
    t77 = p[0]*t75*t0*t8 - (t76 + t59 + t60)*(t59 - t76 + t60) - 2.0*p[1]*t75*t0
    out[0] = t0*t1*t7/t6
    out[1] = t74
    out[2] = t77
    out[3] = if_less(0.0, t6, 1.0, 0.0)


cdef void at_form8(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The neimark-sacker point of E6 in c."""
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
    cdef double t156, t157, t158, t159, t160, t161, t162, t163, t164, t165, t166, t167
    cdef double t168, t169, t170, t171, t172
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = p[1]*t0
    t2 = p[0]*t0
    t3 = (2.0 - t1 - t2)/2.0
    t4 = p[1] + p[0]
    t5 = t0*t4
    t6 = sqrt(t5*(4.0 - t1 - t2))
    t7 = t6/2.0
    t8 = p[3]*t0
    t9 = p[2]*t0
    t10 = 1.0 - t8 - t9
    t11 = p[0]*p[1]
    t12 = t11*t0
    t13 = t12 - p[1] - p[0]
    t14 = sqrt(t0*t13)
    t15 = p[3] + p[2]
    t16 = t0*t15
    t17 = t4 - t12
    t18 = t16*t14/t17
    t19 = 2.0*p[3]
    t20 = 2.0*p[2]
    t21 = t19 + t20
    t22 = t21 - p[1] - p[0]
    t23 = t0*t22*t14/2.0
    t24 = t14*t6/2.0
    t25 = t14*t14
    t26 = 2.0*t25
    t27 = t0*t0
    t28 = t27*(p[1] - p[0])
    t29 = t15 - p[1]
    t30 = t28*t29
    t31 = t26 - t30
    t32 = t31/2.0
    t33 = p[1] - p[3]
    t34 = t33 - p[2]
    t35 = t0*t34
    t36 = t35*t6/2.0
    t37 = t20*t14 - p[1]*p[3]*t0 + p[0]*p[3]*t0
    t38 = t37*t14/2.0
    t39 = p[3]*t14
    t40 = t39*t6/2.0
    t41 = t34 + p[0]
    t42 = t16*t41
    t43 = t4 - t42
    t44 = t29/(t43*t14)
    t45 = t42 - p[1] - p[0]
    t46 = 1.0/(t0*t45)
    t47 = t27*(t15 - p[0])*t29 - t25
    t48 = t31/(t47*t14*t6)
    t49 = p[1] - t19
    t50 = (t49 - t20 + p[0])/(t43*t6)
    t51 = (t9*t34 + t39)*t14/t47
    t52 = (t8*(p[0] - p[3] - p[2]) + p[2]*t14)*t14/t47
    t53 = t0*t23
    t54 = t53*t38
    t55 = t32*t32
    t56 = t1*t55
    t57 = t14*t23
    t58 = t57*t32
    t59 = t0*t32
    t60 = t59*t38
    t61 = t23*t23
    t62 = t2*t61
    t63 = t54*t46 - t56*t46 + t58*t46 + t60*t44 + t58*t44 - t62*t44
    t64 = t24*t0
    t65 = t1*2.0
    t66 = t57*t36
    t67 = t24*t14
    t68 = -t40*t53 - t64*t38 - t65*t32*t36 + t66 - t67*t32
    t69 = t0*t36
    t70 = t2*2.0
    t71 = -t40*t59 + t69*t38 + t66 - t67*t32 + t24*(t70*t23)
    t72 = t29*t29
    t73 = t4 - t0*(t72 + t11)
    t74 = 2.0*t43*t14
    t75 = t28*t73/t74
    t76 = t35 + t14
    t77 = t76*(t14 - t35)*t6/t74
    t78 = 8.0*t43
    t79 = p[3]*(t27*t0)
    t80 = p[0] - p[1]
    t81 = 4.0*p[3]
    t82 = 4.0*p[2]
    t83 = t81 + t82
    t84 = t79*t80*t29*(t83 - 3.0*p[1] - p[0]) + t82*t27*t72*t14 + t81*t0*t29*t25
    t85 = p[3]*t27*t34*(t21 - 3.0*p[1] + p[0]) + t20*t0*t34*t14 - t19*t25
    t86 = t6*t6
    t87 = t54*t50 - t56*t50 + t58*t50 + t60*t48 + t58*t48 - t62*t48
    t88 = p[1]*p[1]
    t89 = p[3]*p[3]
    t90 = p[2]*p[2]
    t91 = 3.0*t88 - 4.0*t89 - 8.0*p[2]*p[3] - 4.0*t90 + 2.0*p[0]*(t83 + p[1])
    t92 = p[0]*p[0]
    t93 = t4*t4
    t94 = 2.0*p[1]
    t95 = t94*p[3]
    t96 = 3.0*p[0]
    t97 = 6.0*p[0]*p[1]
    t98 = t97 - t88 - t92
    t99 = p[1]*t93*t80 + t95*(p[1] - t96)*t4 + t89*t98 - t20*(p[1]*(t96 - p[1])*t4 + p[3]*(t88 - t97 + t92))
    t100 = t27*(t5*(t91 - t92) - 4.0*t93 + t27*(t99 + t90*t98))/(2.0*t45*t14*t6)
    t101 = t40*t64
    t102 = t36*t36
    t103 = t1*t102
    t104 = t67*t36
    t105 = t40*t69
    t106 = t24*t24
    t107 = t2*t106
    t108 = t101*t50 - t103*t50 - t104*t50 - t105*t48 - t104*t48 - t107*t48
    t109 = t27*t80*t73/t74
    t110 = t50*t0 + t48*t0
    t111 = t40*t32
    t112 = t36*t38
    t113 = -t111*t50*t0 + t112*t50*t0 - t111*t48*t0 + t112*t48*t0
    t114 = t0*t17*t22 + (t0*(p[1]*t34 + p[0]*(t15 + p[1])) - 2.0*t4)*t14
    t115 = t38*t38
    t116 = t18*t115 + t8*t32*t38 + t9*t23*t38 + t54*t52 - t56*t52 + t58*t52
    t117 = t116 + t60*t51 + t58*t51 - t62*t51
    t118 = t8*t36
    t119 = t24*t9
    t120 = t40*t0
    t121 = t38*(-t40*(2.0*t18) + t118 - t119 - t64*t52 + t69*t51) + t32*(-t40*t8 - t65*t36*t52 - t67*t52 - t120*t51 - t67*t51)
    t122 = t14*t36
    t123 = t121 + t23*(-t40*t9 - t120*t52 + t122*t52 + t122*t51 + t24*t70*t51)
    t124 = t40*t40
    t125 = t18*t124 - t40*t118 + t40*t119 + t101*t52 - t103*t52 - t104*t52
    t126 = t125 - t105*t51 - t104*t51 - t107*t51
    t127 = t7*t7
    t128 = t3*t3
    t129 = t10 + t127 + t128
    t130 = t127 - t10 + t128
    t131 = t3*t123*t130
    t132 = t10*t10
    t133 = t132 + t127*t10 - 2.0*t128*t10 + t128*t127 + t128*t128
    t134 = t127 + t128
    t135 = t134*t134 + 2.0*t10*(t7 + t3)*(t7 - t3) + t132
    t136 = t130*t135
    t137 = (t7*(t7*t126*t129 - t131) + t117*t133)/t136
    t138 = 2.0*t3
    t139 = (t138*t7*(t117 - t126) + t123*(t128 - t10 - t127))/t135
    t140 = (t7*(t131 + t7*t117*t129) + t126*t133)/t136
    t141 = t27*(p[3] + p[1])*t72 + t0*t29*(t29 - p[0])*t14 + (t49 - p[2])*t25
    t142 = t141*t86/(4.0*t43)
    t143 = 3.0*p[3] + p[2] - t94
    t144 = t0*(p[1]*(t143 + t1*t34) + p[0]*(t143 - t95*t0 + t88*t0)) + (t4 - t2*t41)*t14
    t145 = t0*t144/4.0
    t146 = 5.0*p[1]
    t147 = t4*(t19 + 6.0*p[2] - p[1] - t96) + t2*(t4*(t33 + p[0]) - p[2]*(t146 + p[0]))
    t148 = t88*t27
    t149 = p[1]*(2.0 - 4.0*p[1]*t0 + t148 + t9*(3.0 - t1)) + p[0]*(2.0 - t9 - t94*t0 + t148)
    t150 = t147*t14 - t4*t149 - t8*((t146 - t96)*t4 + t1*(2.0*t92 - t88 - t96*p[1]))
    t151 = t27*t150/(4.0*t6)
    t152 = (t142 + t63)/2.0
    t153 = (t108 + t87)/2.0
    t154 = (t63 - (t50*t68 + t48*t71) - t142)/4.0
    t155 = (t87 - t108 + (t46*t68 + t44*t71))/4.0
    t156 = 3.0*(t79*t4*(t1 - 4.0 + t2)*t29*t114/t78 + t109*t140) + (-t24*t32*t38*t110 + t23*t113 + t100*t139 + t109*t137)
    t157 = t156 + (t76*t85*t14*t86/t78 + t75*t140 + t77*t139) + 3.0*(t0*t37*t22*t76*(t30 - t26)*t14/t78 + t75*t137)
    t158 = -t40*(t23*t36)*t110 - t24*t113 + t100*t140 + t109*t139 + 3.0*(t23*t32*t38*t110 + t100*t137)
    t159 = -(t76*(t84 + t82*(t25*t14))*t14*t6/t78 + t75*t139 + t77*t137)
    t160 = (t158 - 3.0*(t8*t29*t76*t14*(t86*t6)/t78 + t77*t140) + t159)/8.0
    t161 = 2.0*(t155*t155)
    t162 = 2.0*(t154*t154)
    t163 = t153*t153
    t164 = t152*t152
    t165 = 1.0 - t3
    t166 = t161 - t3*(t161 + t162 + t163 + t164) + t162 + t163 + t164 - t138*(t157/8.0)*t165
    t167 = 4.0*t128
    t168 = 3.0 + t138 - t167
    t169 = 1.0 - 6.0*t3 + t167
    t170 = t166 + t151*t153*t165*t168 + t145*t152*t165*t168 - t7*(2.0*t160*t165 + t151*t152*t169 - t145*t153*t169)
    t171 = 4.0*(t170/(2.0*(t3 - 1.0)))/(t124 + t115 + t102 + t55 + t106 + t61)
    t172 = p[4]*p[4]
    out[0] = t15*t14/t13
    out[1] = t171
    out[2] = t0*(t11*t172 - t15*t15) - t172*t4
    out[3] = if_less(t4/t11, t0, 1.0, 0.0)*if_less(t0, 4.0/t4, 1.0, 0.0)


cdef void at_form9(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of E6 in H."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26, t27, t28, t29, t30, t31, t32, t33, t34, t35
    cdef double t36, t37, t38, t39, t40, t41, t42, t43, t44, t45, t46, t47
    cdef double t48, t49, t50, t51, t52, t53, t54, t55, t56, t57, t58, t59
    cdef double t60, t61
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = p[3]*p[3]
    t2 = p[2]*p[2]
    t3 = t1 + 2.0*p[2]*p[3] + t2
    t4 = p[0]*p[4]
    t5 = p[3] + p[2]
    t6 = t5*t5
    t7 = p[4]*p[4]
    t8 = p[1] - p[0]
    t9 = 4.0*t6 + t7*(t8*t8)
    t10 = sqrt(t9)
    t11 = p[0]*p[1]*t7
    t12 = t6 - t11
    t13 = (t3 - t4*t10 + p[0]*p[0]*t7)/t12
    t14 = p[1]*p[4]
    t15 = t10 - t14 - t4
    t16 = t5*t15
    t17 = t16/t12
    t18 = p[1]*p[1]*t7
    t19 = (t3 - t14*t10 + t18)/t12
    t20 = p[2]*t5*t15/t12
    t21 = p[3]*t5*t15/t12
    t22 = p[0]*t7
    t23 = (t22*(p[1] - p[3] - p[2]) - t5*(t5 + p[1]*t7) + p[4]*t5*t10)/(t11 - t6)
    t24 = 2.0*t1 + 4.0*p[2]*p[3] + 2.0*t2 - t14*t10 + t18 - t11
    t25 = t16/t24
    t26 = t14 - t10 + t4
    t27 = t5*t26/t24
    t28 = (t17*t21 - t20 - t19*t20)/((1.0 + t19)*(1.0 + t23))
    t29 = t25*t27
    t30 = 1.0 - t29
    t31 = 1.0/t30
    t32 = p[0]*(t5 + t14)*(t14 - p[3] - p[2]) - p[1]*(3.0*t1 + 6.0*p[2]*p[3] + 3.0*t2 + t18)
    t33 = p[4]*t32
    t34 = t3 + t18
    t35 = t5*(t33 + t34*t10)/(t34*t9 + t33*t10)
    t36 = t28/(t29 - 1.0)
    t37 = t25*t28/t30
    t38 = t19*t31 + t17*t35 + t17*t25*t31 + t13*t25*t35
    t39 = t4*t26/t12
    t40 = p[4]*t15/t12
    t41 = t14*t26/t12
    t42 = t27*t17
    t43 = t27*t27
    t44 = t28*t40 + t42 + t43*t41
    t45 = t27*t28
    t46 = t39 + t42 + t45*t40
    t47 = -t35*t44 + t31*t46
    t48 = t27*t31
    t49 = -t35*t17 + t31*t17 - t35*(2.0*t27)*t41 + t28*t31*t40 + t25*(2.0*t31*t39 - t35*t28*t40 - t35*t27*t17 + t48*t17)
    t50 = t31*t44 + t35*t46
    t51 = p[2]*p[4]*t15/t12 + t28*(t7*t26/t12) + t27*(p[3]*p[4]*t15/t12)
    t52 = t28*t51 + t37*t44 + t36*t46
    t53 = 1.0 - t38
    t54 = (t21 + t19*t37 + t17*t36 + t25*(t20 + t17*t37 + t13*t36))*t50
    t55 = (-t35*t40 + t48*t40)*((t52 - t38*t52 + t54)/(t53*(1.0 - t23)))
    t56 = 2.0*(t45*(-t35*t40 + t31*t40) + t55 + t49*(t50/t53) + t47*t47)
    t57 = 2.0*p[4]
    t58 = p[3]*t0
    t59 = p[2]*t0
    t60 = t22*t0*(p[1]*t0 - 2.0) - (t57 + t58 + t59)*(t58 - t57 + t59) - 2.0*p[1]*t7*t0
    t61 = (if_less(0.0, t9, 1.0, 0.0) + if_zero(t9, 1.0, 0.0))*if_less(0.0, t15*t12, 1.0, 0.0)
    out[0] = t40
    out[1] = t56/(2.0*(1.0 + t28*t28 + t43))
    out[2] = t60
    out[3] = t61


cdef void at_form10(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of E6 in H."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26, t27, t28, t29, t30, t31, t32, t33, t34, t35
    cdef double t36, t37, t38, t39, t40, t41, t42, t43, t44, t45, t46, t47
    cdef double t48, t49, t50, t51, t52, t53, t54, t55, t56, t57, t58, t59
    cdef double t60, t61, t62, t63, t64, t65, t66, t67, t68, t69, t70
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = p[3]*p[3]
    t2 = p[2]*p[2]
    t3 = t1 + 2.0*p[2]*p[3] + t2
    t4 = p[0]*p[4]
    t5 = p[3] + p[2]
    t6 = t5*t5
    t7 = p[4]*p[4]
    t8 = p[1] - p[0]
    t9 = 4.0*t6 + t7*(t8*t8)
    t10 = sqrt(t9)
    t11 = p[0]*p[1]*t7
    t12 = t6 - t11
    t13 = (t3 + t4*t10 + p[0]*p[0]*t7)/t12
    t14 = p[1]*p[4]
    t15 = t10 + t14 + t4
    t16 = t5*t15
    t17 = t11 - t6
    t18 = t16/t17
    t19 = t14*t10
    t20 = p[1]*p[1]*t7
    t21 = (t3 + t19 + t20)/t12
    t22 = p[2]*t5*t15/t17
    t23 = p[3]*t5*t15/t17
    t24 = p[1]*t7
    t25 = p[0]*t7
    t26 = (t5*(t5 + t24) - t25*(p[1] - p[3] - p[2]) + p[4]*t5*t10)/t12
    t27 = 2.0*t1
    t28 = 4.0*p[2]*p[3]
    t29 = 2.0*t2
    t30 = t16/(t11 - t27 - t28 - t29 - t19 - t20)
    t31 = t16/(t27 + t28 + t29 + t19 + t20 - t11)
    t32 = (t18*t23 - t22 - t21*t22)/((1.0 + t21)*(1.0 + t26))
    t33 = t30*t31
    t34 = 1.0 - t33
    t35 = 1.0/t34
    t36 = t3 + t20
    t37 = t36*t10
    t38 = p[0]*(t5 + t14)*(t14 - p[3] - p[2])
    t39 = p[1]*(3.0*t1 + 6.0*p[2]*p[3] + 3.0*t2 + t20)
    t40 = p[4]*(t38 - t39)
    t41 = t36*t9 + p[4]*(t39 - t38)*t10
    t42 = t5*(t37 - t40)/t41
    t43 = t5*(t40 - t37)/t41
    t44 = t32/(t33 - 1.0)
    t45 = t30*t32/t34
    t46 = t21*t35 + t18*t43 + t18*t30*t35 + t13*t30*t43
    t47 = t4*t15/t12
    t48 = p[4]*t15/t17
    t49 = t14*t15/t12
    t50 = t31*t18
    t51 = t31*t31
    t52 = t32*t48 + t50 + t51*t49
    t53 = t31*t32
    t54 = t47 + t50 + t53*t48
    t55 = t42*t52 + t35*t54
    t56 = t31*t35
    t57 = t42*t18 + t35*t18 + 2.0*t31*t42*t49 + t32*t35*t48 + t30*(2.0*t35*t47 + t32*t42*t48 + t31*t42*t18 + t56*t18)
    t58 = t42*t48
    t59 = t35*t52 + t43*t54
    t60 = p[2]*p[4]*t15/t17 + t32*(t7*t15/t12) + t31*(p[3]*p[4]*t15/t17)
    t61 = t32*t60 + t45*t52 + t44*t54
    t62 = 1.0 - t46
    t63 = (t23 + t21*t45 + t18*t44 + t30*(t22 + t18*t45 + t13*t44))*t59
    t64 = t53*(t58 + t35*t48) + (t58 + t56*t48)*((t61 - t46*t61 + t63)/(t62*(1.0 - t26)))
    t65 = 2.0*(t64 + t57*(t59/t62) + t55*t55)/(2.0*(1.0 + t32*t32 + t51))
    t66 = 2.0*p[4]
    t67 = p[3]*t0
    t68 = p[2]*t0
    t69 = t25*t0*(p[1]*t0 - 2.0) - (t66 + t67 + t68)*(t67 - t66 + t68) - 2.0*p[1]*t7*t0
    t70 = (if_less(0.0, t9, 1.0, 0.0) + if_zero(t9, 1.0, 0.0))*if_less(t6/t24, p[0], 1.0, 0.0)
    out[0] = t48
    out[1] = t65
    out[2] = t69
    out[3] = t70


cdef void at_form11(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of E6 in H."""
    cdef double t0, t1
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = p[3] + p[2]
    out[0] = 2.0/t1
    out[1] = 4.0*(p[4]*p[4])/(t1*t1)
    out[2] = p[3]*t0 - 2.0 + p[2]*t0
    out[3] = if_less(0.0, 1.0, 1.0, 0.0)


cdef void at_form12(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The neimark-sacker point of E6 in H."""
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
    t0 = 2.0*(p[2]*p[2])
    t1 = p[1]*p[1]
    t2 = p[4]*p[4]
    t3 = t1*t2
    t4 = p[0]*p[0]*t2
    t5 = p[3] + p[2]
    t6 = t5*t5
    t7 = p[0]*p[1]*t2
    t8 = t6 - t7
    t9 = 2.0*t8
    t10 = (2.0*(p[3]*p[3]) + 4.0*p[2]*p[3] + t0 + t3 + t4)/t9
    t11 = p[1] + p[0]
    t12 = p[4]*t11
    t13 = 4.0*t6
    t14 = p[1] - p[0]
    t15 = t2*(t14*t14)
    t16 = sqrt(-t13 - t15)
    t17 = fabs(t8)
    t18 = t12*t16/(2.0*t17)
    t19 = p[1]*t2
    t20 = p[0]*t2
    t21 = p[1] - p[3] - p[2]
    t22 = t20*t21
    t23 = (t5*(t5 + t19) - t22)/t8
    t24 = t20*t11/t8
    t25 = t7 - t6
    t26 = t12*t5/t25
    t27 = t2*t11
    t28 = t27/t25
    t29 = t19*t11/t8
    t30 = p[2]*t2
    t31 = t30*t11/t25
    t32 = p[3]*t2
    t33 = t32*t11/t25
    t34 = t2*p[4]
    t35 = t34*t11
    t36 = t35/t8
    t37 = t11*t11
    t38 = t34*t37
    t39 = 2.0*p[2]
    t40 = 2.0*p[3] + t39 - p[1] - p[0]
    t41 = t8*t8
    t42 = 2.0*t41
    t43 = t38*t5*t40/t42
    t44 = t2*t37
    t45 = t44*t5
    t46 = t9*t17
    t47 = t45*t16/t46
    t48 = 2.0*t6
    t49 = t19*t5
    t50 = t44*(t48 - t49 + t3 - t22)/t42
    t51 = t5 - p[1]
    t52 = t38*t51*t16/t46
    t53 = t45*(t39*p[3] + t0 - p[1]*p[3]*p[4] + p[0]*p[3]*p[4])/t42
    t54 = t32*t37*t5*t16/t46
    t55 = p[4]*t37
    t56 = t5*(t32 - p[3] - p[2] + t30 - t19) + t22
    t57 = t51*t41/(t55*t5*t56)
    t58 = t41/(t44*t56)
    t59 = t8*(t49 - t48 - t3 + t22)*t17/(t45*t56*t16)
    t60 = t40*t8*t17/(t55*t56*t16)
    t61 = t5*(p[3]*t5 + p[2]*p[4]*t21)/t56
    t62 = t5*(p[2]*t5 + p[3]*p[4]*(p[0] - p[3] - p[2]))/t56
    t63 = t28*t43
    t64 = t63*t53
    t65 = t50*t50
    t66 = t29*t65
    t67 = t26*t43
    t68 = t67*t50
    t69 = t28*t50
    t70 = t69*t53
    t71 = t43*t43
    t72 = t24*t71
    t73 = -t58*t64 - t58*t66 - t58*t68 + t70*t57 + t68*t57 + t72*t57
    t74 = t28*t47
    t75 = 2.0*t29
    t76 = t67*t52
    t77 = t26*t47
    t78 = t77*t50
    t79 = t63*t54 + t74*t53 + t75*t50*t52 + t76 + t78
    t80 = t28*t52
    t81 = 2.0*t24
    t82 = t69*t54 + t80*t53 + t76 + t78 + t81*t43*t47
    t83 = -t58*t79 + t57*t82
    t84 = t6 + t2*(t51*t51)
    t85 = 2.0*t5
    t86 = t85*t8*t56
    t87 = t35*t14*t84/t86
    t88 = t74*t54
    t89 = t52*t52
    t90 = t29*t89
    t91 = t77*t52
    t92 = t80*t54
    t93 = t47*t47
    t94 = t24*t93
    t95 = -t58*t88 - t58*t90 - t58*t91 + t92*t57 + t91*t57 + t94*t57
    t96 = p[4]*t21
    t97 = t5 + t96
    t98 = t27*t97*(t5 - t96)*t16/(t85*t56*t17)
    t99 = t43*t50*t53
    t100 = -t58*t28 + t57*t28
    t101 = t47*t50*t53
    t102 = t50*t54
    t103 = t52*t53
    t104 = -t58*t102*t28 - t58*t103*t28 + t102*t57*t28 + t103*t57*t28
    t105 = t43*t52*t54
    t106 = p[3]*(t34*t34*p[4])*(t37*t37*t11)*t5*t51*t97*(t16*t16*t16)/(8.0*t41*t56*(t17*t17*t17))
    t107 = t64*t60 + t66*t60 + t68*t60 + t70*t59 + t68*t59 + t72*t59
    t108 = t63*t60 + t69*t59
    t109 = t88*t60 + t90*t60 + t91*t60 + t92*t59 + t91*t59 + t94*t59
    t110 = t35*(p[0] - p[1])*t84/t86
    t111 = t60*t28 + t59*t28
    t112 = t102*t60*t28 + t103*t60*t28 + t102*t59*t28 + t103*t59*t28
    t113 = t53*t53
    t114 = t36*t113 + t33*t50*t53 + t31*t43*t53 + t64*t62 + t66*t62 + t68*t62
    t115 = t114 + t70*t61 + t68*t61 + t72*t61
    t116 = t33*t52
    t117 = t31*t47
    t118 = t28*t54
    t119 = t53*(2.0*t36*t54 + t116 + t117 + t74*t62 + t80*t61) + t50*(t33*t54 + t75*t52*t62 + t77*t62 + t118*t61 + t77*t61)
    t120 = t26*t52
    t121 = t119 + t43*(t31*t54 + t118*t62 + t120*t62 + t120*t61 + t81*t47*t61)
    t122 = t54*t54
    t123 = t36*t122 + t116*t54 + t117*t54 + t88*t62 + t90*t62 + t91*t62 + t92*t61
    t124 = t123 + t91*t61 + t94*t61
    t125 = t18*t18
    t126 = t10*t10
    t127 = t23 + t125 + t126
    t128 = t125 - t23 + t126
    t129 = t10*t121*t128
    t130 = t23*t23
    t131 = t130 + t125*t23 - 2.0*t126*t23 + t126*t125 + t126*t126
    t132 = t125 + t126
    t133 = t132*t132 + 2.0*t23*(t18 + t10)*(t18 - t10) + t130
    t134 = t128*t133
    t135 = (t18*(t18*t124*t127 - t129) + t115*t131)/t134
    t136 = 2.0*t10
    t137 = (t136*t18*(t115 - t124) + t121*(t126 - t23 - t125))/t133
    t138 = (t18*(t129 + t18*t115*t127) + t124*t131)/t134
    t139 = t6*t5 - p[4]*t6*(2.0*p[1] - 3.0*p[3] - p[2]) - t1*t34*t21 + t20*(p[1]*p[4]*t21 - t6)
    t140 = t34*(t37*t11)*(t139 + t4*t5)/(4.0*(t25*t25*t25))
    t141 = t107 - t109
    t142 = (t141 - t83)/4.0
    t143 = (t95 + t73)/2.0
    t144 = (t109 + t107)/2.0
    t145 = (t73 - (t60*t79 + t59*t82) - t95)/4.0
    t146 = (t141 + t83)/4.0
    t147 = 3.0*(t47*t52*t54*t111 + t110*t138) + (t101*t111 + t43*t112 + t108*t137 + t110*t135)
    t148 = t147 + (t105*t100 + t47*t104 + t87*t138 + t98*t137) + 3.0*(t99*t100 + t87*t135)
    t149 = t105*t111 + t47*t112 + t108*t138 + t110*t137 + 3.0*(t99*t111 + t108*t135)
    t150 = t149 - 3.0*(t106 + t98*t138) - (t101*t100 + t43*t104 + t87*t137 + t98*t135)
    t151 = 2.0*(t146*t146)
    t152 = 2.0*(t145*t145)
    t153 = t144*t144
    t154 = t143*t143
    t155 = 1.0 - t10
    t156 = t151 - t10*(t151 + t152 + t153 + t154) + t152 + t153 + t154 - t136*(t148/8.0)*t155
    t157 = 4.0*t126
    t158 = 3.0 + t136 - t157
    t159 = 1.0 - 6.0*t10 + t157
    t160 = t156 + t142*t144*t155*t158 - t140*t143*t155*t158 - t18*(2.0*(t150/8.0)*t155 + t142*t143*t159 + t140*t144*t159)
    t161 = 4.0*(t160/(2.0*(t10 - 1.0)))/(t122 + t113 + t89 + t65 + t93 + t71)
    t162 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])*t25 - t27
    t163 = if_less(t6/t19, p[0], 1.0, 0.0)*if_less(t13 + t15, 0.0, 1.0, 0.0)
    out[0] = t28
    out[1] = t161
    out[2] = t162
    out[3] = t163


cdef void at_form13(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The transcritical point of E7 in c."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    t0 = p[0]*p[1]
    t1 = sqrt(t0)
    t2 = p[0] - t1
    t3 = 2.0*p[1]
    t4 = p[2]*t1
    t5 = t3*if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])*(t4 + p[0]*p[3])
    t6 = p[0]*p[2]
    t7 = p[0]*p[0]
    t8 = p[2]*p[2]
    t9 = 1.0 + t7
    t10 = t7*t8 + t0*(t8 - 2.0*p[2]*p[3] + p[3]*p[3]*t9) + p[1]*p[1]*t8*t9
    t11 = sign((t4 - p[3]*t1 - p[1]*p[2])/t6)*sqrt(t10 + t3*p[2]*(p[3] - p[2] + t7*p[3])*t1)
    out[0] = p[2]*t2/(p[0]*t1)
    out[1] = -t5/t11
    out[2] = t4 - t6 + p[0]*p[4]*t1
    out[3] = if_less(0.0, t2, 1.0, 0.0)


cdef void at_form14(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The transcritical point of E7 in c."""
    cdef double t0, t1, t2, t3, t4, t5, t6
    t0 = p[3] + p[2]
    t1 = sqrt(p[0]*p[1])
    t2 = 2.0*p[0]*p[1]
    t3 = t2*if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])*(p[3]*t1 + p[1]*p[2])
    t4 = p[3]*p[3]
    t5 = p[1]*(t0*t0) + p[0]*(t4 + 2.0*p[2]*p[3] + p[2]*p[2]*(1.0 + p[1]*p[1]))
    t6 = (p[1] + p[0])*sqrt(p[1]*(t5 + p[0]*p[0]*p[1]*t4 + t2*p[2]*p[3]*t1))
    out[0] = t0/t1
    out[1] = t3/t6
    out[2] = p[4]*t1 - p[3] - p[2]
    out[3] = if_less(0.0, 1.0, 1.0, 0.0)


cdef void at_form15(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The transcritical point of E7 in c."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8
    t0 = p[0]*p[1]
    t1 = sqrt(t0)
    t2 = 2.0*p[0]
    t3 = p[3]*t1
    t4 = t2*if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])*(t3 + p[1]*p[2])
    t5 = p[1]*p[1]
    t6 = p[3]*p[3]
    t7 = 1.0 + t5
    t8 = t5*t6 + t0*(t6 - 2.0*p[2]*p[3] + p[2]*p[2]*t7) + p[0]*p[0]*t6*t7
    out[0] = p[3]*(t1 - p[0])/t0
    out[1] = -t4/sqrt(t8 + t2*p[3]*(p[2] - p[3] + t5*p[2])*t1)
    out[2] = p[0]*p[3] - t3 + t0*p[4]
    out[3] = if_less(p[0] - t1, 0.0, 1.0, 0.0)


cdef void at_form16(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of E7 in c."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26, t27, t28, t29, t30, t31, t32, t33, t34, t35
    cdef double t36, t37, t38, t39, t40, t41, t42, t43, t44, t45, t46, t47
    cdef double t48, t49, t50, t51, t52, t53, t54, t55, t56, t57, t58, t59
    cdef double t60, t61, t62, t63, t64, t65, t66, t67, t68, t69, t70, t71
    cdef double t72, t73, t74, t75, t76, t77, t78, t79, t80, t81, t82, t83
    cdef double t84, t85, t86, t87, t88, t89, t90, t91, t92, t93, t94, t95
    cdef double t96, t97, t98, t99, t100, t101, t102, t103, t104, t105, t106
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = p[0]*p[3]
    t2 = t1*t0
    t3 = p[0]*p[1]
    t4 = sqrt(t3)
    t5 = t3*p[4]
    t6 = t5*t0
    t7 = p[2]*t4
    t8 = t7 + t1
    t9 = ((p[2] + t2)*t4 - p[0]*(t2 - p[3] + t6))/t8
    t10 = p[0]*t0
    t11 = p[3]*t4
    t12 = p[1]*p[3]
    t13 = p[1]*p[4]
    t14 = t10*(t11 - t12 + t13*t4)/t8
    t15 = p[3] + p[2]
    t16 = p[3]*t15
    t17 = p[0]*p[4]
    t18 = p[3] + t13
    t19 = 2.0*p[3]
    t20 = 2.0*p[2]
    t21 = p[3]*p[3]
    t22 = p[2]*p[2]
    t23 = p[1]*t22
    t24 = t20*p[3]*t4 + p[0]*t21 + t23
    t25 = t0*((t16 + t17*t18)*t4 - p[0]*(t16 + t13*(t19 + p[2])))/t24
    t26 = p[1]*p[2]
    t27 = t10*(t26 - t7 + t5)/t8
    t28 = t26*t0
    t29 = (p[0]*(p[3] + t28) - (t28 - p[2] + t6)*t4)/t8
    t30 = p[2]*t15
    t31 = p[3] + t20
    t32 = t0*((t30 + t13*(p[2] + t17))*t4 - p[1]*(t30 + t17*t31))/t24
    t33 = p[2]*t0
    t34 = t33*t4
    t35 = p[3]*t0
    t36 = t35*t4
    t37 = p[4]*t0
    t38 = 1.0 - t37*t4
    t39 = 1.0 + t38 + t29 + t29*t38 - t32*t36
    t40 = (t14 + t14*t38 - t25*t36)/t39
    t41 = (t25 - t14*t32 + t25*t29)/t39
    t42 = (t32*t34 - t27 - t27*t38)/t39
    t43 = (t27*t36 - t34 - t29*t34)/t39
    t44 = t41*t43
    t45 = t40*t42
    t46 = 1.0 - t44 - t45
    t47 = 1.0/t46
    t48 = t44 - 1.0
    t49 = t48 + t45
    t50 = t40/t49
    t51 = t41/t49
    t52 = t42/t49
    t53 = t48/t49
    t54 = t41*t42/t46
    t55 = t43/t49
    t56 = t40*t43/t46
    t57 = (t45 - 1.0)/t49
    t58 = t34*t40
    t59 = t27*t40
    t60 = t9*t40
    t61 = t36*t54 + t29*t53 + t14*t52 + t58*t54 + t59*t53 + t60*t52
    t62 = t34*t41
    t63 = t27*t41
    t64 = t9*t41
    t65 = t38*t54 + t32*t53 + t25*t52 + t62*t54 + t63*t53 + t64*t52
    t66 = t36*t57 + t29*t56 + t14*t55 + t58*t57 + t59*t56 + t60*t55
    t67 = t38*t57 + t32*t56 + t25*t55 + t62*t57 + t63*t56 + t64*t55
    t68 = t0*t4
    t69 = t10*(p[4]*t4 - p[3] - p[2])/t8
    t70 = t0*(t1 - t11 + t5)/t8
    t71 = t0*(t7 - p[0]*p[2] + t17*t4)/t8
    t72 = p[1]*t0
    t73 = t0*(t5 - t11 - t7)/t8
    t74 = t43*t51
    t75 = t33 - t37*t43 + t42*t35
    t76 = t42*(t68 - t72*t42) + t43*(t71 + t42*t73)
    t77 = t42*t43
    t78 = -t10 + t43*t69 + t42*t68 + t77*t70
    t79 = t74*t75 + t50*t76 + t47*t78
    t80 = t43*t50
    t81 = t43*t47
    t82 = t50*t68 + t47*t68 + t74*t35 + t80*t73 - t72*(2.0*t42*t50) + t81*t70
    t83 = t42*t50
    t84 = t42*t47
    t85 = -t10*(2.0*t47) + t74*t33 + t80*t71 + t83*t68 + t81*t69 + t84*t68
    t86 = t51*t33 + t50*t71 + t47*t69 - t37*(2.0*t43*t51) + t42*t51*t35
    t87 = t43*t54*t75 + t53*t76 + t52*t78
    t88 = t43*t57*t75 + t56*t76 + t55*t78
    t89 = t67 - 1.0 + t61 - t61*t67 + t65*t66
    t90 = (t86 + t83*t73 + t84*t70 + t41*t85)*((t61*t88 - t88 - t66*t87)/t89)
    t91 = t77*(t50*t0 + t47*t0) + t90 + (t82 + t40*t85)*((t67*t87 - t87 - t65*t88)/t89)
    t92 = p[0]*p[0]
    t93 = 2.0*p[1]
    t94 = t93*p[4]
    t95 = p[1]*p[1]
    t96 = t0*t0
    t97 = p[4]*p[4]
    t98 = t96*t0
    t99 = 4.0*t21 + t2*(t95*p[3]*p[4]*t96 - t19 - t94 - t12*p[4]*t0) + t92*t95*t97*t98*t18
    t100 = 4.0*p[3]
    t101 = t100 - t100*p[4] - t94 - 2.0*t21*t0 + p[1]*t21*t96 + p[0]*t96*(t21 + 4.0*p[1]*p[3]*p[4] + t95*t97)
    t102 = 4.0 - 2.0*p[0]*p[3]*t96 + t92*p[3]*t98 + t72*(t1*t96 - 2.0 + t17*t0*(t10 - 1.0))
    t103 = p[3]*(8.0 - t93*t0 + t12*t96) + t28*(2.0 - 2.0*p[4] + t35 + t13*t0)
    t104 = p[3]*(t19*p[4] - t19 + t94 - t12*p[4]*t0) + p[2]*t18*(2.0 - t35 + t72*(t19*t0 - p[4]))
    t105 = -t10*(t104 + t22*t0*(t93*p[3]*t0 - p[3] - t13 + t95*p[4]*t0))
    t106 = p[2]*t103 + t105 - t92*p[4]*t96*(t72*(p[3]*t31 + t94*t15) - p[3]*t18)
    out[0] = NAN
    out[1] = 2.0*(t91 + t79*t79)/(2.0*(1.0 + t43*t43 + t42*t42))
    out[2] = p[0]*t99 + t3*p[2]*t0*t101 + t23*t102 + t106*t4
    out[3] = if_less(0.0, 1.0, 1.0, 0.0)


cdef void at_form17(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The neimark-sacker point of E7 in c."""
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
    cdef double t156, t157, t158, t159, t160, t161, t162, t163, t164, t165, t166, t167
    cdef double t168, t169, t170, t171, t172, t173, t174, t175, t176, t177, t178, t179
    cdef double t180, t181, t182, t183, t184, t185, t186, t187, t188, t189, t190, t191
    cdef double t192, t193, t194, t195, t196, t197, t198, t199, t200, t201, t202
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = p[0]*p[3]
    t2 = t1*t0
    t3 = p[0]*p[1]
    t4 = sqrt(t3)
    t5 = t3*p[4]
    t6 = t5*t0
    t7 = p[2]*t4
    t8 = t7 + t1
    t9 = ((p[2] + t2)*t4 - p[0]*(t2 - p[3] + t6))/t8
    t10 = p[0]*t0
    t11 = p[3]*t4
    t12 = p[1]*p[4]
    t13 = t10*(t11 - p[1]*p[3] + t12*t4)/t8
    t14 = p[3] + p[2]
    t15 = p[3]*t14
    t16 = p[0]*p[4]
    t17 = (t15 + t16*(p[3] + t12))*t4 - p[0]*(t15 + t12*(2.0*p[3] + p[2]))
    t18 = 2.0*p[2]
    t19 = t18*p[3]*t4 + p[0]*(p[3]*p[3]) + p[1]*(p[2]*p[2])
    t20 = t0*t17/t19
    t21 = p[1]*p[2]
    t22 = t10*(t21 - t7 + t5)/t8
    t23 = t21*t0
    t24 = (p[0]*(p[3] + t23) - (t23 - p[2] + t6)*t4)/t8
    t25 = p[2]*t14
    t26 = t0*((t25 + t12*(p[2] + t16))*t4 - p[1]*(t25 + t16*(p[3] + t18)))
    t27 = t26/t19
    t28 = p[2]*t0
    t29 = t28*t4
    t30 = p[3]*t0
    t31 = t30*t4
    t32 = p[4]*t0
    t33 = 1.0 - t32*t4
    t34 = p[0]*(t2 - 3.0*p[3] - t23 + t21*p[4]*t0 + t6) + (t23 - 3.0*p[2] - t2 + t1*p[4]*t0 + t6)*t4
    t35 = t34/t8
    t36 = t24*t33
    t37 = t27*t31
    t38 = t20*t29
    t39 = t13*t22
    t40 = t9*t27
    t41 = t20*t22
    t42 = t13*t27
    t43 = t20*t24
    t44 = t39*t33 - t9*t24*t33 + t40*t31 - t41*t31 - t42*t29 + t43*t29
    t45 = (t44 - t35)/2.0
    t46 = 1.0 - t45
    t47 = sqrt((1.0 + t45)*t46)
    t48 = 2.0*t45
    t49 = t33 - t48 + t24
    t50 = t49 + t9
    t51 = t0*t4
    t52 = t10*(p[4]*t4 - p[3] - p[2])/t8
    t53 = t0*(t1 - t11 + t5)/t8
    t54 = t0*(t7 - p[0]*p[2] + t16*t4)/t8
    t55 = p[1]*t0
    t56 = t0*(t5 - t11 - t7)/t8
    t57 = t20*t45 + t42 - t43
    t58 = t20*t47
    t59 = t24 - t48
    t60 = t59 + t9
    t61 = t48 - t24
    t62 = t61*t61 - t38 + t33*t59 + t9*t49
    t63 = (t20*t31 + t13*t60)/t62
    t64 = t27*t45 - t40 + t41
    t65 = t27*t47
    t66 = t45*t45
    t67 = 2.0*t66
    t68 = 2.0*t33*t45 - t67 + t24*t45 + t9*t45 - t36 - t9*t33 + t37 + t38
    t69 = t47*t60
    t70 = (t13*t29 + t31*t49)/t62
    t71 = t57*t69 + t58*t68
    t72 = t65*t57
    t73 = t58*t64
    t74 = t63*t64
    t75 = t65*t63
    t76 = t71 + t72*t70 - t73*t70 - t74*t69 - t75*t68
    t77 = (t69 + t65*t70)/t76
    t78 = (-t58*t70 - t63*t69)/t76
    t79 = (-t75 + t58)/t76
    t80 = (t64*t70 - t68)/t76
    t81 = (t63*t68 - t57*t70)/t76
    t82 = (t57 - t74)/t76
    t83 = t65*t68
    t84 = t64*t69
    t85 = (-t83 - t84)/t76
    t86 = t71/t76
    t87 = (-t73 + t72)/t76
    t88 = -t32*t68 + t30*t64 + t28*t57
    t89 = t64*t64
    t90 = t51*t57*t64
    t91 = t56*t64*t68 + t54*t57*t68 - t55*t89 + t90
    t92 = t57*t57
    t93 = t53*t64*t68 + t52*t57*t68 + t90 - t10*t92
    t94 = t68*t79*t88 + t78*t91 + t77*t93
    t95 = t30*t69
    t96 = t56*t69
    t97 = t55*2.0
    t98 = t65*t97
    t99 = t58*t51
    t100 = t53*t69
    t101 = t64*(t95*t79 + t96*t78 + t98*t78 - t99*t78 + t100*t77 - t99*t77)
    t102 = t28*t69
    t103 = t54*t69
    t104 = t65*t51
    t105 = t52*t69
    t106 = t10*2.0
    t107 = t58*t106
    t108 = t102*t79 + t103*t78 - t104*t78 + t105*t77 - t104*t77 + t107*t77
    t109 = t32*2.0
    t110 = t109*t69
    t111 = t65*t30
    t112 = t58*t28
    t113 = t65*t56
    t114 = t58*t54
    t115 = t65*t53
    t116 = -t110*t79 - t111*t79 - t112*t79 - t113*t78 - t114*t78 - t115*t77
    t117 = t58*t52
    t118 = t101 + t57*t108 + t68*(t116 - t117*t77)
    t119 = t30*t70
    t120 = t56*t70
    t121 = t51*t63
    t122 = t53*t70
    t123 = -t97*t78 + t119*t79 + t120*t78 + t121*t78 + t122*t77 + t121*t77
    t124 = t28*t70
    t125 = t54*t70
    t126 = t52*t70
    t127 = t106*t63
    t128 = t51*t78 + t51*t77 + t124*t79 + t125*t78 + t126*t77 - t127*t77
    t129 = t109*t70
    t130 = t28*t63
    t131 = t54*t63
    t132 = t52*t63
    t133 = t30*t79 + t56*t78 + t53*t77 - t129*t79 + t130*t79 + t131*t78 + t132*t77
    t134 = t64*t123 + t57*t128 + t68*t133
    t135 = -t32*t69 - t111 - t112
    t136 = t65*t65
    t137 = t65*t99
    t138 = -t113*t69 - t114*t69 - t55*t136 + t137
    t139 = t58*t58
    t140 = -t115*t69 - t117*t69 + t137 - t10*t139
    t141 = t69*t79*t135 + t78*t138 + t77*t140
    t142 = -t65*t123 - t58*t128 + t69*t133
    t143 = t57*t64*t68
    t144 = t78*t0 + t77*t0
    t145 = t73*t68
    t146 = t84*t78*t0 - t83*t78*t0 + t84*t77*t0 - t83*t77*t0
    t147 = t72*t69
    t148 = t65*t58*t69
    t149 = t68*t82*t88 + t81*t91 + t80*t93
    t150 = t64*(t95*t82 + t96*t81 + t98*t81 - t99*t81 + t100*t80 - t99*t80)
    t151 = t102*t82 + t103*t81 - t104*t81 + t105*t80 - t104*t80 + t107*t80
    t152 = -t110*t82 - t111*t82 - t112*t82 - t113*t81 - t114*t81 - t115*t80
    t153 = t150 + t57*t151 + t68*(t152 - t117*t80)
    t154 = -t97*t81 + t119*t82 + t120*t81 + t121*t81 + t122*t80 + t121*t80
    t155 = t51*t81 + t51*t80 + t124*t82 + t125*t81 + t126*t80 - t127*t80
    t156 = t30*t82 + t56*t81 + t53*t80 - t129*t82 + t130*t82 + t131*t81 + t132*t80
    t157 = t64*t154 + t57*t155 + t68*t156
    t158 = t69*t82*t135 + t81*t138 + t80*t140
    t159 = -t65*t154 - t58*t155 + t69*t156
    t160 = t81*t0 + t80*t0
    t161 = t84*t81*t0 - t83*t81*t0 + t84*t80*t0 - t83*t80*t0
    t162 = t68*t87*t88 + t86*t91 + t85*t93
    t163 = t64*(t95*t87 + t96*t86 + t98*t86 - t99*t86 + t100*t85 - t99*t85)
    t164 = t102*t87 + t103*t86 - t104*t86 + t105*t85 - t104*t85 + t107*t85
    t165 = -t110*t87 - t111*t87 - t112*t87 - t113*t86 - t114*t86 - t115*t85
    t166 = t163 + t57*t164 + t68*(t165 - t117*t85)
    t167 = t69*t87*t135 + t86*t138 + t85*t140
    t168 = t47*t47
    t169 = t50 + t168 + t66
    t170 = t168 - t50 + t66
    t171 = t45*t166*t170
    t172 = t50*t50
    t173 = t172 + t168*t50 - t67*t50 + t66*t168 + t66*t66
    t174 = t168 + t66
    t175 = t174*t174 + 2.0*t50*(t47 + t45)*(t47 - t45) + t172
    t176 = t170*t175
    t177 = (t47*(t47*t167*t169 - t171) + t162*t173)/t176
    t178 = (t48*t47*(t162 - t167) + t166*(t66 - t50 - t168))/t175
    t179 = (t47*(t171 + t47*t162*t169) + t167*t173)/t176
    t180 = (t153 - t141 + t94)/4.0
    t181 = t149 - t158
    t182 = (t181 - t118)/4.0
    t183 = (t141 + t94)/2.0
    t184 = (t158 + t149)/2.0
    t185 = (t94 - t153 - t141)/4.0
    t186 = (t181 + t118)/4.0
    t187 = 3.0*(t148*t160 + t159*t179) + (-t145*t160 + t57*t161 + t157*t178 + t159*t177)
    t188 = t187 + (-t147*t144 - t58*t146 + t134*t179 + t142*t178) + 3.0*(t143*t144 + t134*t177)
    t189 = -t147*t160 - t58*t161 + t157*t179 + t159*t178 + 3.0*(t143*t160 + t157*t177)
    t190 = t189 - 3.0*(t148*t144 + t142*t179) - (-t145*t144 + t57*t146 + t134*t178 + t142*t177)
    t191 = 2.0*(t186*t186)
    t192 = 2.0*(t185*t185)
    t193 = t184*t184
    t194 = t183*t183
    t195 = t191 - t45*(t191 + t192 + t193 + t194) + t192 + t193 + t194 - t48*(t188/8.0)*t46
    t196 = 4.0*t66
    t197 = 3.0 + t48 - t196
    t198 = 1.0 - 6.0*t45 + t196
    t199 = t195 + t182*t184*t46*t197 - t180*t183*t46*t197 - t47*(2.0*(t190/8.0)*t46 + t182*t183*t198 + t180*t184*t198)
    t200 = 4.0*(t199/(2.0*(t45 - 1.0)))/(t69*t69 + t68*t68 + t136 + t89 + t139 + t92)
    t201 = 1.0 - (t36 - t37 - t38 - t39 + t9*(t33 + t24)) - t44*t44 + t35*t44
    t202 = if_less(0.0, (2.0 - t44 + t35)/2.0, 1.0, 0.0)*if_less(0.0, (2.0 + t44 - t35)/2.0, 1.0, 0.0)
    out[0] = NAN
    out[1] = t200
    out[2] = t201
    out[3] = t202


cdef void at_form18(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of E7 in H."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26, t27, t28, t29, t30, t31, t32, t33, t34, t35
    cdef double t36, t37, t38, t39, t40, t41, t42, t43, t44, t45, t46, t47
    cdef double t48, t49, t50, t51, t52, t53, t54, t55, t56, t57, t58, t59
    cdef double t60, t61, t62, t63, t64, t65, t66, t67, t68, t69, t70, t71
    cdef double t72, t73, t74, t75, t76, t77, t78, t79, t80, t81, t82, t83
    cdef double t84, t85, t86, t87, t88, t89, t90, t91, t92, t93
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = p[0]*p[3]
    t2 = t1*t0
    t3 = p[0]*p[1]
    t4 = sqrt(t3)
    t5 = t3*p[4]
    t6 = t5*t0
    t7 = p[2]*t4
    t8 = t7 + t1
    t9 = ((p[2] + t2)*t4 - p[0]*(t2 - p[3] + t6))/t8
    t10 = p[0]*t0
    t11 = p[3]*t4
    t12 = p[1]*p[4]
    t13 = t10*(t11 - p[1]*p[3] + t12*t4)/t8
    t14 = p[3] + p[2]
    t15 = p[3]*t14
    t16 = p[0]*p[4]
    t17 = (t15 + t16*(p[3] + t12))*t4 - p[0]*(t15 + t12*(2.0*p[3] + p[2]))
    t18 = 2.0*p[2]
    t19 = t18*p[3]*t4 + p[0]*(p[3]*p[3]) + p[1]*(p[2]*p[2])
    t20 = t0*t17/t19
    t21 = p[1]*p[2]
    t22 = t10*(t21 - t7 + t5)/t8
    t23 = t21*t0
    t24 = (p[0]*(p[3] + t23) - (t23 - p[2] + t6)*t4)/t8
    t25 = p[2]*t14
    t26 = t0*((t25 + t12*(p[2] + t16))*t4 - p[1]*(t25 + t16*(p[3] + t18)))
    t27 = t26/t19
    t28 = p[2]*t0
    t29 = t28*t4
    t30 = p[3]*t0
    t31 = t30*t4
    t32 = p[4]*t0
    t33 = 1.0 - t32*t4
    t34 = p[0]*(t2 - 3.0*p[3] - t23 + t21*p[4]*t0 + t6) + (t23 - 3.0*p[2] - t2 + t1*p[4]*t0 + t6)*t4
    t35 = t24*t33
    t36 = t13*t22
    t37 = t13*t27
    t38 = t20*t24
    t39 = t36*t33 - t9*t24*t33 + t9*t27*t31 - t20*t22*t31 - t37*t29 + t38*t29
    t40 = 1.0 + t33 + t24 + t35 - t27*t31
    t41 = (t13 + t13*t33 - t20*t31)/t40
    t42 = (t20 - t37 + t38)/t40
    t43 = (t27*t29 - t22 - t22*t33)/t40
    t44 = (t22*t31 - t29 - t24*t29)/t40
    t45 = t42*t44
    t46 = t41*t43
    t47 = 1.0 - t45 - t46
    t48 = 1.0/t47
    t49 = t45 - 1.0
    t50 = t49 + t46
    t51 = t41/t50
    t52 = t42/t50
    t53 = t43/t50
    t54 = t49/t50
    t55 = t42*t43/t47
    t56 = t44/t50
    t57 = t41*t44/t47
    t58 = (t46 - 1.0)/t50
    t59 = t29*t41
    t60 = t22*t41
    t61 = t9*t41
    t62 = t31*t55 + t24*t54 + t13*t53 + t59*t55 + t60*t54 + t61*t53
    t63 = t29*t42
    t64 = t22*t42
    t65 = t9*t42
    t66 = t33*t55 + t27*t54 + t20*t53 + t63*t55 + t64*t54 + t65*t53
    t67 = t31*t58 + t24*t57 + t13*t56 + t59*t58 + t60*t57 + t61*t56
    t68 = t33*t58 + t27*t57 + t20*t56 + t63*t58 + t64*t57 + t65*t56
    t69 = t0*t4
    t70 = t10*(p[4]*t4 - p[3] - p[2])/t8
    t71 = t0*(t1 - t11 + t5)/t8
    t72 = t0*(t7 - p[0]*p[2] + t16*t4)/t8
    t73 = p[1]*t0
    t74 = t0*(t5 - t11 - t7)/t8
    t75 = t44*t52
    t76 = t28 - t32*t44 + t43*t30
    t77 = t43*(t69 - t73*t43) + t44*(t72 + t43*t74)
    t78 = t43*t44
    t79 = -t10 + t44*t70 + t43*t69 + t78*t71
    t80 = t75*t76 + t51*t77 + t48*t79
    t81 = t44*t51
    t82 = t44*t48
    t83 = t51*t69 + t48*t69 + t75*t30 + t81*t74 - t73*(2.0*t43*t51) + t82*t71
    t84 = t43*t51
    t85 = t43*t48
    t86 = -t10*(2.0*t48) + t75*t28 + t81*t72 + t84*t69 + t82*t70 + t85*t69
    t87 = t52*t28 + t51*t72 + t48*t70 - t32*(2.0*t44*t52) + t43*t52*t30
    t88 = t44*t55*t76 + t54*t77 + t53*t79
    t89 = t44*t58*t76 + t57*t77 + t56*t79
    t90 = t68 - 1.0 + t62 - t62*t68 + t66*t67
    t91 = (t87 + t84*t74 + t85*t71 + t42*t86)*((t62*t89 - t89 - t67*t88)/t90)
    t92 = t78*(t51*t0 + t48*t0) + t91 + (t83 + t41*t86)*((t68*t88 - t88 - t66*t89)/t90)
    t93 = 1.0 - t39 + (t35 - t27*t31 - t20*t29 - t36 + t9*(t33 + t24)) - t34/t8
    out[0] = NAN
    out[1] = 2.0*(t92 + t80*t80)/(2.0*(1.0 + t44*t44 + t43*t43))
    out[2] = t93
    out[3] = if_less(0.0, 1.0, 1.0, 0.0)


cdef void at_form19(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The neimark-sacker point of E7 in H."""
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
    cdef double t156, t157, t158, t159, t160, t161, t162, t163, t164, t165, t166, t167
    cdef double t168, t169, t170, t171, t172, t173, t174, t175, t176, t177, t178, t179
    cdef double t180, t181, t182, t183, t184, t185, t186, t187, t188, t189, t190, t191
    cdef double t192, t193, t194, t195, t196, t197, t198, t199, t200, t201, t202
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = p[0]*p[3]
    t2 = t1*t0
    t3 = p[0]*p[1]
    t4 = sqrt(t3)
    t5 = t3*p[4]
    t6 = t5*t0
    t7 = p[2]*t4
    t8 = t7 + t1
    t9 = ((p[2] + t2)*t4 - p[0]*(t2 - p[3] + t6))/t8
    t10 = p[0]*t0
    t11 = p[3]*t4
    t12 = p[1]*p[4]
    t13 = t10*(t11 - p[1]*p[3] + t12*t4)/t8
    t14 = p[3] + p[2]
    t15 = p[3]*t14
    t16 = p[0]*p[4]
    t17 = (t15 + t16*(p[3] + t12))*t4 - p[0]*(t15 + t12*(2.0*p[3] + p[2]))
    t18 = 2.0*p[2]
    t19 = t18*p[3]*t4 + p[0]*(p[3]*p[3]) + p[1]*(p[2]*p[2])
    t20 = t0*t17/t19
    t21 = p[1]*p[2]
    t22 = t10*(t21 - t7 + t5)/t8
    t23 = t21*t0
    t24 = (p[0]*(p[3] + t23) - (t23 - p[2] + t6)*t4)/t8
    t25 = p[2]*t14
    t26 = t0*((t25 + t12*(p[2] + t16))*t4 - p[1]*(t25 + t16*(p[3] + t18)))
    t27 = t26/t19
    t28 = p[2]*t0
    t29 = t28*t4
    t30 = p[3]*t0
    t31 = t30*t4
    t32 = p[4]*t0
    t33 = 1.0 - t32*t4
    t34 = p[0]*(t2 - 3.0*p[3] - t23 + t21*p[4]*t0 + t6) + (t23 - 3.0*p[2] - t2 + t1*p[4]*t0 + t6)*t4
    t35 = t34/t8
    t36 = t24*t33
    t37 = t27*t31
    t38 = t20*t29
    t39 = t13*t22
    t40 = t9*t27
    t41 = t20*t22
    t42 = t13*t27
    t43 = t20*t24
    t44 = t39*t33 - t9*t24*t33 + t40*t31 - t41*t31 - t42*t29 + t43*t29
    t45 = (t44 - t35)/2.0
    t46 = 1.0 - t45
    t47 = sqrt((1.0 + t45)*t46)
    t48 = 2.0*t45
    t49 = t33 - t48 + t24
    t50 = t49 + t9
    t51 = t0*t4
    t52 = t10*(p[4]*t4 - p[3] - p[2])/t8
    t53 = t0*(t1 - t11 + t5)/t8
    t54 = t0*(t7 - p[0]*p[2] + t16*t4)/t8
    t55 = p[1]*t0
    t56 = t0*(t5 - t11 - t7)/t8
    t57 = t20*t45 + t42 - t43
    t58 = t20*t47
    t59 = t24 - t48
    t60 = t59 + t9
    t61 = t48 - t24
    t62 = t61*t61 - t38 + t33*t59 + t9*t49
    t63 = (t20*t31 + t13*t60)/t62
    t64 = t27*t45 - t40 + t41
    t65 = t27*t47
    t66 = t45*t45
    t67 = 2.0*t66
    t68 = 2.0*t33*t45 - t67 + t24*t45 + t9*t45 - t36 - t9*t33 + t37 + t38
    t69 = t47*t60
    t70 = (t13*t29 + t31*t49)/t62
    t71 = t57*t69 + t58*t68
    t72 = t65*t57
    t73 = t58*t64
    t74 = t63*t64
    t75 = t65*t63
    t76 = t71 + t72*t70 - t73*t70 - t74*t69 - t75*t68
    t77 = (t69 + t65*t70)/t76
    t78 = (-t58*t70 - t63*t69)/t76
    t79 = (-t75 + t58)/t76
    t80 = (t64*t70 - t68)/t76
    t81 = (t63*t68 - t57*t70)/t76
    t82 = (t57 - t74)/t76
    t83 = t65*t68
    t84 = t64*t69
    t85 = (-t83 - t84)/t76
    t86 = t71/t76
    t87 = (-t73 + t72)/t76
    t88 = -t32*t68 + t30*t64 + t28*t57
    t89 = t64*t64
    t90 = t51*t57*t64
    t91 = t56*t64*t68 + t54*t57*t68 - t55*t89 + t90
    t92 = t57*t57
    t93 = t53*t64*t68 + t52*t57*t68 + t90 - t10*t92
    t94 = t68*t79*t88 + t78*t91 + t77*t93
    t95 = t30*t69
    t96 = t56*t69
    t97 = t55*2.0
    t98 = t65*t97
    t99 = t58*t51
    t100 = t53*t69
    t101 = t64*(t95*t79 + t96*t78 + t98*t78 - t99*t78 + t100*t77 - t99*t77)
    t102 = t28*t69
    t103 = t54*t69
    t104 = t65*t51
    t105 = t52*t69
    t106 = t10*2.0
    t107 = t58*t106
    t108 = t102*t79 + t103*t78 - t104*t78 + t105*t77 - t104*t77 + t107*t77
    t109 = t32*2.0
    t110 = t109*t69
    t111 = t65*t30
    t112 = t58*t28
    t113 = t65*t56
    t114 = t58*t54
    t115 = t65*t53
    t116 = -t110*t79 - t111*t79 - t112*t79 - t113*t78 - t114*t78 - t115*t77
    t117 = t58*t52
    t118 = t101 + t57*t108 + t68*(t116 - t117*t77)
    t119 = t30*t70
    t120 = t56*t70
    t121 = t51*t63
    t122 = t53*t70
    t123 = -t97*t78 + t119*t79 + t120*t78 + t121*t78 + t122*t77 + t121*t77
    t124 = t28*t70
    t125 = t54*t70
    t126 = t52*t70
    t127 = t106*t63
    t128 = t51*t78 + t51*t77 + t124*t79 + t125*t78 + t126*t77 - t127*t77
    t129 = t109*t70
    t130 = t28*t63
    t131 = t54*t63
    t132 = t52*t63
    t133 = t30*t79 + t56*t78 + t53*t77 - t129*t79 + t130*t79 + t131*t78 + t132*t77
    t134 = t64*t123 + t57*t128 + t68*t133
    t135 = -t32*t69 - t111 - t112
    t136 = t65*t65
    t137 = t65*t99
    t138 = -t113*t69 - t114*t69 - t55*t136 + t137
    t139 = t58*t58
    t140 = -t115*t69 - t117*t69 + t137 - t10*t139
    t141 = t69*t79*t135 + t78*t138 + t77*t140
    t142 = -t65*t123 - t58*t128 + t69*t133
    t143 = t57*t64*t68
    t144 = t78*t0 + t77*t0
    t145 = t73*t68
    t146 = t84*t78*t0 - t83*t78*t0 + t84*t77*t0 - t83*t77*t0
    t147 = t72*t69
    t148 = t65*t58*t69
    t149 = t68*t82*t88 + t81*t91 + t80*t93
    t150 = t64*(t95*t82 + t96*t81 + t98*t81 - t99*t81 + t100*t80 - t99*t80)
    t151 = t102*t82 + t103*t81 - t104*t81 + t105*t80 - t104*t80 + t107*t80
    t152 = -t110*t82 - t111*t82 - t112*t82 - t113*t81 - t114*t81 - t115*t80
    t153 = t150 + t57*t151 + t68*(t152 - t117*t80)
    t154 = -t97*t81 + t119*t82 + t120*t81 + t121*t81 + t122*t80 + t121*t80
    t155 = t51*t81 + t51*t80 + t124*t82 + t125*t81 + t126*t80 - t127*t80
    t156 = t30*t82 + t56*t81 + t53*t80 - t129*t82 + t130*t82 + t131*t81 + t132*t80
    t157 = t64*t154 + t57*t155 + t68*t156
    t158 = t69*t82*t135 + t81*t138 + t80*t140
    t159 = -t65*t154 - t58*t155 + t69*t156
    t160 = t81*t0 + t80*t0
    t161 = t84*t81*t0 - t83*t81*t0 + t84*t80*t0 - t83*t80*t0
    t162 = t68*t87*t88 + t86*t91 + t85*t93
    t163 = t64*(t95*t87 + t96*t86 + t98*t86 - t99*t86 + t100*t85 - t99*t85)
    t164 = t102*t87 + t103*t86 - t104*t86 + t105*t85 - t104*t85 + t107*t85
    t165 = -t110*t87 - t111*t87 - t112*t87 - t113*t86 - t114*t86 - t115*t85
    t166 = t163 + t57*t164 + t68*(t165 - t117*t85)
    t167 = t69*t87*t135 + t86*t138 + t85*t140
    t168 = t47*t47
    t169 = t50 + t168 + t66
    t170 = t168 - t50 + t66
    t171 = t45*t166*t170
    t172 = t50*t50
    t173 = t172 + t168*t50 - t67*t50 + t66*t168 + t66*t66
    t174 = t168 + t66
    t175 = t174*t174 + 2.0*t50*(t47 + t45)*(t47 - t45) + t172
    t176 = t170*t175
    t177 = (t47*(t47*t167*t169 - t171) + t162*t173)/t176
    t178 = (t48*t47*(t162 - t167) + t166*(t66 - t50 - t168))/t175
    t179 = (t47*(t171 + t47*t162*t169) + t167*t173)/t176
    t180 = (t153 - t141 + t94)/4.0
    t181 = t149 - t158
    t182 = (t181 - t118)/4.0
    t183 = (t141 + t94)/2.0
    t184 = (t158 + t149)/2.0
    t185 = (t94 - t153 - t141)/4.0
    t186 = (t181 + t118)/4.0
    t187 = 3.0*(t148*t160 + t159*t179) + (-t145*t160 + t57*t161 + t157*t178 + t159*t177)
    t188 = t187 + (-t147*t144 - t58*t146 + t134*t179 + t142*t178) + 3.0*(t143*t144 + t134*t177)
    t189 = -t147*t160 - t58*t161 + t157*t179 + t159*t178 + 3.0*(t143*t160 + t157*t177)
    t190 = t189 - 3.0*(t148*t144 + t142*t179) - (-t145*t144 + t57*t146 + t134*t178 + t142*t177)
    t191 = 2.0*(t186*t186)
    t192 = 2.0*(t185*t185)
    t193 = t184*t184
    t194 = t183*t183
    t195 = t191 - t45*(t191 + t192 + t193 + t194) + t192 + t193 + t194 - t48*(t188/8.0)*t46
    t196 = 4.0*t66
    t197 = 3.0 + t48 - t196
    t198 = 1.0 - 6.0*t45 + t196
    t199 = t195 + t182*t184*t46*t197 - t180*t183*t46*t197 - t47*(2.0*(t190/8.0)*t46 + t182*t183*t198 + t180*t184*t198)
    t200 = 4.0*(t199/(2.0*(t45 - 1.0)))/(t69*t69 + t68*t68 + t136 + t89 + t139 + t92)
    t201 = 1.0 - (t36 - t37 - t38 - t39 + t9*(t33 + t24)) - t44*t44 + t35*t44
    t202 = if_less(0.0, (2.0 - t44 + t35)/2.0, 1.0, 0.0)*if_less(0.0, (2.0 + t44 - t35)/2.0, 1.0, 0.0)
    out[0] = NAN
    out[1] = t200
    out[2] = t201
    out[3] = t202


cdef void at_form20(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of E8 in c."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26, t27, t28, t29, t30, t31, t32, t33, t34, t35
    cdef double t36, t37, t38, t39, t40, t41, t42, t43, t44, t45, t46, t47
    cdef double t48, t49, t50, t51, t52, t53, t54, t55, t56, t57, t58, t59
    cdef double t60, t61, t62, t63, t64, t65, t66, t67, t68, t69, t70, t71
    cdef double t72, t73, t74, t75, t76, t77, t78, t79, t80, t81, t82, t83
    cdef double t84, t85, t86, t87, t88, t89, t90, t91, t92, t93, t94, t95
    cdef double t96, t97, t98, t99, t100, t101, t102, t103, t104, t105, t106, t107
    cdef double t108, t109
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = p[0]*p[3]
    t2 = t1*t0
    t3 = p[0]*p[1]
    t4 = t3*p[4]
    t5 = t4*t0
    t6 = sqrt(t3)
    t7 = p[2]*t6
    t8 = t7 - t1
    t9 = (p[0]*(t2 - p[3] + t5) + (p[2] + t2)*t6)/t8
    t10 = p[0]*t0
    t11 = p[3]*t6
    t12 = p[1]*p[3]
    t13 = p[1]*p[4]
    t14 = t10*(t11 + t12 + t13*t6)/t8
    t15 = p[3] + p[2]
    t16 = p[3]*t15
    t17 = 2.0*p[3]
    t18 = p[0]*p[4]
    t19 = p[3] + t13
    t20 = 2.0*p[2]
    t21 = p[3]*p[3]
    t22 = p[2]*p[2]
    t23 = p[1]*t22
    t24 = t20*p[3]*t6 - p[0]*t21 - t23
    t25 = t0*(p[0]*(t16 + t13*(t17 + p[2])) + (t16 + t18*t19)*t6)/t24
    t26 = p[1]*p[2]
    t27 = t1 - t7
    t28 = t10*(t7 + t26 + t4)/t27
    t29 = t26*t0
    t30 = (p[0]*(p[3] + t29) + (t29 - p[2] + t5)*t6)/t27
    t31 = p[2]*t15
    t32 = p[3] + t20
    t33 = t0*(p[1]*(t31 + t18*t32) + (t31 + t13*(p[2] + t18))*t6)/t24
    t34 = p[2]*t0
    t35 = t34*t6
    t36 = p[3]*t0
    t37 = t36*t6
    t38 = p[4]*t0
    t39 = 1.0 + t38*t6
    t40 = 1.0 + t39 + t30 + t30*t39 + t37*t33
    t41 = (t14 + t14*t39 + t37*t25)/t40
    t42 = (t25 - t14*t33 + t25*t30)/t40
    t43 = (-t35*t33 - t28 - t28*t39)/t40
    t44 = (-t37*t28 + t35 + t35*t30)/t40
    t45 = t42*t44
    t46 = t41*t43
    t47 = 1.0 - t45 - t46
    t48 = 1.0/t47
    t49 = t45 - 1.0
    t50 = t49 + t46
    t51 = t41/t50
    t52 = t42/t50
    t53 = t43/t50
    t54 = t49/t50
    t55 = t42*t43/t47
    t56 = t44/t50
    t57 = t41*t44/t47
    t58 = (t46 - 1.0)/t50
    t59 = t35*t41
    t60 = t28*t41
    t61 = t9*t41
    t62 = -t37*t55 + t30*t54 + t14*t53 - t59*t55 + t60*t54 + t61*t53
    t63 = t35*t42
    t64 = t28*t42
    t65 = t9*t42
    t66 = t39*t55 + t33*t54 + t25*t53 - t63*t55 + t64*t54 + t65*t53
    t67 = -t37*t58 + t30*t57 + t14*t56 - t59*t58 + t60*t57 + t61*t56
    t68 = t39*t58 + t33*t57 + t25*t56 - t63*t58 + t64*t57 + t65*t56
    t69 = t0*t6
    t70 = t10*(t15 + p[4]*t6)/t8
    t71 = t0*(t11 + t1 + t4)/t27
    t72 = t0*(t7 + p[0]*p[2] + t18*t6)/t8
    t73 = p[1]*t0
    t74 = t0*(t11 + t7 + t4)/t27
    t75 = t44*t52
    t76 = t34 - t38*t44 + t43*t36
    t77 = t43*(-t69 - t73*t43) + t44*(t72 + t43*t74)
    t78 = t43*t44
    t79 = -t10 + t44*t70 - t69*t43 + t78*t71
    t80 = t75*t76 + t51*t77 + t48*t79
    t81 = t44*t51
    t82 = t44*t48
    t83 = -t69*t51 - t69*t48 + t75*t36 + t81*t74 - t73*(2.0*t43*t51) + t82*t71
    t84 = t43*t51
    t85 = t43*t48
    t86 = -t10*(2.0*t48) + t75*t34 + t81*t72 - t69*t84 + t82*t70 - t69*t85
    t87 = t52*t34 + t51*t72 + t48*t70 - t38*(2.0*t44*t52) + t43*t52*t36
    t88 = t44*t55*t76 + t54*t77 + t53*t79
    t89 = t44*t58*t76 + t57*t77 + t56*t79
    t90 = t68 - 1.0 + t62 - t62*t68 + t66*t67
    t91 = (t87 + t84*t74 + t85*t71 + t42*t86)*((t62*t89 - t89 - t67*t88)/t90)
    t92 = t78*(t51*t0 + t48*t0) + t91 + (t83 + t41*t86)*((t68*t88 - t88 - t66*t89)/t90)
    t93 = p[0]*p[0]
    t94 = 2.0*p[1]
    t95 = t94*p[4]
    t96 = p[1]*p[1]
    t97 = t0*t0
    t98 = p[4]*p[4]
    t99 = t97*t0
    t100 = 4.0*t21 + t2*(t96*p[3]*p[4]*t97 - t17 - t95 - t12*p[4]*t0) + t93*t96*t98*t99*t19
    t101 = 4.0*p[3]
    t102 = t101 - t101*p[4] - t95 - 2.0*t21*t0 + p[1]*t21*t97 + p[0]*t97*(t21 + 4.0*p[1]*p[3]*p[4] + t96*t98)
    t103 = 4.0 - 2.0*p[0]*p[3]*t97 + t93*p[3]*t99 + t73*(t1*t97 - 2.0 + t18*t0*(t10 - 1.0))
    t104 = p[3]*(t17*p[4] - t17 + t95 - t12*p[4]*t0) + p[2]*t19*(2.0 - t36 + t73*(t17*t0 - p[4]))
    t105 = p[3]*(8.0 - t94*t0 + t12*t97) + t29*(2.0 - 2.0*p[4] + t36 + t13*t0)
    t106 = t10*(t104 + t22*t0*(t94*p[3]*t0 - p[3] - t13 + t96*p[4]*t0)) - p[2]*t105
    t107 = (t106 + t93*p[4]*t97*(t73*(p[3]*t32 + t95*t15) - p[3]*t19))*t6
    t108 = t1/t6
    t109 = if_less(p[2], t108, 1.0, 0.0) + if_less(t108, p[2], 1.0, 0.0)
    out[0] = NAN
    out[1] = 2.0*(t92 + t80*t80)/(2.0*(1.0 + t44*t44 + t43*t43))
    out[2] = p[0]*t100 + t3*p[2]*t0*t102 + t23*t103 + t107
    out[3] = t109


cdef void at_form21(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The neimark-sacker point of E8 in c."""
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
    cdef double t156, t157, t158, t159, t160, t161, t162, t163, t164, t165, t166, t167
    cdef double t168, t169, t170, t171, t172, t173, t174, t175, t176, t177, t178, t179
    cdef double t180, t181, t182, t183, t184, t185, t186, t187, t188, t189, t190, t191
    cdef double t192, t193, t194, t195, t196, t197, t198, t199, t200, t201, t202, t203
    t0 = if_nan(p[7], pow(p[6], p[5])/tgamma(1.0 + p[5]), p[7])
    t1 = p[0]*p[3]
    t2 = t1*t0
    t3 = p[0]*p[1]
    t4 = t3*p[4]
    t5 = t4*t0
    t6 = sqrt(t3)
    t7 = p[2]*t6
    t8 = t7 - t1
    t9 = (p[0]*(t2 - p[3] + t5) + (p[2] + t2)*t6)/t8
    t10 = p[0]*t0
    t11 = p[3]*t6
    t12 = p[1]*p[4]
    t13 = t10*(t11 + p[1]*p[3] + t12*t6)/t8
    t14 = p[3] + p[2]
    t15 = p[3]*t14
    t16 = p[0]*p[4]
    t17 = p[0]*(t15 + t12*(2.0*p[3] + p[2])) + (t15 + t16*(p[3] + t12))*t6
    t18 = 2.0*p[2]
    t19 = t18*p[3]*t6 - p[0]*(p[3]*p[3]) - p[1]*(p[2]*p[2])
    t20 = t0*t17/t19
    t21 = p[1]*p[2]
    t22 = t1 - t7
    t23 = t10*(t7 + t21 + t4)/t22
    t24 = t21*t0
    t25 = (p[0]*(p[3] + t24) + (t24 - p[2] + t5)*t6)/t22
    t26 = p[2]*t14
    t27 = t0*(p[1]*(t26 + t16*(p[3] + t18)) + (t26 + t12*(p[2] + t16))*t6)
    t28 = t27/t19
    t29 = p[2]*t0
    t30 = t29*t6
    t31 = p[3]*t0
    t32 = t31*t6
    t33 = p[4]*t0
    t34 = 1.0 + t33*t6
    t35 = p[0]*(t2 - 3.0*p[3] - t24 + t21*p[4]*t0 + t5) + (3.0*p[2] - t24 + t2 - t1*p[4]*t0 - t5)*t6
    t36 = t35/t22
    t37 = t25*t34
    t38 = t32*t28
    t39 = t30*t20
    t40 = t13*t23
    t41 = t9*t28
    t42 = t20*t23
    t43 = t13*t28
    t44 = t20*t25
    t45 = t40*t34 - t9*t25*t34 - t32*t41 + t32*t42 + t30*t43 - t30*t44
    t46 = (t45 - t36)/2.0
    t47 = 1.0 - t46
    t48 = sqrt((1.0 + t46)*t47)
    t49 = 2.0*t46
    t50 = t34 - t49 + t25
    t51 = t50 + t9
    t52 = t0*t6
    t53 = t10*(t14 + p[4]*t6)/t8
    t54 = t0*(t11 + t1 + t4)/t22
    t55 = t0*(t7 + p[0]*p[2] + t16*t6)/t8
    t56 = p[1]*t0
    t57 = t0*(t11 + t7 + t4)/t22
    t58 = t20*t46 + t43 - t44
    t59 = t20*t48
    t60 = t25 - t49
    t61 = t60 + t9
    t62 = t49 - t25
    t63 = t62*t62 + t39 + t34*t60 + t9*t50
    t64 = (-t32*t20 + t13*t61)/t63
    t65 = t28*t46 - t41 + t42
    t66 = t28*t48
    t67 = t46*t46
    t68 = 2.0*t67
    t69 = 2.0*t34*t46 - t68 + t25*t46 + t9*t46 - t37 - t9*t34 - t38 - t39
    t70 = t48*t61
    t71 = (-t30*t13 - t32*t50)/t63
    t72 = t58*t70 + t59*t69
    t73 = t66*t58
    t74 = t59*t65
    t75 = t64*t65
    t76 = t66*t64
    t77 = t72 + t73*t71 - t74*t71 - t75*t70 - t76*t69
    t78 = (t70 + t66*t71)/t77
    t79 = (-t59*t71 - t64*t70)/t77
    t80 = (-t76 + t59)/t77
    t81 = (t65*t71 - t69)/t77
    t82 = (t64*t69 - t58*t71)/t77
    t83 = (t58 - t75)/t77
    t84 = t66*t69
    t85 = t65*t70
    t86 = (-t84 - t85)/t77
    t87 = t72/t77
    t88 = (-t74 + t73)/t77
    t89 = -t33*t69 + t31*t65 + t29*t58
    t90 = t65*t65
    t91 = t57*t65*t69 + t55*t58*t69 - t56*t90 - t52*t58*t65
    t92 = t58*t58
    t93 = t54*t65*t69 + t53*t58*t69 - t52*t58*t65 - t10*t92
    t94 = t69*t80*t89 + t79*t91 + t78*t93
    t95 = t31*t70
    t96 = t57*t70
    t97 = t56*2.0
    t98 = t66*t97
    t99 = t59*t52
    t100 = t54*t70
    t101 = t65*(t95*t80 + t96*t79 + t98*t79 + t99*t79 + t100*t78 + t99*t78)
    t102 = t29*t70
    t103 = t55*t70
    t104 = t66*t52
    t105 = t53*t70
    t106 = t10*2.0
    t107 = t59*t106
    t108 = t102*t80 + t103*t79 + t104*t79 + t105*t78 + t104*t78 + t107*t78
    t109 = t33*2.0
    t110 = t109*t70
    t111 = t66*t31
    t112 = t59*t29
    t113 = t66*t57
    t114 = t59*t55
    t115 = t66*t54
    t116 = -t110*t80 - t111*t80 - t112*t80 - t113*t79 - t114*t79 - t115*t78
    t117 = t59*t53
    t118 = t101 + t58*t108 + t69*(t116 - t117*t78)
    t119 = t31*t71
    t120 = t57*t71
    t121 = t52*t64
    t122 = t54*t71
    t123 = -t97*t79 + t119*t80 + t120*t79 - t121*t79 + t122*t78 - t121*t78
    t124 = t29*t71
    t125 = t55*t71
    t126 = t53*t71
    t127 = t106*t64
    t128 = -t52*t79 - t52*t78 + t124*t80 + t125*t79 + t126*t78 - t127*t78
    t129 = t109*t71
    t130 = t29*t64
    t131 = t55*t64
    t132 = t53*t64
    t133 = t31*t80 + t57*t79 + t54*t78 - t129*t80 + t130*t80 + t131*t79 + t132*t78
    t134 = t65*t123 + t58*t128 + t69*t133
    t135 = -t33*t70 - t111 - t112
    t136 = t66*t66
    t137 = -t113*t70 - t114*t70 - t56*t136 - t66*t99
    t138 = t59*t59
    t139 = -t115*t70 - t117*t70 - t66*t99 - t10*t138
    t140 = t70*t80*t135 + t79*t137 + t78*t139
    t141 = -t66*t123 - t59*t128 + t70*t133
    t142 = t58*t65*t69
    t143 = t79*t0 + t78*t0
    t144 = t74*t69
    t145 = t85*t79*t0 - t84*t79*t0 + t85*t78*t0 - t84*t78*t0
    t146 = t73*t70
    t147 = t66*t59*t70
    t148 = t69*t83*t89 + t82*t91 + t81*t93
    t149 = t65*(t95*t83 + t96*t82 + t98*t82 + t99*t82 + t100*t81 + t99*t81)
    t150 = t102*t83 + t103*t82 + t104*t82 + t105*t81 + t104*t81 + t107*t81
    t151 = -t110*t83 - t111*t83 - t112*t83 - t113*t82 - t114*t82 - t115*t81
    t152 = t149 + t58*t150 + t69*(t151 - t117*t81)
    t153 = -t97*t82 + t119*t83 + t120*t82 - t121*t82 + t122*t81 - t121*t81
    t154 = -t52*t82 - t52*t81 + t124*t83 + t125*t82 + t126*t81 - t127*t81
    t155 = t31*t83 + t57*t82 + t54*t81 - t129*t83 + t130*t83 + t131*t82 + t132*t81
    t156 = t65*t153 + t58*t154 + t69*t155
    t157 = t70*t83*t135 + t82*t137 + t81*t139
    t158 = -t66*t153 - t59*t154 + t70*t155
    t159 = t82*t0 + t81*t0
    t160 = t85*t82*t0 - t84*t82*t0 + t85*t81*t0 - t84*t81*t0
    t161 = t69*t88*t89 + t87*t91 + t86*t93
    t162 = t65*(t95*t88 + t96*t87 + t98*t87 + t99*t87 + t100*t86 + t99*t86)
    t163 = t102*t88 + t103*t87 + t104*t87 + t105*t86 + t104*t86 + t107*t86
    t164 = -t110*t88 - t111*t88 - t112*t88 - t113*t87 - t114*t87 - t115*t86
    t165 = t162 + t58*t163 + t69*(t164 - t117*t86)
    t166 = t70*t88*t135 + t87*t137 + t86*t139
    t167 = t48*t48
    t168 = t51 + t167 + t67
    t169 = t167 - t51 + t67
    t170 = t46*t165*t169
    t171 = t51*t51
    t172 = t171 + t167*t51 - t68*t51 + t67*t167 + t67*t67
    t173 = t167 + t67
    t174 = t173*t173 + 2.0*t51*(t48 + t46)*(t48 - t46) + t171
    t175 = t169*t174
    t176 = (t48*(t48*t166*t168 - t170) + t161*t172)/t175
    t177 = (t49*t48*(t161 - t166) + t165*(t67 - t51 - t167))/t174
    t178 = (t48*(t170 + t48*t161*t168) + t166*t172)/t175
    t179 = (t152 - t140 + t94)/4.0
    t180 = t148 - t157
    t181 = (t180 - t118)/4.0
    t182 = (t140 + t94)/2.0
    t183 = (t157 + t148)/2.0
    t184 = (t94 - t152 - t140)/4.0
    t185 = (t180 + t118)/4.0
    t186 = 3.0*(t147*t159 + t158*t178) + (-t144*t159 + t58*t160 + t156*t177 + t158*t176)
    t187 = t186 + (-t146*t143 - t59*t145 + t134*t178 + t141*t177) + 3.0*(t142*t143 + t134*t176)
    t188 = -t146*t159 - t59*t160 + t156*t178 + t158*t177 + 3.0*(t142*t159 + t156*t176)
    t189 = t188 - 3.0*(t147*t143 + t141*t178) - (-t144*t143 + t58*t145 + t134*t177 + t141*t176)
    t190 = 2.0*(t185*t185)
    t191 = 2.0*(t184*t184)
    t192 = t183*t183
    t193 = t182*t182
    t194 = t190 - t46*(t190 + t191 + t192 + t193) + t191 + t192 + t193 - t49*(t187/8.0)*t47
    t195 = 4.0*t67
    t196 = 3.0 + t49 - t195
    t197 = 1.0 - 6.0*t46 + t195
    t198 = t194 + t181*t183*t47*t196 - t179*t182*t47*t196 - t48*(2.0*(t189/8.0)*t47 + t181*t182*t197 + t179*t183*t197)
    t199 = 4.0*(t198/(2.0*(t46 - 1.0)))/(t70*t70 + t69*t69 + t136 + t90 + t138 + t92)
    t200 = 1.0 - (t37 + t38 + t39 - t40 + t9*(t34 + t25)) - t45*t45 + t36*t45
    t201 = t1/t6
    t202 = if_less(p[2], t201, 1.0, 0.0) + if_less(t201, p[2], 1.0, 0.0)
    t203 = t202*if_less(0.0, (2.0 - t45 + t36)/2.0, 1.0, 0.0)*if_less(0.0, (2.0 + t45 - t36)/2.0, 1.0, 0.0)
    out[0] = NAN
    out[1] = t199
    out[2] = t200
    out[3] = t203


FORMS = [
    ("E4", "transcritical", "c", True, <size_t>at_form0),
    ("E4", "flip", "c", True, <size_t>at_form1),
    ("E4", "flip", "c", True, <size_t>at_form2),
    ("E5", "transcritical", "c", True, <size_t>at_form3),
    ("E5", "flip", "c", True, <size_t>at_form4),
    ("E5", "flip", "c", True, <size_t>at_form5),
    ("E6", "transcritical", "c", True, <size_t>at_form6),
    ("E6", "flip", "c", True, <size_t>at_form7),
    ("E6", "neimark-sacker", "c", True, <size_t>at_form8),
    ("E6", "flip", "H", True, <size_t>at_form9),
    ("E6", "flip", "H", True, <size_t>at_form10),
    ("E6", "flip", "H", True, <size_t>at_form11),
    ("E6", "neimark-sacker", "H", True, <size_t>at_form12),
    ("E7", "transcritical", "c", True, <size_t>at_form13),
    ("E7", "transcritical", "c", True, <size_t>at_form14),
    ("E7", "transcritical", "c", True, <size_t>at_form15),
    ("E7", "flip", "c", False, <size_t>at_form16),
    ("E7", "neimark-sacker", "c", False, <size_t>at_form17),
    ("E7", "flip", "H", False, <size_t>at_form18),
    ("E7", "neimark-sacker", "H", False, <size_t>at_form19),
    ("E8", "flip", "c", False, <size_t>at_form20),
    ("E8", "neimark-sacker", "c", False, <size_t>at_form21),
]
