#include "admm/local.h"

#include "admm/path.h"

#include <string.h>

// A warm start treats any smaller slack as this, since the old optimum lies on the boundary.
#define LOCAL_WARM_FLOOR HC_REAL(0.01)

// One inequality in the hands of one worker. The matrices are packed.
typedef struct local_block {
    const hc_admm *admm;
    const hc_kernels *kernels;
    hc_operator map;
    hc_spectral spectral;
    hc_lmi *lmi;
    hc_real weight;
    size_t n, size;
    hc_real *y, *reflection, *plain; // plain: the last y before its momentum
    hc_real *value, *residual;       // F(x) and F(x) - z, in the work
    hc_vectors vectors;
    hc_measure *measure;
} local_block;

static size_t local_lmi_work(const hc_program *program, const hc_lmi *lmi, const hc_node *node) {
    const size_t n = lmi->order;
    const size_t rescale = hc_size_multiply(n, n + lmi->rows);
    const size_t spectral = hc_size_max(hc_spectral_work(n), rescale);
    const size_t inner = hc_size_max(hc_operator_work(program, lmi, node->order), spectral);
    return hc_size_add(hc_size_multiply(n, n + 1), hc_size_max(inner, hc_cholesky_work(n)));
}

size_t hc_local_work(const hc_program *program) {
    size_t reals = 0;
    for (uint32_t i = 0; i < program->node_count; i++) {
        const hc_node *node = &program->nodes[i];
        const size_t elimination = hc_elimination_work(node);
        reals = hc_size_max(reals, elimination);
        for (uint32_t k = node->first_lmi; k != HC_NO_INDEX; k = program->lmis[k].next) {
            const hc_lmi *lmi = &program->lmis[k];
            const size_t beside = hc_size_multiply(lmi->order, lmi->order + 1);
            reals = hc_size_max(reals, hc_size_max(local_lmi_work(program, lmi, node),
                                                   hc_size_add(beside, elimination)));
        }
    }
    return reals;
}

static void local_open(local_block *block, hc_lmi *lmi, hc_real *work) {
    block->lmi = lmi;
    block->weight = (hc_real)lmi->weight;
    block->n = lmi->order;
    block->size = hc_packed_size(block->n);
    block->value = work;
    block->residual = work + block->size;
    block->spectral.work = work + 2 * block->size;
    block->map = hc_operator_of(block->admm->program, lmi, block->kernels, block->spectral.work);
    block->y = block->map.rows + lmi->rows * block->n;
    block->reflection = block->y + block->size;
    block->plain = block->reflection + block->size;
}

static void local_identity(size_t n, hc_real multiple, hc_real *packed) {
    memset(packed, 0, hc_packed_size(n) * sizeof *packed);
    for (size_t i = 0; i < n; i++) {
        packed[hc_packed_row(n, i) + i] = multiple;
    }
}

// trace(A B)
static hc_real local_inner(const local_block *block, const hc_real *A, const hc_real *B) {
    hc_real sum = 2 * block->kernels->dot(block->size, A, B);
    for (size_t i = 0, at = 0; i < block->n; at += block->n - i, i++) {
        sum -= A[at] * B[at];
    }
    return sum;
}

// rows <- factor rows W, for a W at the start of the spectral work.
static void local_transform(const local_block *block, const hc_real *W, hc_real factor) {
    const size_t n = block->n, count = block->map.row_count;
    hc_real *rows = block->spectral.work + n * n;
    block->kernels->product(count, n, n, factor, &(hc_view){block->map.rows, n, 1}, W, n, false,
                            rows, n);
    memcpy(block->map.rows, rows, count * n * sizeof *rows);
}

static void local_start(const local_block *block) {
    local_identity(block->n, 1, block->value);
    hc_operator_adjoint(&block->map, block->value, block->vectors.trace);
    if (block->admm->goal.warm) {
        hc_operator_apply(&block->map, block->vectors.x, block->value);
        local_transform(
            block, hc_spectral_whiten(&block->spectral, block->n, block->value, LOCAL_WARM_FLOOR),
            1);
    }
}

// Slack and multiplier are now near I / sqrt(shrink). Aiming at the sum of that and its inverse
// makes the epoch's first iteration a Newton step to the new centre.
static void local_begin_epoch(const local_block *block, const hc_node *node) {
    const hc_admm *admm = block->admm;
    const hc_real root = hc_sqrt(admm->schedule.shrink);
    if (admm->sweep == HC_SWEEP_START) {
        local_start(block);
    } else if (admm->sweep == HC_SWEEP_RESCALE) {
        local_transform(block, hc_spectral_stretch(&block->spectral, block->n, block->y),
                        1 / hc_sqrt(root));
    }
    hc_factor_add(&admm->system, node, &block->map);
    local_identity(block->n, 0, block->y);
    local_identity(block->n, 0, block->plain);
    local_identity(block->n, root + 1 / root, block->reflection);
    hc_operator_apply(&block->map, block->vectors.x, block->value);
}

// residual <- F(x) - z, where z = (y + reflection) / 2.
static void local_find_residual(const local_block *block) {
    const hc_real half = HC_REAL(0.5);
    hc_operator_apply(&block->map, block->vectors.x, block->value);
    block->kernels->combine(block->size, 1, block->value, -half, block->y, -half, block->reflection,
                            block->residual);
    block->measure->primal += local_inner(block, block->residual, block->residual);
}

