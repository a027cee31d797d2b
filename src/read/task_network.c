#include "read/task_network.h"

#include "io/quantity.h"
#include "model/wiring.h"
#include "read/matrix_value.h"
#include "read/name_index.h"
#include "read/task.h"

#include <string.h>

typedef struct tasks_work {
    hc_document *document;
    const hc_timing *timings;
    const hc_model *model;    // as it was read
    hc_subsystem *subsystems; // expanded
    hc_name_index names;
} tasks_work;

static bool tasks_has_follower(const tasks_work *work, uint32_t index) {
    return work->model->subsystems[index].contract && hc_timing_expands(&work->timings[index]);
}

// A unit gain, named "contract-job", with underscores after it if that is taken.
static bool tasks_make_follower(const tasks_work *work, uint32_t index, hc_subsystem *follower) {
    const hc_subsystem *contract = &work->model->subsystems[index];
    const uint32_t p = contract->outputs;
    hc_mode *mode = HC_JSON_TAKE(work->document, hc_mode, 1);
    double *unit = hc_matrix_take(work->document, work->document->root, (hc_shape){p, p}, 1);
    char *name = NULL;
    for (size_t more = 0; mode && unit && (!name || hc_names_slot(&work->names, name)->name);
         more++) {
        const size_t bytes = strlen(contract->name) + sizeof "-job" + more;
        name = HC_JSON_TAKE(work->document, char, bytes);
        if (!name) {
            return false;
        }
        hc_append(name, bytes, "%s-job", contract->name);
        memset(name + strlen(name), '_', more);
    }
    for (size_t i = 0; name && i < p; i++) {
        unit[i * p + i] = 1;
        mode->D = unit;
    }
    *follower =
        (hc_subsystem){.name = name, .inputs = p, .outputs = p, .mode_count = 1, .modes = mode};
    return name != NULL;
}

// Those that come by "like" share their expansion.
static bool tasks_are_alike(const tasks_work *work, uint32_t first, uint32_t second) {
    const hc_subsystem *a = &work->model->subsystems[first], *b = &work->model->subsystems[second];
    return a->modes == b->modes && a->machine == b->machine && a->switching == b->switching &&
           a->is_digital == b->is_digital &&
           work->timings[first].delay == work->timings[second].delay &&
           work->timings[first].misses.place == work->timings[second].misses.place;
}

static bool tasks_expand(const tasks_work *work) {
    const hc_model *model = work->model;
    const hc_subsystem *recent = NULL;
    hc_subsystem *next = work->subsystems;
    for (uint32_t i = 0, last = 0; i < model->subsystem_count; i++, next++) {
        *next = model->subsystems[i];
        if (tasks_has_follower(work, i)) {
            if (!tasks_make_follower(work, i, ++next) ||
                !hc_expand_task(work->document, &work->timings[i], false, next)) {
                return false;
            }
        } else if (recent && tasks_are_alike(work, last, i)) {
            *next = *recent;
            next->name = model->subsystems[i].name;
        } else if (hc_timing_expands(&work->timings[i])) {
            if (!hc_expand_task(work->document, &work->timings[i], model->discrete != NULL, next)) {
                return false;
            }
            recent = next;
            last = i;
        }
    }
    return true;
}

// Where each column of a wiring goes, and how many are new. A follower's y stands for its
// contract's, and a new machine's p is not wired. The p of a task's own machine is now the mode.
static uint32_t *tasks_map_columns(const tasks_work *work, const hc_matrix *wiring,
                                   bool integer_side, uint32_t *added) {
    uint32_t *map = HC_JSON_BORROW(work->document, uint32_t, wiring->cols);
    uint32_t column = 0;
    for (uint32_t i = 0; map && i < work->model->subsystem_count; i++) {
        const uint32_t outputs = hc_ports_of(&work->model->subsystems[i], integer_side).outputs;
        const bool follower = tasks_has_follower(work, i);
        const bool can_miss = integer_side && work->timings[i].misses.most > 0;
        *added += !integer_side && follower ? outputs : 0;
        for (uint32_t end = column + outputs; column < end; column++) {
            map[column] = can_miss && !follower ? UINT32_MAX - i : column + *added;
        }
        *added += can_miss && (follower || outputs == 0);
    }
    for (; map && column < wiring->cols; column++) {
        map[column] = column + *added;
    }
    return map;
}

typedef struct tasks_rows {
    double *values;
    uint32_t *row_start, *columns;
    uint32_t count, entries;
} tasks_rows;

static void tasks_put(tasks_rows *rows, uint32_t column, double value) {
    rows->values[rows->entries] = value;
    rows->columns[rows->entries++] = column;
}

static void tasks_copy_rows(tasks_rows *rows, const hc_matrix *wiring, const uint32_t *map,
                            uint32_t row, uint32_t end) {
    for (; row < end; row++) {
        for (uint32_t k = wiring->row_start[row]; k < wiring->row_start[row + 1]; k++) {
            tasks_put(rows, map[wiring->columns[k]], wiring->values[k]);
        }
        rows->row_start[++rows->count] = rows->entries;
    }
}

