// The stages that try periodic switching: for growth in each part alone, for growth in the whole
// loop, and for gain.
#include "witness/hunt.h"

enum {
    PERIODIC_SMALL = 16, // states of a loop whose parts need no study of their own
    PERIODIC_PART_TRIALS = 400,
    PERIODIC_GROWTH_TRIALS = 2000,
    PERIODIC_GAIN_TRIALS = 1000,
    PERIODIC_SHORT_PATIENCE = 8,
    PERIODIC_LONG_PATIENCE = 40
};

static bool periodic_is_dense(const hc_hunt *hunt) {
    return hunt->loop.states <= hunt->period.most_states;
}

// The logarithm of the sequence's growth in a period, for the whole loop.
static double periodic_growth(hc_hunt *hunt) {
    hc_motion *motion = &hunt->motion;
    motion->sequence = &hunt->sequence;
    motion->norm = hunt->held.norm;
    motion->work_limit = hunt->work_limit;
    motion->monodromy = periodic_is_dense(hunt) ? hunt->period.monodromy : NULL;
    if (!motion->monodromy) {
        return hc_motion_growth(motion);
    }
    return hc_period_build(&hunt->period, &hunt->sequence, NULL, false)
               ? hc_period_growth(&hunt->period)
               : (double)NAN;
}

// The rate of growth. A positive one counts less if the period is too short to show it clearly,
// and a little less for each step that a reader has to follow.
static double periodic_rate(const hc_hunt *hunt, double growth) {
    double rate = growth / hc_sequence_period(&hunt->sequence);
    return growth > 0 ? rate * growth / (growth + 0.1) * pow(0.97, hunt->sequence.step_count)
                      : rate;
}

// A held combination gets no score, or most climbs would end at the least stable one.
static double periodic_growth_score(hc_hunt *hunt, const hc_script *script) {
    (void)script;
    if (hunt->sequence.step_count == 1) {
        hc_hunt_visit_held(hunt);
        return (double)NAN;
    }
    return periodic_rate(hunt, periodic_growth(hunt));
}

static double periodic_part_score(hc_hunt *hunt, const hc_script *script) {
    (void)script;
    const hc_loop_part *part = &hunt->loop.parts[hunt->player.first];
    return hunt->sequence.step_count > 1 &&
                   hc_period_build(&hunt->period, &hunt->sequence, part, false)
               ? periodic_rate(hunt, hc_period_growth(&hunt->period))
               : (double)NAN;
}

// Offers the sequence if a long run confirms that it grows. That run has work of its own.
static void periodic_confirm(hc_hunt *hunt) {
    const double work_limit = hunt->work_limit, trials_left = hunt->trials_left;
    hc_hunt_allow(hunt, 2, 0);
    const double estimate = periodic_growth(hunt);
    double measured = estimate;
    if (hc_motion_confirm(&hunt->motion, &measured)) {
        double growth = periodic_is_dense(hunt) ? estimate : measured;
        hc_hunt_offer_growth(hunt, growth / hc_sequence_period(&hunt->sequence), 0);
    }
    hunt->work_limit = work_limit;
    hunt->trials_left = trials_left;
}

// A short climb from a random start, and a long one if that beats `record`.
static double periodic_climb_anew(hc_hunt *hunt, hc_score *score, hc_change *change,
                                  double record) {
    hc_script_copy(&hunt->current, &hunt->base, &hunt->player);
    hc_script_draw_periodic(&hunt->current, &hunt->variation);
    double value = hc_hunt_climb(hunt, score, change, PERIODIC_SHORT_PATIENCE);
    return value > record ? hc_hunt_climb(hunt, score, change, PERIODIC_LONG_PATIENCE) : value;
}

static bool periodic_are_alike(const hc_hunt *hunt, uint32_t a, uint32_t b) {
    const hc_subsystem *subsystems = hunt->loop.model->subsystems;
    return subsystems[a].modes == subsystems[b].modes &&
           hc_dial_values(&hunt->player, a) == hc_dial_values(&hunt->player, b);
}

// Marks a part and its likes as studied, and returns the trials that are their due.
static double periodic_claim_likes(hc_hunt *hunt, uint32_t source) {
    const uint32_t count = hunt->loop.model->subsystem_count;
    double likes = 0;
    for (uint32_t i = source; i < count; i++) {
        if (periodic_are_alike(hunt, source, i)) {
            hunt->is_studied[i] = true;
            likes++;
        }
    }
    hunt->kit.work += 4.0 * count;
    return hunt->effort * PERIODIC_PART_TRIALS * fmin(1, fmax(0.08, 16 * likes / count));
}

