#include "linear/schur.h"

#include "base/sort.h"

#include <string.h>

enum {
    SCHUR_BALANCING_SWEEPS = 60,
    SCHUR_WORD = 32
};

void hc_schur_carve(hc_schur *schur, size_t n, hc_carver *carver) {
    schur->n = n;
    schur->T = HC_CARVE(carver, hc_real, n, n);
    schur->U = HC_CARVE(carver, hc_real, n, n);
    schur->inverse = HC_CARVE(carver, hc_real, n, n);
    schur->real = HC_CARVE(carver, hc_real, n, 1);
    schur->imaginary = HC_CARVE(carver, hc_real, n, 1);
    schur->scale = HC_CARVE(carver, hc_real, n, 1);
    schur->order = HC_CARVE(carver, uint32_t, n, 1);
    schur->group = HC_CARVE(carver, uint32_t, n, 1);
}

void hc_schur_begin(hc_schur *schur, bool balance) {
    schur->arranged = false;
    schur->balancing = balance ? SCHUR_BALANCING_SWEEPS : 0;
    schur->qr = (hc_qr){.n = schur->n,
                        .T = schur->T,
                        .vectors = schur->inverse,
                        .real = schur->real,
                        .imaginary = schur->imaginary};
}

static bool schur_bit(const uint32_t *row, size_t j) {
    return row[j / SCHUR_WORD] >> j % SCHUR_WORD & 1U;
}

// Bit j of row i <- whether state j drives state i by any path, or is state i (Warshall).
static void schur_close_paths(const hc_schur *schur, size_t words, uint32_t *bits) {
    const size_t n = schur->n;
    memset(bits, 0, n * words * sizeof *bits);
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            const uint32_t drives = i == j || schur->T[i * n + j] != 0;
            bits[i * words + j / SCHUR_WORD] |= drives << j % SCHUR_WORD;
        }
    }
    for (size_t k = 0; k < n; k++) {
        for (uint32_t *row = bits; row < bits + n * words; row += words) {
            for (size_t w = schur_bit(row, k) ? 0 : words; w < words; w++) {
                row[w] |= bits[k * words + w];
            }
        }
    }
}

// A state's two keys are the number of states that do not drive it, and the first of its group.
static bool schur_precedes(const void *a, const void *b, const void *context) {
    const size_t i = *(const uint32_t *)a, j = *(const uint32_t *)b;
    const uint32_t *first = (const uint32_t *)context + 2 * i;
    const uint32_t *second = (const uint32_t *)context + 2 * j;
    if (first[0] != second[0]) {
        return first[0] < second[0];
    }
    return first[1] != second[1] ? first[1] < second[1] : i < j;
}

// Orders the states so that T is block upper triangular.
static void schur_arrange(hc_schur *schur, hc_dense *dense) {
    const size_t n = schur->n, words = (n + SCHUR_WORD - 1) / SCHUR_WORD;
    uint32_t *keys = hc_dense_spare(dense), *bits = keys + 2 * n;
    schur_close_paths(schur, words, bits);
    for (uint32_t i = 0; i < n; i++) {
        uint32_t *key = keys + (size_t)2 * i;
        key[0] = 0;
        key[1] = schur->order[i] = i;
        for (uint32_t j = 0; j < n; j++) {
            const bool drives = schur_bit(bits + i * words, j);
            key[0] += !drives;
            key[1] = j < key[1] && drives && schur_bit(bits + j * words, i) ? j : key[1];
        }
    }
    hc_sort_distinct(schur->order, (uint32_t)n, sizeof *schur->order, schur_precedes, keys);
    memcpy(schur->U, schur->T, n * n * sizeof *schur->U);
    memset(schur->inverse, 0, n * n * sizeof *schur->inverse);
    for (uint32_t i = 0; i < n; i++) {
        const size_t state = schur->order[i], before = schur->order[i ? i - 1 : 0];
        const bool joins = i > 0 && keys[2 * state + 1] == keys[2 * before + 1];
        schur->group[i] = joins ? schur->group[i - 1] : i;
        schur->inverse[i * n + state] = schur->scale[state] = 1;
        for (size_t j = 0; j < n; j++) {
            schur->T[i * n + j] = schur->U[state * n + schur->order[j]];
        }
    }
    dense->work += (double)n * (double)n * (double)(n + 200);
}

size_t hc_schur_group_end(const hc_schur *schur, size_t k) {
    size_t end = k + 1;
    while (end < schur->n && schur->group[end] == schur->group[k]) {
        end++;
    }
    return end;
}

// Osborne's step within a state's group, by a power of two. Returns whether it did anything.
static bool schur_balance_state(hc_schur *schur, size_t i) {
    const size_t n = schur->n, end = hc_schur_group_end(schur, i);
    hc_real row = 0, column = 0;
    for (size_t j = schur->group[i]; j < end; j++) {
        row += j == i ? 0 : hc_abs(schur->T[i * n + j]);
        column += j == i ? 0 : hc_abs(schur->T[j * n + i]);
    }
    const hc_real factor = hc_power_of_two(hc_sqrt(2 * row) / hc_sqrt(column));
    const hc_real own = hc_abs(schur->T[i * n + i]) / 16;
    if (!(row / factor + column * factor + own < HC_REAL(0.95) * (row + column + own))) {
        return false;
    }
    for (size_t j = 0; j < n; j++) {
        schur->T[i * n + j] /= factor;
        schur->T[j * n + i] *= factor;
    }
    schur->scale[schur->order[i]] *= factor;
    return true;
}

static void schur_finish(hc_schur *schur, const hc_dense *dense) {
    const size_t n = schur->n;
    dense->kernels->transpose(n, n, schur->inverse, n, schur->U, n);
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            schur->U[i * n + j] *= schur->scale[i];
            schur->inverse[i * n + j] /= schur->scale[j];
        }
        schur->qr.failed |= !(hc_abs(schur->real[i]) + hc_abs(schur->imaginary[i]) <= HC_REAL_MAX);
    }
}

bool hc_schur_step(hc_schur *schur, hc_dense *dense) {
    if (!schur->arranged) {
        schur_arrange(schur, dense);
        schur->arranged = true;
    } else if (schur->balancing > 0) {
        bool changed = false;
        for (size_t i = 0; i < schur->n; i++) {
            changed |= schur_balance_state(schur, i);
        }
        schur->balancing = changed ? schur->balancing - 1 : 0;
        dense->work += 100.0 * (double)(schur->n * schur->n);
    } else if (hc_qr_step(&schur->qr, dense)) {
        schur_finish(schur, dense);
        return true;
    }
    return false;
}

size_t hc_schur_worst(const hc_schur *schur, bool discrete) {
    size_t worst = 0;
    for (size_t k = 1; k < schur->n; k++) {
        if (hc_schur_growth(schur, k, discrete) > hc_schur_growth(schur, worst, discrete)) {
            worst = k;
        }
    }
    return worst;
}
