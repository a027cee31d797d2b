// The stage that tries periodic switching in each part alone. What makes one grow is a good guess
// for a network that is too large to search well.
#include "witness/hunt.h"

#include <float.h>

enum {
    PARTS_TRIALS = 400
};

// How much the part's A changes from one mode to the next, or 0 if it cannot be studied.
static double parts_promise(const hc_hunt *hunt, const hc_loop_part *part) {
    const hc_subsystem *own = part->subsystem;
    const uint32_t n = own->states;
    if (!part->known || own->mode_count < 2 || n == 0 || n > hunt->period.most_states) {
        return 0;
    }
    const double *scale = hunt->loop.scale + part->x;
    double most = DBL_MIN;
    for (const hc_mode *mode = own->modes; mode + 1 < own->modes + own->mode_count; mode++) {
        for (uint32_t k = 0; k < n * n; k++) {
            most = fmax(most, fabs(mode[1].A[k] - mode[0].A[k]) * scale[k % n] / scale[k / n]);
        }
    }
    return most;
}

static uint32_t parts_most_promising(const hc_hunt *hunt) {
    uint32_t best = 0;
    for (uint32_t i = 1; i < hunt->loop.model->subsystem_count; i++) {
        best = hunt->promise[i] > hunt->promise[best] ? i : best;
    }
    return best;
}

static hc_done parts_score(hc_hunt *hunt, const hc_script *script) {
    (void)script;
    const hc_loop_part *part = &hunt->loop.parts[hunt->player.first];
    HC_BEGIN(hunt->part_stage.scoring);
    if (hunt->sequence.step_count > 1) {
        HC_AWAIT(hc_period_build(&hunt->period, &hunt->sequence, part, false));
        if (hunt->period.is_built) {
            hunt->score = hc_hunt_rate(hunt, hc_period_growth(&hunt->period, false));
        }
    }
    HC_END;
}

static bool parts_are_alike(const hc_hunt *hunt, uint32_t a, uint32_t b) {
    const hc_subsystem *subsystems = hunt->loop.model->subsystems;
    return subsystems[a].modes == subsystems[b].modes &&
           hc_dial_values(&hunt->player, a) == hc_dial_values(&hunt->player, b);
}

// Marks a part and its likes as studied, and returns the trials that are their due.
static double parts_claim_likes(hc_hunt *hunt, uint32_t source) {
    const uint32_t count = hunt->loop.model->subsystem_count;
    double likes = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (parts_are_alike(hunt, source, i)) {
            hunt->promise[i] = 0;
            likes++;
        }
    }
    hunt->kit.work += 4.0 * count;
    return hunt->effort * PARTS_TRIALS * fmin(1, fmax(0.08, 16 * likes / count));
}

static void parts_share_choices(hc_hunt *hunt, uint32_t source) {
    for (uint32_t l = 0; l < hunt->current.line_count; l++) {
        uint32_t *choices = hc_script_line(&hunt->current, &hunt->player, l);
        for (uint32_t i = 0; i < hunt->loop.model->subsystem_count; i++) {
            choices[i] = parts_are_alike(hunt, source, i) ? choices[source] : choices[i];
        }
    }
}

static hc_done parts_study(hc_hunt *hunt, uint32_t index) {
    HC_BEGIN(hunt->part_stage.studying);
    hc_variation_focus(&hunt->variation, index, index + 1);
    hunt->trials_left = parts_claim_likes(hunt, index);
    hunt->score = (double)NAN;
    while (!(hunt->score > 0) && hc_hunt_goes_on(hunt)) {
        HC_AWAIT(hc_hunt_climb_anew(hunt, parts_score, hc_vary_switching, 0));
    }
    if (hunt->score > 0) {
        hunt->trials_left = hunt->effort * PARTS_TRIALS;
        HC_AWAIT(hc_hunt_climb(hunt, parts_score, hc_vary_switching, HC_LONG_PATIENCE));
    }
    hc_variation_focus(&hunt->variation, 0, hunt->loop.model->subsystem_count);
    if (hunt->score > 0) {
        parts_share_choices(hunt, index);
        HC_AWAIT(hc_play(&hunt->player, &hunt->current, &hunt->sequence));
        if (hunt->player.is_playable) {
            // Such a guess is rare in a stable model, so even a quick search follows it up in full.
            HC_AWAIT(hc_hunt_confirm(hunt, HC_CONFIRMATION_SHARE / fmin(hunt->effort, 1)));
        }
    }
    HC_END;
}

hc_done hc_hunt_parts(hc_hunt *hunt) {
    uint32_t *part = &hunt->part_stage.part;
    HC_BEGIN(hunt->part_stage.place);
    for (uint32_t i = 0; i < hunt->loop.model->subsystem_count; i++) {
        hunt->promise[i] = parts_promise(hunt, &hunt->loop.parts[i]);
    }
    hc_hunt_allow(hunt, 0.5, 1);
    for (*part = parts_most_promising(hunt); hunt->promise[*part] > 0 && hc_hunt_goes_on(hunt);
         *part = parts_most_promising(hunt)) {
        HC_AWAIT(parts_study(hunt, *part));
        hunt->trials_left = 1;
    }
    HC_END;
}
