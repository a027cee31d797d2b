// A transfer function, in the controllable form that tf2ss gives. With a = den / den[0] and
// b = num / den[0], both of length n + 1:
//     A = [-a[1..n]; I 0]    B = [1; 0]    C = b[1..n] - b[0] a[1..n]    D = b[0]
#include "read/model_parts.h"

#include <math.h>

// Coefficients in falling powers, without leading zeros. Each takes one cell.
typedef struct transfer_polynomial {
    const hc_json *first;
    uint32_t count;
} transfer_polynomial;

static bool transfer_read_polynomial(hc_document *document, const hc_json *value,
                                     transfer_polynomial *polynomial) {
    // Python's libraries nest a single polynomial in lists of one.
    while (value->type == HC_JSON_LIST && value->count == 1) {
        value = hc_json_first(value);
    }
    const hc_json *item =
        hc_json_some(document, value, HC_MAX_ORDER + 1, "coefficients", &polynomial->count);
    polynomial->first = item;
    for (uint32_t left = polynomial->count; item && left > 0; left--, item = hc_json_next(item)) {
        if (!hc_json_expect(document, item, HC_JSON_NUMBER,
                            "a coefficient, of a system with one input and one output")) {
            return false;
        }
        if (item == polynomial->first && item->number == 0) {
            *polynomial = (transfer_polynomial){hc_json_next(item), left - 1};
        }
    }
    return item != NULL;
}

static double transfer_coefficient(transfer_polynomial polynomial, uint32_t power) {
    return power < polynomial.count ? (polynomial.first - (polynomial.count - 1 - power))->number
                                    : 0;
}

// Returns false if an entry overflows, or if a coefficient is lost to underflow.
static bool transfer_realise(transfer_polynomial num, transfer_polynomial den, double *A, double *B,
                             double *C, double *D) {
    const uint32_t n = den.count - 1;
    const double lead = transfer_coefficient(den, n);
    bool in_range = true;
    for (uint32_t i = 0; i <= n; i++) {
        double a = transfer_coefficient(den, n - i) / lead;
        double b = transfer_coefficient(num, n - i) / lead;
        in_range = in_range && (isnormal(a) || transfer_coefficient(den, n - i) == 0) &&
                   (isnormal(b) || transfer_coefficient(num, n - i) == 0);
        if (i == 0) {
            *D = b;
            continue;
        }
        A[i - 1] = 0 - a;
        B[i - 1] = i == 1;
        C[i - 1] = fma(-*D, a, b);
        in_range = in_range && isfinite(C[i - 1]);
        if (i < n) {
            A[(size_t)i * n + i - 1] = 1;
        }
    }
    return in_range;
}

bool hc_read_transfer_function(hc_document *document, const hc_json *num, const hc_json *den,
                               hc_mode *mode, uint32_t *states) {
    transfer_polynomial above;
    transfer_polynomial below;
    if (!transfer_read_polynomial(document, num, &above) ||
        !transfer_read_polynomial(document, den, &below)) {
        return false;
    }
    if (below.count == 0) {
        return HC_JSON_FAIL(document, den, "expected a denominator that is not zero");
    }
    const uint32_t n = below.count - 1;
    if (above.count > below.count) {
        return HC_JSON_FAIL(document, num,
                            "expected a proper transfer function, found a numerator of degree %u "
                            "over a denominator of degree %u",
                            above.count - 1, n);
    }
    double *A = hc_matrix_take(document, den, (hc_shape){n, n}, 1);
    double *rest = A ? HC_JSON_TAKE(document, double, 2 * (size_t)n + 1) : NULL;
    if (!rest) {
        return false;
    }
    double *C = rest + n;
    double *D = C + n;
    *states = n;
    *mode = (hc_mode){.A = A, .B = rest, .C = C, .D = above.count == below.count ? D : NULL};
    return transfer_realise(above, below, A, rest, C, D) ||
           HC_JSON_FAIL(
               document, den,
               "dividing by the leading coefficient overflows or underflows; rescale time");
}
