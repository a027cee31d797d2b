#include "linalg/paced.h"

#include "linalg/vector.h"

#include <string.h>

// The rows, columns or reals of a piece.
enum {
    PACED_PRODUCT_ROWS = 12,
    PACED_SYMMETRIC_ROWS = HC_VECTOR_KERNELS ? 64 : 6,
    PACED_PANEL_COLUMNS = HC_PANEL_WIDTH / 2,
    PACED_CLEARED_REALS = 1 << 14
};

static size_t paced_count(size_t n, size_t each) {
    return (n + each - 1) / each;
}

static size_t paced_at_most(size_t count, size_t limit) {
    return count < limit ? count : limit;
}

// The rows that are due, in pieces of `each`. A row takes `flops`.
static inline hc_range paced_due_rows(hc_pace *pace, size_t rows, size_t each, size_t flops) {
    if (hc_is_whole(pace)) {
        return (hc_range){0, rows};
    }
    const hc_range due = hc_count_due(pace, paced_count(rows, each), each * flops);
    return (hc_range){due.from * each, paced_at_most(due.to * each, rows)};
}

typedef struct paced_product {
    const hc_kernels *kernels;
    const hc_product *of;
} paced_product;

// The rows from i up to `end`, from column j on.
static void paced_product_part(const paced_product *job, size_t i, size_t end, size_t j) {
    const hc_product *p = job->of;
    const hc_view A = {p->A.at + i * p->A.row_step, p->A.row_step, p->A.column_step};
    job->kernels->product(end - i, p->n - j, p->k, p->alpha, &A, p->B + j, p->B_stride, p->add,
                          p->C + i * p->C_stride + j, p->C_stride);
}

// The last piece takes the rows that are left over: a kernel sums very few rows in another order.
static void paced_product_rows(const void *argument, hc_range pieces, size_t scratch) {
    const paced_product *job = argument;
    const size_t end = pieces.to * PACED_PRODUCT_ROWS, m = job->of->m;
    (void)scratch;
    paced_product_part(job, pieces.from * PACED_PRODUCT_ROWS,
                       end + PACED_PRODUCT_ROWS > m ? m : end, 0);
}

static void paced_symmetric_rows(const void *argument, hc_range pieces, size_t scratch) {
    const paced_product *job = argument;
    const size_t n = job->of->n, stride = job->of->C_stride;
    hc_real *C = job->of->C;
    (void)scratch;
    for (size_t piece = pieces.from; piece < pieces.to; piece++) {
        const size_t i = piece * PACED_SYMMETRIC_ROWS;
        const size_t end = paced_at_most(i + PACED_SYMMETRIC_ROWS, n);
        paced_product_part(job, i, end, i);
        if (end < n) {
            job->kernels->transpose(end - i, n - end, C + i * stride + end, stride,
                                    C + end * stride + i, stride);
        }
    }
}

void hc_multiply_in_pieces(hc_pace *pace, const hc_product *p) {
    const size_t row_flops = 2 * p->n * p->k;
    const paced_product job = {pace->kernels, p};
    if (HC_SPECIAL_LOOPS && p->symmetric && p->n > HC_SYMMETRIC_FROM) {
        hc_do_pieces(pace, paced_count(p->n, PACED_SYMMETRIC_ROWS),
                     PACED_SYMMETRIC_ROWS / 2 * row_flops, paced_symmetric_rows, &job);
    } else if (!HC_CUT_STEPS || p->m < 2 * (size_t)PACED_PRODUCT_ROWS) {
        if (hc_due(pace, p->m * row_flops)) {
            paced_product_part(&job, 0, p->m, 0);
        }
    } else {
        hc_do_pieces(pace, p->m / PACED_PRODUCT_ROWS, PACED_PRODUCT_ROWS * row_flops,
                     paced_product_rows, &job);
    }
}

// A matrix or a vector of order n, of which the first `depth` rows are finished.
typedef struct paced_panel {
    const hc_kernels *kernels;
    size_t n, depth;
    hc_real *G, *work;
} paced_panel;

static void paced_clear_reals(const void *argument, hc_range pieces, size_t scratch) {
    const paced_panel *job = argument;
    const size_t from = pieces.from * PACED_CLEARED_REALS;
    const size_t to = paced_at_most(pieces.to * PACED_CLEARED_REALS, job->n);
    (void)scratch;
    memset(job->G + from, 0, (to - from) * sizeof *job->G);
}

