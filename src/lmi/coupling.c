#include "lmi/coupling.h"

#include "lmi/components.h"

#include <math.h>

#define COUPLING_ONE_WAY 1e-6F // what a link counts for, beside a loop of the same strength

// A walk over the wiring's nonzero entries between parts. All zeros is before the first.
typedef struct coupling_link {
    uint32_t row, end; // `end` is one past the entry
    uint32_t from, to;
} coupling_link;

static bool coupling_next(const hc_coupling *coupling, coupling_link *link) {
    const hc_matrix *wiring = &coupling->network->model->wiring;
    for (; wiring->cols > 0 && link->row < wiring->rows; link->row++) {
        link->to = coupling->owner[wiring->cols + link->row];
        while (link->end < hc_row_start(wiring, link->row + 1)) {
            const uint32_t entry = link->end++;
            link->from = coupling->owner[hc_entry_column(wiring, entry)];
            if (link->from != HC_NONE && link->to != HC_NONE && wiring->values[entry] != 0) {
                return true;
            }
        }
    }
    return false;
}

static void coupling_set_owner(const hc_coupling *coupling, uint32_t part, uint32_t owner) {
    const hc_element *element = coupling->network->side.supplies[part].element;
    for (uint32_t a = 0; a < element->signal_count; a++) {
        coupling->owner[element->signals[a]] = owner;
    }
}

// Whether input and output number k of a subsystem are joined at the same instant. That must be
// so in every mode, since one without it is enough to stand in the way.
static bool coupling_feeds_through(const hc_network *network, uint32_t subsystem, uint32_t k) {
    const hc_moves *moves = &network->moves[subsystem];
    bool joined = true;
    for (uint32_t p = 0; joined && p < moves->count; p++) {
        const double *D = network->model->subsystems[subsystem].modes[moves->moves[p].mode].D;
        joined = D && D[k] != 0;
    }
    return joined;
}

static bool coupling_has_feedthrough(const hc_network *network, hc_group group) {
    bool found = false;
    for (uint32_t i = 0; i < group.count; i++) {
        const hc_subsystem *subsystem = &network->model->subsystems[group.members[i]];
        for (uint32_t k = 0; !found && k < subsystem->outputs * subsystem->inputs; k++) {
            found = coupling_feeds_through(network, group.members[i], k);
        }
    }
    return found;
}

bool hc_coupling_open(hc_coupling *coupling, const hc_network *network, hc_arena *arena) {
    *coupling = (hc_coupling){.network = network};
    coupling->owner = HC_TAKE(arena, uint32_t, network->scales->signal_count);
    coupling->loop = HC_TAKE(arena, uint32_t, network->part_count);
    coupling->held = HC_TAKE(arena, bool, network->part_count);
    if (arena->exhausted) {
        return false;
    }
    for (uint32_t s = 0; s < network->scales->signal_count; s++) {
        coupling->owner[s] = HC_NONE;
    }
    for (uint32_t i = 0; i < network->part_count; i++) {
        coupling_set_owner(coupling, i, i);
    }
    uint32_t links = 0;
    for (coupling_link link = {0}; coupling_next(coupling, &link);) {
        links++;
    }
    hc_graph graph;
    if (!hc_graph_open(&graph, network->part_count, links, arena)) {
        return false;
    }
    for (coupling_link link = {0}; coupling_next(coupling, &link);) {
        hc_graph_add_edge(&graph, link.from, link.to);
    }
    hc_graph_components(&graph, coupling->loop);
    for (coupling_link link = {0}; coupling_next(coupling, &link);) {
        coupling->held[link.to] |=
            link.from == link.to ||
            (coupling->loop[link.from] == coupling->loop[link.to] &&
             coupling_has_feedthrough(network, network->parts[link.from].group));
    }
    return true;
}

void hc_coupling_remove(const hc_coupling *coupling, uint32_t part) {
    coupling_set_owner(coupling, part, HC_NONE);
    coupling->loop[part] = HC_NONE;
}

// Sets each part's flows from and to `part`: the sums of the scaled entries between them.
static void coupling_measure(const hc_coupling *coupling, uint32_t part) {
    const hc_network *network = coupling->network;
    const hc_matrix *wiring = &network->model->wiring;
    const double *unit = network->scales->unit;
    for (uint32_t i = 0; i < network->part_count; i++) {
        network->parts[i].inflow = 0;
        network->parts[i].outflow = 0;
    }
    for (coupling_link link = {0}; coupling_next(coupling, &link);) {
        if ((link.from == part) != (link.to == part)) {
            const uint32_t entry = link.end - 1;
            *(link.from == part ? &network->parts[link.to].inflow
                                : &network->parts[link.from].outflow) +=
                (float)(fabs(wiring->values[entry]) * unit[hc_entry_column(wiring, entry)] /
                        unit[wiring->cols + link.row]);
        }
    }
}

uint32_t hc_coupling_partner(const hc_coupling *coupling, uint32_t part, bool by_weight) {
    const hc_network *network = coupling->network;
    const hc_property property = network->side.property;
    const bool any_link = by_weight && (property == HC_SUPPLY || property == HC_OUTPUT_PASSIVITY);
    coupling_measure(coupling, part);
    uint32_t partner = HC_NONE;
    float best = 0;
    for (uint32_t i = 0; i < network->part_count; i++) {
        const hc_part *other = &network->parts[i];
        const bool in_loop = i != part && coupling->loop[i] == coupling->loop[part];
        const float link = other->inflow + other->outflow + (in_loop ? COUPLING_ONE_WAY : 0);
        const float score = (other->inflow * other->outflow + COUPLING_ONE_WAY * link) *
                            (by_weight ? COUPLING_ONE_WAY + other->weight : 1);
        if (score > best && (in_loop || any_link) && !network->side.supplies[i].contract) {
            best = score;
            partner = i;
        }
    }
    return partner;
}

static bool coupling_mark(uint32_t *marks, uint32_t to, uint32_t from, bool joined) {
    const bool new_mark = joined && marks[from] && !marks[to];
    marks[to] |= new_mark;
    return new_mark;
}

// Carries the marks one step through each D and contract, and through the wiring.
static bool coupling_spread(const hc_network *network, uint32_t *marks) {
    const hc_model *model = network->model;
    const hc_matrix *wiring = &model->wiring;
    bool spread = false;
    for (uint32_t r = 0; r < wiring->rows; r++) {
        for (uint32_t e = hc_row_start(wiring, r); e < hc_row_start(wiring, r + 1); e++) {
            spread |= coupling_mark(marks, wiring->cols + r, hc_entry_column(wiring, e),
                                    wiring->values[e] != 0);
        }
    }
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        const hc_subsystem *subsystem = &model->subsystems[i];
        const hc_nodes first = network->scales->first[i];
        for (uint32_t k = 0; k < subsystem->outputs * subsystem->inputs; k++) {
            spread |= coupling_mark(marks, first.output + k / subsystem->inputs,
                                    first.input + k % subsystem->inputs,
                                    coupling_feeds_through(network, i, k));
        }
    }
    return spread;
}

bool hc_network_lacks_feedthrough(const hc_network *network, uint32_t *marks) {
    const hc_model *model = network->model;
    const uint32_t count = network->scales->signal_count, columns = model->wiring.cols;
    for (uint32_t s = 0; s < count; s++) {
        marks[s] = s < columns && s >= columns - model->inputs;
    }
    while (coupling_spread(network, marks)) {
    }
    bool lacks = false;
    for (uint32_t s = count - model->outputs; s < count; s++) {
        lacks = lacks || !marks[s];
    }
    return lacks;
}
