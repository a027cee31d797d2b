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

// Tells the variation the time constants of the poles that were just sought.
static void held_learn_times(hc_hunt *hunt) {
    const hc_held *held = &hunt->held;
    for (uint32_t k = 0; held->is_well_posed && k < held->pole_count; k++) {
        double rate = hc_cabs(hc_held_in_t_plane(held, held->poles[k]));
        if (rate > 1e-12 * held->norm) {
            hc_variation_meet_time(&hunt->variation, (hc_held_is_discrete(held) ? 0.5 : 1) / rate);
        }
    }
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

hc_done hc_hunt_visit_held(hc_hunt *hunt) {
    hc_held *held = &hunt->held;
    const uint32_t *modes = hunt->sequence.modes;
    HC_BEGIN(hunt->held_stage.visiting);
    hunt->held_stage.is_visited = false;
    if (hunt->sequence.step_count > 1 || !held_is_new(hunt, modes)) {
        return true;
    }
    HC_AWAIT(hc_held_find_poles(held, modes));
    if (!held->is_well_posed) {
        return true;
    }
    hunt->held_stage.is_visited = true;
    held_learn_times(hunt);
    // With a clock the loop is only an average, which gives guesses and no witness.
    if (hc_hunt_is_held(hunt)) {
        HC_AWAIT(hc_held_grows(held, modes, hunt->wants_decay));
    }
    if (held->grows) {
        held_offer_pole(hunt, held->pole);
    } else if (hunt->wants_gain) {
        HC_AWAIT(hc_held_peak(held, modes));
        hunt->held_t = held->peak.t;
        if (hc_hunt_is_held(hunt)) {
            hc_hunt_offer_gain(hunt, held->peak.gain,
                               hc_held_is_discrete(held) ? hc_turn_angle(held->peak.t)
                                                         : held->peak.t);
        }
    }
    HC_END;
}

// One frequency is enough to climb on, and only the parts that change are worked out again.
static hc_done held_score(hc_hunt *hunt, const hc_script *script) {
    (void)script;
    HC_BEGIN(hunt->held_stage.scoring);
    if (hunt->sequence.step_count == 1) {
        HC_AWAIT(hc_held_gain(&hunt->held, hunt->sequence.modes, hunt->held_t));
        hunt->score = hunt->held.gain;
    }
    HC_END;
}

// From the current script, which was just played, alternates between the best frequency for some
// modes and the best modes at that frequency. The worst script becomes the base.
static hc_done held_climb(hc_hunt *hunt) {
    const uint32_t patience = hc_fewer(4 * hunt->variation.live_count, HELD_PATIENCE);
    hc_held_stage *own = &hunt->held_stage;
    HC_BEGIN(own->climbing);
    do {
        HC_AWAIT(hc_hunt_visit_held(hunt));
        if (own->is_visited && (hunt->held.peak.gain > own->worst_gain || hunt->visit_count == 1)) {
            own->worst_gain = hunt->held.peak.gain;
            hunt->variation.frequency = hunt->held.peak.t;
            hc_script_copy(&hunt->base, &hunt->current, &hunt->player);
        }
        if (!own->is_visited || !hunt->wants_gain || !hc_hunt_goes_on(hunt) || patience == 0) {
            break;
        }
        HC_AWAIT(held_score(hunt, NULL));
        if (!(hunt->score > 0)) {
            break;
        }
        hc_held_weigh(&hunt->held, hunt->variation.weights);
        HC_AWAIT(hc_hunt_climb(hunt, held_score, hc_vary_choices, patience));
    } while (!isnan(hunt->score));
    HC_END;
}

// The like combinations are tried whatever they cost: between them they show each mode.
static bool held_wants_start(const hc_hunt *hunt, uint32_t start) {
    if (hunt->variation.live_count == 0) {
        return start == 0;
    }
    return start < HELD_LIKE_STARTS ? hunt->witness.kind != HC_WITNESS_GROWTH
                                    : start < HELD_STARTS * hunt->effort && hc_hunt_goes_on(hunt);
}

hc_done hc_hunt_held(hc_hunt *hunt) {
    uint32_t *start = &hunt->held_stage.start;
    HC_BEGIN(hunt->held_stage.place);
    hc_hunt_allow(hunt, 1, HELD_STARTS * HELD_PATIENCE);
    hc_script_draw_held(&hunt->base, &hunt->variation, 0);
    for (*start = 0; held_wants_start(hunt, *start); ++*start) {
        hc_script_draw_held(&hunt->current, &hunt->variation,
                            *start < HELD_LIKE_STARTS ? *start : HC_NO_MODE);
        HC_AWAIT(hc_play(&hunt->player, &hunt->current, &hunt->sequence));
        if (hunt->player.is_playable) {
            HC_AWAIT(held_climb(hunt));
        }
    }
    // If nothing can be held, the time constants come from modes that cannot.
    for (*start = 0; hunt->visit_count == 0 && *start < HELD_LIKE_STARTS; ++*start) {
        hc_loop_like_modes(&hunt->loop, *start, hunt->player.modes);
        HC_AWAIT(hc_held_find_poles(&hunt->held, hunt->player.modes));
        held_learn_times(hunt);
    }
    HC_END;
}
