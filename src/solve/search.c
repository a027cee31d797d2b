// Runs ADMM on one program, in the workspace's free part.
#include "solve/state.h"

// The consensus method counts only its rounds, and not the searches that mend or explain one part.
static hc_progress *search_progress(hc_solver *solver) {
#if HC_CONSENSUS
    if (solver->options.method == HC_METHOD_CONSENSUS) {
        return (void *)(solver->arena.memory + solver->program_mark);
    }
#endif
    return &solver->progress;
}

static void search_fill(hc_solver *solver) {
    hc_search *search = &solver->search;
    hc_program *program = &search->program;
    hc_real *state = (void *)(solver->arena.memory + solver->arena.used);
    hc_real *work = state + program->state_reals;
    hc_program_fill(program, search->emit, search->context, state);
    hc_admm_start(&search->admm, program, &solver->options, search_progress(solver), work,
                  work + hc_admm_work(program, &solver->options));
    search->admm.goal = search->goal;
    solver->stage = hc_search_resume;
    if (search->on_start) {
        search->on_start(solver);
        hc_program_share(program);
    }
    hc_log_search(solver);
}

static void search_refill(hc_solver *solver) {
    hc_search *search = &solver->search;
    hc_program_fill(&search->program, search->emit, search->context, search->program.state);
    solver->stage = hc_search_resume;
}

static void search_describe(hc_solver *solver) {
    hc_search *search = &solver->search;
    hc_program *program = &search->program;
    hc_arena *arena = &solver->arena;
    hc_plan_clear(solver);
    solver->stage = search->on_end;
    if (HC_CONSENSUS && solver->options.method == HC_METHOD_CONSENSUS) {
        hc_arena_take(arena, 1, sizeof(hc_progress));
    }
    if (hc_program_outline(program, search->emit, search->context, arena) &&
        hc_program_analyse(program, arena)) {
        const size_t reals = hc_size_add(hc_size_add(program->state_reals, program->factor_reals),
                                         hc_admm_work(program, &solver->options));
        if (reals <= (arena->size - arena->used) / sizeof(hc_real)) {
            solver->stage = search_fill;
        }
    }
}

void hc_search_begin(hc_solver *solver, hc_emitter emit, void *context, hc_stage *on_point,
                     hc_stage *on_end) {
    hc_search *search = &solver->search;
    search->emit = emit;
    search->context = context;
    search->goal = (hc_admm_goal){0};
    search->on_start = NULL;
    search->on_point = on_point;
    search->on_end = on_end;
    search->end = HC_ADMM_BUSY;
    search->points = 0;
    solver->consensus = NULL;
    solver->stage = search_describe;
#if HC_CONSENSUS
    if (solver->options.method == HC_METHOD_CONSENSUS &&
        (!solver->on_real_side || solver->network.scope.kind == HC_SCOPE_NETWORK)) {
        solver->stage = hc_consensus_begin;
    }
#endif
}

void hc_search_stop(hc_solver *solver) {
    solver->search.end = HC_ADMM_INFEASIBLE;
    solver->stage = solver->search.on_end;
}

void hc_search_resume(hc_solver *solver) {
#if HC_CONSENSUS
    if (solver->consensus) {
        solver->stage = hc_consensus_resume;
        return;
    }
#endif
    hc_search *search = &solver->search;
    solver->phase = search->admm.sweep < HC_SWEEP_ITERATE ? HC_PHASE_FACTOR : HC_PHASE_ITERATE;
    const hc_admm_event event = hc_admm_step(&search->admm);
    if (event > HC_ADMM_BUSY && event < HC_ADMM_LIMIT) {
        hc_log_epoch(solver);
    }
    if (event == HC_ADMM_POINT) {
        search->points++;
        solver->stage = search->on_point;
        solver->point_waits = !solver->options.anytime;
    } else if (event == HC_ADMM_REFILL) {
        solver->stage = search_refill;
    } else if (event == HC_ADMM_LIMIT) {
        hc_finish_early(solver, "the iteration limit was reached");
    } else if (event > HC_ADMM_LIMIT) {
        search->end = event;
        solver->stage = search->on_end;
    }
}

bool hc_search_storage_is_definite(const hc_solver *solver, uint32_t index) {
    const hc_network *network = &solver->network;
    const hc_part *part = &network->parts[index];
    bool definite = true;
    for (uint32_t k = 0; definite && k < hc_part_storage_count(network, part); k++) {
        definite = hc_admm_is_definite(&solver->search.admm, hc_part_variable(network, part, k));
    }
    return definite;
}
