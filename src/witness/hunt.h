// The search for the worst switching: hill climbing on scripts, from many starts.
#ifndef HC_WITNESS_HUNT_H
#define HC_WITNESS_HUNT_H

#include "witness/held.h"
#include "witness/motion.h"
#include "witness/period.h"
#include "witness/vary.h"

enum {
    HC_HUNT_MEMORY = 256 // held combinations of modes that are not looked at twice
};

typedef struct hc_witness_search {
    bool is_over;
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
    hc_sequence sequence; // of the script that was played last
    double held_t;        // where the last held combination peaked
    uint32_t visit_count;
    uint64_t *visited; // [HC_HUNT_MEMORY] their hashes
    bool *is_studied;  // [subsystem_count] alone, or through its like

    hc_witness witness;
    hc_witness_step steps[HC_SEQUENCE_STEPS];
    uint32_t *modes; // [HC_SEQUENCE_STEPS * subsystem_count] the witness's
} hc_hunt;

// How bad hunt->sequence is, or NaN. It came from this script.
typedef double hc_score(hc_hunt *hunt, const hc_script *script);
typedef void hc_change(hc_script *script, hc_variation *variation);

// Starts a stage that may take this share of the usual work, and this many trials.
void hc_hunt_allow(hc_hunt *hunt, double share, double trials);
bool hc_hunt_goes_on(const hc_hunt *hunt);

// Improves hunt->current until `patience` changes in a row have failed, and returns its score.
// Unless that is NaN, hunt->sequence is its sequence.
double hc_hunt_climb(hc_hunt *hunt, hc_score *score, hc_change *change, uint32_t patience);

// These make hunt->sequence the witness, if it is worse than the one so far.
void hc_hunt_offer_gain(hc_hunt *hunt, double gain, double frequency);
void hc_hunt_offer_growth(hc_hunt *hunt, double rate, double frequency);

// The angle of hc_turn(t).
double hc_turn_angle(double t);

// Examines a sequence of one step in full. False if it was examined before, or is ill posed.
bool hc_hunt_visit_held(hc_hunt *hunt);

// The stages, in this order.
void hc_hunt_held(hc_hunt *hunt);
void hc_hunt_periodic(hc_hunt *hunt);

#endif
