// The whole loop at once: src/linear proposes storage functions for the closed loop, each safer
// than the last, until the verifier accepts one.
#include "linear/linear.h"
#include "solve/poles.h"
#include "solve/previous.h"
#include "solve/state.h"
#include "solve/workspace.h"

#include <math.h>

enum {
    WHOLE_OPENING,
    WHOLE_SEARCHING,
    WHOLE_CHECKING
};

typedef struct whole_search {
    hc_linear_problem problem;
    hc_linear *linear;
    hc_recast recast;
    hc_coordinates coordinates;
    hc_part_proof part;
    bool is_bare; // the model is its own closed loop, so a separable certificate can say the same
    hc_witness witness;
    hc_witness_step held;
} whole_search;

// One subsystem, with w = d and z = y.
static bool whole_is_bare(const hc_model *model) {
    const hc_matrix *wiring = &model->wiring;
    const uint32_t m = model->inputs, p = model->outputs;
    if (model->subsystem_count > 1 || model->subsystems->inputs != m ||
        model->subsystems->outputs != p) {
        return false;
    }
    uint32_t ones = 0;
    for (uint32_t row = 0; row < wiring->rows; row++) {
        for (uint32_t k = hc_row_start(wiring, row); k < hc_row_start(wiring, row + 1); k++) {
            const bool is_wire = hc_entry_column(wiring, k) == (row < m ? p + row : row - m);
            if (wiring->values[k] != (is_wire ? 1 : 0)) {
                return false;
            }
            ones += is_wire;
        }
    }
    return ones == wiring->rows;
}

// Lists the subsystems with modes, as the certificate's one group and as the witness's held modes.
static bool whole_list_members(hc_solver *solver, whole_search *search) {
    const hc_model *model = hc_working_model(solver);
    uint32_t *members = HC_TAKE(&solver->workspace.arena, uint32_t, model->subsystem_count);
    uint32_t *modes = HC_TAKE(&solver->workspace.arena, uint32_t, model->subsystem_count);
    for (uint32_t i = 0; modes && i < model->subsystem_count; i++) {
        modes[i] = model->subsystems[i].mode_count > 0 ? 0 : HC_NO_MODE;
        members[search->part.group.count] = i;
        search->part.group.count += model->subsystems[i].mode_count > 0;
    }
    search->part.group.members = members;
    search->held.modes = modes;
    return modes;
}

static const char *whole_fault(const hc_model *model) {
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        if (model->subsystems[i].contract || model->subsystems[i].mode_count > 1) {
            return model->subsystems[i].contract ? "has a contract" : "switches";
        }
    }
    return NULL;
}

static hc_error whole_open(hc_solver *solver, hc_sizing *sizing) {
    const hc_options *options = &solver->options;
    const char *fault = whole_fault(solver->model);
    if (options->property == HC_PROPERTY_NONE) {
        return hc_workspace_open_beside(solver, sizing, (hc_certificate){0}, 0);
    }
    if (fault) {
        return hc_fail(sizing->diagnostic, HC_ERROR_MODEL,
                       "the whole-loop proof is for one linear system, and this model %s", fault);
    }
    whole_search *search = HC_TAKE(&solver->workspace.arena, whole_search, 1);
    if (!search) {
        return HC_ERROR_WORKSPACE;
    }
    search->recast = (hc_recast){.recasting = &hc_recast_whole_loop, .earlier = options->recast};
    const hc_error error = hc_working_open(solver, &search->recast, sizing->diagnostic);
    if (error != HC_OK || !whole_list_members(solver, search)) {
        return error != HC_OK ? error : HC_ERROR_WORKSPACE;
    }
    const hc_recast_state *closed = &solver->working->state;
    const hc_subsystem *system = &closed->model->subsystems[closed->holder];
    search->problem = (hc_linear_problem){.system = system,
                                          .time = closed->model->time,
                                          .property = options->property,
                                          .supply = closed->model->supply,
                                          .tolerance = options->tolerance,
                                          .margin = options->margin,
                                          .has_target = options->stop_at_target &&
                                                        hc_has_bound(options->property),
                                          .target = options->target};
    search->part.states = system->states;
    search->part.storage_count = 1;
    search->part.signals = system->inputs + system->outputs;
    search->coordinates = (hc_coordinates){.subsystem = closed->holder, .states = system->states};
    search->recast.coordinates = &search->coordinates;
    search->recast.coordinates_count = system->states > 0;
    search->is_bare = !options->recast && whole_is_bare(solver->model);
    solver->own = search;
    const hc_certificate shapes = {.property = solver->working->claimed,
                                   .bound = options->target,
                                   .part_count = 1,
                                   .parts = &search->part,
                                   .recast = &search->recast};
    // The search counts its own reals, which a build in double has twice as wide.
    const size_t widening = sizing->real_bytes > sizeof(hc_real) ? 2 : 1;
    return hc_workspace_open_beside(solver, sizing, shapes,
                                    hc_size_multiply(widening, hc_linear_bytes(&search->problem)));
}

