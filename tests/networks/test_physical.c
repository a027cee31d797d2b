// Seeded random physical networks: the bounds of every proof against witnesses, simulated
// trajectories and a frequency sweep.
#include "support/harness.h"
#include "support/judged.h"
#include "support/physical.h"
#include "support/sweep.h"
#include "support/trajectory.h"
#include "support/typed.h"
#include "support/witnessed.h"

#include <math.h>

enum {
    SPARE_BYTES = 1 << 22 // for hc_proof_any to climb in
};

typedef struct attempt {
    const hc_proof *proof;
    uint32_t reach;
    bool tighten;
} attempt;

static const attempt attempts[] = {{NULL, 0, false},
                                   {&hc_proof_coupled, 1, false},
                                   {&hc_proof_coupled, 2, false},
                                   {&hc_proof_whole_loop, 0, false},
                                   {&hc_proof_any, 0, false},
                                   {&hc_proof_any, 0, true}};

static result search_by(const hc_model *model, hc_property property, attempt way) {
    hc_options options = options_for(property);
    options.proof = way.proof;
    options.reach = way.reach;
    options.tighten = way.tighten;
    options.segment_limit = 4;
    hc_solver *solver = result_start(model, &options, way.proof == &hc_proof_any ? SPARE_BYTES : 0);
    return result_read(model, solver, hc_solver_solve(solver));
}

static bool suits(attempt way, const physical_recipe *recipe, hc_property property) {
    return property == HC_DECAY
               ? way.proof == &hc_proof_any
               : way.proof != &hc_proof_whole_loop || !(recipe->switches || recipe->contract);
}

// A witness's gain, its factor of decay, or in continuous time the negative of its rate.
static double reached(const hc_model *model, hc_property property) {
    const hc_witness_options options = {.quick = true, .decay = property == HC_DECAY};
    const hc_witness *found =
        witnessed_with(model, &options, options.decay ? HC_WITNESS_DECAY : HC_WITNESS_GAIN);
    if (!options.decay) {
        return found->gain;
    }
    return model->time == HC_DISCRETE_TIME ? exp(found->growth_rate) : found->growth_rate;
}

static void no_bound_is_past_a_witness(void **state) {
    (void)state;
    uint32_t certified[COUNT_OF(attempts)] = {0}, close = 0;
    for (uint64_t seed = 0; seed < 14; seed++) {
        dice random = {seed};
        const physical_recipe recipe = physical_draw(&random, seed % 4 > 0);
        const hc_model *model = physical_model(&recipe, &random);
        const hc_property property = seed % 5 == 2 ? HC_DECAY : HC_L2_GAIN;
        const double lower = reached(model, property);
        const double sign = property == HC_DECAY && !recipe.is_discrete ? -1 : 1;
        double cheapest = HUGE_VAL;
        for (size_t k = 0; k < COUNT_OF(attempts); k++) {
            const result search = suits(attempts[k], &recipe, property)
                                      ? search_by(model, property, attempts[k])
                                      : (result){0};
            if (!search.certificate) {
                continue;
            }
            const double upper = sign * search.certificate->bound;
            assert_true(upper >= lower);
            assert_true(attempts[k].proof != &hc_proof_any ||
                        upper <= cheapest + 2e-3 * fabs(upper));
            cheapest = k == 0 || attempts[k].proof == &hc_proof_any ? upper : cheapest;
            certified[k]++;
            close += attempts[k].tighten && upper - lower < 0.02 * fabs(lower);
        }
    }
    for (size_t k = 0; k < COUNT_OF(attempts); k++) {
        assert_true(certified[k] >= (attempts[k].proof == &hc_proof_any ? 14U : 2U));
    }
    assert_true(close >= 7);
}

static void trajectories_obey_every_proof(void **state) {
    (void)state;
    uint32_t obeyed[HC_SUPPLY + 1] = {0}, caught = 0, gains = 0;
    for (uint64_t seed = 0; seed < 60; seed++) {
        dice random = {100 + seed};
        const attempt way = attempts[seed % 4];
        const physical_recipe recipe = physical_draw(&random, way.proof != &hc_proof_whole_loop);
        const hc_property property = (hc_property)(HC_L2_GAIN + seed % 5);
        const hc_model *model = physical_model(&recipe, &random);
        const hc_certificate *found = search_by(model, property, way).certificate;
        if (!found || (found->recast && found->recast->earlier)) {
            continue;
        }
        assert_true(trajectory_obeys(model, found, 100, 0.004, &random));
        obeyed[property]++;
        if (property == HC_L2_GAIN) { // the simulation can tell a false claim
            hc_certificate boast = *found;
            boast.bound /= 4;
            caught += !trajectory_obeys(model, &boast, 100, 0.004, &random);
            gains++;
        }
    }
    for (hc_property property = HC_L2_GAIN; property <= HC_SUPPLY; property++) {
        assert_true(obeyed[property] >= 3);
    }
    assert_true(2 * caught > gains);
}

// The closed loop, by the judge's arithmetic. A discrete one goes through Cayley's transform, which
// keeps the gain: that is the Schur complement of A + I in [A + I, r, -B; r, I, 0; -C, 0, D], where
// r^2 = 2.
static void close_model(const hc_model *model, linear_system *loop) {
    const hc_recast whole = {.recasting = &hc_recast_whole_loop};
    const judged_subsystem *closed =
        judged_recast(model, &(hc_certificate){.recast = &whole})->subsystems;
    const uint32_t n = closed->states, border = model->time == HC_DISCRETE_TIME ? n : 0;
    system_clear(loop, n, 1, 1, border);
    for (uint32_t i = 0; i <= n; i++) {
        for (uint32_t j = 0; j <= n; j++) {
            const long double sign = border > 0 && (i == n) != (j == n) ? -1 : 1;
            loop->at[i < n ? i : border + n][j < n ? j : border + n] =
                sign * closed->modes[0][i][j];
        }
    }
    for (uint32_t i = 0; i < border; i++) {
        loop->at[i][i] += 1;
        loop->at[n + i][n + i] = 1;
        loop->at[i][n + i] = loop->at[n + i][i] = sqrtl(2);
    }
    system_eliminate(loop, border);
}

static void tightening_meets_a_sweep_for_one_mode(void **state) {
    (void)state;
    static linear_system loop;
    for (uint64_t seed = 0; seed < 24; seed++) {
        dice random = {200 + seed};
        const physical_recipe recipe = physical_draw(&random, false);
        const hc_model *model = physical_model(&recipe, &random);
        close_model(model, &loop);
        const result search = search_by(model, HC_L2_GAIN, (attempt){&hc_proof_any, 0, true});
        assert_true(result_meets(search, sweep_gain(&loop, 1e-4, 1e3, 30)));
        assert_true(search.progress->tight);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_bound_is_past_a_witness),
        cmocka_unit_test(trajectories_obey_every_proof),
        cmocka_unit_test(tightening_meets_a_sweep_for_one_mode),
    };
    return cmocka_run_group_tests(tests, witnessed_open, witnessed_close);
}
