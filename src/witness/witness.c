// The public entry points: arguments, memory, and the order of the stages.
#include "base/text.h"
#include "model/check.h"
#include "witness/hunt.h"

#define WITNESS_STEP_WORK 1e6
#define WITNESS_QUICK_EFFORT 0.1

enum {
    WITNESS_SMALL = 16 // states of a loop whose parts need no study of their own
};

// One that a gain stands for, or one that none does.
static bool witness_has_contract(const hc_model *model, bool with_gain) {
    bool has = false;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        const hc_subsystem *own = &model->subsystems[i];
        has = has || (own->contract && (own->mode_count > 0) == with_gain);
    }
    return has;
}

static void witness_lay_out_krylov(hc_hunt *hunt, hc_room *room) {
    const hc_model *model = hunt->loop.model;
    size_t ports = hc_fewer(model->inputs, model->outputs);
    size_t entries = hc_size_max(hc_size_multiply(hunt->held.steps + 1, hunt->loop.states),
                                 hc_size_multiply(HC_HELD_GAIN_STEPS + 1, ports));
    if (hunt->period.has_gain) {
        size_t inputs = (size_t)HC_PERIOD_SLICES * model->inputs;
        entries = hc_size_max(entries, (HC_PERIOD_GAIN_STEPS + 1) * inputs);
    }
    uint32_t steps = (uint32_t)hc_size_max(hunt->held.steps, HC_HELD_GAIN_STEPS);
    hc_krylov_lay_out(&hunt->krylov, steps, entries, room);
}

static void witness_lay_out(hc_hunt *hunt, const hc_stand_in *stand_in,
                            const hc_witness_options *options, const hc_fill *fill, hc_room *room) {
    const hc_model *model = &hunt->stand_in.model;
    *hunt = (hc_hunt){
        .stand_in = *stand_in,
        .wants_decay = options->decay,
        .effort = (options->effort > 0 ? options->effort : 1) *
                  (options->quick ? WITNESS_QUICK_EFFORT : 1),
        .step_work = WITNESS_STEP_WORK,
        .fill = *fill,
    };
    hunt->wants_gain =
        !options->growth_only && !options->decay && model->inputs > 0 && model->outputs > 0;
    hc_stand_in_lay_out(stand_in, room);
    if (witness_has_contract(model, true)) {
        hunt->contract_gains = HC_ROOM(room, double, model->subsystem_count);
    }
    hunt->loop.kit = hunt->loop.sparse.kit = hunt->krylov.kit = &hunt->kit;
    hc_loop_lay_out(&hunt->loop, model, fill, room);
    hc_held_lay_out(&hunt->held, &hunt->loop, &hunt->krylov, room);
    hc_period_lay_out(&hunt->period, &hunt->loop, &hunt->krylov, hunt->wants_gain,
                      options->quick ? HC_PERIOD_QUICK_ORDER : HC_PERIOD_ORDER, room);
    witness_lay_out_krylov(hunt, room);
    hc_motion_lay_out(&hunt->motion, &hunt->loop, room);
    hc_player_lay_out(&hunt->player, &hunt->loop, room);
    hc_variation_lay_out(&hunt->variation, &hunt->player, room);
    hc_script_lay_out(&hunt->current, &hunt->player, room);
    hc_script_lay_out(&hunt->trial, &hunt->player, room);
    hc_script_lay_out(&hunt->base, &hunt->player, room);
    hc_script_lay_out(&hunt->least_calm, &hunt->player, room);
    const size_t modes = (size_t)HC_SEQUENCE_STEPS * model->subsystem_count;
    hunt->sequence.modes = HC_ROOM(room, uint32_t, modes);
    hunt->modes = HC_ROOM(room, uint32_t, modes);
    hunt->promise = HC_ROOM(room, double, model->subsystem_count);
    hunt->visited = HC_ROOM(room, uint64_t, HC_HUNT_MEMORY);
}

static const char *witness_note(const hc_hunt *hunt) {
    if (witness_has_contract(hunt->loop.model, false)) {
        return "a contract is not a known system, so whatever it feeds is left out";
    }
    if (hunt->player.met_undecided) {
        return "switching that the continuous state decides is left out";
    }
    return hunt->contract_gains ? "of all that a contract admits, only fixed gains are tried" : "";
}

static bool witness_sees_output(const hc_loop *loop) {
    bool sees = false;
    for (uint32_t j = 0; j < loop->model->outputs; j++) {
        sees = sees || loop->known[loop->y_count + j];
    }
    return sees;
}

static bool witness_can_switch(const hc_loop *loop) {
    bool switches = hc_is_clocked(loop->model);
    for (uint32_t i = 0; i < loop->model->subsystem_count; i++) {
        const hc_subsystem *own = loop->parts[i].subsystem;
        switches = switches || (loop->parts[i].known && !own->contract && own->mode_count > 1);
    }
    return switches;
}

