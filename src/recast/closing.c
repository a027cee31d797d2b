#include "recast/closing.h"

#include "model/check.h"
#include "recast/substitute.h"

typedef struct closing_job {
    const hc_model *network;
    const hc_moves *moves;
    hc_group switching; // the subsystems whose modes differ
    hc_model held;      // the network with one mode in each subsystem
    hc_subsystem *held_list;
    hc_new_modes modes;
} closing_job;

static void closing_write_row(const closing_job *job, uint32_t mode, uint32_t index,
                              hc_sparse_row row) {
    for (uint32_t k = 0; k < row.count; k++) {
        hc_new_modes_set(&job->modes, mode, index, row.columns[k], row.values[k]);
    }
}

// The closed subsystem's mode <- the held network's [A B; C D].
static bool closing_write_mode(const closing_job *job, uint32_t mode, hc_arena *arena) {
    const hc_model *held = &job->held;
    const uint32_t states = job->modes.subsystem->states;
    hc_difference *all = hc_differences_list(held, NULL, arena);
    for (uint32_t i = 1; all && i < held->subsystem_count; i++) {
        all[i].state_column = all[i - 1].state_column + held->subsystems[i - 1].states;
    }
    hc_substitution substitution;
    if (!all || !hc_substitution_open(&substitution, held, all, states + held->inputs, arena)) {
        return false;
    }
    const size_t borrowed = arena->borrowed;
    for (const hc_difference *own = all; own < all + held->subsystem_count; own++) {
        for (uint32_t k = 0; k < own->subsystem->states; k++, arena->borrowed = borrowed) {
            closing_write_row(job, mode, own->state_column + k,
                              hc_substitute_rate(&substitution, own, k, 0));
        }
    }
    const hc_sparse_row *z = substitution.wired + (held->wiring.rows - held->outputs);
    for (uint32_t k = 0; k < held->outputs; k++) {
        closing_write_row(job, mode, states + k, z[k]);
    }
    return true;
}

static const hc_machine *closing_machine(const closing_job *job, hc_group_shape shape,
                                         hc_arena *arena) {
    hc_machine *machine = HC_TAKE(arena, hc_machine, 1);
    hc_transition *transitions = HC_TAKE(arena, hc_transition, shape.move_count);
    if (!transitions) {
        return NULL;
    }
    for (uint32_t k = 0; k < shape.move_count; k++) {
        const hc_move move = hc_group_move(job->moves, job->switching, k);
        transitions[k] = (hc_transition){move.before, move.after, NULL, (int32_t)k};
    }
    *machine = (hc_machine){.state_count = shape.storage_count,
                            .transition_count = shape.move_count,
                            .transitions = transitions};
    return machine;
}

static const char *closing_switch(const closing_job *job, hc_subsystem *closed, hc_arena *arena) {
    const hc_group_shape shape = hc_group_measure(job->network, job->moves, job->switching);
    if (job->switching.count == 1) {
        const hc_subsystem *own = &job->network->subsystems[job->switching.members[0]];
        closed->mode_count = own->mode_count;
        closed->machine = own->machine;
        closed->switching = own->switching;
        closed->dwell = own->dwell;
        return NULL;
    }
    if (shape.move_count > HC_MAX_MODES || shape.storage_count > HC_MAX_MODES) {
        return "a closed group has more than 2^16 combinations of modes or machine states";
    }
    closed->mode_count = shape.move_count;
    closed->machine = shape.storage_count > 1 ? closing_machine(job, shape, arena) : NULL;
    return NULL;
}

// A subsystem that does not switch is held in a mode whose enclosures cover all of its own.
static bool closing_hold(hc_subsystem *held, const hc_difference *difference, hc_arena *arena) {
    const size_t width = (size_t)held->states + held->inputs;
    const bool stands_for_others = held->mode_count > 1 && difference->role == HC_ROLE_SUBSTITUTED;
    held->mode_count = held->mode_count > 0;
    hc_new_modes modes;
    if (stands_for_others && hc_new_modes_take(&modes, held, arena)) {
        for (size_t k = 0; k < (held->states + held->outputs) * width; k++) {
            hc_new_modes_set(&modes, 0, k / width, k % width,
                             hc_shared_entry(difference, k / width, k % width));
        }
    }
    return difference->role == HC_ROLE_SUBSTITUTED;
}

static const char *closing_open(closing_job *job, hc_subsystem *closed, hc_arena *arena) {
    const hc_model *network = job->network;
    const hc_difference *differences = hc_differences_list(network, NULL, arena);
    uint32_t *members = HC_BORROW(arena, uint32_t, network->subsystem_count);
    job->switching.members = members;
    job->moves = hc_moves_list(network, arena);
    job->held_list = hc_copy_model(&job->held, network, 0, arena);
    for (uint32_t i = 0; !arena->exhausted && i < network->subsystem_count; i++) {
        if (network->subsystems[i].contract) {
            return "a contract cannot be substituted";
        }
        if (!closing_hold(&job->held_list[i], &differences[i], arena)) {
            members[job->switching.count++] = i;
        }
        closed->states += network->subsystems[i].states;
    }
    if (closed->states > HC_MAX_ORDER || closed->inputs > HC_MAX_ORDER ||
        closed->outputs > HC_MAX_ORDER) {
        return "a closed loop has more than 4096 states, inputs or outputs";
    }
    return arena->exhausted ? NULL : closing_switch(job, closed, arena);
}

const char *hc_close_network(hc_subsystem *closed, const hc_model *network, hc_arena *arena) {
    const size_t start = arena->borrowed;
    closing_job job = {.network = network};
    *closed = (hc_subsystem){
        .name = closed->name, .inputs = network->inputs, .outputs = network->outputs};
    const char *fault = closing_open(&job, closed, arena);
    const bool has_room = !fault && hc_new_modes_take(&job.modes, closed, arena);
    const size_t borrowed = arena->borrowed;
    for (uint32_t mode = 0; has_room && !fault && mode < closed->mode_count; mode++) {
        for (uint32_t k = 0; k < job.switching.count; k++) {
            const uint32_t member = job.switching.members[k];
            job.held_list[member].modes =
                network->subsystems[member].modes +
                (job.switching.count == 1 ? mode
                                          : hc_group_mode(job.moves, job.switching, mode, k));
        }
        if (!closing_write_mode(&job, mode, arena)) {
            fault = "an algebraic loop may not have one solution";
        }
        arena->borrowed = borrowed;
    }
    arena->borrowed = start;
    return fault;
}
