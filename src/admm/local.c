#include "admm/local.h"

#include "admm/block.h"
#include "admm/compact.h"

#include <string.h>

size_t hc_local_work(const hc_program *program) {
    size_t reals = 0;
    for (uint32_t i = 0; i < program->node_count; i++) {
        const hc_node *node = &program->nodes[i];
        reals = hc_size_max(reals, hc_elimination_work(node));
        for (uint32_t k = node->first_lmi; k != HC_NO_INDEX; k = program->lmis[k].next) {
            reals = hc_size_max(reals, hc_block_work(program, &program->lmis[k], node));
        }
    }
    return reals;
}

// step -= the derivative of the objective over mu, and of the regulariser.
static void local_add_objective(const hc_admm *admm, uint32_t index, const hc_vectors *vectors) {
    const hc_program *program = admm->program;
    const hc_node *node = &program->nodes[index];
    admm->system.kernels->combine(node->order, 1, vectors->step, -admm->schedule.regulariser,
                                  vectors->trace, 0, vectors->step, vectors->step);
    if (hc_admm_optimises(admm) && program->variables[program->objective].node == index) {
        vectors->step[program->variables[program->objective].at] -= 2 / admm->schedule.mu;
    }
    const size_t offset = hc_node_offset(program, node);
    for (size_t i = 0; admm->goal.curvature && i < node->pivots; i++) {
        vectors->step[i] -= admm->goal.curvature[offset + i] / admm->schedule.mu *
                            (vectors->x[i] - admm->goal.centre[offset + i]);
    }
}

static void local_open(const hc_admm *admm, uint32_t index, hc_pace *pace) {
    const hc_node *node = &admm->program->nodes[index];
    if (hc_sweep_factors(admm->sweep)) {
        hc_factor_clear(&admm->system, node, pace);
    } else if (node->first_child == HC_NO_INDEX) {
        hc_solve_down(&admm->system, node, pace);
    }
    if (hc_due(pace, node->order)) {
        admm->measures[index] = (hc_measure){0};
        memset(hc_vectors_of(admm->program, node).step, 0, node->order * sizeof(hc_real));
    }
}

static void local_close(const hc_admm *admm, uint32_t index, hc_worker *worker) {
    const hc_node *node = &admm->program->nodes[index];
    const hc_vectors vectors = hc_vectors_of(admm->program, node);
    const bool due = hc_due(&worker->pace, node->order);
    if (admm->sweep == HC_SWEEP_MEASURE) {
        if (due) {
            admm->measures[index].trace =
                admm->system.kernels->dot(node->order, vectors.trace, vectors.x);
        }
        return;
    }
    if (due) {
        local_add_objective(admm, index, &vectors);
    }
    if (node->first_child == HC_NO_INDEX) {
        hc_local_finish(admm, index, worker);
    }
}

static void local_go_on(const hc_admm *admm, hc_worker *worker) {
    const hc_lmi *lmi = &admm->program->lmis[worker->lmi];
    if (hc_sweep_factors(admm->sweep) && admm->system.damping > 0 &&
        worker->rows < hc_packed_size(lmi->order)) {
        worker->rows += HC_QR_ROWS;
    } else {
        worker->rows = 0;
        worker->lmi = lmi->next;
    }
}

// The opening, each inequality, each batch of its rows and the closing are jobs of their own.
bool hc_local_sweep(const hc_admm *admm, uint32_t index, hc_worker *worker) {
    if (!worker->is_open) {
        local_open(admm, index, &worker->pace);
        if (!hc_completes(&worker->pace)) {
            return false;
        }
        worker->is_open = true;
        worker->lmi = admm->program->nodes[index].first_lmi;
    }
    while (worker->lmi != HC_NO_INDEX) {
        hc_block_sweep(admm, index, worker);
        if (!hc_completes(&worker->pace)) {
            return false;
        }
        local_go_on(admm, worker);
        if (!HC_CUT_STEPS && hc_sweep_factors(admm->sweep)) {
            return false;
        }
    }
    local_close(admm, index, worker);
    worker->is_open = !hc_completes(&worker->pace);
    return !worker->is_open;
}

void hc_local_finish(const hc_admm *admm, uint32_t index, hc_worker *worker) {
    const hc_node *node = &admm->program->nodes[index];
    if (hc_sweep_factors(admm->sweep)) {
        const hc_real *curvature = admm->goal.curvature;
        hc_factor_finish(&admm->system, node,
                         curvature ? curvature + hc_node_offset(admm->program, node) : NULL,
                         1 / admm->schedule.mu, &worker->pace, worker->work);
        if (hc_due(&worker->pace, node->pivots)) {
            admm->measures[index].dropped = (uint32_t)hc_factor_dropped(&admm->system, node);
            if (hc_factor_spared(admm->program, node) > 0) {
                hc_factor_narrow(node, admm->system.factors + node->factor);
            }
        }
    }
    hc_solve_up(&admm->system, node, &worker->pace);
}
