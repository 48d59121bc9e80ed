# One step of the QR method for Lyapunov exponents. Matrices are n by n, row by row.

from libc.math cimport NAN, fabs, hypot, log
from libc.string cimport memset

cdef double CANCELLED = 1e-11  # a result this small beside its terms has few digits left


cdef void qr_step(int n, double *jacobian, double *q, double *growth, double *work) noexcept nogil:
    """Turn the frame `q` by the Jacobian, which is spoilt; `work` holds two matrices.

    `growth` gets the logarithm of each direction's stretching. If rounding has swallowed only the
    last, that comes from the determinant; if more, they are NaN.
    """
    cdef int i, j, k
    cdef double *r = work
    cdef double *terms = work + n*n
    cdef double size
    memset(work, 0, 2*n*n*sizeof(double))
    for i in range(n):
        for k in range(n):
            if jacobian[i*n + k] != 0:
                for j in range(n):
                    r[i*n + j] += jacobian[i*n + k]*q[k*n + j]
                    terms[i*n + j] += fabs(jacobian[i*n + k]*q[k*n + j])
    triangulate(n, r, q)
    for j in range(n):
        size = 0
        for i in range(n):
            size += fabs(q[i*n + j])*terms[i*n + j]
        if fabs(r[j*n + j]) < CANCELLED*size:
            break
        growth[j] = log(fabs(r[j*n + j]))
    else:
        return
    for k in range(j, n):
        growth[k] = NAN
    if j == n - 1:
        triangulate(n, jacobian, work)
        growth[j] = log(fabs(jacobian[j*n + j]))
        for k in range(j):
            growth[j] += log(fabs(jacobian[k*n + k])) - growth[k]


cdef void triangulate(int n, double *r, double *q) noexcept nogil:
    """Factor `r` in place, by Givens rotations: they keep the small rows of a graded matrix."""
    cdef int i, j
    cdef double cosine, sine, length
    for i in range(n*n):
        q[i] = i % (n + 1) == 0
    for j in range(n):
        for i in range(j + 1, n):
            if r[i*n + j] != 0:
                length = hypot(r[j*n + j], r[i*n + j])
                cosine, sine = r[j*n + j]/length, r[i*n + j]/length
                rotate(&r[j*n + j], &r[i*n + j], n - j, 1, cosine, sine)
                rotate(&q[j], &q[i], n, n, cosine, sine)


cdef inline void rotate(
    double *a, double *b, int count, int stride, double cosine, double sine
) noexcept nogil:
    cdef int k
    for k in range(count):
        a[k*stride], b[k*stride] = (
            cosine*a[k*stride] + sine*b[k*stride], cosine*b[k*stride] - sine*a[k*stride]
        )
