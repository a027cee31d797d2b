#include "witness/hunt.h"

#include <string.h>

// A stage's multiplications: a part that is fixed, and one that grows with the network.
#define HUNT_WORK 2e8
#define HUNT_WORK_PER_STATE 2e5

void hc_hunt_allow(hc_hunt *hunt, double share, double trials) {
    double work = HUNT_WORK + HUNT_WORK_PER_STATE * hunt->loop.states;
    hunt->work_limit = hunt->kit.work + hunt->effort * share * work;
    hunt->trials_left = hunt->effort * trials;
}

bool hc_hunt_goes_on(const hc_hunt *hunt) {
    return hunt->witness.kind != HC_WITNESS_GROWTH && hunt->trials_left > 0 &&
           hunt->kit.work < hunt->work_limit;
}

static hc_done hunt_try(hc_hunt *hunt, hc_score *score, hc_script *script) {
    HC_BEGIN(hunt->climb.trying);
    hunt->trials_left--;
    HC_AWAIT(hc_play(&hunt->player, script, &hunt->sequence));
    hunt->score = (double)NAN;
    if (hunt->player.is_playable) {
        HC_AWAIT(score(hunt, script));
    }
    HC_END;
}

// A tie goes to the shorter script. Only a clear gain renews the patience.
static void hunt_keep_better(hc_hunt *hunt) {
    hc_climb *own = &hunt->climb;
    const bool is_shorter = hunt->trial.line_count < hunt->current.line_count;
    if (hunt->score > own->best || (hunt->score == own->best && is_shorter)) {
        own->failures = hunt->score - own->best > 1e-4 * fabs(hunt->score) ? 0 : own->failures;
        own->best = hunt->score;
        hc_script_copy(&hunt->current, &hunt->trial, &hunt->player);
    }
}

hc_done hc_hunt_climb(hc_hunt *hunt, hc_score *score, hc_script_change *change, uint32_t patience) {
    hc_climb *own = &hunt->climb;
    HC_BEGIN(own->place);
    HC_AWAIT(hunt_try(hunt, score, &hunt->current));
    if (isnan(hunt->score)) {
        return true;
    }
    own->best = hunt->score;
    for (own->failures = 0; own->failures < patience && hc_hunt_goes_on(hunt); own->failures++) {
        hc_script_copy(&hunt->trial, &hunt->current, &hunt->player);
        change(&hunt->trial, &hunt->variation);
        HC_AWAIT(hunt_try(hunt, score, &hunt->trial));
        hunt_keep_better(hunt);
    }
    HC_AWAIT(hc_play(&hunt->player, &hunt->current, &hunt->sequence));
    hunt->score = hunt->player.is_playable ? own->best : (double)NAN;
    HC_END;
}

// The mode of a contract's stand-in becomes its gain.
static void hunt_keep_contract(hc_hunt *hunt, size_t i) {
    const hc_model *model = hunt->loop.model;
    const hc_subsystem *own = &model->subsystems[i];
    const bool has_gain = own->contract && hunt->modes[i] != HC_NO_MODE;
    hunt->contract_gains[i] = has_gain ? own->modes[hunt->modes[i]].D[0] : (double)NAN;
    for (size_t k = 0; has_gain && k < hunt->sequence.step_count; k++) {
        hunt->modes[k * model->subsystem_count + i] = HC_NO_MODE;
    }
}

static void hunt_keep_sequence(hc_hunt *hunt, hc_witness_kind kind, double frequency) {
    const hc_sequence *sequence = &hunt->sequence;
    const size_t width = hunt->loop.model->subsystem_count;
    memcpy(hunt->modes, sequence->modes, sequence->step_count * width * sizeof *hunt->modes);
    for (uint32_t k = 0; k < sequence->step_count; k++) {
        double duration = sequence->step_count > 1 ? sequence->durations[k] : 0;
        hunt->steps[k] = (hc_witness_step){duration, hunt->modes + k * width, sequence->ticks[k]};
    }
    for (size_t i = 0; hunt->contract_gains && i < width; i++) {
        hunt_keep_contract(hunt, i);
    }
    hunt->witness = (hc_witness){.kind = kind,
                                 .frequency = frequency,
                                 .step_count = sequence->step_count,
                                 .steps = hunt->steps,
                                 .contract_gains = hunt->contract_gains};
}

void hc_hunt_offer_gain(hc_hunt *hunt, double gain, double frequency) {
    if (hunt->witness.kind != HC_WITNESS_GROWTH && isfinite(gain) && gain > hunt->witness.gain) {
        hunt_keep_sequence(hunt, HC_WITNESS_GAIN, frequency);
        hunt->witness.gain = gain;
    }
}

void hc_hunt_offer_growth(hc_hunt *hunt, double rate, double frequency) {
    const bool is_first_decay = hunt->wants_decay && hunt->witness.kind == HC_WITNESS_NONE;
    if (rate > (is_first_decay ? -HUGE_VAL : hunt->witness.growth_rate)) {
        hunt_keep_sequence(hunt, rate > 0 ? HC_WITNESS_GROWTH : HC_WITNESS_DECAY, frequency);
        hunt->witness.growth_rate = rate;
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

// tan(angle / 2), by doubling a small angle.
double hc_angle_turn(double angle) {
    const int halvings = angle > 1e-8 ? ilogb(angle) + 28 : 0;
    double t = ldexp(angle, -halvings - 1);
    for (int k = 0; k < halvings; k++) {
        t = t * t == 1 ? 1e16 : 2 * t / (1 - t * t);
    }
    return t;
}
