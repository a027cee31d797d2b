// What the words and the pictures both need to know of a witness's steps.
#ifndef HC_REPORT_WITNESS_STEPS_H
#define HC_REPORT_WITNESS_STEPS_H

#include "hycert/witness.h"

// How long a step lasts. One that is held counts as one tick, if it has any.
double hc_step_duration(const hc_witness *witness, uint32_t step);
double hc_witness_period(const hc_witness *witness);

// The ticks of the digital subsystems in a step; 1 without them.
uint32_t hc_step_rounds(const hc_witness *witness, uint32_t step);

// Whether the subsystem has several modes, and the witness does not leave it out.
bool hc_has_choice(const hc_witness *witness, const hc_model *model, uint32_t subsystem);
bool hc_changes_mode(const hc_witness *witness, uint32_t subsystem);

// The linear gain that stands in for a contract, or NaN.
double hc_contract_gain(const hc_witness *witness, uint32_t subsystem);

// Appends `3`, or for a task that can miss `hit`, `hit 3` or `miss`.
void hc_append_mode(char *text, size_t capacity, const hc_subsystem *subsystem, uint32_t mode);

#endif
