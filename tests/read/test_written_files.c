// Files that Octave and SciPy wrote, by tests/files/write.m and write.py.
#define _POSIX_C_SOURCE 200809L

#include "support/harness.h"
#include "support/reading.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define SYSTEM "'A': [[0, 1], [-2, -0.5]], 'B': [[0], [1]], 'C': [[3, -1]]"
#define MODES                                                                                      \
    "'modes': [{'A': [[0.5, 0.25], [0, 0.5]], 'B': [0, 1], 'C': [3, -1], 'D': 1},"                 \
    "{'A': [[0, 1], [-0.125, 0]], 'B': [0, 1], 'C': [3, -1], 'D': 2}]"

enum {
    PATH_BYTES = 1024
};

// Lasts until the next call.
static const char *path_in(const char *variable, const char *name) {
    static char path[PATH_BYTES];
    const char *folder = getenv(variable);
    snprintf(path, sizeof path, "%s/%s", folder ? folder : "tests/files", name);
    return path;
}

static const char *written(const char *name) {
    return path_in("HYCERT_WRITTEN_FILES", name);
}

static void assert_holds(const char *name, const char *text) {
    assert_models_equal(model_from_file(written(name)), model_from_text(text));
}

static void reads_one_system(void **state) {
    (void)state;
    static const char *const names[] = {
        "octave-plain.mat",   "octave-compressed.mat",     "octave-types.mat",
        "octave-system.json", "scipy-plain.mat",           "scipy-compressed.mat",
        "scipy-types.mat",    "octave-sparse-logical.mat", "scipy-unfinished.mat"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        assert_holds(names[i], "{" SYSTEM "}");
    }
}

static void reads_modes_and_sample_time(void **state) {
    (void)state;
    assert_holds("octave-modes.mat", "{'time': 'discrete', " MODES "}");
    assert_holds("scipy-modes.mat", "{'time': 'discrete', " MODES "}");
    assert_holds("named.json", "{'format': 'hycert-model/1', 'time': 'discrete', 'subsystems': ["
                               "{'name': 'a', " MODES "}, {'name': 'b', " MODES "}],"
                               "'M': [[0, 0], [1, 0]]}");
}

static void reads_what_the_control_package_gives(void **state) {
    (void)state;
    assert_holds("octave-static.mat", "{'D': 2}");
    assert_holds("octave-cells.mat", "{'num': [[[1], [2, 1]], [[0], [3]]], "
                                     "'den': [[[1, 1], [1, 2]], [[1], [1, 3]]], 'Ts': 0.1}");
}

static void tells_what_it_has_read(void **state) {
    (void)state;
    const hc_note *files = reading_of_file("tests/files/named.json").files;
    assert_string_equal(files->text, "tests/files/scipy-modes.mat");
    assert_string_equal(files->next->text, "tests/files/octave-modes.mat");
    assert_null(files->next->next);
    assert_false(reading_of_file(written("scipy-plain.mat")).states_time);
    assert_false(reading_of_file(written("octave-static.mat")).states_time);
    assert_true(reading_of_file(written("scipy-types.mat")).states_time);
    assert_string_equal(reading_of_file("tests/files/tasks.json").timings->text,
                        "\"task\": a delay of 1 tick; at most 1 of any 3 jobs in a row miss, and a "
                        "miss gives 0");
}

static void reads_a_struct_array(void **state) {
    (void)state;
    assert_holds("octave-network.json",
                 "{'format': 'hycert-model/1', 'subsystems': [{'name': 'plant', " SYSTEM "},"
                 "{'name': 'lag', 'A': -4, 'B': 1, 'C': 2, 'machine': {'states': ['on'],"
                 "'transitions': [{'from': 'on', 'input': 0, 'to': 'on', 'output': 0},"
                 "{'from': 'on', 'input': 1, 'to': 'on', 'output': 1}]}},"
                 "{'name': 'twin', " SYSTEM "}], 'inputs': 1, 'outputs': 1,"
                 "'M': [[0, 0, 0, 1], [-1, 0, 0, 0], [0, 0, 0, 0], [0, 1, 0, 0]],"
                 "'discrete': {'inputs': [[0, 1]], 'outputs': 1, 'M': [[0, 1], [1, 0]]}}");
}

static void realises_as_tf2ss_does(void **state) {
    (void)state;
    const hc_model fraction = model_from_file(written("scipy-fraction.json"));
    assert_models_equal(fraction, model_from_file(written("scipy-realised.json")));
}