static hc_done witness_search(hc_hunt *hunt) {
    HC_BEGIN(hunt->paused);
    HC_AWAIT(hc_sparse_set_pattern(&hunt->loop.sparse, &hunt->fill));
    HC_AWAIT(hc_player_prepare(&hunt->player));
    hc_loop_keep_known(&hunt->loop);
    hunt->wants_gain = hunt->wants_gain && witness_sees_output(&hunt->loop);
    HC_AWAIT(hc_held_balance(&hunt->held, hunt->player.modes));
    hc_variation_focus(&hunt->variation, 0, hunt->loop.model->subsystem_count);
    HC_AWAIT(hc_hunt_held(hunt));
    if (!witness_can_switch(&hunt->loop)) {
        return true;
    }
    if (hunt->loop.states > WITNESS_SMALL && !hc_is_clocked(hunt->loop.model)) {
        HC_AWAIT(hc_hunt_parts(hunt));
    }
    if (hunt->loop.states > 0) {
        HC_AWAIT(hc_hunt_growth(hunt));
    }
    if (hunt->period.has_gain && hunt->wants_gain) {
        HC_AWAIT(hc_hunt_gain(hunt));
    }
    HC_END;
}

// Finds the size, and with a place for the search also lays it out.
static hc_error witness_run(hc_hunt **search, const hc_model *model,
                            const hc_witness_options *options, void *memory, size_t bytes,
                            size_t *needed, hc_diagnostic *diagnostic) {
    const hc_witness_options defaults = {0};
    options = options ? options : &defaults;
    if (!(options->effort >= 0 && options->effort <= HC_WITNESS_MAX_EFFORT)) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT, "the witness's effort must be from 0 to 1e6");
    }
    hc_arena arena;
    hc_error error = hc_arena_open(&arena, memory, bytes, diagnostic);
    error = error ? error : hc_check_model(model, &arena, diagnostic);
    if (error != HC_OK && error != HC_ERROR_WORKSPACE) {
        return error;
    }
    hc_stand_in stand_in;
    hc_fill fill;
    hc_hunt *hunt = HC_TAKE(&arena, hc_hunt, 1);
    if (!hunt || !hc_stand_in_plan(&stand_in, model, &arena) ||
        !hc_fill_analyse(&fill, &stand_in.model, &arena)) {
        // Too small even to plan in: ask for enough to find the exact size.
        return hc_fail_workspace(diagnostic, bytes,
                                 hc_size_max(hc_scratch_bytes(model), arena.peak));
    }
    hc_room room = {.bytes = arena.used + arena.borrowed};
    witness_lay_out(hunt, &stand_in, options, &fill, &room);
    *needed = hc_size_max(room.bytes, arena.peak);
    if (*needed == SIZE_MAX) {
        return hc_fail(diagnostic, HC_ERROR_TOO_LARGE,
                       "the wiring is too dense to search for a witness");
    }
    if (!search) {
        return HC_OK;
    }
    if (*needed > bytes) {
        return hc_fail_workspace(diagnostic, bytes, *needed);
    }
    witness_lay_out(hunt, &stand_in, options, &fill, &(hc_room){.arena = &arena});
    hunt->witness.note = witness_note(hunt);
    *search = hunt;
    return HC_OK;
}

hc_error hc_witness_size(const hc_model *model, const hc_witness_options *options, void *scratch,
                         size_t scratch_bytes, size_t *bytes, hc_diagnostic *diagnostic) {
    if (!bytes) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT, "the place for the size is NULL");
    }
    *bytes = 0;
    return witness_run(NULL, model, options, scratch, scratch_bytes, bytes, diagnostic);
}

hc_error hc_witness_create(hc_witness_search **search, const hc_model *model,
                           const hc_witness_options *options, void *memory, size_t bytes,
                           hc_diagnostic *diagnostic) {
    if (!search) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT, "the place for the search is NULL");
    }
    size_t needed = 0;
    *search = NULL;
    return witness_run(search, model, options, memory, bytes, &needed, diagnostic);
}

bool hc_witness_advance(hc_witness_search *search) {
    search->kit.step_end = search->kit.work + search->step_work;
    search->is_over = search->is_over || witness_search(search);
    search->witness.note = witness_note(search);
    return !search->is_over;
}

const hc_witness *hc_witness_result(const hc_witness_search *search) {
    return &search->witness;
}

double hc_witness_work(const hc_witness_search *search) {
    return search->kit.work;
}

hc_error hc_witness_find(const hc_witness **witness, const hc_model *model,
                         const hc_witness_options *options, void *memory, size_t bytes,
                         hc_diagnostic *diagnostic) {
    if (!witness) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT, "the place for the witness is NULL");
    }
    hc_witness_search *search = NULL;
    const hc_error error = hc_witness_create(&search, model, options, memory, bytes, diagnostic);
    for (bool goes_on = search != NULL; goes_on;) {
        goes_on = hc_witness_advance(search);
    }
    *witness = search ? hc_witness_result(search) : NULL;
    return error;
}
