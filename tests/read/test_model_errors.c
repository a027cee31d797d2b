// A faulty model file is refused with its place and the cause, and a huge one at once.
#define _POSIX_C_SOURCE 200809L

#include "io/text_file.h"
#include "support/harness.h"
#include "support/reading.h"

#include <stdlib.h>
#include <unistd.h>

#define NETWORK "{'format': 'hycert-model/1', 'subsystems': "
#define LAG "'A': -1, 'B': 1, 'C': 1"
#define STEP "'machine': {'states': ['s'], 'transitions': {'from': 's', 'input': 0, 'to': 's', "
#define WIRED NETWORK "{'name': 'a', 'A': -1, 'B': [1, 1], 'C': 1}, 'inputs': 1, 'connections': "

typedef struct refusal {
    const char *text, *words;
} refusal;

static void assert_all_refused(const refusal *cases, size_t count, hc_error error) {
    for (size_t i = 0; i < count; i++) {
        assert_text_refused(cases[i].text, error, cases[i].words);
    }
}

static void places_faults_of_syntax(void **state) {
    (void)state;
    static const refusal cases[] = {
        {"", "model:1:1: expected a value, but the file ends here"},
        {"{'A': [[1,\r\n 2 3]]}", "model:2:4: A[0]: expected `,` or `]`, found `3`"},
        {"{'name': '\xC3\xA9', 'A': NaN}", "model:1:20: A: expected a value, found `NaN`; NaN and"},
        {"{'A': -Infinity}", "every number must be finite"},
        {"{'A': 1e999}", "A: this number overflows"},
        {"{'A': [1,,2]}", "A[1]: expected a value, found `,`"},
        {"{'A': [,]}", "expected a value"},
        {"{'A': [1,05]}", "found `05`; write numbers like"},
        {"{'A': .}", "expected a number"},
        {"{'D': 5%\n}", "expected the end of the number, found `%`"},
        {"{'A': [1; 2]}", "write a matrix as a list of rows"},
        {"{'A': \xE2\x88\x92"
         "1}",
         "write a minus as -"},
        {"{\xE2\x80\x9C"
         "A\": 1}",
         "use straight quotes"},
        {"{'A': 1 /*/ }", "this comment is never closed"},
        {"{'name': 'a\n'}", "no closing quote"},
        {"{'name': '\xE9'}", "not UTF-8"},
        {"{'D': 1} {", "expected the end of the file"},
        {"[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", "nested deeper than the limit of 32"}};
    assert_all_refused(cases, COUNT_OF(cases), HC_ERROR_MODEL);
    assert_bytes_refused("[\0'\0\0\xD8'\0]\0", 10, HC_ERROR_MODEL,
                         "model:1:3: [0]: this character");
    assert_bytes_refused("[\0]\0\n", 5, HC_ERROR_MODEL, "expected the end of the file");
}

