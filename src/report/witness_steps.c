#include "report/witness_steps.h"

#include "base/text.h"

#include <math.h>

double hc_step_duration(const hc_witness *witness, uint32_t step) {
    return witness->step_count > 1 ? witness->steps[step].duration : witness->steps[0].tick;
}

double hc_witness_period(const hc_witness *witness) {
    double period = 0;
    for (uint32_t k = 0; k < witness->step_count; k++) {
        period += hc_step_duration(witness, k);
    }
    return period;
}

uint32_t hc_step_rounds(const hc_witness *witness, uint32_t step) {
    const double tick = witness->steps[step].tick;
    return tick > 0 ? (uint32_t)fmin(fmax(round(hc_step_duration(witness, step) / tick), 1), 1e9)
                    : 1;
}

bool hc_has_choice(const hc_witness *witness, const hc_model *model, uint32_t subsystem) {
    return model->subsystems[subsystem].mode_count > 1 &&
           witness->steps[0].modes[subsystem] != HC_NO_MODE;
}

bool hc_changes_mode(const hc_witness *witness, uint32_t subsystem) {
    bool changes = false;
    for (uint32_t k = 1; k < witness->step_count; k++) {
        changes = changes || witness->steps[k].modes[subsystem] != witness->steps->modes[subsystem];
    }
    return changes;
}

double hc_contract_gain(const hc_witness *witness, uint32_t subsystem) {
    return witness->contract_gains ? witness->contract_gains[subsystem] : (double)NAN;
}

void hc_append_mode(char *text, size_t capacity, const hc_subsystem *subsystem, uint32_t mode) {
    if (!subsystem->has_misses) {
        hc_append(text, capacity, "%u", (unsigned)mode);
    } else if (mode + 1 == subsystem->mode_count) {
        hc_append(text, capacity, "miss");
    } else if (subsystem->mode_count == 2) {
        hc_append(text, capacity, "hit");
    } else {
        hc_append(text, capacity, "hit %u", (unsigned)mode);
    }
}
