// Digital tasks, graphs, decay, slopes and passivity with no feedthrough, against closed forms.
#include "support/harness.h"
#include "support/typed.h"

#include <math.h>
#include <string.h>

enum {
    SPARE = 1 << 24,
    CARS = 6
};

static hc_options any(hc_property property) {
    hc_options options = options_for(property);
    options.proof = &hc_proof_any;
    return options;
}

static result climbed(const hc_model *model, hc_options options) {
    hc_solver *solver = result_start(model, &options, SPARE);
    return result_read(model, solver, hc_solver_solve(solver));
}

static result tightened(const hc_model *model, hc_property property) {
    hc_options options = any(property);
    options.tighten = true;
    return climbed(model, options);
}

static bool lies(result search, double least, double most) {
    const bool is_inside = search.found.bound >= least && search.found.bound <= most;
    if (!is_inside) {
        outcome_print(&search.found);
    }
    return result_is_certified(search) && is_inside;
}

static bool is_unstable(result search) {
    return search.found.status == HC_NOT_CERTIFIED && strstr(search.found.message, "unstable");
}

// Over a period T, x' = -x(tick) multiplies x by 1 - T.
static const hc_model *held_integrator(const char *timing) {
    return typed_model(NETWORK(LAG(p, 0, 1, 1) "{'name': 't', 'D': [[1]], %s}", FEEDBACK(p, t)),
                       timing);
}

static void a_sampled_loop_is_stable_up_to_its_true_period(void **state) {
    (void)state;
    const hc_options stability = any(HC_STABILITY);
    assert_true(result_is_certified(climbed(held_integrator("'Ts': [0.01, 1.98]"), stability)));
    assert_true(is_unstable(climbed(held_integrator("'Ts': [0.01, 2.02]"), stability)));
    // Three misses hold the input for four periods.
    const char *misses = "'Ts': 0.49, 'misses': {'in_a_row': 3}";
    assert_true(result_is_certified(climbed(held_integrator(misses), stability)));
    misses = "'Ts': 0.51, 'misses': {'in_a_row': 3}";
    assert_true(is_unstable(climbed(held_integrator(misses), stability)));
}

static void a_sampled_loop_decays_as_its_period_map_does(void **state) {
    (void)state;
    const double rate = -log(1 - 0.5) / 0.5;
    const result search = tightened(held_integrator("'Ts': 0.5"), HC_DECAY);
    assert_true(lies(search, rate / 1.001, rate) && search.progress->tight);
}

// A constant d leaves x = d, and with a short period no other input does much worse.
static void the_sampled_proof_runs_in_its_exact_size(void **state) {
    (void)state;
    const hc_model *model = held_integrator("'Ts': [0.005, 0.01]");
    hc_options options = options_for(HC_L2_GAIN);
    options.proof = &hc_proof_sampled;
    for (uint32_t pieces = 0; pieces < 6; pieces++) {
        options.pieces = pieces;
        options.anytime = pieces % 2;
        const result search = result_with(model, &options);
        assert_true(lies(search, 1, 1.02) && !search.progress->tight);
    }
}

static void proofs_that_know_no_clock_or_decay_refuse(void **state) {
    (void)state;
    static uint64_t scratch[1 << 15];
    const hc_proof *const proofs[] = {NULL, &hc_proof_recast, &hc_proof_coupled,
                                      &hc_proof_whole_loop};
    for (size_t k = 0; k < 2 * COUNT_OF(proofs); k++) {
        hc_options options = options_for(k % 2 ? HC_DECAY : HC_STABILITY);
        const hc_model *model = k % 2 ? typed_model(MODE(-1, 1, 1)) : held_integrator("'Ts': 1");
        size_t bytes = 0;
        options.proof = proofs[k / 2];
        assert_int_equal(hc_solver_size(model, &options, scratch, sizeof scratch, &bytes, NULL),
                         HC_ERROR_MODEL);
    }
}

