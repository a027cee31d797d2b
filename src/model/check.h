// Checks on a model and on what is asked of it, with messages that name the place.
#ifndef HC_MODEL_CHECK_H
#define HC_MODEL_CHECK_H

#include "base/arena.h"
#include "hycert/certificate.h"
#include "model/places.h"
#include "model/shapes.h"

// hc_model_check, borrowing from `arena` and giving all of it back. Returns HC_ERROR_WORKSPACE,
// with no diagnostic, if the arena is exhausted.
hc_error hc_check_model(const hc_model *model, hc_arena *arena, hc_diagnostic *diagnostic);

// Whether a checked model has what these properties need: outside signals, a supply rate, ...
hc_error hc_check_properties(const hc_model *model, hc_property property,
                             hc_discrete_property discrete_property, hc_diagnostic *diagnostic);

#endif
