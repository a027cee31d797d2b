// Writes C definitions, and each array only once, however many subsystems share it.
#ifndef HC_EXPORT_C_WRITER_H
#define HC_EXPORT_C_WRITER_H

#include "base/arena.h"

#include <stdint.h>
#include <stdio.h>

// An object in the file, which is called PREFIX_word_number.
typedef struct hc_c_object {
    const char *word; // NULL for a null pointer
    uint32_t number;
} hc_c_object;

// What makes two objects the same.
typedef struct hc_c_key {
    const char *word;
    const void *address;
    uint32_t shape[4];
} hc_c_key;

typedef struct hc_c_writer {
    FILE *file;
    const char *prefix;
    hc_arena *arena; // borrowed from; the caller gives that back, and checks for exhaustion
    struct hc_c_slot *slots;
    uint32_t capacity, count;
} hc_c_writer;

// Names the object. Returns true the first time, when the caller must define it.
bool hc_c_is_new(hc_c_writer *writer, hc_c_key key, hc_c_object *object);

// Writes `static const TYPE NAME[] = {`.
void hc_c_begin(const hc_c_writer *writer, const char *type, hc_c_object object);

// These define the array if it is new, and name it. An empty one is a null pointer.
hc_c_object hc_c_doubles(hc_c_writer *writer, const char *word, const double *values, size_t count);
hc_c_object hc_c_indices(hc_c_writer *writer, const char *word, const uint32_t *values,
                         size_t count);

// Defines an array of structs, if it is new and not empty. An item's arrays must be defined before
// it. So `write` is called twice for each: with `is_final` false only to define those, and then to
// write its fields, when it finds none of them new.
typedef void hc_c_item(hc_c_writer *writer, const void *item, bool is_final);
hc_c_object hc_c_list(hc_c_writer *writer, const char *type, const void *items, uint32_t count,
                      size_t item_bytes, hc_c_item *write);

#define HC_C_LIST(writer, type, items, count, write)                                               \
    hc_c_list((writer), #type, (items), (count), sizeof(type), (write))

// These write `.field = VALUE, `, or nothing for the default of zero.
void hc_c_pointer(const hc_c_writer *writer, const char *field, hc_c_object object);
void hc_c_count(const hc_c_writer *writer, const char *field, uint32_t count);
void hc_c_flag(const hc_c_writer *writer, const char *field, bool flag);
void hc_c_real(const hc_c_writer *writer, const char *field, double value);
void hc_c_letters(const hc_c_writer *writer, const char *field, const int32_t *letters,
                  uint32_t count);

// Writes "l2-gain" as L2_GAIN with toupper, and as l2_gain with tolower.
void hc_c_spell(const hc_c_writer *writer, const char *word, int (*change_case)(int));

// NULL, or a string literal in which no byte of `text` can end it or start an escape or a trigraph.
void hc_c_string(const hc_c_writer *writer, const char *text);

#endif
