#include "recast/whole_loop.h"

#include "recast/closing.h"
#include "recast/difference.h"
#include "recast/recast.h"
#include "recast/rewire.h"

static const char *whole_close(hc_whole_loop *loop, const hc_model *model, hc_arena *arena) {
    static const hc_mode empty = {0};
    const uint32_t order = model->inputs + model->outputs;
    hc_subsystem *list = hc_copy_model(&loop->model, model, 0, arena);
    hc_rewiring writer;
    if (!hc_rewire_open(&writer, &loop->model.wiring, order, order, order, arena)) {
        return HC_NO_MEMORY;
    }
    for (uint32_t row = 0; row < order; row++) { // (w, z) = (d, y)
        hc_rewire_add(&writer, (row + model->outputs) % order, 1);
        hc_rewire_end_row(&writer);
    }
    loop->holder = 0;
    for (uint32_t i = model->subsystem_count; i-- > 0;) {
        list[i] = (hc_subsystem){
            .name = list[i].name, .mode_count = list[i].mode_count > 0, .modes = &empty};
        loop->holder = list[i].mode_count > 0 ? i : loop->holder;
    }
    const char *fault = hc_close_network(&list[loop->holder], model, arena);
    return arena->exhausted ? HC_NO_MEMORY : fault;
}

const char *hc_apply_whole_loop(hc_recast_state *state, const hc_recast *recast, hc_arena *arena) {
    (void)recast;
    hc_whole_loop *loop = HC_TAKE(arena, hc_whole_loop, 1);
    const char *fault = loop ? whole_close(loop, state->model, arena) : HC_NO_MEMORY;
    if (!fault) {
        state->model = &loop->model;
        state->holder = loop->holder;
    }
    return fault;
}

const char *hc_close_loop(hc_whole_loop *loop, const hc_model *model, hc_arena *arena) {
    const size_t borrowed = arena->borrowed;
    const hc_difference *differences = hc_differences_list(model, NULL, arena);
    bool is_linear = !(model->tick.most > 0);
    for (uint32_t i = 0; differences && i < model->subsystem_count; i++) {
        is_linear = is_linear && differences[i].role == HC_ROLE_SUBSTITUTED;
    }
    arena->borrowed = borrowed;
    return is_linear ? whole_close(loop, model, arena)
                     : "the whole loop is one linear system only without switching, contracts "
                       "and digital subsystems";
}
