// The gain of a periodic sequence in its steady state, by simulation forwards and backwards.
#include "witness/period.h"

// Makes the jump of the state in ends[0], if it has run through a whole number of ticks.
static void periodic_jump(hc_period *period, bool transposed, uint32_t step, uint32_t slices_run) {
    const uint32_t n = period->states;
    if (period->tick_slices[step] > 0 && slices_run % period->tick_slices[step] == 0) {
        hc_cvector_clear(period->ends[1], n);
        hc_cvector_add_product(period->ends[1], period->jumps + (size_t)step * n * n, n, n,
                               transposed, period->ends[0]);
        hc_cvector_copy(period->ends[0], period->ends[1], n);
    }
}

// Runs one period from the state in ends[0], and leaves the last state there. Transposed, it runs
// from the last slice to the first. `out` may be NULL.
static void periodic_simulate(hc_period *period, bool transposed, const hc_complex *in,
                              hc_complex *out) {
    const uint32_t n = period->states, rows = n + period->outputs, cols = n + period->inputs;
    const size_t in_count = (transposed ? rows : cols) - n;
    const size_t out_count = (transposed ? cols : rows) - n;
    hc_complex *before = period->ends[0], *after = period->ends[1];
    for (uint32_t k = 0, done = 0; k < period->step_count; k++) {
        const uint32_t step = transposed ? period->step_count - 1 - k : k;
        const double *map = period->maps + (size_t)step * rows * cols;
        for (uint32_t run = 0; run < period->slices[step]; run++, done++) {
            if (transposed) {
                periodic_jump(period, true, step, run);
            }
            const size_t slice = transposed ? period->slice_count - 1 - done : done;
            hc_cvector_copy(before + n, in + slice * in_count, in_count);
            hc_cvector_clear(after, n + out_count);
            hc_cvector_add_product(after, map, rows, cols, transposed, before);
            hc_cvector_copy(before, after, n);
            if (out) {
                hc_cvector_copy(out + slice * out_count, after + n, out_count);
            }
            if (!transposed) {
                periodic_jump(period, false, step, run + 1);
            }
        }
    }
    period->loop->kit->work += 2.0 * period->slice_count * (rows + 3) * (cols + 3);
}

// The run from rest ends at e, so the steady one starts at (hc_turn(t) - monodromy)^-1 e.
static void periodic_respond(hc_period *period, bool transposed, const hc_complex *in,
                             hc_complex *out) {
    hc_cvector_clear(period->ends[0], period->states);
    periodic_simulate(period, transposed, in, NULL);
    hc_lu_solve(period->closing, period->swaps, period->states, transposed, period->ends[0]);
    periodic_simulate(period, transposed, in, out);
}

static void periodic_square(void *context, const hc_complex *in, hc_complex *out) {
    hc_period *period = context;
    periodic_respond(period, false, in, period->outflow);
    hc_cvector_conjugate(period->outflow, (size_t)period->slice_count * period->outputs);
    periodic_respond(period, true, period->outflow, out);
    hc_cvector_conjugate(out, (size_t)period->slice_count * period->inputs);
}

hc_done hc_period_gain(hc_period *period, double t) {
    const uint32_t n = period->states;
    const hc_linear_map square = {periodic_square, period, period->slice_count * period->inputs};
    HC_BEGIN(period->paused);
    for (uint32_t k = 0; k < n * n; k++) {
        hc_complex diagonal = k % (n + 1) == 0 ? hc_turn(t) : (hc_complex){0, 0};
        period->closing[k] = hc_csub(diagonal, (hc_complex){period->monodromy[k], 0});
    }
    period->gain = 0;
    if (hc_lu_factor(period->closing, period->swaps, n)) {
        HC_AWAIT(hc_ritz_values(period->krylov, &square, HC_PERIOD_GAIN_STEPS));
        period->gain = hc_ritz_norm(period->krylov);
    }
    HC_END;
}
