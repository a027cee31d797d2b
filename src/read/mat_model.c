#include "read/mat_model.h"

#include "io/words.h"
#include "mat/file.h"
#include "read/model_parts.h"
#include "read/wiring_value.h"

#include <math.h>
#include <string.h>

#define SAVED_LINE "save('model.mat', 'A', 'B', 'C', 'D', '-v7')"

enum {
    SAVED_TS = HC_MODE_D + 1,
    SAVED_COUNT,
    SAVED_NAMES_BYTES = 80
};

static const char *const saved_names[] = {"A", "B", "C", "D", "Ts", NULL};

// A variable that the file lacks has no name.
typedef struct saved_variables {
    hc_mat_variable wanted[SAVED_COUNT];
    hc_mat_variable holder; // an object, or else a struct, in which the system may be
    char others[SAVED_NAMES_BYTES];
} saved_variables;

bool hc_time_of_sample_time(double sample_time, hc_time *time) {
    *time = sample_time == 0 ? HC_CONTINUOUS_TIME : HC_DISCRETE_TIME;
    return sample_time >= 0 || sample_time == -1;
}

// What the file is, if it is a relative of level 5; or NULL.
static const char *saved_other_format(hc_text text) {
    if (hc_mat_has_header(text)) {
        return hc_mat_is_level_5(text) ? NULL : "a v7.3 MAT file (HDF5)";
    }
    if (hc_text_starts_with(text, "\x89HDF") || hc_text_starts_with(text, "MATLAB 7.3")) {
        return "an HDF5 file, as -v7.3 and -hdf5 write";
    }
    if (hc_text_starts_with(text, "# Created by Octave") ||
        hc_text_starts_with(text, "Octave-1-")) {
        return "in Octave's own format";
    }
    return hc_text_starts_with(text, "MATLAB ") ? "a MAT file that is damaged or cut short" : NULL;
}

// A name alone counts only for a file that cannot be JSON, such as a MAT file of level 4.
bool hc_is_meant_as_mat(const char *name, hc_text text) {
    const char *ending = strrchr(name, '.');
    return hc_mat_has_header(text) || saved_other_format(text) ||
           (ending && hc_words_match(ending, ".mat") && !hc_text_starts_with(text, "{"));
}

static bool saved_list(hc_document *document, saved_variables *saved) {
    const char *other = saved_other_format(document->text);
    if (other || !hc_mat_has_header(document->text)) {
        return HC_JSON_FAIL(
            document, NULL,
            "this is %s; save the matrices, and 'Ts' if there is one, with " SAVED_LINE,
            other ? other : "not a MAT file of level 5");
    }
    for (size_t offset = HC_MAT_HEADER_BYTES; offset < document->text.length;) {
        hc_mat_variable variable;
        if (!hc_mat_next(document, &offset, &variable)) {
            return false;
        }
        size_t index = hc_word_index(saved_names, variable.name);
        if (index < SAVED_COUNT && *saved->wanted[index].name) {
            return HC_JSON_FAIL(document, NULL, "the variable %s is repeated", variable.name);
        }
        if (index < SAVED_COUNT) {
            saved->wanted[index] = variable;
        }
        if (*variable.name) {
            hc_append(saved->others, sizeof saved->others, "%s%s", *saved->others ? ", " : "",
                      variable.name);
        }
        if ((variable.kind == HC_MAT_OBJECT || variable.kind == HC_MAT_STRUCT) &&
            variable.kind > saved->holder.kind) {
            saved->holder = variable;
        }
    }
    return true;
}

static bool saved_fail_missing(hc_document *document, const saved_variables *saved, size_t index) {
    const char *holder = saved->holder.name;
    if (index == HC_MODE_A && saved->holder.kind == HC_MAT_OBJECT) {
        return HC_JSON_FAIL(document, NULL,
                            "%s is an object, such as ss or tf, which cannot be read; save it with "
                            "[A, B, C, D, Ts] = ssdata(%s); save('model.mat', 'A', 'B', 'C', 'D', "
                            "'Ts', '-v7')",
                            holder, holder);
    }
    if (index == HC_MODE_A && saved->holder.kind == HC_MAT_STRUCT) {
        return HC_JSON_FAIL(document, NULL,
                            "there is no variable A; if the struct %s holds the matrices, save "
                            "them with save('model.mat', '-struct', '%s', '-v7')",
                            holder, holder);
    }
    return HC_JSON_FAIL(document, NULL, "there is no variable %s; the file has %s",
                        saved_names[index], *saved->others ? saved->others : "none at all");
}