// A lag or an integrator, with a contract before its task or after it.
static const hc_model *limited(double pole, const char *contract, bool is_before) {
    return typed_model(
        NETWORK("{'name': 'p', 'A': [[%g]], 'B': [[1]], 'C': [[1]]}, {'name': 'limit', 'contract': "
                "{%s}}, {'name': 't', 'D': [[1]], 'Ts': [0.01, 0.02]}",
                WIRE("d", "p.w", 1) WIRE("p.y", "z", 1) "%s"),
        pole, contract,
        is_before ? WIRE("p.y", "limit.w", 1) WIRE("limit.y", "t.w", 1) WIRE("t.y", "p.w", -1)
                  : WIRE("p.y", "t.w", 1) WIRE("t.y", "limit.w", 1) WIRE("limit.y", "p.w", -1));
}

// At the least slope the loop is 1 / (s + 1.5).
static void a_saturation_may_sit_on_either_side_of_a_task(void **state) {
    (void)state;
    for (int is_before = 0; is_before < 2; is_before++) {
        const hc_model *model = limited(-1, "'slope': [0.5, 1]", is_before);
        assert_true(lies(climbed(model, any(HC_L2_GAIN)), 1 / 1.5, 1.05 / 1.5));
    }
}

static void a_sector_down_to_0_around_an_integrator_gets_the_remedies(void **state) {
    (void)state;
    const result search = climbed(limited(0, "'sector': [0, 1]", false), any(HC_STABILITY));
    assert_true(result_is_refused(search, "around an integrator in \"p\""));
    assert_true(result_is_refused(search, "anti-windup"));
    assert_true(result_is_certified(climbed(limited(0, "'sector': [0.1, 1]", 0), any(HC_DECAY))));
}

// The product of their machines would have 3^6 states.
static void tasks_in_a_row_do_not_multiply_their_machines(void **state) {
    (void)state;
    char parts[CARS * 160] = "", wires[CARS * 200] = "";
    for (int i = 0; i < CARS; i++) {
        hc_append(parts, sizeof parts,
                  "{'name': 'p%d', " MODE(0, 1, 1) "}, {'name': 't%d', 'D': [[1]], 'Ts': 0.01, "
                                                   "'misses': {'at_most': 1, 'in': 3}}, ",
                  i, i);
        hc_append(wires, sizeof wires,
                  WIRE("p%d.y", "t%d.w", -1) WIRE("t%d.y", "p%d.w", 1) WIRE("p%d.y", "p%d.w", 1), i,
                  i, i, i, i, i + 1);
    }
    const hc_model *model =
        typed_model(NETWORK("%s" LAG(p6, -1, 1, 1), "%s" WIRE("d", "p0.w", 1) WIRE("p6.y", "z", 1)),
                    parts, wires);
    const result search = climbed(model, any(HC_L2_GAIN));
    assert_true(lies(search, 1, 1.05));
    for (uint32_t i = 0; i < search.certificate->part_count; i++) {
        assert_true(search.certificate->parts[i].storage_count <= 3 * 4);
    }
}

// Masses on springs of 2, between walls. Each task damps its own, against its neighbour's speed
// too.
static const hc_model *damped_masses(double relative) {
    char parts[CARS * 200] = "", wires[CARS * 500] = "";
    for (int i = 0; i < CARS; i++) {
        hc_append(parts, sizeof parts,
                  "{'name': 'm%d', 'A': [[0, 1], [-4, 0]], 'B': [0, 1], 'C': [[1, 0], [0, 1]]}, "
                  "{'name': 't%d', 'D': [[-3]], 'Ts': 0.01, 'misses': {'at_most': 1, 'in': 2}}, ",
                  i, i);
        hc_append(wires, sizeof wires, WIRE("m%d.y[1]", "t%d.w", 1) WIRE("t%d.y", "m%d.w", 1), i, i,
                  i, i);
    }
    for (int i = 1; i < CARS; i++) {
        hc_append(wires, sizeof wires,
                  WIRE("m%d.y[0]", "m%d.w", 2) WIRE(
                      "m%d.y[0]", "m%d.w", 2) "{'from': 'm%d.y[1]', 'to': 't%d.w', 'gain': %e}, ",
                  i - 1, i, i, i - 1, i - 1, i, relative);
    }
    return typed_model(NETWORK("%s", "%s" WIRE("d", "m0.w", 1) WIRE("m0.y[0]", "z", 1)), parts,
                       wires);
}

