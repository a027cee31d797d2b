// At most m misses in k ticks means that the last k - m hits all lie within k ticks. So a state is
// the past since the oldest of those hits, such as "HHMH". There are k choose m, and no machine
// has fewer.
#include "read/miss_machine.h"

#include "model/check.h"
#include "model/machine.h"
#include "read/name_index.h"

#include <string.h>

#define PAST_NONE UINT32_MAX

enum {
    PAST_MAX_BYTES = 1 << 26 // of all names
};

typedef struct past_graph {
    uint32_t count;
    const char **names;
    uint32_t (*next)[2]; // after a hit, and after a miss or PAST_NONE
    hc_name_index index;
} past_graph;

// k choose m, or some number past any limit.
static uint64_t past_count(hc_misses misses) {
    const uint32_t hits = misses.window - misses.most;
    uint64_t count = 1;
    for (uint32_t i = 0; i < hits && i < misses.most && count <= UINT32_MAX; i++) {
        count = count * (misses.window - i) / (i + 1);
    }
    return count;
}

// The number of this past, which is new or known; PAST_NONE if memory is short.
static uint32_t past_number(hc_document *document, past_graph *graph, const char *past) {
    hc_name_slot *slot = hc_names_slot(&graph->index, past);
    if (!slot->name) {
        char *name = HC_JSON_TAKE(document, char, strlen(past) + 1);
        if (!name) {
            return PAST_NONE;
        }
        graph->names[graph->count] = memcpy(name, past, strlen(past) + 1);
        *slot = (hc_name_slot){name, graph->count++};
    }
    return slot->number;
}

// The first state has only hits behind it, so it allows every run that another does.
static bool past_explore(hc_document *document, hc_misses misses, past_graph *graph) {
    const size_t count = (size_t)past_count(misses);
    char *past = HC_JSON_BORROW(document, char, (size_t)misses.window + 2);
    graph->names = HC_JSON_TAKE(document, const char *, count);
    graph->next =
        hc_json_granted(document, hc_arena_borrow(document->arena, count, sizeof *graph->next));
    if (!past || !graph->names || !graph->next ||
        !hc_names_open(&graph->index, count, document->arena)) {
        return hc_json_out_of_memory(document);
    }
    if (misses.most == misses.window) {
        graph->names[graph->count++] = "any";
        return true;
    }
    past_number(document, graph, memset(past, 'H', misses.window - misses.most));
    for (uint32_t q = 0; q < graph->count && document->error == HC_OK; q++) {
        const size_t length = strlen(graph->names[q]);
        memcpy(past, graph->names[q], length);
        memcpy(past + length, "H", sizeof "H");
        graph->next[q][0] = past_number(document, graph, strchr(past + 1, 'H'));
        past[length] = 'M';
        graph->next[q][1] = length < misses.window ? past_number(document, graph, past) : PAST_NONE;
    }
    return document->error == HC_OK;
}

// "own state/past", with the past varying fastest.
static const char *const *past_product_names(hc_document *document, const hc_machine *own,
                                             const past_graph *graph) {
    const char **names =
        HC_JSON_TAKE(document, const char *, (size_t)own->state_count * graph->count);
    for (size_t i = 0; names && i < (size_t)own->state_count * graph->count; i++) {
        const char *state = own->state_names[i / graph->count],
                   *past = graph->names[i % graph->count];
        const size_t bytes = strlen(state) + strlen(past) + sizeof "/";
        char *name = HC_JSON_TAKE(document, char, bytes);
        if (!name) {
            return NULL;
        }
        hc_append(name, bytes, "%s/%s", state, past);
        names[i] = name;
    }
    return names;
}

// Writes what one of the task's own transitions becomes, and returns the end.
static hc_transition *past_combine(const hc_subsystem *task, hc_transition own,
                                   const past_graph *graph, hc_transition *next) {
    const bool picks = hc_is_switched_by_machine(task);
    for (uint32_t q = 0; q < graph->count; q++) {
        const uint32_t from = own.from * graph->count + q, to = own.to * graph->count;
        for (uint32_t mode = 0; mode < (picks ? 1 : task->mode_count); mode++) {
            *next++ = (hc_transition){from, to + graph->next[q][0], own.input,
                                      picks ? own.output : (int32_t)mode};
        }
        if (graph->next[q][1] != PAST_NONE) {
            *next++ =
                (hc_transition){from, to + graph->next[q][1], own.input, (int32_t)task->mode_count};
        }
    }
    return next;
}

// A hit is always allowed, and a miss in (k - 1) choose (m - 1) states.
static bool past_check_size(hc_document *document, hc_misses misses, uint64_t own_transitions,
                            uint64_t hits_each, uint64_t *transitions) {
    const uint64_t count = past_count(misses);
    if (count > HC_MAX_TRANSITIONS) {
        hc_json_report(document, misses.place,
                       "%u misses in %u ticks need a machine past the limit of %d states; a "
                       "shorter window with as many misses covers them",
                       misses.most, misses.window, HC_MAX_TRANSITIONS);
        document->error = HC_ERROR_TOO_LARGE;
        return false;
    }
    *transitions = own_transitions * (count * hits_each + count * misses.most / misses.window);
    return hc_json_within(document, misses.place, *transitions, HC_MAX_TRANSITIONS,
                          "machine transitions") &&
           hc_json_within(document, misses.place, count * misses.window, PAST_MAX_BYTES,
                          "ticks in the machine's states");
}

const hc_machine *hc_miss_machine(hc_document *document, const hc_subsystem *task, hc_misses misses,
                                  bool keeps_inputs) {
    static const hc_transition stay = {0};
    static const hc_machine idle = {.state_count = 1, .transition_count = 1, .transitions = &stay};
    const bool picks = hc_is_switched_by_machine(task);
    const hc_machine *own = picks || (keeps_inputs && task->machine) ? task->machine : &idle;
    const size_t borrowed = document->arena->borrowed;
    past_graph graph = {0};
    uint64_t count = 0;
    if (!past_check_size(document, misses, own->transition_count, picks ? 1 : task->mode_count,
                         &count) ||
        !past_explore(document, misses, &graph)) {
        return NULL;
    }
    hc_machine *machine = HC_JSON_TAKE(document, hc_machine, 1);
    hc_transition *transitions = HC_JSON_TAKE(document, hc_transition, (size_t)count);
    const char *const *names =
        own == &idle ? graph.names : past_product_names(document, own, &graph);
    if (!machine || !transitions || !names) {
        return NULL;
    }
    *machine = (hc_machine){own->state_count * graph.count,
                            names,
                            own->initial * graph.count,
                            own->inputs,
                            (uint32_t)count,
                            transitions};
    for (uint32_t t = 0; t < own->transition_count; t++) {
        transitions = past_combine(task, own->transitions[t], &graph, transitions);
    }
    document->arena->borrowed = borrowed;
    return machine;
}
