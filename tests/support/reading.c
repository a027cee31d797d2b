#define _POSIX_C_SOURCE 200809L

#include "reading.h"

#include "harness.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static uint64_t memory[1 << 22];
static uint64_t scratch[1 << 17];
static hc_arena arena;
static hc_diagnostic diagnostic;

int reading_reset(void **state) {
    (void)state;
    return (int)hc_arena_open(&arena, memory, sizeof memory, NULL);
}

// From a copy of the exact size, so that a sanitizer sees any byte read past the end.
static hc_error parse_copy(const void *bytes, size_t length, hc_arena *into, hc_model *model) {
    char *copy = malloc(length + (length == 0));
    assert_non_null(copy);
    hc_error error =
        hc_parse_model("model", memcpy(copy, bytes, length), length, into, model, &diagnostic);
    free(copy);
    return error;
}

static void assert_read(hc_error error, const hc_model *model) {
    if (error != HC_OK || hc_model_check(model, scratch, sizeof scratch, &diagnostic) != HC_OK) {
        fail_msg("%s", diagnostic.message);
    }
    assert_int_equal(arena.borrowed, 0);
}

hc_model model_from_bytes(const void *bytes, size_t length) {
    hc_model model = {0};
    assert_read(parse_copy(bytes, length, &arena, &model), &model);
    return model;
}

hc_model model_from_text(const char *text) {
    return model_from_bytes(text, strlen(text));
}

hc_model model_from_file(const char *path) {
    hc_model model = {0};
    assert_read(hc_read_model(path, &arena, &model, &diagnostic), &model);
    return model;
}

hc_reading reading_of_file(const char *path) {
    hc_model model = {0};
    hc_reading reading = {0};
    assert_read(hc_read_model_with(path, &arena, &model, &reading, &diagnostic), &model);
    return reading;
}

void assert_warns(const void *bytes, size_t length, const char *words) {
    char path[] = "/tmp/hycert-test-XXXXXX";
    const int file = mkstemp(path);
    assert_true(write(file, bytes, length) == (ssize_t)length && close(file) == 0);
    const hc_note *first = reading_of_file(path).warnings;
    assert_int_equal(unlink(path), 0);
    if (words ? !first || !strstr(first->text, words) : first != NULL) {
        fail_msg("expected the warning <%s>, found <%s>", words ? words : "",
                 first ? first->text : "");
    }
}

static void assert_numbers_equal(const double *a, const double *b, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if ((a ? a[i] : 0) != (b ? b[i] : 0)) {
            fail_msg("entry %zu is %.17g and %.17g", i, a ? a[i] : 0, b ? b[i] : 0);
        }
    }
}

static void assert_wirings_equal(const hc_matrix *a, const hc_matrix *b) {
    assert_int_equal(a->rows, b->rows);
    assert_int_equal(a->cols, b->cols);
    assert_memory_equal(a->row_start, b->row_start, (a->rows + 1) * sizeof(uint32_t));
    assert_memory_equal(a->columns, b->columns, a->row_start[a->rows] * sizeof(uint32_t));
    assert_numbers_equal(a->values, b->values, a->row_start[a->rows]);
}

static void assert_machines_equal(const hc_machine *a, const hc_machine *b) {
    assert_true(a->state_count == b->state_count && a->initial == b->initial &&
                a->inputs == b->inputs && a->transition_count == b->transition_count);
    for (uint32_t q = 0; q < a->state_count; q++) {
        assert_string_equal(a->state_names[q], b->state_names[q]);
    }
    for (uint32_t t = 0; t < a->transition_count; t++) {
        const hc_transition *one = &a->transitions[t];
        const hc_transition *other = &b->transitions[t];
        assert_true(one->from == other->from && one->to == other->to &&
                    one->output == other->output);
        assert_memory_equal(one->input, other->input, a->inputs * sizeof(int32_t));
    }
}

static size_t square(size_t order) {
    return order * order;
}

static void assert_subsystems_equal(const hc_subsystem *a, const hc_subsystem *b) {
    assert_string_equal(a->name, b->name);
    assert_true(a->states == b->states && a->inputs == b->inputs && a->outputs == b->outputs);
    assert_true(a->mode_count == b->mode_count && a->switching == b->switching &&
                a->dwell == b->dwell);
    assert_true(a->is_digital == b->is_digital && a->is_instant == b->is_instant &&
                !a->slope == !b->slope);
    for (uint32_t p = 0; p < a->mode_count; p++) {
        assert_numbers_equal(a->modes[p].A, b->modes[p].A, square(a->states));
        assert_numbers_equal(a->modes[p].B, b->modes[p].B, (size_t)a->states * a->inputs);
        assert_numbers_equal(a->modes[p].C, b->modes[p].C, (size_t)a->outputs * a->states);
        assert_numbers_equal(a->modes[p].D, b->modes[p].D, (size_t)a->outputs * a->inputs);
    }
    assert_numbers_equal(a->contract, b->contract, square(a->inputs + a->outputs));
    assert_true(!a->machine == !b->machine);
    if (a->machine && b->machine) {
        assert_machines_equal(a->machine, b->machine);
    }
}

static void assert_integer_sides_equal(const hc_discrete *a, const hc_discrete *b) {
    assert_true(a->inputs == b->inputs && a->outputs == b->outputs);
    for (uint32_t j = 0; j < a->inputs; j++) {
        assert_int_equal(a->alphabets[j].count, b->alphabets[j].count);
        assert_memory_equal(a->alphabets[j].letters, b->alphabets[j].letters,
                            a->alphabets[j].count * sizeof(int32_t));
    }
    assert_wirings_equal(&a->wiring, &b->wiring);
    assert_numbers_equal(a->supply, b->supply, square(a->inputs + a->outputs));
}

void assert_models_equal(hc_model a, hc_model b) {
    assert_true(a.time == b.time && a.inputs == b.inputs && a.outputs == b.outputs);
    assert_int_equal(a.subsystem_count, b.subsystem_count);
    for (uint32_t i = 0; i < a.subsystem_count; i++) {
        assert_subsystems_equal(&a.subsystems[i], &b.subsystems[i]);
    }
    assert_wirings_equal(&a.wiring, &b.wiring);
    assert_numbers_equal(a.supply, b.supply, square(a.inputs + a.outputs));
    assert_true(!a.discrete == !b.discrete);
    if (a.discrete && b.discrete) {
        assert_integer_sides_equal(a.discrete, b.discrete);
    }
}

static hc_arena small_arena(void) {
    hc_arena small;
    assert_int_equal(hc_arena_open(&small, scratch, sizeof scratch, NULL), HC_OK);
    diagnostic.message[0] = '\0';
    return small;
}

static void assert_refusal(hc_error found, hc_error error, const char *words) {
    if (found != error || !strstr(diagnostic.message, words)) {
        fail_msg("expected error %d with <%s>, found %d with <%s>", (int)error, words, (int)found,
                 diagnostic.message);
    }
}

void assert_bytes_refused(const void *bytes, size_t length, hc_error error, const char *words) {
    hc_arena small = small_arena();
    hc_model model;
    assert_refusal(parse_copy(bytes, length, &small, &model), error, words);
}

void assert_text_refused(const char *text, hc_error error, const char *words) {
    assert_bytes_refused(text, strlen(text), error, words);
}

void assert_file_refused(const char *path, hc_error error, const char *words) {
    hc_arena small = small_arena();
    hc_model model;
    assert_refusal(hc_read_model(path, &small, &model, &diagnostic), error, words);
}
