#include "verify/ticks.h"

#include "base/bits.h"

enum {
    TICKS_MOST_KNOTS = 1 << 12,
    TICKS_MOST_POINTS = 1 << 24 // pairs of a move and a control point, in one part
};

// Far above underflow, so that a difference of knots has the error of one rounding.
#define TICKS_SHORTEST_PIECE 0x1p-400

static bool ticks_is_now(const hc_verifier *verifier) {
    return verifier->model->time == HC_DISCRETE_TIME;
}

// Only the model at a tick has the machines, and so knows how many curves there must be.
static const char *ticks_fit(const hc_verifier *verifier, const hc_part_proof *part,
                             hc_group_shape *shape) {
    if (part->segments != verifier->clock->pieces) {
        return "it must have a segment between every two knots";
    }
    const uint64_t count = ticks_is_now(verifier)
                               ? (uint64_t)shape->storage_count * hc_part_points(part)
                               : part->storage_count;
    shape->storage_count = (uint32_t)count;
    return count * shape->move_count > TICKS_MOST_POINTS
               ? "its moves times its control points are more than 2^24"
               : NULL;
}

// The control points at which a tick may come; or between ticks, those of every piece of every
// curve.
static uint32_t ticks_ends(const hc_verifier *verifier, const hc_part_proof *part) {
    const uint32_t degree = hc_part_degree(part), points = hc_part_points(part);
    return ticks_is_now(verifier) ? points - degree * verifier->clock->first_tick
                                  : part->storage_count / points * part->segments * (degree + 1);
}

static void ticks_form(hc_verifier *verifier, const hc_part_proof *part, uint32_t index,
                       uint32_t end) {
    const uint32_t degree = hc_part_degree(part), points = hc_part_points(part);
    if (ticks_is_now(verifier)) {
        hc_part_form_jump(verifier, part, index, points - 1 - end);
        return;
    }
    const uint32_t curve = end / (degree + 1) / part->segments,
                   k = end / (degree + 1) % part->segments;
    const double *knots = verifier->clock->knots;
    hc_part_form_piece(verifier, part, index, curve * points + k * degree, end % (degree + 1),
                       knots[k + 1] - knots[k], 1);
}

static bool ticks_read_clock(hc_clock *clock, const hc_recast *recast, hc_tick tick) {
    const double *knots = recast->knots;
    if (!knots || recast->knot_count < 2 || recast->knot_count > TICKS_MOST_KNOTS) {
        return false;
    }
    *clock = (hc_clock){recast->knot_count - 1, 0, knots, ticks_fit, ticks_ends, ticks_form};
    for (uint32_t k = 1; k <= clock->pieces; k++) {
        if (!hc_bits_finite(knots[k]) || !(knots[k] - knots[k - 1] >= TICKS_SHORTEST_PIECE)) {
            return false;
        }
        clock->first_tick = knots[k] <= tick.least ? k : clock->first_tick;
    }
    return hc_bits_zero(knots[0]) && knots[clock->pieces] >= tick.most;
}

static bool ticks_pass_on_refusal(hc_verifier *verifier, hc_ticks_check *check) {
    HC_SAY(verifier, "at a tick: %s", check->verifier.message);
    check->verifier.message[0] = '\0';
    return false;
}

bool hc_ticks_plan(hc_verifier *verifier, hc_ticks_check *check, const hc_recast_state *state,
                   hc_check_needs *needs, hc_arena *arena) {
    const hc_certificate *flows = verifier->certificate;
    const hc_part_proof *supplies = state->sampled->tick_parts;
    if (!ticks_read_clock(&check->clock, state->sampled, state->tick)) {
        return hc_refuse(verifier, "from 2 to 4096 knots must rise from 0 to the longest time "
                                   "between ticks");
    }
    if (!flows->parts || !supplies) {
        return hc_refuse(verifier, "each part needs a supply rate at a tick");
    }
    hc_part_proof *parts = HC_TAKE(arena, hc_part_proof, flows->part_count);
    for (uint32_t i = 0; parts && i < flows->part_count; i++) {
        parts[i] = flows->parts[i];
        parts[i].signals = supplies[i].signals;
        parts[i].S = supplies[i].S;
        parts[i].scale = supplies[i].scale;
    }
    check->certificate =
        (hc_certificate){.property = HC_STABILITY, .part_count = flows->part_count, .parts = parts};
    hc_verifier *own = &check->verifier;
    own->model = state->ticks;
    own->certificate = &check->certificate;
    own->clock = verifier->clock = &check->clock;
    own->stage = HC_VERIFY_PARTS;
    return (parts && hc_real_plan(own, (hc_split_request){0}, needs, arena)) ||
           ticks_pass_on_refusal(verifier, check);
}

bool hc_ticks_step(hc_verifier *verifier, hc_ticks_check *check) {
    hc_verifier *own = &check->verifier;
    own->form = verifier->form;
    own->guess_scratch = verifier->guess_scratch;
    const bool holds = hc_real_step(own);
    verifier->form = own->form;
    return holds || ticks_pass_on_refusal(verifier, check);
}
