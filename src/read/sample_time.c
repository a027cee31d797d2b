#include "read/sample_time.h"

#include "io/decimal.h"

#include <math.h>

bool hc_periods_agree(double a, double b) {
    return fabs(a - b) <= 1e-6 * a;
}

bool hc_sample_time_join(hc_sample_time *known, hc_sample_time other) {
    if (!known->name || (known->seconds < 0 && other.seconds > 0)) {
        *known = (hc_sample_time){other.name, other.seconds, known->is_static};
    }
    return !other.name || (hc_time_of(*known) == hc_time_of(other) &&
                           (other.seconds < 0 || hc_periods_agree(other.seconds, known->seconds)));
}

bool hc_sample_time_state(hc_document *document, const hc_json *place, hc_sample_time stated,
                          hc_sample_time *known) {
    const hc_decimal own = hc_decimal_exact(stated.seconds, HC_ROUND_NEAREST);
    if (stated.seconds == HC_STATIC_SAMPLE_TIME) {
        known->is_static = true;
        return true;
    }
    if (stated.seconds < 0 && stated.seconds != HC_SOME_SAMPLE_TIME) {
        return HC_JSON_FAIL(document, place, "%s%sexpected " HC_SAMPLE_TIMES ", found %s",
                            place ? "" : stated.name, place ? "" : ": ", own.text);
    }
    if (hc_sample_time_join(known, stated)) {
        return true;
    }
    const hc_decimal other = hc_decimal_exact(known->seconds, HC_ROUND_NEAREST);
    return HC_JSON_FAIL(document, place,
                        "%s is %s and %s is %s, but both mean the sample time; keep one",
                        known->name, other.text, stated.name, own.text);
}

bool hc_sample_time_fits(hc_document *document, const hc_json *place, hc_sample_time time,
                         bool has_states) {
    return !time.is_static || !has_states ||
           HC_JSON_FAIL(document, place,
                        "expected " HC_SAMPLE_TIMES ", found -2, which is for static gains");
}
