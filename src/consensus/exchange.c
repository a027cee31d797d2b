#include "consensus/exchange.h"

#include "consensus/policy.h"

#include <string.h>

enum {
    EXCHANGE_MATRICES = 3 // of a member, beside its share's
};

// Squared norms over all members.
typedef struct exchange_sums {
    double primal, dual, change;
} exchange_sums;

bool hc_exchange_includes(const hc_side *side, uint32_t part) {
    return !side->supplies[part].contract && !side->supplies[part].idle;
}

static size_t exchange_member_numbers(size_t signals) {
    return hc_size_add(hc_share_numbers(signals),
                       hc_size_multiply(signals, EXCHANGE_MATRICES * signals));
}

size_t hc_exchange_bytes(const hc_side *side) {
    size_t count = 0, numbers = 0;
    for (uint32_t i = 0; i < side->part_count; i++) {
        if (hc_exchange_includes(side, i)) {
            count++;
            numbers = hc_size_add(numbers,
                                  exchange_member_numbers(side->supplies[i].element->signal_count));
        }
    }
    return hc_size_add(hc_size_align(count * sizeof(hc_member)) +
                           hc_size_align((side->part_count - count) * sizeof(uint32_t)),
                       hc_size_multiply(numbers, sizeof(double)));
}

static double exchange_penalty(const hc_share *share, size_t entry) {
    return share->penalty[entry / share->signals] * share->penalty[entry % share->signals];
}

static size_t exchange_entries(const hc_share *share) {
    return (size_t)share->signals * share->signals;
}

double hc_member_weight(const hc_member *member) {
    const hc_share *share = &member->share;
    double supply = 0, multiplier = 0;
    for (size_t k = 0; k < exchange_entries(share); k++) {
        const double rho = exchange_penalty(share, k);
        supply += rho * share->supply[k] * share->supply[k];
        multiplier += member->multiplier[k] * member->multiplier[k] / rho;
    }
    return sqrt(supply) * sqrt(multiplier);
}

static void exchange_write_targets(const hc_exchange *exchange) {
    for (uint32_t m = 0; m < exchange->member_count; m++) {
        const hc_member *member = &exchange->members[m];
        const hc_share *share = &member->share;
        for (size_t k = 0; k < exchange_entries(share); k++) {
            share->target[k] =
                member->supply_ahead[k] - member->multiplier_ahead[k] / exchange_penalty(share, k);
        }
    }
}

static void exchange_drop_momentum(hc_exchange *exchange) {
    exchange->alpha = 1;
    exchange->change = HUGE_VAL;
    for (uint32_t m = 0; m < exchange->member_count; m++) {
        const hc_member *member = &exchange->members[m];
        const size_t bytes = exchange_entries(&member->share) * sizeof(double);
        memcpy(member->supply_ahead, member->share.supply, bytes);
        memcpy(member->multiplier_ahead, member->multiplier, bytes);
    }
}

static void exchange_open_member(hc_member *member, const hc_side *side, uint32_t part,
                                 hc_arena *arena) {
    const uint32_t signals = side->supplies[part].element->signal_count;
    double *numbers = HC_TAKE(arena, double, exchange_member_numbers(signals));
    if (!numbers) {
        return;
    }
    member->part = part;
    member->variable = side->supplies[part].variable;
    member->multiplier = hc_share_open(&member->share, signals, numbers);
    member->supply_ahead = member->multiplier + exchange_entries(&member->share);
    member->multiplier_ahead = member->supply_ahead + exchange_entries(&member->share);
}

bool hc_exchange_open(hc_exchange *exchange, hc_arena *arena) {
    const hc_side *side = exchange->side;
    for (uint32_t i = 0; i < side->part_count; i++) {
        exchange->member_count += hc_exchange_includes(side, i);
    }
    hc_member *member = HC_TAKE(arena, hc_member, exchange->member_count);
    exchange->members = member;
    exchange->contracts = HC_TAKE(arena, uint32_t, side->part_count - exchange->member_count);
    for (uint32_t i = 0; !arena->exhausted && i < side->part_count; i++) {
        if (hc_exchange_includes(side, i)) {
            exchange_open_member(member++, side, i, arena);
        } else {
            exchange->contracts[exchange->contract_count++] = side->supplies[i].variable;
        }
    }
    if (arena->exhausted) {
        return false;
    }
    hc_policy_start(exchange);
    while (member-- > exchange->members) {
        const hc_share *share = &member->share;
        for (size_t k = 0; k < exchange_entries(share); k += share->signals + 1) {
            share->supply[k] = 1;
            member->multiplier[k] = exchange_penalty(share, k);
        }
    }
    exchange_drop_momentum(exchange);
    exchange_write_targets(exchange);
    return true;
}

