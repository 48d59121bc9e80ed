# cython: language_level=3, cdivision=True
# Written by bifurca; do not edit.
#
# Each function gives the threshold, the normal-form coefficient there, the residual of the
# bifurcation's equation, and whether its conditions hold.
#
#   p[0] is R
#   p[1] is delta
#   p[2] is f
#   p[3] is M
#   p[4] is c
#   p[5] is d
#   p[6] is s
#   p[7] is gamma
#   p[8] is omega
#   p[9] is W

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
    """The flip point of O in omega."""
    cdef double t0
    t0 = tgamma(1.0 + p[7])
    out[0] = pow(2.0*t0/p[6], 1.0/p[7])
    out[2] = p[6]*if_nan(p[9], pow(p[8], p[7])/t0, p[9]) - 2.0
    out[3] = if_less(0.0, 1.0, 1.0, 0.0)


cdef void at_form1(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of E in omega."""
    cdef double t0, t1
    t0 = tgamma(1.0 + p[7])
    t1 = p[3] + p[0]
    out[0] = pow(2.0*t0/p[0], 1.0/p[7])
    out[1] = 4.0*(t1*t1)/(p[0]*p[0])
    out[2] = p[0]*if_nan(p[9], pow(p[8], p[7])/t0, p[9]) - 2.0
    out[3] = if_less(0.0, 1.0, 1.0, 0.0)


cdef void at_form2(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of E in omega."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20
    t0 = tgamma(1.0 + p[7])
    t1 = p[2]*p[3]
    t2 = p[0]*p[2]
    t3 = p[0] + t1 + t2
    t4 = 2.0*t3
    t5 = t1*p[6]
    t6 = p[6] + p[5]
    t7 = t6 - p[4]
    t8 = t5 + p[0]*(t7 + p[2]*p[6])
    t9 = p[1]*p[1]
    t10 = p[3] + p[0]
    t11 = t10*t10
    t12 = p[0]*p[0]
    t13 = 2.0*t12
    t14 = 2.0*p[0]
    t15 = t13 + p[2]*t10*(p[6] + t14)
    t16 = 2.0*t9*p[2]*(t11*t10)*(p[5] - p[4])*(p[6]*t3*(t13 + t5 + t2*p[6]) + p[0]*p[5]*t15 - p[0]*p[4]*t15)
    t17 = p[6]*p[6] + 2.0*p[5]*p[6] + p[5]*p[5] + t9 - 2.0*p[4]*t6 + p[4]*p[4]
    t18 = p[4] - p[6] - p[5]
    t19 = p[6] - p[0]
    t20 = t12*(t17 + t14*t18 + t12) + t14*p[2]*t10*t19*(t7 - p[0]) + p[2]*p[2]*t11*(t19*t19)
    out[0] = pow(t4*t0/t8, 1.0/p[7])
    out[1] = t16/(t3*t3*(t8*t8)*t20)
    out[2] = if_nan(p[9], pow(p[8], p[7])/t0, p[9])*t8 - t4
    out[3] = if_less(p[0]*t18/(p[6]*t10), p[2], 1.0, 0.0)


cdef void at_form3(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of P in omega."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26, t27, t28, t29, t30, t31, t32, t33, t34, t35
    cdef double t36, t37, t38, t39, t40, t41, t42, t43, t44, t45, t46, t47
    cdef double t48, t49, t50, t51, t52, t53, t54, t55, t56, t57, t58, t59
    t0 = tgamma(1.0 + p[7])
    t1 = if_nan(p[9], pow(p[8], p[7])/t0, p[9])
    t2 = p[2]*p[6]
    t3 = p[4] - p[6] - p[5]
    t4 = t2/t3
    t5 = p[5] - p[4]
    t6 = p[2]*p[3]
    t7 = t6*p[6]
    t8 = p[6] + p[5]
    t9 = t8 - p[4]
    t10 = t9 + t2
    t11 = t7 + p[0]*t10
    t12 = t9*t9
    t13 = p[2]*t5*t11/(p[1]*t12)
    t14 = p[6] - p[5] + p[4]
    t15 = t9 + p[2]*t14
    t16 = t6*t14 + p[0]*t15
    t17 = p[4] - p[5]
    t18 = 4.0*t17
    t19 = t7*(t18*t12 + t6*(t14*t14)) + 2.0*p[0]*(2.0*t17*t12*t10 + t7*t14*t15)
    t20 = t19 + p[0]*p[0]*p[6]*(t15*t15)
    t21 = p[6]*t16 + sqrt(p[6]*t20)
    t22 = p[6]*t9*t11
    t23 = t21/t22
    t24 = pow(t21*t0/t22, 1.0/p[7])
    t25 = t4 + p[2]
    t26 = t25*t25
    t27 = p[1]*p[2]
    t28 = t27*t13
    t29 = (t26 - t23*(t28 + 2.0*p[3]*t4*t26 + p[0]*t26*(2.0*t4 - 1.0)))/t26
    t30 = t26*t25
    t31 = t23*(t28 - p[3]*t30 - p[0]*t30)/t30
    t32 = t27*t23
    t33 = t32/t26
    t34 = p[2]*t13*t23
    t35 = t34*t5/t30
    t36 = p[2]*t23
    t37 = t36*t17/t26
    t38 = t34*t17
    t39 = p[1]*t4*t23/t25/2.0
    t40 = t38/t26/2.0
    t41 = t40*t39
    t42 = 1.0/(1.0 - t41)
    t43 = t41 - 1.0
    t44 = t39/t43
    t45 = t40/t43
    t46 = t40*t37
    t47 = t44*t46
    t48 = t40*t33
    t49 = t48*t42
    t50 = -t44*t35 + t31*t42 + t47 + t49
    t51 = -t44*t37 - t33*t42 - t39*(-t44*(2.0*t35) + 2.0*t31*t42 + t47 + t49)
    t52 = t26*t26
    t53 = -t44*(t38/t52) - t28*t23/t52*t42 + t44*t40*(t36*t5/t30) - t40*t42*(t32/t30)
    t54 = t51*((t35*t42 - t45*t31 - t46*t42 - t45*t48)/(1.0 - (2.0 + t29)))
    t55 = if_less(0.0, t23, 1.0, 0.0)
    t56 = p[0]*t3/(p[6]*(p[3] + p[0]))
    t57 = if_less(p[4], p[5], 1.0, 0.0) + if_less(p[5], p[4], 1.0, 0.0)
    t58 = (if_less(0.0, t20, 1.0, 0.0) + if_zero(t20, 1.0, 0.0))*t55*(if_less(p[4], t8, 1.0, 0.0) + if_less(t8, p[4], 1.0, 0.0))
    t59 = t58*(if_less(p[2], t56, 1.0, 0.0) + if_less(t56, p[2], 1.0, 0.0))
    out[0] = t24
    out[1] = 2.0*(t53 + t54 + t50*t50)/(2.0*(1.0 + t40*t40))
    out[2] = t18*t9 + 2.0*p[6]*t1*t16 + p[6]*(t1*t1)*t3*t11
    out[3] = t59*if_less(0.0, t24, 1.0, 0.0)*t55*t57


cdef void at_form4(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The flip point of P in omega."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26, t27, t28, t29, t30, t31, t32, t33, t34, t35
    cdef double t36, t37, t38, t39, t40, t41, t42, t43, t44, t45, t46, t47
    cdef double t48, t49, t50, t51, t52, t53, t54, t55, t56, t57, t58, t59
    t0 = tgamma(1.0 + p[7])
    t1 = if_nan(p[9], pow(p[8], p[7])/t0, p[9])
    t2 = p[2]*p[6]
    t3 = p[4] - p[6] - p[5]
    t4 = t2/t3
    t5 = p[5] - p[4]
    t6 = p[2]*p[3]
    t7 = t6*p[6]
    t8 = p[6] + p[5]
    t9 = t8 - p[4]
    t10 = t9 + t2
    t11 = t7 + p[0]*t10
    t12 = t9*t9
    t13 = p[2]*t5*t11/(p[1]*t12)
    t14 = p[6] - p[5] + p[4]
    t15 = t9 + p[2]*t14
    t16 = t6*t14 + p[0]*t15
    t17 = p[4] - p[5]
    t18 = 4.0*t17
    t19 = t7*(t18*t12 + t6*(t14*t14)) + 2.0*p[0]*(2.0*t17*t12*t10 + t7*t14*t15)
    t20 = t19 + p[0]*p[0]*p[6]*(t15*t15)
    t21 = p[6]*t16 - sqrt(p[6]*t20)
    t22 = p[6]*t9*t11
    t23 = t21/t22
    t24 = pow(t21*t0/t22, 1.0/p[7])
    t25 = t4 + p[2]
    t26 = t25*t25
    t27 = p[1]*p[2]
    t28 = t27*t13
    t29 = (t26 - t23*(t28 + 2.0*p[3]*t4*t26 + p[0]*t26*(2.0*t4 - 1.0)))/t26
    t30 = t26*t25
    t31 = t23*(t28 - p[3]*t30 - p[0]*t30)/t30
    t32 = t27*t23
    t33 = t32/t26
    t34 = p[2]*t13*t23
    t35 = t34*t5/t30
    t36 = p[2]*t23
    t37 = t36*t17/t26
    t38 = t34*t17
    t39 = p[1]*t4*t23/t25/2.0
    t40 = t38/t26/2.0
    t41 = t40*t39
    t42 = 1.0/(1.0 - t41)
    t43 = t41 - 1.0
    t44 = t39/t43
    t45 = t40/t43
    t46 = t40*t37
    t47 = t44*t46
    t48 = t40*t33
    t49 = t48*t42
    t50 = -t44*t35 + t31*t42 + t47 + t49
    t51 = -t44*t37 - t33*t42 - t39*(-t44*(2.0*t35) + 2.0*t31*t42 + t47 + t49)
    t52 = t26*t26
    t53 = -t44*(t38/t52) - t28*t23/t52*t42 + t44*t40*(t36*t5/t30) - t40*t42*(t32/t30)
    t54 = t51*((t35*t42 - t45*t31 - t46*t42 - t45*t48)/(1.0 - (2.0 + t29)))
    t55 = if_less(0.0, t23, 1.0, 0.0)
    t56 = p[0]*t3/(p[6]*(p[3] + p[0]))
    t57 = if_less(p[4], p[5], 1.0, 0.0) + if_less(p[5], p[4], 1.0, 0.0)
    t58 = (if_less(0.0, t20, 1.0, 0.0) + if_zero(t20, 1.0, 0.0))*t55*(if_less(p[4], t8, 1.0, 0.0) + if_less(t8, p[4], 1.0, 0.0))
    t59 = t58*(if_less(p[2], t56, 1.0, 0.0) + if_less(t56, p[2], 1.0, 0.0))
    out[0] = t24
    out[1] = 2.0*(t53 + t54 + t50*t50)/(2.0*(1.0 + t40*t40))
    out[2] = t18*t9 + 2.0*p[6]*t1*t16 + p[6]*(t1*t1)*t3*t11
    out[3] = t59*if_less(0.0, t24, 1.0, 0.0)*t55*t57


cdef void at_form5(const double *x, const double *p, const double *u, double *out) noexcept nogil:
    """The neimark-sacker point of P in omega."""
    cdef double t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11
    cdef double t12, t13, t14, t15, t16, t17, t18, t19, t20, t21, t22, t23
    cdef double t24, t25, t26, t27, t28, t29, t30, t31, t32, t33, t34, t35
    cdef double t36, t37, t38, t39, t40, t41, t42, t43, t44, t45, t46, t47
    cdef double t48, t49, t50, t51, t52, t53, t54, t55, t56, t57, t58, t59
    cdef double t60, t61, t62, t63, t64, t65, t66, t67, t68, t69, t70, t71
    cdef double t72, t73, t74, t75, t76
    t0 = tgamma(1.0 + p[7])
    t1 = p[2]*p[6]
    t2 = p[4] - p[6] - p[5]
    t3 = t1/t2
    t4 = p[5] - p[4]
    t5 = p[2]*p[3]
    t6 = p[6] + p[5] - p[4]
    t7 = t5*p[6] + p[0]*(t6 + t1)
    t8 = t6*t6
    t9 = p[1]*t8
    t10 = p[6] - p[5]
    t11 = t10 + p[4]
    t12 = t5*t11 + p[0]*(t6 + p[2]*t11)
    t13 = t6*t7
    t14 = t3 + p[2]
    t15 = t14*t14
    t16 = p[1]*p[2]
    t17 = t16*(p[2]*t4*t7/t9) + 2.0*p[3]*t3*t15 + p[0]*t15*(2.0*t3 - 1.0)
    t18 = -1.0 - (t15 - t12/t13*t17)/t15
    t19 = p[6]*p[6]
    t20 = p[5]*p[5]
    t21 = 2.0*p[4]
    t22 = p[4]*p[4]
    t23 = p[4]*p[6] - t19 - p[5]*p[6] + t20 - t21*p[5] + t22
    t24 = t5*t23
    t25 = p[0]*(p[2]*t23 - t8)
    t26 = t4*t4
    t27 = p[2]*t26
    t28 = p[1]*t2*t12/(t27*t7)
    t29 = t6*t12
    t30 = p[4] - p[5]
    t31 = t18/2.0
    t32 = 1.0 + t31
    t33 = sqrt((1.0 - t31)*t32)
    t34 = p[1]*p[6]
    t35 = t34*t12
    t36 = t4*t6
    t37 = t36*t7
    t38 = t35/t37
    t39 = t12*t12
    t40 = p[6]*t39/(2.0*t4*t8*t7)
    t41 = t37/t35
    t42 = t40/(-t33*t38)
    t43 = 1.0/(-t33)
    t44 = t33*(t28*t38)*t41
    t45 = p[2]*p[2]
    t46 = t30*t30*t30
    t47 = t9*t12/(t45*(t26*t4)*t7)
    t48 = t38*t38
    t49 = t29/(p[2]*t30*t7)*t40*t43 + t12/(t16*t4)*t38*t43 - t42*(t28*t40)
    t50 = t38*(t49 - t42*(t12*(t24 + t25)/(t27*t2*t7)*t38))
    t51 = t40*t43*(t8*t12/(t45*t26*t7)) + t38*t43*(t2*t12/(p[1]*t45*t26))
    t52 = t34*t39
    t53 = 4.0*p[2]
    t54 = t7*t7
    t55 = t53*t46*t8*t54
    t56 = t52*(t4*t8 + t24 + t25)/t55
    t57 = (t50 + t44)/4.0
    t58 = t20 - t19 - 2.0*p[5]*p[6] + t21*t10 + t22
    t59 = t52*(t5*t58 + p[0]*(p[2]*t58 - t8))/t55
    t60 = t50/2.0
    t61 = t34*(t8 + t1*(p[3] + p[0]))*t39/(t53*t26*t8*t54)
    t62 = (t50 - t44)/4.0
    t63 = p[4] - 2.0*p[6] - p[5]
    t64 = p[1]*p[1]*t19*(t39*t12)*(t36 + t5*t63 + p[0]*(2.0*t2 + p[2]*t63))
    t65 = 3.0*(t48*(t51 - t42*t40*t47 - t42*t38*(t29/(t45*t46)))) + t33*t48*t41*t47
    t66 = 2.0*(t62*t62)
    t67 = 2.0*(t61*t61)
    t68 = t60*t60
    t69 = t59*t59
    t70 = t31*2.0
    t71 = t66 + t31*(t66 + t67 + t68 + t69) + t67 + t68 + t69 + t70*(t64/(8.0*t45*(t26*t26*t4)*t6*(t54*t7)))*t32
    t72 = 4.0*(t31*t31)
    t73 = 3.0 - t70 - t72
    t74 = 1.0 + t31*6.0 + t72
    t75 = t71 + t57*t60*t32*t73 - t56*t59*t32*t73 - t33*(2.0*(t65/8.0)*t32 + t57*t59*t74 + t56*t60*t74)
    t76 = if_less(t2*t7*t12, 0.0, 1.0, 0.0)*if_less(t30*t7, 0.0, 1.0, 0.0)
    out[0] = pow(t12*t0/t13, 1.0/p[7])
    out[1] = 4.0*(t75/(2.0*(-t31 - 1.0)))/(t33*t33 + t40*t40 + t48)
    out[2] = t12 + if_nan(p[9], pow(p[8], p[7])/t0, p[9])*t2*t7
    out[3] = t76*if_less(0.0, (2.0 - t18)/2.0, 1.0, 0.0)


FORMS = [
    ("O", "flip", "omega", True, <size_t>at_form0),
    ("E", "flip", "omega", True, <size_t>at_form1),
    ("E", "flip", "omega", True, <size_t>at_form2),
    ("P", "flip", "omega", True, <size_t>at_form3),
    ("P", "flip", "omega", True, <size_t>at_form4),
    ("P", "neimark-sacker", "omega", True, <size_t>at_form5),
]
