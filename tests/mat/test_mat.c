// MAT files built byte by byte: what only MATLAB writes, and damage. Also inflate on its own.
#include "mat/inflate.h"
#include "support/harness.h"
#include "support/reading.h"

#include <stdio.h>
#include <string.h>

enum {
    INT8 = 1,
    INT16 = 3,
    INT32 = 5,
    UINT32 = 6,
    DOUBLE = 9,
    VARIABLE = 14,
    CLASS_SPARSE = 5,
    CLASS_DOUBLE = 6,
    CLASS_OPAQUE = 17,
    LOGICAL = 0x200
};

typedef struct builder {
    unsigned char bytes[2048];
    size_t length;
    bool big_endian;
} builder;

static void put(builder *file, int64_t value, size_t width) {
    for (size_t i = 0; i < width; i++) {
        size_t place = file->big_endian ? width - 1 - i : i;
        file->bytes[file->length++] = (unsigned char)((uint64_t)value >> 8 * place);
    }
}

static builder start(bool big_endian, int version) {
    builder file = {.bytes = "MATLAB", .length = 124, .big_endian = big_endian};
    put(&file, version, 2);
    put(&file, 'M' * 256 + 'I', 2);
    return file;
}

static void put_element(builder *file, int type, size_t width, size_t count, const int *values) {
    const int64_t size = (int64_t)(width * count);
    const bool small = size > 0 && size <= 4;
    put(file, type + (small ? size << 16 : 0), 4);
    put(file, size, small ? 0 : 4);
    for (size_t i = 0; i < count; i++) {
        put(file, values[i], width);
    }
    file->length += (8 - file->length % 8) % 8;
}

// Returns what end_variable needs.
static size_t begin_variable(builder *file, int flags, char name, int rows, int cols) {
    put(file, VARIABLE, 4);
    const size_t mark = file->length;
    put(file, 0, 4);
    put_element(file, UINT32, 4, 2, (int[]){flags, 0});
    if (flags != CLASS_OPAQUE) {
        put_element(file, INT32, 4, 2, (int[]){rows, cols});
    }
    put_element(file, INT8, 1, 1, (int[]){name});
    return mark;
}

static void end_variable(builder *file, size_t mark) {
    const size_t end = file->length;
    file->length = mark;
    put(file, (int64_t)(end - mark - 4), 4);
    file->length = end;
}

// Doubles that are whole numbers, stored in 16 bits.
static void put_dense(builder *file, char name, int rows, int cols, const int *values) {
    const size_t mark = begin_variable(file, CLASS_DOUBLE, name, rows, cols);
    put_element(file, INT16, 2, (size_t)rows * (size_t)cols, values);
    end_variable(file, mark);
}

static void reads_both_byte_orders(void **state) {
    (void)state;
    for (int big_endian = 0; big_endian < 2; big_endian++) {
        builder file = start(big_endian, 0x0100);
        put_dense(&file, 'A', 2, 2, (int[]){-300, 2, 3, -32768});
        put_dense(&file, 'B', 2, 2, (int[]){1, 0, 5, 1});
        put_dense(&file, 'C', 1, 2, (int[]){7, 8});
        put_dense(&file, 'D', 1, 1, (int[]){0});
        assert_models_equal(
            model_from_bytes(file.bytes, file.length),
            model_from_text("{'A': [[-300, 3], [2, -32768]], 'B': [[1, 5], [0, 1]], 'C': [7, 8]}"));
        put_dense(&file, 'B', 1, 1, (int[]){0});
        assert_bytes_refused(file.bytes, file.length, HC_ERROR_MODEL,
                             "model: the variable B is repeated");
    }
}

// A 2 x 2 logical D with two entries.
static builder sparse_gain(const int *rows, const int *starts) {
    builder file = start(false, 0x0100);
    const size_t mark = begin_variable(&file, CLASS_SPARSE | LOGICAL, 'D', 2, 2);
    put_element(&file, INT32, 4, 2, rows);
    put_element(&file, INT32, 4, 3, starts);
    put_element(&file, DOUBLE, 1, 2, (int[]){1, 1});
    end_variable(&file, mark);
    return file;
}

