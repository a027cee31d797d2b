#include "read/transfer_value.h"

// Python's libraries nest a single polynomial in lists of one.
static const hc_json *polynomial_unwrap(const hc_json *value) {
    while (value->type == HC_JSON_LIST && value->count == 1) {
        value = hc_json_first(value);
    }
    return value;
}

static bool polynomial_read(hc_document *document, const hc_json *value,
                            hc_polynomial *polynomial) {
    uint32_t count = 0;
    const hc_json *item =
        hc_json_some(document, polynomial_unwrap(value), HC_MAX_ORDER + 1, "coefficients", &count);
    double *coefficients = item ? HC_JSON_TAKE(document, double, count) : NULL;
    if (!coefficients) {
        return false;
    }
    for (uint32_t i = 0; i < count; i++, item = hc_json_next(item)) {
        if (!hc_json_expect(document, item, HC_JSON_NUMBER, "a coefficient")) {
            return false;
        }
        coefficients[i] = item->number;
    }
    *polynomial = hc_polynomial_of(coefficients, count);
    return true;
}

static bool polynomial_holds_list(const hc_json *value) {
    uint32_t count = 0;
    const hc_json *item = hc_json_items(value, &count);
    while (count > 0 && item->type != HC_JSON_LIST) {
        item = hc_json_next(item);
        count--;
    }
    return count > 0;
}

// Whether lists are nested three deep.
static bool polynomial_is_deep(const hc_json *value) {
    uint32_t count = 0;
    const hc_json *row = hc_json_items(value, &count);
    while (count > 0 && !polynomial_holds_list(row)) {
        row = hc_json_next(row);
        count--;
    }
    return count > 0;
}

static bool polynomial_fail_shallow(hc_document *document, const hc_json *value) {
    return HC_JSON_FAIL(document, value,
                        "this is ambiguous; write a polynomial as [1, 2], and a matrix as rows of "
                        "them: [[[1, 2], [3]]] has one row, and [[[1, 2]], [[3]]] has two");
}

static bool polynomial_read_rows(hc_document *document, const hc_json *value,
                                 hc_polynomials *matrix) {
    const hc_json *row = hc_json_first(value);
    const hc_shape shape = {value->count, row->type == HC_JSON_LIST ? row->count : 0};
    if (!hc_json_within(document, value, (uint64_t)shape.rows * shape.cols, HC_MAX_FRACTIONS,
                        "transfer functions")) {
        return false;
    }
    hc_polynomial *entries = HC_JSON_TAKE(document, hc_polynomial, (size_t)shape.rows * shape.cols);
    *matrix = (hc_polynomials){shape, entries, value};
    for (uint32_t i = 0; entries && i < shape.rows; i++, row = hc_json_next(row)) {
        if (row->type != HC_JSON_LIST || row->count != shape.cols || shape.cols == 0) {
            return hc_json_unexpected(document, row,
                                      i == 0 ? "a row of polynomials"
                                             : "a row of polynomials as long as the first");
        }
        const hc_json *item = hc_json_first(row);
        for (uint32_t j = 0; j < shape.cols; j++, item = hc_json_next(item)) {
            if (!polynomial_read(document, item, entries++)) {
                return false;
            }
        }
    }
    return entries != NULL;
}

// Lists that are two deep could be polynomials in a row or in a column, or a matrix of constants.
// They are that matrix if `is_matrix`.
static bool polynomial_read_matrix(hc_document *document, const hc_json *value, bool is_matrix,
                                   hc_polynomials *matrix) {
    if (polynomial_holds_list(is_matrix ? value : polynomial_unwrap(value))) {
        return is_matrix || polynomial_is_deep(value)
                   ? polynomial_read_rows(document, value, matrix)
                   : polynomial_fail_shallow(document, value);
    }
    hc_polynomial *sole = HC_JSON_TAKE(document, hc_polynomial, 1);
    *matrix = (hc_polynomials){{1, 1}, sole, value};
    return sole && polynomial_read(document, value, sole);
}

bool hc_read_polynomials(hc_document *document, const hc_json *num, const hc_json *den,
                         hc_written_mode *written) {
    const hc_shape *above = &written->num.shape, *below = &written->den.shape;
    if ((den && !polynomial_read_matrix(document, den, false, &written->den)) ||
        (num &&
         !polynomial_read_matrix(document, num, below->rows * below->cols > 1, &written->num))) {
        return false;
    }
    // Under a row of two, [[1, 2]] could be one denominator or two constants.
    const bool unclear = den && above->rows == 1 && above->cols > 1 && polynomial_holds_list(den) &&
                         !polynomial_is_deep(den) && hc_json_first(den)->count == above->cols;
    return !unclear || polynomial_fail_shallow(document, den);
}
