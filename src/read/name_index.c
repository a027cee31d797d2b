#include "read/name_index.h"

#include <string.h>

bool hc_names_open(hc_name_index *index, size_t count, hc_arena *arena) {
    size_t slots = 2;
    while (slots / 2 < count) {
        slots *= 2;
    }
    *index = (hc_name_index){slots - 1, HC_BORROW(arena, hc_name_slot, slots)};
    return index->slots != NULL;
}

bool hc_names_of_subsystems(hc_name_index *index, const hc_model *model, hc_arena *arena) {
    if (!hc_names_open(index, model->subsystem_count, arena)) {
        return false;
    }
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        const char *name = model->subsystems[i].name;
        if (name) {
            *hc_names_slot(index, name) = (hc_name_slot){name, i};
        }
    }
    return true;
}

// FNV-1a, with linear probing in a table that is at most half full.
hc_name_slot *hc_names_slot(const hc_name_index *index, const char *name) {
    uint32_t hash = 2166136261U;
    for (const char *letter = name; *letter; letter++) {
        hash = (hash ^ (unsigned char)*letter) * 16777619U;
    }
    for (size_t probe = hash ^ hash >> 15U;; probe++) {
        hc_name_slot *slot = &index->slots[probe & index->mask];
        if (!slot->name || strcmp(slot->name, name) == 0) {
            return slot;
        }
    }
}

static hc_name_slot *names_slot_of(hc_document *document, const hc_name_index *index,
                                   const hc_json *value) {
    if (value->type != HC_JSON_STRING || !*hc_json_text(value)) {
        hc_json_unexpected(document, value, "a name");
        return NULL;
    }
    return hc_names_slot(index, hc_json_text(value));
}

const char *hc_names_define(hc_document *document, const hc_name_index *index, const hc_json *value,
                            const char *kind, uint32_t number) {
    hc_name_slot *slot = names_slot_of(document, index, value);
    if (!slot) {
        return NULL;
    }
    if (slot->name) {
        hc_json_report(document, value, "the name \"%.60s\" is repeated: %s %u has it too",
                       slot->name, kind, slot->number);
        return NULL;
    }
    size_t bytes = strlen(hc_json_text(value)) + 1;
    char *copy = HC_JSON_TAKE(document, char, bytes);
    if (copy) {
        *slot = (hc_name_slot){memcpy(copy, hc_json_text(value), bytes), number};
    }
    return copy;
}

bool hc_names_resolve(hc_document *document, const hc_name_index *index, const hc_json *value,
                      const char *kind, uint32_t *number) {
    const hc_name_slot *slot = names_slot_of(document, index, value);
    if (!slot) {
        return false;
    }
    *number = slot->number;
    return slot->name ||
           HC_JSON_FAIL(document, value, "no %s is named \"%.60s\"", kind, hc_json_text(value));
}
