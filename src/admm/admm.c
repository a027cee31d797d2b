// The order of the work. A sweep goes down the tree's inner nodes with the last step, through
// every node's blocks, and up the inner nodes with the next right-hand side.
#include "admm/admm.h"

#include "admm/compact.h"
#include "admm/cost.h"
#include "admm/local.h"
#include "admm/schedule.h"

#include <string.h>

enum admm_stage {
    ADMM_BEGIN,
    ADMM_DOWN,
    ADMM_LOCAL,
    ADMM_UP
};

enum {
    ADMM_THREADED_REALS = 60000, // with smaller factors, waking threads costs more than it saves
    ADMM_TASKS = 128,            // at most, so that each is worth handing out
    ADMM_WORKER_GAP = 16 // reals between two workers' scratch, so that they share no cache line
};

static uint32_t admm_workers(const hc_program *program, const hc_options *options) {
    const hc_port *port = options->port;
    const bool worthwhile = program->factor_reals >= ADMM_THREADED_REALS && !hc_is_compact(program);
    return worthwhile && port && port->parallel_for && port->workers > 1 ? port->workers : 1;
}

// The measures come first in the work. Their size is counted for the narrowest real.
static size_t admm_measure_reals(const hc_program *program) {
    const size_t reals = (sizeof(hc_measure) - 2 * sizeof(uint32_t)) / sizeof(hc_real) + 2;
    return hc_size_multiply(program->node_count, reals);
}

size_t hc_admm_work(const hc_program *program, const hc_options *options) {
    const size_t each = hc_size_add(hc_local_work(program), ADMM_WORKER_GAP);
    return hc_size_add(admm_measure_reals(program),
                       hc_size_multiply(admm_workers(program, options), each));
}

void hc_admm_start(hc_admm *admm, hc_program *program, const hc_options *options,
                   hc_progress *progress, hc_real *work, hc_real *factors) {
    memset(admm, 0, sizeof *admm);
    admm->program = program;
    admm->options = options;
    admm->progress = progress;
    admm->system = (hc_elimination){program, hc_kernels_best(), NULL, 0};
    admm->system.factors = factors;
    admm->measures = (void *)work;
    admm->worker.work = work + admm_measure_reals(program);
    admm->worker.pace =
        (hc_pace){.kernels = admm->system.kernels,
                  .threads = admm_workers(program, options) > 1 ? options->port : NULL,
                  .scratch_stride = hc_local_work(program) + ADMM_WORKER_GAP};
    admm->step_flops = HC_STEP_FLOPS;
    for (uint32_t i = 0; HC_CUT_STEPS && i < program->node_count; i++) {
        const float flops = hc_node_flops(program, &program->nodes[i], true, true);
        admm->most_flops = flops > admm->most_flops ? flops : admm->most_flops;
    }
}

// An iteration counts in the sweep after its least squares, which finds its residuals.
static void admm_sum_measures(hc_admm *admm) {
    hc_measure total = {.strain = admm->total.strain};
    if (admm->sweep == HC_SWEEP_MEASURE) {
        total.strain = (hc_strain){0, 0, 0};
    }
    for (uint32_t i = 0; i < admm->program->node_count; i++) {
        const hc_measure *own = &admm->measures[i];
        total.primal += own->primal;
        total.dual += own->dual;
        total.gap += own->gap;
        total.size += own->size;
        total.order += own->order;
        total.trace += own->trace;
        total.dropped += own->dropped;
        total.off_centre = hc_max(total.off_centre, own->off_centre);
        total.strain = hc_strain_max(total.strain, own->strain);
        total.infeasible = total.infeasible || own->infeasible;
        total.dual_infeasible = total.dual_infeasible || own->dual_infeasible;
    }
    admm->total = total;
    if (!hc_sweep_factors(admm->sweep)) {
        admm->iterations++;
        admm->progress->iterations++;
        admm->progress->primal_residual = (double)hc_sqrt(total.primal * admm->schedule.mu);
        admm->progress->dual_residual = (double)hc_sqrt(total.dual * admm->schedule.mu);
    }
}

// Nesterov's sequence. A restart acts on the residual of the iteration before, so that an
// iteration visits each block once.
static void admm_update_momentum(hc_admm *admm) {
    const hc_options *options = admm->options;
    const bool grew = admm->iteration > 2 && !(admm->total.primal < admm->last_residual);
    if (options->acceleration == HC_NO_ACCELERATION ||
        (options->acceleration == HC_RESTART_ON_GROWTH && grew) ||
        (options->acceleration == HC_RESTART_PERIODIC &&
         admm->progress->iterations % options->restart_period == 0)) {
        admm->alpha = 1;
    }
    const hc_real next = (1 + hc_sqrt(1 + 4 * admm->alpha * admm->alpha)) / 2;
    admm->momentum = (admm->alpha - 1) / next;
    admm->alpha = next;
    admm->last_residual = admm->total.primal;
}

// While mu waits for the point, what is left to do lies in the slow directions. Momentum then
// starts two terms into its sequence.
static hc_real admm_first_alpha(const hc_admm *admm) {
    const bool waits = admm->schedule.epoch > 0 && 2 * admm->schedule.shrink > 1;
    return waits && admm->goal.barrier == 0 && hc_admm_optimises(admm) ? HC_REAL(2.2) : 1;
}