static void places_faults_of_meaning(void **state) {
    (void)state;
    static const refusal cases[] = {
        {NETWORK "[{" LAG "},\n{'mdoes': []}]}",
         "model:2:2: subsystems[1]: unknown key \"mdoes\"; did you mean \"modes\"?"},
        {"{" LAG ", 'a': -2}", "the key \"A\" is repeated"},
        {"{'format': 'hycert-model/2', 'new': 1}", "format: expected hycert-model/1"},
        {"{'A': -1, 'C': 1, 'D': 2}", "the key \"B\" is missing"},
        {"{" LAG ", 'D': null}", "D: expected a matrix"},
        {"{'A': [[null]], 'B': 1, 'C': 1}", "A[0][0]: expected a finite number, found null"},
        {"{'A': [[1, 2], [3]], 'B': [1, 1], 'C': [1, 1]}", "A[1]: expected a row of length 2"},
        {"{'A': [1, 2, 3, 4], 'B': [1, 1], 'C': [1, 1]}", "A: expected a square matrix"},
        {"{'A': [[1, 2], [3, 4]], 'B': [1, 1, 1], 'C': [1, 1]}",
         "B: expected a 2 x 1 matrix (B is states x inputs), found a flat list of 3"},
        {"{'A': [[1, 2], [3, 4]], 'B': [[1, 1]], 'C': [1, 1]}", "found 1 x 2"},
        {"{'A': -1, 'B': [1, 2], 'C': 1, 'D': 3}", "D: expected a 1 x 2 matrix"},
        {"{'A': [[[1, 2]]], 'B': 1, 'C': 1}", "three or more dimensions"},
        {"{'D': [1, 2]}", "D: this flat list is ambiguous"},
        {"{'modes': [{" LAG "}, {'D': 1}]}", "modes[1]: the key \"A\" is missing"},
        {"{'modes': {" LAG "}, 'A': 1}", "expected only one of"},
        {"{'num': [1, 0], 'den': 1}", "num: expected a proper transfer function"},
        {"{'num': 1, 'den': [0, 0]}", "den: expected a denominator that is not zero"},
        {"{'num': 1, 'den': [1e-300, 1e300]}", "overflows or underflows"},
        {"{'num': 1e-300, 'den': [1e300, 1e300]}", "overflows or underflows"},
        {"{'num': [[1], [2]], 'den': [1, 1]}", "num: this is ambiguous"},
        {"{'num': 1}", "the key \"den\" is missing"},
        {"{'num': 1, 'den': 1, 'D': 1}", "found both"},
        {"{'modes': [{" LAG "}, {'num': 1, 'den': [1, 1, 1]}]}", "like the first mode"},
        {"{" LAG ", 'Ts': -2}", "Ts: expected a sample time"},
        {"{" LAG ", 'Ts': 1, 'time': 'continuous'}", "Ts: this means discrete time"},
        {"{" LAG ", 'Ts': 1, 'dwell': 1}", "dwell: a dwell time needs continuous time"},
        {"{" LAG ", 'supply': [[1, 2], [3, 4]]}", "supply: expected a symmetric matrix"},
        {"{'modes': [{'D': 1}, {'D': 2}], " STEP "'output': 2}}}",
         "model:1:44: machine: transition 0 outputs 2, but the modes are 0 to 1"},
        {"{" STEP "'output': 0}}, 'discrete': {'inputs': [0, 1], 'M': [0, 1]}}",
         "discrete.M: subsystem \"system\": the integer wiring can give the input 1"},
        {NETWORK "{'name': 'a', 'like': 'a'}}", "subsystems.like: \"like\" goes round in a cycle"},
        {NETWORK "[{'name': 'a', 'switching': 'arbitrary', 'modes': [{'D': 1}, {'D': 2}], " STEP
                 "'output': 2}}}, {'like': 'a', 'switching': 'machine'}]}",
         "subsystems[1]: transition 0 outputs 2"},
        {NETWORK "{" LAG "}}", "the key \"M\" is missing"},
        {"{'contract': {'slope': [1, 0]}}", "slope: expected [a, b] with a <= b"},
        {"{'contract': {'slope': [0, 1], 'odd': 1}}", "odd: expected true or false"},
        {"{'contract': {'slope': [0, 1], 'instant': false}}", "a slope holds at each instant"},
        {"{'contract': {'sector': [0, 1], 'odd': true}}", "odd: this needs \"slope\""},
        {"{'D': 1, 'Ts': 1, 'dt': 2}", "dt: Ts is 1 and dt is 2"},
        {"{'file': 'plant.mat'}", "only a model that is read from a file"}};
    assert_all_refused(cases, COUNT_OF(cases), HC_ERROR_MODEL);
}

