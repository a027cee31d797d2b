// Each group becomes one subsystem, in the place of its first member. Its inputs are the members'
// inputs that something outside it feeds, and its outputs are those that something outside reads.
// The entries of the wiring inside it are substituted, and the others stay.
#include "base/bits.h"
#include "model/wiring.h"
#include "recast/closing.h"
#include "recast/recast.h"
#include "recast/rewire.h"

// Signals are the wiring's columns, and then its rows.
typedef struct groups_job {
    const hc_model *model;
    const hc_recast *recast;
    hc_ports *first;  // [subsystem_count + 1] where each one's rows and columns start
    uint32_t *group;  // [subsystem_count] the one that it is in, or HC_NO_PLACE
    uint32_t *inside; // [signals] the same
    bool *crosses;    // [signals] it has an entry that no group holds both ends of
    uint32_t *map;    // [columns] to the columns of a wiring that is being written
} groups_job;

static bool groups_mark(const groups_job *job) {
    const hc_model *model = job->model;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        job->group[i] = HC_NO_PLACE;
        job->first[i + 1] = (hc_ports){job->first[i].inputs + model->subsystems[i].inputs,
                                       job->first[i].outputs + model->subsystems[i].outputs};
    }
    for (uint32_t g = 0; g < job->recast->group_count; g++) {
        const hc_group *group = job->recast->groups ? &job->recast->groups[g] : NULL;
        if (!group || group->count == 0 || !group->members) {
            return false;
        }
        for (const uint32_t *at = group->members; at < group->members + group->count; at++) {
            if (*at >= model->subsystem_count || job->group[*at] != HC_NO_PLACE ||
                model->subsystems[*at].mode_count == 0) {
                return false;
            }
            job->group[*at] = g;
        }
    }
    return true;
}

static void groups_find_crossings(const groups_job *job) {
    const hc_matrix *wiring = &job->model->wiring;
    uint32_t *of_row = job->inside + wiring->cols;
    for (uint32_t row = 0, i = 0; row < wiring->rows; row++) {
        for (; i < job->model->subsystem_count && row >= job->first[i + 1].inputs; i++) {
        }
        of_row[row] = i < job->model->subsystem_count ? job->group[i] : HC_NO_PLACE;
        job->crosses[wiring->cols + row] = of_row[row] == HC_NO_PLACE;
    }
    for (uint32_t column = 0, i = 0; column < wiring->cols; column++) {
        for (; i < job->model->subsystem_count && column >= job->first[i + 1].outputs; i++) {
        }
        job->inside[column] = i < job->model->subsystem_count ? job->group[i] : HC_NO_PLACE;
        job->crosses[column] = job->inside[column] == HC_NO_PLACE;
        job->map[column] = HC_NO_PLACE;
    }
    for (uint32_t row = 0; row < wiring->rows; row++) {
        for (uint32_t k = hc_row_start(wiring, row); k < hc_row_start(wiring, row + 1); k++) {
            const uint32_t column = hc_entry_column(wiring, k);
            if (!hc_bits_zero(wiring->values[k]) && job->inside[column] != of_row[row]) {
                job->crosses[column] = job->crosses[wiring->cols + row] = true;
            }
        }
    }
}

// Numbers a group's columns in the map from `next` on: all of them, or only those that cross.
// Returns the number after them.
static uint32_t groups_number(const groups_job *job, hc_group group, bool all, uint32_t next) {
    for (const uint32_t *at = group.members; at < group.members + group.count; at++) {
        for (uint32_t k = job->first[*at].outputs; k < job->first[*at + 1].outputs; k++) {
            job->map[k] = all || job->crosses[k] ? next++ : HC_NO_PLACE;
        }
    }
    return next;
}

// The group as a network of its own, whose d and z are the signals that cross.
static void groups_wire_inside(const groups_job *job, hc_group group, hc_model *inner,
                               hc_arena *arena) {
    const hc_matrix *old = &job->model->wiring;
    const uint32_t *end = group.members + group.count;
    const uint32_t outputs = groups_number(job, group, true, 0);
    size_t rows = outputs, entries = outputs;
    for (const uint32_t *at = group.members; at < end; at++) {
        const uint32_t count = job->model->subsystems[*at].inputs;
        rows += count;
        entries += count + hc_count_entries(old, job->first[*at].inputs, count);
    }
    hc_rewiring writer;
    if (!hc_rewire_open(&writer, &inner->wiring, outputs, rows, entries, arena)) {
        return;
    }
    for (const uint32_t *at = group.members; at < end; at++) {
        for (uint32_t row = job->first[*at].inputs; row < job->first[*at + 1].inputs; row++) {
            hc_rewire_copy(&writer, old, row, job->map);
            if (job->crosses[old->cols + row]) {
                hc_rewire_add(&writer, outputs + inner->inputs++, 1);
            }
            hc_rewire_end_row(&writer);
        }
    }
    inner->wiring.cols += inner->inputs;
    for (const uint32_t *at = group.members; at < end; at++) {
        for (uint32_t k = job->first[*at].outputs; k < job->first[*at + 1].outputs; k++) {
            if (job->crosses[k]) {
                hc_rewire_add(&writer, job->map[k], 1);
                hc_rewire_end_row(&writer);
                inner->outputs++;
            }
            job->map[k] = HC_NO_PLACE;
        }
    }
}

