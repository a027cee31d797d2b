// Finds users' names, of subsystems or of a machine's states, in constant time.
#ifndef HC_READ_NAME_INDEX_H
#define HC_READ_NAME_INDEX_H

#include "hycert/model.h"
#include "json/json.h"

typedef struct hc_name_slot {
    const char *name; // NULL if the slot is free
    uint32_t number;
} hc_name_slot;

typedef struct hc_name_index {
    size_t mask;
    hc_name_slot *slots; // [mask + 1]
} hc_name_index;

// Borrows room for `count` names. Both return false if the arena is exhausted.
bool hc_names_open(hc_name_index *index, size_t count, hc_arena *arena);
bool hc_names_of_subsystems(hc_name_index *index, const hc_model *model, hc_arena *arena);

// The slot that holds `name`, or the free one where it belongs.
hc_name_slot *hc_names_slot(const hc_name_index *index, const char *name);

// Adds the name in `value` and returns a lasting copy. A repeated name is an error. `kind` is what
// bears the name, such as "state".
const char *hc_names_define(hc_document *document, const hc_name_index *index, const hc_json *value,
                            const char *kind, uint32_t number);

// Finds the name in `value`. An unknown name is an error.
bool hc_names_resolve(hc_document *document, const hc_name_index *index, const hc_json *value,
                      const char *kind, uint32_t *number);

#endif
