// The stages that try periodic switching: for growth in each part alone, for growth in the whole
// loop, and for gain.
#include "witness/search.h"

enum {
    PERIODIC_SMALL = 16, // states of a loop whose parts need no study of their own
    PERIODIC_PART_TRIALS = 400,
    PERIODIC_GROWTH_TRIALS = 2000,
    PERIODIC_GAIN_TRIALS = 1000,
    PERIODIC_SHORT_PATIENCE = 8,
    PERIODIC_LONG_PATIENCE = 40
};

static bool periodic_is_dense(const hc_search *search) {
    return search->loop.states <= search->period.most_states;
}

// The logarithm of the schedule's growth in a period, for the whole loop.
static double periodic_growth(hc_search *search) {
    hc_motion *motion = &search->motion;
    motion->schedule = &search->schedule;
    motion->norm = search->held.norm;
    motion->work_limit = search->work_limit;
    motion->monodromy = periodic_is_dense(search) ? search->period.monodromy : NULL;
    if (!motion->monodromy) {
        return hc_motion_growth(motion);
    }
    return hc_period_build(&search->period, &search->schedule, NULL, false)
               ? hc_period_growth(&search->period)
               : (double)NAN;
}

// The rate of growth. A positive one counts less if the period is too short to show it clearly.
static double periodic_rate(const hc_search *search, double growth) {
    double rate = growth / hc_schedule_period(&search->schedule);
    return growth > 0 ? rate * growth / (growth + 0.1) : rate;
}

// A held combination gets no score, or most climbs would end at the least stable one.
static double periodic_growth_score(hc_search *search, const hc_script *script) {
    (void)script;
    if (search->schedule.step_count == 1) {
        hc_search_visit_held(search);
        return NAN;
    }
    return periodic_rate(search, periodic_growth(search));
}

static double periodic_part_score(hc_search *search, const hc_script *script) {
    (void)script;
    const hc_loop_part *part = &search->loop.parts[search->player.first];
    return search->schedule.step_count > 1 &&
                   hc_period_build(&search->period, &search->schedule, part, false)
               ? periodic_rate(search, hc_period_growth(&search->period))
               : (double)NAN;
}

// Offers the schedule if a long run confirms that it grows. That run has work of its own.
static void periodic_confirm(hc_search *search) {
    const double work_limit = search->work_limit, trials_left = search->trials_left;
    hc_search_allow(search, 2, 0);
    const double estimate = periodic_growth(search);
    double measured = estimate;
    if (hc_motion_confirm(&search->motion, &measured)) {
        double growth = periodic_is_dense(search) ? estimate : measured;
        hc_search_offer_growth(search, growth / hc_schedule_period(&search->schedule), 0);
    }
    search->work_limit = work_limit;
    search->trials_left = trials_left;
}

// A short climb from a random start, and a long one if that beats `record`.
static double periodic_climb_anew(hc_search *search, hc_score *score, hc_change *change,
                                  double record) {
    hc_script_copy(&search->current, &search->base, &search->player);
    hc_script_draw_periodic(&search->current, &search->variation);
    double value = hc_search_climb(search, score, change, PERIODIC_SHORT_PATIENCE);
    return value > record ? hc_search_climb(search, score, change, PERIODIC_LONG_PATIENCE) : value;
}

// Gives a part's choices to every part that shares its modes, and marks those as studied.
static void periodic_share_choices(hc_search *search, uint32_t source) {
    const hc_model *model = search->loop.model;
    for (uint32_t i = source; i < model->subsystem_count; i++) {
        if (model->subsystems[i].modes != model->subsystems[source].modes ||
            hc_dial_values(&search->player, i) != hc_dial_values(&search->player, source)) {
            continue;
        }
        search->is_studied[i] = true;
        for (uint32_t l = 0; l < search->current.line_count; l++) {
            uint32_t *choices = hc_script_line(&search->current, &search->player, l);
            choices[i] = choices[source];
        }
    }
    search->kit.work += 4.0 * model->subsystem_count;
}

