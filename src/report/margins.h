// How much room each part has in its own inequalities.
#ifndef HC_REPORT_MARGINS_H
#define HC_REPORT_MARGINS_H

#include "base/arena.h"
#include "hycert/certificate.h"
#include "hycert/model.h"

#define HC_LEAST_MARGIN 1e-8

// For each part of an accepted separable certificate, the largest m up to 1, within 2 %, for which
// the same P and S hold with the part's outputs scaled by 1 - m and by 1 + m. It is 0 if that is
// below HC_LEAST_MARGIN, and negative for a contract. Returns NULL if the arena is exhausted, or
// once `is_urgent`, which may be NULL, says so.
const double *hc_part_margins(const hc_model *model, const hc_certificate *certificate,
                              bool (*is_urgent)(void), hc_arena *arena);

#endif
