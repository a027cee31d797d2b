// The solver's contract with its caller: errors, memory, stepping, limits and the port.
#include "support/harness.h"
#include "support/random_network.h"
#include "support/search.h"

#include <math.h>
#include <string.h>

enum {
    ROOM = 1 << 20, // more than any model here needs
    GUARD_BYTES = 4096,
    GUARD = 0xA5
};

// A valid call, which each test varies.
typedef struct fixture {
    network net;
    hc_model *model;
    hc_options options;
    size_t bytes;
    outcome expected;
    hc_diagnostic diagnostic;
    _Alignas(64) unsigned char room[ROOM];
} fixture;

static int set_up(void **state) {
    static const network_recipe recipe = {3, 3, 5, 3, 0.9};
    static fixture shared;
    fixture *f = &shared;
    dice random = {7};
    random_network(&f->net, &recipe, &random);
    f->net.parts[1].feedthrough = true;
    f->net.compressed = true;
    network_model(&f->net);
    f->model = &f->net.view.model;
    f->options = hc_default_options();
    f->bytes = search_bytes(f->model, &f->options);
    f->expected = search_with(f->model, &f->options);
    assert_int_equal(f->expected.status, HC_CERTIFIED);
    assert_true(f->bytes + 2 * GUARD_BYTES + 64 <= ROOM);
    memset(f->room, GUARD, ROOM);
    *state = f;
    return 0;
}

static unsigned char *workspace(fixture *f) {
    return f->room + GUARD_BYTES;
}

// Checks that nothing outside `bytes` from `start` was written, then lays the guard again.
static void expect_guards_intact(fixture *f, unsigned char *start, size_t bytes) {
    memset(start, GUARD, bytes);
    for (size_t i = 0; i < ROOM; i++) {
        if (f->room[i] != GUARD) {
            fail_msg("byte %td was written, in a workspace of %zu", &f->room[i] - start, bytes);
        }
    }
}

// Expects this error, with a message that has `words`, and the same without a diagnostic.
static void expect_refusal(fixture *f, unsigned char *memory, size_t bytes, hc_error error,
                           const char *words) {
    hc_solver *solver = NULL;
    memset(&f->diagnostic, 0, sizeof f->diagnostic);
    assert_int_equal(
        hc_solver_create(&solver, f->model, &f->options, memory, bytes, &f->diagnostic), error);
    if (f->diagnostic.message[0] == '\0' || !strstr(f->diagnostic.message, words)) {
        fail_msg("\"%s\" lacks \"%s\"", f->diagnostic.message, words);
    }
    assert_int_equal(hc_solver_create(&solver, f->model, &f->options, memory, bytes, NULL), error);
    assert_null(solver);
    expect_guards_intact(f, memory, bytes);
}

// Expects the size query and the creation to refuse the call alike, then repairs it.
static void expect_bad_input(fixture *f, hc_error error, const char *words) {
    size_t bytes = 0;
    assert_int_equal(hc_solver_size(f->model, &f->options, workspace(f), f->bytes, &bytes, NULL),
                     error);
    expect_refusal(f, workspace(f), f->bytes, error, words);
    network_model(&f->net);
    f->options = hc_default_options();
}

static void expect_usual_outcome(fixture *f, unsigned char *memory, size_t bytes) {
    hc_solver *solver = search_create(f->model, &f->options, memory, bytes);
    outcome found = search_outcome(f->model, solver, hc_solver_solve(solver));
    assert_true(outcomes_identical(&found, &f->expected));
    expect_guards_intact(f, memory, bytes);
}

static void numbers_must_be_finite(void **state) {
    fixture *f = *state;
    const double poisons[] = {(double)NAN, HUGE_VAL, -HUGE_VAL};
    network_part *part = &f->net.parts[1];
    network_mode *mode = &part->modes[0];
    double *const last_entries[] = {
        &mode->A[part->states * part->states - 1], &mode->B[part->states * part->inputs - 1],
        &mode->C[part->outputs * part->states - 1], &mode->D[part->outputs * part->inputs - 1]};
    for (size_t i = 0; i < COUNT_OF(poisons); i++) {
        for (size_t j = 0; j < COUNT_OF(last_entries); j++) {
            double kept = *last_entries[j];
            *last_entries[j] = poisons[i];
            expect_bad_input(f, HC_ERROR_MODEL, f->model->subsystems[1].name);
            *last_entries[j] = kept;
        }
        f->net.view.values[0] = poisons[i];
        expect_bad_input(f, HC_ERROR_MODEL, "wiring");
    }
}

