#include "linear/triangular.h"

enum {
    TRIANGULAR_STRIP = 12 // the rows that share one product with all that is solved
};

static hc_point triangular_times(hc_point a, hc_point b) {
    return (hc_point){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

// An exact 0 is moved a little, so that a pole on the axis gives a large response.
static hc_point triangular_reciprocal(hc_point a) {
    const hc_real size = hc_abs(a.re) + hc_abs(a.im);
    if (size == 0) {
        return (hc_point){1 / HC_EPSILON, 0};
    }
    const hc_real unit = 1 / size, re = a.re * unit, im = a.im * unit;
    const hc_real factor = unit / (re * re + im * im);
    return (hc_point){re * factor, -im * factor};
}

static void triangular_solve_single(hc_real pole, hc_point s, size_t count, hc_real *x) {
    const hc_point factor = triangular_reciprocal((hc_point){s.re - pole, s.im});
    for (size_t j = 0; j < count; j++) {
        const hc_point solved = triangular_times(factor, (hc_point){x[j], x[count + j]});
        x[j] = solved.re;
        x[count + j] = solved.im;
    }
}

// The inverse of [a -b; -c a] is [a b; c a] / (a^2 - b c).
static void triangular_solve_pair(const hc_real *T, size_t stride, hc_point s, size_t count,
                                  hc_real *x) {
    const hc_point a = {s.re - T[0], s.im}, square = triangular_times(a, a);
    const hc_real b = T[1], c = T[stride];
    const hc_point factor = triangular_reciprocal((hc_point){square.re - b * c, square.im});
    const hc_point own = triangular_times(a, factor);
    hc_real *y = x + 2 * count;
    for (size_t j = 0; j < count; j++) {
        const hc_point first = {x[j], x[count + j]}, second = {y[j], y[count + j]};
        const hc_point u = triangular_times(own, first), v = triangular_times(factor, second);
        const hc_point w = triangular_times(own, second), z = triangular_times(factor, first);
        x[j] = u.re + b * v.re;
        x[count + j] = u.im + b * v.im;
        y[j] = w.re + c * z.re;
        y[count + j] = w.im + c * z.im;
    }
}

void hc_solve_shifted(hc_dense *dense, size_t n, const hc_real *T, size_t stride, hc_point s,
                      size_t count, hc_real *X) {
    const size_t width = 2 * count;
    for (size_t end = n, start; end > 0; end = start) {
        start = end > TRIANGULAR_STRIP ? end - TRIANGULAR_STRIP : 0;
        start -= start > 0 && T[start * stride + start - 1] != 0;
        hc_dense_product(dense, end - start, width, n - end, 1,
                         hc_as_is(T + start * stride + end, stride), X + end * width, width, true,
                         X + start * width, width);
        for (size_t next = end, i; next > start; next = i) {
            i = next - 1;
            i -= i > 0 && T[i * stride + i - 1] != 0;
            hc_dense_product(dense, next - i, width, end - next, 1,
                             hc_as_is(T + i * stride + next, stride), X + next * width, width, true,
                             X + i * width, width);
            if (next - i == 1) {
                triangular_solve_single(T[i * stride + i], s, count, X + i * width);
            } else {
                triangular_solve_pair(T + i * stride + i, stride, s, count, X + i * width);
            }
        }
    }
    dense->work += HC_DENSE_SLOW * (double)n * (double)(n + 20 * width);
}

void hc_reverse(size_t count, hc_real *entries) {
    for (size_t k = 0; 2 * k + 1 < count; k++) {
        const hc_real kept = entries[k];
        entries[k] = entries[count - 1 - k];
        entries[count - 1 - k] = kept;
    }
}

void hc_flip(const hc_dense *dense, size_t n, const hc_real *T, size_t stride, hc_real *flipped) {
    dense->kernels->transpose(n, n, T, stride, flipped, n);
    hc_reverse(n * n, flipped);
}

// Solves `order` <= 4 equations, whose right side is column 4, and leaves the solution there.
static void triangular_solve_small(size_t order, hc_real rows[4][5]) {
    for (size_t k = 0; k < order; k++) {
        size_t best = k;
        for (size_t i = k + 1; i < order; i++) {
            best = hc_abs(rows[i][k]) > hc_abs(rows[best][k]) ? i : best;
        }
        const hc_real reciprocal = 1 / (rows[best][k] != 0 ? rows[best][k] : HC_EPSILON);
        for (size_t j = 0; j < 5; j++) {
            const hc_real kept = rows[best][j];
            rows[best][j] = rows[k][j];
            rows[k][j] = kept * reciprocal;
        }
        for (size_t i = k + 1; i < order; i++) {
            const hc_real factor = rows[i][k];
            for (size_t j = 0; j < 5; j++) {
                rows[i][j] -= factor * rows[k][j];
            }
        }
    }
    for (size_t k = order; k-- > 0;) {
        for (size_t j = k + 1; j < order; j++) {
            rows[k][4] -= rows[k][j] * rows[j][4];
        }
    }
}

static size_t triangular_block_size(const hc_lyapunov *equation, size_t k) {
    return k + 1 < equation->n && equation->T[(k + 1) * equation->n + k] != 0 ? 2 : 1;
}

// Solves for the a x b block X of the current rows and the columns from j. With F and G the
// diagonal blocks of T there, h = 1 in discrete time and V the known part of X T, it obeys
// F'X + (I + h F')(X G + V) + Q = 0.
static void triangular_solve_block(const hc_lyapunov *equation, size_t a, size_t j, size_t b,
                                   const hc_real *V) {
    const size_t n = equation->n, i = equation->row;
    const hc_real *F = equation->T + i * (n + 1), *G = equation->T + j * (n + 1);
    hc_real rows[4][5] = {{0}};
    for (size_t r = 0; r < a; r++) {
        for (size_t c = 0; c < b; c++) {
            hc_real *row = rows[r * b + c];
            row[4] = -equation->Q[(i + r) * n + j + c];
            for (size_t k = 0; k < a; k++) {
                const hc_real mixed = (hc_real)(k == r) + (equation->discrete ? F[k * n + r] : 0);
                row[4] -= mixed * V[k * n + j + c];
                row[k * b + c] += F[k * n + r];
                for (size_t l = 0; l < b; l++) {
                    row[k * b + l] += mixed * G[l * n + c];
                }
            }
        }
    }
    triangular_solve_small(a * b, rows);
    for (size_t r = 0; r < a; r++) {
        for (size_t c = 0; c < b; c++) {
            equation->X[(i + r) * n + j + c] = rows[r * b + c][4];
            equation->X[(j + c) * n + i + r] = rows[r * b + c][4];
        }
    }
}

// Bartels and Stewart's substitution, for one block of rows from its diagonal on. The rows of Q
// that are done hold X + h X T.
bool hc_lyapunov_step(hc_lyapunov *equation, hc_dense *dense) {
    const size_t n = equation->n, i = equation->row;
    if (i == n) {
        return true;
    }
    const size_t a = triangular_block_size(equation, i);
    const hc_real *T = equation->T;
    hc_real *V = dense->panel, *Q = equation->Q + i * n, *X = equation->X + i * n;
    hc_dense_product(dense, a, n - i, i, 1, hc_transposed(T + i, n), equation->Q + i, n, true,
                     Q + i, n);
    hc_dense_product(dense, a, n - i, i, 1, hc_as_is(X, n), T + i, n, false, V + i, n);
    for (size_t j = i, b; j < n; j += b) {
        b = triangular_block_size(equation, j);
        triangular_solve_block(equation, a, j, b, V);
        hc_dense_product(dense, a, n - j, b, 1, hc_as_is(X + j, n), T + j * (n + 1), n, true, V + j,
                         n);
    }
    for (size_t r = 0; r < a * n; r += n) {
        dense->kernels->combine(n - i, 1, X + r + i, equation->discrete, V + r + i, 0, X + r + i,
                                Q + r + i);
    }
    equation->row += a;
    return false;
}
