// Walks the product of the machines from their initial states, keeping the steps with mu = 0.
// Then, for each such step with zeta != 0, looks for a way back to its start.
#include "model/cycle.h"

#include "base/text.h"
#include "model/places.h"
#include "model/wiring.h"

#include <string.h>

enum {
    CYCLE_MAX_WORK = 1 << 22, // numbers looked at, in each of the two stages
    CYCLE_MAX_BYTES = 1 << 20,
    CYCLE_STEPS_A_NODE = 2, // room, on average
    CYCLE_STEPS_SHOWN = 8,
    CYCLE_MACHINES_SHOWN = 3
};

// A column of the wiring, whose value is chosen anew in each step. Outside inputs come first, so
// machine number k is choice k + discrete.inputs. In every list here, 0 stands for none.
typedef struct cycle_choice {
    const hc_machine *machine; // or NULL for an outside input
    uint32_t subsystem, first_row;
    uint32_t tried;               // letters or transitions, the current one included
    uint32_t first_due, next_due; // 1 + the machines whose inputs are known once this is chosen
} cycle_choice;

// A combination of machine states. Nodes count from 1.
typedef struct cycle_node {
    uint32_t first_step, end_step;
    uint32_t first_hashed, next_hashed;
    uint32_t search, toward, queued; // the last search that met it, and that search's links
} cycle_node;

typedef struct cycle_step {
    uint32_t to;
    uint32_t source; // a machine that makes zeta nonzero,
    int32_t output;  // and its output; 0 if zeta is 0
} cycle_step;

typedef struct cycle_walk {
    const hc_discrete *discrete;
    uint32_t machines, room, node_count, step_count;
    int32_t work_left;
    cycle_choice *choices; // [wiring.cols]
    int32_t *values;       // [wiring.cols]: p, then mu
    cycle_node *nodes;     // [room]
    uint32_t *states;      // [room * machines]
    cycle_step *steps;     // [room * CYCLE_STEPS_A_NODE]
} cycle_walk;

static uint32_t *cycle_states(const cycle_walk *walk, uint32_t node) {
    return walk->states + (size_t)node * walk->machines;
}

// A row of the wiring times the values, modulo 2^64, which is exact for a checked machine's input.
// `source` becomes a column that adds to it.
static uint64_t cycle_row(cycle_walk *walk, uint32_t row, uint32_t *source) {
    const hc_matrix *wiring = &walk->discrete->wiring;
    uint64_t sum = 0;
    for (uint32_t k = hc_row_start(wiring, row); k < hc_row_start(wiring, row + 1); k++) {
        uint32_t column = hc_entry_column(wiring, k);
        int64_t term = (int64_t)(int32_t)wiring->values[k] * walk->values[column];
        *source = term != 0 ? column : *source;
        sum += (uint64_t)term;
        walk->work_left -= walk->work_left > 0;
    }
    return sum;
}

static const hc_transition *cycle_transition(const cycle_choice *choice) {
    return &choice->machine->transitions[choice->tried - 1];
}

static bool cycle_inputs_agree(cycle_walk *walk, uint32_t due) {
    for (uint32_t unused = 0; due > 0; due = walk->choices[due - 1].next_due) {
        const cycle_choice *choice = &walk->choices[due - 1];
        for (uint32_t i = 0; i < choice->machine->inputs; i++) {
            if (cycle_row(walk, choice->first_row + i, &unused) !=
                (uint64_t)cycle_transition(choice)->input[i]) {
                return false;
            }
        }
    }
    return true;
}

// Moves a choice to its next value that fits the earlier ones, if it has one.
static bool cycle_choose(cycle_walk *walk, uint32_t depth, uint32_t node, bool silent) {
    cycle_choice *choice = &walk->choices[depth];
    const hc_machine *machine = choice->machine;
    uint32_t count = machine ? machine->transition_count : walk->discrete->alphabets[depth].count;
    while (choice->tried++ < count && walk->work_left-- > 0) {
        if (machine) {
            uint32_t column = depth - walk->discrete->inputs;
            walk->values[column] = cycle_transition(choice)->output;
            walk->states[column] = cycle_transition(choice)->to;
            if (cycle_transition(choice)->from == cycle_states(walk, node)[column] &&
                cycle_inputs_agree(walk, choice->first_due)) {
                return true;
            }
        } else {
            int32_t letter = walk->discrete->alphabets[depth].letters[choice->tried - 1];
            walk->values[walk->machines + depth] = letter;
            if (!silent || letter == 0) {
                return true;
            }
        }
    }
    choice->tried = 0;
    return false;
}

