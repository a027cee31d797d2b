#include "report/witness_motion.h"

#include "base/text.h"
#include "io/decimal.h"
#include "io/quantity.h"
#include "model/check.h"
#include "report/witness_steps.h"

#include <math.h>
#include <string.h>

enum {
    SHOWN_SUBSYSTEMS = 8,
    SHOWN_STEPS = 8,
    SHOWN_JOBS = 24,
    SHOWN_REPEATS = 5 // a longer run of one job is counted
};

typedef struct motion {
    char *text;
    size_t capacity;
    const hc_witness *witness;
    const hc_model *model;
} motion;

#define SAY(words, ...) hc_append((words)->text, (words)->capacity, __VA_ARGS__)

typedef struct shown_parts {
    uint32_t count, more;
    uint32_t subsystems[SHOWN_SUBSYSTEMS];
    bool all_miss; // each is a task that can miss its deadline
} shown_parts;

static hc_decimal roughly(double value) {
    return hc_decimal_rounded(value, HC_WITNESS_DIGITS, HC_ROUND_NEAREST);
}

// The subsystems with several modes that do, or do not, change between them.
static shown_parts list_parts(const motion *words, bool changing) {
    shown_parts parts = {.all_miss = true};
    for (uint32_t i = 0; i < words->model->subsystem_count; i++) {
        if (!hc_has_choice(words->witness, words->model, i) ||
            hc_changes_mode(words->witness, i) != changing) {
            continue;
        }
        parts.all_miss = parts.all_miss && words->model->subsystems[i].has_misses;
        if (parts.count < SHOWN_SUBSYSTEMS) {
            parts.subsystems[parts.count++] = i;
        } else {
            parts.more++;
        }
    }
    return parts;
}

static void say_name(const motion *words, uint32_t subsystem) {
    char name[HC_NAME_BYTES] = "";
    hc_append_name(name, sizeof name, words->model, subsystem);
    for (char *line_end; (line_end = strchr(name, '\n')) != NULL;) {
        *line_end = '?';
    }
    SAY(words, "%s", name);
}

// Such as ` of "a", "b" and 7 more`; nothing if the model is one system.
static void say_names(const motion *words, const shown_parts *parts) {
    for (uint32_t k = 0; words->model->subsystem_count > 1 && k < parts->count; k++) {
        SAY(words, k > 0 ? ", " : " of ");
        say_name(words, parts->subsystems[k]);
    }
    if (parts->more > 0) {
        SAY(words, " and %u more", (unsigned)parts->more);
    }
}

static void say_mode(const motion *words, uint32_t step, uint32_t subsystem) {
    hc_append_mode(words->text, words->capacity, &words->model->subsystems[subsystem],
                   words->witness->steps[step].modes[subsystem]);
}

static void say_modes(const motion *words, uint32_t step, const shown_parts *parts) {
    SAY(words, "%s%s", parts->all_miss ? "" : (parts->count > 1 ? "modes " : "mode "),
        parts->count > 1 ? "(" : "");
    for (uint32_t k = 0; k < parts->count; k++) {
        SAY(words, "%s", k > 0 ? ", " : "");
        say_mode(words, step, parts->subsystems[k]);
    }
    SAY(words, "%s%s", parts->more > 0 ? ", ..." : "", parts->count > 1 ? ")" : "");
}

static size_t ticks_of(const motion *words, uint32_t step) {
    return words->model->time == HC_DISCRETE_TIME ? (size_t)words->witness->steps[step].duration
                                                  : hc_step_rounds(words->witness, step);
}

static bool has_jitter(const hc_witness *witness) {
    bool differs = false;
    for (uint32_t k = 1; k < witness->step_count; k++) {
        differs = differs || witness->steps[k].tick != witness->steps[0].tick;
    }
    return differs;
}

