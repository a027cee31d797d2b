#include "admm/block.h"

#include "admm/compact.h"
#include "admm/gram.h"
#include "admm/path.h"

#include <string.h>

// A warm start treats any smaller slack as this, since the old optimum lies on the boundary.
#define BLOCK_WARM_FLOOR HC_REAL(0.01)

// One inequality in the hands of one worker. The matrices are packed.
typedef struct block_state {
    const hc_admm *admm;
    const hc_kernels *kernels;
    hc_worker *worker;
    hc_operator map;
    hc_spectral spectral;
    hc_lmi *lmi;
    hc_real weight;
    size_t n, size;
    hc_real *y, *reflection, *plain; // plain: the last y before its momentum
    hc_real *value, *residual;       // F(x) and F(x) - z, in the work
    hc_real *kept; // those three iterates in the state; a compact program works on copies
    hc_vectors vectors;
    hc_measure *measure;
} block_state;

// The packed matrices at the start of the work.
static size_t block_matrices(const hc_program *program) {
    return hc_is_compact(program) ? 2 + HC_LMI_ITERATES : 2;
}

size_t hc_block_work(const hc_program *program, const hc_lmi *lmi, const hc_node *node) {
    const size_t n = lmi->order;
    const size_t rescale = hc_size_multiply(n, n + lmi->rows);
    const size_t spectral = hc_size_max(hc_spectral_work(n), rescale);
    const size_t inner =
        hc_size_max(hc_size_max(hc_operator_work(program, lmi), spectral), hc_cholesky_work(n));
    const size_t matrices = hc_size_multiply(block_matrices(program), hc_size_packed(n));
    return hc_size_max(hc_size_add(matrices, inner), hc_gram_work(program, lmi, node->order));
}

// Whether to do the next piece, which takes a few of the block's matrices through memory.
static bool block_due(const block_state *block) {
    return hc_due(&block->worker->pace, hc_move_flops(block->n + block->map.row_count, block->n));
}

// These move the first `count` iterates between the state and the work.
static void block_load(const block_state *block, size_t count) {
    if (hc_is_compact(block->admm->program) && block_due(block)) {
        hc_halves_load(count * block->size, block->kept, block->y);
    }
}

static void block_store(const block_state *block, size_t count) {
    if (hc_is_compact(block->admm->program) && block_due(block)) {
        hc_halves_store(count * block->size, block->y, block->kept);
    }
}

// A factor may take all of the work, since it comes when nothing there is needed.
static void block_add_to_factor(const block_state *block, const hc_node *node) {
    const hc_elimination *system = &block->admm->system;
    hc_operator map = block->map;
    map.work = block->worker->work;
    if (block->worker->rows > 0) {
        hc_factor_append(system, node, &map, block->worker->rows - HC_QR_ROWS);
    } else if (system->damping == 0) {
        hc_gram_add(&map, node->order, system->factors + node->factor);
    }
}

static void block_identity(size_t n, hc_real multiple, hc_real *packed) {
    memset(packed, 0, hc_packed_size(n) * sizeof *packed);
    for (size_t i = 0; i < n; i++) {
        packed[hc_packed_row(n, i) + i] = multiple;
    }
}

// out <- a A + b B
static void block_mix(const block_state *block, hc_real a, const hc_real *A, hc_real b,
                      const hc_real *B, hc_real *out) {
    block->kernels->combine(block->size, a, A, b, B, 0, B, out);
}

// trace(A B)
static hc_real block_inner(const block_state *block, const hc_real *A, const hc_real *B) {
    hc_real sum = 2 * block->kernels->dot(block->size, A, B);
    for (size_t i = 0, at = 0; i < block->n; at += block->n - i, i++) {
        sum -= A[at] * B[at];
    }
    return sum;
}

