// Doubles are written in hexadecimal, which every compiler must read exactly.
#include "export/c_writer.h"

#include "base/bits.h"

#include <inttypes.h>
#include <string.h>

enum {
    C_FIRST_CAPACITY = 256,
    C_DOUBLES_A_LINE = 4,
    C_INDICES_A_LINE = 12
};

typedef struct hc_c_slot {
    hc_c_key key;
    uint32_t number;
} hc_c_slot;

// The slot that has the key, or else the free one for it. The table is at most half full.
static hc_c_slot *c_find(const hc_c_writer *writer, hc_c_key key) {
    const uint64_t mixed = (uint64_t)(uintptr_t)key.address * UINT64_C(0x9E3779B97F4A7C15);
    for (uint32_t at = (uint32_t)(mixed >> 32U);; at++) {
        hc_c_slot *slot = &writer->slots[at % writer->capacity];
        if (!slot->key.word ||
            (slot->key.address == key.address && strcmp(slot->key.word, key.word) == 0 &&
             memcmp(slot->key.shape, key.shape, sizeof key.shape) == 0)) {
            return slot;
        }
    }
}

static bool c_grow(hc_c_writer *writer) {
    const hc_c_writer old = *writer;
    const uint32_t capacity = old.capacity ? 2 * old.capacity : C_FIRST_CAPACITY;
    hc_c_slot *slots = HC_BORROW(writer->arena, hc_c_slot, capacity);
    if (!slots) {
        return false;
    }
    writer->slots = slots;
    writer->capacity = capacity;
    for (uint32_t i = 0; i < old.capacity; i++) {
        if (old.slots[i].key.word) {
            *c_find(writer, old.slots[i].key) = old.slots[i];
        }
    }
    return true;
}

bool hc_c_is_new(hc_c_writer *writer, hc_c_key key, hc_c_object *object) {
    *object = (hc_c_object){0};
    if (!key.address || (2 * writer->count >= writer->capacity && !c_grow(writer))) {
        return false;
    }
    hc_c_slot *slot = c_find(writer, key);
    const bool is_new = !slot->key.word;
    if (is_new) {
        *slot = (hc_c_slot){key, writer->count++};
    }
    *object = (hc_c_object){key.word, slot->number};
    return is_new;
}

void hc_c_begin(const hc_c_writer *writer, const char *type, hc_c_object object) {
    fprintf(writer->file, "\nstatic const %s %s_%s_%" PRIu32 "[] = {", type, writer->prefix,
            object.word, object.number);
}

static bool c_begin_numbers(hc_c_writer *writer, const char *type, const char *word,
                            const void *values, size_t count, hc_c_object *object) {
    const hc_c_key key = {word, count > 0 ? values : NULL, {(uint32_t)count}};
    const bool is_new = hc_c_is_new(writer, key, object);
    if (is_new) {
        hc_c_begin(writer, type, *object);
    }
    return is_new;
}

hc_c_object hc_c_doubles(hc_c_writer *writer, const char *word, const double *values,
                         size_t count) {
    hc_c_object object;
    if (c_begin_numbers(writer, "double", word, values, count, &object)) {
        for (size_t i = 0; i < count; i++) {
            fprintf(writer->file, "%s%a,", i % C_DOUBLES_A_LINE ? " " : "\n    ", values[i]);
        }
        fputs("\n};\n", writer->file);
    }
    return object;
}

hc_c_object hc_c_indices(hc_c_writer *writer, const char *word, const uint32_t *values,
                         size_t count) {
    hc_c_object object;
    if (c_begin_numbers(writer, "uint32_t", word, values, count, &object)) {
        for (size_t i = 0; i < count; i++) {
            fprintf(writer->file, "%s%" PRIu32 ",", i % C_INDICES_A_LINE ? " " : "\n    ",
                    values[i]);
        }
        fputs("\n};\n", writer->file);
    }
    return object;
}

hc_c_object hc_c_list(hc_c_writer *writer, const char *type, const void *items, uint32_t count,
                      size_t item_bytes, hc_c_item *write) {
    const hc_c_key key = {type + strlen("hc_"), count > 0 ? items : NULL, {count}};
    const unsigned char *bytes = items;
    hc_c_object object;
    if (!hc_c_is_new(writer, key, &object)) {
        return object;
    }
    for (size_t i = 0; i < count; i++) {
        write(writer, bytes + i * item_bytes, false);
    }
    hc_c_begin(writer, type, object);
    for (size_t i = 0; i < count; i++) {
        fputs("\n    {", writer->file);
        write(writer, bytes + i * item_bytes, true);
        fputs("},", writer->file);
    }
    fputs("\n};\n", writer->file);
    return object;
}

void hc_c_pointer(const hc_c_writer *writer, const char *field, hc_c_object object) {
    if (object.word) {
        fprintf(writer->file, ".%s = %s_%s_%" PRIu32 ", ", field, writer->prefix, object.word,
                object.number);
    }
}

void hc_c_count(const hc_c_writer *writer, const char *field, uint32_t count) {
    if (count > 0) {
        fprintf(writer->file, ".%s = %" PRIu32 ", ", field, count);
    }
}

void hc_c_flag(const hc_c_writer *writer, const char *field, bool flag) {
    if (flag) {
        fprintf(writer->file, ".%s = true, ", field);
    }
}

void hc_c_real(const hc_c_writer *writer, const char *field, double value) {
    if (!hc_bits_zero(value)) {
        fprintf(writer->file, ".%s = %a /* %g */, ", field, value, value);
    }
}

void hc_c_letters(const hc_c_writer *writer, const char *field, const int32_t *letters,
                  uint32_t count) {
    if (count > 0) {
        fprintf(writer->file, ".%s = (const int32_t[]){", field);
        for (uint32_t i = 0; i < count; i++) {
            fprintf(writer->file, "%s%" PRId32, i ? ", " : "", letters[i]);
        }
        fputs("}, ", writer->file);
    }
}

void hc_c_spell(const hc_c_writer *writer, const char *word, int (*change_case)(int)) {
    for (; *word; word++) {
        fputc(*word == '-' ? '_' : change_case((unsigned char)*word), writer->file);
    }
}

void hc_c_string(const hc_c_writer *writer, const char *text) {
    if (!text) {
        fputs("NULL", writer->file);
        return;
    }
    fputc('"', writer->file);
    for (; *text; text++) {
        const unsigned char byte = (unsigned char)*text;
        const bool plain = byte >= ' ' && byte <= '~' && !strchr("\"\\?", byte);
        fprintf(writer->file, plain ? "%c" : "\\%03o", byte);
    }
    fputc('"', writer->file);
}
