#include "recast/rewire.h"

#include "base/bits.h"
#include "model/wiring.h"

// The open row ends at row_start[rows + 1].
bool hc_rewire_open(hc_rewiring *writer, hc_matrix *wiring, uint32_t cols, size_t rows,
                    size_t entries, hc_arena *arena) {
    entries = entries < UINT32_MAX ? entries : SIZE_MAX;
    writer->wiring = wiring;
    writer->values = HC_TAKE(arena, double, entries);
    writer->columns = HC_TAKE(arena, uint32_t, entries);
    writer->row_start = HC_TAKE(arena, uint32_t, hc_size_add(rows, 2));
    *wiring = (hc_matrix){0, cols, writer->values, writer->row_start, writer->columns};
    return !arena->exhausted;
}

void hc_rewire_add(const hc_rewiring *writer, uint32_t column, double value) {
    uint32_t *bounds = writer->row_start + writer->wiring->rows;
    uint32_t at = bounds[1]++;
    for (; at > bounds[0] && writer->columns[at - 1] > column; at--) {
        writer->columns[at] = writer->columns[at - 1];
        writer->values[at] = writer->values[at - 1];
    }
    writer->columns[at] = column;
    writer->values[at] = value;
}

void hc_rewire_copy(const hc_rewiring *writer, const hc_matrix *old, uint32_t row,
                    const uint32_t *map) {
    for (uint32_t k = hc_row_start(old, row); k < hc_row_start(old, row + 1); k++) {
        const uint32_t column = map[hc_entry_column(old, k)];
        if (column != UINT32_MAX && !hc_bits_zero(old->values[k])) {
            hc_rewire_add(writer, column, old->values[k]);
        }
    }
}

void hc_rewire_end_row(const hc_rewiring *writer) {
    uint32_t *bounds = writer->row_start + ++writer->wiring->rows;
    bounds[1] = bounds[0];
}

void hc_rewire_copy_rows(const hc_rewiring *writer, const hc_matrix *old, uint32_t first,
                         uint32_t count, const uint32_t *map) {
    for (uint32_t row = first; row < first + count; row++) {
        hc_rewire_copy(writer, old, row, map);
        hc_rewire_end_row(writer);
    }
}

const uint32_t *hc_map_around_outputs(const hc_model *model, uint32_t added, hc_arena *arena) {
    uint32_t *map = HC_BORROW(arena, uint32_t, model->wiring.cols);
    for (uint32_t column = 0; map && column < model->wiring.cols; column++) {
        map[column] = column < model->wiring.cols - model->inputs ? column : column + added;
    }
    return map;
}

const uint32_t *hc_column_owners(const hc_model *model, hc_arena *arena) {
    uint32_t *owners = HC_BORROW(arena, uint32_t, model->wiring.cols), *next = owners;
    for (uint32_t i = 0; owners && i <= model->subsystem_count; i++) {
        const bool is_d = i == model->subsystem_count;
        for (uint32_t k = is_d ? model->inputs : model->subsystems[i].outputs; k > 0; k--) {
            *next++ = is_d ? UINT32_MAX : i;
        }
    }
    return owners;
}

uint32_t hc_output_number(const uint32_t *owners, uint32_t column) {
    uint32_t number = 0;
    while (number < column && owners[column - number - 1] == owners[column]) {
        number++;
    }
    return number;
}

size_t hc_count_entries(const hc_matrix *wiring, uint32_t first, uint32_t count) {
    size_t entries = 0;
    for (uint32_t k = hc_row_start(wiring, first); k < hc_row_start(wiring, first + count); k++) {
        entries += !hc_bits_zero(wiring->values[k]);
    }
    return entries;
}
