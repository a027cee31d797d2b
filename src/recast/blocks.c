#include "recast/blocks.h"

static hc_signal *blocks_list(hc_signal *next, hc_signal first, uint32_t count) {
    for (uint32_t k = 0; k < count; k++) {
        *next++ = first + k;
    }
    return next;
}

const hc_element *hc_block_elements(const hc_coupled_model *coupled, const hc_storage_block *blocks,
                                    uint32_t count, bool with_rates, hc_arena *arena) {
    hc_element *elements = HC_TAKE(arena, hc_element, count);
    for (uint32_t k = 0; elements && k < count; k++) {
        const hc_state_signals a = coupled->states[blocks[k].first];
        const hc_state_signals b = coupled->states[blocks[k].second];
        const uint32_t signal_count = (with_rates ? 2 : 1) * (a.count + b.count);
        hc_signal *signals = HC_TAKE(arena, hc_signal, signal_count);
        if (!signals) {
            return NULL;
        }
        const uint32_t unknowns =
            blocks[k].first == blocks[k].second ? a.count * (a.count + 1) / 2 : a.count * b.count;
        elements[k] = (hc_element){HC_ELEMENT_BLOCK, k, signal_count, unknowns, signals};
        signals = blocks_list(signals, with_rates ? a.state : a.number, a.count);
        signals = blocks_list(signals, with_rates ? b.state : b.number, b.count);
        if (with_rates) {
            blocks_list(blocks_list(signals, a.rate, a.count), b.rate, b.count);
        }
    }
    return elements;
}
