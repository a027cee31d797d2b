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

// rate <- A x or A' x. With a clock, A has only its digital rows, or only its others, and x may
// lose the entries that do not count.
static void motion_rate(hc_motion *motion, bool transposed, bool digital, hc_complex *x) {
    hc_loop *loop = motion->loop;
    if (!transposed) {
        hc_loop_apply(loop, x, NULL, motion->rate, NULL);
    }
    if (hc_is_clocked(loop->model)) {
        hc_loop_clear_states(loop, !digital, transposed ? x : motion->rate);
    }
    if (transposed) {
        hc_loop_apply_transposed(loop, x, motion->rate);
    }
}

// Applies a tick of the clock to x.
static void motion_tick(hc_motion *motion, bool transposed, hc_complex *x) {
    const hc_loop *loop = motion->loop;
    hc_cvector_copy(motion->term, x, loop->states);
    motion_rate(motion, transposed, true, motion->term);
    hc_cvector_add(x, (hc_complex){1 / hc_tick_rate(loop->model), 0}, motion->rate, loop->states);
}

// x <- exp(h A) x, for x of length 1. False if the series cancels too much to be trusted.
static bool motion_flow(hc_motion *motion, bool transposed, double h, hc_complex *x) {
    const uint32_t n = motion->loop->states;
    hc_cvector_copy(motion->term, x, n);
    double size = 1;
    for (int power = 1; power <= MOTION_TERMS && size > 1e-11 && size < 1e4; power++) {
        motion_rate(motion, transposed, false, motion->term);
        hc_cvector_copy(motion->term, motion->rate, n);
        size *= hc_cvector_normalise(motion->term, n) * h / power;
        hc_cvector_add(x, (hc_complex){size, 0}, motion->term, n);
    }
    return size <= 1e-11;
}

// These keep x at length 1, and add the logarithm of the factor taken out of it to run.growth.
static hc_done motion_step(hc_motion *motion, bool transposed, uint32_t step, hc_complex *x) {
    hc_loop *loop = motion->loop;
    const bool is_discrete = loop->model->time == HC_DISCRETE_TIME;
    const bool is_clocked = hc_is_clocked(loop->model);
    const double ticks = is_clocked ? hc_sequence_tick_count(motion->sequence, step) : 1;
    const double duration = motion->sequence->durations[step] / ticks;
    const double flows = is_discrete ? duration : ceil(duration * motion->norm / 4);
    const double pieces = ticks * (flows + is_clocked); // a tick follows its flows
    double *growth = &motion->run.growth;
    HC_BEGIN(motion->step.place);
    if (!(loop->kit->work + pieces * loop->product_work < motion->work_limit)) {
        *growth = (double)NAN;
        return true;
    }
    HC_AWAIT(hc_loop_hold(loop, hc_sequence_modes(motion->sequence, loop->model, step)));
    *growth = loop->factored ? *growth : (double)NAN;
    for (motion->step.piece = 0; isfinite(*growth) && motion->step.piece < (uint64_t)pieces;
         motion->step.piece++) {
        HC_PAUSE(loop->kit);
        if (is_clocked && (motion->step.piece + !transposed) % ((uint64_t)flows + 1) == 0) {
            motion_tick(motion, transposed, x);
        } else if (is_discrete) {
            motion_rate(motion, transposed, false, x);
            hc_cvector_copy(x, motion->rate, loop->states);
        } else if (loop->kit->work > motion->work_limit ||
                   !motion_flow(motion, transposed, duration / flows, x)) {
            *growth = (double)NAN;
        }
        *growth += log(hc_cvector_normalise(x, loop->states));
    }
    HC_END;
}

static void motion_dense_period(hc_motion *motion, bool transposed, hc_complex *x) {
    const uint32_t n = motion->loop->states;
    hc_cvector_clear(motion->rate, n);
    hc_cvector_add_product(motion->rate, motion->monodromy, n, n, transposed, x);
    hc_cvector_copy(x, motion->rate, n);
    motion->loop->kit->work += 2.0 * (n + 4) * (n + 4);
    const bool has_time = motion->loop->kit->work < motion->work_limit;
    motion->run.growth +=
        has_time ? log(hc_cvector_normalise(x, n)) - motion->baseline : (double)NAN;
}

// This one starts run.growth at zero.
static hc_done motion_run(hc_motion *motion, bool transposed, uint32_t periods, hc_complex *x) {
    const uint32_t steps = motion->sequence->step_count;
    uint32_t *period = &motion->run.period, *step = &motion->run.step;
    HC_BEGIN(motion->run.place);
    motion->run.growth = 0;
    for (*period = 0; *period < periods && isfinite(motion->run.growth); ++*period) {
        HC_PAUSE(motion->loop->kit);
        if (motion->monodromy) {
            motion_dense_period(motion, transposed, x);
            continue;
        }
        for (*step = 0; *step < steps && isfinite(motion->run.growth); ++*step) {
            HC_AWAIT(motion_step(motion, transposed, transposed ? steps - 1 - *step : *step, x));
        }
    }
    HC_END;
}

static void motion_draw(const hc_motion *motion, hc_complex *x) {
    hc_cvector_draw(x, motion->loop->states, &(hc_toolkit){.random = 1});
    hc_cvector_normalise(x, motion->loop->states);
}

hc_done hc_motion_estimate(hc_motion *motion) {
    double *work = &motion->trial.period_work;
    HC_BEGIN(motion->trial.place);
    *work = motion->loop->kit->work;
    motion_draw(motion, motion->x);
    HC_AWAIT(motion_run(motion, false, MOTION_SHORT_RUN, motion->x));
    if (isfinite(motion->run.growth)) {
        HC_AWAIT(motion_run(motion, false, MOTION_SHORT_RUN, motion->x));
    }
    motion->growth = motion->run.growth / MOTION_SHORT_RUN;
    *work = (motion->loop->kit->work - *work) / (2 * MOTION_SHORT_RUN);
    HC_END;
}

// After a run each way, x shows the growing motion and y what excites it. This state does both.
static uint32_t motion_find_source(const hc_motion *motion) {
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
hc_done hc_motion_confirm(hc_motion *motion, double estimate) {
    motion->growth = (double)NAN;
    if (!(estimate > MOTION_LEAST_GROWTH)) {
        return true;
    }
    const uint32_t expected = (uint32_t)(MOTION_PROOF / estimate) + 2 * MOTION_SHORT_RUN;
    const uint32_t settled = expected / 3;
    hc_motion_trial *own = &motion->trial;
    hc_complex *x = motion->x;
    HC_BEGIN(own->place);
    if (motion->loop->kit->work + expected * own->period_work > motion->work_limit) {
        return true;
    }
    motion_draw(motion, x);
    HC_AWAIT(motion_run(motion, false, settled, x));
    motion_draw(motion, motion->y);
    HC_AWAIT(motion_run(motion, true, settled, motion->y));
    own->source = motion_find_source(motion);
    hc_cvector_clear(x, motion->loop->states);
    x[own->source].re = 1;
    HC_AWAIT(motion_run(motion, false, settled, x));
    own->settling = motion->run.growth;
    own->since = 0;
    for (own->periods = 1;
         own->periods < 3 * expected && own->settling + own->since > -MOTION_PROOF;
         own->periods++) {
        HC_AWAIT(motion_run(motion, false, 1, x));
        own->since += motion->run.growth;
        if (isfinite(own->since) && own->since > 0 && own->periods >= settled &&
            own->settling + own->since + log(hc_cabs(x[own->source])) > MOTION_PROOF) {
            motion->growth = own->since / own->periods;
            break;
        }
    }
    HC_END;
}
