#include "typed.h"

#include "harness.h"
#include "read/model_file.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    TEXT_BYTES = 1 << 16,
    MODEL_BYTES = 1 << 24,
    WORKSPACES = 4
};

static hc_arena *model_arena(void) {
    static _Alignas(HC_ALIGNMENT) unsigned char memory[MODEL_BYTES];
    static hc_arena arena = {.memory = memory, .size = sizeof memory};
    return &arena;
}

const hc_model *typed_model(const char *format, ...) {
    static char text[TEXT_BYTES];
    size_t length = (size_t)sprintf(text, "{'format': 'hycert-model/1', ");
    va_list arguments;
    va_start(arguments, format);
    length += (size_t)vsnprintf(text + length, sizeof text - length, format, arguments);
    va_end(arguments);
    assert_true(length < sizeof text);
    text[length++] = '}';
    for (size_t i = 0; i < length; i++) {
        if (text[i] == '\'') {
            text[i] = '"';
        }
    }
    hc_model *model = HC_TAKE(model_arena(), hc_model, 1);
    hc_diagnostic diagnostic;
    if (hc_parse_model("typed", text, length, model_arena(), model, &diagnostic) != HC_OK) {
        fail_msg("%s", diagnostic.message);
    }
    return model;
}

const hc_model *typed_case(const char *name) {
    char path[HC_MESSAGE_BYTES];
    snprintf(path, sizeof path, "tests/cases/%s.json", name);
    hc_model *model = HC_TAKE(model_arena(), hc_model, 1);
    hc_diagnostic diagnostic;
    if (hc_read_model(path, model_arena(), model, &diagnostic) != HC_OK) {
        fail_msg("%s", diagnostic.message);
    }
    return model;
}

hc_options options_for(hc_property property) {
    hc_options options = hc_default_options();
    options.property = property;
    return options;
}

hc_solver *result_start(const hc_model *model, const hc_options *options, size_t spare) {
    static void *workspaces[WORKSPACES];
    static size_t next;
    const size_t bytes = search_bytes(model, options);
    void **memory = &workspaces[next++ % WORKSPACES];
    free(*memory);
    *memory = malloc(bytes + spare);
    if (!*memory) {
        abort();
    }
    hc_solver *solver = NULL;
    hc_diagnostic diagnostic;
    if (options->proof != &hc_proof_any || !options->previous) { // whose check alone takes less
        assert_int_equal(hc_solver_create(&solver, model, options, *memory, bytes - 1, &diagnostic),
                         HC_ERROR_WORKSPACE);
        assert_int_equal(diagnostic.needed_bytes, bytes);
    }
    memset(*memory, 0xFF, bytes + spare);
    return search_create(model, options, *memory, bytes + spare);
}

result result_read(const hc_model *model, hc_solver *solver, hc_status status) {
    const outcome found = search_outcome(model, solver, status);
    return (result){found, hc_solver_certificate(solver), hc_solver_progress(solver)};
}

result result_with(const hc_model *model, const hc_options *options) {
    hc_solver *solver = result_start(model, options, 0);
    return result_read(model, solver, hc_solver_solve(solver));
}

result result_for(const hc_model *model, hc_property property) {
    const hc_options options = options_for(property);
    return result_with(model, &options);
}

bool result_is_certified(result search) {
    return outcome_is(&search.found, HC_CERTIFIED);
}

bool result_meets(result search, double optimum) {
    if (!result_is_certified(search)) {
        return false;
    }
    const double sign = search.certificate->property == HC_L2_GAIN ? 1 : -1;
    const double excess = sign * (search.found.bound - optimum) / fabs(optimum);
    if (excess >= 0 && excess <= 1e-3) {
        return true;
    }
    outcome_print(&search.found);
    print_error("The optimum is %.9g.\n", optimum);
    return false;
}

bool result_is_refused(result search, const char *words) {
    const char *message = search.found.message;
    if (search.found.status == HC_NOT_CERTIFIED && strstr(message, words) &&
        !strstr(message, "unstable")) {
        return true;
    }
    outcome_print(&search.found);
    return false;
}
