#include "admm/gram.h"

#include "admm/pattern.h"

// The rows of G that belong to the matrix variable of a term.
typedef struct gram_job {
    const hc_operator *map;
    const hc_term *term;
    const hc_pattern *pattern;
    bool whole; // in one piece; otherwise a piece is a place, or a row of the variable
    size_t order;
    hc_real *G;
} gram_job;

// Two matrix variables meet in Kronecker products of blocks of K, which starts the work.
static void gram_add_tile(const gram_job *job, const hc_term *b, hc_range pieces) {
    const hc_operator *map = job->map;
    const hc_term *a = job->term;
    const size_t stride = map->row_count;
    const hc_real *left = map->work + a->left * stride, *right = map->work + a->right * stride;
    const hc_kronecker pairs[2] = {{left + b->left, right + b->right},
                                   {left + b->right, right + b->left}};
    const size_t pair_count = a->left == a->right || b->left == b->right ? 1 : 2;
    const hc_real alpha =
        (hc_real)(a->weight * b->weight) * (pair_count == 1 ? 4 : 2) * map->weight;
    const hc_tile tile = {
        job->order, a->at, b->at, a->rows, b->rows, pieces.from, job->whole ? a->rows : pieces.to};
    const hc_pattern *across = hc_term_pattern(map, b);
    if (job->pattern || across) {
        const hc_pattern_tile sparse = {tile, job->pattern, across, a == b};
        map->patterns->steps->gram(&sparse, alpha, pair_count, pairs, stride, job->G);
    } else {
        map->pace->kernels->gram(&tile, alpha, pair_count, pairs, stride, job->G);
    }
}

static void gram_add_rows(const void *argument, hc_range pieces, size_t scratch) {
    const gram_job *job = argument;
    (void)scratch;
    for (const hc_term *b = job->map->terms; b < job->map->terms_end; b++) {
        if (b->matrix && job->term->at <= b->at) {
            gram_add_tile(job, b, pieces);
        }
    }
}

// A scalar's column of G is the adjoint applied to its own derivative. Where two scalars meet,
// the earlier one writes the entry.
static void gram_add_scalar(const hc_operator *map, const hc_term *scalar, size_t order,
                            hc_real *G) {
    const size_t n = map->n;
    const hc_real *L = map->rows + scalar->left * n, *R = map->rows + scalar->right * n;
    hc_real *column = map->work, *derivative = column + order;
    hc_operator inner = *map;
    inner.work = derivative + hc_packed_size(n);
    hc_multiply_dense(map->pace, n, n, scalar->rows, 2 * (hc_real)scalar->weight, L, R, inner.work,
                      HC_TRANSPOSED);
    if (hc_due(map->pace, hc_move_flops(n, n))) {
        map->pace->kernels->pack(n, 1, inner.work, false, derivative);
    }
    hc_clear(map->pace, order, column);
    hc_operator_adjoint(&inner, derivative, column);
    if (!hc_due(map->pace, hc_move_flops(1, order))) {
        return;
    }
    for (const hc_term *term = map->terms; term < map->terms_end; term++) {
        if (term->variable == HC_NO_INDEX || (!term->matrix && term < scalar)) {
            continue;
        }
        const size_t end = term->at + hc_term_unknowns(map, term);
        for (size_t i = term->at, j = scalar->at; i < end; i++) {
            G[i < j ? hc_packed_row(order, i) + j : hc_packed_row(order, j) + i] += column[i];
        }
    }
}

size_t hc_gram_work(const hc_program *program, const hc_lmi *lmi, size_t order) {
    const size_t column = hc_size_add(order, hc_size_packed(lmi->order));
    return hc_size_max(hc_size_multiply(lmi->rows, hc_size_add(lmi->rows, lmi->order)),
                       hc_size_add(column, hc_operator_work(program, lmi)));
}

void hc_gram_add(const hc_operator *map, size_t order, hc_real *G) {
    const size_t n = map->n, count = map->row_count;
    hc_real *K = map->work, *columns = K + count * count;
    if (hc_due(map->pace, hc_move_flops(count, n))) {
        map->pace->kernels->transpose(count, n, map->rows, n, columns, count);
    }
    hc_multiply_dense(map->pace, count, count, n, 1, map->rows, columns, K, HC_SYMMETRIC);
    for (const hc_term *term = map->terms; term < map->terms_end; term++) {
        const hc_pattern *pattern = hc_term_pattern(map, term);
        const gram_job job = {map,   term, pattern, !pattern && term->rows <= HC_SMALL_TILE,
                              order, G};
        const size_t pieces = pattern ? pattern->count : job.whole ? 1 : term->rows;
        const size_t rows = pattern ? 1 : job.whole ? hc_packed_size(term->rows) : term->rows;
        if (term->matrix) {
            hc_do_pieces(map->pace, pieces, hc_move_flops(2 * rows, order - term->at),
                         gram_add_rows, &job);
        }
    }
    for (const hc_term *term = map->terms; term < map->terms_end; term++) {
        if (!term->matrix && term->variable != HC_NO_INDEX) {
            gram_add_scalar(map, term, order, G);
        }
    }
}
