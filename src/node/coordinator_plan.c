// Sizes and lays out a coordinator.
#include "base/text.h"
#include "model/check.h"
#include "node/coordinator.h"
#include "solve/options.h"

#if HC_CONSENSUS

// Copies what may be known of the subsystems, and gives each node's a contract of zeros.
static void seats_fill(hc_coordinator *coordinator, const hc_model *model, hc_subsystem *known) {
    hc_arena *arena = &coordinator->station.arena;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        const hc_subsystem *given = &model->subsystems[i];
        hc_seat *seat = &coordinator->seats[i];
        if (!given->contract) {
            // The model's check refuses any size beyond this, before it reads a contract.
            const bool sane = given->inputs <= HC_MAX_ORDER && given->outputs <= HC_MAX_ORDER;
            const size_t signals = sane ? given->inputs + given->outputs : 0;
            seat->contract = HC_TAKE(arena, double, signals *signals);
            seat->best = HC_TAKE(arena, double, signals *signals);
        }
        known[i] = (hc_subsystem){.name = given->name,
                                  .inputs = given->inputs,
                                  .outputs = given->outputs,
                                  .contract = given->contract ? given->contract : seat->contract};
    }
}

static hc_error seats_check_input(const hc_model *model, const hc_options *options,
                                  hc_diagnostic *diagnostic) {
    if (!model || !model->subsystems || model->subsystem_count > HC_MAX_SUBSYSTEMS) {
        return hc_check_shapes(model, diagnostic);
    }
    if (options->discrete_property != HC_DISCRETE_NONE || options->merge_count > 0 ||
        options->merge_automatically || options->previous) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT,
                       "a coordinator takes no discrete property, merges or previous certificate");
    }
    return HC_OK;
}

static hc_error seats_plan(hc_coordinator *coordinator, const hc_model *model,
                           hc_diagnostic *diagnostic) {
    hc_station *station = &coordinator->station;
    hc_arena *arena = &station->arena;
    const uint32_t count = model->subsystem_count;
    hc_subsystem *known = HC_TAKE(arena, hc_subsystem, count);
    coordinator->seats = HC_TAKE(arena, hc_seat, count);
    coordinator->trial_parts = HC_TAKE(arena, hc_part_proof, count);
    coordinator->best_parts = HC_TAKE(arena, hc_part_proof, count);
    if (arena->exhausted) {
        return HC_ERROR_WORKSPACE;
    }
    seats_fill(coordinator, model, known);
    station->model = *model;
    station->model.subsystems = known;
    station->model.discrete = NULL;
    const hc_error error = hc_station_describe(station, station->options.property, diagnostic);
    if (error != HC_OK) {
        return error;
    }
    hc_network *network = &station->network;
    network->scope.kind = HC_SCOPE_WIRING;
    for (uint32_t i = 0; i < count; i++) {
        coordinator->trial_parts[i].group = network->parts[i].group;
        network->side.supplies[i].contract = model->subsystems[i].contract; // a node's S is unknown
    }
    station->trial = (hc_certificate){.property = station->options.property,
                                      .part_count = count,
                                      .parts = coordinator->trial_parts};
    return hc_station_measure(station, hc_exchange_bytes(&network->side), diagnostic);
}

// Plans in the memory, and finds the size; or with `needed` NULL, that the memory is enough.
static hc_error seats_prepare(hc_station **station, const hc_model *model,
                              const hc_options *options, void *memory, size_t bytes, size_t *needed,
                              hc_diagnostic *diagnostic) {
    hc_error error =
        hc_station_open(station, sizeof(hc_coordinator), options, memory, bytes, diagnostic);
    if (*station) {
        error = seats_check_input(model, options, diagnostic);
        error = error == HC_OK ? seats_plan((hc_coordinator *)*station, model, diagnostic) : error;
    }
    return hc_station_conclude(*station, error, bytes, needed, diagnostic);
}

hc_error hc_coordinator_size(const hc_model *model, const hc_options *options, void *scratch,
                             size_t scratch_bytes, size_t *bytes, hc_diagnostic *diagnostic) {
    hc_station *station = NULL;
    return bytes
               ? seats_prepare(&station, model, options, scratch, scratch_bytes, bytes, diagnostic)
               : hc_fail(diagnostic, HC_ERROR_ARGUMENT, "the place for the size is NULL");
}

static void seats_open(hc_coordinator *coordinator) {
    hc_station *station = &coordinator->station;
    hc_exchange *exchange = &coordinator->exchange;
    hc_station_open_agent(station);
    *exchange = (hc_exchange){.options = &station->options,
                              .progress = &coordinator->progress,
                              .goal = hc_real_side_goal(&station->options),
                              .side = &station->network.side,
                              .wiring = station->agent};
    hc_exchange_open(exchange, &station->arena);
    hc_engine_open(&station->engine, hc_station_spare(station));
    for (uint32_t m = 0; m < exchange->member_count; m++) {
        coordinator->seats[exchange->members[m].part].member = &exchange->members[m];
    }
    coordinator->progress.workspace_bytes = station->needed;
    hc_coordinator_begin(coordinator);
}

hc_error hc_coordinator_create(hc_coordinator **coordinator, const hc_model *model,
                               const hc_options *options, void *memory, size_t bytes,
                               hc_diagnostic *diagnostic) {
    if (!coordinator) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT, "the place for the coordinator is NULL");
    }
    hc_station *station = NULL;
    const hc_error error = seats_prepare(&station, model, options, memory, bytes, NULL, diagnostic);
    *coordinator = error == HC_OK ? (hc_coordinator *)station : NULL;
    if (*coordinator) {
        seats_open(*coordinator);
    }
    return error;
}

#endif
