// The names of subsystems and machine states in messages.
#ifndef HC_MODEL_PLACES_H
#define HC_MODEL_PLACES_H

#include "hycert/certificate.h"
#include "hycert/model.h"

// Room for any one name, as the functions below write it.
#define HC_NAME_BYTES 56

// Appends `subsystem "name"`, or `subsystem 3` for one without a name; for a group,
// `subsystems "a" + "b"`. Long names and long groups are shortened.
void hc_append_group(char *text, size_t capacity, const hc_model *model, hc_group group);

// Appends the name alone: `"name"` or `3`.
void hc_append_name(char *text, size_t capacity, const hc_model *model, uint32_t subsystem);

// The same without quotes.
void hc_append_bare_name(char *text, size_t capacity, const hc_model *model, uint32_t subsystem);

// Appends a machine state's `"name"` or `3`.
void hc_append_state(char *text, size_t capacity, const hc_machine *machine, uint32_t state);

// Puts `subsystem "name": ` before the diagnostic's message, and returns `error`. An exhausted
// arena has no message, and gets none.
hc_error hc_blame_subsystem(hc_diagnostic *diagnostic, hc_error error, const hc_model *model,
                            uint32_t subsystem);

#endif
