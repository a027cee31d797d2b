// The stages that try periodic switching in the whole loop: for growth, and for gain.
#include "witness/hunt.h"

#define PERIODIC_DISCOUNT (1 - 1e-6) // on a gain, which lets a held combination win a tie

enum {
    PERIODIC_GROWTH_TRIALS = 2000,
    PERIODIC_GAIN_TRIALS = 1000,
    PERIODIC_SHAKES = 2,
    PERIODIC_SEEDS = 4,
    PERIODIC_SHORT_PATIENCE = 8
};

static bool periodic_is_dense(const hc_hunt *hunt) {
    return hunt->loop.states <= hunt->period.most_states;
}

// Finds the sequence's growth for the whole loop.
static hc_done periodic_measure(hc_hunt *hunt) {
    hc_motion *motion = &hunt->motion;
    hc_periodic_stage *own = &hunt->periodic_stage;
    HC_BEGIN(own->measuring);
    motion->sequence = &hunt->sequence;
    motion->norm = hunt->held.norm;
    motion->work_limit = hunt->work_limit;
    motion->monodromy = periodic_is_dense(hunt) ? hunt->period.monodromy : NULL;
    if (motion->monodromy) {
        HC_AWAIT(hc_period_build(&hunt->period, &hunt->sequence, NULL, false));
        own->growth = hunt->period.is_built ? hc_period_growth(&hunt->period, hunt->wants_decay)
                                            : (double)NAN;
        // An exponential's error is absolute, so after a deep fall few of its digits are left.
        if (hunt->wants_decay && !hc_held_is_discrete(&hunt->held) && own->growth < -12) {
            own->growth = (double)NAN;
        }
    } else {
        HC_AWAIT(hc_motion_estimate(motion));
        own->growth = motion->growth;
    }
    HC_END;
}

// The input's turn in a period.
static double periodic_turn(const hc_hunt *hunt, const hc_script *script) {
    const double angle = script->frequency * hc_sequence_period(&hunt->sequence);
    return hc_is_clocked(hunt->loop.model) ? hc_angle_turn(angle) : script->turn;
}

// Works out `value` twice more with other roundings: the dense growth, or with a script the gain.
// In bad coordinates an exponential can lose all its digits, and then these disagree.
static hc_done periodic_shake(hc_hunt *hunt, const hc_script *script, double value) {
    hc_periodic_stage *own = &hunt->periodic_stage;
    hc_period *period = &hunt->period;
    HC_BEGIN(own->shaking);
    own->least = own->most = value;
    for (period->shake = PERIODIC_SHAKES; period->shake > 0; period->shake--) {
        HC_AWAIT(hc_period_build(period, &hunt->sequence, NULL, script != NULL));
        HC_AWAIT(!script || !period->is_built ||
                 hc_period_gain(period, periodic_turn(hunt, script)));
        const double again = !period->is_built ? (double)NAN
                             : script          ? period->gain
                                               : hc_period_growth(period, hunt->wants_decay);
        own->least = isnan(again) ? -HUGE_VAL : fmin(own->least, again);
        own->most = fmax(own->most, again);
    }
    HC_END;
}

// After that: the value less an estimate of its error, or NaN if that is large.
static double periodic_sure_value(const hc_periodic_stage *own) {
    const double spread = own->most - own->least;
    return spread < 1e-3 * fabs(own->most) ? own->least - 4 * spread : (double)NAN;
}

// A positive one counts less if the period is too short to show it clearly, and a little less for
// each step that a reader has to follow.
double hc_hunt_rate(const hc_hunt *hunt, double growth) {
    double rate = growth / hc_sequence_period(&hunt->sequence);
    return growth > 0 ? rate * growth / (growth + 0.1) * pow(0.97, hunt->sequence.step_count)
                      : rate;
}

// A held combination gets no score, or most climbs would end at the least stable one.
static hc_done periodic_growth_score(hc_hunt *hunt, const hc_script *script) {
    (void)script;
    if (hc_hunt_is_held(hunt)) {
        return hc_hunt_visit_held(hunt);
    }
    HC_BEGIN(hunt->periodic_stage.scoring);
    HC_AWAIT(periodic_measure(hunt));
    hunt->score = hc_hunt_rate(hunt, hunt->periodic_stage.growth);
    HC_END;
}

hc_done hc_hunt_confirm(hc_hunt *hunt, double share) {
    hc_periodic_stage *own = &hunt->periodic_stage;
    HC_BEGIN(own->confirming);
    own->work_limit = hunt->work_limit;
    own->trials_left = hunt->trials_left;
    hc_hunt_allow(hunt, share, 0);
    HC_AWAIT(periodic_measure(hunt));
    // A decay is confirmed as growth against one that is a little faster.
    hunt->motion.baseline = hunt->wants_decay && periodic_is_dense(hunt) && own->growth <= 0
                                ? fmin(1.05 * own->growth, own->growth - 2e-4)
                                : 0;
    HC_AWAIT(hc_motion_confirm(&hunt->motion, own->growth - hunt->motion.baseline));
    if (!isnan(hunt->motion.growth)) {
        HC_AWAIT(!periodic_is_dense(hunt) || periodic_shake(hunt, NULL, own->growth));
        double growth = periodic_is_dense(hunt) ? periodic_sure_value(own) : hunt->motion.growth;
        growth -= growth <= 0 ? 1e-8 : 0; // for rounding, and so that a held combination wins a tie
        hc_hunt_offer_growth(hunt, growth / hc_sequence_period(&hunt->sequence), 0);
    }
    hunt->work_limit = own->work_limit;
    hunt->trials_left = own->trials_left;
    HC_END;
}

