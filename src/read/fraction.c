#include "read/fraction.h"

#include <math.h>

static hc_enclosure fraction_operand(hc_enclosure x) {
    return hc_enclose_around(x.high, x.low, x.radius);
}

hc_enclosure hc_fraction_over_lead(const hc_fraction *fraction, hc_enclosure x) {
    const double lead = fraction->den[0];
    return lead == 1 ? x : hc_enclose_quotient(fraction_operand(x), hc_enclose(lead));
}

// Coefficient `index` of a polynomial padded to the length of `den`, times the signed power of two
// that brings den's first between 1 and 2. Clears `exact` if that is out of range.
static double fraction_scaled(hc_polynomial polynomial, hc_polynomial den, uint32_t index,
                              bool *exact) {
    const uint32_t padding = den.count - polynomial.count;
    const double x = index < padding ? 0 : polynomial.coefficients[index - padding];
    const double scaled = ldexp(den.coefficients[0] < 0 ? -x : x, -ilogb(den.coefficients[0]));
    *exact = *exact && (isnormal(scaled) || x == 0);
    return scaled;
}

bool hc_fraction_open(hc_document *document, const hc_json *place, hc_polynomial num,
                      hc_polynomial den, hc_fraction *fraction) {
    fraction->degree = den.count - 1;
    fraction->rest = HC_JSON_BORROW(document, hc_enclosure, fraction->degree);
    fraction->den = HC_JSON_BORROW(document, double, den.count);
    if (!fraction->rest || !fraction->den) {
        return false;
    }
    bool exact = true;
    fraction->den[0] = fraction_scaled(den, den, 0, &exact);
    fraction->feedthrough =
        hc_fraction_over_lead(fraction, hc_exactly(fraction_scaled(num, den, 0, &exact)));
    const hc_enclosure minus = hc_enclosure_negative(fraction_operand(fraction->feedthrough));
    for (uint32_t i = 1; i < den.count; i++) {
        const double above = fraction_scaled(num, den, i, &exact);
        fraction->den[i] = fraction_scaled(den, den, i, &exact);
        fraction->rest[i - 1] =
            hc_enclosure_is_zero(minus)
                ? hc_exactly(above)
                : hc_enclose_add_product(hc_enclose(above), minus, hc_enclose(fraction->den[i]));
    }
    return exact ||
           HC_JSON_FAIL(
               document, place,
               "dividing by the leading coefficient overflows or underflows; rescale time");
}

// a b == c d. Away from overflow and underflow, fma gives what a product's rounding leaves out.
static bool fraction_products_equal(double a, double b, double c, double d) {
    if (a == 0 || b == 0 || c == 0 || d == 0) {
        return (a == 0 || b == 0) && (c == 0 || d == 0);
    }
    const double product = a * b;
    return product == c * d && isfinite(product) && fabs(product) > 0x1p-900 &&
           fma(a, b, -product) == fma(c, d, -product);
}

static bool fraction_same_poles(const hc_fraction *a, const hc_fraction *b) {
    bool same = a->degree == b->degree;
    for (uint32_t i = 1; same && a != b && i <= a->degree; i++) {
        same = fraction_products_equal(a->den[i], b->den[0], b->den[i], a->den[0]);
    }
    return same;
}

// Long division leaves the quotient in `scratch`, and the remainder after it.
bool hc_fraction_divides(const hc_fraction *part, const hc_fraction *whole, hc_enclosure *scratch) {
    if (part->degree >= whole->degree) {
        return fraction_same_poles(part, whole);
    }
    for (uint32_t i = 0; i <= whole->degree; i++) {
        scratch[i] = hc_enclose(whole->den[i]);
    }
    uint32_t i = 0;
    for (; i + part->degree <= whole->degree; i++) {
        scratch[i] = hc_fraction_over_lead(part, scratch[i]);
        for (uint32_t j = 1; j <= part->degree; j++) {
            scratch[i + j] =
                hc_enclose_add_product(scratch[i + j], scratch[i], hc_enclose(-part->den[j]));
        }
    }
    while (i <= whole->degree && hc_enclosure_is_zero(scratch[i])) {
        i++;
    }
    return i > whole->degree;
}

hc_enclosure hc_fraction_numerator(const hc_fraction *part, const hc_fraction *whole,
                                   const hc_enclosure *scratch, uint32_t index) {
    if (part->degree == whole->degree) {
        return hc_fraction_over_lead(part, part->rest[index]);
    }
    hc_enclosure sum = {0};
    for (uint32_t i = 0; i <= index && i < part->degree; i++) {
        if (index - i <= whole->degree - part->degree) {
            sum = hc_enclose_add_product(sum, fraction_operand(part->rest[i]), scratch[index - i]);
        }
    }
    return hc_fraction_over_lead(whole, sum);
}

bool hc_fraction_is_multiple(const hc_fraction *b, const hc_fraction *a, hc_ratio *ratio) {
    bool holds = a->den[0] == b->den[0] && fraction_same_poles(a, b);
    for (uint32_t i = 0; holds && i < a->degree; i++) {
        const hc_enclosure above = b->rest[i], below = a->rest[i];
        if (ratio->below == 0) {
            *ratio = (hc_ratio){above.high, below.high};
        }
        holds = above.low == 0 && above.radius == 0 && below.low == 0 && below.radius == 0 &&
                (below.high != 0 || above.high == 0) &&
                fraction_products_equal(above.high, ratio->below, below.high, ratio->above);
    }
    return holds;
}
