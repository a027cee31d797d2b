#include "io/matrix_value.h"

// A matrix in a file: a list of rows, or a list of [row, col, value].
typedef struct matrix_form {
    hc_shape shape;
    bool sparse;
    const hc_json *list;
} matrix_form;

// Takes each entry that is not zero.
typedef bool matrix_sink(hc_document *document, void *context, uint32_t row, uint32_t col,
                         const hc_json *number);

static bool matrix_recognise(hc_document *document, const hc_json *value, matrix_form *form) {
    *form = (matrix_form){.sparse = value->type == HC_JSON_OBJECT, .list = value};
    if (form->sparse) {
        static const char *const keys[] = {"rows", "cols", "entries", NULL};
        const hc_json *fields[3];
        if (!hc_json_fields(document, value, keys, 3, fields)) {
            return false;
        }
        form->list = fields[2];
        return hc_json_count(document, fields[0], &form->shape.rows) &&
               hc_json_count(document, fields[1], &form->shape.cols) &&
               hc_json_expect(document, form->list, HC_JSON_LIST, "a list of [row, col, value]");
    }
    if (!hc_json_expect(document, value, HC_JSON_LIST,
                        "a matrix: a list of rows such as [[1, 0], [0, 1]]")) {
        return false;
    }
    if (value->count > 0) {
        const hc_json *row = hc_json_first(value);
        if (!hc_json_expect(document, row, HC_JSON_LIST,
                            "a row in brackets, as in the row [[1, 2]] or the column [[1], [2]]")) {
            return false;
        }
        form->shape = (hc_shape){value->count, row->count};
    }
    return true;
}

bool hc_matrix_shape(hc_document *document, const hc_json *value, hc_shape *shape) {
    matrix_form form;
    bool recognised = matrix_recognise(document, value, &form);
    *shape = form.shape;
    return recognised;
}

bool hc_matrix_fits(hc_document *document, const hc_json *value, hc_shape found, hc_shape wanted,
                    const char *meaning) {
    return (found.rows == wanted.rows && found.cols == wanted.cols) ||
           (found.rows == 0 && found.cols == 0 && (wanted.rows == 0 || wanted.cols == 0)) ||
           HC_JSON_FAIL(document, value, "expected a %u x %u matrix (%s), found %u x %u",
                        wanted.rows, wanted.cols, meaning, found.rows, found.cols);
}

static bool matrix_open(hc_document *document, const hc_json *value, hc_shape shape,
                        const char *meaning, matrix_form *form) {
    return matrix_recognise(document, value, form) &&
           hc_matrix_fits(document, value, form->shape, shape, meaning);
}

static inline bool matrix_pass(hc_document *document, matrix_sink *sink, void *context,
                               uint32_t row, uint32_t col, const hc_json *number) {
    if (number->type != HC_JSON_NUMBER) {
        return hc_json_unexpected(document, number, "a finite number");
    }
    return number->number == 0 || sink(document, context, row, col, number);
}

static inline bool matrix_walk_row(hc_document *document, const hc_json *list, uint32_t row,
                                   uint32_t cols, matrix_sink *sink, void *context) {
    if (!hc_json_expect(document, list, HC_JSON_LIST, "a row of numbers")) {
        return false;
    }
    if (list->count != cols) {
        return HC_JSON_FAIL(document, list,
                            "expected a row of length %u like the first, found length %u", cols,
                            list->count);
    }
    const hc_json *number = hc_json_first(list);
    for (uint32_t col = 0; col < cols; col++, number = hc_json_next(number)) {
        if (!matrix_pass(document, sink, context, row, col, number)) {
            return false;
        }
    }
    return true;
}

static bool matrix_read_index(hc_document *document, const hc_json *value, uint32_t count,
                              const char *kind, uint32_t *index) {
    return hc_json_count(document, value, index) &&
           (*index < count ||
            HC_JSON_FAIL(document, value, "expected a %s below %u (they count from 0), found %u",
                         kind, count, *index));
}

static bool matrix_walk_entry(hc_document *document, const hc_json *entry, hc_shape shape,
                              matrix_sink *sink, void *context) {
    if (entry->type != HC_JSON_LIST || entry->count != 3) {
        return hc_json_unexpected(document, entry, "[row, col, value]");
    }
    const hc_json *second = hc_json_next(hc_json_first(entry));
    uint32_t row = 0;
    uint32_t col = 0;
    return matrix_read_index(document, hc_json_first(entry), shape.rows, "row", &row) &&
           matrix_read_index(document, second, shape.cols, "column", &col) &&
           matrix_pass(document, sink, context, row, col, hc_json_next(second));
}

static inline bool matrix_walk(hc_document *document, const matrix_form *form, matrix_sink *sink,
                               void *context) {
    const hc_json *item = hc_json_first(form->list);
    for (uint32_t i = 0; i < form->list->count; i++, item = hc_json_next(item)) {
        if (!(form->sparse ? matrix_walk_entry(document, item, form->shape, sink, context)
                           : matrix_walk_row(document, item, i, form->shape.cols, sink, context))) {
            return false;
        }
    }
    return true;
}

