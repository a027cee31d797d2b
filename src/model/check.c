// Checks on a model's numbers, and the whole check in order.
#include "model/check.h"

#include "base/bits.h"
#include "base/config.h"
#include "base/text.h"
#include "model/machine.h"
#include "model/wiring.h"

enum {
    CHECK_RECENT_SUBSYSTEMS = 8 // how far back to look for one with the same arrays
};

static hc_error check_fail_entry(hc_diagnostic *diagnostic, const char *name, const char *fault,
                                 uint32_t row, uint32_t column) {
    return hc_fail(diagnostic, HC_ERROR_MODEL, "%s is %s at row %u, column %u", name, fault,
                   (unsigned)row, (unsigned)column);
}

static hc_error check_finite(const hc_matrix *matrix, const char *name, hc_diagnostic *diagnostic) {
    if (!matrix->values && hc_row_start(matrix, matrix->rows) > 0) {
        return hc_fail(diagnostic, HC_ERROR_MODEL, "%s is NULL", name);
    }
    for (uint32_t row = 0, k = 0; matrix->values && row < matrix->rows; row++) {
        for (uint32_t end = hc_row_start(matrix, row + 1); k < end; k++) {
            if (!hc_bits_finite(matrix->values[k])) {
                return check_fail_entry(diagnostic, name, "NaN or infinite", row,
                                        hc_entry_column(matrix, k));
            }
        }
    }
    return HC_OK;
}

static hc_error check_supply(const double *supply, uint32_t order, const char *name,
                             hc_diagnostic *diagnostic) {
    if (!supply) {
        return HC_OK;
    }
    const hc_matrix matrix = {.rows = order, .cols = order, .values = supply};
    hc_error error = check_finite(&matrix, name, diagnostic);
    for (uint32_t row = 0; row < order && !error; row++) {
        for (uint32_t column = row + 1; column < order; column++) {
            if (!hc_bits_equal(supply[row * order + column], supply[column * order + row])) {
                return check_fail_entry(diagnostic, name, "not symmetric", row, column);
            }
        }
    }
    return error;
}

static hc_error check_remainder(const hc_subsystem *subsystem, uint32_t index,
                                hc_diagnostic *diagnostic) {
    const hc_mode *mode = &subsystem->modes[index];
    const uint32_t n = subsystem->states, width = n + subsystem->inputs;
    for (uint32_t k = 0; mode->remainder && k < (n + subsystem->outputs) * width; k++) {
        const hc_remainder rest = mode->remainder[k];
        const bool has_entry = mode->D || k < n * width || k % width < n;
        if (!hc_bits_finite(rest.low) || !hc_bits_finite(rest.radius) || rest.radius < 0 ||
            !(has_entry || (hc_bits_zero(rest.low) && hc_bits_zero(rest.radius)))) {
            return hc_fail(diagnostic, HC_ERROR_MODEL,
                           "remainder %u of mode %u must be finite, with a radius of 0 or more, "
                           "and 0 where D is NULL",
                           (unsigned)k, (unsigned)index);
        }
    }
    return HC_OK;
}

static hc_error check_mode(const hc_subsystem *subsystem, uint32_t index,
                           hc_diagnostic *diagnostic) {
    const hc_mode *mode = &subsystem->modes[index];
    const double *const blocks[] = {mode->A, mode->B, mode->C, mode->D};
    for (int block = 0; block < (mode->D ? 4 : 3); block++) {
        const hc_matrix matrix = {.rows = block < 2 ? subsystem->states : subsystem->outputs,
                                  .cols = block % 2 ? subsystem->inputs : subsystem->states,
                                  .values = blocks[block]};
        if (check_finite(&matrix, "", NULL) != HC_OK) {
            const char letter[] = {(char)('A' + block), '\0'};
            char name[sizeof "A of mode 4294967295"] = "";
            hc_append(name, sizeof name, "%s of mode %u", letter, (unsigned)index);
            return check_finite(&matrix, name, diagnostic);
        }
    }
    return check_remainder(subsystem, index, diagnostic);
}

// Whether a recent subsystem has the same modes and machine, used in the same way.
static bool check_has_twin(const hc_model *model, uint32_t index) {
    const hc_subsystem *self = &model->subsystems[index];
    for (uint32_t back = 1; back <= index && back <= CHECK_RECENT_SUBSYSTEMS; back++) {
        const hc_subsystem *other = self - back;
        if (other->modes == self->modes && other->mode_count == self->mode_count &&
            other->machine == self->machine && other->switching == self->switching &&
            other->states == self->states && other->inputs == self->inputs &&
            other->outputs == self->outputs) {
            return true;
        }
    }
    return false;
}

