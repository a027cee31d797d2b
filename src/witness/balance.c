// Balancing without the matrix: for u of random phases, |A u| estimates the norms of A's rows,
// and |A' u| those of its columns.
#include "witness/held.h"

#include <string.h>

enum {
    BALANCE_PROBES = 4,
    BALANCE_ROUNDS = 64
};

// Adds one probe's share to the norms of the rows, and to those of the columns.
static void balance_probe(hc_held *held) {
    hc_loop *loop = held->loop;
    const uint32_t n = loop->states;
    hc_complex *probe = held->vectors[0], *image = held->vectors[1];
    for (uint32_t i = 0; i < n; i++) {
        hc_complex half = hc_turn(2 * hc_draw(&held->balancing.phases) - 1);
        probe[i] = hc_cmul(half, half);
    }
    hc_loop_apply(loop, probe, NULL, image, NULL);
    for (uint32_t i = 0; i < n; i++) {
        held->sums[i] += hc_csize(image[i]) / BALANCE_PROBES;
    }
    hc_loop_apply_transposed(loop, probe, image);
    for (uint32_t i = 0; i < n; i++) {
        held->sums[n + i] += hc_csize(image[i]) / BALANCE_PROBES;
    }
}

// sums <- those norms. Each probe has modes of its own.
static hc_done balance_measure(hc_held *held, uint32_t *modes) {
    hc_balancing *own = &held->balancing;
    HC_BEGIN(own->measuring);
    own->phases.random = 1;
    memset(held->sums, 0, 2 * (size_t)held->loop->states * sizeof *held->sums);
    for (own->probe = 0; own->probe < BALANCE_PROBES; own->probe++) {
        HC_PAUSE(held->loop->kit);
        hc_loop_like_modes(held->loop, own->probe, modes);
        HC_AWAIT(hc_loop_hold(held->loop, modes));
        if (held->loop->factored) {
            balance_probe(held);
        }
    }
    HC_END;
}

// Returns whether a scale changed much. An empty row or column counts as one of typical size.
static bool balance_adjust(hc_held *held) {
    const uint32_t n = held->loop->states;
    const double *rows = held->sums, *columns = held->sums + n;
    double logs = 0, count = 0;
    for (uint32_t i = 0; i < n; i++) {
        if (isnormal(rows[i]) && isnormal(columns[i])) {
            logs += log(rows[i]) + log(columns[i]);
            count += 2;
        }
    }
    const double typical = count > 0 ? exp(logs / count) : 1;
    bool changed = false;
    for (uint32_t i = 0; i < n; i++) {
        double row = isnormal(rows[i]) ? rows[i] : typical;
        double column = isnormal(columns[i]) ? columns[i] : typical;
        // The fourth root, since both ends of an entry move at once.
        double factor = sqrt(sqrt(row) / sqrt(column));
        held->loop->scale[i] *= factor;
        changed = changed || factor > 1.15 || factor < 1 / 1.15;
    }
    return changed;
}

hc_done hc_held_balance(hc_held *held, uint32_t *modes) {
    hc_loop *loop = held->loop;
    hc_balancing *own = &held->balancing;
    HC_BEGIN(own->place);
    do {
        HC_AWAIT(balance_measure(held, modes));
    } while (balance_adjust(held) && ++own->round < BALANCE_ROUNDS);
    held->norm = loop->model->time == HC_DISCRETE_TIME ? 1 : 0;
    for (uint32_t i = 0; i < loop->states; i++) {
        loop->scale[i] = exp2(round(log2(loop->scale[i]))); // so that scaling rounds nothing
        held->norm = fmax(held->norm, held->sums[i]);
    }
    held->norm = isnormal(held->norm) ? held->norm : 1;
    hc_loop_forget(loop);
    HC_END;
}
