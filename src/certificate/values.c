#include "certificate/values.h"

#include "io/decimal.h"
#include "read/matrix_value.h"
#include "json/quoting.h"

bool hc_read_member(hc_certificate_reader *reader, const hc_json *value, uint32_t *member) {
    if (value->type == HC_JSON_NUMBER && value->number >= reader->model->subsystem_count) {
        return hc_json_count(&reader->document, value, member);
    }
    const bool is_known =
        hc_names_resolve(&reader->document, &reader->names, value, "subsystem", member);
    reader->file->foreign = !is_known && value->type == HC_JSON_STRING;
    return is_known;
}

void hc_write_member(FILE *file, const hc_model *model, uint32_t member) {
    if (member < model->subsystem_count) {
        hc_json_write_string(file, model->subsystems[member].name);
    } else {
        fprintf(file, "%u", (unsigned)member);
    }
}

bool hc_read_members(hc_certificate_reader *reader, const hc_json *value, hc_group *group) {
    const hc_json *item = hc_json_items(value, &group->count);
    uint32_t *members = HC_JSON_TAKE(&reader->document, uint32_t, group->count);
    group->members = members;
    for (uint32_t i = 0; members && i < group->count; i++, item = hc_json_next(item)) {
        if (!hc_read_member(reader, item, &members[i])) {
            return false;
        }
    }
    return members != NULL;
}

void hc_write_members(FILE *file, const hc_model *model, hc_group group) {
    fputc('[', file);
    for (uint32_t i = 0; i < group.count; i++) {
        fputs(i ? ", " : "", file);
        hc_write_member(file, model, group.members[i]);
    }
    fputc(']', file);
}

bool hc_read_numbers(hc_document *document, const hc_json *value, uint32_t *count,
                     const double **numbers) {
    const hc_json *item = hc_json_items(value, count);
    double *list = HC_JSON_TAKE(document, double, *count);
    *numbers = list;
    for (uint32_t i = 0; list && i < *count; i++, item = hc_json_next(item)) {
        if (!hc_json_number(document, item, &list[i])) {
            return false;
        }
    }
    return list != NULL;
}

void hc_write_numbers(FILE *file, const double *numbers, uint32_t count) {
    fputc('[', file);
    for (uint32_t i = 0; i < count; i++) {
        fputs(i ? ", " : "", file);
        fputs(hc_decimal_exact(numbers[i], HC_ROUND_NEAREST).text, file);
    }
    fputc(']', file);
}

bool hc_read_squares(hc_document *document, const hc_json *value, uint32_t count, uint32_t *order,
                     const double **matrices) {
    hc_shape found;
    if (!hc_matrix_shape(document, value, &found)) {
        return false;
    }
    const hc_shape shape = {found.rows, found.rows};
    double *values = hc_matrix_fits(document, value, found, shape, "square")
                         ? hc_matrix_take(document, value, shape, count)
                         : NULL;
    *order = shape.rows;
    *matrices = values;
    for (size_t i = 0; values && i < count; i++, value = hc_json_next(value)) {
        if (!hc_matrix_fill(document, value, shape, "like the first",
                            values + i * shape.rows * shape.rows)) {
            return false;
        }
    }
    return values != NULL;
}

void hc_write_rows(FILE *file, const double *values, size_t first, uint32_t rows, uint32_t cols,
                   int indent) {
    fputc('[', file);
    for (size_t row = 0; row < rows; row++) {
        fprintf(file, "%s%*s", row ? ",\n" : "", row ? indent : 0, "");
        hc_write_numbers(file, values + first + row * cols, cols);
    }
    fputc(']', file);
}