// rows <- factor rows W, for a W at the start of the spectral work.
static void block_transform(const block_state *block, const hc_real *W, hc_real factor) {
    const size_t n = block->n, count = block->map.row_count;
    hc_real *rows = block->spectral.work + n * n;
    hc_multiply_dense(&block->worker->pace, count, n, n, factor, block->map.rows, W, rows, 0);
    if (block_due(block)) {
        memcpy(block->map.rows, rows, count * n * sizeof *rows);
    }
}

static void block_start(const block_state *block) {
    if (block_due(block)) {
        block_identity(block->n, 1, block->value);
    }
    hc_operator_adjoint(&block->map, block->value, block->vectors.trace);
    if (block->admm->goal.warm) {
        hc_operator_apply(&block->map, block->vectors.x, block->value);
        block_transform(
            block, hc_spectral_whiten(&block->spectral, block->n, block->value, BLOCK_WARM_FLOOR),
            1);
    }
}

// Slack and multiplier are now near I / sqrt(shrink). Aiming at the sum of that and its inverse
// makes the epoch's first iteration a Newton step to the new centre.
static void block_begin_epoch(const block_state *block, const hc_node *node) {
    const hc_admm *admm = block->admm;
    const hc_real root = hc_sqrt(admm->schedule.shrink);
    if (admm->sweep == HC_SWEEP_START) {
        block_start(block);
    } else if (admm->sweep == HC_SWEEP_RESCALE) {
        block_load(block, 1);
        block_transform(block, hc_spectral_stretch(&block->spectral, block->n, block->y),
                        1 / hc_sqrt(root));
    }
    block_add_to_factor(block, node);
    if (block_due(block)) {
        block_identity(block->n, 0, block->y);
        block_identity(block->n, 0, block->plain);
        block_identity(block->n, root + 1 / root, block->reflection);
    }
    hc_operator_apply(&block->map, block->vectors.x, block->value);
}

// residual <- F(x) - z, where z = (y + reflection) / 2.
static void block_find_residual(const block_state *block) {
    const hc_real half = HC_REAL(0.5);
    hc_operator_apply(&block->map, block->vectors.x, block->value);
    if (block_due(block)) {
        block->kernels->combine(block->size, 1, block->value, -half, block->y, -half,
                                block->reflection, block->residual);
        block->measure->primal += block_inner(block, block->residual, block->residual);
    }
}

// The dual residual is the change in z, which is the change in F(x) - z at the same x.
static void block_find_dual_residual(const block_state *block) {
    const hc_real half = HC_REAL(0.5);
    hc_real *change = block->residual;
    if (block_due(block)) {
        block->kernels->combine(block->size, 1, change, half, block->y, half, block->reflection,
                                change);
        block_mix(block, 1, change, -1, block->value, change);
        block->measure->dual += block_inner(block, change, change);
    }
}

static void block_iterate(const block_state *block) {
    const hc_admm *admm = block->admm;
    const hc_real beta = admm->momentum;
    block_load(block, HC_LMI_ITERATES);
    block_find_residual(block);
    if (block_due(block)) {
        block->kernels->combine(block->size, 1 + beta, block->y, (1 + beta) * admm->relaxation,
                                block->residual, -beta, block->plain, block->y);
        block_mix(block, 1 / (1 + beta), block->y, beta / (1 + beta), block->plain, block->plain);
    }
    hc_spectral_reflect(&block->spectral, block->n, block->y, block->reflection);
    if (admm->options->dual_residual) {
        block_find_dual_residual(block);
    }
}

// Spoils the matrix, and sets *fails unless it is positive definite.
static void block_test(const block_state *block, hc_real *packed, bool *fails) {
    if (*fails && hc_is_whole(&block->worker->pace)) {
        return;
    }
    hc_cholesky(&block->worker->pace, block->n, block->n, NULL, packed, block->spectral.work);
    if (block_due(block) && hc_dropped_pivots(block->n, block->n, packed) > 0) {
        *fails = true;
    }
}

