#include "admm/cost.h"

enum {
    COST_USUAL_EPOCHS = 20,
    COST_USUAL_ITERATIONS = 100,
    COST_SERIES_PRODUCTS = 4, // in a function of a matrix
    COST_CALL = 4000,         // stands for the time that a term or a node takes however small
    COST_GRAM_ENTRY = 40,     // 16 operations, at a fraction of the speed of a product
    COST_SOLVE_ENTRY = 16     // up and down, waiting for memory
};

float hc_node_flops(const hc_program *program, const hc_node *node, bool factors, bool by_qr) {
    const float order = (float)node->order, rest = (float)(node->order - node->pivots);
    const float square = order * order;
    float iteration = COST_CALL + COST_SOLVE_ENTRY * (square - rest * rest) / 2;
    float factor = by_qr ? 2 * square * order : (square * order - rest * rest * rest) / 3;
    for (uint32_t k = node->first_lmi; k != HC_NO_INDEX; k = program->lmis[k].next) {
        const hc_lmi *lmi = &program->lmis[k];
        const float n = (float)lmi->order, rows = (float)lmi->rows, left = (float)lmi->left_rows;
        const float unknowns = left * left < 2 * order ? left * left / 2 : order; // at most
        iteration += COST_CALL * (float)lmi->term_count +
                     n * (4 * n * left + 2 * COST_SERIES_PRODUCTS * n * n + 16 * unknowns);
        factor += 2 * n * rows * (n + rows) +
                  (by_qr ? n * n * square : COST_GRAM_ENTRY * unknowns * unknowns / 2);
    }
    return factors ? iteration + factor : iteration;
}

static double cost_of_sweep(const hc_program *program, bool factors, bool by_qr) {
    double flops = 0;
    for (uint32_t i = 0; i < program->node_count; i++) {
        flops += (double)hc_node_flops(program, &program->nodes[i], factors, by_qr);
    }
    return flops;
}

double hc_admm_predict_flops(const hc_program *program) {
    return COST_USUAL_EPOCHS * cost_of_sweep(program, true, false) +
           COST_USUAL_ITERATIONS * cost_of_sweep(program, false, false);
}

double hc_admm_flops(const hc_admm *admm) {
    return admm->iterations * cost_of_sweep(admm->program, false, false) +
           admm->choleskys * cost_of_sweep(admm->program, true, false) +
           admm->qrs * cost_of_sweep(admm->program, true, true);
}
