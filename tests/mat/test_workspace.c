// Which variables of a MAT file are the model, which stop the reading, and which are left alone.
#include "support/harness.h"
#include "support/reading.h"

#include <stdlib.h>
#include <string.h>

#define LAG "A=-1 B=2 C=3 "
#define PAIR "A=-1,0;0,-2 B=1;2 C=3,4 "
#define LAG_KEYS "'A': -1, 'B': 2, 'C': 3"
#define PAIR_KEYS "'A': [[-1, 0], [0, -2]], 'B': [1, 2], 'C': [3, 4]"

typedef struct workspace {
    unsigned char bytes[4096];
    size_t length;
} workspace;

static void put(workspace *file, uint32_t type, const void *data, size_t size) {
    memcpy(file->bytes + file->length, (uint32_t[]){type, (uint32_t)size}, 8);
    memcpy(file->bytes + file->length + 8, data, size);
    file->length += 8 + (size + 7) / 8 * 8;
}

// `text` is "name=1,2;3,4", by rows. Returns what follows it.
static const char *put_variable(workspace *file, const char *text) {
    const size_t name = strcspn(text, "=");
    double by_rows[16] = {0}, by_columns[16] = {0};
    uint32_t count = 0, rows = 0;
    const char *next = text + name;
    while (*next && *next != ' ') {
        char *end = NULL;
        rows += *next != ',';
        by_rows[count++] = strtod(next + 1, &end);
        next = end;
    }
    const uint32_t cols = rows ? count / rows : 0;
    for (uint32_t i = 0; i < rows * cols; i++) {
        by_columns[i % cols * rows + i / cols] = by_rows[i];
    }
    workspace inner = {0};
    put(&inner, 6, (uint32_t[]){6, 0}, 8);
    put(&inner, 5, (uint32_t[]){rows, cols}, 8);
    put(&inner, 1, text, name);
    put(&inner, 9, by_columns, count * sizeof(double));
    put(file, 14, inner.bytes, inner.length);
    return next + strspn(next, " ");
}

// In this machine's byte order.
static workspace saved(const char *variables) {
    workspace file = {.bytes = "MATLAB", .length = 128};
    memcpy(file.bytes + 124, (uint16_t[]){0x0100, 'M' * 256 + 'I'}, 4);
    while (*variables) {
        variables = put_variable(&file, variables);
    }
    return file;
}

// The variables, the same in JSON, and the warning if there is one.
static void reads_what_json_reads(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {LAG "dt=0.1", "{" LAG_KEYS ", 'dt': 0.1}"},
        {LAG "ts=0.1", "{" LAG_KEYS ", 'time': 'discrete'}"},
        {LAG "tsam=-1 Ts=0.5 dt=0.5", "{" LAG_KEYS ", 'tsam': 0.5, 'dt': true}"},
        {"D=2 Ts=-2", "{'D': 2, 'tsam': -2, 'dt': null}"},
        {"a=-1 b=2 c=3 d=5 e=3", "{" LAG_KEYS ", 'D': 5, 'E': 3}"},
        {"a=-1 b=2 c=3 D=5", "{" LAG_KEYS ", 'D': 5}"},
        {LAG "d=5", "{" LAG_KEYS ", 'D': 5}", "d is read as D"},
        {PAIR "E=1,0;0,1", "{" PAIR_KEYS "}"},
        {PAIR "E=1,2;3,4", "{" PAIR_KEYS ", 'E': [[1, 2], [3, 4]]}"},
        {"A=-1", "{'A': -1, 'B': [], 'C': []}"},
        {"A=-1 C=3", "{'A': -1, 'C': 3}"},
        {"num=0,1,2 den=3;4;5 a=7", "{'num': [1, 2], 'den': [3, 4, 5]}", "a is ignored"},
        {"num=0,1;2,3 den=1,5", "{'num': [[[1]], [[2, 3]]], 'den': [1, 5]}"},
        {LAG "InputDelay=0 u0=0 x0=4 t=1,2,3 K=9 Area=2 data=1 ans=3", "{" LAG_KEYS "}"},
        {PAIR "Ka=1 Kb=2 Cd=0.3 S=1,0;0,1 M=2,0;0,2 time=1,2,3", "{" PAIR_KEYS "}"},
        {PAIR "a=1 b=2 c=3 d=1,2,3 e=1,2,3", "{" PAIR_KEYS "}", "a is ignored"},
        {LAG "ts=1,2,3", "{" LAG_KEYS "}", "ts is ignored"},
        {LAG "Ts=0 fs=1000", "{" LAG_KEYS "}", "fs is ignored"},
        {LAG "tau=2", "{" LAG_KEYS "}", "tau is ignored"},
        {"D=2 F=3", "{'D': 2}", "F is ignored"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const workspace file = saved(cases[i][0]);
        const hc_model model = model_from_bytes(file.bytes, file.length);
        assert_models_equal(model, model_from_text(cases[i][1]));
        assert_warns(file.bytes, file.length, cases[i][2]);
    }
}