void hc_global_step_begin(hc_exchange *exchange, hc_engine *engine) {
    if (exchange->recentre) {
        hc_agent_recentre(exchange->wiring);
    }
    for (uint32_t c = 0; c < exchange->contract_count; c++) {
        hc_agent_smooth(exchange->wiring, exchange->contracts[c], exchange->smoothing);
    }
    for (uint32_t m = 0; m < exchange->member_count; m++) {
        const hc_member *member = &exchange->members[m];
        const hc_share *share = &member->share;
        for (size_t k = 0; k < exchange_entries(share); k++) {
            share->target[k] =
                share->proposal[k] + member->multiplier_ahead[k] / exchange_penalty(share, k);
        }
        hc_agent_smooth(exchange->wiring, member->variable, 0);
        hc_agent_pull(exchange->wiring, member->variable, share->penalty, share->target);
    }
    hc_agent_begin(exchange->wiring, engine, exchange->barrier);
}

// Leaves the new v in the share's target, and measures it against the old.
static void exchange_measure(hc_exchange *exchange, const hc_member *member, exchange_sums *sums) {
    const hc_share *share = &member->share;
    double size = 0, moved = 0, apart = 0;
    hc_agent_read(exchange->wiring, member->variable, share->target);
    for (size_t k = 0; k < exchange_entries(share); k++) {
        const double rho = exchange_penalty(share, k), v = share->target[k];
        const double primal = share->proposal[k] - v, dual = rho * (v - share->supply[k]);
        const double step = v - member->supply_ahead[k];
        sums->primal += primal * primal;
        sums->dual += dual * dual;
        sums->change += rho * (primal * primal + step * step);
        size += rho * v * v;
        moved += rho * step * step;
        apart += (member->multiplier_ahead[k] + rho * primal) * primal;
    }
    exchange->unrest += sqrt(moved) * sqrt(size) + fabs(apart);
    exchange->strain += hc_member_weight(member);
    exchange->drift += share->drift;
    exchange->order += share->order;
}

static void exchange_advance(const hc_member *member, double momentum) {
    const hc_share *share = &member->share;
    for (size_t k = 0; k < exchange_entries(share); k++) {
        const double v = share->target[k];
        const double multiplier =
            member->multiplier_ahead[k] + exchange_penalty(share, k) * (share->proposal[k] - v);
        member->supply_ahead[k] = v + momentum * (v - share->supply[k]);
        member->multiplier_ahead[k] = multiplier + momentum * (multiplier - member->multiplier[k]);
        share->supply[k] = v;
        member->multiplier[k] = multiplier;
    }
}

// (alpha_k - 1) / alpha_(k+1)
static double exchange_momentum(hc_exchange *exchange, double change) {
    const hc_options *options = exchange->options;
    if (options->acceleration == HC_NO_ACCELERATION ||
        (options->acceleration == HC_RESTART_ON_GROWTH && !(change < exchange->change)) ||
        (options->acceleration == HC_RESTART_PERIODIC &&
         exchange->rounds % options->restart_period == 0)) {
        exchange->alpha = 1;
    }
    const double alpha = exchange->alpha;
    exchange->alpha = (1 + sqrt(1 + 4 * alpha * alpha)) / 2;
    exchange->change = change;
    return (alpha - 1) / exchange->alpha;
}

void hc_global_step_end(hc_exchange *exchange) {
    exchange_sums sums = {0, 0, 0};
    exchange->unrest = 0;
    exchange->strain = 0;
    exchange->contract_drift = 0;
    for (uint32_t c = 0; c < exchange->contract_count; c++) {
        exchange->contract_drift +=
            exchange->smoothing * hc_agent_drift(exchange->wiring, exchange->contracts[c]);
    }
    exchange->drift = exchange->contract_drift;
    exchange->order = hc_agent_order(exchange->wiring);
    for (uint32_t m = 0; m < exchange->member_count; m++) {
        exchange_measure(exchange, &exchange->members[m], &sums);
    }
    exchange->strain /= exchange->barrier * exchange->order;
    exchange->rounds++;
    exchange->progress->iterations++;
    exchange->progress->primal_residual = sqrt(sums.primal);
    exchange->progress->dual_residual = sqrt(sums.dual);
    const double momentum = exchange_momentum(exchange, sums.change);
    for (uint32_t m = 0; m < exchange->member_count; m++) {
        exchange_advance(&exchange->members[m], momentum);
    }
    if (hc_policy_next(exchange)) {
        exchange_drop_momentum(exchange);
    }
    exchange_write_targets(exchange);
}
