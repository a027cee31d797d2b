#include "consensus/agent.h"

#include <string.h>

enum {
    AGENT_VECTORS = 3, // curvature, centre and anchor
    // An agent's own reals are counted at their widest, so that one build can size another.
    AGENT_BYTES = sizeof(hc_agent) + (sizeof(double) - sizeof(hc_real)) * 2 * HC_ADMM_REALS
};

static const hc_options agent_options = {.iteration_limit = UINT32_MAX};

// Describes the program, raises needs->shared, and returns the bytes of the agent's numbers.
static size_t agent_describe(hc_program *program, hc_emitter emit, void *context, size_t real_bytes,
                             hc_arena *arena, hc_agent_needs *needs) {
    if (!hc_program_outline(program, emit, context, arena) || !hc_program_analyse(program, arena)) {
        return 0;
    }
    const size_t work = hc_size_add(hc_admm_work(program, &agent_options), program->factor_reals);
    needs->shared = hc_size_max(needs->shared, hc_size_align(hc_size_multiply(work, real_bytes)));
    const size_t vectors = hc_size_multiply(AGENT_VECTORS, hc_program_unknowns(program));
    return hc_size_align(hc_size_multiply(hc_size_add(program->state_reals, vectors), real_bytes));
}

void hc_agent_measure(hc_emitter emit, void *context, size_t real_bytes, hc_arena *arena,
                      hc_agent_needs *needs) {
    const size_t start = arena->used;
    hc_program program;
    const size_t numbers = agent_describe(&program, emit, context, real_bytes, arena, needs);
    const size_t described = hc_size_align(AGENT_BYTES) + (arena->used - start);
    needs->lasting = hc_size_add(needs->lasting, hc_size_add(described, numbers));
    arena->used = start;
}

hc_agent *hc_agent_open(hc_emitter emit, void *context, hc_arena *arena, hc_agent_needs *needs) {
    hc_agent *agent = hc_arena_take(arena, 1, AGENT_BYTES);
    if (!agent) {
        return NULL;
    }
    hc_program *program = &agent->program;
    const size_t bytes = agent_describe(program, emit, context, sizeof(hc_real), arena, needs);
    hc_real *state = hc_arena_take(arena, 1, bytes);
    if (!state) {
        return NULL;
    }
    hc_program_fill(program, emit, context, state);
    agent->curvature = state + program->state_reals;
    agent->centre = agent->curvature + hc_program_unknowns(program);
    agent->anchor = agent->centre + hc_program_unknowns(program);
    for (uint32_t v = 0; v < program->variable_count; v++) {
        const size_t n = program->variables[v].order;
        for (size_t i = 0; i < n; i++) {
            hc_variable_entries(program, v)[hc_packed_row(n, i) + i] = HC_REAL(0.5);
        }
    }
    hc_program_share(program);
    return agent;
}

void hc_engine_open(hc_engine *engine, void *work) {
    *engine = (hc_engine){.options = agent_options, .work = work};
}

uint32_t hc_agent_order(const hc_agent *agent) {
    uint32_t order = 0;
    for (uint32_t k = 0; k < agent->program.lmi_count; k++) {
        order += agent->program.lmis[k].order;
    }
    return order;
}

// A walk through a variable's packed entries.
typedef struct agent_entry {
    size_t order, i, j;
    size_t at;     // by hc_variable_offset
    hc_real *x;    // the unknown
    double factor; // X_ij over the unknown
    double weight; // of the unknown's square in |X|^2
} agent_entry;

static agent_entry agent_first_entry(const hc_agent *agent, uint32_t variable) {
    const hc_program *program = &agent->program;
    return (agent_entry){.order = program->variables[variable].order,
                         .at = hc_variable_offset(program, variable),
                         .x = hc_variable_entries(program, variable),
                         .factor = 2,
                         .weight = 4};
}

static void agent_next_entry(agent_entry *entry) {
    if (++entry->j == entry->order) {
        entry->j = ++entry->i;
    }
    entry->at++;
    entry->x++;
    entry->factor = entry->i == entry->j ? 2 : 1;
    entry->weight = 2 * entry->factor;
}

#define AGENT_EACH_ENTRY(entry, agent, variable)                                                   \
    for (agent_entry entry = agent_first_entry(agent, variable); (entry).i < (entry).order;        \
         agent_next_entry(&(entry)))

void hc_agent_recentre(const hc_agent *agent) {
    for (uint32_t v = 0; v < agent->program.variable_count; v++) {
        AGENT_EACH_ENTRY(entry, agent, v) {
            agent->anchor[entry.at] = *entry.x;
        }
    }
}

void hc_agent_smooth(const hc_agent *agent, uint32_t variable, double smoothing) {
    AGENT_EACH_ENTRY(entry, agent, variable) {
        agent->curvature[entry.at] = (hc_real)(entry.weight * smoothing);
        agent->centre[entry.at] = agent->anchor[entry.at];
    }
}

void hc_agent_pull(const hc_agent *agent, uint32_t variable, const double *penalty,
                   const double *target) {
    AGENT_EACH_ENTRY(entry, agent, variable) {
        const double before = (double)agent->curvature[entry.at];
        const double added = entry.weight * penalty[entry.i] * penalty[entry.j];
        const double aim = target[entry.i * entry.order + entry.j] / entry.factor;
        agent->curvature[entry.at] = (hc_real)(before + added);
        agent->centre[entry.at] =
            (hc_real)((before * (double)agent->centre[entry.at] + added * aim) / (before + added));
    }
}

double hc_agent_drift(const hc_agent *agent, uint32_t variable) {
    double moved = 0, size = 0;
    AGENT_EACH_ENTRY(entry, agent, variable) {
        const double x = (double)*entry.x, step = x - (double)agent->anchor[entry.at];
        moved += entry.weight * step * step;
        size += entry.weight * x * x;
    }
    return sqrt(moved) * sqrt(size);
}

void hc_agent_read(const hc_agent *agent, uint32_t variable, double *X) {
    AGENT_EACH_ENTRY(entry, agent, variable) {
        X[entry.i * entry.order + entry.j] = entry.factor * (double)*entry.x;
        X[entry.j * entry.order + entry.i] = entry.factor * (double)*entry.x;
    }
}

void hc_agent_write(const hc_agent *agent, uint32_t variable, const double *X) {
    AGENT_EACH_ENTRY(entry, agent, variable) {
        *entry.x = (hc_real)(X[entry.i * entry.order + entry.j] / entry.factor);
    }
    hc_program_share(&agent->program);
}

void hc_agent_begin(hc_agent *agent, hc_engine *engine, double barrier) {
    hc_admm *admm = &agent->admm;
    if (!admm->program) {
        hc_admm_start(admm, &agent->program, &engine->options, &engine->progress, engine->work,
                      engine->work + hc_admm_work(&agent->program, &engine->options));
        admm->goal = (hc_admm_goal){.curvature = agent->curvature, .centre = agent->centre};
    }
    hc_admm_aim(admm, (hc_real)barrier);
}

bool hc_agent_is_solved(const hc_agent *agent) {
    return agent->admm.schedule.end == HC_ADMM_CONVERGED;
}

bool hc_agent_step(hc_agent *agent) {
    return hc_admm_step(&agent->admm) < HC_ADMM_LIMIT;
}