static bool saved_check_kind(hc_document *document, const hc_mat_variable *variable) {
    static const char *const kinds[] = {
        [HC_MAT_OTHER] = "text, or something else without numbers",
        [HC_MAT_CELL] = "a cell array; stack the modes with cat(3, ...)",
        [HC_MAT_STRUCT] = "a struct",
        [HC_MAT_OBJECT] = "an object; get its matrices with [A, B, C, D, Ts] = ssdata(...)",
        [HC_MAT_COMPLEX] = "complex numbers"};
    if (variable->kind < HC_MAT_SPARSE || variable->has_more_dimensions) {
        return HC_JSON_FAIL(document, NULL, "%s: expected a real matrix, found %s", variable->name,
                            variable->kind < HC_MAT_SPARSE ? kinds[variable->kind]
                                                           : "more than three dimensions");
    }
    return true;
}

static bool saved_is_empty(const hc_mat_variable *variable) {
    return variable->rows == 0 || variable->cols == 0 || variable->pages == 0;
}

static bool saved_is_scalar(const hc_mat_variable *variable) {
    return variable->rows == 1 && variable->cols == 1 && variable->pages == 1;
}

// A file with D alone is a static gain.
static bool saved_check(hc_document *document, const saved_variables *saved) {
    const hc_mat_variable *wanted = saved->wanted;
    bool is_static = *wanted[HC_MODE_D].name && !*wanted[HC_MODE_A].name &&
                     !*wanted[HC_MODE_B].name && !*wanted[HC_MODE_C].name &&
                     saved->holder.kind == HC_MAT_OTHER;
    for (size_t i = 0; i < SAVED_COUNT; i++) {
        if (*wanted[i].name
                ? !saved_check_kind(document, &wanted[i])
                : i < HC_MODE_D && !is_static && !saved_fail_missing(document, saved, i)) {
            return false;
        }
    }
    return true;
}

// SciPy saves a one-dimensional array as a row, or on request as a column. A vector's entries lie
// in the same order either way, so only its shape needs turning.
static hc_shape saved_shape(const hc_mat_variable *variable, size_t matrix, uint32_t states) {
    const hc_shape shape = {variable->rows, variable->cols};
    bool turned = (matrix == HC_MODE_B && shape.rows == 1 && shape.cols == states) ||
                  (matrix == HC_MODE_C && shape.cols == 1 && shape.rows == states);
    return turned ? (hc_shape){shape.cols, shape.rows} : shape;
}

static bool saved_measure(hc_document *document, const hc_mat_variable *wanted,
                          hc_subsystem *subsystem) {
    const uint32_t states = subsystem->states = wanted[HC_MODE_A].rows;
    subsystem->inputs = saved_shape(&wanted[HC_MODE_B], HC_MODE_B, states).cols;
    subsystem->outputs = saved_shape(&wanted[HC_MODE_C], HC_MODE_C, states).rows;
    if (states == 0) {
        subsystem->inputs = wanted[HC_MODE_D].cols;
        subsystem->outputs = wanted[HC_MODE_D].rows;
    }
    subsystem->mode_count = 1;
    for (size_t i = 0; i <= HC_MODE_D; i++) {
        subsystem->mode_count = (uint32_t)hc_size_max(subsystem->mode_count, wanted[i].pages);
    }
    return hc_json_within(document, NULL, states, HC_MAX_ORDER, "states") &&
           hc_json_within(document, NULL, subsystem->inputs, HC_MAX_ORDER, "inputs") &&
           hc_json_within(document, NULL, subsystem->outputs, HC_MAX_ORDER, "outputs") &&
           hc_json_within(document, NULL, subsystem->mode_count, HC_MAX_MODES, "modes");
}

static bool saved_fits(const hc_mat_variable *variable, size_t matrix,
                       const hc_subsystem *subsystem) {
    const hc_shape wanted = hc_mode_shape(subsystem, matrix);
    hc_shape found = saved_shape(variable, matrix, subsystem->states);
    if (saved_is_empty(variable)) {
        return matrix == HC_MODE_D || wanted.rows == 0 || wanted.cols == 0;
    }
    if (matrix == HC_MODE_D && wanted.cols == 1 && found.rows == 1) {
        found = (hc_shape){found.cols, 1};
    }
    return found.rows == wanted.rows && found.cols == wanted.cols &&
           (variable->pages == 1 || variable->pages == subsystem->mode_count);
}