static void shapes_must_agree(void **state) {
    fixture *f = *state;
    f->model->wiring.rows--;
    expect_bad_input(f, HC_ERROR_MODEL, "wiring");
    f->model->wiring.cols++;
    expect_bad_input(f, HC_ERROR_MODEL, "wiring");
    f->model->inputs++;
    expect_bad_input(f, HC_ERROR_MODEL, "wiring");
    f->net.view.columns[0] = f->model->wiring.cols;
    expect_bad_input(f, HC_ERROR_MODEL, "wiring");
    f->model->subsystem_count = 0;
    expect_bad_input(f, HC_ERROR_MODEL, "");
}

static void a_model_must_have_its_arrays(void **state) {
    fixture *f = *state;
    const char *name = f->model->subsystems[1].name;
    f->model->subsystems = NULL;
    expect_bad_input(f, HC_ERROR_MODEL, "");
    f->net.view.subsystems[1].modes = NULL;
    expect_bad_input(f, HC_ERROR_MODEL, name);
    f->net.view.modes[1][0].A = NULL;
    expect_bad_input(f, HC_ERROR_MODEL, name);
    f->model->wiring.values = NULL;
    expect_bad_input(f, HC_ERROR_MODEL, "wiring");
}

static void options_must_be_in_range(void **state) {
    fixture *f = *state;
    const double tolerances[] = {0, -1e-3, (double)NAN, HUGE_VAL};
    for (size_t i = 0; i < COUNT_OF(tolerances); i++) {
        f->options.tolerance = tolerances[i];
        expect_bad_input(f, HC_ERROR_ARGUMENT, "tolerance");
    }
    // The last is refused because there is no clock.
    const double time_limits[] = {-1, (double)NAN, 1};
    for (size_t i = 0; i < COUNT_OF(time_limits); i++) {
        f->options.time_limit = time_limits[i];
        expect_bad_input(f, HC_ERROR_ARGUMENT, "time");
    }
    f->options.property = (hc_property)99;
    expect_bad_input(f, HC_ERROR_ARGUMENT, "propert");
    f->options.property = HC_PROPERTY_NONE;
    expect_bad_input(f, HC_ERROR_ARGUMENT, "propert");
    f->options.acceleration = (hc_acceleration)99;
    expect_bad_input(f, HC_ERROR_ARGUMENT, "acceleration");
    f->options.merge_count = 1;
    expect_bad_input(f, HC_ERROR_ARGUMENT, "merge");
}

static void null_arguments_are_errors(void **state) {
    fixture *f = *state;
    const hc_options *options = &f->options;
    void *memory = workspace(f);
    hc_solver *solver = NULL;
    size_t bytes = f->bytes;
    const hc_error errors[] = {
        hc_solver_size(NULL, options, memory, f->bytes, &bytes, NULL),
        hc_solver_size(f->model, NULL, memory, f->bytes, &bytes, NULL),
        hc_solver_size(f->model, options, memory, f->bytes, NULL, NULL),
        hc_solver_create(NULL, f->model, options, memory, f->bytes, NULL),
        hc_solver_create(&solver, NULL, options, memory, f->bytes, NULL),
        hc_solver_create(&solver, f->model, NULL, memory, f->bytes, NULL),
    };
    for (size_t i = 0; i < COUNT_OF(errors); i++) {
        assert_int_equal(errors[i], HC_ERROR_ARGUMENT);
    }
    assert_int_not_equal(hc_solver_size(f->model, options, NULL, f->bytes, &bytes, NULL), HC_OK);
    assert_int_not_equal(hc_solver_create(&solver, f->model, options, NULL, f->bytes, NULL), HC_OK);
    assert_null(solver);
}

static void one_byte_short_is_refused_with_the_exact_need(void **state) {
    fixture *f = *state;
    expect_refusal(f, workspace(f), f->bytes - 1, HC_ERROR_WORKSPACE, "bytes");
    assert_int_equal(f->diagnostic.needed_bytes, f->bytes);
    expect_usual_outcome(f, workspace(f), f->bytes);
}

