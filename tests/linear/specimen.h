// One linear system as a model, and the search on it with the verifier as its judge.
#ifndef TESTS_LINEAR_SPECIMEN_H
#define TESTS_LINEAR_SPECIMEN_H

#include "linear/linear.h"
#include "support/harness.h"
#include "support/verdict.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SPECIMEN_STATES = 100,
    SPECIMEN_SIGNALS = 40
};

// The matrices have the strides of the sizes. This is large: keep it static.
typedef struct specimen {
    hc_time time;
    uint32_t n, m, p;
    double A[SPECIMEN_STATES * SPECIMEN_STATES];
    double B[SPECIMEN_STATES * SPECIMEN_SIGNALS], C[SPECIMEN_SIGNALS * SPECIMEN_STATES];
    double D[SPECIMEN_SIGNALS * SPECIMEN_SIGNALS];
} specimen;

typedef struct finding {
    hc_linear_outcome outcome; // a candidate only if the verifier has accepted it
    hc_linear_result result;   // without its matrices
    bool has_coordinates;
    uint32_t refusals;
} finding;

static inline void specimen_clear(specimen *system, hc_time time, uint32_t n, uint32_t m,
                                  uint32_t p) {
    memset(system, 0, sizeof *system);
    system->time = time;
    system->n = n;
    system->m = m;
    system->p = p;
}

// The companion form of num / den, for n + 1 coefficients each and den[0] = 1.
static inline void specimen_from_fraction(specimen *system, hc_time time, uint32_t n,
                                          const double *num, const double *den) {
    specimen_clear(system, time, n, 1, 1);
    for (uint32_t j = 0; j < n; j++) {
        system->A[j] = -den[j + 1];
        system->A[(j + 1) * n + j] = j + 1 < n;
        system->C[j] = num[j + 1] - num[0] * den[j + 1];
    }
    system->B[0] = 1;
    system->D[0] = num[0];
}

static inline bool specimen_accepts(const hc_linear_problem *problem,
                                    const hc_linear_result *result) {
    static double wires[4 * SPECIMEN_SIGNALS * SPECIMEN_SIGNALS];
    const uint32_t n = problem->system->states, m = problem->system->inputs;
    const uint32_t p = problem->system->outputs, member = 0;
    memset(wires, 0, sizeof wires);
    for (uint32_t i = 0; i < m + p; i++) {
        wires[i * (m + p) + (i + p) % (m + p)] = 1;
    }
    const hc_model model = {.time = problem->time,
                            .subsystem_count = 1,
                            .subsystems = problem->system,
                            .inputs = m,
                            .outputs = p,
                            .wiring = {.rows = m + p, .cols = m + p, .values = wires},
                            .supply = problem->supply};
    const hc_part_proof part = {.group = {1, &member},
                                .states = n,
                                .storage_count = 1,
                                .P = result->P,
                                .signals = m + p,
                                .S = result->S};
    const hc_coordinates coordinates = {0, n, result->T, result->L};
    const hc_recast recast = {
        .recasting = &hc_recast_coordinates, .coordinates_count = 1, .coordinates = &coordinates};
    const hc_certificate certificate = {.property = problem->property,
                                        .bound = result->bound,
                                        .part_count = 1,
                                        .parts = &part,
                                        .recast = result->T ? &recast : NULL};
    return verdict_on(&model, &certificate).certified;
}

// Searches in exactly the memory that is asked for. A tolerance of 0 means 1e-3. The first
// `spurned` candidates count as refused.
static inline finding specimen_search_past(const specimen *system, hc_linear_problem problem,
                                           uint32_t spurned) {
    const hc_mode mode = {.A = system->A, .B = system->B, .C = system->C, .D = system->D};
    const hc_subsystem subsystem = {.states = system->n,
                                    .inputs = system->m,
                                    .outputs = system->p,
                                    .mode_count = 1,
                                    .modes = &mode};
    problem.system = &subsystem;
    problem.time = system->time;
    problem.tolerance = problem.tolerance > 0 ? problem.tolerance : 1e-3;
    const size_t bytes = hc_linear_bytes(&problem);
    void *memory = malloc(bytes);
    hc_arena arena;
    assert_int_equal(hc_arena_open(&arena, memory, bytes, NULL), HC_OK);
    hc_linear *search = hc_linear_open(&problem, &arena);
    assert_non_null(search);
    finding found = {0};
    while (found.outcome == HC_LINEAR_BUSY) {
        found.outcome = hc_linear_step(search);
        found.result = *hc_linear_result_of(search);
        if (found.outcome == HC_LINEAR_CANDIDATE &&
            (found.refusals < spurned || !specimen_accepts(&problem, &found.result))) {
            found.outcome = HC_LINEAR_BUSY;
            found.refusals++;
        }
    }
    found.has_coordinates = found.result.T != NULL;
    found.result.P = found.result.S = found.result.T = found.result.L = NULL;
    free(memory);
    return found;
}

static inline finding specimen_search(const specimen *system, hc_property property) {
    return specimen_search_past(system, (hc_linear_problem){.property = property}, 0);
}

#endif
