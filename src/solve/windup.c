// A sector that reaches down to 0 allows y = 0 for ever. If that opens every loop around an
// integrator, its state never falls, and no proof exists.
#include "linear/linear.h"
#include "model/check.h"
#include "model/machine.h"
#include "model/wiring.h"
#include "solve/shaped.h"
#include "solve/state.h"

#include <string.h>

enum {
    WINDUP_MOST_STATES = 64 // of a subsystem whose poles are looked at
};

typedef struct windup_job {
    uint32_t *owners; // [the wiring's columns] the subsystem; subsystem_count for d
    uint32_t *rows;   // [subsystem_count + 1] where each one's inputs start
    uint32_t *queue;  // [subsystem_count]
    bool *is_seen;    // [subsystem_count + 1]
    hc_subsystem held;
    hc_linear *poles; // of `held`, or NULL
    uint32_t cutter;  // the contract that cuts it off
} windup_job;

// The supply rate on (w, 0) is 0.
static bool windup_may_cut(const hc_subsystem *own) {
    const size_t order = (size_t)own->inputs + own->outputs;
    bool cuts = own->contract && own->inputs > 0 && own->outputs > 0;
    for (size_t k = 0; cuts && k < (size_t)own->inputs * own->inputs; k++) {
        cuts = own->contract[k / own->inputs * order + k % own->inputs] == 0;
    }
    return cuts;
}

// Follows the wires back from a subsystem, but not through contracts that may cut. Returns the
// first of those, or HC_NONE if there is none or the wires lead back to the subsystem.
static uint32_t windup_find_cutter(const hc_model *model, const windup_job *job, uint32_t index) {
    uint32_t cutter = HC_NONE, count = 1;
    memset(job->is_seen, 0, model->subsystem_count * sizeof *job->is_seen);
    job->is_seen[model->subsystem_count] = true;
    job->queue[0] = index;
    for (uint32_t at = 0; at < count; at++) {
        const uint32_t *rows = job->rows + job->queue[at];
        for (uint32_t k = hc_row_start(&model->wiring, rows[0]);
             k < hc_row_start(&model->wiring, rows[1]); k++) {
            const uint32_t from = job->owners[hc_entry_column(&model->wiring, k)];
            if (model->wiring.values[k] == 0 || job->is_seen[from]) {
                continue;
            }
            if (from == index) {
                return HC_NONE;
            }
            job->is_seen[from] = true;
            if (!windup_may_cut(&model->subsystems[from])) {
                job->queue[count++] = from;
            } else if (cutter == HC_NONE) {
                cutter = from;
            }
        }
    }
    return cutter;
}

// The first mode that the subsystem can stay in, or HC_NONE.
static uint32_t windup_lasting_mode(const hc_subsystem *own) {
    for (uint32_t k = 0; hc_is_switched_by_machine(own) && k < own->machine->transition_count;
         k++) {
        if (own->machine->transitions[k].from == own->machine->transitions[k].to) {
            return (uint32_t)own->machine->transitions[k].output;
        }
    }
    return hc_is_switched_by_machine(own) ? HC_NONE : 0;
}

static hc_linear_problem windup_problem(const hc_solver *solver, const hc_subsystem *own) {
    return (hc_linear_problem){.system = own,
                               .time = own->is_digital ? HC_DISCRETE_TIME : solver->model->time,
                               .property = HC_STABILITY,
                               .tolerance = solver->options.tolerance};
}

static void windup_look_at(hc_solver *solver, windup_job *job, uint32_t index) {
    const hc_subsystem *own = &solver->model->subsystems[index];
    const uint32_t mode = windup_lasting_mode(own);
    if (own->states == 0 || own->states > WINDUP_MOST_STATES || mode == HC_NONE) {
        return;
    }
    job->cutter = windup_find_cutter(solver->model, job, index);
    job->held = *own;
    job->held.modes += mode;
    job->held.mode_count = 1;
    if (job->cutter != HC_NONE) {
        const hc_linear_problem problem = windup_problem(solver, &job->held);
        hc_clear_program(solver);
        job->poles = hc_linear_open(&problem, &solver->workspace.arena);
    }
}

static void windup_tell(hc_solver *solver, const windup_job *job, uint32_t index) {
    const hc_linear_pole *pole = &hc_linear_result_of(job->poles)->pole;
    const bool integrates = pole->marginal && pole->imaginary == 0 && pole->real > -0.5;
    HC_TELL(solver, "the contract of ");
    hc_append_name(solver->message, HC_MESSAGE_BYTES, solver->model, job->cutter);
    HC_TELL(solver, " allows a gain of 0, which opens the loop around %s in ",
            integrates ? "an integrator" : "a pole that does not decay");
    hc_append_name(solver->message, HC_MESSAGE_BYTES, solver->model, index);
    HC_TELL(solver, "; give it a lower slope above 0, for the amplitudes that occur%s",
            integrates ? ", or add anti-windup" : "");
    solver->findings.hopeless = true;
}

static hc_outcome windup_search(hc_solver *solver, hc_place *place) {
    windup_job *job = solver->own;
    if (place->cursor == solver->model->subsystem_count) {
        return HC_NO;
    }
    if (!job->poles) {
        windup_look_at(solver, job, place->cursor);
    }
    const hc_linear_outcome outcome = job->poles ? hc_linear_step(job->poles) : HC_LINEAR_GAVE_UP;
    if (outcome == HC_LINEAR_UNSTABLE) {
        windup_tell(solver, job, place->cursor);
        return HC_NO;
    }
    if (outcome != HC_LINEAR_BUSY) {
        job->poles = NULL;
        place->cursor++;
    }
    return HC_BUSY;
}

static void windup_list_ports(const hc_model *model, const windup_job *job) {
    uint32_t column = 0;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        job->rows[i + 1] = job->rows[i] + model->subsystems[i].inputs;
        for (uint32_t k = 0; k < model->subsystems[i].outputs; k++) {
            job->owners[column++] = i;
        }
    }
    while (column < model->wiring.cols) {
        job->owners[column++] = model->subsystem_count;
    }
}

static hc_error windup_open(hc_solver *solver, hc_sizing *sizing) {
    const hc_model *model = solver->model;
    hc_arena *arena = &solver->workspace.arena;
    size_t work = 0;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        const hc_linear_problem problem = windup_problem(solver, &model->subsystems[i]);
        if (problem.system->states <= WINDUP_MOST_STATES) {
            work = hc_size_max(work, hc_size_align(hc_linear_bytes(&problem)));
        }
    }
    windup_job *job = HC_TAKE(arena, windup_job, 1);
    const windup_job lists = {.owners = HC_TAKE(arena, uint32_t, model->wiring.cols),
                              .rows = HC_TAKE(arena, uint32_t, model->subsystem_count + 1),
                              .queue = HC_TAKE(arena, uint32_t, model->subsystem_count),
                              .is_seen = HC_TAKE(arena, bool, model->subsystem_count + 1)};
    sizing->needed = hc_size_max(arena->peak, hc_size_add(arena->used, work));
    if (arena->exhausted || sizing->needed > arena->size) {
        return HC_ERROR_WORKSPACE;
    }
    *job = lists;
    windup_list_ports(model, job);
    solver->own = job;
    solver->workspace.program_mark = arena->used;
    solver->progress.workspace_bytes = sizing->needed;
    return HC_OK;
}

const hc_proof hc_proof_of_windup = {
    .name = "a loop that a saturation opens", .open = windup_open, .search = windup_search};
