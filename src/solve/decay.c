// Decay: a bisection on the bound, from that of the slowest motion. Each try is a solver of its
// own, for the stability of the slowed model. They take turns in two slots, one of which keeps the
// best certificate.
#include "admm/cost.h"
#include "shape/bracket.h"
#include "solve/create.h"
#include "solve/meter.h"
#include "solve/shaped.h"

#include <math.h>
#include <string.h>

enum {
    DECAYING_TRIES = 3 // in a usual bisection, as searches to an optimum
};

typedef struct decaying_search {
    hc_options options; // of each try, but for its bound
    hc_bracket bracket;
    double slowest;             // the rate of the slowest motion, or infinite
    double allowance;           // of work
    hc_witness_search *witness; // while that search goes on
    unsigned char *slots;
    size_t slot_bytes;
    uint32_t spare;
    hc_solver *attempt; // the try that is under way, or NULL
    double rate;        // that it is to prove
    hc_progress before; // the counts when it began
    hc_meter meter;
} decaying_search;

static void decaying_take_witness(hc_solver *solver, decaying_search *search,
                                  const hc_witness *witness) {
    if (witness && (witness->kind == HC_WITNESS_DECAY || witness->kind == HC_WITNESS_GROWTH)) {
        search->slowest = search->bracket.refused = -witness->growth_rate;
        solver->witness = witness;
    }
}

static hc_outcome decaying_end(hc_solver *solver, const decaying_search *search) {
    const bool has_best = solver->check.has_best;
    solver->progress.converged =
        has_best && hc_bracket_is_near(&search->bracket, search->bracket.refused);
    solver->progress.tight = has_best && hc_bracket_is_near(&search->bracket, search->slowest);
    solver->progress.improvable = has_best && !solver->progress.tight;
    solver->findings.hopeless = search->slowest <= 0;
    if (solver->findings.hopeless) {
        HC_TELL(solver, "there is a motion that does not decay, as far as doubles can tell");
    } else if (!has_best && solver->check.on_real_side) {
        HC_TELL(solver, "no storage function shows any decay");
    }
    return hc_answer(has_best);
}

// A try at the target must prove that very number, and not its image through a logarithm.
static bool decaying_begin_try(hc_solver *solver, decaying_search *search) {
    hc_arena arena = {.memory = search->slots + search->spare * search->slot_bytes,
                      .size = search->slot_bytes};
    hc_sizing sizing = {.real_bytes = sizeof(hc_real), .commit = true};
    search->rate = hc_bracket_next(&search->bracket);
    search->options.target = search->rate == search->bracket.target
                                 ? solver->options.target
                                 : hc_bound_of(solver->model->time, search->rate);
    search->options.iteration_limit = solver->options.iteration_limit - solver->progress.iterations;
    search->before = solver->progress;
    search->meter = (hc_meter){0};
    const bool has_enough = hc_check_has_enough(solver) && !solver->options.tighten;
    const bool is_spent = search->bracket.proved > 0 && solver->findings.work > search->allowance;
    if (search->rate > 0 && !has_enough && !is_spent &&
        hc_create(solver->model, &search->options, &arena, &sizing) == HC_OK) {
        search->attempt = (void *)arena.memory;
    }
    return search->attempt;
}

static void decaying_follow(hc_solver *solver, const decaying_search *search) {
    const hc_progress *inner = &search->attempt->progress;
    hc_progress *progress = &solver->progress;
    progress->iterations = search->before.iterations + inner->iterations;
    progress->factorisations = search->before.factorisations + inner->factorisations;
    progress->primal_residual = inner->primal_residual;
    progress->dual_residual = inner->dual_residual;
    solver->phase = search->attempt->phase;
}

static hc_outcome decaying_end_try(hc_solver *solver, decaying_search *search) {
    const hc_solver *attempt = search->attempt;
    const bool is_proved = attempt->status == HC_CERTIFIED;
    search->attempt = NULL;
    if (attempt->limit == HC_LIMIT_ITERATIONS) {
        return HC_CUT;
    }
    if (!attempt->check.on_real_side) { // no bound mends the integer side
        solver->check.on_real_side = false;
        memcpy(solver->message, attempt->message, HC_MESSAGE_BYTES);
        return HC_NO;
    }
    if (is_proved) { // the verifier has accepted it
        solver->check.best = attempt->check.best;
        solver->check.has_best = solver->progress.has_estimate = true;
        solver->progress.estimate = attempt->check.best.bound;
        search->spare ^= 1;
    }
    solver->findings.work += search->meter.work;
    hc_bracket_record(&search->bracket, search->rate, is_proved);
    return HC_BUSY;
}

