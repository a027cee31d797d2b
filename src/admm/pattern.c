#include "admm/pattern.h"

#include <string.h>

enum {
    PATTERN_DENSE_SHARE = 16 // with a place in so many entries, a full product is quicker
};

static bool pattern_is_dense(const hc_pattern *pattern) {
    return pattern->count >= (size_t)pattern->order * pattern->order / PATTERN_DENSE_SHARE;
}

static void pattern_multiply(const hc_operator *map, const hc_term *term, const hc_real *x,
                             hc_real *square, hc_real *T) {
    const hc_pattern *pattern = hc_term_pattern(map, term);
    const size_t n = map->n, k = term->rows;
    const hc_real *R = map->rows + term->right * n;
    const bool dense = pattern_is_dense(pattern);
    memset(dense ? square : T, 0, k * (dense ? k : n) * sizeof *T);
    for (size_t e = 0; e < pattern->count; e++) {
        const size_t i = pattern->places[e].row, j = pattern->places[e].column;
        const hc_real entry = (hc_real)term->weight * x[term->at + e];
        if (dense) {
            square[i * k + j] += entry;
            square[j * k + i] += entry;
        } else {
            map->kernels->combine(n, 1, T + i * n, entry, R + j * n, 0, R + j * n, T + i * n);
            map->kernels->combine(n, 1, T + j * n, entry, R + i * n, 0, R + i * n, T + j * n);
        }
    }
    if (dense) {
        map->kernels->product(k, n, k, 1, &(hc_view){square, k, 1}, R, n, false, T, n);
    }
}

// Place (i, j) gets 2 weight (S_ij + S_ji), for S = R M L'.
static void pattern_gather(const hc_operator *map, const hc_term *term, const hc_real *LM,
                           const hc_real *ML, hc_real *square, hc_real *gradient) {
    const hc_pattern *pattern = hc_term_pattern(map, term);
    const size_t n = map->n, k = term->rows;
    const hc_real *R = map->rows + term->right * n, *own = LM + term->left * n;
    const hc_real weight = 2 * (hc_real)term->weight * map->weight;
    const bool dense = pattern_is_dense(pattern);
    if (dense) {
        map->kernels->product(k, k, n, 1, &(hc_view){R, n, 1}, ML + term->left, map->left_rows,
                              false, square, k);
    }
    for (size_t e = 0; e < pattern->count; e++) {
        const size_t i = pattern->places[e].row, j = pattern->places[e].column;
        const hc_real sum = dense ? square[i * k + j] + square[j * k + i]
                                  : map->kernels->dot(n, R + i * n, own + j * n) +
                                        map->kernels->dot(n, R + j * n, own + i * n);
        gradient[term->at + e] += weight * sum;
    }
}

// Rows i and j of A and of B.
typedef struct pattern_lines {
    const hc_real *A_i, *B_i, *A_j, *B_j;
} pattern_lines;

static inline hc_real pattern_meet(const pattern_lines *lines, size_t k, size_t l) {
    return (lines->A_i[k] * lines->B_j[l] + lines->A_i[l] * lines->B_j[k]) +
           (lines->B_i[k] * lines->A_j[l] + lines->B_i[l] * lines->A_j[k]);
}

// Adds to the row of the tile's unknown number `number`.
static void pattern_gram_row(const hc_pattern_tile *tile, size_t number, hc_real alpha,
                             pattern_lines lines, hc_real *G) {
    hc_real *row = G + hc_packed_row(tile->at.order, tile->at.row + number) + tile->at.column;
    const hc_pattern *across = tile->across;
    for (size_t e = tile->diagonal ? number : 0; across && e < across->count; e++) {
        row[e] += alpha * pattern_meet(&lines, across->places[e].row, across->places[e].column);
    }
    for (size_t k = 0; !across && k < tile->at.n; k++) {
        for (size_t l = k; l < tile->at.n; l++) {
            *row++ += alpha * pattern_meet(&lines, k, l);
        }
    }
}

static void pattern_gram(const hc_pattern_tile *tile, hc_real alpha, size_t pair_count,
                         const hc_kronecker *pairs, size_t stride, hc_real *G) {
    const size_t count = tile->down ? tile->down->count : hc_packed_size(tile->at.m);
    hc_pattern_place next = {0, 0}; // in the packed order
    for (size_t e = 0; e < count; e++) {
        const hc_pattern_place place = tile->down ? tile->down->places[e] : next;
        const size_t i = place.row * stride, j = place.column * stride;
        for (const hc_kronecker *pair = pairs; pair < pairs + pair_count; pair++) {
            const pattern_lines lines = {pair->A + i, pair->B + i, pair->A + j, pair->B + j};
            pattern_gram_row(tile, e, alpha, lines, G);
        }
        if (++next.column == tile->at.m) {
            next.column = ++next.row;
        }
    }
}

static void pattern_derivative(const hc_operator *map, const hc_term *term, size_t p, size_t q,
                               hc_real scale, hc_real *entries) {
    const hc_pattern *pattern = hc_term_pattern(map, term);
    const size_t n = map->n;
    const hc_real *L = map->rows + term->left * n, *R = map->rows + term->right * n;
    for (size_t e = 0; e < pattern->count; e++) {
        const size_t i = pattern->places[e].row * n, j = pattern->places[e].column * n;
        entries[e] += scale * pattern_meet(&(pattern_lines){L + i, R + i, L + j, R + j}, p, q);
    }
}

const hc_pattern_steps hc_pattern_steps_table = {pattern_multiply, pattern_gather, pattern_gram,
                                                 pattern_derivative};
