#include "admm/eliminate.h"

#include "admm/compact.h"

#include <string.h>

// A Cholesky pivot below this share of its diagonal entry is mostly rounding error.
#define ELIMINATE_NOISE (64 * HC_EPSILON)

enum {
    ELIMINATE_CACHED_REALS = 1 << 17,
    ELIMINATE_LONG_LINK = 16 // reals that are worth a kernel's call
};

static const hc_node *eliminate_node(const hc_elimination *system, uint32_t index) {
    return index == HC_NO_INDEX ? NULL : &system->program->nodes[index];
}

size_t hc_elimination_work(const hc_node *node) {
    return hc_size_add(node->order, hc_size_max(hc_cholesky_work(node->order),
                                                hc_size_multiply(HC_QR_ROWS, node->order)));
}

// Adds the shared entries of a child's vector, from `first` on, to its parent's.
static void eliminate_pass_up(const hc_elimination *system, const hc_node *child,
                              const hc_link *link, size_t first, const hc_real *from, hc_real *to) {
    for (; link < child->links + child->link_count; link++, first = 0) {
        const hc_real *source = from + link->at + first;
        hc_real *target = to + link->in_parent + first;
        const size_t count = link->size - first;
        if (HC_VECTOR_KERNELS && count >= ELIMINATE_LONG_LINK) {
            system->kernels->combine(count, 1, target, 1, source, 0, source, target);
            continue;
        }
        for (size_t i = 0; i < count; i++) {
            target[i] += source[i];
        }
    }
}

// Rows on their way into a QR factor.
typedef struct eliminate_batch {
    hc_pace *pace;
    size_t order, count;
    hc_real *rows, *R;
} eliminate_batch;

static void eliminate_flush(eliminate_batch *batch) {
    hc_append_rows(batch->pace, batch->order, batch->count, batch->rows, batch->R);
    batch->count = 0;
}

// A cleared row to write, or NULL if that piece is not due.
static hc_real *eliminate_new_row(eliminate_batch *batch) {
    if (batch->count == HC_QR_ROWS) {
        eliminate_flush(batch);
    }
    hc_real *row = batch->rows + batch->count++ * batch->order;
    return hc_due(batch->pace, hc_move_flops(4, batch->order))
               ? memset(row, 0, batch->order * sizeof *row)
               : NULL;
}

static eliminate_batch eliminate_batch_of(const hc_elimination *system, const hc_node *node,
                                          hc_pace *pace, hc_real *work) {
    return (eliminate_batch){pace, node->order, 0, work, system->factors + node->factor};
}

void hc_factor_clear(const hc_elimination *system, const hc_node *node, hc_pace *pace) {
    hc_clear(pace, hc_packed_size(node->order), system->factors + node->factor);
}

void hc_factor_append(const hc_elimination *system, const hc_node *node, const hc_operator *map,
                      size_t first) {
    eliminate_batch batch = eliminate_batch_of(system, node, map->pace, map->work);
    const hc_real once = hc_sqrt(map->weight);
    const hc_real twice = hc_sqrt(2 * map->weight); // an entry off the diagonal counts twice
    for (size_t p = 0, q = first; p < map->n && batch.count < HC_QR_ROWS;) {
        if (q >= map->n) {
            q -= map->n - ++p;
            continue;
        }
        hc_real *row = eliminate_new_row(&batch);
        if (row) {
            hc_operator_derivative(map, p, q, p == q ? once : twice, row);
        }
        q++;
    }
    eliminate_flush(&batch);
}

// Behind its factor, a node keeps the shared entries of its diagonal for its parent. This is where
// the whole diagonal would start.
static size_t eliminate_kept_diagonal(const hc_node *node) {
    return hc_packed_size(node->order) - node->pivots;
}

// A place in what a finished child has left, which may have moved up.
static const hc_real *eliminate_left_by(const hc_elimination *system, const hc_node *child,
                                        size_t at) {
    return system->factors + child->factor + (at - hc_factor_spared(system->program, child));
}

// The diagonal of G, or of R'R, with the children's and before any elimination.
static void eliminate_find_diagonal(const hc_elimination *system, const hc_node *node,
                                    hc_pace *pace, hc_real *diagonal) {
    const size_t order = node->order;
    hc_clear(pace, order, diagonal);
    const hc_range due =
        hc_due_range(pace, order, hc_move_flops(1, system->damping == 0 ? 1 : order));
    for (size_t i = due.from; i < due.to; i++) {
        const hc_real *row = system->factors + node->factor + hc_packed_row(order, i);
        if (system->damping == 0) {
            diagonal[i] = row[i];
            continue;
        }
        for (size_t j = i; j < order; j++) {
            diagonal[j] += row[j] * row[j];
        }
    }
    if (!hc_due(pace, hc_move_flops(1, order))) {
        return;
    }
    for (const hc_node *child = eliminate_node(system, node->first_child); child;
         child = eliminate_node(system, child->next_sibling)) {
        eliminate_pass_up(system, child, child->links, 0,
                          eliminate_left_by(system, child, eliminate_kept_diagonal(child)),
                          diagonal);
    }
    memcpy(system->factors + node->factor + eliminate_kept_diagonal(node) + node->pivots,
           diagonal + node->pivots, (order - node->pivots) * sizeof *diagonal);
}

// The rows that a child has left, on their way to its parent.
typedef struct eliminate_remainder {
    const hc_elimination *system;
    const hc_node *child;
    eliminate_batch *batch;
} eliminate_remainder;

