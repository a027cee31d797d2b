#include "solve/shaped.h"

#include "linear/basis.h"
#include "lmi/sampled.h"
#include "shape/chain.h"
#include "shape/planner.h"
#include "solve/state.h"

enum {
    SHAPED_MOST_BASIS_STATES = 64 // for which the choice is short enough for one step
};

// The model whose modes say how the states move; or NULL.
static const hc_model *shaped_moving_model(const hc_solver *solver, const hc_order *order,
                                           hc_arena *arena) {
    const hc_model *model = solver->model;
    const double bound = order->best                       ? order->best->bound
                         : model->time == HC_DISCRETE_TIME ? 1 - 0x1p-20
                                                           : 0x1p-100;
    hc_recast_state *state = HC_TAKE(arena, hc_recast_state, 1);
    if (!state ||
        hc_recast_apply(state, model, solver->options.property, bound, solver->options.recast,
                        arena) ||
        !state->ticks) {
        return arena->exhausted ? NULL : state->model;
    }
    hc_sampled *sampled = HC_TAKE(arena, hc_sampled, 1);
    return sampled && hc_sampled_open(sampled, state, arena, NULL) == HC_OK ? &sampled->average
                                                                            : NULL;
}

static bool shaped_choose_basis(hc_coordinates *coordinates, const hc_model *model, bool insist,
                                hc_arena *arena) {
    const hc_subsystem *subsystem = &model->subsystems[coordinates->subsystem];
    const size_t entries = (size_t)subsystem->states * subsystem->states;
    double *numbers = HC_TAKE(arena, double, 2 * entries);
    const size_t used = arena->used;
    hc_basis *basis =
        numbers ? hc_basis_open(subsystem, model->time, insist, numbers, numbers + entries, arena)
                : NULL;
    hc_basis_outcome outcome = basis ? HC_BASIS_BUSY : HC_BASIS_KEPT;
    while (outcome == HC_BASIS_BUSY) {
        outcome = hc_basis_step(basis);
    }
    arena->used = used;
    if (outcome == HC_BASIS_CHANGED) {
        *coordinates =
            (hc_coordinates){coordinates->subsystem, subsystem->states, numbers, numbers + entries};
    }
    return outcome == HC_BASIS_CHANGED;
}

// Returns whether any subsystem has got new coordinates.
static bool shaped_add_coordinates(hc_solver *solver, const hc_order *order) {
    hc_arena *arena = &solver->workspace.arena;
    const hc_model *model = shaped_moving_model(solver, order, arena);
    hc_coordinates *list = model ? HC_TAKE(arena, hc_coordinates, model->subsystem_count) : NULL;
    uint32_t count = 0;
    for (uint32_t i = 0; list && i < model->subsystem_count; i++) {
        const uint32_t states = model->subsystems[i].states;
        list[count].subsystem = i;
        count += states > 1 && states <= SHAPED_MOST_BASIS_STATES &&
                 shaped_choose_basis(&list[count], model, order->best, arena);
    }
    hc_recast *step =
        count > 0 ? hc_chain_add(&solver->options.recast, &hc_recast_coordinates, arena) : NULL;
    if (step) {
        step->coordinates = list;
        step->coordinates_count = count;
    }
    return step;
}

static hc_order shaped_first_order(const hc_solver *solver) {
    hc_planner planner;
    hc_planner_open(&planner, solver->model, solver->options.property, true);
    return (hc_order){.shape = planner.base, .allowance = HUGE_VAL, .is_first = true};
}

static hc_error shaped_open(hc_solver *solver, hc_sizing *sizing) {
    hc_options *options = &solver->options;
    hc_arena *arena = &solver->workspace.arena;
    const hc_order order = sizing->order ? *sizing->order : shaped_first_order(solver);
    const uint8_t *level = order.shape.level;
    const char *fault = hc_chain_choose(&options->recast, solver->model, options->property,
                                        order.shape, 1U << level[HC_WAY_PIECES], arena);
    if (!fault && level[HC_WAY_BASIS] > 0 && !shaped_add_coordinates(solver, &order)) {
        fault = "no new coordinates are better";
    }
    if (fault) {
        return arena->exhausted ? HC_ERROR_WORKSPACE
                                : hc_fail(sizing->diagnostic, HC_ERROR_MODEL, "%s", fault);
    }
    options->proof = order.shape.is_whole_loop
                         ? &hc_proof_whole_loop
                         : hc_proof_for(solver->model, hc_shape_is_coupled(order.shape));
    options->reach = level[HC_WAY_REACH];
    const uint32_t segments = (uint32_t)HC_SEGMENTS_A_CUBIC << level[HC_WAY_PIECES];
    if (options->property == HC_DECAY && segments < options->segment_limit) {
        options->segment_limit = segments;
    }
    options->previous = NULL;
    options->merge_count = 0;
    return options->property == HC_DECAY ? hc_decay_open(solver, &order, sizing)
                                         : options->proof->open(solver, sizing);
}

const hc_proof *hc_proof_for(const hc_model *model, bool is_coupled) {
    if (model->tick.most > 0) {
        return is_coupled ? &hc_proof_sampled_coupled : &hc_proof_sampled;
    }
    return is_coupled ? &hc_proof_coupled : &hc_proof_recast;
}

// The proof that a caller's chain ends in. It takes off the last step if that proof adds it.
static const hc_proof *shaped_proof_of_chain(const hc_model *model, hc_options *options) {
    const hc_recast *last = options->recast;
    if (last->recasting != &hc_recast_coupled && last->recasting != &hc_recast_whole_loop) {
        return hc_proof_for(model, false);
    }
    options->recast = last->earlier;
    options->reach = last->reach;
    return last->recasting == &hc_recast_coupled ? hc_proof_for(model, true) : &hc_proof_whole_loop;
}

static hc_error shaped_open_decay(hc_solver *solver, hc_sizing *sizing) {
    hc_options *options = &solver->options;
    const hc_order order = {.allowance = HUGE_VAL, .is_first = true};
    if (options->property != HC_DECAY) {
        return hc_fail(sizing->diagnostic, HC_ERROR_ARGUMENT, "that proof is only for decay");
    }
    options->previous = NULL;
    if (options->recast) {
        options->proof = shaped_proof_of_chain(solver->model, options);
    } else if (solver->model->tick.most > 0 ||
               hc_chain_add(&options->recast, &hc_recast_decay, &solver->workspace.arena)) {
        options->proof = hc_proof_for(solver->model, options->reach > 0);
    } else {
        return HC_ERROR_WORKSPACE;
    }
    options->merge_count = 0;
    return hc_decay_open(solver, &order, sizing);
}

const hc_proof hc_proof_decay = {.name = "decay", .open = shaped_open_decay};

const hc_proof hc_proof_shaped = {.name = "shaped", .open = shaped_open};
