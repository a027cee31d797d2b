// One transfer function, and exact tests of what two have in common. A test that cannot be sure
// says no.
#ifndef HC_READ_FRACTION_H
#define HC_READ_FRACTION_H

#include "read/enclosed_mode.h"

// feedthrough + rest / den, in falling powers and in borrowed memory. The arrays hold results,
// as from hc_exactly.
typedef struct hc_fraction {
    uint32_t degree;
    hc_enclosure feedthrough;
    hc_enclosure *rest; // [degree]
    double *den;        // [degree + 1], with 1 <= den[0] < 2
} hc_fraction;

// For a proper num / den. Errors name `place`.
bool hc_fraction_open(hc_document *document, const hc_json *place, hc_polynomial num,
                      hc_polynomial den, hc_fraction *fraction);

// x / den[0]
hc_enclosure hc_fraction_over_lead(const hc_fraction *fraction, hc_enclosure x);

// Whether the denominator of `part` divides that of `whole`. `scratch` has whole->degree + 1
// entries.
bool hc_fraction_divides(const hc_fraction *part, const hc_fraction *whole, hc_enclosure *scratch);

// If it does: coefficient `index` of the numerator that part's rest has over whole's denominator,
// made monic. `scratch` must be as hc_fraction_divides has left it.
hc_enclosure hc_fraction_numerator(const hc_fraction *part, const hc_fraction *whole,
                                   const hc_enclosure *scratch, uint32_t index);

// above / below, or zeros while it is not known.
typedef struct hc_ratio {
    double above, below;
} hc_ratio;

// Whether b's rest / den is `ratio` times a's. Sets an unknown ratio, if a's is not zero.
bool hc_fraction_is_multiple(const hc_fraction *b, const hc_fraction *a, hc_ratio *ratio);

#endif