// The peak is at s = 0, where one spring is beside six in a row.
static void tasks_on_springs_get_shared_storage(void **state) {
    (void)state;
    const double gain = 1 / (2 + 2.0 / CARS);
    assert_true(lies(climbed(damped_masses(0), any(HC_L2_GAIN)), gain, 1.02 * gain));
    hc_options options = options_for(HC_L2_GAIN);
    options.proof = &hc_proof_sampled_coupled;
    for (int anytime = 0; anytime < 2; anytime++) {
        options.anytime = anytime;
        assert_true(lies(result_with(damped_masses(-0.5), &options), gain, 1.02 * gain));
    }
}

// Back-calculation, from a dead zone. Deep in that, the loop is open and its gain is 5.
static void anti_windup_needs_its_slope_held(void **state) {
    (void)state;
    const hc_model *model = typed_model(NETWORK(
        LAG(p, -1, 1,
            5) "{'name': 't', 'A': 1, 'B': [[0.01, -0.1]], 'C': 1, 'D': [[1, 0]], 'Ts': 0.01}, "
               "{'name': 'dead', 'contract': {'slope': [0, 1]}}",
        WIRE("d", "p.w", 1) WIRE("p.y", "z", 1) WIRE("p.y", "t.w[0]", -1) WIRE("t.y", "p.w", 1)
            WIRE("t.y", "dead.w", 1) WIRE("dead.y", "p.w", -1) WIRE("dead.y", "t.w[1]", 1)));
    assert_true(result_meets(climbed(model, any(HC_L2_GAIN)), 5));
}

// Its witness falls at a rate of 0.0447, and two cubic pieces prove nothing.
static void decay_cuts_a_dwell_time_as_finely_as_it_must(void **state) {
    (void)state;
    assert_true(lies(tightened(typed_case("dwell-3.0"), HC_DECAY), 0.02, 0.0447));
}

// A hit halves x, and a miss multiplies it by 1.5.
static const hc_model *missing(unsigned most, unsigned window) {
    return typed_model("'time': 'discrete', " NETWORK(
                           LAG(p, 1.5, 1, 1) "{'name': 't', 'D': [[1]], 'misses': {'at_most': %u, "
                                             "'in': %u, 'output': 'zero'}}",
                           FEEDBACK(p, t)),
                       most, window);
}

static double missing_factor(double share) {
    return pow(1.5, share) * pow(0.5, 1 - share);
}

static void decay_under_misses_is_that_of_the_worst_share(void **state) {
    (void)state;
    const double factor = missing_factor(2 / 5.0);
    assert_true(lies(climbed(missing(2, 5), any(HC_DECAY)), factor, 1.001 * factor));
    assert_true(is_unstable(climbed(missing(2, 3), any(HC_DECAY))));
}

// A bucket of 16 levels keeps the burst of 3, and allows one miss in 6.
static void a_large_machine_gives_way_to_a_small_graph(void **state) {
    (void)state;
    const result search = climbed(missing(3, 20), any(HC_DECAY));
    assert_true(lies(search, missing_factor(0.15), 1.001 * missing_factor(1 / 6.0)));
    assert_true(search.certificate->parts[0].storage_count <= 32);
}

// Two random modes that share no good quadratic storage.
#define TWO_MODES                                                                                  \
    "'time': 'discrete', 'modes': [{'A': [[-0.3936, -0.65, -0.1219], [0.2063, 0.5576, 0.0538], "   \
    "[-0.2712, -0.3852, 0.3675]]}, {'A': [[0.8023, 0.1339, -0.6053], [-0.4703, 0.7853, 0.0996], "  \
    "[-0.8501, -0.0411, -0.5709]]}]"