// The dual residual is the change in z, which is the change in F(x) - z at the same x.
static void local_find_dual_residual(const local_block *block) {
    const hc_real half = HC_REAL(0.5);
    hc_real *change = block->residual;
    block->kernels->combine(block->size, 1, change, half, block->y, half, block->reflection,
                            change);
    block->kernels->combine(block->size, 1, change, -1, block->value, 0, change, change);
    block->measure->dual += local_inner(block, change, change);
}

static void local_iterate(const local_block *block) {
    const hc_admm *admm = block->admm;
    const hc_real beta = admm->momentum;
    local_find_residual(block);
    block->kernels->combine(block->size, 1 + beta, block->y, (1 + beta) * admm->relaxation,
                            block->residual, -beta, block->plain, block->y);
    block->kernels->combine(block->size, 1 / (1 + beta), block->y, beta / (1 + beta), block->plain,
                            0, block->plain, block->plain);
    hc_spectral_reflect(&block->spectral, block->n, block->y, block->reflection);
    if (admm->options->dual_residual) {
        local_find_dual_residual(block);
    }
}

static bool local_factors(const local_block *block, hc_real *packed) {
    return block->kernels->cholesky(block->n, block->n, NULL, packed, block->spectral.work) == 0;
}

// A block of weight w is kept divided by the root of w, so that its centre stays at I.
static void local_reweigh(const local_block *block, hc_real off) {
    const hc_real weight =
        block->admm->goal.barrier > 0 ? 1 : hc_path_weigh(block->admm, block->lmi, off);
    const hc_real factor = hc_sqrt(block->weight / weight);
    block->lmi->weight = (float)weight;
    block->measure->order += weight * (hc_real)block->n;
    block->measure->off_centre = hc_max(block->measure->off_centre, off * hc_min(1, factor));
    if (weight != block->weight) {
        hc_real *rows = block->map.rows;
        block->kernels->combine(block->size, factor, block->y, 0, block->y, 0, block->y, block->y);
        block->kernels->combine(block->map.row_count * block->n, hc_sqrt(factor), rows, 0, rows, 0,
                                rows, rows);
    }
}

// The multiplier, reflection - F(x), meets the dual equations exactly.
static void local_measure(const local_block *block) {
    hc_measure *measure = block->measure;
    hc_real *multiplier = block->plain;
    local_find_residual(block);
    block->kernels->combine(block->size, 1, block->reflection, -1, block->value, 0, block->value,
                            multiplier);
    block->kernels->combine(block->size, 1, block->y, block->admm->relaxation, block->residual, 0,
                            block->y, block->y);
    measure->gap += block->weight * local_inner(block, block->value, multiplier);
    measure->size += block->weight * local_inner(block, block->value, block->value);
    const hc_real off = hc_spectral_radius(&block->spectral, block->n, block->residual);
    if (block->admm->options->dual_residual) {
        hc_spectral_reflect(&block->spectral, block->n, block->y, block->reflection);
        local_find_dual_residual(block);
    }
    local_reweigh(block, off);
    measure->infeasible = measure->infeasible || !local_factors(block, block->value);
    measure->dual_infeasible = measure->dual_infeasible || !local_factors(block, multiplier);
    measure->strain =
        hc_strain_max(measure->strain, hc_operator_strain(&block->map, block->vectors.x));
}

static void local_sweep_block(const local_block *block, const hc_node *node) {
    if (block->admm->sweep == HC_SWEEP_MEASURE) {
        local_measure(block);
        return;
    }
    if (block->admm->sweep == HC_SWEEP_ITERATE) {
        local_iterate(block);
    } else {
        local_begin_epoch(block, node);
    }
    block->kernels->combine(block->size, 1, block->reflection, -1, block->value, 0, block->value,
                            block->value);
    hc_operator_adjoint(&block->map, block->value, block->vectors.step);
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

void hc_local_sweep(const hc_admm *admm, uint32_t index, hc_real *work) {
    const hc_program *program = admm->program;
    const hc_node *node = &program->nodes[index];
    const bool leaf = node->first_child == HC_NO_INDEX;
    local_block block = {.admm = admm,
                         .kernels = admm->system.kernels,
                         .spectral = {admm->system.kernels, NULL},
                         .vectors = hc_vectors_of(program, node),
                         .measure = &admm->measures[index]};
    *block.measure = (hc_measure){0};
    if (hc_sweep_factors(admm->sweep)) {
        hc_factor_clear(&admm->system, node);
    } else if (leaf) {
        hc_solve_down(&admm->system, node);
    }
    memset(block.vectors.step, 0, node->order * sizeof(hc_real));
    for (uint32_t k = node->first_lmi; k != HC_NO_INDEX; k = program->lmis[k].next) {
        local_open(&block, &program->lmis[k], work);
        local_sweep_block(&block, node);
    }
    if (admm->sweep == HC_SWEEP_MEASURE) {
        block.measure->trace =
            block.kernels->dot(node->order, block.vectors.trace, block.vectors.x);
        return;
    }
    local_add_objective(admm, index, &block.vectors);
    if (leaf) {
        hc_local_finish(admm, index, work);
    }
}

void hc_local_finish(const hc_admm *admm, uint32_t index, hc_real *work) {
    const hc_node *node = &admm->program->nodes[index];
    if (hc_sweep_factors(admm->sweep)) {
        const hc_real *curvature = admm->goal.curvature;
        admm->measures[index].dropped = (uint32_t)hc_factor_finish(
            &admm->system, node, curvature ? curvature + hc_node_offset(admm->program, node) : NULL,
            1 / admm->schedule.mu, work);
    }
    hc_solve_up(&admm->system, node);
}
