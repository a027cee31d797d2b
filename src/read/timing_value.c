#include "read/timing_value.h"

#include "io/decimal.h"

#include <math.h>
#include <string.h>

static bool timing_read_range(hc_document *document, const hc_json *list, double *least,
                              double *most) {
    if (list->count != 2) {
        return hc_json_unexpected(document, list, "a sample time, or [least, most]");
    }
    return hc_json_number(document, hc_json_first(list), least) &&
           hc_json_number(document, hc_json_next(hc_json_first(list)), most) &&
           ((*least > 0 && *least <= *most) ||
            HC_JSON_FAIL(document, list, "expected [least, most] with 0 < least <= most"));
}

// Python's libraries give dt as True for discrete time, and as None where they do not say.
bool hc_read_sample_time(hc_document *document, const hc_json *const *values, hc_timing *timing) {
    static const char *const keys[] = {HC_SAMPLE_TIME_KEYS};
    bool first = true;
    for (size_t i = 0; i < HC_SAMPLE_TIME_KEY_COUNT; i++) {
        const hc_json *value = values[i];
        hc_sample_time stated = {.name = keys[i], .seconds = HC_SOME_SAMPLE_TIME};
        double most = 0;
        if (hc_json_is_blank(value) || (value->type == HC_JSON_NULL && !strcmp(keys[i], "dt"))) {
            continue;
        }
        if (value->type == HC_JSON_LIST
                ? !timing_read_range(document, value, &stated.seconds, &most)
                : value->type != HC_JSON_TRUE &&
                      !hc_json_number(document, value, &stated.seconds)) {
            return false;
        }
        most = most > stated.seconds ? most : 0;
        if (first) {
            timing->own = (hc_sample_time){0};
            timing->longest = most;
        }
        if (most != timing->longest) {
            return HC_JSON_FAIL(document, value, "another key gives another sample time; keep one");
        }
        if (!hc_sample_time_state(document, value, stated, &timing->own)) {
            return false;
        }
        timing->clock_place = value;
        first = false;
    }
    return true;
}

bool hc_read_delay(hc_document *document, const hc_json *value, hc_timing *timing) {
    if (value && value->type == HC_JSON_NUMBER &&
        (value->number < 0 || value->number != floor(value->number))) {
        return HC_JSON_FAIL(document, value,
                            "expected a whole number of ticks, 0 or more, found %s; a dead time "
                            "in seconds goes into the states, as pade does",
                            hc_decimal_exact(value->number, HC_ROUND_NEAREST).text);
    }
    timing->delay_place = value ? value : timing->delay_place;
    return hc_json_count(document, value, &timing->delay);
}

// At most m in a row is at most m in m + 1.
bool hc_read_misses(hc_document *document, const hc_json *value, hc_timing *timing) {
    static const char *const keys[] = {"at_most", "in", "in_a_row", "output", NULL};
    static const char *const outputs[] = {"hold", "zero", NULL};
    const hc_json *fields[4];
    hc_misses misses = {.place = value};
    unsigned output = 0;
    if (!value) {
        return true;
    }
    if (!hc_json_fields(document, value, keys, 0, fields)) {
        return false;
    }
    const hc_json *most = fields[0], *window = fields[1], *in_a_row = fields[2];
    if (in_a_row ? most || window : !most || !window) {
        return HC_JSON_FAIL(document, value,
                            "expected either \"at_most\" and \"in\", or \"in_a_row\"");
    }
    if (!hc_json_count(document, in_a_row ? in_a_row : most, &misses.most) ||
        !hc_json_count(document, window, &misses.window) ||
        !hc_json_word(document, fields[3], outputs, &output) ||
        !hc_json_within(document, value, window ? misses.window : (uint64_t)misses.most + 1,
                        HC_MAX_WINDOW, "ticks to remember")) {
        return false;
    }
    if (window && misses.window == 0) {
        return hc_json_unexpected(document, window, "a window of 1 tick or more");
    }
    misses.window = window ? misses.window : misses.most + 1;
    misses.gives_zero = output == 1;
    timing->misses = misses;
    if (misses.most == misses.window) {
        return hc_json_warn(document, value, "this lets every job miss, so the task may never run");
    }
    return misses.most < misses.window ||
           HC_JSON_FAIL(document, value,
                        "\"at_most\" is %u, which is more than the %u ticks of \"in\"", misses.most,
                        misses.window);
}

static bool timing_fail_apart(hc_document *document, const hc_json *place, const char *whose,
                              double seconds, const char *other, double others) {
    const hc_decimal own = hc_decimal_exact(seconds, HC_ROUND_NEAREST);
    const hc_decimal shared = hc_decimal_exact(others, HC_ROUND_NEAREST);
    return HC_JSON_FAIL(document, place, "%s Ts is %s, but %s is %s: all subsystems tick together",
                        whose, own.text, other, shared.text);
}