// As in ss(A, B, C, 0), a zero D may have any shape.
static bool saved_check_shape(hc_document *document, hc_mat_variable *variable, size_t matrix,
                              const hc_subsystem *subsystem) {
    double scalar = 0;
    if (saved_fits(variable, matrix, subsystem)) {
        return true;
    }
    if (matrix == HC_MODE_D && saved_is_scalar(variable)) {
        if (!hc_mat_read(document, variable, &scalar)) {
            return false;
        }
        if (scalar == 0) {
            variable->rows = 0;
            return true;
        }
    }
    const hc_shape wanted = hc_mode_shape(subsystem, matrix);
    if (subsystem->mode_count == 1) {
        return HC_JSON_FAIL(document, NULL, "%s: expected a %u x %u matrix (%s), found %u x %u",
                            variable->name, wanted.rows, wanted.cols, hc_mode_meanings[matrix],
                            variable->rows, variable->cols);
    }
    return HC_JSON_FAIL(document, NULL,
                        "%s: expected %u x %u x %u or one page (%s, with the modes along the third "
                        "dimension), found %u x %u x %u",
                        variable->name, wanted.rows, wanted.cols, subsystem->mode_count,
                        hc_mode_meanings[matrix], variable->rows, variable->cols, variable->pages);
}

// A matrix of one page serves every mode.
static bool saved_read_matrix(hc_document *document, const hc_mat_variable *variable, size_t matrix,
                              hc_mode *modes, uint32_t mode_count) {
    if (saved_is_empty(variable)) {
        return true;
    }
    double *values =
        hc_matrix_take(document, NULL, (hc_shape){variable->rows, variable->cols}, variable->pages);
    for (size_t i = 0; values && i < mode_count; i++) {
        const double **places[] = {&modes[i].A, &modes[i].B, &modes[i].C, &modes[i].D};
        *places[matrix] = values + i % variable->pages * variable->rows * variable->cols;
    }
    return values && hc_mat_read(document, variable, values);
}

static bool saved_read_sample_time(hc_document *document, const hc_mat_variable *variable,
                                   double *sample_time) {
    hc_time time;
    *sample_time = saved_is_empty(variable) ? (double)NAN : 0;
    if (saved_is_empty(variable)) {
        return true;
    }
    document->reading->states_time = true;
    if (saved_is_scalar(variable) && !hc_mat_read(document, variable, sample_time)) {
        return false;
    }
    return (saved_is_scalar(variable) && hc_time_of_sample_time(*sample_time, &time)) ||
           HC_JSON_FAIL(document, NULL, "Ts: expected " HC_SAMPLE_TIMES);
}

bool hc_read_mat_modes(hc_document *document, hc_subsystem *subsystem, double *sample_time) {
    saved_variables saved = {0};
    bool done = saved_list(document, &saved) && saved_check(document, &saved) &&
                saved_measure(document, saved.wanted, subsystem) &&
                saved_read_sample_time(document, &saved.wanted[SAVED_TS], sample_time);
    for (size_t i = 0; done && i <= HC_MODE_D; i++) {
        done = saved_check_shape(document, &saved.wanted[i], i, subsystem);
    }
    hc_mode *modes = done ? HC_JSON_TAKE(document, hc_mode, subsystem->mode_count) : NULL;
    subsystem->modes = modes;
    for (size_t i = 0; modes && i <= HC_MODE_D; i++) {
        if (!saved_read_matrix(document, &saved.wanted[i], i, modes, subsystem->mode_count)) {
            return false;
        }
    }
    return modes != NULL;
}

bool hc_read_mat_model(hc_document *document, hc_model *model) {
    double sample_time = 0;
    hc_subsystem *subsystem = HC_JSON_TAKE(document, hc_subsystem, 1);
    if (!subsystem || !hc_read_mat_modes(document, subsystem, &sample_time)) {
        return false;
    }
    subsystem->name = HC_SOLE_NAME;
    *model = (hc_model){.subsystem_count = 1, .subsystems = subsystem};
    hc_time_of_sample_time(isnan(sample_time) ? 0 : sample_time, &model->time);
    return hc_wire_directly(document, model);
}
