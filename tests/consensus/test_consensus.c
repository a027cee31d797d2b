// The consensus method, against reference answers, closed forms and the fused method.
#include "support/harness.h"
#include "support/random_machines.h"
#include "support/random_network.h"
#include "support/typed.h"

#include <math.h>
#include <string.h>

#define REFERENCE_ERROR 2e-6 // the reference answers have seven digits

static hc_options by_consensus(hc_property property) {
    hc_options options = options_for(property);
    options.method = HC_METHOD_CONSENSUS;
    return options;
}

static result consensus_for(const hc_model *model, hc_property property) {
    const hc_options options = by_consensus(property);
    return result_with(model, &options);
}

static hc_options as_in_the_paper(hc_acceleration acceleration, uint32_t period, uint32_t rounds) {
    hc_options options = by_consensus(HC_L2_GAIN);
    options.smoothing = 0.1;
    options.penalty = 0.1;
    options.tolerance = 1e-6;
    options.acceleration = acceleration;
    options.restart_period = period;
    options.iteration_limit = rounds;
    return options;
}

static void gains_meet_the_reference_answers(void **state) {
    (void)state;
    static const struct {
        const char *name;
        double optimum;
    } cases[] = {{"paper-1", 0.1679047},    {"paper-2", 0.2095621},
                 {"paper-3", 0.09974851},   {"paper-machine", 0.1634622},
                 {"sector-loop", 1.207107}, {"oscillators-mixed-units", 5.764085},
                 {"deadline-3", 5.456138},  {"resonances", 500000},
                 {"fast-poles", 1e-12},     {"chain-24", 0.1890622}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        const result search = consensus_for(typed_case(cases[k].name), HC_L2_GAIN);
        assert_true(outcome_meets(&search.found, cases[k].optimum, REFERENCE_ERROR));
        assert_true(search.found.converged);
    }
}

static void other_real_properties_are_proved(void **state) {
    (void)state;
    const hc_model *passive = typed_case("passive-third-order");
    assert_true(result_meets(consensus_for(passive, HC_INPUT_PASSIVITY), 0.025));
    assert_true(result_meets(consensus_for(passive, HC_OUTPUT_PASSIVITY), 0.2583237));
    assert_true(result_is_certified(consensus_for(typed_case("dwell-3.0"), HC_STABILITY)));
    const char *const bounded = MODE(-1, 1, 2) ", 'supply': [[%g, 0], [0, -1]]";
    assert_true(result_is_certified(consensus_for(typed_model(bounded, 4.1), HC_SUPPLY)));
    assert_true(result_is_refused(consensus_for(typed_model(bounded, 3.9), HC_SUPPLY), ""));
}

static void machines_exchange_their_matrices_too(void **state) {
    (void)state;
    hc_options options = by_consensus(HC_PROPERTY_NONE);
    options.discrete_property = HC_DISCRETE_GAIN;
    const result search = result_with(typed_case("stretchers"), &options);
    assert_true(result_is_certified(search));
    const double excess = search.certificate->discrete_gain / sqrt(6) - 1;
    assert_true(excess >= 0 && excess <= 1e-3);
    assert_true(
        result_is_refused(result_with(typed_case("paper-machine-alone"), &options), "infinite"));
}

static void merged_parts_are_one_agent(void **state) {
    (void)state;
    static const uint32_t members[] = {0, 1};
    const hc_model *model = typed_case("unstable-plant-loop");
    hc_options options = by_consensus(HC_L2_GAIN);
    assert_true(result_is_refused(result_with(model, &options), "--merge plant,controller"));
    options.merges = &(hc_group){2, members};
    options.merge_count = 1;
    assert_true(result_meets(result_with(model, &options), 0.5));
}

static void infeasible_models_are_explained(void **state) {
    (void)state;
    static const char *const cases[][2] = {{"paper-overloaded", "wiring"},
                                           {"sector-loop-too-wide", "wiring"},
                                           {"switching-destabilises", "modes 0, 1"},
                                           {"unstable-finite-peak", "mode 0"}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        const result search = consensus_for(typed_case(cases[k][0]), HC_L2_GAIN);
        assert_true(result_is_refused(search, cases[k][1]));
    }
}

// For y = w and z = y, the first local step stays at its target v - s = 0. The global step then
// minimises gain^2 + rho |v - I|^2 / 2 under v < diag(gain^2, -1), so v = diag(1 - 1 / rho, -1).
static void first_round_has_its_closed_form(void **state) {
    (void)state;
    const double rho = 2, one = 1, wiring[] = {0, 1, 1, 0};
    const hc_mode mode = {.D = &one};
    const hc_subsystem copy = {.inputs = 1, .outputs = 1, .mode_count = 1, .modes = &mode};
    const hc_model model = {.subsystem_count = 1,
                            .subsystems = &copy,
                            .inputs = 1,
                            .outputs = 1,
                            .wiring = {.rows = 2, .cols = 2, .values = wiring}};
    hc_options options = as_in_the_paper(HC_NO_ACCELERATION, 1, 1);
    options.penalty = rho;
    const result search = result_with(&model, &options);
    assert_int_equal(search.found.status, HC_LIMIT);
    assert_int_equal(search.found.iterations, 1);
    assert_true(fabs(search.progress->primal_residual - hypot(1 - 1 / rho, 1)) < 1e-3);
    assert_true(fabs(search.progress->dual_residual - rho * hypot(1 / rho, 2)) < 1e-3);
}

