#include "storage.h"

#include "harness.h"

#include <math.h>
#include <string.h>

static size_t first_state(const hc_model *model, uint32_t subsystem) {
    size_t first = 0;
    for (uint32_t i = 0; i < subsystem; i++) {
        first += model->subsystems[i].states;
    }
    return first;
}

// a'X b
static double bilinear(const double *X, const double *a, size_t rows, const double *b,
                       size_t cols) {
    double sum = 0;
    for (size_t k = 0; k < rows * cols; k++) {
        sum += a[k / cols] * X[k] * b[k % cols];
    }
    return sum;
}

static storage_point in_own_coordinates(const hc_model *model, const hc_recast *recast,
                                        const storage_point *point) {
    static const double one = 1;
    storage_point changed = *point;
    assert_true(!recast || !recast->earlier);
    for (uint32_t k = 0; recast && k < recast->coordinates_count; k++) {
        const size_t first = first_state(model, recast->coordinates[k].subsystem),
                     n = recast->coordinates[k].states;
        for (size_t i = 0; i < n; i++) {
            changed.x[first + i] =
                bilinear(recast->coordinates[k].L + i * n, &one, 1, point->x + first, n);
        }
    }
    return changed;
}

// The number of lower modes that can occur.
static uint32_t mode_rank(const hc_subsystem *own, uint32_t mode) {
    uint32_t rank = 0;
    for (uint32_t lower = 0; lower < mode; lower++) {
        bool occurs = !follows_machine(own);
        for (uint32_t t = 0; !occurs && t < own->machine->transition_count; t++) {
            occurs = own->machine->transitions[t].output == (int32_t)lower;
        }
        rank += occurs;
    }
    return rank;
}

// De Casteljau's rule, `along` of the way through the piece that starts at matrix `first`.
static double on_piece(const hc_part_proof *proof, size_t first, uint32_t degree, double along,
                       const double *x) {
    const size_t n = proof->states;
    double values[4] = {0};
    for (size_t j = 0; j <= degree; j++) {
        values[j] = bilinear(proof->P + (first + j) * n * n, x, n, x, n);
    }
    for (; degree > 0; degree--) {
        for (size_t j = 0; j < degree; j++) {
            values[j] += along * (values[j + 1] - values[j]);
        }
    }
    return values[0];
}

double storage_of_part(const hc_model *model, const hc_certificate *certificate, uint32_t part,
                       const storage_point *point) {
    const hc_part_proof *proof = &certificate->parts[part];
    const storage_point at = in_own_coordinates(model, certificate->recast, point);
    const uint32_t degree = proof->segments == 0 ? 0 : proof->degree > 1 ? proof->degree : 1;
    double x[STORAGE_STATES] = {0}, along = 0;
    size_t first = 0;
    for (uint32_t k = 0, n = 0; k < proof->group.count; k++) {
        const uint32_t i = proof->group.members[k];
        const hc_subsystem *own = &model->subsystems[i];
        memcpy(x + n, at.x + first_state(model, i), own->states * sizeof *x);
        n += own->states;
        if (model->time == HC_DISCRETE_TIME && follows_machine(own)) {
            first = first * own->machine->state_count + at.machine_state[i];
        } else if (degree > 0 && own->dwell > 0) {
            const double pieces = proof->segments * fmin(1, at.clock[i] / own->dwell);
            const uint32_t piece = (uint32_t)fmin(pieces, proof->segments - 1);
            first = mode_rank(own, at.mode[i]) * (degree * proof->segments + 1) + degree * piece;
            along = pieces - piece;
        }
    }
    return proof->states > 0 ? on_piece(proof, first, degree, along, x) : 0;
}

double storage_total(const hc_model *model, const hc_certificate *certificate,
                     const storage_point *point) {
    const hc_recast *recast = certificate->recast;
    const storage_point at = in_own_coordinates(model, recast, point);
    double sum = 0;
    for (uint32_t p = 0; p < certificate->part_count; p++) {
        sum += storage_of_part(model, certificate, p, point);
    }
    for (uint32_t k = 0; recast && k < recast->block_count; k++) {
        const hc_storage_block *block = &recast->blocks[k];
        sum += (block->first == block->second ? 1 : 2) *
               bilinear(block->P, at.x + first_state(model, block->first), block->rows,
                        at.x + first_state(model, block->second), block->cols);
    }
    return sum;
}