static void every_smaller_workspace_is_refused(void **state) {
    fixture *f = *state;
    for (size_t bytes = 0; bytes < f->bytes; bytes += 1 + bytes / 4) {
        expect_refusal(f, workspace(f), bytes, HC_ERROR_WORKSPACE, "bytes");
        assert_true(f->diagnostic.needed_bytes > bytes);
        if (bytes >= hc_scratch_bytes(f->model)) {
            assert_int_equal(f->diagnostic.needed_bytes, f->bytes);
        }
    }
}

static void a_misaligned_workspace_is_refused(void **state) {
    fixture *f = *state;
    for (size_t offset = 1; offset < HC_ALIGNMENT; offset++) {
        expect_refusal(f, workspace(f) + offset, f->bytes, HC_ERROR_ALIGNMENT, "multiple");
    }
}

static void the_size_query_stays_in_its_scratch(void **state) {
    fixture *f = *state;
    size_t scratch_bytes = hc_scratch_bytes(f->model), bytes = 0;
    assert_int_equal(
        hc_solver_size(f->model, &f->options, workspace(f), scratch_bytes, &bytes, NULL), HC_OK);
    assert_int_equal(bytes, f->bytes);
    expect_guards_intact(f, workspace(f), scratch_bytes);
}

static void the_result_ignores_where_the_workspace_lies(void **state) {
    fixture *f = *state;
    for (size_t offset = 0; offset < 64; offset += HC_ALIGNMENT) {
        expect_usual_outcome(f, workspace(f) + offset, f->bytes);
    }
    expect_usual_outcome(f, workspace(f), ROOM - 2 * GUARD_BYTES - 1);
}

static void the_result_ignores_what_the_workspace_held(void **state) {
    fixture *f = *state;
    const int fills[] = {0x00, 0x7F, 0xFF}; // as doubles: zero, huge and NaN
    for (size_t i = 0; i < COUNT_OF(fills); i++) {
        memset(workspace(f), fills[i], f->bytes);
        expect_usual_outcome(f, workspace(f), f->bytes);
    }
    hc_solver_solve(search_create(f->model, &f->options, workspace(f), f->bytes));
    expect_usual_outcome(f, workspace(f), f->bytes);
}

// Reading the certificate on the way must not change the search, and each one is verified.
static void stepping_equals_solving_and_only_improves(void **state) {
    fixture *f = *state;
    hc_solver *solver = search_create(f->model, &f->options, workspace(f), f->bytes);
    f->options = (hc_options){.tolerance = (double)NAN}; // the solver has its own copy
    assert_null(hc_solver_certificate(solver));
    outcome found = {.status = HC_RUNNING};
    uint32_t early_certificates = 0;
    while (found.status == HC_RUNNING) {
        outcome next = search_outcome(f->model, solver, hc_solver_step(solver));
        assert_in_range(next.iterations, found.iterations, found.iterations + 1);
        if (found.fingerprint != 0) {
            assert_true(next.fingerprint != 0 && next.bound <= found.bound);
            early_certificates++;
        }
        found = next;
    }
    assert_true(early_certificates > 0);
    assert_true(found.converged);
    assert_true(outcomes_identical(&found, &f->expected));

    outcome later = search_outcome(f->model, solver, hc_solver_step(solver));
    assert_true(outcomes_identical(&later, &f->expected));
    later = search_outcome(f->model, solver, hc_solver_solve(solver));
    assert_true(outcomes_identical(&later, &f->expected));
}

// A limit gives HC_LIMIT or a loose bound, never a "no", and the message says which limit.
static void expect_cut_short(const fixture *f, const outcome *found, const char *limit) {
    assert_true(found->status == HC_LIMIT || found->status == HC_CERTIFIED);
    assert_false(found->converged);
    assert_true(found->status == HC_LIMIT || found->bound >= f->expected.bound / 1.001);
    if (!strstr(found->message, limit)) {
        fail_msg("\"%s\" lacks \"%s\"", found->message, limit);
    }
}

