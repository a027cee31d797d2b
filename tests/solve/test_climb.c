// The way up from the separable proof, against closed forms.
#include "hycert/posix.h"
#include "support/harness.h"
#include "support/typed.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    SPARE = 1 << 24
};

#define MASS_MODE(damping) "{'A': [[0, 1], [0, " #damping "]], 'B': [0, 1], 'C': [1, 0]}, "

// Two unit masses between two walls, on three unit springs that are wires. With d on the first and
// z its position, the gain is the mean of 1 / (s^2 + c s + 1) and 1 / (s^2 + c s + 3). For a
// damping c >= 3 that peaks at s = 0, where it is 2 / 3.
static const hc_model *masses(const char *modes, double wall) {
    return typed_model(
        NETWORK("{'name': 'a', 'modes': [%s]}, {'name': 'b', 'modes': [%s]}, ",
                WIRE("d", "a.w", 1) WIRE("a.y", "z", 1) WIRE("a.y", "b.w", 1) WIRE("b.y", "a.w", 1)
                    WIRE("b.y", "b.w", -2) "{'from': 'a.y', 'to': 'a.w', 'gain': %.17g}"),
        modes, modes, -1 - wall);
}

static const hc_model *still_masses(void) {
    return masses(MASS_MODE(-3), 1);
}

static const hc_model *switching_masses(void) {
    return masses(MASS_MODE(-3) MASS_MODE(-5), 1);
}

// Two resonances in a row, at different frequencies. A static supply rate multiplies their peaks.
static const hc_model *resonances(void) {
    return typed_model(NETWORK("{'name': 'a', 'num': [1], 'den': [1, 0.2, 1]}, "
                               "{'name': 'b', 'num': [9], 'den': [1, 0.2, 9]}, ",
                               WIRE("d", "a.w", 1) WIRE("a.y", "b.w", 1) WIRE("b.y", "z", 1)));
}

static double resonances_peak(void) {
    double peak = 0;
    for (int k = 0; k < 400000; k++) {
        const double x = k * 1e-5 * k * 1e-5;
        peak =
            fmax(peak, 9 / sqrt(((1 - x) * (1 - x) + 0.04 * x) * ((9 - x) * (9 - x) + 0.04 * x)));
    }
    return peak;
}

static hc_options options_with(const hc_proof *proof) {
    hc_options options = hc_default_options();
    options.proof = proof;
    return options;
}

static result climbed(const hc_model *model, const hc_options *options, size_t spare) {
    hc_solver *solver = result_start(model, options, spare);
    return result_read(model, solver, hc_solver_solve(solver));
}

static void a_separable_certificate_is_the_same_in_the_same_memory(void **state) {
    (void)state;
    const hc_model *model = typed_case("paper-2");
    const hc_options any = options_with(&hc_proof_any);
    const result plain = result_for(model, HC_L2_GAIN);
    for (size_t spare = 0; spare <= SPARE; spare += SPARE) {
        const result search = climbed(model, &any, spare);
        assert_true(outcomes_identical(&search.found, &plain.found));
        assert_int_equal(search.progress->workspace_bytes, plain.progress->workspace_bytes);
        assert_null(search.progress->proof);
        assert_true(search.progress->improvable && !search.progress->tight);
    }
}

// Only feedback holds the plant, so it has no storage function of its own.
static const hc_model *held_plant(const char *modes) {
    return typed_model(NETWORK("{'name': 'p', 'modes': [%s]}, " LAG(k, -10, 10, 3), FEEDBACK(p, k)),
                       modes);
}

#define POLE(a) "{" MODE(a, 1, 1) "}, "

// (s + 10) / ((s - 1) (s + 10) + 30) peaks at s = 0.
static void a_held_plant_takes_a_richer_proof_with_no_options(void **state) {
    (void)state;
    const hc_options any = options_with(&hc_proof_any);
    assert_int_equal(result_for(held_plant(POLE(1)), HC_L2_GAIN).found.status, HC_NOT_CERTIFIED);
    const result still = climbed(held_plant(POLE(1)), &any, SPARE);
    assert_true(result_meets(still, 0.5));
    assert_string_equal(hc_proof_name(still.progress->proof), "whole-loop");
    assert_true(still.progress->tight && !still.progress->improvable);

    const hc_model *model = held_plant(POLE(1) POLE(0.5));
    assert_int_equal(result_for(model, HC_L2_GAIN).found.status, HC_NOT_CERTIFIED);
    const result switching = climbed(model, &any, SPARE);
    assert_true(result_is_certified(switching));
    assert_true(switching.found.bound >= 0.5 && switching.found.bound < 0.55);
}

