// Random systems against an independent sweep: no bound is below it, and every bound is within the
// tolerance of the independent response at the frequency that the search names.
#include "linear/modal.h"

#include <stdio.h>

typedef struct recipe {
    hc_property property;
    double decades, condition, units;
    uint32_t count;
} recipe;

static specimen disguised;

// HYCERT_LINEAR_ROUNDS multiplies the number of systems.
static uint32_t rounds(void) {
    const char *text = getenv("HYCERT_LINEAR_ROUNDS");
    return text ? (uint32_t)strtoul(text, NULL, 10) : 1;
}

// A feedthrough above the sum of the modes' peaks leaves all zeros stable.
static void draw(modal *system, dice *random, const recipe *kind) {
    modal_draw(system, random, kind->property != HC_L2_GAIN, kind->decades);
    if (kind->property == HC_OUTPUT_PASSIVITY) {
        const long double lift = (long double)(2 * sqrt(modal_sweep(system, HC_L2_GAIN)));
        system->at[system->n][system->n] += lift;
        system->at[system->n + 1][system->n + 1] += dice_chance(random, 0.5) ? lift : -lift;
    }
    modal_disguise(system, random, kind->condition, kind->units, &disguised);
}

static bool is_exact(const modal *system, hc_property property, const finding *found) {
    if (found->outcome != HC_LINEAR_CANDIDATE || property == HC_STABILITY) {
        return found->outcome == HC_LINEAR_CANDIDATE;
    }
    const double bound = found->result.bound,
                 level = property == HC_L2_GAIN ? bound * bound : -bound;
    const long double frequency = (long double)fmin(found->result.frequency, 1e30);
    const double reached = (double)modal_level(system, property, frequency);
    const double tolerance = property == HC_L2_GAIN ? 2e-3 : 1e-3;
    return found->result.tight && level >= modal_sweep(system, property) && level >= reached &&
           level - reached <= tolerance * fabs(reached);
}

static void check(recipe kind) {
    uint32_t faults = 0, refusals = 0;
    for (uint32_t seed = 0; seed < kind.count * rounds(); seed++) {
        dice random = {seed};
        modal system;
        draw(&system, &random, &kind);
        const finding found = specimen_search(&disguised, kind.property);
        refusals += found.refusals;
        if (!is_exact(&system, kind.property, &found)) {
            print_error("seed %u: outcome %d, bound %.9g, reached %.9g\n", seed, found.outcome,
                        found.result.bound, found.result.reached);
            faults++;
        }
    }
    assert_int_equal(faults, 0);
    assert_true(refusals <= kind.count * rounds() / 10);
}

static void gains_meet_the_sweep(void **state) {
    (void)state;
    check((recipe){HC_L2_GAIN, 2, 3, 0, 40});
}

static void indices_meet_the_sweep(void **state) {
    (void)state;
    check((recipe){HC_INPUT_PASSIVITY, 2, 3, 0, 30});
    check((recipe){HC_OUTPUT_PASSIVITY, 2, 3, 0, 30});
}

static void units_do_not_matter(void **state) {
    (void)state;
    check((recipe){HC_L2_GAIN, 3, 1, 40, 30});
    check((recipe){HC_L2_GAIN, 3, 10, 40, 30});
    check((recipe){HC_STABILITY, 3, 10, 40, 30});
}

static void stiffness_and_light_damping_do_not_matter(void **state) {
    (void)state;
    check((recipe){HC_L2_GAIN, 7, 10, 0, 40});
    check((recipe){HC_INPUT_PASSIVITY, 7, 10, 0, 20});
    check((recipe){HC_STABILITY, 7, 10, 0, 20});
}

// The sweep is of the system as it was rounded, so that what rounding does is allowed for exactly.
static void coordinates_do_not_matter(void **state) {
    (void)state;
    check((recipe){HC_L2_GAIN, 2, 1e2, 6, 20});
    check((recipe){HC_L2_GAIN, 2, 1e4, 6, 20});
    check((recipe){HC_L2_GAIN, 1, 1e6, 6, 40});
    check((recipe){HC_INPUT_PASSIVITY, 1, 1e6, 6, 20});
    check((recipe){HC_OUTPUT_PASSIVITY, 1, 1e6, 6, 20});
    check((recipe){HC_STABILITY, 1, 1e6, 6, 20});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gains_meet_the_sweep),
        cmocka_unit_test(indices_meet_the_sweep),
        cmocka_unit_test(units_do_not_matter),
        cmocka_unit_test(stiffness_and_light_damping_do_not_matter),
        cmocka_unit_test(coordinates_do_not_matter),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
