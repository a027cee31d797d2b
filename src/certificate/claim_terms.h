// What a claim implies, and what it takes on trust. The command and the report word both from here.
#ifndef HC_CERTIFICATE_CLAIM_TERMS_H
#define HC_CERTIFICATE_CLAIM_TERMS_H

#include "base/arena.h"
#include "certificate/claim_proof.h"
#include "hycert/certificate.h"
#include "hycert/model.h"

// What a certificate proves about the motions with d = 0.
typedef enum hc_stability {
    HC_STABILITY_MOOT = 0, // there is no real claim, or nothing that could move
    HC_STABILITY_UNPROVED,
    HC_STABILITY_ASYMPTOTIC,
    HC_STABILITY_EXPONENTIAL
} hc_stability;

// For an accepted certificate. It borrows from the arena; without the memory, nothing is proved.
hc_stability hc_stability_of(const hc_model *model, const hc_certificate *certificate,
                             hc_arena arena);

// One word, and one clause. Both are NULL for HC_STABILITY_MOOT.
const char *hc_stability_name(hc_stability stability);
const char *hc_stability_text(hc_stability stability);

// "continuous" or "discrete".
const char *hc_time_name(const hc_model *model);

// Appends the clock of the digital subsystems, such as `a tick every 0.0008 to 0.0012`.
void hc_append_clock(char *text, size_t capacity, const hc_model *model);

typedef struct hc_assumption {
    bool on_integer_side; // only that side's claim rests on it; otherwise only the real side's
    bool is_easily_missed;
    bool (*concerns)(const hc_model *model, const hc_subsystem *subsystem);
    const char *text; // a clause on the subsystems that it concerns; NULL ends the list
} hc_assumption;

extern const hc_assumption hc_assumptions[];

// Appends the names of the subsystems for which the certificate's claims rest on `assumption`, as
// in `"a", "b" and 7 more`. Returns false if there are none.
bool hc_append_concerned(char *text, size_t capacity, const hc_assumption *assumption,
                         const hc_model *model, const hc_certificate *certificate);

#endif