static bool check_range(double least, double most) {
    return hc_bits_finite(least) && hc_bits_finite(most) && least <= most;
}

// What is wrong with a subsystem's kind of time or its slopes, or NULL.
static const char *check_kind(const hc_model *model, const hc_subsystem *subsystem) {
    const hc_slope *slope = subsystem->slope;
    if (!hc_bits_finite(subsystem->dwell) || subsystem->dwell < 0) {
        return "the dwell time must be finite and at least 0";
    }
    if (subsystem->dwell > 0 && (model->time != HC_CONTINUOUS_TIME || subsystem->is_digital)) {
        return "a dwell time needs continuous time";
    }
    if (subsystem->is_digital && (model->time != HC_CONTINUOUS_TIME || !subsystem->mode_count)) {
        return "a digital subsystem needs modes, and a model in continuous time";
    }
    if (slope && !(subsystem->contract && subsystem->inputs == subsystem->outputs &&
                   check_range(slope->least, slope->most))) {
        return "slopes need a contract, as many outputs as inputs, and a finite range";
    }
    return NULL;
}

static hc_error check_subsystem(const hc_model *model, uint32_t index, hc_arena *arena,
                                hc_diagnostic *diagnostic) {
    const hc_subsystem *subsystem = &model->subsystems[index];
    const char *fault = check_kind(model, subsystem);
    if (fault) {
        return hc_fail(diagnostic, HC_ERROR_MODEL, "%s", fault);
    }
    hc_error error = check_supply(subsystem->contract, subsystem->inputs + subsystem->outputs,
                                  "the contract", diagnostic);
    if (check_has_twin(model, index)) {
        return error;
    }
    for (uint32_t mode = 0; mode < subsystem->mode_count && !error; mode++) {
        error = check_mode(subsystem, mode, diagnostic);
    }
    return error || !subsystem->machine ? error : hc_check_machine(subsystem, arena, diagnostic);
}

static hc_error check_integer_side(const hc_model *model, hc_arena *arena,
                                   hc_diagnostic *diagnostic) {
    const hc_discrete *discrete = model->discrete;
    hc_error error = check_supply(discrete->supply, discrete->inputs + discrete->outputs,
                                  "the discrete supply rate", diagnostic);
    if (!error) {
        error = hc_check_deliveries(model, arena, diagnostic);
    }
    return error ? error : hc_check_loops(model, arena, diagnostic);
}

hc_error hc_check_model(const hc_model *model, hc_arena *arena, hc_diagnostic *diagnostic) {
    hc_error error = hc_check_shapes(model, diagnostic);
    if (error) {
        return error;
    }
    size_t borrowed = arena->borrowed;
    bool ticks = false;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        error = check_subsystem(model, i, arena, diagnostic);
        arena->borrowed = borrowed;
        if (error) {
            return hc_blame_subsystem(diagnostic, error, model, i);
        }
        ticks = ticks || model->subsystems[i].is_digital;
    }
    const hc_tick tick = model->tick;
    if (ticks ? !check_range(tick.least, tick.most) || tick.least <= 0
              : !hc_bits_zero(tick.least) || !hc_bits_zero(tick.most)) {
        return hc_fail(
            diagnostic, HC_ERROR_MODEL,
            "the tick must be a finite range above 0 if a subsystem is digital, and else 0");
    }
    error = check_finite(&model->wiring, "the wiring", diagnostic);
    if (!error) {
        error = check_supply(model->supply, model->inputs + model->outputs, "the supply rate",
                             diagnostic);
    }
    if (HC_INTEGER_SIDE && !error && model->discrete) {
        error = check_integer_side(model, arena, diagnostic);
        arena->borrowed = borrowed;
    }
    return error;
}

hc_error hc_model_check(const hc_model *model, void *scratch, size_t scratch_bytes,
                        hc_diagnostic *diagnostic) {
    hc_arena arena;
    hc_error error = hc_arena_open(&arena, scratch, scratch_bytes, diagnostic);
    if (!error) {
        error = hc_check_model(model, &arena, diagnostic);
    }
    if (error == HC_ERROR_WORKSPACE) {
        return hc_fail_workspace(diagnostic, scratch ? scratch_bytes : 0, hc_scratch_bytes(model));
    }
    return error;
}
