#include "witness/search.h"

#include <string.h>

// A stage's multiplications: a part that is fixed, and one that grows with the network.
#define SEARCH_WORK 2e8
#define SEARCH_WORK_PER_STATE 2e5

void hc_search_allow(hc_search *search, double share, double trials) {
    double work = SEARCH_WORK + SEARCH_WORK_PER_STATE * search->loop.states;
    search->work_limit = search->kit.work + search->effort * share * work;
    search->trials_left = search->effort * trials;
}

bool hc_search_goes_on(const hc_search *search) {
    return search->witness.kind != HC_WITNESS_GROWTH && search->trials_left > 0 &&
           search->kit.work < search->work_limit;
}

static double search_try(hc_search *search, hc_score *score, hc_script *script) {
    search->trials_left--;
    return hc_play(&search->player, script, &search->schedule) ? score(search, script)
                                                               : (double)NAN;
}

double hc_search_climb(hc_search *search, hc_score *score, hc_change *change, uint32_t patience) {
    double best = search_try(search, score, &search->current);
    if (isnan(best)) {
        return best;
    }
    for (uint32_t failures = 0; failures < patience && hc_search_goes_on(search); failures++) {
        hc_script_copy(&search->trial, &search->current, &search->player);
        change(&search->trial, &search->variation);
        double value = search_try(search, score, &search->trial);
        // A tie goes to the shorter script. Only a clear gain renews the patience.
        bool is_shorter = search->trial.line_count < search->current.line_count;
        if (value > best || (value == best && is_shorter)) {
            failures = value - best > 1e-4 * fabs(value) ? 0 : failures;
            best = value;
            hc_script_copy(&search->current, &search->trial, &search->player);
        }
    }
    return hc_play(&search->player, &search->current, &search->schedule) ? best : (double)NAN;
}

static void search_keep_schedule(hc_search *search, hc_witness_kind kind, double frequency) {
    const hc_schedule *schedule = &search->schedule;
    const size_t width = search->loop.model->subsystem_count;
    memcpy(search->modes, schedule->modes, schedule->step_count * width * sizeof *search->modes);
    for (uint32_t k = 0; k < schedule->step_count; k++) {
        double duration = schedule->step_count > 1 ? schedule->durations[k] : 0;
        search->steps[k] = (hc_witness_step){duration, search->modes + k * width};
    }
    search->witness = (hc_witness){.kind = kind,
                                   .frequency = frequency,
                                   .step_count = schedule->step_count,
                                   .steps = search->steps};
}

void hc_search_offer_gain(hc_search *search, double gain, double frequency) {
    if (search->witness.kind != HC_WITNESS_GROWTH && isfinite(gain) &&
        gain > search->witness.gain) {
        search_keep_schedule(search, HC_WITNESS_GAIN, frequency);
        search->witness.gain = gain;
    }
}

void hc_search_offer_growth(hc_search *search, double rate, double frequency) {
    if (rate > search->witness.growth_rate) {
        search_keep_schedule(search, HC_WITNESS_GROWTH, frequency);
        search->witness.growth_rate = rate;
    }
}

// 2 atan t, by halving the angle until it equals its tangent. The library uses no trigonometry.
double hc_turn_angle(double t) {
    int halvings = 0;
    for (; fabs(t) > 1e-8; halvings++) {
        t /= 1 + hypot(1, t);
    }
    return ldexp(t, halvings + 1);
}