static void checks_sparse_indices(void **state) {
    (void)state;
    builder file = sparse_gain((int[]){0, 1}, (int[]){0, 0, 2});
    assert_models_equal(model_from_bytes(file.bytes, file.length),
                        model_from_text("{'D': [[0, 1], [0, 1]]}"));
    static const int faults[][5] = {{0, 2, 0, 1, 2}, {-1, 0, 0, 1, 2}, {1, 1, 0, 0, 2},
                                    {0, 1, 0, 2, 1}, {0, 1, 0, 1, 3},  {0, 1, 1, 1, 2}};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        file = sparse_gain(faults[i], faults[i] + 2);
        assert_bytes_refused(file.bytes, file.length, HC_ERROR_MODEL,
                             "damaged or cut short, in the variable D at byte 128");
    }
}

static void explains_what_it_cannot_read(void **state) {
    (void)state;
    builder file = start(false, 0x0200);
    assert_bytes_refused(file.bytes, 512, HC_ERROR_MODEL,
                         "v7.3 MAT file (HDF5); save the matrices");
    file = start(false, 0x0100);
    put_dense(&file, 'x', 1, 1, (int[]){1});
    assert_bytes_refused(file.bytes, file.length, HC_ERROR_MODEL, "no variable A; the file has x");
    end_variable(&file, begin_variable(&file, CLASS_OPAQUE, 'G', 0, 0));
    assert_bytes_refused(file.bytes, file.length, HC_ERROR_MODEL, "= ssdata(G); save(");
    file = start(false, 0x0100);
    end_variable(&file, begin_variable(&file, CLASS_DOUBLE, 'D', INT32_MAX, INT32_MAX));
    assert_bytes_refused(file.bytes, file.length, HC_ERROR_TOO_LARGE, "more than the limit");
}

static void notices_damage_to_compressed_data(void **state) {
    (void)state;
    builder file = {0};
    FILE *stream = fopen("tests/files/scipy-compressed.mat", "rb");
    assert_non_null(stream);
    file.length = fread(file.bytes, 1, sizeof file.bytes, stream);
    assert_int_equal(fclose(stream), 0);
    for (size_t length = 0, end = 128; length < file.length; length++) {
        if (length == end) { // between variables, no cut can be seen
            end += 8U + file.bytes[end + 4] + 256U * file.bytes[end + 5];
        } else {
            assert_bytes_refused(file.bytes, length, HC_ERROR_MODEL, "model:");
        }
    }
    for (size_t place = file.length - 30; place < file.length; place++) {
        file.bytes[place] ^= 1U;
        assert_bytes_refused(file.bytes, file.length, HC_ERROR_MODEL, "model:");
        file.bytes[place] ^= 1U;
    }
}

static void inflates_a_stored_block(void **state) {
    (void)state;
    unsigned char stream[] = {0x78, 0x01, 1, 2, 0, 0xFD, 0xFF, 'h', 'i', 0x01, 0x3B, 0x00, 0xD2};
    unsigned char output[2];
    size_t written = 0;
    assert_int_equal(hc_inflate(stream, sizeof stream, output, 2, &written), HC_INFLATE_DONE);
    assert_true(written == 2 && memcmp(output, "hi", 2) == 0);
    assert_int_equal(hc_inflate(stream, sizeof stream, output, 1, &written), HC_INFLATE_FULL);
    for (size_t place = 0; place < sizeof stream; place++) {
        stream[place] ^= 2U;
        assert_int_not_equal(hc_inflate(stream, sizeof stream, output, 2, &written),
                             HC_INFLATE_DONE);
        stream[place] ^= 2U;
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(reads_both_byte_orders),
                                       cmocka_unit_test(checks_sparse_indices),
                                       cmocka_unit_test(explains_what_it_cannot_read),
                                       cmocka_unit_test(notices_damage_to_compressed_data),
                                       cmocka_unit_test(inflates_a_stored_block)};
    return cmocka_run_group_tests(tests, reading_reset, NULL);
}
