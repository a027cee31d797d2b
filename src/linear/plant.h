// Every property in one form: the least t for which W0(d, z) + t v'v is a supply rate. The input v
// is d for a gain or an input index, and z for an output index.
#ifndef HC_LINEAR_PLANT_H
#define HC_LINEAR_PLANT_H

#include "linear/dense.h"
#include "linear/linear.h"

// x' = A x + B v, or in discrete time x+ - x; y = C x; and (d, z) = J (v, y).
typedef struct hc_plant {
    const hc_linear_problem *problem;
    const hc_subsystem *system; // in the coordinates of the moment
    size_t n, m, p;             // for stability, m and p are 0
    bool discrete;
    bool fed_back; // v depends on x, so the poles are not the system's
    hc_real shift; // by which the poles are moved towards instability
    hc_real *A, *B, *C, *J;
    hc_real *W0;
} hc_plant;

// Whether the claim holds only if the plant's poles are stable.
static inline bool hc_plant_must_be_stable(const hc_plant *plant) {
    return plant->problem->property != HC_SUPPLY || !plant->fed_back;
}

// The side of the pool's blocks that a system needs.
size_t hc_plant_side(const hc_subsystem *system);

void hc_plant_carve(hc_plant *plant, const hc_linear_problem *problem, hc_carver *carver);

// Entry (i, j) of [A B; C D], less I in discrete time.
double hc_entry_of(const hc_subsystem *system, const hc_mode *mode, bool discrete, size_t i,
                   size_t j);

// out <- the `rows` x `cols` of those entries from (row, column) on.
void hc_load_entries(const hc_subsystem *system, const hc_mode *mode, bool discrete, size_t row,
                     size_t column, size_t rows, size_t cols, hc_real *out);

// Entry (i, j) of the claim's matrix on (d, z), at a level t. A model's own rate has no t.
double hc_plant_claim(const hc_plant *plant, double t, size_t i, size_t j);

// out <- the system's own [A B], less I in discrete time, and shifted. In discrete time, a shift
// divides A and B by 1 - shift.
void hc_plant_load_motion(const hc_plant *plant, hc_real *out);

// False if the claim cannot be positive on d with x = 0.
bool hc_plant_load(hc_plant *plant, const hc_subsystem *system, hc_dense *dense);

#endif