// A block of weight w is kept divided by the root of w, so that its centre stays at I.
static void block_reweigh(const block_state *block, hc_real off) {
    const hc_real weight =
        block->admm->goal.barrier > 0 ? 1 : hc_path_weigh(block->admm, block->lmi, off);
    const hc_real factor = hc_sqrt(block->weight / weight);
    block->lmi->weight = (float)weight;
    block->measure->order += weight * (hc_real)block->n;
    block->measure->off_centre = hc_max(block->measure->off_centre, off * hc_min(1, factor));
    if (weight != block->weight) {
        hc_real *rows = block->map.rows;
        block_mix(block, factor, block->y, 0, block->y, block->y);
        block->kernels->combine(block->map.row_count * block->n, hc_sqrt(factor), rows, 0, rows, 0,
                                rows, rows);
    }
}

// The multiplier, reflection - F(x), meets the dual equations exactly.
static void block_measure(const block_state *block) {
    hc_measure *measure = block->measure;
    hc_real *multiplier = block->plain; // which the next epoch clears
    block_load(block, 2);
    block_find_residual(block);
    if (block_due(block)) {
        block_mix(block, 1, block->reflection, -1, block->value, multiplier);
        block_mix(block, 1, block->y, block->admm->relaxation, block->residual, block->y);
        measure->gap += block->weight * block_inner(block, block->value, multiplier);
        measure->size += block->weight * block_inner(block, block->value, block->value);
    }
    hc_spectral_radius(&block->spectral, block->n, block->residual, &block->worker->off);
    if (block->admm->options->dual_residual) {
        hc_spectral_reflect(&block->spectral, block->n, block->y, block->reflection);
        block_find_dual_residual(block);
    }
    if (block_due(block)) {
        block_reweigh(block, block->worker->off);
        measure->strain =
            hc_strain_max(measure->strain, hc_operator_strain(&block->map, block->vectors.x));
    }
    block_store(block, 1);
    block_test(block, block->value, &measure->infeasible);
    block_test(block, multiplier, &measure->dual_infeasible);
}

void hc_block_sweep(const hc_admm *admm, uint32_t index, hc_worker *worker) {
    const hc_node *node = &admm->program->nodes[index];
    hc_lmi *lmi = &admm->program->lmis[worker->lmi];
    const size_t n = lmi->order, size = hc_packed_size(n);
    hc_real *kept = admm->program->state + lmi->at + lmi->rows * n;
    hc_real *y = hc_is_compact(admm->program) ? worker->work + 2 * size : kept;
    hc_real *inner = worker->work + block_matrices(admm->program) * size;
    const block_state block = {.admm = admm,
                               .kernels = worker->pace.kernels,
                               .worker = worker,
                               .map = hc_operator_of(admm->program, lmi, &worker->pace, inner),
                               .spectral = {&worker->pace, &worker->radius, inner},
                               .lmi = lmi,
                               .weight = (hc_real)lmi->weight,
                               .n = n,
                               .size = size,
                               .y = y,
                               .reflection = y + size,
                               .plain = y + 2 * size,
                               .value = worker->work,
                               .residual = worker->work + size,
                               .kept = kept,
                               .vectors = hc_vectors_of(admm->program, node),
                               .measure = &admm->measures[index]};
    if (worker->rows > 0) {
        block_add_to_factor(&block, node);
        return;
    }
    if (admm->sweep == HC_SWEEP_MEASURE) {
        block_measure(&block);
        return;
    }
    if (admm->sweep == HC_SWEEP_ITERATE) {
        block_iterate(&block);
    } else {
        block_begin_epoch(&block, node);
    }
    block_store(&block, HC_LMI_ITERATES);
    if (block_due(&block)) {
        block_mix(&block, 1, block.reflection, -1, block.value, block.value);
    }
    hc_operator_adjoint(&block.map, block.value, block.vectors.step);
}
