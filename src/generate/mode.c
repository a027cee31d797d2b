// For the same bits everywhere, this uses only operations that IEEE 754 rounds exactly, and writes
// each sum of a product as fma, which leaves a compiler nothing to fuse.
#include "generate/mode.h"

#include <math.h>
#include <string.h>

enum {
    DRAW_PAPER_STATES = 10,
    DRAW_STEP_EXPONENT = -8, // the time step of the matrix exponential is 2 to this
    DRAW_SERIES_TERMS = 7,
    DRAW_SQUARINGS = 36,
    DRAW_BISECTIONS = 20
};

static const double draw_abscissa = -2;
static const double draw_log_2 = 0.6931471805599453;

bool hc_mode_source_open(hc_mode_source *source, uint32_t seed, uint32_t states, uint32_t signals,
                         hc_arena *arena) {
    *source = (hc_mode_source){.random = seed, .states = states, .signals = signals};
    source->A = HC_BORROW(arena, double, states *states);
    source->B = HC_BORROW(arena, double, states *signals);
    source->C = HC_BORROW(arena, double, states *signals);
    source->work[0] = HC_BORROW(arena, double, states *states);
    source->work[1] = HC_BORROW(arena, double, states *states);
    return !arena->exhausted;
}

// The sum of twelve uniform numbers, each the top of a word of Knuth's MMIX generator.
double hc_draw_normal(hc_mode_source *source) {
    int32_t sum = -6 * (1 << 24);
    for (int i = 0; i < 12; i++) {
        source->random = source->random * 6364136223846793005U + 1442695040888963407U;
        sum += (int32_t)(source->random >> 40U);
    }
    return ldexp(sum, -24);
}

static void draw_matrix(hc_mode_source *source, double *matrix, uint32_t count, double deviation) {
    for (uint32_t i = 0; i < count; i++) {
        matrix[i] = deviation * hc_draw_normal(source);
    }
}

// work[0] <- diagonal I + scale left work[0]
static void draw_multiply(hc_mode_source *source, double diagonal, double scale,
                          const double *left) {
    const uint32_t n = source->states;
    double *right = source->work[0];
    double *product = source->work[1];
    for (uint32_t i = 0; i < n; i++) {
        for (uint32_t j = 0; j < n; j++) {
            double sum = 0;
            for (uint32_t k = 0; k < n; k++) {
                sum = fma(left[i * n + k], right[k * n + j], sum);
            }
            product[i * n + j] = fma(scale, sum, i == j ? diagonal : 0);
        }
    }
    source->work[0] = product;
    source->work[1] = right;
}

// The limit of log2 |exp(A t)| / t, which is the greatest real part of an eigenvalue over log 2.
// Repeated
// squaring reaches t = 2^28, and the powers of two that are taken out on the way add up to the log.
static double draw_doubling_rate(hc_mode_source *source) {
    const uint32_t count = source->states * source->states;
    memset(source->work[0], 0, count * sizeof(double));
    for (int term = DRAW_SERIES_TERMS + 1; term > 0; term--) {
        draw_multiply(source, 1, ldexp(1, DRAW_STEP_EXPONENT) / term, source->A);
    }
    int64_t log_2_of_norm = 0;
    for (int i = 0; i < DRAW_SQUARINGS; i++) {
        double largest = 0;
        for (uint32_t k = 0; k < count; k++) {
            largest = fmax(largest, fabs(source->work[0][k]));
        }
        int exponent = 0;
        (void)frexp(largest, &exponent);
        draw_multiply(source, 0, ldexp(1, -2 * exponent), source->work[0]);
        log_2_of_norm = 2 * (log_2_of_norm + exponent);
    }
    return ldexp((double)log_2_of_norm, -DRAW_SQUARINGS - DRAW_STEP_EXPONENT);
}

// Whether A + A' + decay I + weight (B B' + C' C) is negative definite, by Cholesky's method.
static bool draw_dissipates(const hc_mode_source *source, double decay, double weight) {
    const uint32_t n = source->states;
    const uint32_t m = source->signals;
    double *factor = source->work[0];
    for (uint32_t i = 0; i < n; i++) {
        for (uint32_t j = 0; j <= i; j++) {
            double sum = 0;
            for (uint32_t k = 0; k < m; k++) {
                sum = fma(source->B[i * m + k], source->B[j * m + k], sum);
                sum = fma(source->C[k * n + i], source->C[k * n + j], sum);
            }
            sum =
                fma(weight, sum, i == j ? decay : 0) + source->A[i * n + j] + source->A[j * n + i];
            for (uint32_t k = 0; k < j; k++) {
                sum = fma(factor[i * n + k], factor[j * n + k], sum);
            }
            if (i == j && !(sum < 0)) {
                return false;
            }
            factor[i * n + j] = i == j ? sqrt(-sum) : -sum / factor[j * n + j];
        }
    }
    return true;
}

double hc_draw_mode(hc_mode_source *source) {
    const uint32_t n = source->states;
    // Past the paper's size the entries shrink, which keeps the spectrum where it was.
    const double deviation = n > DRAW_PAPER_STATES ? sqrt((double)DRAW_PAPER_STATES / n) : 1;
    draw_matrix(source, source->B, n * source->signals, 0.45 * deviation);
    draw_matrix(source, source->C, n * source->signals, 0.45 * deviation);
    do {
        draw_matrix(source, source->A, n * n, deviation);
        const double shift = fma(-draw_log_2, draw_doubling_rate(source), draw_abscissa);
        for (uint32_t i = 0; i < n; i++) {
            source->A[i * n + i] += shift;
        }
    } while (!draw_dissipates(source, 1, 0));
    double gain = 1;
    while (!draw_dissipates(source, 0, 1 / gain)) {
        gain *= 2;
    }
    for (int i = 0, exponent = ilogb(gain); i < DRAW_BISECTIONS; i++) {
        double lower = gain - ldexp(1, --exponent);
        gain = draw_dissipates(source, 0, 1 / lower) ? lower : gain;
    }
    return 1.01 * gain;
}