static void a_named_proof_runs_in_its_exact_size(void **state) {
    (void)state;
    for (int anytime = 0; anytime < 2; anytime++) {
        hc_options options = options_with(&hc_proof_whole_loop);
        options.anytime = anytime;
        assert_true(result_meets(result_with(still_masses(), &options), 2.0 / 3));
        options.proof = &hc_proof_coupled;
        const result coupled = result_with(still_masses(), &options);
        assert_true(result_meets(coupled, 2.0 / 3));
        assert_ptr_equal(coupled.progress->proof, &hc_proof_coupled);
        assert_int_equal(coupled.certificate->recast->reach, 1);
    }
}

static void a_proof_that_does_not_apply_is_an_error(void **state) {
    (void)state;
    static _Alignas(HC_ALIGNMENT) unsigned char scratch[1 << 16];
    hc_options options = options_with(&hc_proof_whole_loop);
    hc_diagnostic diagnostic;
    size_t bytes = 0;
    const hc_model *model = switching_masses();
    assert_int_equal(hc_solver_size(model, &options, scratch, sizeof scratch, &bytes, &diagnostic),
                     HC_ERROR_MODEL);
    assert_non_null(strstr(diagnostic.message, "switches"));
    options.proof = &hc_proof_coupled;
    options.property = HC_DECAY;
    assert_int_equal(hc_solver_size(model, &options, scratch, sizeof scratch, &bytes, NULL),
                     HC_ERROR_MODEL);
    options.property = HC_L2_GAIN;
    options.method = HC_METHOD_CONSENSUS;
    assert_int_equal(hc_solver_size(model, &options, scratch, sizeof scratch, &bytes, NULL),
                     HC_ERROR_ARGUMENT);
    options = hc_default_options();
    options.recast = &(hc_recast){.recasting = &hc_recast_coordinates};
    assert_int_equal(hc_solver_size(model, &options, scratch, sizeof scratch, &bytes, NULL),
                     HC_ERROR_ARGUMENT);
}

static void tightening_meets_a_sweep_and_a_target_stops_it(void **state) {
    (void)state;
    const double peak = resonances_peak();
    hc_options options = options_with(&hc_proof_any);
    const double separable = climbed(resonances(), &options, SPARE).found.bound;
    assert_true(separable > 10 * peak);
    options.tighten = true;
    const result tight = climbed(resonances(), &options, SPARE);
    assert_true(result_meets(tight, peak) && tight.progress->tight);
    assert_true(tight.progress->has_lower_bound);
    assert_true(fabs(tight.progress->lower_bound / peak - 1) < 1e-3);

    options.tighten = false;
    options.stop_at_target = true;
    options.target = 2 * separable;
    assert_null(climbed(resonances(), &options, SPARE).progress->proof);
    options.target = 2 * peak;
    assert_true(climbed(resonances(), &options, SPARE).found.bound <= 2 * peak);
    options.target = peak / 2;
    assert_true(result_meets(climbed(resonances(), &options, SPARE), peak));
}

// A cancel after any step ends the search at once, with no worse a bound than was there before.
static void a_cancel_keeps_the_best_certificate(void **state) {
    (void)state;
    const hc_model *model = resonances();
    hc_options options = options_with(&hc_proof_any);
    options.tighten = true;
    double last = HUGE_VAL;
    hc_status status = HC_RUNNING;
    for (unsigned steps = 0; status == HC_RUNNING; steps += 1 + steps / 16) {
        hc_solver *solver = result_start(model, &options, SPARE / 64);
        for (unsigned k = 0; k < steps; k++) {
            status = hc_solver_step(solver);
        }
        const hc_certificate *before = hc_solver_certificate(solver);
        const double bound = before ? before->bound : HUGE_VAL;
        hc_solver_cancel(solver);
        const result cut = result_read(model, solver, hc_solver_step(solver));
        assert_int_equal(cut.found.status, before ? HC_CERTIFIED : HC_LIMIT);
        assert_true(bound <= last && (!before || cut.found.bound == bound));
        last = bound;
    }
    assert_true(last <= 1.001 * resonances_peak());
}