// Subtracting the larger term from a rounded sum is exact, and gives the other only if the sum is.
static bool matrix_add_exactly(hc_document *document, double *total, const hc_json *number) {
    double before = *total;
    *total += number->number;
    return (*total - before == number->number && *total - number->number == before) ||
           HC_JSON_FAIL(document, number,
                        "this entry repeats a place, and their sum would be rounded; give one "
                        "entry for it");
}

typedef struct matrix_dense {
    uint32_t cols;
    double *values;
} matrix_dense;

static bool matrix_store(hc_document *document, void *context, uint32_t row, uint32_t col,
                         const hc_json *number) {
    const matrix_dense *dense = context;
    return matrix_add_exactly(document, &dense->values[(size_t)row * dense->cols + col], number);
}

double *hc_matrix_take(hc_document *document, const hc_json *value, hc_shape shape,
                       uint32_t count) {
    uint64_t entries = (uint64_t)shape.rows * shape.cols * count;
    if (!hc_json_within(document, value, shape.rows, HC_MAX_ORDER, "rows") ||
        !hc_json_within(document, value, shape.cols, HC_MAX_ORDER, "columns") ||
        !hc_json_within(document, value, document->dense_entries + entries, HC_MAX_DENSE_ENTRIES,
                        "matrix entries in all")) {
        return NULL;
    }
    document->dense_entries += (size_t)entries;
    return HC_JSON_TAKE(document, double, (size_t)entries);
}

bool hc_matrix_fill(hc_document *document, const hc_json *value, hc_shape shape,
                    const char *meaning, double *values) {
    matrix_form form;
    matrix_dense dense = {.cols = shape.cols};
    dense.values = values;
    return matrix_open(document, value, shape, meaning, &form) &&
           matrix_walk(document, &form, matrix_store, &dense);
}

bool hc_matrix_read(hc_document *document, const hc_json *value, hc_shape shape,
                    const char *meaning, const double **values) {
    matrix_form form; // a wrong shape comes before a size limit, and before any memory
    if (!matrix_open(document, value, shape, meaning, &form)) {
        return false;
    }
    double *taken = hc_matrix_take(document, value, shape, 1);
    *values = taken;
    return taken && hc_matrix_fill(document, value, shape, meaning, taken);
}

// Entries in linked lists, newest first. Moving them from lists by column to lists by row sorts
// them in linear time, and puts repeats back in the file's order.
typedef struct matrix_link {
    struct matrix_link *next;
    const hc_json *number;
    uint32_t row, col;
} matrix_link;

typedef struct matrix_lists {
    matrix_link **by_column, **by_row;
    size_t count;
} matrix_lists;

static bool matrix_enlist(hc_document *document, void *context, uint32_t row, uint32_t col,
                          const hc_json *number) {
    matrix_lists *lists = context;
    matrix_link *link = HC_JSON_BORROW(document, matrix_link, 1);
    if (link) {
        *link = (matrix_link){lists->by_column[col], number, row, col};
        lists->by_column[col] = link;
        lists->count++;
    }
    return link != NULL;
}

static void matrix_sort(const matrix_lists *lists, uint32_t cols) {
    while (cols-- > 0) {
        for (matrix_link *link = lists->by_column[cols], *next = NULL; link; link = next) {
            next = link->next;
            link->next = lists->by_row[link->row];
            lists->by_row[link->row] = link;
        }
    }
}

static bool matrix_compress(hc_document *document, const matrix_lists *lists, hc_shape shape,
                            hc_matrix *matrix) {
    double *values = HC_JSON_TAKE(document, double, lists->count);
    uint32_t *columns = HC_JSON_TAKE(document, uint32_t, lists->count);
    uint32_t *row_start = HC_JSON_TAKE(document, uint32_t, (size_t)shape.rows + 1);
    if (!values || !columns || !row_start) {
        return false;
    }
    uint32_t count = 0;
    for (uint32_t row = 0; row < shape.rows; row++) {
        for (const matrix_link *link = lists->by_row[row]; link; link = link->next) {
            if (!matrix_add_exactly(document, &values[count], link->number)) {
                return false;
            }
            if ((!link->next || link->next->col != link->col) && values[count] != 0) {
                columns[count++] = link->col;
            }
        }
        row_start[row + 1] = count;
    }
    *matrix = (hc_matrix){shape.rows, shape.cols, values, row_start, columns};
    return true;
}

bool hc_matrix_read_compressed(hc_document *document, const hc_json *value, hc_shape shape,
                               const char *meaning, hc_matrix *matrix) {
    matrix_form form;
    if (!matrix_open(document, value, shape, meaning, &form)) {
        return false;
    }
    matrix_lists lists = {HC_JSON_BORROW(document, matrix_link *, shape.cols),
                          HC_JSON_BORROW(document, matrix_link *, shape.rows), 0};
    if (!lists.by_column || !lists.by_row || !matrix_walk(document, &form, matrix_enlist, &lists)) {
        return false;
    }
    matrix_sort(&lists, shape.cols);
    return matrix_compress(document, &lists, shape, matrix);
}
