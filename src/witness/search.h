// The search for the worst switching: hill climbing on scripts, from many starts.
#ifndef HC_WITNESS_SEARCH_H
#define HC_WITNESS_SEARCH_H

#include "witness/held.h"
#include "witness/motion.h"
#include "witness/period.h"
#include "witness/vary.h"

enum {
    HC_SEARCH_MEMORY = 256 // held combinations of modes that are not looked at twice
};

typedef struct hc_search {
    hc_toolkit kit;
    double effort;
    bool wants_gain;
    hc_loop loop;
    hc_krylov krylov;
    hc_held held;
    hc_period period;
    hc_motion motion;
    hc_player player;
    hc_variation variation;

    double work_limit, trials_left; // of the present stage
    hc_script current, trial;
    hc_script base;       // the worst that is held, from which periodic scripts grow
    hc_script least_calm; // the periodic one that came nearest to growing
    hc_schedule schedule; // of the script that was played last
    double held_t;        // where the last held combination peaked
    uint32_t visit_count;
    uint64_t *visited; // [HC_SEARCH_MEMORY] their hashes
    bool *is_studied;  // [subsystem_count] alone, or through its like

    hc_witness witness;
    hc_witness_step steps[HC_SCHEDULE_STEPS];
    uint32_t *modes; // [HC_SCHEDULE_STEPS * subsystem_count] the witness's
} hc_search;

// How bad search->schedule is, or NaN. It came from this script.
typedef double hc_score(hc_search *search, const hc_script *script);
typedef void hc_change(hc_script *script, hc_variation *variation);

// Starts a stage that may take this share of the usual work, and this many trials.
void hc_search_allow(hc_search *search, double share, double trials);
bool hc_search_goes_on(const hc_search *search);

// Improves search->current until `patience` changes in a row have failed, and returns its score.
// Unless that is NaN, search->schedule is its schedule.
double hc_search_climb(hc_search *search, hc_score *score, hc_change *change, uint32_t patience);

// These make search->schedule the witness, if it is worse than the one so far.
void hc_search_offer_gain(hc_search *search, double gain, double frequency);
void hc_search_offer_growth(hc_search *search, double rate, double frequency);

// The angle of hc_turn(t).
double hc_turn_angle(double t);

// Examines a schedule of one step in full. False if it was examined before, or is ill posed.
bool hc_search_visit_held(hc_search *search);

// The stages, in this order.
void hc_search_held(hc_search *search);
void hc_search_periodic(hc_search *search);

#endif