static void an_abandoned_search_drops_the_point_that_waits(void **state) {
    (void)state;
    hc_options options = hc_default_options();
    options.anytime = false;
    for (int abandons = 0; abandons < 2; abandons++) {
        hc_solver *solver = result_start(resonances(), &options, 0);
        while (!hc_solver_progress(solver)->has_estimate) {
            assert_int_equal(hc_solver_step(solver), HC_RUNNING);
        }
        (abandons ? hc_solver_abandon : hc_solver_cancel)(solver);
        hc_solver_cancel(solver);
        assert_int_equal(hc_solver_step(solver), abandons ? HC_LIMIT : HC_RUNNING);
        assert_int_equal(hc_solver_solve(solver), abandons ? HC_LIMIT : HC_CERTIFIED);
    }
}

static void too_little_memory_keeps_the_best_and_says_so(void **state) {
    (void)state;
    hc_options options = options_with(&hc_proof_any);
    options.tighten = true;
    const double separable = result_for(resonances(), HC_L2_GAIN).found.bound;
    const hc_model *model = held_plant(POLE(1) POLE(0.5));
    bool was_told = false, was_proved = false;
    for (size_t spare = 0; spare < SPARE / 32; spare += 512 + spare / 8 / 8 * 8) {
        const result search = climbed(resonances(), &options, spare);
        assert_true(result_is_certified(search) && search.found.bound <= separable);
        was_told = was_told || strstr(search.found.message, "of memory");
        const result held = climbed(model, &options, spare);
        was_proved = held.found.status == HC_CERTIFIED;
        assert_true(was_proved || result_is_refused(held, "memory"));
        spare += was_proved ? spare : 0;
    }
    assert_true(was_told && was_proved);
}

// With a wall spring of -0.6 the stiffness matrix [0.4 -1; -1 2] has the eigenvalue 1.2 -
// sqrt(1.64).
static void unstable_is_said_only_with_a_witness(void **state) {
    (void)state;
    const hc_options any = options_with(&hc_proof_any);
    const double rate = (sqrt(9 + 4 * (sqrt(1.64) - 1.2)) - 3) / 2;
    const char *const modes[] = {MASS_MODE(-3), MASS_MODE(-3) MASS_MODE(-5)};
    for (size_t k = 0; k < COUNT_OF(modes); k++) {
        hc_solver *solver = result_start(masses(modes[k], -0.6), &any, SPARE);
        assert_int_equal(hc_solver_solve(solver), HC_NOT_CERTIFIED);
        const hc_witness *witness = hc_solver_witness(solver);
        assert_int_equal(witness->kind, HC_WITNESS_GROWTH);
        assert_true(witness->growth_rate > rate / 2 && witness->growth_rate < 1.001 * rate);
        assert_memory_equal(hc_solver_message(solver), "unstable", 8);
    }
    const hc_model *integrator = typed_model(MODE(0, 1, 1));
    assert_true(result_is_refused(climbed(integrator, &any, SPARE), "imaginary axis"));
}

static void one_system_is_told_its_pole_and_never_its_wiring(void **state) {
    (void)state;
    const hc_options any = options_with(&hc_proof_any);
    const hc_model *hidden = typed_model("'A': [[-1, 0], [0, 0.25]], 'B': [1, 1], 'C': [1, 0]");
    const result search = climbed(hidden, &any, SPARE);
    assert_non_null(strstr(search.found.message, "pole at s = 2.500e-01"));
    assert_non_null(strstr(search.found.message, "cancels"));
    const hc_model *lag = typed_model(MODE(-1, 1, 1) ", 'supply': [[0.25, 0], [0, -1]]");
    const result refused = result_for(lag, HC_SUPPLY);
    assert_true(result_is_refused(refused, "no storage function meets the claim"));
    assert_null(strstr(refused.found.message, "wiring"));
}

