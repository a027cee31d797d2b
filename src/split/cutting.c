// Cuts long rows into chains of partial sums.
//
// Where m long rows run over the same columns, each chunk takes m columns or more: a shorter one
// would pass on more sums than it takes in columns. This also keeps the sums fewer than the
// columns, cuts equal rows in step, and leaves a dense wiring whole.
#include "base/sort.h"
#include "split/plan.h"

enum {
    CUT_SHORTEST_CHUNK = 4,
    CUT_SHORTEST_RATE = 48 // many blocks read a rate, and each would have to carry its sum
};

typedef struct cut_row {
    uint32_t length; // of its entries that count, or 0 if it is not a candidate
    uint32_t chunks;
} cut_row;

typedef struct cut_ranking {
    const hc_matrix *wiring;
    const uint32_t *rank; // [column_count]
} cut_ranking;

// Sets the lengths of an element's rows, and counts them among their columns' readers.
static void cut_enlist(const hc_split *split, const hc_element *element, cut_row *rows,
                       uint32_t *readers) {
    const hc_matrix *wiring = split->wiring;
    for (uint32_t i = 0; i < element->signal_count; i++) {
        if (element->signals[i] < wiring->cols) {
            continue;
        }
        uint32_t row = element->signals[i] - wiring->cols;
        const uint32_t first = hc_row_start(wiring, row), end = hc_row_start(wiring, row + 1);
        if (element->kind == HC_ELEMENT_BLOCK &&
            (rows[row].length > 0 || end - first < CUT_SHORTEST_RATE)) {
            continue;
        }
        for (uint32_t k = first; k < end; k++) {
            if (hc_split_reads(split, k)) {
                rows[row].length++;
                readers[hc_entry_column(wiring, k)]++;
            }
        }
    }
}

static uint32_t cut_count_chunks(const hc_split *split, uint32_t row, uint32_t length,
                                 const uint32_t *readers) {
    const hc_matrix *wiring = split->wiring;
    if (length < CUT_SHORTEST_CHUNK) {
        return 0;
    }
    uint32_t total = 0;
    for (uint32_t k = hc_row_start(wiring, row); k < hc_row_start(wiring, row + 1); k++) {
        total += hc_split_reads(split, k) ? readers[hc_entry_column(wiring, k)] : 0;
    }
    uint32_t sharing = (total + length - 1) / length;
    if (length < 2 * sharing) {
        return 0;
    }
    return length / (sharing > CUT_SHORTEST_CHUNK ? sharing : CUT_SHORTEST_CHUNK);
}

// Ranks the columns along the tree that the other rows give, so that a chunk takes columns that
// are close in the network, however they are numbered. split->cut has rows but no sums yet.
static bool cut_rank_columns(const hc_split *split, const hc_hypergraph *whole, uint32_t *rank,
                             hc_arena *arena) {
    size_t borrowed = arena->borrowed;
    hc_hypergraph rest;
    hc_clique_tree tree;
    if (!hc_hypergraph_build(&rest, split, whole->elements, whole->element_count, arena) ||
        !hc_order_vertices(&tree, &rest, arena)) {
        return false;
    }
    uint32_t *places = HC_BORROW(arena, uint32_t, tree.count);
    if (!places) {
        return false;
    }
    for (uint32_t c = 0; c < tree.count; c++) {
        places[c] = tree.cliques[c].pivots;
    }
    hc_lay_out_cliques(tree.cliques, tree.count, places);
    for (uint32_t column = 0; column < split->column_count; column++) {
        rank[column] = places[tree.of_vertex[column]]++;
    }
    arena->borrowed = borrowed;
    return true;
}

static bool cut_entry_precedes(const void *a, const void *b, const void *context) {
    const cut_ranking *by = context;
    return by->rank[hc_entry_column(by->wiring, *(const uint32_t *)a)] <
           by->rank[hc_entry_column(by->wiring, *(const uint32_t *)b)];
}

static void cut_write_sums(const hc_split *split, const cut_row *rows, const uint32_t *rank,
                           hc_partial_sum *sums, uint32_t *entries) {
    const hc_matrix *wiring = split->wiring;
    const cut_ranking by = {wiring, rank};
    for (uint32_t row = 0, end = 0; row < wiring->rows; row++) {
        if (rows[row].chunks == 0) {
            continue;
        }
        uint32_t first = end;
        for (uint32_t k = hc_row_start(wiring, row); k < hc_row_start(wiring, row + 1); k++) {
            if (hc_split_reads(split, k)) {
                entries[end++] = k;
            }
        }
        hc_sort_distinct(entries + first, end - first, sizeof *entries, cut_entry_precedes, &by);
        for (uint32_t left = rows[row].chunks; left > 0; left--) {
            uint32_t next = first + (end - first) / left;
            *sums++ = (hc_partial_sum){row, first, next, left < rows[row].chunks};
            first = next;
        }
    }
}

bool hc_cut_rows(hc_split *split, const hc_hypergraph *whole, uint32_t limit, hc_arena *arena) {
    uint32_t row_count = split->wiring->rows;
    cut_row *rows = HC_BORROW(arena, cut_row, row_count);
    uint32_t *of_row = HC_BORROW(arena, uint32_t, row_count);
    uint32_t *readers = HC_BORROW(arena, uint32_t, split->column_count);
    if (arena->exhausted) {
        return false;
    }
    for (uint32_t edge = 0; edge < whole->edge_count; edge++) {
        if (hc_edge_size(whole, edge) > limit) {
            cut_enlist(split, &whole->elements[edge], rows, readers);
        }
    }
    uint32_t sum_count = 0;
    uint32_t entry_count = 0;
    for (uint32_t row = 0; row < row_count; row++) {
        rows[row].chunks = cut_count_chunks(split, row, rows[row].length, readers);
        sum_count += rows[row].chunks;
        entry_count += rows[row].chunks > 0 ? rows[row].length : 0;
        of_row[row] = rows[row].chunks > 0 ? sum_count - 1 : HC_NONE;
    }
    if (sum_count == 0) {
        return true;
    }
    hc_partial_sum *sums = HC_BORROW(arena, hc_partial_sum, sum_count);
    uint32_t *entries = HC_BORROW(arena, uint32_t, entry_count);
    uint32_t *rank = HC_BORROW(arena, uint32_t, split->column_count);
    split->cut.of_row = of_row;
    if (arena->exhausted || !cut_rank_columns(split, whole, rank, arena)) {
        return false;
    }
    cut_write_sums(split, rows, rank, sums, entries);
    split->cut = (hc_sums){sum_count, sums, entries, of_row};
    return true;
}
