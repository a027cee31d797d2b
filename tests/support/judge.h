// Judges a certificate from its definition, in long double and with none of the library's code.
// It is for small models, and for the forms that judged.h knows.
#ifndef TESTS_SUPPORT_JUDGE_H
#define TESTS_SUPPORT_JUDGE_H

#include "proof.h"

// The first kind of inequality that fails.
typedef enum flaw {
    FLAW_NONE,
    FLAW_SCALE,
    FLAW_STORAGE,
    FLAW_FLOW,
    FLAW_JUMP,
    FLAW_SEGMENT,
    FLAW_CHANGE,
    FLAW_WIRING,
    FLAW_SHARED_STORAGE,
    FLAW_KINDS
} flaw;

// `part` is set to the part at fault, or to UINT32_MAX.
flaw judge_parts(const proof *judged, uint32_t *part);

flaw judge_wiring(const proof *judged);

// All of any certificate: its shared storage, its parts, then its wiring.
flaw judge_certificate(const hc_model *model, const hc_certificate *certificate);

#endif
