// Questions about the present point of a search, between its steps.
#include "admm/admm.h"

#include <string.h>

hc_real hc_admm_weight(const hc_admm *admm, const hc_lmi *lmi) {
    const hc_real *rows = admm->program->state + lmi->at;
    return admm->system.kernels->dot((size_t)lmi->rows * lmi->order, rows, rows);
}

bool hc_admm_is_definite(const hc_admm *admm, uint32_t variable) {
    const size_t n = admm->program->variables[variable].order, size = hc_packed_size(n);
    hc_real *packed = admm->worker.work;
    memcpy(packed, hc_variable_entries(admm->program, variable), size * sizeof *packed);
    for (size_t i = 0; i < n; i++) {
        packed[hc_packed_row(n, i) + i] *= 2;
    }
    return hc_is_definite(admm->system.kernels, n, packed, packed + size);
}

bool hc_admm_is_feasible(const hc_admm *admm) {
    const hc_program *program = admm->program;
    const hc_kernels *kernels = admm->system.kernels;
    hc_pace pace = hc_unpaced(kernels);
    for (const hc_node *node = program->nodes; node < program->nodes + program->node_count;
         node++) {
        for (uint32_t k = node->first_lmi; k != HC_NO_INDEX; k = program->lmis[k].next) {
            const size_t n = program->lmis[k].order;
            hc_real *value = admm->worker.work, *work = value + hc_packed_size(n);
            const hc_operator map = hc_operator_of(program, &program->lmis[k], &pace, work);
            hc_operator_apply(&map, hc_vectors_of(program, node).x, value);
            if (!hc_is_definite(kernels, n, value, work)) {
                return false;
            }
        }
    }
    return true;
}
