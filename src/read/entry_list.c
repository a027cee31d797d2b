#include "read/entry_list.h"

#include "read/exact_sum.h"

#include <math.h>

// Entries in linked lists, newest first. Moving them from lists by column to lists by row sorts
// them in linear time, and puts repeats back in the file's order.
typedef struct entry_link {
    struct entry_link *next;
    const hc_json *number;
    uint32_t row, col;
} entry_link;

bool hc_entries_open(hc_document *document, hc_shape shape, hc_entry_list *list) {
    *list = (hc_entry_list){.shape = shape};
    list->by_column = HC_JSON_BORROW(document, entry_link *, shape.cols);
    list->by_row = HC_JSON_BORROW(document, entry_link *, shape.rows);
    return list->by_column && list->by_row;
}

bool hc_entries_add(hc_document *document, void *context, uint32_t row, uint32_t col,
                    const hc_json *number) {
    hc_entry_list *list = context;
    entry_link *link = HC_JSON_BORROW(document, entry_link, 1);
    if (link) {
        col += list->col;
        *link = (entry_link){list->by_column[col], number, list->row + row, col};
        list->by_column[col] = link;
        list->count++;
    }
    return link != NULL;
}

static void entries_sort(hc_entry_list *list) {
    for (uint32_t col = list->shape.cols; col-- > 0;) {
        for (entry_link *link = list->by_column[col], *next = NULL; link; link = next) {
            next = link->next;
            link->next = list->by_row[link->row];
            list->by_row[link->row] = link;
        }
    }
}

static double entries_term(const entry_link *link) {
    return link->number->type == HC_JSON_NUMBER ? link->number->number : 1;
}

static bool entries_repeat(const entry_link *link) {
    return link->next && link->next->col == link->col;
}

// The value of the place of `link`, which moves on to that place's last entry.
static double entries_total(const entry_link **link) {
    if (!entries_repeat(*link)) {
        return entries_term(*link);
    }
    hc_exact_sum sum = {{0}};
    for (; entries_repeat(*link); *link = (*link)->next) {
        hc_exact_add(&sum, entries_term(*link));
    }
    hc_exact_add(&sum, entries_term(*link));
    return hc_exact_round(&sum);
}

bool hc_entries_close(hc_document *document, hc_entry_list *list, hc_entry_store *store,
                      void *context) {
    entries_sort(list);
    for (uint32_t row = 0; row < list->shape.rows; row++) {
        for (const entry_link *link = list->by_row[row]; link; link = link->next) {
            const double total = entries_total(&link);
            if (!isfinite(total)) {
                return HC_JSON_FAIL(document, link->number,
                                    "this entry repeats a place, and their sum overflows");
            }
            if (total != 0) {
                store(context, row, link->col, total);
            }
        }
    }
    return true;
}