// Its B differs between the modes, so there is no inverse either.
static void no_richer_storage_is_tried_for_want_of_feedthrough(void **state) {
    (void)state;
    hc_options options = options_with(&hc_proof_any);
    options.property = HC_OUTPUT_PASSIVITY;
    const result search = climbed(typed_case("paper-1"), &options, SPARE);
    assert_true(result_is_refused(search, "no feedthrough"));
    assert_null(strstr(search.found.message, "coupled"));
}

// The sum of 1 / (s + k) over k has its peak at s = 0.
static void a_large_system_skips_the_separable_search(void **state) {
    (void)state;
    enum {
        STATES = 80
    };
    static double A[STATES * STATES], ones[STATES];
    double gain = 0;
    for (size_t k = 0; k < STATES; k++) {
        A[k * STATES + k] = -(double)(k + 1);
        ones[k] = 1;
        gain += 1 / (double)(k + 1);
    }
    const hc_subsystem system = {.states = STATES,
                                 .inputs = 1,
                                 .outputs = 1,
                                 .mode_count = 1,
                                 .modes = &(hc_mode){.A = A, .B = ones, .C = ones}};
    const hc_model model = {.subsystem_count = 1,
                            .subsystems = &system,
                            .inputs = 1,
                            .outputs = 1,
                            .wiring = {.rows = 2, .cols = 2, .values = (double[]){0, 1, 1, 0}}};
    const hc_options any = options_with(&hc_proof_any), plain = hc_default_options();
    const result search = climbed(&model, &any, 0);
    assert_true(result_meets(search, gain) && search.progress->tight);
    assert_int_equal(search.found.iterations, 0);
    assert_null(search.certificate->recast);
    assert_true(10 * search.progress->workspace_bytes < search_bytes(&model, &plain));
}

static void a_richer_certificate_is_reused_or_its_proof_repeated(void **state) {
    (void)state;
    const hc_proof *const proofs[] = {&hc_proof_whole_loop, &hc_proof_coupled};
    for (size_t k = 0; k < 2 * COUNT_OF(proofs); k++) {
        hc_options options = options_with(proofs[k / 2]);
        const result old = result_with(still_masses(), &options);
        options.previous = old.certificate;
        options.proof = k % 2 ? &hc_proof_any : options.proof;
        const size_t spare = k % 2 ? SPARE : 0;
        const result same = climbed(still_masses(), &options, spare);
        assert_int_equal(same.progress->reuse, HC_REUSE_WHOLE);
        assert_true(same.found.bound == old.found.bound && same.found.iterations == 0);
        const result softer = climbed(masses(MASS_MODE(-3), 0.5), &options, spare);
        assert_true(result_meets(softer, 1));
        assert_ptr_equal(softer.progress->proof, proofs[k / 2]);
    }
}

// x = T xi mixes two lags, with poles at -1 and -2 or at -1 and -3, by a matrix of condition 4e6.
// Holding the first mode gives 1 / (s + 1) + 1 / (s + 2), and no switching does worse.
static void a_switched_subsystem_gets_new_coordinates(void **state) {
    (void)state;
    const double e = 0x1p-20;
    char modes[1024] = "";
    for (int pole = 2; pole <= 3; pole++) {
        const double k = (pole - 1) / e; // T = [1 1; 1 1 + e], and all entries are exact
        snprintf(modes + strlen(modes), sizeof modes - strlen(modes),
                 "{'A': [[%.17g, %.17g], [%.17g, %.17g]], 'B': [2, %.17g], 'C': [1, 0]}, ", k - 1,
                 -k, k + pole - 1, -k - pole, 2 + e);
    }
    const hc_options any = options_with(&hc_proof_any);
    const result search = climbed(typed_model("'modes': [%s]", modes), &any, SPARE);
    assert_true(result_meets(search, 1.5));
    assert_int_equal(search.certificate->recast->coordinates_count, 1);
}

