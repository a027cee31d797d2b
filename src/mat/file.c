// A file is a header and variables. A variable is an element, perhaps inside a compressed one, that
// holds elements in turn: flags, dimensions, name, and the numbers by columns.
#include "mat/file.h"

#include "io/untouched.h"
#include "mat/inflate.h"

#include <math.h>
#include <string.h>

// The first word of a variable's flags.
enum {
    MAT_CLASS_CELL = 1,
    MAT_CLASS_STRUCT,
    MAT_CLASS_OBJECT,
    MAT_CLASS_SPARSE = 5,
    MAT_CLASS_LAST_NUMERIC = 15,
    MAT_CLASS_OPAQUE = 17, // an object of a classdef class, such as ss; it has no dimensions
    MAT_FLAG_LOGICAL = 0x200,
    MAT_FLAG_COMPLEX = 0x800
};

enum {
    MAT_PEEK_BYTES = 1024,    // holds the flags, dimensions and name of any variable that we read
    MAT_SLACK_BYTES = 1 << 24 // a sparse array may have room for more entries than it can hold
};

static hc_mat_element mat_file_from(hc_text text, size_t offset) {
    const unsigned char *bytes = (const unsigned char *)text.bytes;
    return (hc_mat_element){bytes + offset, text.length - offset, 0,
                            bytes[HC_MAT_HEADER_BYTES - 2] == 'M'};
}

bool hc_mat_has_header(hc_text text) {
    if (text.length < HC_MAT_HEADER_BYTES) {
        return false;
    }
    const char *end = text.bytes + HC_MAT_HEADER_BYTES - 4; // the version, and the byte order
    return (end[0] == 0 && end[1] > 0 && end[2] == 'I' && end[3] == 'M') ||
           (end[0] > 0 && end[1] == 0 && end[2] == 'M' && end[3] == 'I');
}

bool hc_mat_is_level_5(hc_text text) {
    const hc_mat_element file = mat_file_from(text, 0);
    return hc_mat_word(&file, HC_MAT_HEADER_BYTES - 4, 2) == 0x0100;
}

hc_mat_element hc_mat_variables(hc_text text) {
    return mat_file_from(text, HC_MAT_HEADER_BYTES);
}

static hc_mat_kind mat_kind(uint32_t flags) {
    const uint32_t code = flags & 0xFFU;
    if (code >= MAT_CLASS_SPARSE && code <= MAT_CLASS_LAST_NUMERIC) {
        hc_mat_kind real = code == MAT_CLASS_SPARSE ? HC_MAT_SPARSE : HC_MAT_DENSE;
        return flags & MAT_FLAG_COMPLEX ? HC_MAT_COMPLEX : real;
    }
    if (code == MAT_CLASS_OBJECT || code == MAT_CLASS_OPAQUE) {
        return HC_MAT_OBJECT;
    }
    if (code == MAT_CLASS_CELL || code == MAT_CLASS_STRUCT) {
        return code == MAT_CLASS_CELL ? HC_MAT_CELL : HC_MAT_STRUCT;
    }
    return HC_MAT_OTHER;
}

// Takes the flags, the dimensions and the name off a variable's contents.
static bool mat_describe(hc_mat_element *contents, hc_mat_variable *variable) {
    hc_mat_element flags;
    hc_mat_element sizes = {0};
    hc_mat_element name;
    if (!hc_mat_take(contents, &flags) || flags.size < 4) {
        return false;
    }
    const uint32_t word = (uint32_t)hc_mat_word(&flags, 0, 4);
    if (((word & 0xFFU) != MAT_CLASS_OPAQUE && !hc_mat_take(contents, &sizes)) ||
        !hc_mat_take(contents, &name)) {
        return false;
    }
    for (size_t i = 0; i < name.size && i + 1 < HC_MAT_NAME_BYTES && name.data[i] != 0; i++) {
        variable->name[i] = (char)(name.data[i] >= ' ' && name.data[i] <= '~' ? name.data[i] : '?');
    }
    variable->kind = mat_kind(word);
    variable->logical = (word & MAT_FLAG_LOGICAL) != 0;
    variable->rows = hc_mat_count_at(&sizes, 0);
    variable->cols = hc_mat_count_at(&sizes, 1);
    variable->pages = sizes.size / 4 > 2 ? hc_mat_count_at(&sizes, 2) : 1;
    for (size_t i = 3; i < sizes.size / 4; i++) {
        variable->has_more_dimensions =
            variable->has_more_dimensions || hc_mat_count_at(&sizes, i) != 1;
    }
    return true;
}

