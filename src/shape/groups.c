// A task and its plant have no storage functions apart: a held output stands still, and the plant
// may be unstable. So each task takes the plant that it drives, then what it samples, and then
// what is wired to those.
// Two such loops are never joined, which would multiply their machines.
#include "shape/groups.h"

#include "model/wiring.h"
#include "recast/rewire.h"

enum {
    GROUPING_MOST_STATES = 40,
    GROUPING_FEW_MOVES = 8, // such as a plant's corners, which may multiply a task's
    GROUPING_ROUNDS = 5,
    GROUPING_TASK = 1, // what a group has; what a recast has added counts as a task
    GROUPING_PLANT = 2,
    GROUPING_LOOP = GROUPING_TASK | GROUPING_PLANT
};

#define GROUPING_NONE UINT32_MAX

// A subsystem. All but `leader` and `source` count only in a leader, and are its group's.
typedef struct grouping_node {
    uint32_t leader; // an earlier member of its group, or itself
    uint32_t source; // itself if it has modes; for a contract, a subsystem that feeds it
    uint32_t count, states, moves;
    unsigned has;
    hc_group *group;
} grouping_node;

typedef struct grouping_job {
    const hc_model *model;
    grouping_node *nodes;   // [subsystem_count]
    const uint32_t *owners; // [the wiring's columns]
    uint32_t first_added;
} grouping_job;

static uint32_t grouping_leader(const grouping_job *job, uint32_t index) {
    while (job->nodes[index].leader != index) {
        index = job->nodes[index].leader = job->nodes[job->nodes[index].leader].leader;
    }
    return index;
}

static void grouping_join(const grouping_job *job, uint32_t a, uint32_t b) {
    grouping_node *first = &job->nodes[a < b ? a : b], *second = &job->nodes[a < b ? b : a];
    second->leader = first->leader;
    first->count += second->count;
    first->states += second->states;
    first->moves *= second->moves;
    first->has |= second->has;
}

// Joins the groups at the ends of a wire, if this round does.
static void grouping_follow(const grouping_job *job, uint32_t from, uint32_t to, uint32_t round) {
    const uint32_t a = grouping_leader(job, from), b = grouping_leader(job, to);
    const grouping_node *x = &job->nodes[a], *y = &job->nodes[b];
    const bool drives = x->has == GROUPING_TASK && y->has == GROUPING_PLANT;
    const bool extends = x->has == GROUPING_LOOP && y->has != GROUPING_LOOP;
    const bool touches = (x->has | y->has) & GROUPING_TASK && (x->has & y->has) != GROUPING_LOOP;
    const bool is_sampled = job->model->subsystems[to].is_digital;
    const bool mirrors = is_sampled && from >= job->first_added;
    const bool informs = is_sampled && x->has == GROUPING_PLANT && y->has == GROUPING_LOOP;
    const bool is_due = drives || mirrors || (round > 0 && informs) || (round > 1 && extends) ||
                        (round + 1 == GROUPING_ROUNDS && touches);
    const bool fits = x->states + y->states <= GROUPING_MOST_STATES &&
                      (x->moves <= GROUPING_FEW_MOVES || y->moves <= GROUPING_FEW_MOVES) &&
                      (uint64_t)x->moves * y->moves <= UINT16_MAX;
    if (a != b && is_due && fits) {
        grouping_join(job, a, b);
    }
}

// Follows every wire. Wires pass through contracts, once a round has found what feeds those.
static void grouping_walk(const grouping_job *job, uint32_t round, bool joins) {
    const hc_model *model = job->model;
    const hc_matrix *wiring = &model->wiring;
    for (uint32_t i = 0, row = 0; i < model->subsystem_count; i++) {
        const hc_subsystem *own = &model->subsystems[i];
        const uint32_t first = hc_row_start(wiring, row);
        row += own->inputs;
        for (uint32_t k = first; k < hc_row_start(wiring, row); k++) {
            const uint32_t column = hc_entry_column(wiring, k);
            const bool is_wire = wiring->values[k] != 0 && column < wiring->cols - model->inputs;
            const uint32_t from = is_wire ? job->nodes[job->owners[column]].source : GROUPING_NONE;
            if (from != GROUPING_NONE && own->contract) {
                job->nodes[i].source = from;
            } else if (from != GROUPING_NONE && joins) {
                grouping_follow(job, from, i, round);
            }
        }
    }
}

static void grouping_start(const grouping_job *job) {
    const hc_model *model = job->model;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        const hc_subsystem *own = &model->subsystems[i];
        const uint32_t moves = hc_shape_moves(model, own);
        const bool is_task = own->is_digital || i >= job->first_added ||
                             (hc_switches_at_ticks(model, own) && own->machine);
        job->nodes[i] = (grouping_node){.leader = i,
                                        .source = own->mode_count > 0 ? i : GROUPING_NONE,
                                        .count = 1,
                                        .states = own->states,
                                        .moves = moves,
                                        .has = is_task ? GROUPING_TASK : GROUPING_PLANT};
    }
}

static void grouping_join_all(const grouping_job *job) {
    for (uint32_t i = 0, first = GROUPING_NONE; i < job->model->subsystem_count; i++) {
        if (job->nodes[i].source == i && first == GROUPING_NONE) {
            first = i;
        } else if (job->nodes[i].source == i) {
            grouping_join(job, first, i);
        }
    }
}

// Digital members come last, so that the states which no tick changes come first.
static bool grouping_write(const grouping_job *job, hc_recast *recast, hc_arena *arena) {
    const uint32_t count = job->model->subsystem_count;
    hc_group *groups = HC_TAKE(arena, hc_group, count / 2);
    uint32_t *members = HC_TAKE(arena, uint32_t, count);
    for (uint32_t k = 0, next = 0; members && k < 2 * count; k++) {
        const uint32_t i = k % count;
        grouping_node *leader = &job->nodes[grouping_leader(job, i)];
        if (leader->count > 1 && !leader->group) {
            leader->group = &groups[recast->group_count++];
            leader->group->members = members + next;
            next += leader->count;
        }
        if (leader->group && job->model->subsystems[i].is_digital == (k >= count)) {
            members[(size_t)(leader->group->members - members) + leader->group->count++] = i;
        }
    }
    recast->groups = groups;
    return members;
}

bool hc_groups_choose(hc_recast *recast, const hc_model *model, hc_grouping grouping,
                      uint32_t first_added, hc_arena *arena) {
    const size_t borrowed = arena->borrowed;
    grouping_job job = {.model = model, .first_added = first_added};
    job.nodes = HC_BORROW(arena, grouping_node, model->subsystem_count);
    job.owners = hc_column_owners(model, arena);
    if (!job.owners) {
        return false;
    }
    grouping_start(&job);
    if (grouping == HC_GROUPING_ALL) {
        grouping_join_all(&job);
    } else {
        grouping_walk(&job, 0, false);
        for (uint32_t round = 0; round < GROUPING_ROUNDS; round++) {
            grouping_walk(&job, round, true);
        }
    }
    const bool is_written = grouping_write(&job, recast, arena);
    arena->borrowed = borrowed;
    return is_written;
}