static void a_dwell_time_takes_memory_for_the_pieces_that_it_uses(void **state) {
    (void)state;
    hc_options options = options_with(&hc_proof_any);
    options.property = HC_STABILITY;
    const result cubic = climbed(typed_case("dwell-3.0"), &options, SPARE);
    const result linear = result_for(typed_case("dwell-3.0"), HC_STABILITY);
    assert_true(result_is_certified(cubic) && result_is_certified(linear));
    assert_int_equal(cubic.certificate->parts->degree, 3);
    assert_true(4 * cubic.progress->workspace_bytes < linear.progress->workspace_bytes);
    options.previous = linear.certificate;
    assert_int_equal(climbed(typed_case("dwell-3.0"), &options, SPARE).progress->reuse,
                     HC_REUSE_WHOLE);
}

// The machine beside the loop has an integer gain of sqrt(3).
static void both_sides_climb_on_any_number_of_threads(void **state) {
    (void)state;
    const char *const poles[] = {POLE(1), POLE(1) POLE(0.5)};
    for (size_t k = 0; k < COUNT_OF(poles); k++) {
        hc_model model = *held_plant(poles[k]);
        const hc_model *machine = typed_case("stretcher");
        const hc_subsystem all[] = {model.subsystems[0], model.subsystems[1],
                                    machine->subsystems[0]};
        model.subsystem_count = COUNT_OF(all);
        model.subsystems = all;
        model.discrete = machine->discrete;
        hc_options options = options_with(&hc_proof_any);
        options.discrete_property = HC_DISCRETE_GAIN;
        options.tighten = true;
        const result alone = climbed(&model, &options, SPARE);
        assert_true(result_is_certified(alone));
        assert_true(alone.found.bound >= 0.5 && alone.found.bound < 0.55);
        assert_true(alone.progress->has_lower_bound && alone.progress->lower_bound > 0.499);
        assert_true(fabs(alone.certificate->discrete_gain / sqrt(3) - 1) < 1e-3);
        static _Alignas(64) unsigned char threads[1 << 12];
        options.port = hc_posix_threads_open(2, threads, sizeof threads);
        assert_non_null(options.port);
        const result together = climbed(&model, &options, SPARE);
        hc_posix_threads_close(options.port);
        assert_true(outcomes_identical(&together.found, &alone.found));
    }
}

static void shared_storage_alone_takes_less_than_that_for_a_dwell_time(void **state) {
    (void)state;
    hc_model model = *held_plant(POLE(1) POLE(0.5));
    hc_subsystem both[] = {model.subsystems[0], model.subsystems[1]};
    both[0].dwell = 1;
    model.subsystems = both;
    hc_options options = options_with(&hc_proof_coupled);
    const result own = result_with(&model, &options);
    options.shared_only = true;
    const result shared = result_with(&model, &options);
    assert_true(result_is_certified(own) && result_is_certified(shared));
    assert_true(own.found.bound >= 0.5 && own.found.bound <= 1.001 * shared.found.bound);
    assert_true(4 * shared.progress->workspace_bytes < own.progress->workspace_bytes);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_separable_certificate_is_the_same_in_the_same_memory),
        cmocka_unit_test(a_held_plant_takes_a_richer_proof_with_no_options),
        cmocka_unit_test(a_named_proof_runs_in_its_exact_size),
        cmocka_unit_test(shared_storage_alone_takes_less_than_that_for_a_dwell_time),
        cmocka_unit_test(both_sides_climb_on_any_number_of_threads),
        cmocka_unit_test(a_proof_that_does_not_apply_is_an_error),
        cmocka_unit_test(tightening_meets_a_sweep_and_a_target_stops_it),
        cmocka_unit_test(a_cancel_keeps_the_best_certificate),
        cmocka_unit_test(an_abandoned_search_drops_the_point_that_waits),
        cmocka_unit_test(too_little_memory_keeps_the_best_and_says_so),
        cmocka_unit_test(unstable_is_said_only_with_a_witness),
        cmocka_unit_test(one_system_is_told_its_pole_and_never_its_wiring),
        cmocka_unit_test(no_richer_storage_is_tried_for_want_of_feedthrough),
        cmocka_unit_test(a_large_system_skips_the_separable_search),
        cmocka_unit_test(a_richer_certificate_is_reused_or_its_proof_repeated),
        cmocka_unit_test(a_switched_subsystem_gets_new_coordinates),
        cmocka_unit_test(a_dwell_time_takes_memory_for_the_pieces_that_it_uses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
