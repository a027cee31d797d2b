// Variables of a MAT file that are not read, though they plainly belong to its model.
#ifndef HC_READ_MAT_STRAYS_H
#define HC_READ_MAT_STRAYS_H

#include "read/mat_variables.h"

// Fails at the first, by name. One that only may belong gets a warning.
bool hc_check_strays(hc_document *document, const hc_saved *saved, const hc_subsystem *sizes,
                     bool knows_time);

#endif
