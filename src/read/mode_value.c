#include "read/mode_value.h"

#include "read/descriptor.h"
#include "read/transfer.h"
#include "read/transfer_value.h"

#include <string.h>

static const char *const mode_keys[] = {HC_MODE_KEYS, NULL};

typedef struct mode_reader {
    hc_document *document;
    hc_subsystem *subsystem;
    hc_written_mode *written;
    const hc_json *object;
    const hc_json *given[HC_MODE_KEY_COUNT]; // NULL where blank
    bool first;                              // this mode sets the subsystem's sizes
    const uint32_t *roles;                   // of the states of earlier transfer functions
} mode_reader;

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
    hc_shape shapes[HC_MODE_MATRICES];
    for (size_t i = 0; i < HC_MODE_MATRICES; i++) {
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

// As in ss(A, B, C, 0), this D is zero whatever the shape.
static bool mode_is_plain_zero(const hc_json *D) {
    return D && D->type == HC_JSON_NUMBER && D->number == 0;
}

// A matrix that is not given stays as it is written, with the shape that it had in `before`.
static bool mode_fill(const mode_reader *reader, const hc_subsystem *before, size_t matrix) {
    const hc_json *value = reader->given[matrix];
    const double **values = &reader->written->matrices[matrix];
    const hc_shape shape = hc_mode_shape(reader->subsystem, matrix);
    const hc_shape kept = hc_mode_shape(before, matrix);
    if (matrix == HC_MODE_D && mode_is_plain_zero(value)) {
        *values = NULL;
        return true;
    }
    if (value) {
        return hc_matrix_read(reader->document, value, shape, hc_mode_meaning(matrix), values);
    }
    if (*values && kept.rows > 0 && kept.cols > 0) {
        return (kept.rows == shape.rows && kept.cols == shape.cols) ||
               HC_JSON_FAIL(reader->document, reader->object,
                            "the %s that comes by \"like\" is %u x %u, but %u x %u is needed",
                            mode_keys[matrix], kept.rows, kept.cols, shape.rows, shape.cols);
    }
    *values = NULL;
    return matrix >= HC_MODE_D || shape.rows == 0 || shape.cols == 0 ||
           hc_json_require(reader->document, reader->object, NULL, mode_keys[matrix]);
}

// Only a static gain can do without A, and beside A a D needs B and C.
static bool mode_check_keys(const mode_reader *reader, const hc_json *const *fields) {
    const hc_json *const *given = reader->given;
    const double *const *kept = reader->written->matrices;
    const bool has_A = given[HC_MODE_A] || kept[HC_MODE_A];
    const bool is_static = !given[HC_MODE_B] && !given[HC_MODE_C] && !given[HC_MODE_E] &&
                           (given[HC_MODE_D] || fields[HC_MODE_A]);
    const bool has_D = given[HC_MODE_D] && !mode_is_plain_zero(given[HC_MODE_D]);
    for (size_t i = 0; i < HC_MODE_D; i++) {
        const bool needed = i == HC_MODE_A ? !is_static : has_A && has_D;
        if (needed && !kept[i] &&
            !hc_json_require(reader->document, reader->object, fields[i], mode_keys[i])) {
            return false;
        }
    }
    return true;
}

static bool mode_read_matrices(mode_reader *reader, const hc_json *const *fields, hc_mode *mode) {
    const hc_json *const *given = reader->given;
    if (reader->written->num.entries) {
        if (!given[HC_MODE_A] || !given[HC_MODE_B] || !given[HC_MODE_C]) {
            return HC_JSON_FAIL(reader->document, reader->object,
                                "\"like\" gives \"num\" and \"den\", which have no matrices to "
                                "keep; change those, or give all of A, B and C");
        }
        *reader->written = (hc_written_mode){0};
    }
    const hc_subsystem before = *reader->subsystem;
    bool done = mode_check_keys(reader, fields) &&
                (!reader->first || mode_measure(reader->document, given, reader->subsystem));
    for (size_t i = 0; done && i < HC_MODE_MATRICES; i++) {
        done = mode_fill(reader, &before, i);
    }
    return done && hc_realise_matrices(reader->document,
                                       given[HC_MODE_E] ? given[HC_MODE_E] : reader->object,
                                       reader->subsystem, reader->written, mode);
}

// The states last through a switch, so each must stand for the same thing in every mode.
static bool mode_adopt_layout(mode_reader *reader, hc_transfer_layout layout) {
    hc_subsystem *subsystem = reader->subsystem;
    if (reader->first) {
        subsystem->states = layout.states;
        subsystem->inputs = layout.inputs;
        subsystem->outputs = layout.outputs;
    }
    if (subsystem->states != layout.states || subsystem->inputs != layout.inputs ||
        subsystem->outputs != layout.outputs) {
        return HC_JSON_FAIL(reader->document, reader->object,
                            "expected %u states, %u inputs and %u outputs like the first mode, "
                            "found %u, %u and %u",
                            subsystem->states, subsystem->inputs, subsystem->outputs, layout.states,
                            layout.inputs, layout.outputs);
    }
    const uint32_t *earlier = reader->roles;
    reader->roles = layout.roles;
    return !earlier || memcmp(earlier, layout.roles, layout.states * sizeof *earlier) == 0 ||
           HC_JSON_FAIL(reader->document, reader->object,
                        "these entries share their states otherwise than in an earlier mode, so "
                        "it is unclear what a switch keeps; give the modes as matrices");
}

static bool mode_read_transfer(mode_reader *reader, hc_mode *mode) {
    hc_document *document = reader->document;
    hc_written_mode *written = reader->written;
    const hc_json *num = reader->given[HC_MODE_NUM], *den = reader->given[HC_MODE_DEN];
    for (size_t i = 0; i < HC_MODE_MATRICES; i++) {
        if (reader->given[i]) {
            return HC_JSON_FAIL(document, reader->object,
                                "expected either \"num\" and \"den\" or matrices, found both");
        }
        written->matrices[i] = NULL;
    }
    written->num.place = written->den.place = reader->object;
    hc_transfer_layout layout;
    return (written->num.entries || hc_json_require(document, reader->object, num, "num")) &&
           (written->den.entries || hc_json_require(document, reader->object, den, "den")) &&
           hc_read_polynomials(document, num, den, written) &&
           hc_realise_transfer(document, written, &layout, mode) &&
           mode_adopt_layout(reader, layout);
}

static bool mode_read(mode_reader *reader, const hc_json *const *fields, hc_mode *mode) {
    for (size_t i = 0; i < HC_MODE_KEY_COUNT; i++) {
        reader->given[i] = hc_json_is_blank(fields[i]) ? NULL : fields[i];
    }
    return reader->given[HC_MODE_NUM] || reader->given[HC_MODE_DEN]
               ? mode_read_transfer(reader, mode)
               : mode_read_matrices(reader, fields, mode);
}

bool hc_read_modes(hc_document *document, const hc_json *list, hc_subsystem *subsystem,
                   hc_written_mode *written) {
    uint32_t count = 0;
    mode_reader reader = {.document = document, .subsystem = subsystem, .written = written};
    reader.object = hc_json_some(document, list, HC_MAX_MODES, "modes", &count);
    hc_mode *modes = reader.object ? HC_JSON_TAKE(document, hc_mode, count) : NULL;
    subsystem->states = subsystem->inputs = subsystem->outputs = 0;
    subsystem->mode_count = count;
    subsystem->modes = modes;
    for (uint32_t i = 0; modes && i < count; i++, reader.object = hc_json_next(reader.object)) {
        const hc_json *fields[HC_MODE_KEY_COUNT];
        *written = (hc_written_mode){0};
        reader.first = i == 0;
        if (!hc_json_fields(document, reader.object, mode_keys, 0, fields) ||
            !mode_read(&reader, fields, &modes[i])) {
            return false;
        }
    }
    return modes != NULL;
}

bool hc_read_sole_mode(hc_document *document, const hc_json *object, const hc_json *const *fields,
                       hc_subsystem *subsystem, hc_written_mode *written) {
    mode_reader reader = {.document = document,
                          .subsystem = subsystem,
                          .written = written,
                          .object = object,
                          .first = true};
    hc_mode *mode = HC_JSON_TAKE(document, hc_mode, 1);
    subsystem->mode_count = 1;
    subsystem->modes = mode;
    return mode && mode_read(&reader, fields, mode);
}
