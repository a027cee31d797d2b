// Random scripts, and random changes to one.
#ifndef HC_WITNESS_VARY_H
#define HC_WITNESS_VARY_H

#include "witness/script.h"

enum {
    HC_VARY_TIMES = 32
};

typedef struct hc_variation {
    hc_player *player;
    uint32_t live_count;
    uint32_t *live;   // [live_count] the dials that can change a mode that counts
    double *weights;  // [dials] how much each seems to matter; all zero if that is not known
    double frequency; // at which the gain seems to peak
    uint32_t times_met;
    double times[HC_VARY_TIMES]; // a fair sample of the loop's time constants
} hc_variation;

void hc_variation_lay_out(hc_variation *variation, hc_player *player, hc_room *room);

// Makes only the modes of the subsystems from `first` up to `end` count.
void hc_variation_focus(hc_variation *variation, uint32_t first, uint32_t end);

void hc_variation_meet_time(hc_variation *variation, double time);

void hc_script_copy(hc_script *to, const hc_script *from, const hc_player *player);

// One line with each live dial at `value`, modulo its values; or at random for HC_NO_MODE.
void hc_script_draw_held(hc_script *script, hc_variation *variation, uint32_t value);

// Grows the script's first line into several, at random.
void hc_script_draw_periodic(hc_script *script, hc_variation *variation);

// A small change of the choices, or also of the lines and their timing, or also of the turn.
void hc_vary_choices(hc_script *script, hc_variation *variation);
void hc_vary_switching(hc_script *script, hc_variation *variation);
void hc_vary_drive(hc_script *script, hc_variation *variation);

#endif
