// Warnings about what a file may give, though it has no effect on any claim.
#ifndef HC_READ_IDLE_KEYS_H
#define HC_READ_IDLE_KEYS_H

#include "hycert/model.h"
#include "json/json.h"

// The values that a subsystem gives itself, or NULL.
typedef struct hc_switching_keys {
    const hc_json *modes, *machine, *switching, *dwell;
} hc_switching_keys;

// For a subsystem whose machine is checked. All return false only if memory is short.
bool hc_warn_of_idle_keys(hc_document *document, hc_switching_keys keys,
                          const hc_subsystem *subsystem, bool has_integer_side);

// For a "dwell" that a subsystem gives, or NULL, once the model's clock is known.
bool hc_warn_of_idle_dwell(hc_document *document, const hc_json *dwell,
                           const hc_subsystem *subsystem, hc_tick tick);

// For a model that does not state its time, in which a Ts makes a subsystem software.
bool hc_warn_of_software_alone(hc_document *document, const hc_model *model);

// `place` is the model's "discrete".
bool hc_warn_of_idle_side(hc_document *document, const hc_json *place, const hc_model *model);

#endif