static double residual_after(hc_acceleration acceleration, uint32_t period) {
    const hc_options options = as_in_the_paper(acceleration, period, 100);
    return result_with(typed_case("paper-3"), &options).progress->primal_residual;
}

static void momentum_beats_plain_admm(void **state) {
    (void)state;
    const double plain = residual_after(HC_NO_ACCELERATION, 1);
    assert_true(residual_after(HC_RESTART_PERIODIC, 1) == plain);
    assert_true(residual_after(HC_RESTART_PERIODIC, 20) < plain / 2);
    assert_true(residual_after(HC_NO_RESTART, 1) < plain / 2);
    assert_true(residual_after(HC_RESTART_ON_GROWTH, 1) < plain / 2);
}

static void given_smoothing_does_not_loosen_the_bound(void **state) {
    (void)state;
    hc_options options = as_in_the_paper(HC_RESTART_ON_GROWTH, 1, UINT32_MAX);
    options.tolerance = 1e-3;
    const result search = result_with(typed_case("deadline-2"), &options);
    assert_true(outcome_meets(&search.found, 0.3238993, REFERENCE_ERROR));
}

static void cancel_keeps_the_best_certificate(void **state) {
    (void)state;
    const hc_model *model = typed_case("oscillators");
    for (int anytime = 0; anytime < 2; anytime++) {
        hc_options options = by_consensus(HC_L2_GAIN);
        options.anytime = anytime;
        hc_solver *solver = result_start(model, &options, 0);
        while (!hc_solver_certificate(solver)) {
            assert_int_equal(hc_solver_step(solver), HC_RUNNING);
        }
        hc_solver_cancel(solver);
        const result search = result_read(model, solver, hc_solver_solve(solver));
        assert_true(result_is_certified(search) && search.found.bound > 1.01 * 1.368516);
        assert_non_null(strstr(search.found.message, "cancelled"));
    }
}

static void spare_memory_changes_nothing(void **state) {
    (void)state;
    const hc_model *model = typed_case("sector-loop");
    const hc_options options = by_consensus(HC_L2_GAIN);
    const outcome exact = result_with(model, &options).found;
    hc_solver *solver = result_start(model, &options, 4096);
    const outcome roomy = result_read(model, solver, hc_solver_solve(solver)).found;
    assert_true(outcomes_identical(&exact, &roomy));
}

// A bound that is not within the tolerance must not be called converged.
static void expect_as_fused(const hc_model *model, hc_options options) {
    const result fused = result_with(model, &options);
    options.method = HC_METHOD_CONSENSUS;
    const result search = result_with(model, &options);
    assert_true(outcome_is(&search.found, fused.found.status));
    if (fused.certificate) {
        const double best = fused.certificate->bound + fused.certificate->discrete_gain;
        const double bound = search.certificate->bound + search.certificate->discrete_gain;
        assert_true(fabs(bound - best) <= (search.found.converged ? 1.1e-3 : 2e-2) * best + 1e-4);
    }
}

// The segments of a dwell time make one long chain of inequalities in the local step.
static void dwell_times_get_the_fused_answer(void **state) {
    (void)state;
    hc_subsystem plant = typed_case("dwell-3.0")->subsystems[0];
    hc_model model = *typed_case("dwell-3.0");
    hc_options options = options_for(HC_L2_GAIN);
    plant.dwell = 3.5;
    model.subsystems = &plant;
    options.segment_limit = 32;
    expect_as_fused(&model, options);
}

// An input that nothing drives, or an output that nothing reads, leaves S unbounded.
static void random_networks_get_the_fused_answer(void **state) {
    (void)state;
    for (uint32_t seed = 1; seed <= 60; seed++) {
        dice random = {seed};
        network net;
        random_network(&net, &(network_recipe){1, NETWORK_PARTS, 5, 3, seed % 4 ? 0.95 : 4},
                       &random);
        for (size_t k = 0; k < NETWORK_WIRES; k++) {
            net.wiring[0][k] *= seed % 4 != 1;
            net.wiring[k][0] *= seed % 4 != 2;
        }
        expect_as_fused(network_model(&net), options_for(HC_L2_GAIN));
        expect_as_fused(network_model(&net), options_for(HC_STABILITY));
    }
}

static void random_machines_get_the_fused_answer(void **state) {
    (void)state;
    hc_options options = options_for(HC_PROPERTY_NONE);
    options.discrete_property = HC_DISCRETE_GAIN;
    for (uint32_t seed = 1; seed <= 40; seed++) {
        dice random = {seed};
        static wired_machines wired;
        random_machines(&wired, &random, 1 + seed % MACHINES_MOST, seed % 2);
        expect_as_fused(&wired.model, options);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gains_meet_the_reference_answers),
        cmocka_unit_test(other_real_properties_are_proved),
        cmocka_unit_test(machines_exchange_their_matrices_too),
        cmocka_unit_test(merged_parts_are_one_agent),
        cmocka_unit_test(infeasible_models_are_explained),
        cmocka_unit_test(first_round_has_its_closed_form),
        cmocka_unit_test(momentum_beats_plain_admm),
        cmocka_unit_test(given_smoothing_does_not_loosen_the_bound),
        cmocka_unit_test(cancel_keeps_the_best_certificate),
        cmocka_unit_test(spare_memory_changes_nothing),
        cmocka_unit_test(dwell_times_get_the_fused_answer),
        cmocka_unit_test(random_networks_get_the_fused_answer),
        cmocka_unit_test(random_machines_get_the_fused_answer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