static void periodic_share_choices(hc_hunt *hunt, uint32_t source) {
    for (uint32_t l = 0; l < hunt->current.line_count; l++) {
        uint32_t *choices = hc_script_line(&hunt->current, &hunt->player, l);
        for (uint32_t i = source; i < hunt->loop.model->subsystem_count; i++) {
            choices[i] = periodic_are_alike(hunt, source, i) ? choices[source] : choices[i];
        }
    }
}

// What makes a part grow alone is a good guess for a network that is too large to search well.
static void periodic_study_part(hc_hunt *hunt, uint32_t index) {
    hc_variation_focus(&hunt->variation, index, index + 1);
    hunt->trials_left = periodic_claim_likes(hunt, index);
    double value = (double)NAN;
    while (!(value > 0) && hc_hunt_goes_on(hunt)) {
        value = periodic_climb_anew(hunt, periodic_part_score, hc_vary_switching, 0);
    }
    if (value > 0) {
        hunt->trials_left = hunt->effort * PERIODIC_PART_TRIALS;
        value = hc_hunt_climb(hunt, periodic_part_score, hc_vary_switching, PERIODIC_LONG_PATIENCE);
    }
    hc_variation_focus(&hunt->variation, 0, hunt->loop.model->subsystem_count);
    if (value > 0) {
        periodic_share_choices(hunt, index);
        if (hc_play(&hunt->player, &hunt->current, &hunt->sequence)) {
            periodic_confirm(hunt);
        }
    }
}

static void periodic_study_parts(hc_hunt *hunt) {
    const hc_model *model = hunt->loop.model;
    hc_hunt_allow(hunt, 0.5, 1);
    for (uint32_t i = 0; i < model->subsystem_count && hc_hunt_goes_on(hunt); i++) {
        const hc_subsystem *own = &model->subsystems[i];
        if (hunt->loop.parts[i].known && !hunt->is_studied[i] && own->mode_count > 1 &&
            own->states > 0 && own->states <= hunt->period.most_states) {
            periodic_study_part(hunt, i);
            hunt->trials_left = 1;
        }
    }
}

static void periodic_seek_growth(hc_hunt *hunt) {
    hc_hunt_allow(hunt, periodic_is_dense(hunt) ? 1 : 0.5, PERIODIC_GROWTH_TRIALS);
    for (double record = -HUGE_VAL; hc_hunt_goes_on(hunt);) {
        double value =
            periodic_climb_anew(hunt, periodic_growth_score, hc_vary_switching, fmin(record, 0));
        if (value > record) {
            record = value;
            hc_script_copy(&hunt->least_calm, &hunt->current, &hunt->player);
        }
        if (value > 0) {
            periodic_confirm(hunt);
        }
    }
}

// The gain rises towards instability, so this climb may find growth that the others missed.
static double periodic_gain_score(hc_hunt *hunt, const hc_script *script) {
    if (hunt->sequence.step_count == 1 ||
        !hc_period_build(&hunt->period, &hunt->sequence, NULL, true)) {
        return (double)NAN;
    }
    const double growth = hc_period_growth(&hunt->period);
    if (growth > 0) {
        periodic_confirm(hunt);
    }
    if (!(growth < -1e-5)) {
        return (double)NAN; // so near the edge, rounding errors would count
    }
    const double gain = hc_period_gain(&hunt->period, script->turn);
    // The discount covers rounding, and lets a held combination win a tie.
    hc_hunt_offer_gain(hunt, gain * (1 - 1e-6),
                       hc_turn_angle(script->turn) / hc_sequence_period(&hunt->sequence));
    return gain;
}

static void periodic_seek_gain(hc_hunt *hunt) {
    hc_hunt_allow(hunt, 1, PERIODIC_GAIN_TRIALS);
    double record = 0;
    if (hunt->least_calm.line_count > 0 && hc_hunt_goes_on(hunt)) {
        hc_script_copy(&hunt->current, &hunt->least_calm, &hunt->player);
        record = fmax(
            0, hc_hunt_climb(hunt, periodic_gain_score, hc_vary_drive, PERIODIC_LONG_PATIENCE));
    }
    while (hc_hunt_goes_on(hunt)) {
        record = fmax(record,
                      periodic_climb_anew(hunt, periodic_gain_score, hc_vary_drive, 0.9 * record));
    }
}

void hc_hunt_periodic(hc_hunt *hunt) {
    bool switches = false;
    for (uint32_t i = 0; i < hunt->loop.model->subsystem_count; i++) {
        const hc_loop_part *part = &hunt->loop.parts[i];
        switches = switches || (part->known && part->subsystem->mode_count > 1);
    }
    if (switches && hunt->loop.states > PERIODIC_SMALL) {
        periodic_study_parts(hunt);
    }
    if (switches && hunt->loop.states > 0) {
        periodic_seek_growth(hunt);
    }
    if (switches && hunt->period.has_gain && hunt->wants_gain) {
        periodic_seek_gain(hunt);
    }
}
