// The stage that tries combinations of modes that can be held.
#include "witness/search.h"

enum {
    HELD_STARTS = 64,
    HELD_LIKE_STARTS = 4, // with every dial at the same value
    HELD_PATIENCE = 48
};

static bool held_is_new(hc_search *search, const uint32_t *modes) {
    uint64_t hash = UINT64_C(14695981039346656037); // FNV-1a
    for (uint32_t i = 0; i < search->loop.model->subsystem_count; i++) {
        hash = (hash ^ modes[i]) * UINT64_C(1099511628211);
    }
    for (uint32_t k = hc_fewer(search->visit_count, HC_SEARCH_MEMORY); k-- > 0;) {
        if (search->visited[k] == hash) {
            return false;
        }
    }
    search->visited[search->visit_count++ % HC_SEARCH_MEMORY] = hash;
    return true;
}

static bool held_is_discrete(const hc_search *search) {
    return search->loop.model->time == HC_DISCRETE_TIME;
}

// Finds the poles, and tells the variation their time constants.
static bool held_study_poles(hc_search *search, const uint32_t *modes) {
    hc_held *held = &search->held;
    if (!hc_held_find_poles(held, modes)) {
        return false;
    }
    for (uint32_t k = 0; k < held->pole_count; k++) {
        double rate = hc_cabs(hc_held_in_t_plane(held, held->poles[k]));
        if (rate > 1e-12 * held->norm) {
            hc_variation_meet_time(&search->variation, (held_is_discrete(search) ? 0.5 : 1) / rate);
        }
    }
    return true;
}

static void held_offer_pole(hc_search *search, hc_complex pole) {
    pole.im = fabs(pole.im) > 1e-7 * fabs(pole.re) ? fabs(pole.im) : 0;
    if (!held_is_discrete(search)) {
        hc_search_offer_growth(search, pole.re, pole.im);
        return;
    }
    double radius = hc_cabs(pole);
    double t = pole.im > 0 || pole.re > 0 ? pole.im / (radius + pole.re) : 1e16;
    hc_search_offer_growth(search, log(radius), hc_turn_angle(t));
}

bool hc_search_visit_held(hc_search *search) {
    const uint32_t *modes = search->schedule.modes;
    if (!held_is_new(search, modes) || !held_study_poles(search, modes)) {
        return false;
    }
    hc_complex pole;
    if (hc_held_grows(&search->held, modes, &pole)) {
        held_offer_pole(search, pole);
    } else if (search->wants_gain) {
        hc_sample peak = hc_held_peak(&search->held, modes);
        search->held_t = peak.t;
        hc_search_offer_gain(search, peak.gain,
                             held_is_discrete(search) ? hc_turn_angle(peak.t) : peak.t);
    }
    return true;
}

// One frequency is enough to climb on, and only the parts that change are worked out again.
static double held_score(hc_search *search, const hc_script *script) {
    (void)script;
    return search->schedule.step_count == 1
               ? hc_held_gain(&search->held, search->schedule.modes, search->held_t)
               : (double)NAN;
}

// Visits the current script, which was just played, and keeps it as the base if it is the worst.
static bool held_visit_current(hc_search *search) {
    double before = search->witness.gain;
    if (search->schedule.step_count > 1 || !hc_search_visit_held(search)) {
        return false;
    }
    if (search->witness.gain > before || search->visit_count == 1) {
        hc_script_copy(&search->base, &search->current, &search->player);
    }
    return true;
}

// Alternates between the best modes at a frequency and the best frequency for those modes.
static void held_climb(hc_search *search) {
    const uint32_t patience = hc_fewer(4 * search->variation.live_count, HELD_PATIENCE);
    while (held_visit_current(search) && search->wants_gain && hc_search_goes_on(search) &&
           patience > 0 && held_score(search, NULL) > 0) {
        hc_held_weigh(&search->held, search->variation.weights);
        if (isnan(hc_search_climb(search, held_score, hc_vary_choices, patience))) {
            return;
        }
    }
}

void hc_search_held(hc_search *search) {
    hc_search_allow(search, 1, HELD_STARTS * HELD_PATIENCE);
    hc_script_draw_held(&search->base, &search->variation, 0);
    const double starts = search->variation.live_count > 0 ? HELD_STARTS * search->effort : 1;
    for (uint32_t start = 0; start == 0 || (start < starts && hc_search_goes_on(search)); start++) {
        hc_script_draw_held(&search->current, &search->variation,
                            start < HELD_LIKE_STARTS ? start : HC_NO_MODE);
        if (!hc_play(&search->player, &search->current, &search->schedule)) {
            continue;
        }
        held_climb(search);
    }
    // If nothing can be held, the time constants come from modes that cannot.
    for (uint32_t mode = 0; search->visit_count == 0 && mode < HELD_LIKE_STARTS; mode++) {
        hc_loop_like_modes(&search->loop, mode, search->player.modes);
        held_study_poles(search, search->player.modes);
    }
}
