// Modes from JSON. Both functions set the subsystem's modes and sizes.
#ifndef HC_READ_MODE_VALUE_H
#define HC_READ_MODE_VALUE_H

#include "read/written_mode.h"

// `written` becomes the last mode.
bool hc_read_modes(hc_document *document, const hc_json *list, hc_subsystem *subsystem,
                   hc_written_mode *written);

// One mode, from the values of HC_MODE_KEYS in `object`. `written` holds what comes by "like", in
// the sizes that the subsystem has so far, and takes the keys that are not blank.
bool hc_read_sole_mode(hc_document *document, const hc_json *object, const hc_json *const *fields,
                       hc_subsystem *subsystem, hc_written_mode *written);

#endif
