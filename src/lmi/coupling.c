#include "lmi/coupling.h"

#include <math.h>

#define COUPLING_ONE_WAY 1e-6F // what a link counts for, beside a loop of the same strength

void hc_network_find_owners(const hc_network *network, uint32_t *owner) {
    for (uint32_t s = 0; s < network->scales->signal_count; s++) {
        owner[s] = HC_NONE;
    }
    for (uint32_t i = 0; i < network->part_count; i++) {
        const hc_element *element = network->side.supplies[i].element;
        for (uint32_t a = 0; a < element->signal_count; a++) {
            owner[element->signals[a]] = i;
        }
    }
}

// Sets each part's flows from and to `part`: the sums of the scaled entries between them.
static void coupling_measure(const hc_network *network, const uint32_t *owner, uint32_t part) {
    const hc_matrix *wiring = &network->model->wiring;
    const double *unit = network->scales->unit;
    for (uint32_t i = 0; i < network->part_count; i++) {
        network->parts[i].inflow = 0;
        network->parts[i].outflow = 0;
    }
    for (uint32_t r = 0; r < wiring->rows - network->model->outputs; r++) {
        for (uint32_t e = hc_row_start(wiring, r); e < hc_row_start(wiring, r + 1); e++) {
            const uint32_t column = hc_entry_column(wiring, e);
            const uint32_t from = owner[column], to = owner[wiring->cols + r];
            if (from != HC_NONE && to != HC_NONE && (from == part) != (to == part)) {
                *(from == part ? &network->parts[to].inflow : &network->parts[from].outflow) +=
                    (float)(fabs(wiring->values[e]) * unit[column] / unit[wiring->cols + r]);
            }
        }
    }
}

uint32_t hc_network_partner(const hc_network *network, const uint32_t *owner, uint32_t part,
                            bool by_weight) {
    coupling_measure(network, owner, part);
    uint32_t partner = HC_NONE;
    float best = 0;
    for (uint32_t i = 0; i < network->part_count; i++) {
        const hc_part *other = &network->parts[i];
        const float link = COUPLING_ONE_WAY * (other->inflow + other->outflow);
        const float score = (other->inflow * other->outflow + link) *
                            (by_weight ? COUPLING_ONE_WAY + other->weight : 1);
        if (score > best && !network->side.supplies[i].contract) {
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
            bool joined = true; // in every mode, since one without it is enough to stand in the way
            for (uint32_t p = 0; joined && p < network->moves[i].count; p++) {
                const double *D = subsystem->modes[network->moves[i].moves[p].mode].D;
                joined = D && D[k] != 0;
            }
            spread |= coupling_mark(marks, first.output + k / subsystem->inputs,
                                    first.input + k % subsystem->inputs, joined);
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
