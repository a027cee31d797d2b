// Units for signals that no balancing has seen: each takes the size of the row that defines it.
#ifndef HC_LMI_SIGNAL_UNITS_H
#define HC_LMI_SIGNAL_UNITS_H

#include "lmi/scales.h"

#include <math.h>

static inline double hc_size_or(double size, double otherwise) {
    return size > 0 && size < HUGE_VAL ? size : otherwise;
}

// The size of a row of the wiring, given as a signal, on the columns' units.
double hc_row_size(const hc_scales *scales, uint32_t signal);

// Sets the units of the inputs and outputs of all subsystems with modes or a contract. The states
// and all other signals have theirs.
void hc_fit_signal_units(const hc_scales *scales);

#endif
