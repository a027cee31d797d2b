#include "io/model_parts.h"

#include "io/matrix_value.h"

enum {
    MODE_A,
    MODE_B,
    MODE_C,
    MODE_D,
    MODE_MATRICES
};

static const char *const mode_keys[] = {"A", "B", "C", "D", NULL};
static const char *const mode_meanings[] = {"A is states x states", "B is states x inputs",
                                            "C is outputs x states", "D is outputs x inputs"};

static hc_shape mode_shape(const hc_subsystem *subsystem, size_t matrix) {
    return (hc_shape){matrix == MODE_A || matrix == MODE_B ? subsystem->states : subsystem->outputs,
                      matrix == MODE_A || matrix == MODE_C ? subsystem->states : subsystem->inputs};
}

// Sets the subsystem's sizes from a mode. A matrix that is not given keeps the shape it has.
static bool mode_measure(hc_document *document, const hc_json *const *matrices,
                         hc_subsystem *subsystem) {
    hc_shape shapes[MODE_MATRICES];
    for (size_t i = 0; i < MODE_MATRICES; i++) {
        shapes[i] = mode_shape(subsystem, i);
        if (matrices[i] && !hc_matrix_shape(document, matrices[i], &shapes[i])) {
            return false;
        }
    }
    // With no states, B and C are [], and only D shows the signals.
    subsystem->states = shapes[MODE_A].rows;
    bool by_feedthrough = subsystem->states == 0 && matrices[MODE_D];
    subsystem->inputs = shapes[by_feedthrough ? MODE_D : MODE_B].cols;
    subsystem->outputs = shapes[by_feedthrough ? MODE_D : MODE_C].rows;
    return true;
}

// A matrix that is not given stays in `mode`, where it has the shape that it had in `before`.
static bool mode_fill(hc_document *document, const hc_json *object, const hc_json *const *matrices,
                      const hc_subsystem *before, const hc_subsystem *subsystem, hc_mode *mode) {
    const double **values[] = {&mode->A, &mode->B, &mode->C, &mode->D};
    for (size_t i = 0; i < MODE_MATRICES; i++) {
        hc_shape shape = mode_shape(subsystem, i);
        if (matrices[i] &&
            !hc_matrix_read(document, matrices[i], shape, mode_meanings[i], values[i])) {
            return false;
        }
        hc_shape kept = mode_shape(before, i);
        if (!matrices[i] && *values[i] && (kept.rows != shape.rows || kept.cols != shape.cols)) {
            return HC_JSON_FAIL(document, object,
                                "the %s that comes by \"like\" is %u x %u, but %u x %u is needed",
                                mode_keys[i], kept.rows, kept.cols, shape.rows, shape.cols);
        }
    }
    return true;
}

bool hc_read_modes(hc_document *document, const hc_json *list, hc_subsystem *subsystem) {
    if (list->type != HC_JSON_LIST || list->count == 0) {
        return hc_json_unexpected(document, list, "a list of one or more modes");
    }
    hc_mode *modes = HC_JSON_TAKE(document, hc_mode, list->count);
    if (!modes) {
        return false;
    }
    subsystem->mode_count = list->count;
    subsystem->modes = modes;
    const hc_json *object = hc_json_first(list);
    for (uint32_t i = 0; i < list->count; i++, object = hc_json_next(object)) {
        const hc_json *matrices[MODE_MATRICES];
        if (!hc_json_fields(document, object, mode_keys, MODE_D, matrices) ||
            (i == 0 && !mode_measure(document, matrices, subsystem)) ||
            !mode_fill(document, object, matrices, subsystem, subsystem, &modes[i])) {
            return false;
        }
    }
    return true;
}

bool hc_read_sole_mode(hc_document *document, const hc_json *object, const hc_json *const *matrices,
                       hc_subsystem *subsystem) {
    const hc_subsystem before = *subsystem;
    for (size_t i = 0; before.mode_count == 0 && i < MODE_D; i++) {
        if (!hc_json_require(document, object, matrices[i], mode_keys[i])) {
            return false;
        }
    }
    hc_mode *mode = HC_JSON_TAKE(document, hc_mode, 1);
    if (!mode) {
        return false;
    }
    if (before.mode_count > 0) {
        *mode = before.modes[0];
    }
    subsystem->mode_count = 1;
    subsystem->modes = mode;
    return mode_measure(document, matrices, subsystem) &&
           mode_fill(document, object, matrices, &before, subsystem, mode);
}
