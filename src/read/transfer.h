// From a matrix of transfer functions to states.
#ifndef HC_READ_TRANSFER_H
#define HC_READ_TRANSFER_H

#include "read/written_mode.h"

// What a realisation's states stand for.
typedef struct hc_transfer_layout {
    uint32_t states, inputs, outputs;
    const uint32_t *roles; // [states]: equal where two have the same blocks on the same signals
} hc_transfer_layout;

// Sets `mode` from written num and den. A den of one entry serves all.
bool hc_realise_transfer(hc_document *document, const hc_written_mode *written,
                         hc_transfer_layout *layout, hc_mode *mode);

#endif
