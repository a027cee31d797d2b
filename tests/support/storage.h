// The value of a certificate's storage function, with none of the library's code. It knows one
// step of recasting: coordinates, the whole loop, or coupled storage.
#ifndef TESTS_SUPPORT_STORAGE_H
#define TESTS_SUPPORT_STORAGE_H

#include "hycert/certificate.h"
#include "hycert/model.h"

enum {
    STORAGE_STATES = 64
};

typedef struct storage_point {
    double x[STORAGE_STATES];             // all states, stacked
    const uint32_t *mode, *machine_state; // for each subsystem
    const double *clock;                  // the time since its mode changed
} storage_point;

static inline bool follows_machine(const hc_subsystem *own) {
    return own->machine && own->mode_count > 1 && own->switching == HC_SWITCHING_BY_MACHINE;
}

double storage_of_part(const hc_model *model, const hc_certificate *certificate, uint32_t part,
                       const storage_point *point);

// Of all parts, and the shared blocks.
double storage_total(const hc_model *model, const hc_certificate *certificate,
                     const storage_point *point);

#endif
