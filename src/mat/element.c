#include "mat/element.h"

#include <string.h>

uint64_t hc_mat_word(const hc_mat_element *element, size_t offset, size_t width) {
    uint64_t word = 0;
    for (size_t i = 0; i < width; i++) {
        word = word << 8U | element->data[offset + (element->big_endian ? i : width - 1 - i)];
    }
    return word;
}

static void mat_skip(hc_mat_element *rest, size_t bytes) {
    bytes = bytes < rest->size ? bytes : rest->size;
    rest->data += bytes;
    rest->size -= bytes;
}

bool hc_mat_take(hc_mat_element *rest, hc_mat_element *element) {
    *element = (hc_mat_element){rest->data, 0, 0, rest->big_endian};
    if (rest->size < HC_MAT_TAG_BYTES) {
        return false;
    }
    uint32_t word = (uint32_t)hc_mat_word(rest, 0, 4);
    bool small = word >> 16U != 0; // up to four bytes of data lie in the tag itself
    size_t size = small ? word >> 16U : (size_t)hc_mat_word(rest, 4, 4);
    mat_skip(rest, small ? 4 : HC_MAT_TAG_BYTES);
    size_t room = small ? 4 : rest->size;
    *element =
        (hc_mat_element){rest->data, size < room ? size : room, word & 0xFFFFU, rest->big_endian};
    mat_skip(rest, small ? 4 : element->size);
    mat_skip(rest, small || element->type == HC_MAT_COMPRESSED ? 0 : (8 - size % 8) % 8);
    return size <= room;
}

// The bytes of one number, or 0 for a type that holds none.
static size_t mat_width(uint32_t type) {
    static const uint8_t widths[] = {
        [HC_MAT_INT8] = 1,  [HC_MAT_UINT8] = 1,  [HC_MAT_INT16] = 2,  [HC_MAT_UINT16] = 2,
        [HC_MAT_INT32] = 4, [HC_MAT_UINT32] = 4, [HC_MAT_SINGLE] = 4, [HC_MAT_DOUBLE] = 8,
        [HC_MAT_INT64] = 8, [HC_MAT_UINT64] = 8};
    return type < sizeof widths ? widths[type] : 0;
}

size_t hc_mat_count(const hc_mat_element *numbers) {
    size_t width = mat_width(numbers->type);
    return width > 0 ? numbers->size / width : 0;
}

bool hc_mat_holds(const hc_mat_element *numbers, size_t count) {
    return hc_mat_count(numbers) == count && count * mat_width(numbers->type) == numbers->size;
}

double hc_mat_number(const hc_mat_element *numbers, size_t index) {
    const uint32_t type = numbers->type;
    const size_t width = mat_width(type);
    const uint64_t word = hc_mat_word(numbers, index * width, width);
    if (type == HC_MAT_DOUBLE) {
        double value = 0;
        memcpy(&value, &word, sizeof value);
        return value;
    }
    if (type == HC_MAT_SINGLE) {
        const uint32_t bits = (uint32_t)word;
        float value = 0;
        memcpy(&value, &bits, sizeof value);
        return (double)value;
    }
    if (type != HC_MAT_INT8 && type != HC_MAT_INT16 && type != HC_MAT_INT32 &&
        type != HC_MAT_INT64) {
        return (double)word;
    }
    const uint64_t ones = UINT64_MAX >> (64 - 8 * width);
    return word > ones / 2 ? -(double)(ones - word + 1) : (double)word;
}

uint32_t hc_mat_count_at(const hc_mat_element *counts, size_t index) {
    bool listed =
        (counts->type == HC_MAT_INT32 || counts->type == HC_MAT_UINT32) && index < counts->size / 4;
    return listed ? (uint32_t)hc_mat_word(counts, 4 * index, 4) : UINT32_MAX;
}
