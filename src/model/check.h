// Checks on a model and on what is asked of it, with messages that name the place.
#ifndef HC_MODEL_CHECK_H
#define HC_MODEL_CHECK_H

#include "base/arena.h"
#include "hycert/certificate.h"
#include "hycert/model.h"

// What a checked model stays within. Its counts, and the sizes of its own matrices in bytes,
// then fit 32 bits. The square of a total, such as a front's order, need not.
enum {
    HC_MAX_SUBSYSTEMS = 1 << 20,
    HC_MAX_ORDER = 1 << 12,       // states, inputs or outputs of one subsystem or supply rate
    HC_MAX_MODES = 1 << 16,       // of one subsystem
    HC_MAX_TRANSITIONS = 1 << 20, // of one machine; also its states, and an alphabet's letters
    HC_MAX_TOTAL = 1 << 24,       // states of the network; rows or columns of a wiring
    HC_MAX_ENTRIES = 1 << 26      // stored in a wiring
};

// The first part of the check, which takes no memory and reads no real number: pointers, sizes
// and the wiring's structure.
hc_error hc_check_shapes(const hc_model *model, hc_diagnostic *diagnostic);

// hc_model_check, borrowing from `arena` and giving all of it back. Returns HC_ERROR_WORKSPACE,
// with no diagnostic, if the arena is exhausted.
hc_error hc_check_model(const hc_model *model, hc_arena *arena, hc_diagnostic *diagnostic);

// Whether a checked model has what these properties need: outside signals, a supply rate, ...
hc_error hc_check_properties(const hc_model *model, hc_property property,
                             hc_discrete_property discrete_property, hc_diagnostic *diagnostic);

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
