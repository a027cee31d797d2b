// The choice of coordinates for a subsystem, judged on disguised systems whose A was normal.
#include "linear/basis.h"
#include "linear/modal.h"

enum {
    MODES = 2
};

static specimen disguised[MODES];
static double T[MODAL_STATES * MODAL_STATES], L[MODAL_STATES * MODAL_STATES];

static hc_basis_outcome choose(uint32_t mode_count, bool insist) {
    hc_mode modes[MODES];
    for (uint32_t k = 0; k < mode_count; k++) {
        modes[k] = (hc_mode){.A = disguised[k].A, .B = disguised[k].B, .C = disguised[k].C};
    }
    const hc_subsystem subsystem = {.states = disguised->n,
                                    .inputs = disguised->m,
                                    .outputs = disguised->p,
                                    .mode_count = mode_count,
                                    .modes = modes};
    const size_t bytes = hc_basis_bytes(&subsystem);
    void *memory = malloc(bytes);
    hc_arena arena;
    assert_int_equal(hc_arena_open(&arena, memory, bytes, NULL), HC_OK);
    hc_basis *basis = hc_basis_open(&subsystem, disguised->time, insist, T, L, &arena);
    assert_non_null(basis);
    hc_basis_outcome outcome = HC_BASIS_BUSY;
    while (outcome == HC_BASIS_BUSY) {
        outcome = hc_basis_step(basis);
    }
    free(memory);
    return outcome;
}

// An entry of L A T, or with no A of L T - I.
static long double changed_entry(const double *A, uint32_t i, uint32_t j) {
    const uint32_t n = disguised->n;
    long double sum = !A && i == j ? -1 : 0;
    for (uint32_t k = 0; k < n * n; k++) {
        const double middle = A ? A[k] : k / n == k % n;
        sum += (long double)L[i * n + k / n] * (long double)middle * (long double)T[k % n * n + j];
    }
    return sum;
}

// The largest geometric mean of such an entry and its mirror image, which units do not change.
static double largest_entry(const double *A) {
    const uint32_t n = disguised->n;
    long double largest = 0;
    for (uint32_t k = 0; k < n * n; k++) {
        largest =
            fmaxl(largest, fabsl(changed_entry(A, k / n, k % n) * changed_entry(A, k % n, k / n)));
    }
    return (double)sqrtl(largest);
}

// The second mode is the first with another diagonal, and the first is moved right by `growth`.
// Returns false for a system of one state, which has no coordinates to choose.
static bool draw(uint32_t seed, double condition, long double growth) {
    for (uint32_t k = 0; k < MODES; k++) {
        dice random = {seed};
        modal system;
        modal_draw(&system, &random, false, 1);
        for (uint32_t i = 0; i < system.n; i++) {
            system.at[i][i] = k ? system.at[i][i] * 0.9L : system.at[i][i] + growth;
        }
        modal_disguise(&system, &random, condition, 10, &disguised[k]);
    }
    return disguised->n > 1;
}

static void units_alone_are_left_alone(void **state) {
    (void)state;
    for (uint32_t seed = 0; seed < 40; seed++) {
        draw(seed, 1, 0);
        assert_int_equal(choose(1, false), HC_BASIS_KEPT);
    }
}

// The entries were at most 3, and the disguise makes them about 1e6.
static void all_modes_get_entries_of_the_size_of_their_poles(void **state) {
    (void)state;
    for (uint32_t seed = 0; seed < 120; seed++) {
        const uint32_t mode_count = seed % 2 + 1;
        if (draw(seed, 1e6, seed % 3 ? 0 : 0.3L)) {
            assert_int_equal(choose(mode_count, false), HC_BASIS_CHANGED);
            assert_true(largest_entry(NULL) < 1e-4);
            for (uint32_t k = 0; k < mode_count; k++) {
                assert_true(largest_entry(disguised[k].A) < 10);
            }
        }
    }
}

static void integrators_and_fair_coordinates_are_changed_on_request(void **state) {
    (void)state;
    specimen_from_fraction(disguised, HC_DISCRETE_TIME, 3, (double[]){0, 0, 0, 1e-6},
                           (double[]){1, -2.999, 2.998, -0.999});
    assert_int_equal(choose(1, false), HC_BASIS_CHANGED);
    assert_true(largest_entry(NULL) < 1e-4 && largest_entry(disguised->A) < 1.1);
    specimen_from_fraction(disguised, HC_DISCRETE_TIME, 2, (double[]){0, 0, 1},
                           (double[]){1, -1.6, 0.64});
    assert_int_equal(choose(1, false), HC_BASIS_KEPT);
    assert_int_equal(choose(1, true), HC_BASIS_CHANGED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(units_alone_are_left_alone),
        cmocka_unit_test(all_modes_get_entries_of_the_size_of_their_poles),
        cmocka_unit_test(integrators_and_fair_coordinates_are_changed_on_request),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