// They are a Schur complement to add, each to a row of its own; or rows of R to append.
static void eliminate_take_rows(const void *argument, hc_range rows, size_t scratch) {
    const eliminate_remainder *job = argument;
    const hc_node *child = job->child;
    const hc_link *link = child->links;
    (void)scratch;
    for (size_t at = child->pivots + rows.from; at < child->pivots + rows.to; at++) {
        while (at >= link->at + link->size) {
            link++;
        }
        const size_t i = at - link->at;
        hc_real *row = job->system->damping > 0
                           ? eliminate_new_row(job->batch)
                           : job->batch->R + hc_packed_row(job->batch->order, link->in_parent + i);
        if (row) {
            const size_t start = hc_packed_row(child->order, at);
            eliminate_pass_up(job->system, child, link, i,
                              eliminate_left_by(job->system, child, start), row);
        }
    }
}

static void eliminate_take_child(const hc_elimination *system, const hc_node *child,
                                 eliminate_batch *batch) {
    const eliminate_remainder job = {system, child, batch};
    const size_t rows = child->order - child->pivots;
    if (HC_CUT_STEPS && system->damping == 0) {
        hc_do_pieces(batch->pace, rows, hc_move_flops(1, rows), eliminate_take_rows, &job);
    } else {
        eliminate_take_rows(&job, (hc_range){0, rows}, 0);
    }
}

void hc_factor_finish(const hc_elimination *system, const hc_node *node, const hc_real *curvature,
                      hc_real curvature_weight, hc_pace *pace, hc_real *work) {
    hc_real *diagonal = work;
    eliminate_batch batch = eliminate_batch_of(system, node, pace, work + node->order);
    eliminate_find_diagonal(system, node, pace, diagonal);
    for (const hc_node *child = eliminate_node(system, node->first_child); child;
         child = eliminate_node(system, child->next_sibling)) {
        eliminate_take_child(system, child, &batch);
    }
    for (size_t i = 0; i < node->pivots; i++) {
        const hc_real extra = curvature ? curvature_weight * curvature[i] : 0;
        hc_real *row = system->damping > 0 ? eliminate_new_row(&batch) : NULL;
        if (row) {
            row[i] = hc_sqrt(extra) + system->damping * hc_sqrt(diagonal[i]);
        } else if (system->damping == 0 && hc_due(pace, 1)) {
            batch.R[hc_packed_row(node->order, i) + i] += extra;
            diagonal[i] *= ELIMINATE_NOISE;
        }
    }
    if (system->damping == 0) {
        hc_cholesky(pace, node->order, node->pivots, diagonal, batch.R, batch.rows);
        return;
    }
    eliminate_flush(&batch);
    const hc_range due = hc_due_range(pace, node->pivots, 1);
    for (size_t i = due.from; i < due.to; i++) {
        hc_real *pivot = batch.R + hc_packed_row(node->order, i) + i;
        *pivot = *pivot > 0 ? 1 / *pivot : 0;
    }
}

size_t hc_factor_dropped(const hc_elimination *system, const hc_node *node) {
    const hc_real *factor = system->factors + node->factor;
    return system->damping == 0 ? hc_dropped_pivots(node->order, node->pivots, factor) : 0;
}

void hc_solve_up(const hc_elimination *system, const hc_node *node, hc_pace *pace) {
    hc_real *step = hc_vectors_of(system->program, node).step;
    for (const hc_node *child = eliminate_node(system, node->first_child); child;
         child = eliminate_node(system, child->next_sibling)) {
        if (hc_due(pace, hc_move_flops(1, child->order - child->pivots))) {
            eliminate_pass_up(system, child, child->links, 0,
                              hc_vectors_of(system->program, child).step, step);
        }
    }
    if (hc_factor_spared(system->program, node) == 0) {
        hc_forward(pace, node->order, node->pivots, system->factors + node->factor, step);
    } else if (hc_due(pace, hc_move_flops(node->pivots, node->order))) {
        hc_narrow_forward(node, system->factors + node->factor, step);
    }
}

// A large network's factors come from memory, and the processor does not foresee a solve that
// goes backward through them.
static void eliminate_prefetch(const hc_elimination *system, const hc_node *node) {
#if HC_VECTOR_KERNELS
    const size_t size = hc_packed_size(node->order);
    const bool cached = system->program->factor_reals < ELIMINATE_CACHED_REALS;
    for (size_t at = 0; !cached && size < ELIMINATE_CACHED_REALS / 8 && at < size;
         at += 64 / sizeof(hc_real)) {
        __builtin_prefetch(system->factors + node->factor + at);
    }
#else
    (void)system;
    (void)node;
#endif
}

void hc_solve_down(const hc_elimination *system, const hc_node *node, hc_pace *pace) {
    const hc_vectors own = hc_vectors_of(system->program, node);
    eliminate_prefetch(system, node);
    if (hc_factor_spared(system->program, node) == 0) {
        hc_backward(pace, node->order, node->pivots, system->factors + node->factor, own.step);
    } else if (hc_due(pace, hc_move_flops(node->pivots, node->order))) {
        hc_narrow_backward(node, system->factors + node->factor, own.step);
    }
    if (!hc_due(pace, hc_move_flops(1, node->order))) {
        return;
    }
    system->kernels->combine(node->order, 1, own.x, 1, own.step, 0, own.x, own.x);
    for (const hc_node *child = eliminate_node(system, node->first_child); child;
         child = eliminate_node(system, child->next_sibling)) {
        hc_real *step = hc_vectors_of(system->program, child).step;
        for (const hc_link *link = child->links; link < child->links + child->link_count; link++) {
            memcpy(step + link->at, own.step + link->in_parent, link->size * sizeof *step);
        }
    }
}
