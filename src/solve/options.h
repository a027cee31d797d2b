// The check on a caller's options.
#ifndef HC_SOLVE_OPTIONS_H
#define HC_SOLVE_OPTIONS_H

#include "hycert/solver.h"

// Whether each option is in its range. The model is not needed for that.
hc_error hc_check_options(const hc_options *options, hc_diagnostic *diagnostic);

#endif
