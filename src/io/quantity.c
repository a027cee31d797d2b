#include "io/quantity.h"

#include "base/text.h"
#include "io/decimal.h"

static hc_quantity quantity_of(double value, hc_rounding rounding, const char *unit) {
    hc_quantity quantity = {""};
    hc_append(quantity.text, sizeof quantity.text, "%s%s",
              hc_decimal_rounded(value, value < 1000 ? 3 : 4, rounding).text, unit);
    return quantity;
}

hc_quantity hc_seconds_text(double seconds) {
    return seconds < 1 ? quantity_of(1e3 * seconds, HC_ROUND_NEAREST, " ms")
                       : quantity_of(seconds, HC_ROUND_NEAREST, " s");
}

static hc_quantity quantity_of_bytes(size_t bytes, const char *const *units) {
    double value = (double)bytes;
    size_t unit = 0;
    for (; value >= 1024 && units[unit + 1]; unit++) {
        value /= 1024;
    }
    return quantity_of(value, HC_ROUND_UP, units[unit]);
}

hc_quantity hc_bytes_text(size_t bytes) {
    static const char *const units[] = {" bytes", " KiB", " MiB", " GiB", " TiB", NULL};
    return quantity_of_bytes(bytes, units);
}

hc_quantity hc_bytes_flag(size_t bytes) {
    static const char *const units[] = {"", "K", "M", "G", "T", NULL};
    return quantity_of_bytes(bytes, units);
}
