// The entries of a sparse matrix, given in any order. Those of one place add up.
#ifndef HC_READ_ENTRY_LIST_H
#define HC_READ_ENTRY_LIST_H

#include "json/json.h"

typedef struct hc_shape {
    uint32_t rows, cols;
} hc_shape;

// In borrowed memory.
typedef struct hc_entry_list {
    hc_shape shape;
    struct entry_link **by_column, **by_row;
    size_t count;
    uint32_t row, col; // where the block that is being read starts
} hc_entry_list;

bool hc_entries_open(hc_document *document, hc_shape shape, hc_entry_list *list);

// Adds to the hc_entry_list `context`. A `number` that is another kind of value, such as a
// connection without a gain, stands for 1.
bool hc_entries_add(hc_document *document, void *context, uint32_t row, uint32_t col,
                    const hc_json *number);

typedef void hc_entry_store(void *context, uint32_t row, uint32_t col, double value);

// Gives `store`, row by row, the double nearest to each place's exact sum, unless that is 0.
bool hc_entries_close(hc_document *document, hc_entry_list *list, hc_entry_store *store,
                      void *context);

#endif
