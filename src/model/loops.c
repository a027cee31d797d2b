// Algebraic loops: cycles of machines that each answer their input within the same tick.
#include "base/text.h"
#include "model/machine.h"
#include "model/places.h"
#include "model/wiring.h"

enum {
    LOOP_NAMES_SHOWN = 4
};

typedef struct loop_node {
    uint32_t subsystem;
    uint32_t entry, end; // the wiring entries that feed it and are still to be followed
    bool open;           // its output depends on its input, and it may yet be on a loop
    bool on_path;
} loop_node;

// The output ignores the input if, in every state, each input occurs with each output.
static bool loop_feeds_through(const hc_machine *machine, hc_arena *arena) {
    size_t borrowed = arena->borrowed;
    uint32_t *sorted = HC_BORROW(arena, uint32_t, machine->transition_count);
    uint32_t *inputs_of_state = HC_BORROW(arena, uint32_t, machine->state_count);
    if (arena->exhausted) {
        return false;
    }
    for (uint32_t i = hc_sort_transitions(machine, HC_BY_STATE | HC_BY_INPUT, sorted); i-- > 0;) {
        inputs_of_state[machine->transitions[sorted[i]].from]++;
    }
    uint64_t pairs = 0;
    for (uint32_t i = hc_sort_transitions(machine, HC_BY_STATE | HC_BY_OUTPUT, sorted); i-- > 0;) {
        pairs += inputs_of_state[machine->transitions[sorted[i]].from];
    }
    uint32_t found = hc_sort_transitions(machine, HC_BY_STATE | HC_BY_INPUT | HC_BY_OUTPUT, sorted);
    arena->borrowed = borrowed;
    return found != pairs;
}

// Each machine on the path is fed by the next, and the last by `first`.
static hc_error loop_report(const hc_model *model, const loop_node *nodes, const uint32_t *path,
                            uint32_t length, uint32_t first, hc_diagnostic *diagnostic) {
    if (!diagnostic) {
        return HC_ERROR_MODEL;
    }
    char *text = diagnostic->message;
    hc_fail(diagnostic, HC_ERROR_MODEL, "the integer wiring has an algebraic loop: ");
    hc_append_name(text, HC_MESSAGE_BYTES, model, nodes[first].subsystem);
    uint32_t shown = 1;
    do {
        length--;
        if (shown < LOOP_NAMES_SHOWN || path[length] == first) {
            hc_append(text, HC_MESSAGE_BYTES, shown > LOOP_NAMES_SHOWN ? " -> ... -> " : " -> ");
            hc_append_name(text, HC_MESSAGE_BYTES, model, nodes[path[length]].subsystem);
        }
        shown++;
    } while (path[length] != first);
    hc_append(text, HC_MESSAGE_BYTES, "; each output depends on the same tick's input");
    return HC_ERROR_MODEL;
}

// A depth-first search against the flow of signals.
static hc_error loop_search(const hc_model *model, loop_node *nodes, uint32_t count, uint32_t *path,
                            hc_diagnostic *diagnostic) {
    const hc_matrix *wiring = &model->discrete->wiring;
    for (uint32_t start = 0; start < count; start++) {
        path[0] = start;
        for (uint32_t length = nodes[start].open ? 1 : 0; length > 0;) {
            loop_node *node = &nodes[path[length - 1]];
            node->open = node->on_path = node->entry < node->end;
            if (!node->open) {
                length--;
                continue;
            }
            uint32_t source = hc_entry_column(wiring, node->entry);
            if (wiring->values[node->entry++] == 0 || source >= count || !nodes[source].open) {
                continue;
            }
            if (nodes[source].on_path) {
                return loop_report(model, nodes, path, length, source, diagnostic);
            }
            path[length++] = source;
        }
    }
    return HC_OK;
}

hc_error hc_check_loops(const hc_model *model, hc_arena *arena, hc_diagnostic *diagnostic) {
    const hc_matrix *wiring = &model->discrete->wiring;
    uint32_t count = wiring->cols - model->discrete->inputs;
    loop_node *nodes = HC_BORROW(arena, loop_node, count);
    uint32_t *path = HC_BORROW(arena, uint32_t, count);
    for (uint32_t i = 0, row = 0, node = 0; node < count && !arena->exhausted; i++) {
        const hc_machine *machine = model->subsystems[i].machine;
        if (machine) {
            nodes[node++] = (loop_node){.subsystem = i,
                                        .entry = hc_row_start(wiring, row),
                                        .end = hc_row_start(wiring, row + machine->inputs),
                                        .open = loop_feeds_through(machine, arena)};
            row += machine->inputs;
        }
    }
    if (arena->exhausted) {
        return HC_ERROR_WORKSPACE;
    }
    return loop_search(model, nodes, count, path, diagnostic);
}
