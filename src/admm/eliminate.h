// The least-squares step, one node at a time: multifrontal factors and triangular solves. These are
// parts of a job: see linalg/pace.h.
#ifndef HC_ADMM_ELIMINATE_H
#define HC_ADMM_ELIMINATE_H

#include "admm/operator.h"

// A node's vectors, each of its order.
typedef struct hc_vectors {
    hc_real *x;
    hc_real *step;  // the right-hand side on the way up the tree, the step on the way down
    hc_real *trace; // the derivative of the trace of its inequalities, in the first metric
} hc_vectors;

typedef struct hc_elimination {
    const hc_program *program;
    const hc_kernels *kernels;
    hc_real *factors; // [hc_program.factor_reals]
    // 0 for Cholesky factors of the Gram matrix. Otherwise the factors come from a QR
    // factorisation, which does not square the condition, with this relative damping.
    hc_real damping;
} hc_elimination;

static inline hc_vectors hc_vectors_of(const hc_program *program, const hc_node *node) {
    hc_real *x = program->state + node->vectors;
    const size_t order = node->order;
    return (hc_vectors){x, x + order, x + 2 * order};
}

// The scratch that the functions here take, beside the operator's.
size_t hc_elimination_work(const hc_node *node);

// A factorisation clears a node, adds each of its inequalities, and then, after its children,
// finishes it. `curvature[pivots]` is added to the diagonal, unless it is NULL. A Cholesky factor
// takes an inequality through hc_gram_add. A QR factor takes a row for each of its packed entries,
// HC_QR_ROWS at a time from `first`.
void hc_factor_clear(const hc_elimination *system, const hc_node *node, hc_pace *pace);
void hc_factor_append(const hc_elimination *system, const hc_node *node, const hc_operator *map,
                      size_t first);
void hc_factor_finish(const hc_elimination *system, const hc_node *node, const hc_real *curvature,
                      hc_real curvature_weight, hc_pace *pace, hc_real *work);

// The number of pivots that a finished factor has lost in rounding.
size_t hc_factor_dropped(const hc_elimination *system, const hc_node *node);

// Takes in the children's right-hand sides, and eliminates the pivots.
void hc_solve_up(const hc_elimination *system, const hc_node *node, hc_pace *pace);

// Finds the pivots' step, adds the step to x, and hands it to the children.
void hc_solve_down(const hc_elimination *system, const hc_node *node, hc_pace *pace);

#endif