// What makes a part grow alone is a good guess for a network that is too large to search well.
static void periodic_study_part(hc_search *search, uint32_t index) {
    hc_variation_focus(&search->variation, index, index + 1);
    search->trials_left = search->effort * PERIODIC_PART_TRIALS;
    double value = NAN;
    while (!(value > 0) && hc_search_goes_on(search)) {
        value = periodic_climb_anew(search, periodic_part_score, hc_vary_switching, 0);
    }
    periodic_share_choices(search, index);
    hc_variation_focus(&search->variation, 0, search->loop.model->subsystem_count);
    if (value > 0 && hc_play(&search->player, &search->current, &search->schedule)) {
        periodic_confirm(search);
    }
}

static void periodic_study_parts(hc_search *search) {
    const hc_model *model = search->loop.model;
    hc_search_allow(search, 0.5, 1);
    for (uint32_t i = 0; i < model->subsystem_count && hc_search_goes_on(search); i++) {
        const hc_subsystem *own = &model->subsystems[i];
        if (search->loop.parts[i].known && !search->is_studied[i] && own->mode_count > 1 &&
            own->states > 0 && own->states <= search->period.most_states) {
            periodic_study_part(search, i);
            search->trials_left = 1;
        }
    }
}

static void periodic_seek_growth(hc_search *search) {
    hc_search_allow(search, periodic_is_dense(search) ? 1 : 0.5, PERIODIC_GROWTH_TRIALS);
    for (double record = -INFINITY; hc_search_goes_on(search);) {
        double value =
            periodic_climb_anew(search, periodic_growth_score, hc_vary_switching, fmin(record, 0));
        if (value > record) {
            record = value;
            hc_script_copy(&search->least_calm, &search->current, &search->player);
        }
        if (value > 0) {
            periodic_confirm(search);
        }
    }
}

// The gain rises towards instability, so this climb may find growth that the others missed.
static double periodic_gain_score(hc_search *search, const hc_script *script) {
    if (search->schedule.step_count == 1 ||
        !hc_period_build(&search->period, &search->schedule, NULL, true)) {
        return NAN;
    }
    const double growth = hc_period_growth(&search->period);
    if (growth > 0) {
        periodic_confirm(search);
    }
    if (!(growth < -1e-5)) {
        return NAN; // so near the edge, rounding errors would count
    }
    const double gain = hc_period_gain(&search->period, script->turn);
    // The discount covers rounding, and lets a held combination win a tie.
    hc_search_offer_gain(search, gain * (1 - 1e-6),
                         hc_turn_angle(script->turn) / hc_schedule_period(&search->schedule));
    return gain;
}

static void periodic_seek_gain(hc_search *search) {
    hc_search_allow(search, 1, PERIODIC_GAIN_TRIALS);
    double record = 0;
    if (search->least_calm.line_count > 0 && hc_search_goes_on(search)) {
        hc_script_copy(&search->current, &search->least_calm, &search->player);
        record = fmax(
            0, hc_search_climb(search, periodic_gain_score, hc_vary_drive, PERIODIC_LONG_PATIENCE));
    }
    while (hc_search_goes_on(search)) {
        record = fmax(
            record, periodic_climb_anew(search, periodic_gain_score, hc_vary_drive, 0.9 * record));
    }
}

void hc_search_periodic(hc_search *search) {
    bool switches = false;
    for (uint32_t i = 0; i < search->loop.model->subsystem_count; i++) {
        const hc_loop_part *part = &search->loop.parts[i];
        switches = switches || (part->known && part->subsystem->mode_count > 1);
    }
    if (switches && search->loop.states > PERIODIC_SMALL) {
        periodic_study_parts(search);
    }
    if (switches && search->loop.states > 0) {
        periodic_seek_growth(search);
    }
    if (switches && search->period.has_gain && search->wants_gain) {
        periodic_seek_gain(search);
    }
}