static void stops_at_what_belongs_to_the_model(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {LAG "InputDelay=2", "InputDelay looks like a delay"},
        {LAG "io_delay=0,1", "io_delay looks like a delay"},
        {LAG "DeadTime=1", "DeadTime looks like a delay"},
        {LAG "OutputOffset=1", "OutputOffset looks like an offset"},
        {LAG "u0=1", "u0 looks like an offset"},
        {LAG "sample_time=0.1", "sample_time looks like a sign of discrete time"},
        {LAG "T_s=0.1", "T_s looks like a sign"},
        {LAG "Fs=100", "Fs looks like a sign"},
        {LAG "jitter=1", "jitter looks like a part of a JSON model"},
        {LAG "dwell=1", "dwell looks like a part of a JSON model"},
        {"Ad=2 Bd=1 Cd=1 D=0.5", "Ad and Bd look like a second set"},
        {LAG "sysA=1,0;0,1 sysC=1,1", "sysA and sysC look like a second set"},
        {LAG "a=1,0;0,1 b=1;1", "a and b look like a second set"},
        {PAIR "A2=1,0;0,1", "A2 looks like another of the model's matrices"},
        {PAIR "B_w=1,0,0;0,1,1", "B_w looks like another"},
        {PAIR "Dd=1", "Dd looks like another"},
        {"D=1 F=1,0;0,1", "F looks like another"},
        {LAG "num=1 den=1,1", "num and den are a second model beside A"},
        {LAG "D=0 d=5", "D and d could each be the model's D"},
        {LAG "Ts=0 dt=0.1", "Ts is 0 and dt is 0.1"},
        {LAG "Ts=-2", "found -2, which is for static gains"},
        {LAG "Ts=-3", "Ts: expected a sample time"},
        {LAG "dt=1,2", "dt: expected a sample time"},
        {LAG "E=0", "E is singular"},
        {PAIR "E=2", "E: expected a 2 x 2 matrix"},
        {"A=-1 C=1 D=1", "there is no variable B, which D needs"},
        {"B=1 C=1 D=1", "there is no variable A"},
        {"num=1 D=1", "there is no variable den"},
        {"num=1 den=1,2;3,4", "den: expected a vector"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const workspace file = saved(cases[i][0]);
        assert_bytes_refused(file.bytes, file.length, HC_ERROR_MODEL, cases[i][1]);
    }
}

static void refuses_bytes_that_are_left_over(void **state) {
    (void)state;
    workspace file = saved("D=1");
    put(&file, 9, (double[]){2}, 8);
    const uint32_t size = (uint32_t)file.length - 136;
    memcpy(file.bytes + 132, &size, sizeof size);
    assert_bytes_refused(file.bytes, file.length, HC_ERROR_MODEL,
                         "16 bytes are left over in the variable D");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(reads_what_json_reads),
                                       cmocka_unit_test(stops_at_what_belongs_to_the_model),
                                       cmocka_unit_test(refuses_bytes_that_are_left_over)};
    return cmocka_run_group_tests(tests, reading_reset, NULL);
}
