// The stage that tries combinations of modes that can be held.
#include "witness/hunt.h"

enum {
    HELD_STARTS = 64,
    HELD_LIKE_STARTS = 4, // with every dial at the same value
    HELD_PATIENCE = 48
};

static bool held_is_new(hc_hunt *hunt, const uint32_t *modes) {
    uint64_t hash = UINT64_C(14695981039346656037); // FNV-1a
    for (uint32_t i = 0; i < hunt->loop.model->subsystem_count; i++) {
        hash = (hash ^ modes[i]) * UINT64_C(1099511628211);
    }
    for (uint32_t k = hc_fewer(hunt->visit_count, HC_HUNT_MEMORY); k-- > 0;) {
        if (hunt->visited[k] == hash) {
            return false;
        }
    }
    hunt->visited[hunt->visit_count++ % HC_HUNT_MEMORY] = hash;
    return true;
}

// Finds the poles, and tells the variation their time constants.
static bool held_study_poles(hc_hunt *hunt, const uint32_t *modes) {
    hc_held *held = &hunt->held;
    if (!hc_held_find_poles(held, modes)) {
        return false;
    }
    for (uint32_t k = 0; k < held->pole_count; k++) {
        double rate = hc_cabs(hc_held_in_t_plane(held, held->poles[k]));
        if (rate > 1e-12 * held->norm) {
            hc_variation_meet_time(&hunt->variation,
                                   (hc_held_is_discrete(&hunt->held) ? 0.5 : 1) / rate);
        }
    }
    return true;
}

static void held_offer_pole(hc_hunt *hunt, hc_complex pole) {
    pole.im = fabs(pole.im) > 1e-7 * fabs(pole.re) ? fabs(pole.im) : 0;
    if (!hc_held_is_discrete(&hunt->held)) {
        hc_hunt_offer_growth(hunt, pole.re, pole.im);
        return;
    }
    double radius = hc_cabs(pole);
    double t = pole.im > 0 || pole.re > 0 ? pole.im / (radius + pole.re) : 1e16;
    hc_hunt_offer_growth(hunt, log(radius), hc_turn_angle(t));
}

bool hc_hunt_visit_held(hc_hunt *hunt) {
    const uint32_t *modes = hunt->sequence.modes;
    if (!held_is_new(hunt, modes) || !held_study_poles(hunt, modes)) {
        return false;
    }
    hc_complex pole;
    if (hc_held_grows(&hunt->held, modes, &pole)) {
        held_offer_pole(hunt, pole);
    } else if (hunt->wants_gain) {
        hc_sample peak = hc_held_peak(&hunt->held, modes);
        hunt->held_t = peak.t;
        hc_hunt_offer_gain(hunt, peak.gain,
                           hc_held_is_discrete(&hunt->held) ? hc_turn_angle(peak.t) : peak.t);
    }
    return true;
}

// One frequency is enough to climb on, and only the parts that change are worked out again.
static double held_score(hc_hunt *hunt, const hc_script *script) {
    (void)script;
    return hunt->sequence.step_count == 1
               ? hc_held_gain(&hunt->held, hunt->sequence.modes, hunt->held_t)
               : (double)NAN;
}

// Visits the current script, which was just played, and keeps it as the base if it is the worst.
static bool held_visit_current(hc_hunt *hunt) {
    double before = hunt->witness.gain;
    if (hunt->sequence.step_count > 1 || !hc_hunt_visit_held(hunt)) {
        return false;
    }
    if (hunt->witness.gain > before || hunt->visit_count == 1) {
        hc_script_copy(&hunt->base, &hunt->current, &hunt->player);
    }
    return true;
}

// Alternates between the best modes at a frequency and the best frequency for those modes.
static void held_climb(hc_hunt *hunt) {
    const uint32_t patience = hc_fewer(4 * hunt->variation.live_count, HELD_PATIENCE);
    while (held_visit_current(hunt) && hunt->wants_gain && hc_hunt_goes_on(hunt) && patience > 0 &&
           held_score(hunt, NULL) > 0) {
        hc_held_weigh(&hunt->held, hunt->variation.weights);
        if (isnan(hc_hunt_climb(hunt, held_score, hc_vary_choices, patience))) {
            return;
        }
    }
}

void hc_hunt_held(hc_hunt *hunt) {
    hc_hunt_allow(hunt, 1, HELD_STARTS * HELD_PATIENCE);
    hc_script_draw_held(&hunt->base, &hunt->variation, 0);
    const double starts = hunt->variation.live_count > 0 ? HELD_STARTS * hunt->effort : 1;
    for (uint32_t start = 0; start == 0 || (start < starts && hc_hunt_goes_on(hunt)); start++) {
        hc_script_draw_held(&hunt->current, &hunt->variation,
                            start < HELD_LIKE_STARTS ? start : HC_NO_MODE);
        if (!hc_play(&hunt->player, &hunt->current, &hunt->sequence)) {
            continue;
        }
        held_climb(hunt);
    }
    // If nothing can be held, the time constants come from modes that cannot.
    for (uint32_t mode = 0; hunt->visit_count == 0 && mode < HELD_LIKE_STARTS; mode++) {
        hc_loop_like_modes(&hunt->loop, mode, hunt->player.modes);
        held_study_poles(hunt, hunt->player.modes);
    }
}
