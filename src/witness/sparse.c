// K = (I + L) P (I + U), with P diagonal. The transpose only exchanges L and U.
#include "witness/sparse.h"

#include <string.h>

void hc_sparse_lay_out(hc_sparse *sparse, const hc_fill *fill, hc_room *room) {
    sparse->order = fill->order;
    sparse->place = HC_ROOM(room, uint32_t, fill->order);
    sparse->row_start = HC_ROOM(room, uint32_t, fill->order + 1);
    sparse->columns = HC_ROOM(room, uint32_t, fill->entries);
    sparse->entries = HC_ROOM(room, hc_sparse_entry, fill->entries);
    sparse->pivots = HC_ROOM(room, hc_complex, fill->order);
    sparse->line = HC_ROOM(room, hc_sparse_entry, fill->order);
}

void hc_sparse_reset(hc_sparse *sparse) {
    memset(sparse->entries, 0, sparse->row_start[sparse->order] * sizeof *sparse->entries);
}

void hc_sparse_set(hc_sparse *sparse, uint32_t row, uint32_t column, hc_complex value) {
    uint32_t i = sparse->place[row], j = sparse->place[column];
    uint32_t later = i > j ? i : j, earlier = hc_fewer(i, j);
    uint32_t k = sparse->row_start[later];
    for (uint32_t end = sparse->row_start[later + 1]; k + 1 < end;) {
        uint32_t middle = (k + end) / 2;
        if (sparse->columns[middle] <= earlier) {
            k = middle;
        } else {
            end = middle;
        }
    }
    sparse->entries[k].side[i < j] = value;
    sparse->kit->work += 24;
}

// Turns a row and column of K into those of the factors, and returns the pivot.
static hc_complex sparse_eliminate(hc_sparse *sparse, uint32_t row) {
    const uint32_t *start = sparse->row_start;
    hc_complex pivot = {1, 0};
    size_t products = 0;
    for (uint32_t k = start[row]; k < start[row + 1]; k++) {
        uint32_t j = sparse->columns[k];
        hc_complex *side = sparse->entries[k].side;
        hc_complex lower = side[0], upper = side[1];
        for (uint32_t e = start[j]; e < start[j + 1]; e++) {
            const hc_complex *earlier = sparse->line[sparse->columns[e]].side;
            lower = hc_csub(lower, hc_cmul(earlier[0], sparse->entries[e].side[1]));
            upper = hc_csub(upper, hc_cmul(earlier[1], sparse->entries[e].side[0]));
        }
        products += start[j + 1] - start[j] + 2;
        sparse->line[j] = (hc_sparse_entry){{lower, upper}};
        side[0] = hc_cmul(lower, sparse->pivots[j]);
        side[1] = hc_cmul(upper, sparse->pivots[j]);
        pivot = hc_csub(pivot, hc_cmul(side[0], upper));
    }
    for (uint32_t k = start[row]; k < start[row + 1]; k++) {
        sparse->line[sparse->columns[k]] = (hc_sparse_entry){0};
    }
    sparse->kit->work += 8 * (double)products + 16;
    return pivot;
}

hc_done hc_sparse_factor(hc_sparse *sparse, bool *succeeded) {
    HC_BEGIN(sparse->paused);
    *succeeded = false;
    memset(sparse->line, 0, sparse->order * sizeof *sparse->line);
    for (sparse->row = 0; sparse->row < sparse->order; sparse->row++) {
        HC_PAUSE(sparse->kit);
        hc_complex pivot = sparse_eliminate(sparse, sparse->row);
        if (!isnormal(hc_csize(pivot))) {
            return true;
        }
        sparse->pivots[sparse->row] = hc_cinverse(pivot);
    }
    *succeeded = true;
    HC_END;
}

void hc_sparse_solve(hc_sparse *sparse, bool transposed, hc_complex *x) {
    const uint32_t n = sparse->order, *start = sparse->row_start;
    hc_sparse_entry *line = sparse->line; // side 0 is the forward pass, side 1 the backward one
    for (uint32_t i = 0; i < n; i++) {
        line[sparse->place[i]].side[0] = x[i];
    }
    for (uint32_t row = 0; row < n; row++) {
        hc_complex rest = line[row].side[0];
        for (uint32_t k = start[row]; k < start[row + 1]; k++) {
            hc_complex known = line[sparse->columns[k]].side[0];
            rest = hc_csub(rest, hc_cmul(sparse->entries[k].side[transposed], known));
        }
        line[row] = (hc_sparse_entry){{rest, hc_cmul(rest, sparse->pivots[row])}};
    }
    for (uint32_t row = n; row-- > 0;) {
        hc_complex known = line[row].side[1];
        for (uint32_t k = start[row]; k < start[row + 1]; k++) {
            hc_complex *rest = &line[sparse->columns[k]].side[1];
            *rest = hc_csub(*rest, hc_cmul(sparse->entries[k].side[!transposed], known));
        }
    }
    for (uint32_t i = 0; i < n; i++) {
        x[i] = line[sparse->place[i]].side[1];
    }
    sparse->kit->work += 8.0 * start[n] + 16.0 * n;
}
