// From E x' = A x + B w to x' = E^-1 A x + E^-1 B w, in the same coordinates.
#ifndef HC_READ_DESCRIPTOR_H
#define HC_READ_DESCRIPTOR_H

#include "read/written_mode.h"

// Sets `mode` from written matrices, which it shares if E is absent or the identity. Errors name
// `place`.
bool hc_realise_matrices(hc_document *document, const hc_json *place, const hc_subsystem *sizes,
                         const hc_written_mode *written, hc_mode *mode);

#endif