static bool mat_fail_damaged(hc_document *document, const hc_mat_variable *variable) {
    return HC_JSON_FAIL(document, NULL,
                        "the MAT file is damaged or cut short, in the variable %s%sat byte %zu",
                        variable->name, *variable->name ? " " : "", variable->offset);
}

// Decompresses the start of `element` in its place, as far as `room` goes.
static hc_inflate_result mat_unpack(hc_mat_element *element, unsigned char *room, size_t capacity) {
    hc_inflate_result result =
        hc_inflate(element->data, element->size, room, capacity, &element->size);
    element->data = room;
    return result;
}

bool hc_mat_next(hc_document *document, hc_mat_element *rest, hc_mat_variable *variable) {
    unsigned char start[MAT_PEEK_BYTES];
    *variable = (hc_mat_variable){.offset = document->text.length - rest->size};
    bool sound = hc_mat_take(rest, &variable->element);
    hc_mat_element element = variable->element;
    if (sound && element.type == HC_MAT_COMPRESSED) {
        hc_mat_element unpacked = element;
        sound = mat_unpack(&unpacked, start, sizeof start) != HC_INFLATE_DAMAGED;
        hc_mat_take(&unpacked, &element);
    }
    if (element.type == HC_MAT_VARIABLE && element.size > 0) {
        sound = mat_describe(&element, variable) && sound;
    }
    return (sound && element.type == HC_MAT_VARIABLE) || mat_fail_damaged(document, variable);
}

bool hc_mat_next_cell(hc_document *document, const hc_mat_variable *array, hc_mat_element *rest,
                      hc_mat_variable *cell) {
    *cell = (hc_mat_variable){.offset = array->offset};
    const bool whole = hc_mat_take(rest, &cell->element);
    hc_mat_element contents = cell->element;
    const bool sound = whole && contents.type == HC_MAT_VARIABLE &&
                       (contents.size == 0 || mat_describe(&contents, cell));
    memcpy(cell->name, array->name, sizeof cell->name);
    return sound || mat_fail_damaged(document, array);
}

bool hc_mat_close(hc_document *document, const hc_mat_variable *variable, hc_mat_element rest) {
    return rest.size == 0 ||
           HC_JSON_FAIL(document, NULL,
                        "the MAT file is damaged: %zu bytes are left over in the variable %s",
                        rest.size, variable->name);
}

static bool mat_read_dense(hc_mat_element *contents, const hc_mat_variable *variable,
                           double *values) {
    const size_t page = (size_t)variable->rows * variable->cols;
    hc_mat_element numbers;
    if (!hc_mat_take(contents, &numbers) || !hc_mat_holds(&numbers, page * variable->pages)) {
        return false;
    }
    for (size_t i = 0; i < page * variable->pages; i++) {
        size_t within = i % page;
        values[i - within + within % variable->rows * variable->cols + within / variable->rows] =
            hc_mat_number(&numbers, i);
    }
    return true;
}

