// A mode whose entries are known to an enclosure.
#ifndef HC_READ_ENCLOSED_MODE_H
#define HC_READ_ENCLOSED_MODE_H

#include "enclosure/enclosure.h"
#include "read/written_mode.h"

// A double as a result, however small. It is not fit to be an operand.
static inline hc_enclosure hc_exactly(double x) {
    return (hc_enclosure){x, 0, 0};
}

// An entry of a mode's [A B; C D], as a result.
hc_enclosure hc_enclosed_entry(const hc_subsystem *sizes, const hc_mode *mode, size_t row,
                               size_t col);

// Borrows a zero [A B; C D] of the subsystem's sizes, within the limits. Errors name `place`.
hc_enclosure *hc_borrow_enclosed_mode(hc_document *document, const hc_json *place,
                                      const hc_subsystem *sizes);

// Sets `mode` to the nearest doubles, with a remainder unless they are exact.
bool hc_round_enclosed_mode(hc_document *document, const hc_json *place, const hc_subsystem *sizes,
                            const hc_enclosure *enclosed, hc_mode *mode);

#endif