// The node with the states that are in node 0's place, or 0 if it is new and there is no room.
static uint32_t cycle_find_node(cycle_walk *walk) {
    uint32_t hash = 0;
    for (uint32_t k = 0; k < walk->machines; k++) {
        hash = hash * 1000003U + walk->states[k];
    }
    size_t bytes = walk->machines * sizeof *walk->states;
    uint32_t *link = &walk->nodes[hash % walk->room].first_hashed;
    for (; *link && walk->work_left-- > 0; link = &walk->nodes[*link].next_hashed) {
        if (memcmp(cycle_states(walk, *link), walk->states, bytes) == 0) {
            return *link;
        }
    }
    if (*link || walk->node_count == walk->room) {
        return 0;
    }
    memcpy(cycle_states(walk, walk->node_count), walk->states, bytes);
    return *link = walk->node_count++;
}

static void cycle_keep_step(cycle_walk *walk, uint32_t to) {
    cycle_step *step = &walk->steps[walk->step_count++];
    step->to = to;
    uint32_t rows = walk->discrete->wiring.rows;
    for (uint32_t row = rows - walk->discrete->outputs; row < rows && !step->output; row++) {
        step->output = cycle_row(walk, row, &step->source) != 0 ? walk->values[step->source] : 0;
    }
}

// Takes every step out of `node`; or, if `silent`, takes and keeps those with mu = 0.
static void cycle_expand(cycle_walk *walk, uint32_t node, bool silent) {
    for (uint32_t depth = 1; depth > 0;) {
        if (!cycle_choose(walk, depth - 1, node, silent)) {
            depth--;
        } else if (depth < walk->discrete->wiring.cols) {
            depth++;
        } else {
            walk->work_left -= (int32_t)walk->machines;
            uint32_t to = cycle_find_node(walk);
            if (silent && to && walk->step_count < walk->room * CYCLE_STEPS_A_NODE) {
                cycle_keep_step(walk, to);
            }
        }
    }
}

// Silent steps go first, so that a walk that is cut short has closed the cycles that it entered.
static void cycle_explore(cycle_walk *walk) {
    for (uint32_t silent = 1, any = 1; any < walk->node_count && walk->work_left > 0;) {
        if (silent == walk->node_count) {
            cycle_expand(walk, any++, false);
            continue;
        }
        walk->nodes[silent].first_step = walk->step_count;
        cycle_expand(walk, silent, true);
        walk->nodes[silent++].end_step = walk->step_count;
    }
}

// A breadth-first search from the end of step `index` back to `start`. If it succeeds, `toward`
// leads round the cycle.
static bool cycle_close(cycle_walk *walk, uint32_t start, uint32_t index) {
    cycle_node *nodes = walk->nodes;
    uint32_t last = walk->steps[index].to;
    nodes[last].search = index + 1;
    nodes[last].toward = start;
    nodes[last].queued = 0;
    for (uint32_t node = last; node && node != start; node = nodes[node].queued) {
        for (uint32_t s = nodes[node].first_step; s < nodes[node].end_step; s++) {
            cycle_node *next = &nodes[walk->steps[s].to];
            walk->work_left--;
            if (next->search != index + 1) {
                next->search = index + 1;
                next->toward = node;
                next->queued = 0;
                last = nodes[last].queued = walk->steps[s].to;
            }
        }
    }
    if (nodes[start].search != index + 1) {
        return false;
    }
    uint32_t after = start; // the links point backwards: turn them round
    for (uint32_t node = nodes[start].toward, before = 0; node != start; node = before) {
        before = nodes[node].toward;
        nodes[node].toward = after;
        after = node;
    }
    nodes[start].toward = after;
    return true;
}

static bool cycle_moves(const cycle_walk *walk, uint32_t start, uint32_t k) {
    uint32_t node = walk->nodes[start].toward;
    while (node != start && cycle_states(walk, node)[k] == cycle_states(walk, start)[k]) {
        node = walk->nodes[node].toward;
    }
    return node != start;
}

static void cycle_append_course(char *text, size_t capacity, const cycle_walk *walk, uint32_t start,
                                uint32_t k) {
    const hc_machine *machine = walk->choices[walk->discrete->inputs + k].machine;
    bool moves = cycle_moves(walk, start, k);
    hc_append(text, capacity, moves ? " goes round " : " stays in state ");
    hc_append_state(text, capacity, machine, cycle_states(walk, start)[k]);
    for (uint32_t node = start, shown = 1; moves; shown++) {
        bool cut = shown == CYCLE_STEPS_SHOWN && walk->nodes[node].toward != start;
        node = cut ? start : walk->nodes[node].toward;
        hc_append(text, capacity, cut ? " -> ... -> " : " -> ");
        hc_append_state(text, capacity, machine, cycle_states(walk, node)[k]);
        moves = node != start;
    }
}