static void places_faults_of_connections(void **state) {
    (void)state;
    static const refusal cases[] = {
        {WIRED "[{'from': 'b.y', 'to': 'z'}]}", "connections[0].from: no subsystem is named \"b\""},
        {WIRED "[{'from': 'a.w', 'to': 'z'}]}", "a signal such as \"name.y[0]\" or \"d[0]\""},
        {WIRED "[{'from': 'd', 'to': 3}]}", "a signal such as \"name.w[0]\" or \"z[0]\""},
        {WIRED "[{'from': 'd', 'to': 'a.w[-1]'}]}", "expected a signal"},
        {WIRED "[{'from': 'd', 'to': 'a.w[4294967296]'}]}", "expected a signal"},
        {WIRED "[{'from': 'd', 'to': 'a.w[2]'}]}", "an index below 2 (they count from 0)"},
        {WIRED "[{'from': 'd[1]', 'to': 'a.w[0]'}]}", "an index below 1"},
        {WIRED "[{'from': 'a.y', 'to': 'a.w'}]}", "\"from\" has length 1 and \"to\" has length 2"},
        {WIRED "[{'from': 'a.y', 'to': 'a.w', 'gain': [[1, 2]]}]}", "expected a 2 x 1 matrix"},
        {WIRED "[{'from': 'a.y', 'to': 'z', 'gain': null}]}", "gain: expected a matrix"},
        {WIRED
         "[{'from': 'd', 'to': 'z', 'gain': 1e308}, {'from': 'd', 'to': 'z', 'gain': 1e308}]}",
         "connections[1].gain: this entry repeats a place, and their sum overflows"},
        {WIRED "[], 'M': []}", "either \"M\" or \"connections\""},
        {WIRED "[], 'discrete': {'connections': {'from': 'a.p', 'to': 'zeta'}}}", "of length 0"}};
    assert_all_refused(cases, COUNT_OF(cases), HC_ERROR_MODEL);
}

#define SQUARE(n) "{'rows': " #n ", 'cols': " #n ", 'entries': []}"

static void refuses_past_the_limits_in_little_memory(void **state) {
    (void)state;
    static const refusal cases[] = {
        {"{'A': " SQUARE(4097) ", 'B': [], 'C': []}",
         "A: 4097 rows are more than the limit of 4096"},
        {"{'D': " SQUARE(4000000000) "}", "more than the limit of 4096"},
        {"{'contract': {'inputs': 4000000000, 'gain': 1}}", "more than the limit of 4096"},
        {NETWORK "{" LAG "}, 'inputs': 4000000000, 'M': []}",
         "columns of M are more than the limit"},
        {WIRED "{'from': 'd', 'to': 'z[999999999]'}}", "rows of M are more than the limit"},
        {NETWORK "{" LAG "}, 'inputs': 16000000, 'connections': [{'from': 'd', 'to': 'z'},"
                 "{'from': 'd', 'to': 'z'}, {'from': 'd', 'to': 'z'}, {'from': 'd', 'to': 'z'},"
                 "{'from': 'd', 'to': 'z'}]}",
         "80000000 entries are more than the limit"}};
    assert_all_refused(cases, COUNT_OF(cases), HC_ERROR_TOO_LARGE);
    assert_text_refused("{'D': " SQUARE(4000) "}", HC_ERROR_WORKSPACE,
                        "reading it needs at least 123 MiB");

    char path[] = "/tmp/hycert-test-XXXXXX";
    int file = mkstemp(path);
    assert_int_equal(ftruncate(file, ((off_t)HC_MAX_FILE_MIB << 20) + 1), 0);
    assert_file_refused(path, HC_ERROR_TOO_LARGE, "larger than the limit of 256 MiB");
    assert_true(close(file) == 0 && unlink(path) == 0);
    assert_file_refused(path, HC_ERROR_ARGUMENT, path);
}

static void survives_every_size_of_memory(void **state) {
    (void)state;
    static const char *const paths[] = {"tests/files/octave-network.json", "tests/files/named.json",
                                        "tests/cases/stretchers.json",
                                        "tests/files/octave-cells.mat", "tests/files/tasks.json"};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        hc_error error = HC_ERROR_WORKSPACE;
        for (size_t bytes = 8; error == HC_ERROR_WORKSPACE; bytes += 8) {
            void *memory = malloc(bytes);
            hc_arena arena;
            hc_model model;
            assert_int_equal(hc_arena_open(&arena, memory, bytes, NULL), HC_OK);
            error = hc_read_model(paths[i], &arena, &model, NULL);
            if (error == HC_OK) {
                assert_models_equal(model, model_from_file(paths[i]));
            }
            free(memory);
        }
        assert_int_equal(error, HC_OK);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(places_faults_of_syntax),
                                       cmocka_unit_test(places_faults_of_meaning),
                                       cmocka_unit_test(places_faults_of_connections),
                                       cmocka_unit_test(refuses_past_the_limits_in_little_memory),
                                       cmocka_unit_test(survives_every_size_of_memory)};
    return cmocka_run_group_tests(tests, reading_reset, NULL);
}
