#include "read/model_parts.h"

enum {
    MODE_MATRICES = HC_MODE_D + 1
};

static const char *const mode_keys[] = {HC_MODE_KEYS, NULL};
const char *const hc_mode_meanings[] = {"A is states x states", "B is states x inputs",
                                        "C is outputs x states", "D is outputs x inputs"};

hc_shape hc_mode_shape(const hc_subsystem *subsystem, size_t matrix) {
    return (hc_shape){
        matrix == HC_MODE_A || matrix == HC_MODE_B ? subsystem->states : subsystem->outputs,
        matrix == HC_MODE_A || matrix == HC_MODE_C ? subsystem->states : subsystem->inputs};
}

// The other side of B (if `of_inputs`) or C. One side of a flat list is the states, or else 1.
static uint32_t mode_signals(const hc_json *value, hc_shape shape, uint32_t states,
                             bool of_inputs) {
    if (value && hc_matrix_is_flat(value)) {
        return states == 1 ? shape.cols : 1;
    }
    return of_inputs ? shape.cols : shape.rows;
}

// Sets the subsystem's sizes from a mode. A matrix that is not given keeps the shape it has.
static bool mode_measure(hc_document *document, const hc_json *const *matrices,
                         hc_subsystem *subsystem) {
    hc_shape shapes[MODE_MATRICES];
    for (size_t i = 0; i < MODE_MATRICES; i++) {
        shapes[i] = hc_mode_shape(subsystem, i);
        if (matrices[i] && !hc_matrix_shape(document, matrices[i], &shapes[i])) {
            return false;
        }
    }
    const hc_json *A = matrices[HC_MODE_A];
    const hc_json *D = matrices[HC_MODE_D];
    if (A && hc_matrix_is_flat(A) && A->count > 1) {
        return HC_JSON_FAIL(document, A,
                            "expected a square matrix as a list of rows, such as [[0, 1], [-2, "
                            "-3]], found a flat list of %u numbers",
                            A->count);
    }
    const uint32_t states = subsystem->states = shapes[HC_MODE_A].rows;
    if (states > 0 || !D) {
        subsystem->inputs = mode_signals(matrices[HC_MODE_B], shapes[HC_MODE_B], states, true);
        subsystem->outputs = mode_signals(matrices[HC_MODE_C], shapes[HC_MODE_C], states, false);
        return true;
    }
    subsystem->inputs = shapes[HC_MODE_D].cols;
    subsystem->outputs = shapes[HC_MODE_D].rows;
    return !hc_matrix_is_flat(D) || D->count == 1 ||
           HC_JSON_FAIL(document, D,
                        "this flat list is ambiguous: it could be a row or a column, and no other "
                        "matrix says which; write [[1, 2]] for a row, or [[1], [2]] for a column");
}

// A matrix that is not given stays in `mode`, where it has the shape that it had in `before`.
static bool mode_fill(hc_document *document, const hc_json *object, const hc_json *const *matrices,
                      const hc_subsystem *before, const hc_subsystem *subsystem, hc_mode *mode) {
    const double **values[] = {&mode->A, &mode->B, &mode->C, &mode->D};
    for (size_t i = 0; i < MODE_MATRICES; i++) {
        hc_shape shape = hc_mode_shape(subsystem, i);
        if (i == HC_MODE_D && matrices[i] && matrices[i]->type == HC_JSON_NUMBER &&
            matrices[i]->number == 0) {
            mode->D = NULL; // as in ss(A, B, C, 0), whatever the shape
            break;
        }
        if (matrices[i] &&
            !hc_matrix_read(document, matrices[i], shape, hc_mode_meanings[i], values[i])) {
            return false;
        }
        hc_shape kept = hc_mode_shape(before, i);
        if (!matrices[i] && *values[i] && (kept.rows != shape.rows || kept.cols != shape.cols)) {
            return HC_JSON_FAIL(document, object,
                                "the %s that comes by \"like\" is %u x %u, but %u x %u is needed",
                                mode_keys[i], kept.rows, kept.cols, shape.rows, shape.cols);
        }
    }
    return true;
}

