// The row operations of the eigendecomposition in plain C.
#include "linalg/plain.h"

// H B H = B - v p' - p v', with p = B v - (v' B v / 2) v. Only the lower triangle is kept.
void hc_plain_reflect_both(size_t n, size_t m, const hc_real *v, hc_real *A, hc_real *p) {
    for (size_t i = 0; i < m; i++) {
        const hc_real *row = A + i * n;
        const hc_real v_i = v[i];
        hc_real sum = row[i] * v_i;
        for (size_t j = 0; j < i; j++) {
            sum += row[j] * v[j];
            p[j] += row[j] * v_i;
        }
        p[i] = sum;
    }
    hc_plain_add_multiple(m, -hc_plain_dot(m, v, p) / 2, v, p);
    for (size_t i = 0; i < m; i++) {
        const hc_real v_i = v[i];
        const hc_real p_i = p[i];
        for (size_t j = 0; j <= i; j++) {
            A[i * n + j] -= v_i * p[j] + p_i * v[j];
        }
    }
}

void hc_plain_reflect_right(size_t n, size_t m, const hc_real *v, hc_real *A, hc_real *along) {
    for (size_t i = 0; i < m; i++) {
        along[i] = hc_plain_dot(m, A + i * n, v);
        hc_plain_add_multiple(m, -along[i], v, A + i * n);
    }
}

void hc_plain_rotate(size_t n, size_t count, const hc_real *turns, hc_real *A) {
    for (size_t i = count; i-- > 0;) {
        const hc_real c = turns[2 * i];
        const hc_real s = turns[2 * i + 1];
        hc_real *upper = A + i * n;
        hc_real *lower = upper + n;
        for (size_t j = 0; j < n; j++) {
            const hc_real x = upper[j];
            const hc_real y = lower[j];
            upper[j] = c * x - s * y;
            lower[j] = s * x + c * y;
        }
    }
}