static void say_sequence(const motion *words, const shown_parts *parts) {
    const hc_witness *witness = words->witness;
    const bool shows_ticks = has_jitter(witness);
    SAY(words, parts->count > 0 ? "Switching" : "Ticks");
    say_names(words, parts);
    for (uint32_t k = 0; k < witness->step_count && k < SHOWN_STEPS; k++) {
        SAY(words, k > 0 ? ", then " : ": ");
        if (parts->count > 0) {
            say_modes(words, k, parts);
            SAY(words, " for ");
        }
        if (words->model->time == HC_DISCRETE_TIME || witness->steps[k].tick > 0) {
            SAY(words, "%zu tick%s", ticks_of(words, k), hc_plural(ticks_of(words, k)));
        } else {
            SAY(words, "%s", roughly(witness->steps[k].duration).text);
        }
        if (shows_ticks) {
            SAY(words, " of %s", roughly(witness->steps[k].tick).text);
        }
    }
    if (witness->step_count > SHOWN_STEPS) {
        const uint32_t more = witness->step_count - SHOWN_STEPS;
        SAY(words, ", then %u more step%s", (unsigned)more, hc_plural(more));
    }
    SAY(words, "; repeated.\n");
}

// One task's jobs, as in "hit, miss, miss; repeated", from a hit that follows a miss.
static void say_jobs(const motion *words, const shown_parts *task) {
    const hc_witness *witness = words->witness;
    const uint32_t count = witness->step_count, index = task->subsystems[0];
    const uint32_t miss = words->model->subsystems[index].mode_count - 1;
    uint32_t first = 0, said = 0;
    while (first + 1 < count &&
           (witness->steps[first].modes[index] == miss ||
            witness->steps[(first + count - 1) % count].modes[index] != miss)) {
        first++;
    }
    SAY(words, "Schedule");
    say_names(words, task);
    for (uint32_t k = 0; k < count; k++) {
        const uint32_t step = (first + k) % count;
        const size_t ticks = ticks_of(words, step);
        if (said >= SHOWN_JOBS) {
            SAY(words, ", ...");
            break;
        }
        for (size_t job = 0; job < (ticks > SHOWN_REPEATS ? 1 : ticks); job++) {
            SAY(words, said++ > 0 ? ", " : ": ");
            say_mode(words, step, index);
        }
        if (ticks > SHOWN_REPEATS) {
            SAY(words, " %zu times", ticks);
        }
    }
    SAY(words, "; repeated.\n");
}

static void say_contracts(const motion *words) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < words->model->subsystem_count; i++) {
        const double gain = hc_contract_gain(words->witness, i);
        if (!isnan(gain) && ++count <= SHOWN_SUBSYSTEMS) {
            SAY(words, "%s y = %s w in ", count > 1 ? "," : "With", roughly(gain).text);
            say_name(words, i);
        }
    }
    if (count > 0) {
        SAY(words, "%s, which %s.\n", count > SHOWN_SUBSYSTEMS ? " and so on" : "",
            count > 1 ? "their contracts allow" : "its contract allows");
    }
}

void hc_append_motion(char *text, size_t capacity, const hc_witness *witness,
                      const hc_model *model) {
    const motion words = {text, capacity, witness, model};
    const shown_parts changing = list_parts(&words, true), held = list_parts(&words, false);
    const bool is_steady = !has_jitter(witness);
    if (changing.count == 1 && changing.all_miss && is_steady) {
        say_jobs(&words, &changing);
    } else if (changing.count > 0 || !is_steady) {
        say_sequence(&words, &changing);
    }
    if (is_steady && model->tick.most > model->tick.least) {
        hc_append(text, capacity, "A tick every %s.\n", roughly(witness->steps[0].tick).text);
    }
    if (held.count == 1 && held.all_miss) {
        SAY(&words, "Schedule");
        say_names(&words, &held);
        SAY(&words, ": ");
        say_modes(&words, 0, &held);
        SAY(&words, " at every tick.\n");
    } else if (held.count > 0) {
        SAY(&words, "Held: ");
        say_modes(&words, 0, &held);
        say_names(&words, &held);
        SAY(&words, ".\n");
    }
    say_contracts(&words);
    if (witness->kind == HC_WITNESS_GAIN || witness->frequency > 0) {
        SAY(&words, "%s frequency: %s rad per %s%s.\n",
            witness->kind == HC_WITNESS_GAIN ? "Input" : "Its", roughly(witness->frequency).text,
            model->time == HC_DISCRETE_TIME ? "tick" : "unit of time",
            witness->step_count > 1 ? ", times a waveform with the sequence's period" : "");
    }
}
