#include "admm/compact.h"
#include "solve/consensus.h"
#include "solve/log.h"
#include "solve/state.h"

static bool search_has_consensus(const hc_solver *solver) {
    return HC_CONSENSUS && solver->options.method == HC_METHOD_CONSENSUS;
}

// The consensus method counts only its rounds. A search that mends or explains one part then counts
// in front of its program.
static hc_progress *search_progress(hc_solver *solver) {
    const hc_workspace *workspace = &solver->workspace;
    return search_has_consensus(solver)
               ? (void *)(workspace->arena.memory + workspace->program_mark)
               : &solver->progress;
}

static bool search_describe(hc_solver *solver) {
    hc_search *search = &solver->search;
    hc_program *program = &search->program;
    hc_arena *arena = &solver->workspace.arena;
    hc_clear_program(solver);
    if (search_has_consensus(solver)) {
        hc_arena_take(arena, 1, sizeof(hc_progress));
    }
    if (!hc_program_outline(program, search->emit, search->context, arena) ||
        !hc_program_analyse(program, arena)) {
        return false;
    }
    if (solver->options.compact) {
        hc_program_compact(program);
    }
    const size_t reals = hc_size_add(hc_size_add(program->state_reals, program->factor_reals),
                                     hc_admm_work(program, &solver->options));
    return reals <= (arena->size - arena->used) / sizeof(hc_real);
}

static void search_fill(hc_solver *solver) {
    hc_search *search = &solver->search;
    hc_program *program = &search->program;
    const hc_arena *arena = &solver->workspace.arena;
    hc_real *state = (void *)(arena->memory + arena->used);
    hc_real *work = state + program->state_reals;
    hc_program_fill(program, search->emit, search->context, state);
    hc_admm_start(&search->admm, program, &solver->options, search_progress(solver), work,
                  work + hc_admm_work(program, &solver->options));
    search->admm.goal = search->goal;
    if (search->warm) {
        search->warm(solver);
        search->admm.goal.warm = true;
        hc_program_share(program);
    }
    hc_log_search(solver);
}

static hc_search_event search_iterate(hc_solver *solver) {
    hc_search *search = &solver->search;
    solver->phase = search->admm.sweep < HC_SWEEP_ITERATE ? HC_PHASE_FACTOR : HC_PHASE_ITERATE;
    const hc_admm_event event = hc_admm_step(&search->admm);
    if (event > HC_ADMM_BUSY && event < HC_ADMM_LIMIT) {
        hc_log_epoch(solver);
    }
    if (event == HC_ADMM_POINT) {
        search->points++;
        return HC_SEARCH_POINT;
    }
    if (event == HC_ADMM_REFILL) {
        search->phase = HC_SEARCH_REFILLING;
    }
    if (event > HC_ADMM_LIMIT) {
        return hc_search_stop(search, event);
    }
    return event == HC_ADMM_LIMIT ? HC_SEARCH_CUT : HC_SEARCH_BUSY;
}

void hc_search_begin(hc_solver *solver, hc_emitter emit, void *context) {
    hc_search *search = &solver->search;
    const bool whole_side =
        !solver->check.on_real_side || solver->network->scope.kind == HC_SCOPE_NETWORK;
    search->emit = emit;
    search->context = context;
    search->goal = (hc_admm_goal){0};
    search->warm = NULL;
    search->phase =
        search_has_consensus(solver) && whole_side ? HC_SEARCH_AGREEING : HC_SEARCH_DESCRIBING;
    search->end = HC_ADMM_BUSY;
    search->points = 0;
    search->consensus = NULL;
}

hc_search_event hc_search_step(hc_solver *solver) {
    hc_search *search = &solver->search;
    if (search->phase == HC_SEARCH_ITERATING) {
        return search_iterate(solver);
    }
    if (HC_CONSENSUS && search->phase == HC_SEARCH_AGREEING) {
        return hc_consensus_step(solver);
    }
    if (search->phase == HC_SEARCH_ENDED) {
        return HC_SEARCH_OVER;
    }
    if (search->phase == HC_SEARCH_DESCRIBING) {
        search->phase = HC_SEARCH_FILLING;
        return search_describe(solver) ? HC_SEARCH_BUSY : hc_search_stop(search, HC_ADMM_BUSY);
    }
    if (search->phase == HC_SEARCH_FILLING) {
        search_fill(solver);
    } else {
        hc_program_fill(&search->program, search->emit, search->context, search->program.state);
    }
    search->phase = HC_SEARCH_ITERATING;
    return HC_SEARCH_BUSY;
}

bool hc_search_storage_is_definite(const hc_solver *solver, uint32_t index) {
    const hc_network *network = solver->network;
    const hc_part *part = &network->parts[index];
    bool definite = true;
    for (uint32_t k = 0; definite && k < hc_part_storage_count(network, part); k++) {
        definite = !hc_part_tests_storage(network, part, k) ||
                   hc_admm_is_definite(&solver->search.admm, hc_part_variable(network, part, k));
    }
    return definite;
}

void hc_search_weigh_parts(const hc_solver *solver) {
    const hc_program *program = &solver->search.program;
    hc_part *parts = solver->network->parts;
    hc_real largest = HC_REAL_MIN;
    for (uint32_t k = 0; k < program->lmi_count; k++) {
        if (program->lmis[k].tag != HC_NO_INDEX) {
            largest = hc_max(hc_admm_weight(&solver->search.admm, &program->lmis[k]), largest);
        }
    }
    for (uint32_t k = 0; k < program->lmi_count; k++) {
        if (program->lmis[k].tag != HC_NO_INDEX) {
            hc_part *part = &parts[program->lmis[k].tag];
            const float weight =
                (float)(hc_admm_weight(&solver->search.admm, &program->lmis[k]) / largest);
            part->weight = weight > part->weight ? weight : part->weight;
        }
    }
}