// Joins a sample time to that of a model in discrete time.
static bool timing_join_discrete(hc_document *document, const hc_json *place, const char *whose,
                                 hc_sample_time time, hc_model_clock *clock) {
    if (time.name && hc_time_of(time) != HC_DISCRETE_TIME) {
        return HC_JSON_FAIL(document, place,
                            "%s Ts means continuous time, but the model is in discrete time",
                            whose);
    }
    return hc_sample_time_join(&clock->sample_time, time) ||
           timing_fail_apart(document, place, whose, time.seconds, "the model's",
                             clock->sample_time.seconds);
}

// The clock covers both ranges, which may differ by rounding.
static bool timing_join_tick(hc_document *document, const hc_json *place, hc_tick own,
                             hc_tick *shared) {
    const bool has_range = own.most > own.least || shared->most > shared->least;
    if (shared->most > 0 && !hc_periods_agree(own.least, shared->least)) {
        return timing_fail_apart(document, place,
                                 has_range ? "this subsystem's least" : "this subsystem's",
                                 own.least, "another's", shared->least);
    }
    if (shared->most > 0 && !hc_periods_agree(own.most, shared->most)) {
        return timing_fail_apart(document, place, "this subsystem's greatest", own.most,
                                 "another's", shared->most);
    }
    *shared = (hc_tick){shared->most > 0 ? fmin(own.least, shared->least) : own.least,
                        fmax(own.most, shared->most)};
    return true;
}

// A file's Ts alone makes software only where the model says that its time is continuous: else
// "time": "discrete" was more likely left out.
static bool timing_settle_continuous(hc_document *document, const hc_timing *timing,
                                     hc_model_clock *clock, hc_subsystem *subsystem) {
    const hc_sample_time file = timing->of_file;
    hc_sample_time time = timing->own;
    const hc_json *place = time.name ? timing->clock_place : timing->file_place;
    if (!time.name && file.seconds != 0 && !(clock->is_stated && file.seconds > 0)) {
        return HC_JSON_FAIL(document, place,
                            "this file's Ts means discrete time, so the model needs \"time\": "
                            "\"discrete\"; or for software in a continuous model, give its "
                            "subsystem \"Ts\"");
    }
    const bool in_range =
        timing->longest > 0 && file.seconds >= time.seconds && file.seconds <= timing->longest;
    if (!in_range && !hc_sample_time_join(&time, file)) {
        return timing_fail_apart(document, timing->file_place, "this file's", file.seconds,
                                 "its subsystem's", time.seconds);
    }
    subsystem->is_digital = time.seconds != 0;
    if (!subsystem->is_digital) {
        document->reading->states_time = document->reading->states_time || time.name;
        return !hc_timing_expands(timing) ||
               HC_JSON_FAIL(document, timing->delay ? timing->delay_place : timing->misses.place,
                            "this counts ticks: give the subsystem \"Ts\", or the model \"time\": "
                            "\"discrete\"");
    }
    if (time.seconds < 0) {
        return HC_JSON_FAIL(document, place,
                            "software in a continuous model needs the time between its ticks; a "
                            "model in discrete time needs \"time\": \"discrete\"");
    }
    if (!subsystem->modes) {
        return HC_JSON_FAIL(document, place,
                            "software needs linear modes; wire this subsystem to a task, without "
                            "a Ts of its own");
    }
    if (subsystem->dwell > 0) {
        return HC_JSON_FAIL(document, place,
                            "software has no \"dwell\"; a machine can count its ticks");
    }
    return timing_join_tick(document, place,
                            (hc_tick){time.seconds, fmax(time.seconds, timing->longest)},
                            &clock->tick);
}

bool hc_settle_timing(hc_document *document, const hc_timing *timing, hc_model_clock *clock,
                      hc_subsystem *subsystem) {
    if (!hc_sample_time_fits(document, timing->clock_place, timing->own, subsystem->states > 0)) {
        return false;
    }
    if (hc_timing_expands(timing) && subsystem->outputs == 0) {
        return HC_JSON_FAIL(document, timing->delay ? timing->delay_place : timing->misses.place,
                            "this needs a subsystem with an output y");
    }
    if (timing->misses.most > 0 && subsystem->contract && !subsystem->is_instant) {
        return HC_JSON_FAIL(document, timing->misses.place,
                            "a contract can miss only if it holds at each instant");
    }
    if (clock->time == HC_CONTINUOUS_TIME) {
        return timing_settle_continuous(document, timing, clock, subsystem);
    }
    if (timing->longest > 0) {
        return HC_JSON_FAIL(document, timing->clock_place, HC_RANGE_NEEDS_SOFTWARE);
    }
    return timing_join_discrete(document, timing->clock_place, "this subsystem's", timing->own,
                                clock) &&
           timing_join_discrete(document, timing->file_place, "this file's", timing->of_file,
                                clock);
}
