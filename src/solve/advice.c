#include "solve/advice.h"

#include "model/check.h"
#include "solve/state.h"

enum {
    ADVICE_LEAST_SHORTENED = 10240 // bytes
};

#define ADVICE_TELL(...) hc_append(diagnostic->message, HC_MESSAGE_BYTES, __VA_ARGS__)

void hc_append_bytes(char *text, size_t capacity, size_t bytes, bool round_up) {
    static const char units[][4] = {"KiB", "MiB", "GiB", "TiB"};
    if (bytes < ADVICE_LEAST_SHORTENED) {
        hc_append(text, capacity, "%zu bytes", bytes);
        return;
    }
    size_t unit = 0;
    for (; bytes >> 20 > 0 && unit < 3; unit++) {
        bytes = bytes / 1024 + (round_up && bytes % 1024 > 0);
    }
    const size_t tenths = (hc_size_multiply(bytes, 10) + (round_up ? 1023 : 0)) / 1024;
    hc_append(text, capacity, "%zu.%zu %s", tenths / 10, tenths % 10, units[unit]);
}

// About the reals of a part: a factor for each storage matrix, and some matrices for each move.
static float advice_reals(const hc_network *network, const hc_part *part) {
    const float states = (float)part->shape.states;
    const float signals = (float)(part->shape.inputs + part->shape.outputs);
    const float unknowns = (states * (states + 1) + signals * (signals + 1)) / 2;
    const float moves =
        (float)part->shape.move_count * (float)(hc_part_segments(network, part) + 1);
    return (float)hc_part_storage_count(network, part) * unknowns * unknowns / 2 +
           4 * moves * (states + signals) * (states + signals);
}

static const char *advice_remedy(const hc_network *network, const hc_part *part) {
    if (hc_part_segments(network, part) > 1) {
        return "fewer segments of its dwell time take less";
    }
    if (part->group.count > 1) {
        return "a smaller merge takes less";
    }
    if (part->shape.storage_count > 1) {
        return "a machine with fewer states takes less";
    }
    return part->shape.move_count > 1
               ? "that grows as the fourth power of the states, so reduce or split it"
               : "split it; or where nothing switches, the whole-loop proof takes far less";
}

void hc_advise_on_memory(const hc_solver *solver, size_t given, hc_diagnostic *diagnostic) {
    const hc_network *network = solver ? solver->network : NULL;
    const size_t needed = diagnostic->needed_bytes;
    diagnostic->message[0] = '\0';
    ADVICE_TELL("the memory has ");
    hc_append_bytes(diagnostic->message, HC_MESSAGE_BYTES, given, false);
    ADVICE_TELL(", and %s", solver ? "" : "at least ");
    hc_append_bytes(diagnostic->message, HC_MESSAGE_BYTES, needed, true);
    if (needed >= ADVICE_LEAST_SHORTENED) {
        ADVICE_TELL(" (%zu bytes)", needed);
    }
    ADVICE_TELL(" are needed");
    if (solver && !network && solver->options.proof->recasting) {
        ADVICE_TELL(", for the whole loop, whose memory grows as the square of all its states; the "
                    "coupled proof takes less where there are many small subsystems");
    }
    if (!network) {
        return;
    }
    const hc_part *largest = network->parts;
    for (uint32_t i = 1; i < network->part_count; i++) {
        if (advice_reals(network, &network->parts[i]) > advice_reals(network, largest)) {
            largest = &network->parts[i];
        }
    }
    if (network->part_count > 0 && advice_reals(network, largest) > (float)needed / 32) {
        ADVICE_TELL(", above all for ");
        hc_append_group(diagnostic->message, HC_MESSAGE_BYTES, solver->model, largest->group);
        ADVICE_TELL(" (states: %u, signals: %u, modes: %u); %s", (unsigned)largest->shape.states,
                    (unsigned)(largest->shape.inputs + largest->shape.outputs),
                    (unsigned)largest->shape.move_count, advice_remedy(network, largest));
    } else {
        ADVICE_TELL(", for the network as a whole%s",
                    solver->options.reach > 1 ? "; a smaller reach takes less" : "");
    }
}
