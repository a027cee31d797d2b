#include "editable.h"

#include "harness.h"

#include <string.h>

static void reset_machine(editable *edit, uint32_t index) {
    static const char *const state_names[] = {"shut", "open"};
    static const int32_t inputs[] = {0, 1};
    for (uint32_t t = 0; t < 4; t++) {
        edit->transitions[index][t] = (hc_transition){t / 2, t % 2, &inputs[t % 2], inputs[t % 2]};
    }
    edit->machines[index] = (hc_machine){.state_count = 2,
                                         .state_names = index == 0 ? state_names : NULL,
                                         .inputs = 1,
                                         .transition_count = 4,
                                         .transitions = edit->transitions[index]};
}

void editable_reset(editable *edit) {
    *edit = (editable){.numbers = {{-1, 1, 1, 0}, {-3, 1, 1, 0}},
                       .contract = {0, 0.5, 0.5, -1},
                       .supply = {4, 0, 0, -1},
                       .discrete_supply = {4, 0, 0, -1},
                       .values = {1, 1, 1, 1},
                       .row_start = {0, 1, 2, 3, 4},
                       .columns = {3, 0, 1, 2},
                       .letters = {0, 1},
                       .integer_wiring = {{0, 0, 1}, {1, 0, 0}, {0, 1, 0}}};
    for (uint32_t i = 0; i < 2; i++) {
        const double *numbers = edit->numbers[i];
        edit->modes[i] = (hc_mode){numbers, numbers + 1, numbers + 2, numbers + 3, NULL};
        reset_machine(edit, i);
        edit->subsystems[i] = (hc_subsystem){.name = i == 0 ? "a" : "b",
                                             .states = 1,
                                             .inputs = 1,
                                             .outputs = 1,
                                             .mode_count = 2,
                                             .modes = edit->modes,
                                             .machine = &edit->machines[i]};
    }
    edit->subsystems[2] = (hc_subsystem){.inputs = 1, .outputs = 1, .contract = edit->contract};
    edit->alphabet = (hc_alphabet){2, edit->letters};
    edit->discrete = (hc_discrete){
        .inputs = 1,
        .outputs = 1,
        .alphabets = &edit->alphabet,
        .wiring = {.rows = 3, .cols = 3, .values = (const double *)edit->integer_wiring},
        .supply = edit->discrete_supply};
    edit->model = (hc_model){.subsystem_count = 3,
                             .subsystems = edit->subsystems,
                             .inputs = 1,
                             .outputs = 1,
                             .wiring = {4, 4, edit->values, edit->row_start, edit->columns},
                             .supply = edit->supply,
                             .discrete = &edit->discrete};
}

void editable_expect(editable *edit, hc_error error, const char *words) {
    size_t bytes = hc_scratch_bytes(&edit->model);
    void *scratch = test_malloc(bytes);
    hc_diagnostic diagnostic = {0};
    hc_error found = hc_model_check(&edit->model, scratch, bytes, &diagnostic);
    assert_int_equal(hc_model_check(&edit->model, scratch, bytes, NULL), found);
    test_free(scratch);
    if (found != error || !strstr(diagnostic.message, words)) {
        fail_msg("error %d \"%s\", in place of %d \"%s\"", found, diagnostic.message, error, words);
    }
    editable_reset(edit);
}
