#include "model/shapes.h"

#include "base/arena.h"
#include "base/config.h"
#include "base/text.h"
#include "model/places.h"
#include "model/wiring.h"

// Keeps the first fault, so that a run of checks reads as a list.
typedef struct shape_check {
    hc_error error;
    hc_diagnostic *diagnostic;
} shape_check;

static void shape_require(shape_check *check, bool holds, const char *fault) {
    if (!holds && !check->error) {
        check->error = hc_fail(check->diagnostic, HC_ERROR_MODEL, "%s", fault);
    }
}

static void shape_limit(shape_check *check, uint32_t count, uint32_t limit, const char *what) {
    if (count > limit && !check->error) {
        check->error =
            hc_fail(check->diagnostic, HC_ERROR_TOO_LARGE, "there are %u %s, and the limit is %u",
                    (unsigned)count, what, (unsigned)limit);
    }
}

static void shape_array(shape_check *check, const void *array, uint32_t count, uint32_t limit,
                        const char *what) {
    shape_limit(check, count, limit, what);
    if (count > 0 && !array && !check->error) {
        check->error = hc_fail(check->diagnostic, HC_ERROR_MODEL, "the %s are NULL", what);
    }
}

static void shape_subsystem(shape_check *check, const hc_subsystem *subsystem) {
    shape_limit(check, subsystem->states, HC_MAX_ORDER, "states");
    shape_limit(check, subsystem->inputs, HC_MAX_ORDER, "inputs");
    shape_limit(check, subsystem->outputs, HC_MAX_ORDER, "outputs");
    shape_array(check, subsystem->modes, subsystem->mode_count, HC_MAX_MODES, "modes");
    shape_require(check, (unsigned)subsystem->switching <= HC_SWITCHING_ARBITRARY,
                  "unknown kind of switching");
    const hc_machine *machine = subsystem->machine;
    if (subsystem->mode_count > 0) {
        shape_require(check, !subsystem->contract, "it has both modes and a contract");
    } else {
        shape_require(check, subsystem->states == 0, "it has states but no modes");
        shape_require(check,
                      subsystem->contract ||
                          (machine && subsystem->inputs == 0 && subsystem->outputs == 0),
                      "it needs modes or a contract");
    }
    if (machine) {
        shape_limit(check, machine->state_count, HC_MAX_TRANSITIONS, "machine states");
        shape_limit(check, machine->inputs, HC_MAX_ORDER, "machine inputs");
        shape_array(check, machine->transitions, machine->transition_count, HC_MAX_TRANSITIONS,
                    "transitions");
    }
}

static bool shape_row_is_sorted(const hc_matrix *wiring, uint32_t row) {
    uint32_t start = wiring->row_start[row];
    uint32_t end = wiring->row_start[row + 1];
    if (start > end || end > wiring->row_start[wiring->rows]) {
        return false;
    }
    for (uint32_t k = start, least = 0; k < end; least = wiring->columns[k++] + 1) {
        if (wiring->columns[k] < least || wiring->columns[k] >= wiring->cols) {
            return false;
        }
    }
    return true;
}

static void shape_entries(shape_check *check, const hc_matrix *wiring, const char *name) {
    size_t entries = wiring->row_start ? wiring->row_start[wiring->rows]
                                       : hc_size_multiply(wiring->rows, wiring->cols);
    uint32_t count = (uint32_t)entries == entries ? (uint32_t)entries : UINT32_MAX;
    shape_array(check, wiring->values, count, HC_MAX_ENTRIES, "wiring entries");
    if (!wiring->row_start) {
        return;
    }
    shape_array(check, wiring->columns, count, HC_MAX_ENTRIES, "wiring columns");
    shape_require(check, wiring->row_start[0] == 0, "the wiring's row_start must begin at 0");
    for (uint32_t row = 0; row < wiring->rows && !check->error; row++) {
        if (!shape_row_is_sorted(wiring, row)) {
            check->error = hc_fail(check->diagnostic, HC_ERROR_MODEL,
                                   "row %u of %s: row_start must not fall, and the columns must "
                                   "rise and stay below %u",
                                   (unsigned)row, name, (unsigned)wiring->cols);
        }
    }
}

static void shape_side(shape_check *check, const hc_model *model, const hc_discrete *discrete) {
    const hc_matrix *wiring = discrete ? &discrete->wiring : &model->wiring;
    const char *name = discrete ? "the integer wiring" : "the wiring";
    uint32_t limit = (discrete ? discrete->supply : model->supply) ? HC_MAX_ORDER : HC_MAX_TOTAL;
    uint32_t rows = discrete ? discrete->outputs : model->outputs;
    uint32_t cols = discrete ? discrete->inputs : model->inputs;
    shape_limit(check, cols, limit, "outside inputs");
    shape_limit(check, rows, limit, "outside outputs");
    for (uint32_t i = 0; i < model->subsystem_count && !check->error; i++) {
        hc_ports ports = hc_ports_of(&model->subsystems[i], discrete != NULL);
        rows += ports.inputs;
        cols += ports.outputs;
        shape_limit(check, rows > cols ? rows : cols, HC_MAX_TOTAL, "wired signals");
    }
    if (!check->error && (wiring->rows != rows || wiring->cols != cols)) {
        check->error =
            hc_fail(check->diagnostic, HC_ERROR_MODEL, "%s is %u x %u, and must be %u x %u for %s",
                    name, (unsigned)wiring->rows, (unsigned)wiring->cols, (unsigned)rows,
                    (unsigned)cols, discrete ? "[u; zeta] = M [p; mu]" : "[w; z] = M [y; d]");
    }
    if (!check->error) {
        shape_entries(check, wiring, name);
    }
}

static void shape_integer_side(shape_check *check, const hc_model *model) {
    const hc_discrete *discrete = model->discrete;
    shape_side(check, model, discrete);
    shape_array(check, discrete->alphabets, discrete->inputs, HC_MAX_TOTAL, "outside alphabets");
    for (uint32_t j = 0; j < discrete->inputs && !check->error; j++) {
        const hc_alphabet *alphabet = &discrete->alphabets[j];
        if (alphabet->count == 0 || !alphabet->letters) {
            check->error = hc_fail(check->diagnostic, HC_ERROR_MODEL,
                                   "the alphabet of outside input %u is empty", (unsigned)j);
        }
        shape_limit(check, alphabet->count, HC_MAX_TRANSITIONS, "letters in an alphabet");
    }
}

hc_error hc_check_shapes(const hc_model *model, hc_diagnostic *diagnostic) {
    if (!model) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT, "the model is NULL");
    }
    shape_check check = {HC_OK, diagnostic};
    shape_require(&check, (unsigned)model->time <= HC_DISCRETE_TIME, "unknown kind of time");
    shape_require(&check, model->subsystem_count > 0, "the model has no subsystems");
    shape_array(&check, model->subsystems, model->subsystem_count, HC_MAX_SUBSYSTEMS, "subsystems");
    for (uint32_t i = 0, states = 0; i < model->subsystem_count && !check.error; i++) {
        shape_subsystem(&check, &model->subsystems[i]);
        if (check.error) {
            return hc_blame_subsystem(diagnostic, check.error, model, i);
        }
        states += model->subsystems[i].states;
        shape_limit(&check, states, HC_MAX_TOTAL, "states");
    }
    shape_side(&check, model, NULL);
    if (model->discrete) {
        if (HC_INTEGER_SIDE) {
            shape_integer_side(&check, model);
        } else {
            shape_require(&check, false, "\"discrete\" needs a build with HC_INTEGER_SIDE=1");
        }
    }
    return check.error;
}
