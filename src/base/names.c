// The spelling of the public enumerations.
#include "hycert/certificate.h"
#include "hycert/status.h"

#define NAME_IN(names, index)                                                                      \
    ((size_t)(index) < sizeof(names) / sizeof((names)[0]) ? (names)[index] : NULL)

const char *hc_version(void) {
    return HC_VERSION;
}

const char *hc_status_name(hc_status status) {
    static const char *const names[] = {"running", "certified", "not-certified", "limit"};
    return NAME_IN(names, status);
}

const char *hc_property_name(hc_property property) {
    static const char *const names[] = {
        NULL, "l2-gain", "stability", "input-passivity", "output-passivity", "supply", "decay"};
    return NAME_IN(names, property);
}

const char *hc_discrete_property_name(hc_discrete_property property) {
    static const char *const names[] = {NULL, "discrete-gain", "discrete-supply"};
    return NAME_IN(names, property);
}
