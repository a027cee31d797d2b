// The search for the worst switching: hill climbing on scripts, from many starts.
#ifndef HC_WITNESS_HUNT_H
#define HC_WITNESS_HUNT_H

#include "witness/held.h"
#include "witness/motion.h"
#include "witness/period.h"
#include "witness/vary.h"

enum {
    HC_LONG_PATIENCE = 40,
    HC_CONFIRMATION_SHARE = 2, // of the usual work
    HC_HUNT_MEMORY = 256       // held combinations of modes that are not looked at twice
};

// What the functions of each file keep over a pause.
typedef struct hc_climb {
    hc_bookmark place, trying;
    uint32_t failures;
    double best;
} hc_climb;

typedef struct hc_held_stage {
    hc_bookmark place, climbing, visiting, scoring;
    uint32_t start;
    double worst_gain; // the base's
    bool is_visited;   // the result of hc_hunt_visit_held
} hc_held_stage;

typedef struct hc_part_stage {
    hc_bookmark place, studying, scoring;
    uint32_t part;
} hc_part_stage;

typedef struct hc_periodic_stage {
    hc_bookmark stage, climbing, scoring, confirming, measuring, shaking;
    double least, most; // of a result, when the modes' last bits change
    uint32_t seed;
    double record;
    double growth;                  // the logarithm of the whole loop's, in a period
    double work_limit, trials_left; // of the stage, while a confirmation has its own
} hc_periodic_stage;

typedef struct hc_witness_search {
    hc_bookmark paused;
    bool is_over;
    hc_toolkit kit;
    double effort, step_work;
    bool wants_gain, wants_decay;
    hc_stand_in stand_in;
    hc_fill fill;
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
    double *promise;   // [subsystem_count] 0 once it is studied alone, or through its like

    double score; // the result of an hc_score, and of a climb
    hc_climb climb;
    hc_held_stage held_stage;
    hc_part_stage part_stage;
    hc_periodic_stage periodic_stage;

    hc_witness witness;
    hc_witness_step steps[HC_SEQUENCE_STEPS];
    uint32_t *modes;        // [HC_SEQUENCE_STEPS * subsystem_count] the witness's
    double *contract_gains; // [subsystem_count] the witness's, or NULL
} hc_hunt;

// Says how bad hunt->sequence is, or leaves the score NaN. The sequence came from this script.
typedef hc_done hc_score(hc_hunt *hunt, const hc_script *script);
typedef void hc_script_change(hc_script *script, hc_variation *variation);

// Starts a stage that may take this share of the usual work, and this many trials.
void hc_hunt_allow(hc_hunt *hunt, double share, double trials);
bool hc_hunt_goes_on(const hc_hunt *hunt);

// Improves hunt->current until `patience` changes in a row have failed. Unless its score is
// NaN, hunt->sequence is its sequence.
hc_done hc_hunt_climb(hc_hunt *hunt, hc_score *score, hc_script_change *change, uint32_t patience);

// These make hunt->sequence the witness, if it is worse than the one so far.
void hc_hunt_offer_gain(hc_hunt *hunt, double gain, double frequency);
void hc_hunt_offer_growth(hc_hunt *hunt, double rate, double frequency);

// The angle of hc_turn(t), and the t of an angle.
double hc_turn_angle(double t);
double hc_angle_turn(double angle);

// Whether hunt->sequence leaves the loop a fixed linear system.
static inline bool hc_hunt_is_held(const hc_hunt *hunt) {
    return hunt->sequence.step_count == 1 && !hc_is_clocked(hunt->loop.model);
}

// Examines a sequence of one step in full, unless it was examined before or is ill posed.
hc_done hc_hunt_visit_held(hc_hunt *hunt);

// The score of hunt->sequence, given the logarithm of its growth in a period: nearly its rate.
double hc_hunt_rate(const hc_hunt *hunt, double growth);

// A short climb from a random periodic script, and a long one if that beats `record`.
hc_done hc_hunt_climb_anew(hc_hunt *hunt, hc_score *score, hc_script_change *change, double record);

// Offers hunt->sequence if a long run, with this share of work of its own, confirms its growth.
hc_done hc_hunt_confirm(hc_hunt *hunt, double share);

// The stages, in this order.
hc_done hc_hunt_held(hc_hunt *hunt);
hc_done hc_hunt_parts(hc_hunt *hunt);
hc_done hc_hunt_growth(hc_hunt *hunt);
hc_done hc_hunt_gain(hc_hunt *hunt);

#endif
