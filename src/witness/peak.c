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

static hc_done peak_gain_at(hc_held *held, const uint32_t *modes, double t, double offset) {
    const hc_model *model = held->loop->model;
    const hc_complex s = model->time == HC_DISCRETE_TIME ? hc_cscale(hc_turn(t), 1 + offset)
                                                         : (hc_complex){offset, t};
    const hc_linear_map square = {peak_square, held, hc_fewer(model->inputs, model->outputs)};
    HC_BEGIN(held->peak_search.measuring);
    HC_AWAIT(hc_loop_tune(held->loop, modes, s));
    held->gain = 0;
    if (held->loop->factored) {
        HC_AWAIT(hc_ritz_values(held->krylov, &square, HC_HELD_GAIN_STEPS));
        held->gain = hc_ritz_norm(held->krylov);
    }
    HC_END;
}

hc_done hc_held_gain(hc_held *held, const uint32_t *modes, double t) {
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
static hc_done peak_refine(hc_held *held, const uint32_t *modes) {
    hc_peak_search *own = &held->peak_search;
    HC_BEGIN(own->refining);
    own->peak = held->samples[own->index];
    own->low = held->samples[own->index > 0 ? own->index - 1 : 0].t;
    own->high = held->samples[hc_fewer(own->index + 1, own->count - 1)].t;
    for (own->probes = 0; own->probes < PEAK_SECTIONS; own->probes++) {
        const double above = own->high - own->peak.t, below = own->peak.t - own->low;
        own->probe = own->peak.t + 0.382 * (above > below ? above : -below);
        HC_AWAIT(hc_held_gain(held, modes, own->probe));
        const bool went_up = own->probe > own->peak.t;
        if (held->gain > own->peak.gain * (1 + 1e-9)) {
            *(went_up ? &own->low : &own->high) = own->peak.t;
            own->peak = (hc_sample){own->probe, held->gain};
        } else {
            *(went_up ? &own->high : &own->low) = own->probe;
        }
    }
    HC_END;
}

// Nearby points round differently, so their spread measures the error.
static hc_done peak_discount(hc_held *held, const uint32_t *modes) {
    hc_peak_search *own = &held->peak_search;
    HC_BEGIN(own->discounting);
    own->least = own->most = own->peak.gain;
    for (own->probes = 1; own->probes <= 2; own->probes++) {
        HC_AWAIT(peak_gain_at(held, modes, own->peak.t * (1 + own->probes * 0x1p-48),
                              held->offset * (1 + 0.02 * own->probes)));
        own->least = fmin(own->least, held->gain);
        own->most = fmax(own->most, held->gain);
    }
    own->peak.gain = own->least - 4 * (own->most - own->least);
    HC_END;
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

hc_done hc_held_peak(hc_held *held, const uint32_t *modes) {
    hc_peak_search *own = &held->peak_search;
    hc_sample *samples = held->samples;
    HC_BEGIN(own->place);
    peak_choose_offset(held);
    own->count = peak_list_frequencies(held);
    for (own->index = 0; own->index < own->count; own->index++) {
        HC_AWAIT(hc_held_gain(held, modes, samples[own->index].t));
        samples[own->index].gain = held->gain;
    }
    held->peak = (hc_sample){0, 0};
    own->ceiling = HUGE_VAL;
    for (own->tried = 0; own->tried < PEAK_REFINED; own->tried++) {
        own->index = peak_next(samples, own->count, own->ceiling);
        if (own->index == own->count || samples[own->index].gain <= 0.7 * held->peak.gain) {
            break;
        }
        own->ceiling = samples[own->index].gain;
        HC_AWAIT(peak_refine(held, modes));
        HC_AWAIT(peak_discount(held, modes));
        held->peak = own->peak.gain > held->peak.gain ? own->peak : held->peak;
    }
    HC_END;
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