// The first touch of a page costs several times the clearing.
void hc_clear(hc_pace *pace, size_t count, hc_real *reals) {
    if (hc_is_whole(pace)) {
        memset(reals, 0, count * sizeof *reals);
        return;
    }
    paced_panel job = {.n = count};
    job.G = reals;
    hc_do_pieces(pace, paced_count(count, PACED_CLEARED_REALS),
                 paced_at_most(count, PACED_CLEARED_REALS) * 4 * HC_MOVE_FLOPS, paced_clear_reals,
                 &job);
}

static void paced_subtract_panel(const void *argument, hc_range pieces, size_t scratch) {
    const paced_panel *job = argument;
    const size_t to = HC_PANEL_DEPTH + pieces.to * PACED_PANEL_COLUMNS;
    job->kernels->subtract_panel(job->n, job->depth,
                                 HC_PANEL_DEPTH + pieces.from * PACED_PANEL_COLUMNS,
                                 paced_at_most(to, job->n), job->G, job->work + scratch);
}

static void paced_factor_rows(hc_pace *pace, size_t n, size_t rows, size_t pivots,
                              const hc_real *least, hc_real *G) {
    const hc_range due = paced_due_rows(pace, rows, HC_FACTOR_ROWS, n * pivots);
    if (due.from < due.to) {
        pace->kernels->factor_rows(n, due.from, due.to, pivots, least, G);
    }
}

// A large matrix is factored a panel of rows at a time, which is then subtracted from the rest.
void hc_cholesky(hc_pace *pace, size_t n, size_t pivots, const hc_real *least, hc_real *G,
                 hc_real *work) {
    while (HC_VECTOR_KERNELS && pace->kernels->subtract_panel && n > HC_PANEL_FROM && pivots > 0) {
        const size_t depth = paced_at_most(pivots, HC_PANEL_DEPTH);
        paced_panel job = {pace->kernels, n, depth, G, NULL};
        job.work = work;
        paced_factor_rows(pace, n, HC_PANEL_DEPTH, depth, least, G);
        hc_do_pieces(pace, paced_count(n - HC_PANEL_DEPTH, PACED_PANEL_COLUMNS),
                     PACED_PANEL_COLUMNS * n * depth, paced_subtract_panel, &job);
        G += hc_packed_row(n, depth) + depth;
        least = least != NULL ? least + depth : NULL;
        n -= depth;
        pivots -= depth;
    }
    if (pivots > 0) {
        paced_factor_rows(pace, n, n, pivots, least, G);
    }
}

size_t hc_dropped_pivots(size_t n, size_t pivots, const hc_real *U) {
    size_t dropped = 0;
    for (size_t i = 0; i < pivots; U += n - i, i++) {
        dropped += *U == 0;
    }
    return dropped;
}

bool hc_is_definite(const hc_kernels *kernels, size_t n, hc_real *packed, hc_real *work) {
    hc_pace pace = hc_unpaced(kernels);
    hc_cholesky(&pace, n, n, NULL, packed, work);
    return hc_dropped_pivots(n, n, packed) == 0;
}

// The last rows of a packed factor are a factor themselves.
void hc_forward(hc_pace *pace, size_t n, size_t pivots, const hc_real *U, hc_real *b) {
    const hc_range due = paced_due_rows(pace, pivots, HC_SOLVE_ROWS, n * HC_MOVE_FLOPS);
    const size_t i = due.from;
    if (i < due.to) {
        pace->kernels->forward(n - i, due.to - i, U + hc_packed_row(n, i) + i, b + i);
    }
}

void hc_backward(hc_pace *pace, size_t n, size_t pivots, const hc_real *U, hc_real *b) {
    const size_t end =
        hc_is_whole(pace) ? pivots : paced_count(pivots, HC_SOLVE_ROWS) * HC_SOLVE_ROWS;
    const hc_range due = paced_due_rows(pace, end, HC_SOLVE_ROWS, n * HC_MOVE_FLOPS);
    const size_t i = end - due.to;
    if (due.from < due.to) {
        pace->kernels->backward(n - i, paced_at_most(end - due.from, pivots) - i,
                                U + hc_packed_row(n, i) + i, b + i);
    }
}

// The first piece is the short one.
void hc_append_rows(hc_pace *pace, size_t n, size_t count, hc_real *X, hc_real *R) {
    const size_t spare = hc_is_whole(pace) ? 0 : paced_count(n, HC_SOLVE_ROWS) * HC_SOLVE_ROWS - n;
    const hc_range due = paced_due_rows(pace, n + spare, HC_SOLVE_ROWS, n * 2 * HC_MOVE_FLOPS);
    if (due.from < due.to) {
        pace->kernels->append_rows(n, due.from > 0 ? due.from - spare : 0, due.to - spare, count, X,
                                   R);
    }
}
