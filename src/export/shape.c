#include "export/shape.h"

#include "shape/chain.h"
#include "shape/graph.h"
#include "shape/refit.h"
#include "solve/shaped.h"

// The pivot below which float32 is worth the flash of a recast. Real loops lose 3 % at 3e-3.
#define SHAPE_POOR_PIVOT 0.01

// A copy of the chain without what a search finds, so that an image which only searches holds no
// certificate. Shared storage is found too, which leaves of a coupled step its coordinates.
static const hc_recast *shape_chain(const hc_recast *recast, hc_arena *arena) {
    const hc_recast *last = NULL, **link = &last;
    for (; recast; recast = recast->earlier) {
        const bool is_coupled = recast->recasting == &hc_recast_coupled;
        hc_recast *copy =
            is_coupled && recast->coordinates_count == 0 ? NULL : HC_TAKE(arena, hc_recast, 1);
        if (copy) {
            *copy = is_coupled ? (hc_recast){.recasting = &hc_recast_coordinates,
                                             .coordinates_count = recast->coordinates_count,
                                             .coordinates = recast->coordinates}
                               : *recast;
            copy->tick_parts = NULL;
            *link = copy;
            link = &copy->earlier;
        }
    }
    return last;
}

static void shape_take_parts(hc_options *options, const hc_model *model,
                             const hc_certificate *certificate, hc_group *merges) {
    uint32_t segments = 0;
    options->merges = merges;
    options->merge_count = 0;
    for (const hc_part_proof *part = certificate->parts;
         part < certificate->parts + certificate->part_count; part++) {
        const bool is_cubic = part->segments > 0 && part->degree > 1;
        const uint32_t counted = (is_cubic ? HC_SEGMENTS_A_CUBIC : 1) * part->segments;
        segments = counted > segments ? counted : segments;
        if (is_cubic && !options->proof) {
            options->proof = &hc_proof_recast;
        }
        if (part->group.count > 1) {
            merges[options->merge_count++] = part->group;
        }
    }
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        options->segment_limit = model->subsystems[i].dwell > 0 ? segments : options->segment_limit;
    }
}

static size_t shape_free_bytes(const hc_arena *arena) {
    return arena->size - arena->used - arena->borrowed;
}

// SIZE_MAX for a search that does not apply.
static size_t shape_bytes(const hc_model *model, const hc_options *options, const hc_arena *arena) {
    size_t bytes = 0;
    const hc_error error = hc_solver_size(model, options, arena->memory + arena->used,
                                          shape_free_bytes(arena), &bytes, NULL);
    return error == HC_OK ? bytes : SIZE_MAX;
}

static bool shape_converges(const hc_model *model, const hc_options *options,
                            const hc_arena *arena) {
    hc_solver *solver = NULL;
    return hc_solver_create(&solver, model, options, arena->memory + arena->used,
                            shape_free_bytes(arena), NULL) == HC_OK &&
           hc_solver_solve(solver) == HC_CERTIFIED && hc_solver_progress(solver)->converged;
}

// The whole-loop search makes the last step itself. A lone system's certificate does
// not say which search found it, so the separable one stays only if it is smaller, and works.
static void shape_prefer_whole_loop(hc_options *options, const hc_model *model,
                                    const hc_arena *arena) {
    const hc_recast *last = options->recast;
    const hc_recast *closing =
        options->proof == &hc_proof_recast && last && last->recasting == &hc_recast_whole_loop
            ? last
            : NULL;
    hc_options whole = *options;
    whole.proof = &hc_proof_whole_loop;
    whole.recast = closing ? closing->earlier : NULL;
    whole.merge_count = 0;
    const bool is_lone = !options->proof && model->subsystem_count == 1;
    const size_t bytes = closing || is_lone ? shape_bytes(model, &whole, arena) : SIZE_MAX;
    if (bytes < SIZE_MAX && (closing || bytes < shape_bytes(model, options, arena) ||
                             !shape_converges(model, options, arena))) {
        *options = whole;
    }
}

bool hc_take_shape(hc_options *options, const hc_model *model, const hc_certificate *certificate,
                   hc_arena *arena) {
    const hc_recast *recast = certificate->recast;
    const bool is_coupled = recast && recast->recasting == &hc_recast_coupled;
    hc_group *merges = HC_TAKE(arena, hc_group, certificate->part_count);
    options->proof = recast ? hc_proof_for(model, is_coupled) : NULL;
    // These two claims are proved for a given bound.
    options->stop_at_target =
        certificate->property == HC_INPUT_PASSIVITY && hc_chain_find(recast, &hc_recast_inverse);
    options->target = certificate->property == HC_DECAY ? certificate->bound : 0;
    options->recast = shape_chain(recast, arena);
    options->reach = is_coupled ? recast->reach : 0;
    if (arena->exhausted) {
        return false;
    }
    shape_take_parts(options, model, certificate, merges);
    shape_prefer_whole_loop(options, model, arena);
    return true;
}

// Makes the chain a copy that starts with a step for graphs. Returns that step, or NULL.
static hc_recast *shape_open_graphs(const hc_recast **chain, hc_arena *arena) {
    hc_recast *copy = NULL;
    for (; *chain; chain = &copy->earlier) {
        copy = HC_TAKE(arena, hc_recast, 1);
        if (!copy) {
            return NULL;
        }
        *copy = **chain;
        *chain = copy;
    }
    return copy && copy->recasting == &hc_recast_graphs
               ? copy
               : hc_chain_add(chain, &hc_recast_graphs, arena);
}

bool hc_limit_graphs(hc_options *options, const hc_model *model, uint32_t nodes, hc_arena *arena) {
    hc_proof_graph *graphs = HC_TAKE(arena, hc_proof_graph, model->subsystem_count);
    uint32_t count = 0;
    for (uint32_t i = 0; graphs && i < model->subsystem_count; i++) {
        const hc_subsystem *own = &model->subsystems[i];
        if (hc_has_machine_at_ticks(model, own)) {
            graphs[count].subsystem = i;
            if (!hc_graph_choose(&graphs[count++], own, 0,
                                 own->machine->state_count > nodes ? nodes : 0, arena)) {
                return false;
            }
        }
    }
    const bool has_chain = options->recast || model->tick.most == 0;
    hc_recast *step = count > 0 && has_chain ? shape_open_graphs(&options->recast, arena) : NULL;
    if (step) {
        step->graphs = graphs;
        step->graph_count = count;
        options->proof = options->proof ? options->proof : &hc_proof_recast;
    }
    return step;
}

bool hc_suit_float32(hc_options *options, const hc_certificate *certificate, hc_arena *arena) {
    const hc_proof *proof = options->proof;
    const hc_recast *chain = options->recast;
    if ((proof && proof != &hc_proof_recast && proof != &hc_proof_sampled) ||
        hc_chain_find(chain, &hc_recast_whole_loop) ||
        hc_refit(&chain, certificate, HC_REFIT_FLOAT32_PIVOT, arena) >= SHAPE_POOR_PIVOT) {
        return false;
    }
    options->proof = proof ? proof : &hc_proof_recast;
    options->recast = chain;
    options->merge_count = 0;
    return true;
}
