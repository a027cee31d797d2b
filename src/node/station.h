// What a node and a coordinator have in common: a model of what each knows, one agent for it, and
// a verifier that works where the agent's factors lie between two solutions.
#ifndef HC_NODE_STATION_H
#define HC_NODE_STATION_H

#include "consensus/agent.h"
#include "lmi/network.h"
#include "verify/verify.h"

typedef struct hc_station {
    hc_arena arena;
    hc_model model;
    hc_options options;
    hc_scales scales;
    hc_partition partition;
    hc_network network;
    hc_certificate trial;
    hc_agent *agent;
    hc_engine engine;
    size_t verifier_bytes;
    size_t needed; // in all, once that is known
} hc_station;

// Checks the options, and takes `size` zeroed bytes that begin with a station from the memory.
hc_error hc_station_open(hc_station **station, size_t size, const hc_options *options, void *memory,
                         size_t bytes, hc_diagnostic *diagnostic);

// Checks station->model, and opens its network with every unit at 1.
hc_error hc_station_describe(hc_station *station, hc_property property, hc_diagnostic *diagnostic);

// Finds the size, for the network's scope and the trial's shapes, with `more` bytes to be taken.
hc_error hc_station_measure(hc_station *station, size_t more, hc_diagnostic *diagnostic);

// Ends a size query, or with `bytes` NULL a creation. It words what is left of `error`.
hc_error hc_station_conclude(const hc_station *station, hc_error error, size_t given, size_t *bytes,
                             hc_diagnostic *diagnostic);

// The memory that is not yet taken.
void *hc_station_spare(const hc_station *station);

void hc_station_open_agent(hc_station *station);

// Starts a check of the trial.
hc_verifier *hc_station_verifier(const hc_station *station);

#endif
