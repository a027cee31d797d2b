#include "admm/cost.h"

enum {
    COST_USUAL_EPOCHS = 20,
    COST_USUAL_ITERATIONS = 100,
    COST_SERIES_PRODUCTS = 4, // in a function of a matrix
    COST_CALL = 2000,         // stands for the time that a term or a node takes however small
    COST_GRAM_ENTRY = 40      // 16 operations, at a fraction of the speed of a product
};

// Of one sweep of each kind.
typedef struct cost_sweeps {
    double iteration, cholesky, qr;
} cost_sweeps;

static void cost_add_lmi(const hc_program *program, const hc_lmi *lmi, double node_order,
                         cost_sweeps *cost) {
    const double n = lmi->order, rows = lmi->rows;
    const double adjoint = 2 * n * n * lmi->left_rows + COST_CALL * (double)lmi->term_count;
    double unknowns = 0, scalars = 0;
    for (uint32_t t = lmi->first_term; t < lmi->first_term + lmi->term_count; t++) {
        const hc_term *term = &program->terms[t];
        const bool is_constant = term->variable == HC_NO_INDEX;
        const double size = is_constant ? 0 : (double)hc_variable_size(program, term->variable);
        unknowns += size;
        scalars += !is_constant && !term->matrix;
        cost->iteration += 16 * size * n;
    }
    const double rescale = 2 * n * n * rows;
    cost->iteration += 2 * adjoint + 2 * COST_SERIES_PRODUCTS * n * n * n;
    cost->cholesky += rescale + 2 * rows * rows * n + COST_GRAM_ENTRY * unknowns * unknowns / 2 +
                      scalars * adjoint;
    cost->qr += rescale + n * n * node_order * node_order;
}

static cost_sweeps cost_of(const hc_program *program) {
    cost_sweeps cost = {0, 0, 0};
    for (uint32_t i = 0; i < program->node_count; i++) {
        const hc_node *node = &program->nodes[i];
        const double order = node->order, rest = node->order - node->pivots;
        // The solves wait for memory: each entry counts as eight operations, up and down.
        cost.iteration += COST_CALL + 8 * (order * order - rest * rest);
        cost.cholesky += (order * order * order - rest * rest * rest) / 3;
        cost.qr += 2 * order * order * order;
        for (uint32_t k = node->first_lmi; k != HC_NO_INDEX; k = program->lmis[k].next) {
            cost_add_lmi(program, &program->lmis[k], order, &cost);
        }
    }
    // A sweep that factors also iterates.
    cost.cholesky += cost.iteration;
    cost.qr += cost.iteration;
    return cost;
}

double hc_admm_predict_flops(const hc_program *program) {
    const cost_sweeps cost = cost_of(program);
    return COST_USUAL_EPOCHS * cost.cholesky + COST_USUAL_ITERATIONS * cost.iteration;
}

double hc_admm_flops(const hc_admm *admm) {
    const cost_sweeps cost = cost_of(admm->program);
    return admm->iterations * cost.iteration + admm->choleskys * cost.cholesky +
           admm->qrs * cost.qr;
}