static void whole_write_trial(hc_solver *solver, whole_search *search) {
    const hc_linear_result *result = hc_linear_result_of(search->linear);
    search->part.P = result->P;
    search->part.S = result->S;
    search->coordinates.T = result->T;
    search->coordinates.L = result->L;
    search->recast.coordinates_count = result->T != NULL;
    hc_check_write_trial(solver, result->bound, 1, &search->part);
    solver->check.trial.recast = search->is_bare && !result->T ? NULL : &search->recast;
    solver->progress.has_estimate = hc_has_bound(solver->options.property);
    solver->progress.estimate = result->bound;
}

// Hands on the sinusoid with the largest gain so far, or a pole that is clearly unstable. The
// feedthrough's gain is a lower bound too, but no sinusoid has it.
static void whole_show_witness(hc_solver *solver, whole_search *search, hc_linear_outcome outcome) {
    const hc_linear_result *result = hc_linear_result_of(search->linear);
    const hc_linear_pole *pole = &result->pole;
    hc_witness witness = {.step_count = 1, .steps = &search->held, .note = ""};
    if (outcome == HC_LINEAR_UNSTABLE && !pole->marginal && !pole->by_rounding) {
        witness.kind = HC_WITNESS_GROWTH;
        witness.growth_rate =
            search->problem.time == HC_DISCRETE_TIME
                ? log(pole->real * pole->real + pole->imaginary * pole->imaginary) / 2
                : pole->real;
    } else if (outcome != HC_LINEAR_UNSTABLE && result->has_reached &&
               solver->options.property == HC_L2_GAIN) {
        witness.kind = HC_WITNESS_GAIN;
        witness.gain = result->reached;
        witness.frequency = result->frequency;
    }
    search->witness = witness;
    const bool is_motion = witness.kind != HC_WITNESS_NONE && witness.frequency < HUGE_VAL;
    solver->witness = is_motion && !solver->options.recast ? &search->witness : NULL;
    solver->progress.has_lower_bound = witness.kind == HC_WITNESS_GAIN;
    solver->progress.lower_bound = witness.gain;
}

static hc_outcome whole_check(hc_solver *solver, const whole_search *search, hc_place *place) {
    const hc_outcome verdict = hc_check_step(solver);
    if (verdict != HC_YES) {
        place->phase = verdict == HC_NO ? WHOLE_SEARCHING : WHOLE_CHECKING;
        return HC_BUSY;
    }
    const bool has_bound = hc_has_bound(solver->options.property);
    const bool tight = has_bound && hc_linear_result_of(search->linear)->tight;
    const bool converged =
        tight || !has_bound || (solver->options.margin > 0 && place->cursor == 1);
    solver->progress.tight = tight;
    solver->progress.converged = converged && !solver->findings.loose_integer_side;
    if (!converged && !hc_check_has_enough(solver)) {
        HC_TELL(solver, "rounding errors stopped the search short of the tolerance, so the bound "
                        "may be loose");
    }
    return HC_YES;
}

// hc_place.cursor counts the candidates.
static hc_outcome whole_step(hc_solver *solver, hc_place *place) {
    whole_search *search = solver->own;
    if (place->phase == WHOLE_CHECKING) {
        return whole_check(solver, search, place);
    }
    if (place->phase == WHOLE_OPENING) {
        hc_clear_program(solver);
        search->linear = hc_linear_open(&search->problem, &solver->workspace.arena);
        place->phase = WHOLE_SEARCHING;
        return search->linear ? HC_BUSY : HC_NO;
    }
    solver->phase = HC_PHASE_FACTOR;
    const hc_linear_outcome outcome = hc_linear_step(search->linear);
    const hc_linear_result *result = hc_linear_result_of(search->linear);
    if (outcome == HC_LINEAR_BUSY) {
        return HC_BUSY;
    }
    whole_show_witness(solver, search, outcome);
    if (outcome == HC_LINEAR_CANDIDATE) {
        if (!hc_check_would_improve(solver, result->bound)) {
            return HC_YES;
        }
        whole_write_trial(solver, search);
        *place = (hc_place){WHOLE_CHECKING, place->cursor + 1};
        return HC_BUSY;
    }
    if (search->problem.has_target && outcome >= HC_LINEAR_VIOLATED) { // then the best there is
        search->problem.has_target = false;
        place->phase = WHOLE_OPENING;
        return HC_BUSY;
    }
    if (!solver->check.has_best) {
        solver->findings.hopeless = outcome != HC_LINEAR_GAVE_UP;
        hc_tell_linear_refusal(solver, &search->problem, outcome, result);
    }
    return HC_NO;
}

const hc_proof hc_proof_whole_loop = {.name = "whole-loop",
                                      .recasting = &hc_recast_whole_loop,
                                      .open = whole_open,
                                      .take_previous = hc_take_previous,
                                      .search = whole_step};
