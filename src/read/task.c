// With r the result of this tick's job, and r1, r2, ... those before it:
//     hit:   x+ = A x + B w    r = C x + D w
//     miss:  x+ = x            r = r1, or 0
//     both:  r1+ = r    r2+ = r1 ...    y = r, or with a delay of k, rk
#include "read/task.h"

#include "read/enclosed_mode.h"
#include "read/miss_machine.h"

#include <string.h>

// Writes [A B; C D] over zeros. `hit` is NULL for a miss.
static void task_write(const hc_subsystem *task, const hc_mode *hit, const hc_timing *timing,
                       const hc_subsystem *sizes, hc_enclosure *enclosed) {
    const size_t n = task->states, p = task->outputs, all = sizes->states;
    const size_t width = all + task->inputs;
    // Rows n to n + p are r1+, or y if no results are kept. Either is r.
    for (size_t i = 0; i < n + p; i++) {
        for (size_t j = 0; hit && j < n + task->inputs; j++) {
            enclosed[i * width + (j < n ? j : all + j - n)] = hc_enclosed_entry(task, hit, i, j);
        }
        if (!hit && (i < n || !timing->misses.gives_zero)) {
            enclosed[i * width + i] = hc_exactly(1);
        }
    }
    if (timing->delay == 0) {
        memmove(enclosed + all * width, enclosed + n * width, p * width * sizeof *enclosed);
    }
    for (size_t i = n + p; timing->delay > 0 && i < all + p; i++) {
        enclosed[i * width + i - p] = hc_exactly(1);
    }
}

static bool task_expand_mode(hc_document *document, const hc_json *place, const hc_subsystem *task,
                             const hc_mode *hit, const hc_timing *timing, const hc_subsystem *sizes,
                             hc_mode *mode) {
    const size_t borrowed = document->arena->borrowed;
    hc_enclosure *enclosed = hc_borrow_enclosed_mode(document, place, sizes);
    if (enclosed) {
        task_write(task, hit, timing, sizes, enclosed);
    }
    const bool done = enclosed && hc_round_enclosed_mode(document, place, sizes, enclosed, mode);
    document->arena->borrowed = borrowed;
    return done;
}

bool hc_expand_task(hc_document *document, const hc_timing *timing, bool keeps_inputs,
                    hc_subsystem *task) {
    const bool can_miss = timing->misses.most > 0;
    const hc_json *place = timing->delay > 0 ? timing->delay_place : timing->misses.place;
    const uint64_t kept = timing->delay > 0 ? timing->delay : !timing->misses.gives_zero;
    const uint64_t states = task->states + kept * task->outputs;
    hc_subsystem expanded = *task;
    expanded.states = (uint32_t)states;
    expanded.mode_count += can_miss;
    if (!hc_json_within(document, place, states, HC_MAX_ORDER, "states") ||
        !hc_json_within(document, place, expanded.mode_count, HC_MAX_MODES, "modes")) {
        return false;
    }
    if (can_miss) {
        expanded.machine = hc_miss_machine(document, task, timing->misses, keeps_inputs);
        expanded.switching = HC_SWITCHING_BY_MACHINE;
        expanded.has_misses = true;
    }
    hc_mode *modes = document->error ? NULL : HC_JSON_TAKE(document, hc_mode, expanded.mode_count);
    for (uint32_t i = 0; modes && i < expanded.mode_count; i++) {
        const hc_mode *hit = i < task->mode_count ? &task->modes[i] : NULL;
        if (!task_expand_mode(document, place, task, hit, timing, &expanded, &modes[i])) {
            return false;
        }
    }
    expanded.modes = modes;
    *task = expanded;
    return modes != NULL;
}