// At the default tolerance, the first feasible point may be the last.
static fixture *with_a_long_search(fixture *f) {
    f->options.tolerance = 1e-6;
    f->expected = search_with(f->model, &f->options);
    return f;
}

static void an_iteration_limit_keeps_the_best_certificate(void **state) {
    fixture *f = with_a_long_search(*state);
    bool certified = false;
    for (uint32_t limit = 1; limit < f->expected.iterations; limit++) {
        f->options.iteration_limit = limit;
        outcome found = search_with(f->model, &f->options);
        assert_int_equal(found.iterations, limit);
        expect_cut_short(f, &found, "iteration");
        assert_true(found.status == HC_CERTIFIED || !certified);
        certified = found.status == HC_CERTIFIED;
    }
    assert_true(certified);
}

typedef struct fake_platform {
    double now;
    uint32_t lines;
    size_t characters;
} fake_platform;

static double fake_seconds(void *context) {
    return ((const fake_platform *)context)->now;
}

static void fake_log(void *context, const char *line) {
    fake_platform *platform = context;
    assert_null(strchr(line, '\n'));
    platform->lines++;
    platform->characters += strlen(line);
}

// Runs with a limit of 5 s on a clock that starts at 1000 s, and jumps after some iterations.
static outcome run_with_clock_jump(fixture *f, uint32_t iterations, double jump) {
    fake_platform platform = {.now = 1000};
    const hc_port port = {.context = &platform, .seconds = fake_seconds};
    hc_options options = f->options;
    options.port = &port;
    options.time_limit = 5;
    hc_solver *solver = search_create(f->model, &options, workspace(f), f->bytes);
    while (hc_solver_progress(solver)->iterations < iterations) {
        assert_int_equal(hc_solver_step(solver), HC_RUNNING);
    }
    platform.now += jump;
    return search_outcome(f->model, solver, hc_solver_solve(solver));
}

static void a_time_limit_follows_the_ports_clock(void **state) {
    fixture *f = with_a_long_search(*state);
    outcome found = run_with_clock_jump(f, 0, 4.9);
    assert_true(outcomes_identical(&found, &f->expected));

    found = run_with_clock_jump(f, 0, 5.1);
    assert_int_equal(found.status, HC_LIMIT);
    expect_cut_short(f, &found, "time");

    uint32_t late = f->expected.iterations - 2;
    found = run_with_clock_jump(f, late, 5.1);
    assert_int_equal(found.status, HC_CERTIFIED);
    assert_in_range(found.iterations, late, late + 1);
    expect_cut_short(f, &found, "time");
}

static void only_verbose_runs_log(void **state) {
    fixture *f = *state;
    fake_platform platform = {0};
    hc_port port = {.context = &platform, .log = fake_log};
    f->options.port = &port;
    expect_usual_outcome(f, workspace(f), f->bytes);
    assert_int_equal(platform.lines, 0);

    f->options.verbose = true;
    expect_usual_outcome(f, workspace(f), f->bytes);
    assert_true(platform.lines > 2 && platform.characters > 10 * platform.lines);

    port.log = NULL;
    expect_usual_outcome(f, workspace(f), f->bytes);
    f->options.port = NULL;
    expect_usual_outcome(f, workspace(f), f->bytes);
}

#define API_TEST(name) cmocka_unit_test_setup(name, set_up)

int main(void) {
    const struct CMUnitTest tests[] = {
        API_TEST(numbers_must_be_finite),
        API_TEST(shapes_must_agree),
        API_TEST(a_model_must_have_its_arrays),
        API_TEST(options_must_be_in_range),
        API_TEST(null_arguments_are_errors),
        API_TEST(one_byte_short_is_refused_with_the_exact_need),
        API_TEST(every_smaller_workspace_is_refused),
        API_TEST(a_misaligned_workspace_is_refused),
        API_TEST(the_size_query_stays_in_its_scratch),
        API_TEST(the_result_ignores_where_the_workspace_lies),
        API_TEST(the_result_ignores_what_the_workspace_held),
        API_TEST(stepping_equals_solving_and_only_improves),
        API_TEST(an_iteration_limit_keeps_the_best_certificate),
        API_TEST(a_time_limit_follows_the_ports_clock),
        API_TEST(only_verbose_runs_log),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
