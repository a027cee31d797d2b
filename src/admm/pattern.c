#include "admm/pattern.h"

#include <string.h>

enum {
    PATTERN_DENSE_SHARE = 16, // with a place in so many entries, a full product is quicker
    PATTERN_COLUMNS = 128,    // of a piece
    PATTERN_PLACE_FLOPS = 32  // for each column: a place's 4 operations wait for the cache
};

static bool pattern_is_dense(const hc_pattern *pattern) {
    return pattern->count >= (size_t)pattern->order * pattern->order / PATTERN_DENSE_SHARE;
}

// A sparse term's share of F or of its adjoint.
typedef struct pattern_job {
    const hc_operator *map;
    const hc_pattern *pattern;
    hc_real weight;
    const hc_real *R, *in;
    hc_real *out;
} pattern_job;

static void pattern_multiply_columns(const void *argument, hc_range pieces, size_t scratch) {
    const pattern_job *job = argument;
    const hc_kernels *kernels = job->map->pace->kernels;
    const size_t n = job->map->n, first = pieces.from * PATTERN_COLUMNS;
    const size_t width =
        (pieces.to * PATTERN_COLUMNS < n ? pieces.to * PATTERN_COLUMNS : n) - first;
    const hc_real *R = job->R + first;
    hc_real *T = job->out + first;
    (void)scratch;
    for (size_t i = 0; i < job->pattern->order; i++) {
        memset(T + i * n, 0, width * sizeof *T);
    }
    for (size_t e = 0; e < job->pattern->count; e++) {
        const size_t i = job->pattern->places[e].row * n, j = job->pattern->places[e].column * n;
        const hc_real entry = job->weight * job->in[e];
        kernels->combine(width, 1, T + i, entry, R + j, 0, R + j, T + i);
        kernels->combine(width, 1, T + j, entry, R + i, 0, R + i, T + j);
    }
}

static void pattern_multiply(const hc_operator *map, const hc_term *term, const hc_real *x,
                             hc_real *square, hc_real *T) {
    const hc_pattern *pattern = hc_term_pattern(map, term);
    const size_t n = map->n, k = term->rows;
    const pattern_job job = {
        map, pattern, (hc_real)term->weight, map->rows + term->right * n, x + term->at, T};
    if (!pattern_is_dense(pattern)) {
        hc_do_pieces(map->pace, (n + PATTERN_COLUMNS - 1) / PATTERN_COLUMNS,
                     (pattern->count + k) * PATTERN_COLUMNS * PATTERN_PLACE_FLOPS,
                     pattern_multiply_columns, &job);
        return;
    }
    if (hc_due(map->pace, hc_move_flops(k, k))) {
        memset(square, 0, k * k * sizeof *square);
        for (size_t e = 0; e < pattern->count; e++) {
            const size_t i = pattern->places[e].row, j = pattern->places[e].column;
            square[i * k + j] = square[j * k + i] = i == j ? 2 * job.in[e] : job.in[e];
        }
    }
    hc_multiply_dense(map->pace, k, n, k, job.weight, square, job.R, T, 0);
}

static void pattern_gather_places(const void *argument, hc_range pieces, size_t scratch) {
    const pattern_job *job = argument;
    const hc_kernels *kernels = job->map->pace->kernels;
    const size_t n = job->map->n;
    (void)scratch;
    for (size_t e = pieces.from; e < pieces.to; e++) {
        const size_t i = job->pattern->places[e].row * n, j = job->pattern->places[e].column * n;
        job->out[e] += job->weight * (kernels->dot(n, job->R + i, job->in + j) +
                                      kernels->dot(n, job->R + j, job->in + i));
    }
}

// Place (i, j) gets 2 weight (S_ij + S_ji), for S = R M L'.
static void pattern_gather(const hc_operator *map, const hc_term *term, const hc_real *LM,
                           const hc_real *ML, hc_real *square, hc_real *gradient) {
    const hc_pattern *pattern = hc_term_pattern(map, term);
    const size_t n = map->n, k = term->rows;
    hc_real *own = gradient + term->at;
    const pattern_job job = {map,
                             pattern,
                             2 * (hc_real)term->weight * map->weight,
                             map->rows + term->right * n,
                             LM + term->left * n,
                             own};
    if (!pattern_is_dense(pattern)) {
        hc_do_pieces(map->pace, pattern->count, n * PATTERN_PLACE_FLOPS, pattern_gather_places,
                     &job);
        return;
    }
    hc_multiply(
        map->pace,
        &(hc_product){
            k, k, n, 1, {job.R, n, 1}, ML + term->left, map->left_rows, square, k, false, false});
    if (hc_due(map->pace, hc_move_flops(k, k))) {
        for (size_t e = 0; e < pattern->count; e++) {
            const size_t i = pattern->places[e].row, j = pattern->places[e].column;
            own[e] += job.weight * (square[i * k + j] + square[j * k + i]);
        }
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
    const size_t m = tile->at.m, from = tile->at.from, to = tile->at.to;
    const size_t first = tile->down ? from : hc_packed_row(m, from) + from;
    const size_t end = tile->down ? to : hc_packed_row(m, to) + to;
    hc_pattern_place next = {(uint32_t)from, (uint32_t)from}; // in the packed order
    for (size_t e = first; e < end; e++) {
        const hc_pattern_place place = tile->down ? tile->down->places[e] : next;
        const size_t i = place.row * stride, j = place.column * stride;
        for (const hc_kronecker *pair = pairs; pair < pairs + pair_count; pair++) {
            const pattern_lines lines = {pair->A + i, pair->B + i, pair->A + j, pair->B + j};
            pattern_gram_row(tile, e, alpha, lines, G);
        }
        if (++next.column == m) {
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