// Each entry's row, each column's first entry, and the entries. A repeated row is damage.
static bool mat_read_sparse(hc_mat_element *contents, const hc_mat_variable *variable,
                            double *values) {
    hc_mat_element rows;
    hc_mat_element starts;
    hc_mat_element numbers;
    if (!hc_mat_take(contents, &rows) || !hc_mat_take(contents, &starts) ||
        !hc_mat_take(contents, &numbers) || variable->pages != 1 ||
        hc_mat_count_at(&starts, 0) != 0 || !hc_mat_holds(&starts, (size_t)variable->cols + 1)) {
        return false;
    }
    if (variable->logical && hc_mat_count(&numbers) < hc_mat_count_at(&starts, variable->cols)) {
        numbers.type = HC_MAT_UINT8; // MATLAB labels these bytes as doubles
    }
    for (uint32_t col = 0, entry = 0; col < variable->cols; col++) {
        uint32_t end = hc_mat_count_at(&starts, (size_t)col + 1);
        if (end < entry || end > hc_mat_count(&numbers)) {
            return false;
        }
        for (; entry < end; entry++) {
            size_t row = hc_mat_count_at(&rows, entry);
            if (row >= variable->rows || values[row * variable->cols + col] != 0) {
                return false;
            }
            values[row * variable->cols + col] = hc_mat_number(&numbers, entry);
        }
    }
    return true;
}

// Replaces a compressed element by the variable in it. The size that the variable claims must suit
// its dimensions and the stream, so a small file cannot ask for much memory.
static bool mat_decompress(hc_document *document, const hc_mat_variable *variable,
                           hc_mat_element *element) {
    unsigned char tag[HC_MAT_TAG_BYTES] = {0};
    hc_mat_element whole = *element;
    mat_unpack(&whole, tag, sizeof tag);
    const uint64_t bytes = HC_MAT_TAG_BYTES + hc_mat_word(&whole, 4, 4);
    const uint64_t entries = hc_mat_entries(variable);
    if (bytes > (uint64_t)element->size * HC_INFLATE_MAX_RATIO ||
        bytes > entries * (sizeof(double) + sizeof(uint32_t)) + MAT_SLACK_BYTES) {
        return mat_fail_damaged(document, variable);
    }
    unsigned char *room =
        hc_json_granted(document, hc_borrow_untouched(document->arena, (size_t)bytes));
    if (!room) {
        return false;
    }
    whole = *element;
    const hc_inflate_result result = mat_unpack(&whole, room, (size_t)bytes);
    return ((result == HC_INFLATE_DONE || result == HC_INFLATE_UNFINISHED) &&
            hc_mat_take(&whole, element)) ||
           mat_fail_damaged(document, variable);
}

bool hc_mat_open(hc_document *document, const hc_mat_variable *variable, hc_mat_element *rest) {
    hc_mat_variable again = {0};
    *rest = variable->element;
    return (rest->type != HC_MAT_COMPRESSED || mat_decompress(document, variable, rest)) &&
           (mat_describe(rest, &again) || mat_fail_damaged(document, variable));
}

// Octave gives a sparse logical array the class of a dense one. More follows its first element.
static bool mat_is_sparse(const hc_mat_variable *variable, hc_mat_element contents) {
    hc_mat_element first;
    return variable->kind == HC_MAT_SPARSE ||
           (variable->logical && hc_mat_take(&contents, &first) && contents.size > 0);
}

static bool mat_check_finite(hc_document *document, const hc_mat_variable *variable,
                             const double *values) {
    const size_t page = (size_t)variable->rows * variable->cols;
    for (size_t i = 0; i < page * variable->pages; i++) {
        if (!isfinite(values[i])) {
            return HC_JSON_FAIL(document, NULL,
                                "%s(%zu,%zu,%zu) is NaN or infinite: every number must be finite",
                                variable->name, i % page / variable->cols + 1,
                                i % variable->cols + 1, i / page + 1);
        }
    }
    return true;
}

bool hc_mat_read(hc_document *document, const hc_mat_variable *variable, double *values) {
    const size_t borrowed = document->arena->borrowed;
    hc_mat_element rest;
    const bool done = hc_mat_open(document, variable, &rest) &&
                      ((mat_is_sparse(variable, rest) ? mat_read_sparse(&rest, variable, values)
                                                      : mat_read_dense(&rest, variable, values)) ||
                       mat_fail_damaged(document, variable)) &&
                      hc_mat_close(document, variable, rest);
    document->arena->borrowed = borrowed;
    return done && mat_check_finite(document, variable, values);
}