static const char *groups_close(const groups_job *job, hc_group group, hc_subsystem *list,
                                hc_arena *arena) {
    hc_subsystem *members = HC_TAKE(arena, hc_subsystem, group.count);
    hc_model inner = {
        .time = job->model->time, .subsystem_count = group.count, .subsystems = members};
    groups_wire_inside(job, group, &inner, arena);
    if (arena->exhausted) {
        return HC_NO_MEMORY;
    }
    for (uint32_t k = 0; k < group.count; k++) {
        members[k] = list[group.members[k]];
        list[group.members[k]] = (hc_subsystem){.name = members[k].name};
    }
    return hc_close_network(&list[group.members[0]], &inner, arena);
}

// The subsystems whose signals the new subsystem *index has.
static hc_group groups_at(const groups_job *job, const uint32_t *index) {
    if (job->group[*index] == HC_NO_PLACE) {
        return (hc_group){1, index};
    }
    const hc_group group = job->recast->groups[job->group[*index]];
    return group.members[0] == *index ? group : (hc_group){0, index};
}

static void groups_copy_rows(const groups_job *job, const hc_rewiring *writer, uint32_t first,
                             uint32_t end) {
    const hc_matrix *old = &job->model->wiring;
    for (uint32_t row = first; row < end; row++) {
        const uint32_t own = job->inside[old->cols + row];
        for (uint32_t k = hc_row_start(old, row); k < hc_row_start(old, row + 1); k++) {
            const uint32_t column = hc_entry_column(old, k);
            if (!hc_bits_zero(old->values[k]) &&
                (own == HC_NO_PLACE || job->inside[column] != own)) {
                hc_rewire_add(writer, job->map[column], old->values[k]);
            }
        }
        if (job->crosses[old->cols + row]) {
            hc_rewire_end_row(writer);
        }
    }
}

static void groups_wire_outside(const groups_job *job, hc_matrix *wiring, hc_arena *arena) {
    const hc_model *model = job->model;
    const hc_matrix *old = &model->wiring;
    uint32_t cols = 0;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        cols = groups_number(job, groups_at(job, &i), false, cols);
    }
    for (uint32_t column = old->cols - model->inputs; column < old->cols; column++) {
        job->map[column] = cols++;
    }
    hc_rewiring writer;
    if (!hc_rewire_open(&writer, wiring, cols, old->rows, hc_count_entries(old, 0, old->rows),
                        arena)) {
        return;
    }
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        const hc_group group = groups_at(job, &i);
        for (const uint32_t *at = group.members; at < group.members + group.count; at++) {
            groups_copy_rows(job, &writer, job->first[*at].inputs, job->first[*at + 1].inputs);
        }
    }
    groups_copy_rows(job, &writer, old->rows - model->outputs, old->rows);
}

static const char *groups_recast(const hc_model **model, const hc_recast *recast, hc_arena *arena) {
    const size_t borrowed = arena->borrowed, count = (*model)->subsystem_count;
    const size_t signals = (size_t)(*model)->wiring.cols + (*model)->wiring.rows;
    groups_job job = {.model = *model, .recast = recast};
    job.first = HC_BORROW(arena, hc_ports, count + 1);
    job.group = HC_BORROW(arena, uint32_t, count);
    job.inside = HC_BORROW(arena, uint32_t, signals);
    job.crosses = HC_BORROW(arena, bool, signals);
    job.map = HC_BORROW(arena, uint32_t, (*model)->wiring.cols);
    hc_model *closed = HC_TAKE(arena, hc_model, 1);
    hc_subsystem *list = closed ? hc_copy_model(closed, *model, 0, arena) : NULL;
    if (!list) {
        return HC_NO_MEMORY;
    }
    if (!groups_mark(&job)) {
        return "the groups must be of subsystems with modes, each in one group at most";
    }
    groups_find_crossings(&job);
    const char *fault = NULL;
    for (uint32_t g = 0; !fault && g < recast->group_count; g++) {
        fault = groups_close(&job, recast->groups[g], list, arena);
    }
    if (!fault) {
        groups_wire_outside(&job, &closed->wiring, arena);
    }
    arena->borrowed = borrowed;
    *model = closed;
    return fault;
}

const char *hc_apply_groups(hc_recast_state *state, const hc_recast *recast, hc_arena *arena) {
    state->holder = HC_NO_PLACE;
    const char *fault = groups_recast(&state->model, recast, arena);
    return fault || !state->ticks ? fault : groups_recast(&state->ticks, recast, arena);
}
