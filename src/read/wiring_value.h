// A wiring, of the real or of the integer signals, from "M" or from "connections".
#ifndef HC_READ_WIRING_VALUE_H
#define HC_READ_WIRING_VALUE_H

#include "model/wiring.h"
#include "read/matrix_value.h"

#define HC_SOLE_NAME "system" // of the subsystem in a file of one system

typedef struct hc_wiring_source {
    const hc_json *object;               // which holds the two that follow
    const hc_json *matrix, *connections; // or NULL
    bool integer_side;
    bool states_inputs, states_outputs; // if not, the connections decide how many there are
} hc_wiring_source;

// Reads the wiring of the model's subsystems, in compressed rows without zeros. `outside` counts
// the outside signals, and grows where the source does not state them.
bool hc_read_wiring(hc_document *document, const hc_wiring_source *source, const hc_model *model,
                    hc_ports *outside, hc_matrix *wiring);

// w = d and z = y, for a model of one subsystem. Sets its inputs, outputs and wiring.
bool hc_wire_directly(hc_document *document, hc_model *model);

#endif
