// How each property's supply rate falls apart into terms on the outside signals.
#ifndef HC_MODEL_PROPERTIES_H
#define HC_MODEL_PROPERTIES_H

#include "hycert/certificate.h"

// Which elements the outside signals form.
typedef enum hc_outside {
    HC_OUTSIDE_REMOVED, // none: d is 0 and z is ignored
    HC_OUTSIDE_SINGLY,  // one for each d_j, and one for each z_j
    HC_OUTSIDE_PAIRED,  // one for each pair (d_j, z_j)
    HC_OUTSIDE_JOINTLY  // one for all of (d, z)
} hc_outside;

hc_outside hc_outside_of(hc_property property);
hc_outside hc_discrete_outside_of(hc_discrete_property property);

#endif
