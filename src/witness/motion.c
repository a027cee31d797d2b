#include "witness/motion.h"

#define MOTION_PROOF 27.7        // log 1e12
#define MOTION_LEAST_GROWTH 1e-4 // in a period

enum {
    MOTION_TERMS = 48, // of exp's series
    MOTION_SHORT_RUN = 4
};

void hc_motion_lay_out(hc_motion *motion, hc_loop *loop, hc_room *room) {
    motion->loop = loop;
    motion->x = HC_ROOM(room, hc_complex, loop->states);
    motion->y = HC_ROOM(room, hc_complex, loop->states);
    motion->term = HC_ROOM(room, hc_complex, loop->states);
    motion->rate = HC_ROOM(room, hc_complex, loop->states);
}

// rate <- A x or A' x
static void motion_rate(hc_motion *motion, bool transposed, const hc_complex *x) {
    if (transposed) {
        hc_loop_apply_transposed(motion->loop, x, motion->rate);
    } else {
        hc_loop_apply(motion->loop, x, NULL, motion->rate, NULL);
    }
}

// x <- exp(h A) x, for x of length 1. False if the series cancels too much to be trusted.
static bool motion_flow(hc_motion *motion, bool transposed, double h, hc_complex *x) {
    const uint32_t n = motion->loop->states;
    hc_cvector_copy(motion->term, x, n);
    double size = 1;
    for (int power = 1; power <= MOTION_TERMS && size > 1e-11 && size < 1e4; power++) {
        motion_rate(motion, transposed, motion->term);
        hc_cvector_copy(motion->term, motion->rate, n);
        size *= hc_cvector_normalise(motion->term, n) * h / power;
        hc_cvector_add(x, (hc_complex){size, 0}, motion->term, n);
    }
    return size <= 1e-11;
}

// These keep x at length 1, and return the logarithm of the factor taken out of it, or NaN.
static double motion_step(hc_motion *motion, bool transposed, uint32_t step, hc_complex *x) {
    hc_loop *loop = motion->loop;
    const bool is_discrete = loop->model->time == HC_DISCRETE_TIME;
    const double duration = motion->sequence->durations[step];
    const double pieces = is_discrete ? duration : ceil(duration * motion->norm / 4);
    if (!(loop->kit->work + pieces * loop->product_work < motion->work_limit) ||
        !hc_loop_hold(loop, hc_sequence_modes(motion->sequence, loop->model, step))) {
        return (double)NAN;
    }
    double growth = 0;
    for (uint64_t piece = 0; piece < (uint64_t)pieces; piece++) {
        if (is_discrete) {
            motion_rate(motion, transposed, x);
            hc_cvector_copy(x, motion->rate, loop->states);
        } else if (loop->kit->work > motion->work_limit ||
                   !motion_flow(motion, transposed, duration / pieces, x)) {
            return (double)NAN;
        }
        growth += log(hc_cvector_normalise(x, loop->states));
    }
    return growth;
}

static double motion_period(hc_motion *motion, bool transposed, hc_complex *x) {
    const uint32_t n = motion->loop->states, steps = motion->sequence->step_count;
    if (motion->monodromy) {
        hc_cvector_clear(motion->rate, n);
        hc_cvector_add_product(motion->rate, motion->monodromy, n, n, transposed, x);
        hc_cvector_copy(x, motion->rate, n);
        motion->loop->kit->work += 2.0 * (n + 4) * (n + 4);
        bool has_time = motion->loop->kit->work < motion->work_limit;
        return has_time ? log(hc_cvector_normalise(x, n)) : (double)NAN;
    }
    double growth = 0;
    for (uint32_t k = 0; k < steps && isfinite(growth); k++) {
        growth += motion_step(motion, transposed, transposed ? steps - 1 - k : k, x);
    }
    return growth;
}

static double motion_run(hc_motion *motion, bool transposed, uint32_t periods, hc_complex *x) {
    double growth = 0;
    for (uint32_t k = 0; k < periods && isfinite(growth); k++) {
        growth += motion_period(motion, transposed, x);
    }
    return growth;
}

static double motion_run_from_random(hc_motion *motion, bool transposed, uint32_t periods,
                                     hc_complex *x) {
    hc_toolkit start = {.random = 1};
    hc_cvector_draw(x, motion->loop->states, &start);
    hc_cvector_normalise(x, motion->loop->states);
    return motion_run(motion, transposed, periods, x);
}

double hc_motion_growth(hc_motion *motion) {
    double settling = motion_run_from_random(motion, false, MOTION_SHORT_RUN, motion->x);
    return isfinite(settling)
               ? motion_run(motion, false, MOTION_SHORT_RUN, motion->x) / MOTION_SHORT_RUN
               : settling;
}

// The state that both excites the growing motion and shows it.
static uint32_t motion_find_source(hc_motion *motion, uint32_t periods) {
    motion_run_from_random(motion, false, periods, motion->x);
    motion_run_from_random(motion, true, periods, motion->y);
    uint32_t source = 0;
    double best = 0;
    for (uint32_t i = 0; i < motion->loop->states; i++) {
        double share = hc_csize(motion->x[i]) * hc_csize(motion->y[i]);
        source = share > best ? i : source;
        best = fmax(best, share);
    }
    return source;
}

// A growing norm is no evidence: a stable chain can amplify a wave without end as it passes it on.
// So one state alone is disturbed, and that same state must come back 1e12 times as large. This
// does not depend on any unit.
bool hc_motion_confirm(hc_motion *motion, double *growth) {
    if (!(*growth > MOTION_LEAST_GROWTH)) {
        return false;
    }
    const uint32_t expected = (uint32_t)(MOTION_PROOF / *growth) + 2 * MOTION_SHORT_RUN;
    const uint32_t source = motion_find_source(motion, expected / 3);
    hc_complex *x = motion->x;
    hc_cvector_clear(x, motion->loop->states);
    x[source].re = 1;
    const uint32_t settled = expected / 3;
    const double settling = motion_run(motion, false, settled, x);
    double since = 0;
    for (uint32_t periods = 1; periods < 3 * expected && settling + since > -MOTION_PROOF;
         periods++) {
        since += motion_period(motion, false, x);
        if (isfinite(since) && since > 0 && periods >= settled &&
            settling + since + log(hc_cabs(x[source])) > MOTION_PROOF) {
            *growth = since / periods;
            return true;
        }
    }
    return false;
}