static void says_how_to_save_again(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"octave-level-4.mat", "not a MAT file of level 5; save the matrices"},
        {"octave-text.mat", "in Octave's own format; save the matrices"},
        {"octave-object.mat", "[A, B, C, D, Ts] = ssdata(sys); save("},
        {"octave-struct.mat", "'-struct', 'record'"},
        {"scipy-arrays.npz", "savemat('model.mat', dict(numpy.load('model.npz')))"},
        {"scipy-complex.mat", "B: expected a real matrix, found complex numbers"},
        {"scipy-nan.mat", "C(1,2,1) is NaN or infinite"},
        {"scipy-stacked.mat", "with the modes along the third dimension), found 3 x 2 x 2"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_file_refused(written(cases[i][0]), HC_ERROR_MODEL, cases[i][1]);
    }
    assert_file_refused(written("scipy-huge.mat"), HC_ERROR_TOO_LARGE, "100000 states are more");
}

static void assert_naming_refused(const char *keys, const char *name, hc_error error,
                                  const char *words) {
    char folder[PATH_BYTES];
    char path[] = "/tmp/hycert-test-XXXXXX";
    FILE *file = fdopen(mkstemp(path), "w");
    assert_non_null(file);
    assert_non_null(getcwd(folder, sizeof folder));
    fprintf(file, "{%s\n'file': '%s/tests/files/%s'}", keys, folder, name);
    assert_int_equal(fclose(file), 0);
    assert_file_refused(path, error, words);
    assert_int_equal(unlink(path), 0);
}

static void checks_named_files(void **state) {
    (void)state;
    assert_naming_refused("", "scipy-modes.mat", HC_ERROR_MODEL,
                          "2:9: file: this file's Ts means discrete");
    assert_naming_refused("'Ts': 1,", "scipy-types.mat", HC_ERROR_MODEL, "Ts means continuous");
    assert_naming_refused("'Ts': 1,", "scipy-modes.mat", HC_ERROR_MODEL,
                          "is 0.1, but the model's is 1");
    assert_naming_refused("", "scipy-nan.mat", HC_ERROR_MODEL, "scipy-nan.mat: C(1,2,1)");
    assert_naming_refused("", "named.json", HC_ERROR_MODEL, "not a MAT file");
    assert_naming_refused("", "", HC_ERROR_MODEL, "an ordinary file");
    assert_naming_refused("", "absent.mat", HC_ERROR_ARGUMENT, "absent.mat");
}

static void a_file_with_a_sample_time_can_be_software(void **state) {
    (void)state;
    const hc_model model = model_from_file("tests/files/named-task.json");
    assert_true(model.time == HC_CONTINUOUS_TIME && model.subsystems->is_digital);
    assert_true(model.tick.least == 0.1 && model.tick.most == 0.1);
}

static void a_piped_model_names_files_from_here(void **state) {
    (void)state;
    static const char text[] = "{'file': 'tests/files/scipy-plain.mat'}";
    int ends[2];
    char path[PATH_BYTES];
    assert_int_equal(pipe(ends), 0);
    assert_int_equal(write(ends[1], text, sizeof text - 1), sizeof text - 1);
    assert_int_equal(close(ends[1]), 0);
    snprintf(path, sizeof path, "/dev/fd/%d", ends[0]);
    assert_models_equal(model_from_file(path), model_from_text("{" SYSTEM "}"));
    assert_int_equal(close(ends[0]), 0);
}

// MATLAB wrote this one, with a sparse A and doubles stored as bytes.
static void reads_the_published_building(void **state) {
    (void)state;
    if (access(path_in("HYCERT_PUBLIC_CASES", "building.mat"), R_OK) != 0) {
        print_message("HYCERT_PUBLIC_CASES has no building.mat\n");
        skip();
    }
    const hc_model saved = model_from_file(path_in("HYCERT_PUBLIC_CASES", "building.mat"));
    assert_models_equal(saved, model_from_file(path_in("HYCERT_PUBLIC_CASES", "building.json")));
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(reads_one_system),
                                       cmocka_unit_test(reads_modes_and_sample_time),
                                       cmocka_unit_test(reads_what_the_control_package_gives),
                                       cmocka_unit_test(tells_what_it_has_read),
                                       cmocka_unit_test(reads_a_struct_array),
                                       cmocka_unit_test(realises_as_tf2ss_does),
                                       cmocka_unit_test(says_how_to_save_again),
                                       cmocka_unit_test(checks_named_files),
                                       cmocka_unit_test(a_file_with_a_sample_time_can_be_software),
                                       cmocka_unit_test(a_piped_model_names_files_from_here),
                                       cmocka_unit_test(reads_the_published_building)};
    return cmocka_run_group_tests(tests, reading_reset, NULL);
}
