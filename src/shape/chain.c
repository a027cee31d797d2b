#include "shape/chain.h"

#include "model/machine.h"
#include "recast/recast.h"
#include "shape/graph.h"
#include "shape/groups.h"
#include "shape/knots.h"
#include "shape/mirrors.h"

enum {
    // A machine of so many states gets a graph just for its order, if the verifier takes that.
    CHAIN_FEWEST_REORDERED = 24,
    CHAIN_MOST_REORDERED_TRANSITIONS = 4096
};

hc_recast *hc_chain_add(const hc_recast **chain, const hc_recasting *recasting, hc_arena *arena) {
    hc_recast *step = HC_TAKE(arena, hc_recast, 1);
    if (step) {
        *step = (hc_recast){.recasting = recasting, .earlier = *chain};
        *chain = step;
    }
    return step;
}

const hc_recast *hc_chain_find(const hc_recast *chain, const hc_recasting *recasting) {
    while (chain && chain->recasting != recasting) {
        chain = chain->earlier;
    }
    return chain;
}

static uint32_t chain_machine_states(const hc_subsystem *subsystem) {
    return hc_is_switched_by_machine(subsystem) ? subsystem->machine->state_count : 1;
}

static bool chain_wants_graph(const hc_model *model, const hc_subsystem *subsystem,
                              hc_shape shape) {
    const uint32_t states = chain_machine_states(subsystem);
    return hc_switches_at_ticks(model, subsystem) &&
           (shape.level[HC_WAY_MEMORY] > 0 || hc_shape_nodes(shape, states) > 0 ||
            (states >= CHAIN_FEWEST_REORDERED &&
             subsystem->machine->transition_count <= CHAIN_MOST_REORDERED_TRANSITIONS));
}

static bool chain_add_graphs(const hc_recast **chain, const hc_model *model, hc_shape shape,
                             hc_arena *arena) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        count += chain_wants_graph(model, &model->subsystems[i], shape);
    }
    hc_recast *step = count > 0 ? hc_chain_add(chain, &hc_recast_graphs, arena) : NULL;
    hc_proof_graph *graphs = step ? HC_TAKE(arena, hc_proof_graph, count) : NULL;
    for (uint32_t i = 0; graphs && i < model->subsystem_count; i++) {
        const hc_subsystem *own = &model->subsystems[i];
        if (chain_wants_graph(model, own, shape)) {
            step->graphs = graphs;
            graphs[step->graph_count].subsystem = i;
            if (!hc_graph_choose(&graphs[step->graph_count++], own, shape.level[HC_WAY_MEMORY],
                                 hc_shape_nodes(shape, chain_machine_states(own)), arena)) {
                return false;
            }
        }
    }
    return true;
}

// The groups are chosen on `recast`, which has the added subsystems and still its tasks.
static void chain_add_groups(const hc_recast **chain, const hc_model *model, const hc_model *recast,
                             hc_shape shape, hc_arena *arena) {
    const hc_recast *before = *chain;
    hc_recast *step = hc_chain_add(chain, &hc_recast_groups, arena);
    if (step && hc_groups_choose(step, recast, (hc_grouping)shape.level[HC_WAY_GROUPS],
                                 model->subsystem_count, arena)) {
        *chain = step->group_count > 0 ? step : before;
    }
}

// Adds a step that changes the subsystems, and makes *recast the model that it leaves.
static const char *chain_add_applied(const hc_recast **chain, const hc_model **recast,
                                     hc_recast step, hc_arena *arena) {
    hc_recast_state state;
    const char *fault = hc_recast_apply(&state, *recast, HC_STABILITY, 0, &step, arena);
    hc_recast *added = fault ? NULL : hc_chain_add(chain, step.recasting, arena);
    if (!added) {
        return fault ? fault : HC_NO_MEMORY;
    }
    step.earlier = added->earlier;
    *added = step;
    *recast = state.model;
    return NULL;
}

static const char *chain_add_mirrors(const hc_recast **chain, const hc_model *model,
                                     const hc_model **recast, hc_arena *arena) {
    hc_recast groups = {0}, step = {.recasting = &hc_recast_mirrors};
    if (!hc_groups_choose(&groups, *recast, HC_GROUPING_LOOPS, model->subsystem_count, arena) ||
        !hc_mirrors_choose(&step, *recast, &groups, arena)) {
        return HC_NO_MEMORY;
    }
    return step.row_count > 0 ? chain_add_applied(chain, recast, step, arena) : NULL;
}

// The steps that add subsystems.
static const char *chain_add_helpers(const hc_recast **chain, const hc_model *model,
                                     const hc_model **recast, hc_shape shape, hc_arena *arena) {
    const hc_traits traits = hc_traits_of(model);
    const hc_recast slopes = {.recasting = &hc_recast_slopes, .taps = hc_shape_taps(shape)};
    const char *fault = NULL;
    if (traits.has_wide_slope || slopes.taps > 0) {
        fault = chain_add_applied(chain, recast, slopes, arena);
    }
    if (!fault && shape.level[HC_WAY_HOLDS] > 0) {
        fault = chain_add_applied(chain, recast, (hc_recast){.recasting = &hc_recast_holds}, arena);
    }
    return !fault && traits.is_digital && hc_shape_is_coupled(shape)
               ? chain_add_mirrors(chain, model, recast, arena)
               : fault;
}

const char *hc_chain_choose(const hc_recast **chain, const hc_model *model, hc_property property,
                            hc_shape shape, uint32_t pieces, hc_arena *arena) {
    const bool is_digital = model->tick.most > 0;
    const hc_model *recast = model;
    *chain = NULL;
    if (!chain_add_graphs(chain, model, shape, arena)) {
        return "a graph of the proof's own would be too large";
    }
    const char *fault = chain_add_helpers(chain, model, &recast, shape, arena);
    if (fault) {
        return fault;
    }
    hc_recast *sampled = is_digital ? hc_chain_add(chain, &hc_recast_sampled, arena) : NULL;
    if (sampled) {
        hc_knots_choose(sampled, model, pieces, arena);
    }
    if (property == HC_DECAY) {
        hc_chain_add(chain, &hc_recast_decay, arena);
    }
    if (is_digital || (!shape.is_whole_loop && !hc_shape_is_coupled(shape))) {
        chain_add_groups(chain, model, recast, shape, arena);
    }
    return arena->exhausted ? HC_NO_MEMORY : NULL;
}