static hc_outcome decaying_step(hc_solver *solver, hc_place *place) {
    decaying_search *search = solver->own;
    hc_solver *attempt = search->attempt;
    (void)place;
    if (search->witness) {
        if (!hc_witness_advance(search->witness)) {
            decaying_take_witness(solver, search, hc_witness_result(search->witness));
            search->witness = NULL;
        }
        return HC_BUSY;
    }
    if (!attempt) {
        return decaying_begin_try(solver, search) ? HC_BUSY : decaying_end(solver, search);
    }
    attempt->phase = HC_PHASE_SETUP;
    hc_plan_step(attempt);
    hc_meter_follow(&search->meter, attempt, false);
    decaying_follow(solver, search);
    const bool goes_on = attempt->status == HC_RUNNING && !attempt->findings.is_final;
    return goes_on ? HC_BUSY : decaying_end_try(solver, search);
}

static const hc_proof decaying_proof = {.name = "decay", .search = decaying_step};

// A try's size hardly depends on its bound: only an entry that the bound cancels can change it.
static hc_error decaying_size_slot(hc_solver *solver, decaying_search *search, hc_sizing *sizing) {
    hc_arena *whole = &solver->workspace.arena;
    hc_arena arena = {.memory = whole->memory + whole->used, .size = whole->size - whole->used};
    hc_sizing own = {.real_bytes = sizing->real_bytes, .diagnostic = sizing->diagnostic};
    search->options.target = 1 / sqrt(3);
    const hc_error error = hc_create(solver->model, &search->options, &arena, &own);
    whole->peak = hc_size_max(whole->peak, hc_size_add(whole->used, arena.peak));
    const hc_solver *attempt = (void *)arena.memory;
    if (error == HC_OK && attempt->network) {
        solver->findings.price = DECAYING_TRIES * hc_admm_predict_flops(&attempt->search.program);
    }
    search->slot_bytes = hc_size_align(hc_size_add(own.needed, own.needed / 16));
    return error;
}

static void decaying_open_bracket(hc_solver *solver, decaying_search *search,
                                  const hc_order *order) {
    const hc_options *options = &solver->options;
    const hc_time time = solver->model->time;
    search->slowest = HUGE_VAL;
    search->allowance = order->allowance;
    search->bracket = (hc_bracket){.time = time,
                                   .tolerance = options->tolerance,
                                   .proved = order->best ? hc_rate_of(time, order->best->bound) : 0,
                                   .refused = HUGE_VAL,
                                   .target = options->stop_at_target && options->target > 0
                                                 ? hc_rate_of(time, options->target)
                                                 : 0};
    decaying_take_witness(solver, search, order->witness);
}

hc_error hc_decay_open(hc_solver *solver, const hc_order *order, hc_sizing *sizing) {
    hc_arena *arena = &solver->workspace.arena;
    const hc_witness_options wanted = {.decay = true, .quick = !solver->options.tighten};
    decaying_search *search = HC_TAKE(arena, decaying_search, 1);
    if (!search) {
        return HC_ERROR_WORKSPACE;
    }
    search->options = solver->options;
    search->options.stop_at_target = false;
    search->options.anytime = true;
    const hc_error error = decaying_size_slot(solver, search, sizing);
    if (error != HC_OK) {
        return error;
    }
    unsigned char *memory = arena->memory + arena->used;
    size_t bytes = 0;
    const bool seeks =
        order->is_first && hc_witness_size(solver->model, &wanted, memory,
                                           arena->size - arena->used, &bytes, NULL) == HC_OK;
    bytes = seeks ? hc_size_align(bytes) : 0;
    sizing->needed =
        hc_size_add(hc_size_add(arena->used, bytes), hc_size_multiply(search->slot_bytes, 2));
    if (!sizing->commit || sizing->needed > arena->size) {
        return sizing->commit ? HC_ERROR_WORKSPACE : HC_OK;
    }
    if (seeks) {
        hc_witness_create(&search->witness, solver->model, &wanted, memory, bytes, NULL);
    }
    search->slots = memory + bytes;
    decaying_open_bracket(solver, search, order);
    solver->own = search;
    solver->progress.workspace_bytes = sizing->needed;
    solver->options.proof = &decaying_proof;
    solver->options.discrete_property = HC_DISCRETE_NONE; // each try has the integer side
    hc_plan_start(solver);
    return HC_OK;
}
