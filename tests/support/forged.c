#include "forged.h"

#include "harness.h"
#include "typed.h"

double *forged_values(const double *values) {
    return ((union {
               const double *fixed;
               double *free;
           }){values})
        .free;
}

bool forge(forged *made, const hc_model *model, hc_property property, const hc_proof *proof,
           uint32_t reach) {
    hc_options options = options_for(property);
    options.proof = proof;
    options.reach = reach;
    options.tolerance = 0.2;
    options.segment_limit = 2;
    const hc_certificate *found = result_with(model, &options).certificate;
    if (!found ||
        (found->recast && (found->recast->earlier || found->recast->coordinates_count > 1))) {
        return false;
    }
    *made = (forged){.model = model, .certificate = *found};
    made->recast =
        found->recast ? *found->recast : (hc_recast){.recasting = &hc_recast_coordinates};
    assert_true(found->part_count <= FORGED_PARTS && made->recast.block_count <= FORGED_BLOCKS);
    for (uint32_t k = 0; k < found->part_count; k++) {
        made->parts[k] = found->parts[k];
    }
    for (uint32_t k = 0; k < made->recast.block_count; k++) {
        made->blocks[k] = made->recast.blocks[k];
    }
    if (made->recast.coordinates_count > 0) {
        made->coordinates = made->recast.coordinates[0];
    }
    made->certificate.parts = made->parts;
    made->certificate.recast = &made->recast;
    made->recast.blocks = made->blocks;
    made->recast.coordinates = &made->coordinates;
    return true;
}

// For x[0] = T[0] xi[0] + T[1] xi[1]: changes the coefficients of those two states.
static void change_pair(double *first, double *second, const double *T) {
    *second += T[1] * *first;
    *first *= T[0];
}

// P <- T'P, P T or both.
static void change_matrix(double *P, uint32_t rows, uint32_t cols, bool left, bool right,
                          const double *T) {
    for (size_t j = 0; left && j < cols; j++) {
        change_pair(P + j, P + cols + j, T);
    }
    for (size_t i = 0; right && i < rows; i++) {
        change_pair(P + i * cols, P + i * cols + 1, T);
    }
    if (left && right) {
        P[cols] = P[1]; // which rounding may have left apart
    }
}

void forge_coordinates(forged *made, uint32_t subsystem, dice *random) {
    if (made->recast.coordinates_count > 0) {
        return;
    }
    const bool is_whole = made->recast.recasting == &hc_recast_whole_loop;
    const uint32_t n = is_whole ? made->parts[0].states : made->model->subsystems[subsystem].states;
    for (uint32_t k = 0; k < n; k++) {
        made->T[k * (n + 1)] = made->L[k * (n + 1)] = 1;
    }
    made->T[0] = dice_factor(random, 2);
    made->T[1] = dice_real(random, -2, 2);
    made->L[0] = 1 / made->T[0];
    made->L[1] = -made->T[1] / made->T[0];
    made->coordinates = (hc_coordinates){subsystem, n, made->T, made->L};
    made->recast.coordinates_count = 1;
    for (const hc_part_proof *part = made->parts; part < made->parts + made->certificate.part_count;
         part++) {
        for (size_t k = 0; part->group.members[0] == subsystem && k < part->storage_count; k++) {
            change_matrix(forged_values(part->P) + k * n * n, n, n, true, true, made->T);
        }
    }
    for (const hc_storage_block *block = made->blocks;
         block < made->blocks + made->recast.block_count; block++) {
        change_matrix(forged_values(block->P), block->rows, block->cols, block->first == subsystem,
                      block->second == subsystem, made->T);
    }
}