static bool tasks_rewire(const tasks_work *work, bool integer_side, hc_matrix *wiring) {
    hc_document *document = work->document;
    const uint32_t entries = wiring->row_start[wiring->rows];
    uint32_t added = 0, row = 0, column = 0;
    const uint32_t *map = tasks_map_columns(work, wiring, integer_side, &added);
    tasks_rows rows = {.values = HC_JSON_TAKE(document, double, (size_t)entries + added)};
    rows.columns = HC_JSON_TAKE(document, uint32_t, (size_t)entries + added);
    rows.row_start = HC_JSON_TAKE(document, uint32_t, (size_t)wiring->rows + added + 1);
    if (!map || !rows.values || !rows.columns || !rows.row_start) {
        return false;
    }
    for (uint32_t k = 0; k < entries; k++) {
        const uint32_t task = UINT32_MAX - map[wiring->columns[k]];
        if (task < work->model->subsystem_count) {
            return HC_JSON_FAIL(document, work->timings[task].misses.place,
                                "the output of a machine whose jobs miss cannot be wired in "
                                "\"discrete\"; write the misses into the machine");
        }
    }
    for (uint32_t i = 0; i < work->model->subsystem_count; i++) {
        const hc_ports ports = hc_ports_of(&work->model->subsystems[i], integer_side);
        tasks_copy_rows(&rows, wiring, map, row, row + ports.inputs);
        for (uint32_t k = 0; !integer_side && tasks_has_follower(work, i) && k < ports.outputs;
             k++) {
            tasks_put(&rows, map[column + k] - ports.outputs, 1);
            rows.row_start[++rows.count] = rows.entries;
        }
        row += ports.inputs;
        column += ports.outputs;
    }
    tasks_copy_rows(&rows, wiring, map, row, wiring->rows);
    *wiring =
        (hc_matrix){rows.count, wiring->cols + added, rows.values, rows.row_start, rows.columns};
    return true;
}

static void tasks_append_misses(char *text, size_t capacity, hc_misses misses) {
    if (misses.window == misses.most + 1) {
        hc_append(text, capacity, "at most %u miss%s in a row", misses.most,
                  misses.most == 1 ? "" : "es");
    } else {
        hc_append(text, capacity, "at most %u of any %u jobs in a row miss", misses.most,
                  misses.window);
    }
    hc_append(text, capacity, ", and a miss %s",
              misses.gives_zero ? "gives 0" : "repeats the last result");
}

// Says what the expansions stand for, which the model no longer shows.
static bool tasks_describe(const tasks_work *work) {
    for (uint32_t i = work->model->subsystem_count; i-- > 0;) {
        const uint32_t delay = work->timings[i].delay;
        const hc_misses misses = work->timings[i].misses;
        char text[HC_MESSAGE_BYTES] = "";
        if (!hc_timing_expands(&work->timings[i])) {
            continue;
        }
        hc_append_name(text, sizeof text, work->model, i);
        if (delay > 0) {
            hc_append(text, sizeof text, ": a delay of %u tick%s", delay, hc_plural(delay));
        }
        if (misses.most > 0) {
            hc_append(text, sizeof text, "%s ", delay > 0 ? ";" : ":");
            tasks_append_misses(text, sizeof text, misses);
        }
        if (!hc_json_note(work->document, &work->document->reading->timings, text)) {
            return false;
        }
    }
    return true;
}

bool hc_expand_tasks(hc_document *document, const hc_timing *timings, hc_model *model) {
    tasks_work work = {.document = document, .timings = timings, .model = model};
    hc_model expanded = *model;
    bool any = false;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        any = any || hc_timing_expands(&timings[i]);
        expanded.subsystem_count += tasks_has_follower(&work, i);
    }
    if (!any) {
        return true;
    }
    const bool grows = expanded.subsystem_count > model->subsystem_count;
    hc_discrete *discrete = HC_JSON_TAKE(document, hc_discrete, 1);
    expanded.subsystems = work.subsystems =
        HC_JSON_TAKE(document, hc_subsystem, expanded.subsystem_count);
    if (!discrete || !work.subsystems ||
        (grows && !hc_names_of_subsystems(&work.names, model, document->arena))) {
        return hc_json_out_of_memory(document);
    }
    if (model->discrete) {
        *discrete = *model->discrete;
        expanded.discrete = discrete;
    }
    const bool done = tasks_expand(&work) && tasks_describe(&work) &&
                      (!grows || tasks_rewire(&work, false, &expanded.wiring)) &&
                      (!model->discrete || tasks_rewire(&work, true, &discrete->wiring));
    *model = expanded;
    return done &&
           hc_json_adopt(document, document->root, hc_check_shapes(model, document->diagnostic));
}
