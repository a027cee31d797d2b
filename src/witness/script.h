// From free choices to switching that the model allows.
//
// The search edits a script, which may ask for anything. Playing it through the machines, their
// wiring and the dwell times gives a sequence, which the model can really follow, or nothing.
#ifndef HC_WITNESS_SCRIPT_H
#define HC_WITNESS_SCRIPT_H

#include "witness/loop.h"

enum {
    HC_SCRIPT_LINES = 12,
    HC_SCRIPT_LEAD = 32,   // ticks before the repetition starts
    HC_SCRIPT_TICKS = 256, // of one line
    HC_SEQUENCE_STEPS = 32
};

typedef struct hc_line {
    uint32_t ticks;  // transitions of every machine
    double duration; // of them all, in continuous time
    double tick;     // with a clock: the time between them, which then gives the duration
} hc_line;

// A dial is something to choose: dial i is the mode of subsystem i, and after those come the
// letters of the outside integer inputs.
typedef struct hc_script {
    uint32_t line_count, lead_count;
    hc_line lines[HC_SCRIPT_LINES];
    uint32_t *choices; // [HC_SCRIPT_LINES * dials]
    uint32_t *lead;    // [HC_SCRIPT_LEAD * integer inputs]
    double turn;       // tan of half the angle that the input turns through in a period
    double frequency;  // with a clock: the input's, in place of the turn
} hc_script;

typedef struct hc_sequence {
    uint32_t step_count;
    double durations[HC_SEQUENCE_STEPS];
    double ticks[HC_SEQUENCE_STEPS]; // as in hc_witness_step
    uint32_t *modes;                 // [HC_SEQUENCE_STEPS * subsystem_count]
} hc_sequence;

// What is certain about a machine that picks its subsystem's mode.
typedef struct hc_course {
    uint32_t count;
    uint32_t *transitions; // [count] those that the input alone decides, and that lead on for ever
    bool *start;           // [state_count] where it can be after the lead-in
} hc_course;

// What the functions of steering.c and of wired.c keep over a pause.
typedef struct hc_steering {
    hc_bookmark place, following;
    uint32_t lead, attempt, subsystem, round;
    bool follows;
} hc_steering;

typedef struct hc_wired_run {
    hc_bookmark place, waiting, rounding, ticking;
    uint32_t lead, patience, period, round, line, tick;
    const uint32_t *choices; // of the line that is played, or NULL in the lead-in
    double work_limit;
} hc_wired_run;

typedef struct hc_player {
    hc_loop *loop;
    uint32_t dial_count, letter_dials;
    uint32_t first, end; // the subsystems whose modes count
    bool met_undecided;  // a mode hung on a transition that the continuous state decides
    hc_course *courses;  // [subsystem_count]
    bool *sets;          // [3 * the most states of a machine]
    int64_t *values;     // [columns of the integer wiring] p, then mu
    int64_t *states;     // [3 * machines] now, next and earlier
    int64_t *input;      // [the most inputs of a machine]
    uint32_t *modes;     // [subsystem_count] of one tick
    bool is_playable;    // the result of hc_play, and of its parts
    hc_bookmark paused;
    hc_steering steering;
    hc_wired_run wired;
} hc_player;

void hc_player_lay_out(hc_player *player, hc_loop *loop, hc_room *room);
void hc_script_lay_out(hc_script *script, const hc_player *player, hc_room *room);

// Finds the courses, and marks the loop's parts that are known in themselves.
hc_done hc_player_prepare(hc_player *player);

// The values that a dial can take; 1 for a mode that is not the search's to choose.
uint32_t hc_dial_values(const hc_player *player, uint32_t dial);

static inline uint32_t *hc_script_line(const hc_script *script, const hc_player *player,
                                       uint32_t line) {
    return script->choices + (size_t)line * player->dial_count;
}

static inline uint32_t *hc_sequence_modes(const hc_sequence *sequence, const hc_model *model,
                                          uint32_t step) {
    return sequence->modes + (size_t)step * model->subsystem_count;
}

// The ticks that a step has under a clock.
static inline uint32_t hc_sequence_tick_count(const hc_sequence *sequence, uint32_t step) {
    return (uint32_t)round(sequence->durations[step] / sequence->ticks[step]);
}

// May first bend the script to what the machines can do. Fails if there is no sequence.
hc_done hc_play(hc_player *player, hc_script *script, hc_sequence *sequence);

double hc_sequence_period(const hc_sequence *sequence);

// Appends the modes in player->modes for one tick or more of a line. False if there is no room.
bool hc_sequence_append(hc_sequence *sequence, const hc_player *player, hc_line line,
                        uint32_t ticks);

// Joins the last step to an equal first one, keeps one period, and keeps the dwell times. False
// if a clock does not allow that.
bool hc_sequence_finish(hc_sequence *sequence, const hc_player *player);

// With free inputs: whether every machine can output the script's modes for ever, once it is bent.
hc_done hc_steer_machines(hc_player *player, hc_script *script);

// With integer wiring: runs the machines until they repeat, and appends one period.
hc_done hc_run_machines(hc_player *player, const hc_script *script, hc_sequence *sequence);

#endif
