/* The largest exponent of the ratio-dependent map, for rows of (a, M); `count` is a multiple of 32. */
#include <math.h>

enum { LANES = 32, INTERVAL = 50 };

void lyapunov(const double *rows, int count, int transient, int steps, double *out) {
    const double b = 0.92, c = 0.45;
    for (int first = 0; first < count; first += LANES) {
        double a[LANES], gain[LANES], x[LANES], y[LANES], u[LANES], v[LANES], total[LANES];
        for (int k = 0; k < LANES; k++) {
            a[k] = rows[2 * (first + k)], gain[k] = rows[2 * (first + k) + 1];
            x[k] = 0.35, y[k] = 0.4, u[k] = 1, v[k] = 0.3, total[k] = 0;
        }
        for (int done = 0; done < transient + steps; done += INTERVAL) {
            for (int step = 0; step < INTERVAL; step++)
                for (int k = 0; k < LANES; k++) {
                    double r = 1 / (x[k] + y[k]), prey = x[k] * r, predator = y[k] * r;
                    double meeting = predator * predator * u[k] + prey * prey * v[k];
                    u[k] += gain[k] * ((1 - 2 * x[k]) * u[k] - a[k] * meeting);
                    v[k] += gain[k] * b * (meeting - c * v[k]);
                    x[k] += gain[k] * x[k] * (1 - x[k] - a[k] * predator);
                    y[k] += gain[k] * b * y[k] * (prey - c);
                }
            for (int k = 0; k < LANES; k++) {
                double length = sqrt(u[k] * u[k] + v[k] * v[k]);
                u[k] /= length, v[k] /= length;
                total[k] += done >= transient ? log(length) : 0;
            }
        }
        for (int k = 0; k < LANES; k++) out[first + k] = total[k] / steps;
    }
}
