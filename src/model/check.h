// Checks on a model and on what is asked of it, with messages that name the place.
#ifndef HC_MODEL_CHECK_H
#define HC_MODEL_CHECK_H

#include "base/arena.h"
#include "hycert/certificate.h"
#include "hycert/model.h"

// hc_model_check, borrowing from `arena` and giving all of it back. Returns HC_ERROR_WORKSPACE,
// with no diagnostic, if the arena is exhausted.
hc_error hc_check_model(const hc_model *model, hc_arena *arena, hc_diagnostic *diagnostic);

// Whether a checked model has what these properties need: outside signals, a supply rate, ...
hc_error hc_check_properties(const hc_model *model, hc_property property,
                             hc_discrete_property discrete_property, hc_diagnostic *diagnostic);

// Appends `subsystem "name"`, or `subsystem 3` for one without a name; for a group,
// `subsystems "a" + "b"`. Long names and long groups are shortened.
void hc_append_group(char *text, size_t capacity, const hc_model *model, hc_group group);

// Appends the name alone: `"name"` or `3`.
void hc_append_name(char *text, size_t capacity, const hc_model *model, uint32_t subsystem);

#endif
