// A signal in a front's coordinates. Numbers are only copied, so no rounding enters.
#include "split/split.h"

// Sets the coefficient of `signal`, if that is a coordinate.
static bool express_set(const hc_front *front, hc_signal signal, double value, double *row) {
    uint32_t low = 0;
    for (uint32_t high = front->order; low < high;) {
        uint32_t middle = (low + high) / 2;
        if (front->coordinates[middle] < signal) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    if (low == front->order || front->coordinates[low] != signal) {
        return false;
    }
    row[low] = value;
    return true;
}

// Copies the wiring's entries from `first` to `end`, through `list` if there is one.
static bool express_terms(const hc_split *split, const hc_front *front, const uint32_t *list,
                          uint32_t first, uint32_t end, double *row) {
    for (uint32_t i = first; i < end; i++) {
        uint32_t entry = list ? list[i] : i;
        if (hc_split_reads(split, entry) &&
            !express_set(front, hc_entry_column(split->wiring, entry), split->wiring->values[entry],
                         row)) {
            return false;
        }
    }
    return true;
}

// Substitutes definitions, back to a sum that is a coordinate or to the row's start. They have
// no column in common, so no coefficient is set twice.
static bool express_sum(const hc_split *split, const hc_front *front, uint32_t index, double *row) {
    for (; !express_set(front, hc_sum_signal(split, index), 1, row); index--) {
        const hc_partial_sum *sum = &split->cut.sums[index];
        if (!express_terms(split, front, split->cut.entries, sum->first, sum->end, row)) {
            return false;
        }
        if (!sum->continues) {
            break;
        }
    }
    return true;
}

bool hc_split_express(const hc_split *split, const hc_front *front, hc_signal signal, double *row) {
    const hc_matrix *wiring = split->wiring;
    for (uint32_t i = 0; i < front->order; i++) {
        row[i] = 0;
    }
    if (signal < wiring->cols) {
        return express_set(front, signal, 1, row);
    }
    uint32_t r = signal - wiring->cols;
    uint32_t sum = r < wiring->rows ? hc_sum_of_row(split, r) : r - wiring->rows;
    if (sum == HC_NONE) {
        return express_terms(split, front, NULL, hc_row_start(wiring, r),
                             hc_row_start(wiring, r + 1), row);
    }
    return sum < split->cut.count && express_sum(split, front, sum, row);
}