static bool mode_read_fraction(hc_document *document, const hc_json *object,
                               const hc_json *const *fields, bool first, hc_subsystem *subsystem,
                               hc_mode *mode) {
    for (size_t i = 0; i < MODE_MATRICES; i++) {
        if (!hc_json_is_blank(fields[i])) {
            return HC_JSON_FAIL(document, object,
                                "expected either \"num\" and \"den\" or A, B, C and D, found both");
        }
    }
    uint32_t states = 0;
    if (!hc_json_require(document, object, fields[HC_MODE_NUM], "num") ||
        !hc_json_require(document, object, fields[HC_MODE_DEN], "den") ||
        !hc_read_transfer_function(document, fields[HC_MODE_NUM], fields[HC_MODE_DEN], mode,
                                   &states)) {
        return false;
    }
    if (first) {
        subsystem->states = states;
        subsystem->inputs = subsystem->outputs = 1;
    }
    return (subsystem->states == states && subsystem->inputs == 1 && subsystem->outputs == 1) ||
           HC_JSON_FAIL(document, object,
                        "expected %u states, %u inputs and %u outputs like the first mode, found "
                        "%u, 1 and 1",
                        subsystem->states, subsystem->inputs, subsystem->outputs, states);
}

// The `first` mode sets the subsystem's sizes. `mode` holds what comes by "like", if anything.
static bool mode_read(hc_document *document, const hc_json *object, const hc_json *const *fields,
                      bool first, hc_subsystem *subsystem, hc_mode *mode) {
    if (!hc_json_is_blank(fields[HC_MODE_NUM]) || !hc_json_is_blank(fields[HC_MODE_DEN])) {
        return mode_read_fraction(document, object, fields, first, subsystem, mode);
    }
    const hc_subsystem before = *subsystem;
    const bool inherits = mode->A != NULL;
    const hc_json *matrices[MODE_MATRICES];
    bool is_static = !hc_json_is_blank(fields[HC_MODE_D]) && (first || subsystem->states == 0);
    for (size_t i = 0; i < MODE_MATRICES; i++) {
        matrices[i] =
            (inherits || i == HC_MODE_D) && hc_json_is_blank(fields[i]) ? NULL : fields[i];
        is_static = is_static && (i == HC_MODE_D || hc_json_is_blank(fields[i]));
    }
    for (size_t i = 0; !inherits && !is_static && i < HC_MODE_D; i++) {
        if (!hc_json_require(document, object, matrices[i], mode_keys[i])) {
            return false;
        }
    }
    if (first && !inherits) {
        subsystem->states = 0;
    }
    return (!first || mode_measure(document, matrices, subsystem)) &&
           mode_fill(document, object, matrices, &before, subsystem, mode);
}

bool hc_read_modes(hc_document *document, const hc_json *list, hc_subsystem *subsystem) {
    uint32_t count = 0;
    const hc_json *object = hc_json_some(document, list, HC_MAX_MODES, "modes", &count);
    hc_mode *modes = object ? HC_JSON_TAKE(document, hc_mode, count) : NULL;
    subsystem->mode_count = count;
    subsystem->modes = modes;
    for (uint32_t i = 0; modes && i < count; i++, object = hc_json_next(object)) {
        const hc_json *fields[HC_MODE_KEY_COUNT];
        if (!hc_json_fields(document, object, mode_keys, 0, fields) ||
            !mode_read(document, object, fields, i == 0, subsystem, &modes[i])) {
            return false;
        }
    }
    return modes != NULL;
}

bool hc_read_sole_mode(hc_document *document, const hc_json *object, const hc_json *const *fields,
                       hc_subsystem *subsystem) {
    hc_mode *mode = HC_JSON_TAKE(document, hc_mode, 1);
    if (!mode) {
        return false;
    }
    if (subsystem->mode_count > 0 && subsystem->states > 0) {
        *mode = subsystem->modes[0];
    }
    subsystem->mode_count = 1;
    subsystem->modes = mode;
    return mode_read(document, object, fields, true, subsystem, mode);
}