static void remembered_modes_close_the_gap_to_the_worst_cycle(void **state) {
    (void)state;
    const double cycle = 0.9700099; // the largest spectral radius over the short cycles
    const hc_model *model = typed_model(TWO_MODES);
    hc_options common = options_for(HC_DECAY);
    common.proof = &hc_proof_decay;
    const result plain = result_with(model, &common);
    assert_true(plain.found.status == HC_NOT_CERTIFIED || plain.found.bound > 1.01 * cycle);
    const result search = tightened(model, HC_DECAY);
    assert_true(lies(search, cycle, 1.001 * cycle) && search.progress->tight);
}

static void one_system_decays_as_its_slowest_pole_and_a_target_is_met_exactly(void **state) {
    (void)state;
    const hc_model *model = typed_model("'num': [1], 'den': [1, 0.6, 4]");
    hc_options options = any(HC_DECAY);
    const result search = climbed(model, options);
    assert_true(lies(search, 0.3 / 1.001, 0.3) && search.progress->tight);
    assert_int_equal(search.found.iterations, 0);
    options.stop_at_target = true;
    options.target = 0.1;
    assert_true(lies(climbed(model, options), 0.1, 0.1));
    assert_true(result_is_refused(climbed(typed_model(MODE(0, 1, 1)), options), "decay"));
}

// The first try fails in two sets of units, and has given up its program when its work is counted.
// With both contracts at 0, no motion decays faster than the slow pole near s = -0.0131.
static void a_try_that_ends_in_new_units_is_counted_in_time(void **state) {
    (void)state;
    assert_true(lies(climbed(typed_case("contracts-near-the-edge"), any(HC_DECAY)), 1e-3, 0.0131));
}

static void a_cancelled_bisection_keeps_its_best(void **state) {
    (void)state;
    const hc_model *model = typed_model(TWO_MODES);
    hc_options options = any(HC_DECAY);
    options.tighten = true;
    hc_solver *solver = result_start(model, &options, SPARE);
    while (!hc_solver_certificate(solver)) {
        assert_int_equal(hc_solver_step(solver), HC_RUNNING);
    }
    for (int k = 0; k < 20; k++) { // into the next try
        hc_solver_step(solver);
    }
    hc_solver_cancel(solver);
    assert_true(lies(result_read(model, solver, hc_solver_solve(solver)), 0.97, 1));
}

static void an_earlier_certificate_of_a_task_is_reused_or_its_chain_repeated(void **state) {
    (void)state;
    hc_options options = any(HC_STABILITY);
    options.previous = climbed(held_integrator("'Ts': [0.1, 1]"), options).certificate;
    assert_int_equal(climbed(held_integrator("'Ts': [0.1, 0.9]"), options).progress->reuse,
                     HC_REUSE_WHOLE);
    assert_true(result_is_certified(climbed(held_integrator("'Ts': [0.1, 1.5]"), options)));
}

// The linear loop is stable for gains up to 16.2, and the circle criterion ends near 2.
static const hc_model *lure(const char *kind, double most) {
    return typed_model(
        "'time': 'discrete', " NETWORK("{'name': 'p', 'num': [0.2, 0], 'den': [1, -1.6, 0.64]}, "
                                       "{'name': 'phi', 'contract': {'%s': [0, %g]}}",
                                       FEEDBACK(p, phi)),
        kind, most);
}

static void a_slope_proves_more_than_its_sector(void **state) {
    (void)state;
    assert_int_equal(climbed(lure("sector", 5), any(HC_STABILITY)).found.status, HC_NOT_CERTIFIED);
    assert_true(result_is_certified(climbed(lure("slope", 5), any(HC_STABILITY))));
    assert_true(is_unstable(climbed(lure("slope", 17), any(HC_STABILITY))));
}

// Two lags, of which the first drives the second hard: only unequal scales see the cascade.
static void each_entry_of_a_slope_has_its_own_sector(void **state) {
    (void)state;
    const hc_model *model = typed_model(NETWORK(
        "{'name': 'p', 'A': [[-1, 0], [0, -1]], 'B': [[1, 0], [100, 1]], 'C': [[1, 0], [0, 1]]}, "
        "{'name': 'phi', 'contract': {'inputs': 2, 'slope': [0, 0.5]}}",
        WIRE("p.y", "phi.w", 1) WIRE("phi.y", "p.w", 1)));
    assert_true(result_is_certified(climbed(model, any(HC_STABILITY))));
}