static void cycle_describe(char *text, size_t capacity, const hc_model *model,
                           const cycle_walk *walk, uint32_t start, const cycle_step *step) {
    const cycle_choice *machines = walk->choices + walk->discrete->inputs;
    hc_append(text, capacity, "the discrete gain is infinite: on outside input 0, subsystem ");
    hc_append_name(text, capacity, model, machines[step->source].subsystem);
    hc_append(text, capacity, " outputs %d %s as it", (int)step->output,
              step->to == start ? "for ever" : "again and again");
    cycle_append_course(text, capacity, walk, start, step->source);
    for (uint32_t k = 0, shown = 1; k < walk->machines && shown < CYCLE_MACHINES_SHOWN; k++) {
        if (k != step->source && cycle_moves(walk, start, k)) {
            hc_append(text, capacity, shown++ == 1 ? ", while " : " and ");
            hc_append_name(text, capacity, model, machines[k].subsystem);
            cycle_append_course(text, capacity, walk, start, k);
        }
    }
}

// Lists the machines, each with the choice that completes its input, and their initial states.
static void cycle_list_machines(cycle_walk *walk, const hc_model *model) {
    const hc_matrix *wiring = &walk->discrete->wiring;
    cycle_choice *machines = walk->choices + walk->discrete->inputs;
    for (uint32_t i = 0, k = 0, row = 0; k < walk->machines; i++) {
        const hc_machine *machine = model->subsystems[i].machine;
        if (!machine) {
            continue;
        }
        machines[k].machine = machine;
        machines[k].subsystem = i;
        machines[k].first_row = row;
        row += machine->inputs;
        uint32_t last = k;
        for (uint32_t e = hc_row_start(wiring, machines[k].first_row);
             e < hc_row_start(wiring, row); e++) {
            uint32_t column = hc_entry_column(wiring, e);
            if (wiring->values[e] != 0 && column > last && column < walk->machines) {
                last = column;
            }
        }
        walk->states[k] = machine->initial;
        machines[k].next_due = machines[last].first_due;
        machines[last].first_due = walk->discrete->inputs + ++k;
    }
}

static bool cycle_open(cycle_walk *walk, const hc_discrete *discrete, hc_arena arena) {
    uint32_t columns = discrete->wiring.cols;
    *walk = (cycle_walk){.discrete = discrete,
                         .machines = columns - discrete->inputs,
                         .node_count = 1,
                         .work_left = CYCLE_MAX_WORK};
    walk->choices = HC_BORROW(&arena, cycle_choice, columns);
    walk->values = HC_BORROW(&arena, int32_t, columns);
    size_t left = arena.size - arena.used - arena.borrowed;
    size_t each = sizeof(cycle_node) + CYCLE_STEPS_A_NODE * sizeof(cycle_step) +
                  walk->machines * sizeof(uint32_t);
    // An even number of nodes needs no padding.
    walk->room = (uint32_t)((left < CYCLE_MAX_BYTES ? left : CYCLE_MAX_BYTES) / each) & ~1U;
    walk->nodes = HC_BORROW(&arena, cycle_node, walk->room);
    walk->states = HC_BORROW(&arena, uint32_t, walk->room * walk->machines);
    walk->steps = HC_BORROW(&arena, cycle_step, walk->room * CYCLE_STEPS_A_NODE);
    return !arena.exhausted && walk->room > 0 && walk->machines > 0;
}

bool hc_find_endless_output(const hc_model *model, hc_arena *arena, char *text, size_t capacity) {
    cycle_walk walk;
    if (!model->discrete || capacity == 0 || !cycle_open(&walk, model->discrete, *arena)) {
        return false;
    }
    cycle_list_machines(&walk, model);
    cycle_find_node(&walk);
    cycle_explore(&walk);
    walk.work_left = CYCLE_MAX_WORK;
    for (uint32_t node = 1; node < walk.node_count; node++) {
        for (uint32_t s = walk.nodes[node].first_step; s < walk.nodes[node].end_step; s++) {
            if (walk.steps[s].output != 0 && walk.work_left > 0 && cycle_close(&walk, node, s)) {
                text[0] = '\0';
                cycle_describe(text, capacity, model, &walk, node, &walk.steps[s]);
                return true;
            }
        }
    }
    return false;
}
