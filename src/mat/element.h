// The unit of a MAT file: a type, a size and data, padded to 8 bytes.
#ifndef HC_MAT_ELEMENT_H
#define HC_MAT_ELEMENT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    HC_MAT_TAG_BYTES = 8
};

// Types of element.
enum {
    HC_MAT_INT8 = 1,
    HC_MAT_UINT8,
    HC_MAT_INT16,
    HC_MAT_UINT16,
    HC_MAT_INT32,
    HC_MAT_UINT32,
    HC_MAT_SINGLE,
    HC_MAT_DOUBLE = 9,
    HC_MAT_INT64 = 12,
    HC_MAT_UINT64,
    HC_MAT_VARIABLE,
    HC_MAT_COMPRESSED
};

typedef struct hc_mat_element {
    const unsigned char *data;
    size_t size;
    uint32_t type;
    bool big_endian;
} hc_mat_element;

// Takes the first element off `rest`. If it is cut short, gives what there is and returns false.
bool hc_mat_take(hc_mat_element *rest, hc_mat_element *element);

// The unsigned integer of `width` bytes at `offset`, which must lie within the data.
uint64_t hc_mat_word(const hc_mat_element *element, size_t offset, size_t width);

// How many numbers the element holds, and the one at an `index` below that.
size_t hc_mat_count(const hc_mat_element *numbers);
double hc_mat_number(const hc_mat_element *numbers, size_t index);

// Whether it holds `count` numbers, and no byte more.
bool hc_mat_holds(const hc_mat_element *numbers, size_t count);

// Entry `index` of a list of 32-bit counts, or UINT32_MAX if there is none.
uint32_t hc_mat_count_at(const hc_mat_element *counts, size_t index);

#endif
