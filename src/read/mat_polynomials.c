#include "read/mat_polynomials.h"

static bool listed_is_vector(const hc_mat_variable *variable) {
    return variable->rows == 1 || variable->cols == 1;
}

// Reads a variable as `rows` polynomials.
static bool listed_read(hc_document *document, const hc_mat_variable *variable, uint32_t rows,
                        hc_polynomial *polynomials) {
    const uint64_t entries = hc_mat_entries(variable);
    if (!hc_mat_is_real(variable) || entries == 0 || variable->pages != 1 ||
        (rows == 1 && !listed_is_vector(variable))) {
        return HC_JSON_FAIL(document, NULL,
                            "%s: expected a vector of real coefficients, or a cell array of them, "
                            "as tfdata gives",
                            variable->name);
    }
    const uint32_t count = (uint32_t)(entries / rows);
    if (!hc_json_within(document, NULL, count, HC_MAX_ORDER + 1, "coefficients") ||
        !hc_matrix_count(document, NULL, entries)) {
        return false;
    }
    double *values = HC_JSON_TAKE(document, double, (size_t)entries);
    if (!values || !hc_mat_read(document, variable, values)) {
        return false;
    }
    for (size_t row = 0; row < rows; row++) {
        polynomials[row] = hc_polynomial_of(values + row * count, count);
    }
    return true;
}

// The cells lie column by column.
static bool listed_read_cells(hc_document *document, const hc_mat_variable *variable,
                              hc_polynomial *entries) {
    hc_mat_element rest;
    bool done = hc_mat_open(document, variable, &rest);
    for (size_t i = 0; done && i < hc_mat_entries(variable); i++) {
        hc_mat_variable cell;
        done = hc_mat_next_cell(document, variable, &rest, &cell) &&
               listed_read(document, &cell, 1,
                           &entries[i % variable->rows * variable->cols + i / variable->rows]);
    }
    return done && hc_mat_close(document, variable, rest);
}

bool hc_read_mat_polynomials(hc_document *document, const hc_mat_variable *variable, size_t key,
                             hc_polynomials *matrix) {
    const bool is_filled = hc_mat_entries(variable) > 0 && variable->pages == 1;
    const bool has_cells =
        variable->kind == HC_MAT_CELL && is_filled && !variable->has_more_dimensions;
    const bool has_rows = key == HC_MODE_NUM && is_filled && !listed_is_vector(variable);
    const hc_shape shape = {has_cells || has_rows ? variable->rows : 1,
                            has_cells ? variable->cols : 1};
    if (!hc_json_within(document, NULL, (uint64_t)shape.rows * shape.cols, HC_MAX_FRACTIONS,
                        "transfer functions")) {
        return false;
    }
    hc_polynomial *entries = HC_JSON_TAKE(document, hc_polynomial, (size_t)shape.rows * shape.cols);
    *matrix = (hc_polynomials){shape, entries, NULL};
    return entries && (has_cells ? listed_read_cells(document, variable, entries)
                                 : listed_read(document, variable, shape.rows, entries));
}
