#include "node/station.h"

#include "base/text.h"
#include "model/check.h"
#include "solve/options.h"

#if HC_CONSENSUS

enum {
    STATION_FIRST_SCRATCH = 16384
};

hc_error hc_station_open(hc_station **station, size_t size, const hc_options *options, void *memory,
                         size_t bytes, hc_diagnostic *diagnostic) {
    hc_arena arena;
    *station = NULL;
    if (!options) {
        return hc_fail(diagnostic, HC_ERROR_ARGUMENT, "the options are NULL");
    }
    hc_error error = hc_check_options(options, diagnostic);
    error = error == HC_OK ? hc_arena_open(&arena, memory, bytes, diagnostic) : error;
    if (error != HC_OK) {
        return error;
    }
    *station = hc_arena_take(&arena, 1, size);
    if (!*station) {
        return HC_ERROR_WORKSPACE;
    }
    (*station)->arena = arena;
    (*station)->options = *options;
    return HC_OK;
}

hc_error hc_station_describe(hc_station *station, hc_property property, hc_diagnostic *diagnostic) {
    hc_arena *arena = &station->arena;
    const hc_model *model = &station->model;
    hc_error error = arena->exhausted ? HC_ERROR_WORKSPACE : HC_OK;
    error = error == HC_OK ? hc_check_model(model, arena, diagnostic) : error;
    if (error == HC_OK) {
        error = hc_check_properties(model, property, HC_DISCRETE_NONE, diagnostic);
    }
    if (error != HC_OK) {
        return error;
    }
    if (!hc_scales_open(&station->scales, model, property, arena) ||
        !hc_partition_open(&station->partition, model, arena)) {
        return HC_ERROR_WORKSPACE;
    }
    return hc_network_open(&station->network, &station->scales, &station->partition, false, arena,
                           diagnostic);
}

hc_error hc_station_measure(hc_station *station, size_t more, hc_diagnostic *diagnostic) {
    hc_arena *arena = &station->arena;
    hc_agent_needs needs = {more, hc_scales_work(&station->scales) * sizeof(double)};
    if (!arena->exhausted) {
        station->verifier_bytes =
            hc_size_align(hc_verifier_measure(&station->model, &station->trial, arena));
        hc_agent_measure(hc_network_emit, &station->network, sizeof(hc_real), arena, &needs);
    }
    if (arena->exhausted) {
        return HC_ERROR_WORKSPACE;
    }
    const size_t shared = hc_size_max(needs.shared, station->verifier_bytes);
    station->needed = hc_size_max(hc_size_add(hc_size_add(arena->used, needs.lasting), shared),
                                  arena->peak + HC_ALIGNMENT);
    return station->needed < SIZE_MAX / 4
               ? HC_OK
               : hc_fail(diagnostic, HC_ERROR_TOO_LARGE, "the work does not fit the address space");
}

hc_error hc_station_conclude(const hc_station *station, hc_error error, size_t given, size_t *bytes,
                             hc_diagnostic *diagnostic) {
    if (error == HC_ERROR_WORKSPACE) { // too small even to plan in: ask for enough to get further
        const size_t peak = station ? hc_size_multiply(station->arena.peak, 2) : 0;
        return hc_fail_workspace(diagnostic, given, hc_size_add(peak, STATION_FIRST_SCRATCH));
    }
    if (error != HC_OK) {
        return error;
    }
    if (bytes) {
        *bytes = station->needed;
    }
    return bytes || station->needed <= given
               ? HC_OK
               : hc_fail_workspace(diagnostic, given, station->needed);
}

void *hc_station_spare(const hc_station *station) {
    return station->arena.memory + station->arena.used;
}

void hc_station_open_agent(hc_station *station) {
    hc_agent_needs needs = {0, 0};
    station->agent = hc_agent_open(hc_network_emit, &station->network, &station->arena, &needs);
}

hc_verifier *hc_station_verifier(const hc_station *station) {
    return hc_verifier_place(&station->model, &station->trial, hc_station_spare(station),
                             station->verifier_bytes);
}

#endif