static hc_admm_event admm_end_sweep(hc_admm *admm) {
    admm->stage = ADMM_BEGIN;
    admm_sum_measures(admm);
    if (admm->sweep == HC_SWEEP_MEASURE) {
        return hc_schedule_next(admm);
    }
    admm->relaxation = HC_REAL(1.45);
    if (hc_sweep_factors(admm->sweep)) {
        admm->progress->factorisations++;
        ++*(admm->system.damping > 0 ? &admm->qrs : &admm->choleskys);
        if (hc_schedule_rejects_factor(admm)) {
            admm->sweep = HC_SWEEP_REFACTOR;
            return HC_ADMM_BUSY;
        }
        admm->iteration = 0;
        admm->alpha = admm_first_alpha(admm);
        admm->relaxation = 2; // y = F(x) - multiplier
    }
    admm->iteration++;
    admm_update_momentum(admm);
    admm->sweep = admm->iteration < admm->schedule.length ? HC_SWEEP_ITERATE : HC_SWEEP_MEASURE;
    return HC_ADMM_BUSY;
}

// Nodes from the cursor on, each of which one thread sweeps whole.
typedef struct admm_batch {
    const hc_admm *admm;
    uint32_t count;
} admm_batch;

static void admm_task(void *argument, uint32_t index, uint32_t thread) {
    const admm_batch *batch = argument;
    const hc_admm *admm = batch->admm;
    const uint32_t each = batch->count / ADMM_TASKS + 1;
    hc_worker worker = {.pace = hc_unpaced(admm->system.kernels),
                        .work = admm->worker.work + thread * admm->worker.pace.scratch_stride};
    for (uint32_t i = index * each; i < (index + 1) * each && i < batch->count; i++) {
        while (!hc_local_sweep(admm, admm->cursor + i, &worker)) {
        }
    }
}

static float admm_node_flops(const hc_admm *admm, uint32_t index) {
    return hc_node_flops(admm->program, &admm->program->nodes[index], hc_sweep_factors(admm->sweep),
                         admm->system.damping > 0);
}

// Gives the worker a step's budget for a node. A small node is spared the counting.
static void admm_set_pace(hc_admm *admm, uint32_t index) {
    hc_pace *pace = &admm->worker.pace;
    const size_t most =
        pace->threads && admm->step_flops > HC_SHARED_FLOPS ? HC_SHARED_FLOPS : admm->step_flops;
    if (!HC_CUT_STEPS) {
        return;
    }
    pace->left = admm->step_flops;
    pace->whole = pace->done == 0 &&
                  (admm->most_flops <= (float)most || admm_node_flops(admm, index) <= (float)most);
}

// As many small nodes as keep all threads busy for a step.
static uint32_t admm_batch_size(const hc_admm *admm) {
    const hc_program *program = admm->program;
    if (!HC_CUT_STEPS) {
        return program->node_count - admm->cursor;
    }
    const float most = (float)admm->step_flops;
    float left = most * (float)admm->worker.pace.threads->workers;
    uint32_t end = admm->cursor;
    for (; end < program->node_count && left > 0; end++) {
        const float flops = admm_node_flops(admm, end);
        if (flops > most) {
            break;
        }
        left -= flops;
    }
    return end - admm->cursor;
}

// Threads take small nodes side by side, and share the work within a large one.
static void admm_sweep_nodes(hc_admm *admm) {
    const hc_port *port = admm->worker.pace.threads;
    admm_batch batch = {admm, port ? admm_batch_size(admm) : 0};
    const bool stopped = admm->worker.is_open || admm->worker.pace.done > 0;
    if (batch.count > 1 && !stopped) {
        port->parallel_for(port->context, batch.count < ADMM_TASKS ? batch.count : ADMM_TASKS,
                           admm_task, &batch);
        admm->cursor += batch.count;
    } else {
        admm_set_pace(admm, admm->cursor);
        admm->cursor += hc_local_sweep(admm, admm->cursor, &admm->worker);
    }
}

// Works on the next node of the current stage. Returns false if the stage has none left.
static bool admm_advance(hc_admm *admm) {
    const uint32_t count = admm->program->node_count;
    hc_pace *pace = &admm->worker.pace;
    if (admm->stage == ADMM_LOCAL && admm->cursor < count) {
        admm_sweep_nodes(admm);
        return true;
    }
    for (; admm->cursor < count; admm->cursor++) {
        const uint32_t i = admm->stage == ADMM_UP ? admm->cursor : count - 1 - admm->cursor;
        const hc_node *node = &admm->program->nodes[i];
        if (node->first_child != HC_NO_INDEX) {
            admm_set_pace(admm, i);
            if (admm->stage == ADMM_UP) {
                hc_local_finish(admm, i, &admm->worker);
            } else {
                hc_solve_down(&admm->system, node, pace);
            }
            admm->cursor += hc_completes(pace);
            return true;
        }
    }
    return false;
}

hc_admm_event hc_admm_step(hc_admm *admm) {
    const bool measures = admm->sweep == HC_SWEEP_MEASURE;
    if (admm->stage == ADMM_BEGIN) {
        if (admm->schedule.end != HC_ADMM_BUSY) {
            return admm->schedule.end;
        }
        if (admm->progress->iterations >= admm->options->iteration_limit) {
            return HC_ADMM_LIMIT;
        }
        if (admm->sweep == HC_SWEEP_START) {
            hc_schedule_start(admm);
        }
        admm->stage = hc_sweep_factors(admm->sweep) ? ADMM_LOCAL : ADMM_DOWN;
        admm->cursor = 0;
    }
    while (!admm_advance(admm)) {
        if (admm->stage == (measures ? ADMM_LOCAL : ADMM_UP)) {
            return admm_end_sweep(admm);
        }
        admm->stage++;
        admm->cursor = 0;
    }
    return HC_ADMM_BUSY;
}
