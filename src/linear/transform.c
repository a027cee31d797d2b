// L solves T'L' = I by elimination with row exchanges. That makes L T - I small, and not T L - I,
// whatever the units of x.
#include "linear/transform.h"

static void transform_subtract(size_t count, double factor, const double *restrict from,
                               double *restrict to) {
    for (size_t j = 0; factor != 0 && j < count; j++) {
        to[j] -= factor * from[j];
    }
}

static void transform_swap(double *a, double *b) {
    const double kept = *a;
    *a = *b;
    *b = kept;
}

// One row of the product, which also goes to a column of the work; and that row of L <- I.
static void transform_multiply(const hc_transform *transform, const hc_real *factor, bool fresh,
                               size_t i) {
    const size_t n = transform->n;
    double *row = transform->T + i * n, *sum = transform->L + i * n;
    for (size_t j = 0; j < n; j++) {
        sum[j] = fresh ? (double)factor[i * n + j] : 0;
    }
    for (size_t k = 0; !fresh && k < n; k++) {
        for (size_t j = 0; j < n; j++) {
            sum[j] += row[k] * (double)factor[k * n + j];
        }
    }
    for (size_t j = 0; j < n; j++) {
        transform->work[j * n + i] = row[j] = sum[j];
        sum[j] = i == j;
    }
}

static bool transform_eliminate(const hc_transform *transform, size_t k) {
    const size_t n = transform->n;
    double *W = transform->work, *L = transform->L;
    size_t best = k;
    for (size_t i = k + 1; i < n; i++) {
        best = fabs(W[i * n + k]) > fabs(W[best * n + k]) ? i : best;
    }
    const double pivot = W[best * n + k];
    if (!(fabs(pivot) > DBL_MIN && fabs(pivot) <= DBL_MAX)) {
        return false;
    }
    for (size_t j = 0; j < n; j++) {
        W[best * n + j] /= pivot;
        L[best * n + j] /= pivot;
        transform_swap(W + k * n + j, W + best * n + j);
        transform_swap(L + k * n + j, L + best * n + j);
    }
    for (size_t i = k + 1; i < n; i++) {
        transform_subtract(n, W[i * n + k], L + k * n, L + i * n);
        transform_subtract(n - k, W[i * n + k], W + k * (n + 1), W + i * n + k);
    }
    return true;
}

// One row of L' by back substitution. The last step transposes it.
static void transform_substitute(const hc_transform *transform, size_t i) {
    const size_t n = transform->n;
    double *L = transform->L;
    for (size_t k = i + 1; k < n; k++) {
        transform_subtract(n, transform->work[i * n + k], L + k * n, L + i * n);
    }
    for (size_t row = 0; i == 0 && row < n; row++) {
        for (size_t j = 0; j < row; j++) {
            transform_swap(L + row * n + j, L + j * n + row);
        }
    }
}

bool hc_transform_step(const hc_transform *transform, const hc_real *factor, bool fresh,
                       size_t step) {
    const size_t n = transform->n;
    if (step < n) {
        transform_multiply(transform, factor, fresh, step);
    } else if (step < 2 * n) {
        return transform_eliminate(transform, step - n);
    } else {
        transform_substitute(transform, 3 * n - 1 - step);
    }
    return true;
}
