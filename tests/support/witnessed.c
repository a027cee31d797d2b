#include "witnessed.h"

#include "harness.h"
#include "read/model_file.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    TEXT_BYTES = 1 << 20,
    MODEL_BYTES = 1 << 26
};

static char text[TEXT_BYTES];
static size_t length;
static void *model_memory, *workspace;
static hc_model current;

int witnessed_open(void **state) {
    (void)state;
    model_memory = malloc(MODEL_BYTES);
    return model_memory ? 0 : -1;
}

int witnessed_close(void **state) {
    (void)state;
    free(model_memory);
    free(workspace);
    return 0;
}

void witnessed_write(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int count = vsnprintf(text + length, TEXT_BYTES - length, format, arguments);
    va_end(arguments);
    assert_in_range(count, 0, TEXT_BYTES - length - 1);
    for (; text[length]; length++) {
        if (text[length] == '\'') {
            text[length] = '"';
        }
    }
}

const hc_model *witnessed_file(const char *path) {
    hc_arena arena;
    hc_diagnostic diagnostic;
    hc_arena_open(&arena, model_memory, MODEL_BYTES, NULL);
    hc_error error = path ? hc_read_model(path, &arena, &current, &diagnostic)
                          : hc_parse_model("test", text, length, &arena, &current, &diagnostic);
    length = 0;
    if (error) {
        fail_msg("%s", diagnostic.message);
    }
    return &current;
}

const hc_model *witnessed_model(void) {
    return witnessed_file(NULL);
}

size_t witnessed_bytes(const hc_model *model, const hc_witness_options *options) {
    size_t bytes = 0, scratch_bytes = hc_scratch_bytes(model);
    hc_diagnostic diagnostic;
    void *scratch = malloc(scratch_bytes);
    hc_error error = hc_witness_size(model, options, scratch, scratch_bytes, &bytes, &diagnostic);
    free(scratch);
    if (error) {
        fail_msg("%s", diagnostic.message);
    }
    return bytes;
}

const hc_witness *witnessed_any(const hc_model *model, const hc_witness_options *options) {
    const size_t bytes = witnessed_bytes(model, options);
    free(workspace);
    workspace = malloc(bytes);
    const hc_witness *witness = NULL;
    assert_int_equal(hc_witness_find(&witness, model, options, workspace, bytes, NULL), HC_OK);
    return witness;
}

const hc_witness *witnessed_with(const hc_model *model, const hc_witness_options *options,
                                 hc_witness_kind kind) {
    const hc_witness *witness = witnessed_any(model, options);
    assert_int_equal(witness->kind, kind);
    return witness;
}

const hc_witness *witnessed(const hc_model *model, hc_witness_kind kind) {
    return witnessed_with(model, NULL, kind);
}

void assert_just_below(double value, double truth, double slack) {
    if (!(value <= truth * (1 + 1e-9) && value >= truth * (1 - slack))) {
        fail_msg("%.12g is not just below %.12g", value, truth);
    }
}
