#include "witness/period_maps.h"

#include <string.h>

enum {
    PERIOD_TERMS = 10, // of exp's series, at a norm of 1/4
    PERIOD_SQUARINGS = 32
};

void hc_map_set_identity(double *X, size_t n) {
    for (size_t k = 0; k < n * n; k++) {
        X[k] = k % (n + 1) == 0 ? 1 : 0;
    }
}

// X <- (X's first `states` columns) (Y's first `states` rows), where both are rows x cols. For
// maps, that is the product of [A B 0; 0 0 0; C D 0], which act on (x, d, the integral of z).
static void period_multiply(hc_period *period, double *X, const double *Y, uint32_t rows,
                            uint32_t cols) {
    double *restrict product = period->spare[2];
    memset(product, 0, (size_t)rows * cols * sizeof *product);
    for (uint32_t i = 0; i < rows; i++) {
        double *restrict sum = product + (size_t)i * cols;
        for (uint32_t k = 0; k < period->states; k++) {
            const double entry = X[i * cols + k], *restrict row = Y + (size_t)k * cols;
            for (uint32_t j = 0; j < cols; j++) {
                sum[j] += entry * row[j];
            }
        }
    }
    memcpy(X, product, (size_t)rows * cols * sizeof *X);
    period->loop->kit->work += (double)rows * (period->states + 2) * (cols + 4);
}

double hc_map_norm(const double *X, uint32_t order, uint32_t stride) {
    double norm = 0;
    for (uint32_t i = 0; i < order; i++) {
        double sum = 0;
        for (uint32_t j = 0; j < order; j++) {
            sum += fabs(X[i * stride + j]);
        }
        norm = sum > norm || isnan(sum) ? sum : norm;
    }
    return norm;
}

// By the series for a short time, and then X <- 2 X + X^2.
void hc_map_exponentiate(hc_period *period, double *map, double h, double norm) {
    const uint32_t rows = period->states + period->outputs, cols = period->states + period->inputs;
    const size_t size = (size_t)rows * cols;
    const int doublings = h * norm > 0.25 ? ilogb(h * norm) + 3 : 0;
    double *first = period->spare[0], *term = period->spare[1];
    for (size_t k = 0; k < size; k++) {
        first[k] = term[k] = map[k] = map[k] * ldexp(h, -doublings);
    }
    for (int power = 2; power <= PERIOD_TERMS; power++) {
        period_multiply(period, term, first, rows, cols);
        for (size_t k = 0; k < size; k++) {
            term[k] /= power;
            map[k] += term[k];
        }
    }
    for (int doubling = 0; doubling < doublings; doubling++) {
        memcpy(term, map, size * sizeof *map);
        period_multiply(period, term, map, rows, cols);
        for (size_t k = 0; k < size; k++) {
            map[k] = 2 * map[k] + term[k];
        }
    }
}

void hc_map_prepend(hc_period *period, double *X, const double *A, size_t stride, uint32_t count) {
    const uint32_t n = period->states;
    double *power = period->spare[0];
    for (size_t i = 0; i < n; i++) {
        memcpy(power + i * n, A + i * stride, n * sizeof *A);
    }
    for (; count > 0; count /= 2) {
        if (count % 2 == 1) {
            period_multiply(period, X, power, n, n);
        }
        if (count > 1) {
            period_multiply(period, power, power, n, n);
        }
    }
}

// Gelfand's formula, on the last of some squarings: the norms' ratio cancels most of the transient.
double hc_period_growth(hc_period *period, bool precise) {
    const uint32_t n = period->states;
    double *power = memcpy(period->spare[0], period->monodromy, (size_t)n * n * sizeof(double));
    double size = 0, growth = 0; // size = log |monodromy^(2^k)|
    for (int k = 0; k <= PERIOD_SQUARINGS && (precise || fabs(size) < 2000); k++) {
        if (k > 0) {
            period_multiply(period, power, power, n, n);
        }
        double norm = hc_map_norm(power, n, n);
        if (!isnormal(norm)) {
            return norm < 1 ? -HUGE_VAL : (double)NAN;
        }
        growth = ldexp(size + log(norm), k > 0 ? 1 - k : 0);
        size = 2 * size + log(norm);
        for (uint32_t i = 0; i < n * n; i++) {
            // Subnormal products would be slow.
            power[i] = fabs(power[i]) > 1e-150 * norm ? power[i] / norm : 0;
        }
    }
    return growth;
}