hc_done hc_hunt_climb_anew(hc_hunt *hunt, hc_score *score, hc_script_change *change,
                           double record) {
    HC_BEGIN(hunt->periodic_stage.climbing);
    hc_script_copy(&hunt->current, &hunt->base, &hunt->player);
    hc_script_draw_periodic(&hunt->current, &hunt->variation);
    HC_AWAIT(hc_hunt_climb(hunt, score, change, PERIODIC_SHORT_PATIENCE));
    if (hunt->score > record) {
        HC_AWAIT(hc_hunt_climb(hunt, score, change, HC_LONG_PATIENCE));
    }
    HC_END;
}

// Whether the score of a climb for growth beats the witness.
static bool periodic_is_news(const hc_hunt *hunt) {
    if (!hunt->wants_decay || !periodic_is_dense(hunt)) {
        return hunt->score > 0;
    }
    const double rate = hunt->witness.growth_rate;
    return hunt->score >
           (hunt->witness.kind == HC_WITNESS_NONE ? -HUGE_VAL : rate + 1e-6 * fabs(rate));
}

// With a clock, held modes are periodic too, and the first climbs start from them.
static uint32_t periodic_seed_count(const hc_hunt *hunt) {
    return hc_is_clocked(hunt->loop.model) ? PERIODIC_SEEDS : 0;
}

static void periodic_plant_seed(hc_hunt *hunt, uint32_t seed) {
    const hc_tick range = hunt->loop.model->tick;
    hc_script_draw_held(&hunt->current, &hunt->variation, seed / 2);
    hunt->current.lines[0].tick = seed % 2 == 0 ? range.most : range.least;
}

hc_done hc_hunt_growth(hc_hunt *hunt) {
    hc_periodic_stage *own = &hunt->periodic_stage;
    HC_BEGIN(own->stage);
    hc_hunt_allow(hunt, periodic_is_dense(hunt) ? 1 : 0.5,
                  (hunt->wants_decay ? 4 : 1) * PERIODIC_GROWTH_TRIALS);
    own->record = -HUGE_VAL;
    for (own->seed = 0; hc_hunt_goes_on(hunt); own->seed++) {
        if (own->seed < periodic_seed_count(hunt)) {
            periodic_plant_seed(hunt, own->seed);
            HC_AWAIT(hc_hunt_climb(hunt, periodic_growth_score, hc_vary_switching, 0));
        } else {
            HC_AWAIT(hc_hunt_climb_anew(hunt, periodic_growth_score, hc_vary_switching,
                                        fmin(own->record, 0)));
        }
        if (hunt->score > own->record) {
            own->record = hunt->score;
            hc_script_copy(&hunt->least_calm, &hunt->current, &hunt->player);
        }
        if (periodic_is_news(hunt)) {
            HC_AWAIT(hc_hunt_confirm(hunt, HC_CONFIRMATION_SHARE));
        }
    }
    HC_END;
}

// The gain rises towards instability, so this climb may find growth that the others missed.
static hc_done periodic_gain_score(hc_hunt *hunt, const hc_script *script) {
    hc_period *period = &hunt->period;
    if (hc_hunt_is_held(hunt)) {
        return true;
    }
    HC_BEGIN(hunt->periodic_stage.scoring);
    HC_AWAIT(hc_period_build(period, &hunt->sequence, NULL, true));
    const double growth = period->is_built ? hc_period_growth(period, false) : (double)NAN;
    if (growth > 0) {
        HC_AWAIT(hc_hunt_confirm(hunt, HC_CONFIRMATION_SHARE));
    } else if (growth < -1e-5) { // nearer to the edge, rounding errors would count
        HC_AWAIT(hc_period_gain(period, periodic_turn(hunt, script)));
        hunt->score = period->gain;
    }
    if (hunt->score * PERIODIC_DISCOUNT > hunt->witness.gain) {
        HC_AWAIT(periodic_shake(hunt, script, hunt->score));
        const double turning = hc_turn_angle(script->turn) / hc_sequence_period(&hunt->sequence);
        hc_hunt_offer_gain(hunt, periodic_sure_value(&hunt->periodic_stage) * PERIODIC_DISCOUNT,
                           hc_is_clocked(hunt->loop.model) ? script->frequency : turning);
    }
    HC_END;
}

hc_done hc_hunt_gain(hc_hunt *hunt) {
    hc_periodic_stage *own = &hunt->periodic_stage;
    HC_BEGIN(own->stage);
    hc_hunt_allow(hunt, 1, PERIODIC_GAIN_TRIALS);
    own->record = 0;
    for (own->seed = hc_is_clocked(hunt->loop.model) ? 0 : 1; own->seed < 2; own->seed++) {
        hc_script_copy(&hunt->current, own->seed == 0 ? &hunt->base : &hunt->least_calm,
                       &hunt->player);
        hunt->current.frequency = hunt->variation.frequency;
        if (hunt->current.line_count > 0 && hc_hunt_goes_on(hunt)) {
            HC_AWAIT(hc_hunt_climb(hunt, periodic_gain_score, hc_vary_drive, HC_LONG_PATIENCE));
            own->record = fmax(own->record, hunt->score);
        }
    }
    while (hc_hunt_goes_on(hunt)) {
        HC_AWAIT(hc_hunt_climb_anew(hunt, periodic_gain_score, hc_vary_drive, 0.9 * own->record));
        own->record = fmax(own->record, hunt->score);
    }
    HC_END;
}
