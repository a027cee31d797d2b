// The motion behind a witness, in sentences: its switching, its ticks and its input.
#ifndef HC_REPORT_WITNESS_MOTION_H
#define HC_REPORT_WITNESS_MOTION_H

#include "hycert/witness.h"

enum {
    HC_WITNESS_DIGITS = 4
};

// Each sentence ends in a newline. Long sequences and long lists of subsystems are shortened.
void hc_append_motion(char *text, size_t capacity, const hc_witness *witness,
                      const hc_model *model);

#endif
