#include "read/mat_model.h"

#include "read/descriptor.h"
#include "read/mat_format.h"
#include "read/mat_polynomials.h"
#include "read/mat_strays.h"
#include "read/transfer.h"
#include "read/wiring_value.h"

static bool saved_check_kind(hc_document *document, const hc_mat_variable *variable) {
    static const char *const kinds[] = {
        [HC_MAT_OTHER] = "text, or something else without numbers",
        [HC_MAT_CELL] = "a cell array; stack the modes with cat(3, ...)",
        [HC_MAT_STRUCT] = "a struct",
        [HC_MAT_OBJECT] = "an object; get its matrices with [A, B, C, D, Ts] = ssdata(...)",
        [HC_MAT_COMPLEX] = "complex numbers"};
    if (!hc_mat_is_real(variable)) {
        return HC_JSON_FAIL(document, NULL, "%s: expected a real matrix, found %s", variable->name,
                            variable->kind < HC_MAT_SPARSE ? kinds[variable->kind]
                                                           : "more than three dimensions");
    }
    return true;
}

static bool saved_count_modes(hc_document *document, const hc_saved *saved,
                              hc_subsystem *subsystem) {
    subsystem->mode_count = 1;
    for (size_t i = 0; i < HC_MODE_MATRICES; i++) {
        const hc_mat_variable *variable = saved->chosen[i];
        if (variable && !saved_check_kind(document, variable)) {
            return false;
        }
        if (variable && variable->pages > subsystem->mode_count) {
            subsystem->mode_count = variable->pages;
        }
    }
    return hc_json_within(document, NULL, subsystem->states, HC_MAX_ORDER, "states") &&
           hc_json_within(document, NULL, subsystem->inputs, HC_MAX_ORDER, "inputs") &&
           hc_json_within(document, NULL, subsystem->outputs, HC_MAX_ORDER, "outputs") &&
           hc_json_within(document, NULL, subsystem->mode_count, HC_MAX_MODES, "modes");
}

// An empty D is zero, and an empty E the identity.
static bool saved_fits(const hc_mat_variable *variable, size_t matrix,
                       const hc_subsystem *subsystem) {
    const hc_shape wanted = hc_mode_shape(subsystem, matrix);
    const hc_shape found = hc_saved_shape(variable, matrix, subsystem);
    if (hc_mat_entries(variable) == 0) {
        return matrix >= HC_MODE_D || wanted.rows == 0 || wanted.cols == 0;
    }
    return found.rows == wanted.rows && found.cols == wanted.cols &&
           (variable->pages == 1 || variable->pages == subsystem->mode_count);
}

// As in ss(A, B, C, 0), a zero D may have any shape: it is then dropped.
static bool saved_check_shape(hc_document *document, hc_saved *saved, size_t matrix,
                              const hc_subsystem *subsystem) {
    const hc_mat_variable *variable = saved->chosen[matrix];
    double scalar = 1;
    if (!variable || saved_fits(variable, matrix, subsystem)) {
        return true;
    }
    if (matrix == HC_MODE_D && hc_mat_entries(variable) == 1) {
        scalar = 0;
        if (!hc_mat_read(document, variable, &scalar)) {
            return false;
        }
    }
    if (scalar == 0) {
        saved->chosen[matrix] = NULL;
        return true;
    }
    if (matrix == HC_MODE_D && !(saved->chosen[HC_MODE_B] && saved->chosen[HC_MODE_C])) {
        return HC_JSON_FAIL(document, NULL, "there is no variable %s, which %s needs",
                            saved->chosen[HC_MODE_B] ? "C" : "B", variable->name);
    }
    const hc_shape wanted = hc_mode_shape(subsystem, matrix);
    if (subsystem->mode_count == 1) {
        return HC_JSON_FAIL(document, NULL, "%s: expected a %u x %u matrix (%s), found %u x %u",
                            variable->name, wanted.rows, wanted.cols, hc_mode_meaning(matrix),
                            variable->rows, variable->cols);
    }
    return HC_JSON_FAIL(document, NULL,
                        "%s: expected %u x %u x %u or one page (%s, with the modes along the third "
                        "dimension), found %u x %u x %u",
                        variable->name, wanted.rows, wanted.cols, subsystem->mode_count,
                        hc_mode_meaning(matrix), variable->rows, variable->cols, variable->pages);
}