// In the second, x' x / 2 falls by at least z^2, and by just that in the first mode for fast d.
static void passivity_needs_no_feedthrough(void **state) {
    (void)state;
    const hc_model *const models[] = {
        typed_model(MODE(-1, 1, 1)),
        typed_model("'modes': [{'A': [[-1, 1], [-1, -2]], 'B': [1, 0], 'C': [1, 0]}, "
                    "{'A': [[-3, 2], [-2, -1]], 'B': [1, 0], 'C': [1, 0]}]"),
        typed_model("'A': [[-4, 1, 0], [-1, -1, 0], [0, 0, -2]], 'B': [[0, 0], [0, 1], [1, 0]], "
                    "'C': [[0, 0, 1], [0, 1, 0]]")};
    for (size_t k = 0; k < COUNT_OF(models); k++) {
        assert_true(lies(climbed(models[k], any(HC_OUTPUT_PASSIVITY)), 0.999, 1));
        const result search = climbed(models[k], any(HC_INPUT_PASSIVITY));
        assert_true(lies(search, 0, 0) && search.progress->tight);
    }
}

static void what_keeps_passivity_from_a_proof_is_named(void **state) {
    (void)state;
    const hc_options output = any(HC_OUTPUT_PASSIVITY);
    const hc_model *const at_axis[] = {
        typed_model("'num': [1, 0], 'den': [1, 1, 1]"),
        typed_model("'modes': [{'A': [[0, 1], [-1, -1]], 'B': [0, 1], 'C': [0, 1]}, "
                    "{'A': [[0, 1], [-1, -2]], 'B': [0, 1], 'C': [0, 1]}]")};
    for (size_t k = 0; k < COUNT_OF(at_axis); k++) {
        assert_true(result_is_refused(climbed(at_axis[k], output), "on the imaginary axis"));
        const result search = climbed(at_axis[k], any(HC_INPUT_PASSIVITY));
        assert_true(lies(search, -1e-4, 0));
        assert_non_null(strstr(search.found.message, "on the imaginary axis"));
    }
    const hc_model *two_lags = typed_model("'num': [1], 'den': [1, 1, 1]");
    assert_true(result_is_refused(climbed(two_lags, output), "C B to be positive definite"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sampled_loop_is_stable_up_to_its_true_period),
        cmocka_unit_test(a_sampled_loop_decays_as_its_period_map_does),
        cmocka_unit_test(the_sampled_proof_runs_in_its_exact_size),
        cmocka_unit_test(proofs_that_know_no_clock_or_decay_refuse),
        cmocka_unit_test(a_saturation_may_sit_on_either_side_of_a_task),
        cmocka_unit_test(a_sector_down_to_0_around_an_integrator_gets_the_remedies),
        cmocka_unit_test(tasks_in_a_row_do_not_multiply_their_machines),
        cmocka_unit_test(tasks_on_springs_get_shared_storage),
        cmocka_unit_test(anti_windup_needs_its_slope_held),
        cmocka_unit_test(decay_cuts_a_dwell_time_as_finely_as_it_must),
        cmocka_unit_test(decay_under_misses_is_that_of_the_worst_share),
        cmocka_unit_test(a_large_machine_gives_way_to_a_small_graph),
        cmocka_unit_test(remembered_modes_close_the_gap_to_the_worst_cycle),
        cmocka_unit_test(one_system_decays_as_its_slowest_pole_and_a_target_is_met_exactly),
        cmocka_unit_test(a_try_that_ends_in_new_units_is_counted_in_time),
        cmocka_unit_test(a_cancelled_bisection_keeps_its_best),
        cmocka_unit_test(an_earlier_certificate_of_a_task_is_reused_or_its_chain_repeated),
        cmocka_unit_test(a_slope_proves_more_than_its_sector),
        cmocka_unit_test(each_entry_of_a_slope_has_its_own_sector),
        cmocka_unit_test(passivity_needs_no_feedthrough),
        cmocka_unit_test(what_keeps_passivity_from_a_proof_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
