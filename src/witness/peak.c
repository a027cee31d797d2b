// The peak of a frequency response: a grid, the frequencies of lightly damped poles, and golden
// sections around the best of those.
//
// The response is taken a hair outside the stable region. By the maximum principle that is still
// a lower bound, and it keeps the rounding errors at a hidden pole on the boundary finite.
#include "base/sort.h"
#include "witness/held.h"

enum {
    PEAK_PER_DECADE = 8,
    PEAK_SECTIONS = 16,
    PEAK_REFINED = 6
};

// G^H G, or its like G' conj(G) if there are fewer outputs than inputs.
static void peak_square(void *context, const hc_complex *in, hc_complex *out) {
    hc_held *held = context;
    const hc_model *model = held->loop->model;
    bool transposed = model->outputs < model->inputs;
    hc_loop_respond(held->loop, transposed, in, held->vectors[0]);
    hc_cvector_conjugate(held->vectors[0], transposed ? model->inputs : model->outputs);
    hc_loop_respond(held->loop, !transposed, held->vectors[0], out);
    hc_cvector_conjugate(out, hc_fewer(model->inputs, model->outputs));
}

static double peak_gain_at(hc_held *held, const uint32_t *modes, double t, double offset) {
    const hc_model *model = held->loop->model;
    hc_complex s = model->time == HC_DISCRETE_TIME ? hc_cscale(hc_turn(t), 1 + offset)
                                                   : (hc_complex){offset, t};
    if (!hc_loop_tune(held->loop, modes, s)) {
        return 0;
    }
    const hc_linear_map square = {peak_square, held, hc_fewer(model->inputs, model->outputs)};
    return hc_ritz_norm(held->krylov, &square, HC_HELD_GAIN_STEPS);
}

double hc_held_gain(hc_held *held, const uint32_t *modes, double t) {
    return peak_gain_at(held, modes, t, held->offset);
}

static void peak_choose_offset(hc_held *held) {
    double nearest = held->norm;
    for (uint32_t k = 0; k < held->pole_count; k++) {
        nearest = fmin(nearest, -hc_held_margin(held, held->poles[k]));
    }
    bool is_clear = held->steps >= held->loop->states && nearest > 1e-14 * held->norm;
    held->offset = is_clear ? 1e-8 * nearest : 1e-10 * held->norm;
}

static bool peak_sample_precedes(const void *a, const void *b, const void *context) {
    (void)context;
    return ((const hc_sample *)a)->t < ((const hc_sample *)b)->t;
}

static uint32_t peak_list_frequencies(hc_held *held) {
    hc_sample *samples = held->samples;
    uint32_t count = 0;
    double fastest = held->norm, slowest = held->norm;
    for (uint32_t k = 0; k < held->pole_count; k++) {
        hc_complex pole = hc_held_in_t_plane(held, held->poles[k]);
        fastest = fmax(fastest, hc_cabs(pole));
        slowest = fmin(slowest, hc_cabs(pole));
        double width = fmax(fabs(pole.re), 1e-12 * pole.im);
        for (int side = -1; width < pole.im / 4 && side <= 1; side++) {
            samples[count++].t = pole.im + side * width;
        }
    }
    double low = fmax(slowest, held->offset) / 8, decades = log10(4 * fastest / low);
    uint32_t points = (uint32_t)fmin(ceil(decades * PEAK_PER_DECADE) + 1, HC_HELD_GRID - 2);
    for (uint32_t k = 0; k < points; k++) {
        samples[count++].t = low * pow(10, decades * k / (points - 1));
    }
    samples[count++].t = 0;
    samples[count++].t = 1e5 * fastest;
    return hc_sort_distinct(samples, count, sizeof *samples, peak_sample_precedes, NULL);
}

// Golden sections of a bracket whose middle is the highest point so far.
static hc_sample peak_refine(hc_held *held, const uint32_t *modes, double low, hc_sample best,
                             double high) {
    for (int k = 0; k < PEAK_SECTIONS; k++) {
        bool goes_up = high - best.t > best.t - low;
        hc_sample probe = {.t = best.t + 0.382 * ((goes_up ? high : low) - best.t)};
        probe.gain = hc_held_gain(held, modes, probe.t);
        if (probe.gain > best.gain * (1 + 1e-9)) {
            *(goes_up ? &low : &high) = best.t;
            best = probe;
        } else {
            *(goes_up ? &high : &low) = probe.t;
        }
    }
    return best;
}

// Nearby points round differently, so their spread measures the error.
static double peak_discount(hc_held *held, const uint32_t *modes, hc_sample peak) {
    double least = peak.gain, most = peak.gain;
    for (int k = 1; k <= 2; k++) {
        double t = peak.t * (1 + k * 0x1p-48);
        double gain = peak_gain_at(held, modes, t, held->offset * (1 + 0.02 * k));
        least = fmin(least, gain);
        most = fmax(most, gain);
    }
    return least - 4 * (most - least);
}

// The highest local maximum below `ceiling`, or `count`.
static uint32_t peak_next(const hc_sample *samples, uint32_t count, double ceiling) {
    uint32_t best = count;
    for (uint32_t k = 0; k < count; k++) {
        double gain = samples[k].gain;
        if (gain < ceiling && (k == 0 || gain > samples[k - 1].gain) &&
            (k + 1 == count || gain >= samples[k + 1].gain) &&
            (best == count || gain > samples[best].gain)) {
            best = k;
        }
    }
    return best;
}

hc_sample hc_held_peak(hc_held *held, const uint32_t *modes) {
    peak_choose_offset(held);
    hc_sample *samples = held->samples, best = {0, 0};
    const uint32_t count = peak_list_frequencies(held);
    for (uint32_t k = 0; k < count; k++) {
        samples[k].gain = hc_held_gain(held, modes, samples[k].t);
    }
    double ceiling = HUGE_VAL;
    for (int tried = 0; tried < PEAK_REFINED; tried++) {
        uint32_t k = peak_next(samples, count, ceiling);
        if (k == count || samples[k].gain <= 0.7 * best.gain) {
            break;
        }
        ceiling = samples[k].gain;
        hc_sample peak = peak_refine(held, modes, samples[k > 0 ? k - 1 : k].t, samples[k],
                                     samples[k + 1 < count ? k + 1 : k].t);
        peak.gain = peak_discount(held, modes, peak);
        best = peak.gain > best.gain ? peak : best;
    }
    return best;
}

// A signal's size from d, times its effect on z: its unit cancels.
void hc_held_weigh(hc_held *held, double *weights) {
    hc_loop *loop = held->loop;
    const hc_model *model = loop->model;
    for (int transposed = 0; transposed < 2; transposed++) {
        hc_cvector_draw(held->vectors[0], transposed ? model->outputs : model->inputs, loop->kit);
        hc_loop_respond(loop, transposed, held->vectors[0], NULL);
        for (uint32_t i = 0; i < model->subsystem_count; i++) {
            const hc_loop_part *part = &loop->parts[i];
            double size = hc_cvector_normalise(loop->signals + part->y, part->subsystem->outputs);
            weights[i] = (transposed ? weights[i] : 1) * sqrt(size);
        }
    }
}
