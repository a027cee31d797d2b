// Wiring by names: {"from": "pump.y[0]", "to": "tank.w[1]", "gain": -1}.
#ifndef HC_READ_CONNECTION_VALUE_H
#define HC_READ_CONNECTION_VALUE_H

#include "read/wiring_value.h"

// A block of the wiring matrix.
typedef struct hc_connection {
    const hc_json *object;
    const hc_json *gain; // a matrix; or a number or NULL, for that multiple of the identity
    uint32_t row, col;
    hc_shape shape;
} hc_connection;

// Reads the source's connections into borrowed memory, and lets `outside` grow to hold them. The
// subsystems' signals must be within HC_MAX_TOTAL.
const hc_connection *hc_read_connections(hc_document *document, const hc_wiring_source *source,
                                         const hc_model *model, hc_ports *outside, uint32_t *count);

#endif