static bool saved_read_pages(hc_document *document, const hc_mat_variable *variable,
                             const double **pages) {
    if (!variable || hc_mat_entries(variable) == 0) {
        return true;
    }
    double *values =
        hc_matrix_take(document, NULL, (hc_shape){variable->rows, variable->cols}, variable->pages);
    *pages = values;
    return values && hc_mat_read(document, variable, values);
}

// A matrix of one page serves every mode.
static bool saved_read_matrices(hc_document *document, hc_saved *saved, hc_subsystem *subsystem,
                                hc_written_mode *written) {
    bool done = saved_count_modes(document, saved, subsystem);
    for (size_t i = 0; done && i < HC_MODE_MATRICES; i++) {
        done = saved_check_shape(document, saved, i, subsystem);
    }
    for (size_t i = 0; done && i < HC_MODE_MATRICES; i++) {
        done = saved_read_pages(document, saved->chosen[i], &written->matrices[i]);
    }
    hc_mode *modes = done ? HC_JSON_TAKE(document, hc_mode, subsystem->mode_count) : NULL;
    subsystem->modes = modes;
    for (uint32_t p = 0; modes && p < subsystem->mode_count; p++) {
        for (size_t i = 0; p > 0 && i < HC_MODE_MATRICES; i++) {
            const hc_mat_variable *variable = saved->chosen[i];
            if (written->matrices[i] && variable->pages > 1) {
                written->matrices[i] += (size_t)variable->rows * variable->cols;
            }
        }
        if (!hc_realise_matrices(document, NULL, subsystem, written, &modes[p])) {
            return false;
        }
    }
    return modes != NULL;
}

static bool saved_read_transfer(hc_document *document, const hc_saved *saved,
                                hc_subsystem *subsystem, hc_written_mode *written) {
    hc_transfer_layout layout = {0};
    hc_mode *mode = HC_JSON_TAKE(document, hc_mode, 1);
    const bool done =
        mode &&
        hc_read_mat_polynomials(document, saved->chosen[HC_MODE_NUM], HC_MODE_NUM, &written->num) &&
        hc_read_mat_polynomials(document, saved->chosen[HC_MODE_DEN], HC_MODE_DEN, &written->den) &&
        hc_realise_transfer(document, written, &layout, mode);
    subsystem->states = layout.states;
    subsystem->inputs = layout.inputs;
    subsystem->outputs = layout.outputs;
    subsystem->mode_count = 1;
    subsystem->modes = mode;
    return done;
}

bool hc_read_mat_modes(hc_document *document, hc_subsystem *subsystem, hc_written_mode *written,
                       hc_sample_time *time) {
    hc_saved saved;
    *written = (hc_written_mode){0};
    *time = (hc_sample_time){0};
    return hc_check_mat_format(document) &&
           hc_choose_variables(document, &saved, subsystem, time) &&
           (saved.chosen[HC_MODE_NUM] && saved.chosen[HC_MODE_DEN]
                ? saved_read_transfer(document, &saved, subsystem, written)
                : saved_read_matrices(document, &saved, subsystem, written)) &&
           hc_sample_time_fits(document, NULL, *time, subsystem->states > 0) &&
           hc_check_strays(document, &saved, subsystem,
                           time->name || document->reading->states_time);
}

bool hc_read_mat_model(hc_document *document, hc_model *model) {
    hc_written_mode written;
    hc_sample_time time;
    hc_subsystem *subsystem = HC_JSON_TAKE(document, hc_subsystem, 1);
    if (!subsystem || !hc_read_mat_modes(document, subsystem, &written, &time)) {
        return false;
    }
    document->reading->states_time = time.name != NULL;
    subsystem->name = HC_SOLE_NAME;
    *model = (hc_model){.time = hc_time_of(time), .subsystem_count = 1, .subsystems = subsystem};
    return hc_wire_directly(document, model);
}
