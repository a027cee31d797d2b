// Certificate files: what is written reads back bit for bit, and each fault is named.
#define _POSIX_C_SOURCE 200809L

#include "certificate/file.h"
#include "support/harness.h"
#include "support/shell.h"

#include <float.h>
#include <stdio.h>
#include <string.h>

#define HEAD "{\"format\": \"hycert-certificate/1\", "
#define STABLE(entries) HEAD "\"property\": \"stability\", \"subsystems\": [" entries "]}"

static const double sector[] = {0, 1, 1, -1};
static const hc_subsystem subsystems[] = {
    {.name = "a \"quoted\"\n name"},   {.name = "b"}, {.name = "c"}, {.name = "d"},
    {.name = "e", .contract = sector}, {.name = "f"}};
static const hc_model model = {.subsystem_count = COUNT_OF(subsystems), .subsystems = subsystems};

static hc_certificate_file file;
static hc_diagnostic diagnostic;

static hc_error parse_within(const char *text, size_t bytes) {
    static _Alignas(HC_ALIGNMENT) unsigned char memory[1 << 16];
    hc_arena arena;
    hc_arena_open(&arena, memory, bytes < sizeof memory ? bytes : sizeof memory, NULL);
    hc_error error =
        hc_parse_certificate("cert", text, strlen(text), &model, &arena, &file, &diagnostic);
    assert_int_equal(arena.borrowed, 0);
    return error;
}

static hc_error parse(const char *text) {
    return parse_within(text, SIZE_MAX);
}

static const char *written(const hc_certificate *certificate) {
    static char text[1 << 14];
    FILE *stream = fmemopen(text, sizeof text, "w");
    hc_write_certificate(stream, &model, certificate);
    assert_int_equal(fclose(stream), 0);
    return text;
}

static void assert_same_doubles(const double *a, const double *b, size_t count) {
    if (count > 0) {
        assert_memory_equal(a, b, count * sizeof *a);
    }
}

static void assert_same_part(const hc_part_proof *a, const hc_part_proof *b) {
    assert_int_equal(a->group.count, b->group.count);
    assert_memory_equal(a->group.members, b->group.members, a->group.count * sizeof(uint32_t));
    assert_true(a->states == b->states && a->storage_count == b->storage_count);
    assert_true(a->signals == b->signals && a->segments == b->segments && a->scale == b->scale);
    assert_same_doubles(a->P, b->P, a->storage_count * a->states * a->states);
    assert_same_doubles(a->S, b->S, a->signals * a->signals);
}

static const double numbers[] = {0.1,    1.0 / 3, -DBL_MAX, DBL_TRUE_MIN, 1e22,       1e23,
                                 5e-310, -2.5,    0,        0.1 + 0.2,    123456.789, DBL_MIN};
static const uint32_t members[] = {0, 2, 1, 4, 5};
static const hc_part_proof parts[] = {
    {{1, members}, 2, 3, numbers, 3, numbers + 2, 0, 2, 0}, // with a dwell time
    {{2, members + 1}, 1, 1, numbers + 1, 2, numbers, 0, 0, 0},
    {{1, members + 3}, .scale = 0.7},
    {{1, members + 4}, 0, 1, NULL, 2, numbers + 4, 0, 0, 0}, // a static gain
};
static const hc_machine_proof machines[] = {
    {0, 3, numbers, 2, numbers + 5}, // beside its part
    {1, 1, numbers + 1, 1, numbers}, // of a merged subsystem
    {3, 2, numbers + 9, 2, numbers}, // alone
};
static const hc_certificate everything = {HC_OUTPUT_PASSIVITY,
                                          -0.1,
                                          COUNT_OF(parts),
                                          parts,
                                          HC_DISCRETE_GAIN,
                                          1.1,
                                          COUNT_OF(machines),
                                          machines,
                                          NULL};

static void test_every_feature_reads_back(void **state) {
    (void)state;
    assert_int_equal(parse(written(&everything)), HC_OK);
    const hc_certificate *read = &file.certificate;
    assert_true(read->property == HC_OUTPUT_PASSIVITY && read->bound == -0.1);
    assert_true(read->discrete_property == HC_DISCRETE_GAIN && read->discrete_gain == 1.1);
    assert_int_equal(read->part_count, COUNT_OF(parts));
    assert_int_equal(read->machine_count, COUNT_OF(machines));
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        assert_same_part(&read->parts[i], &parts[i]);
    }
    for (size_t i = 0; i < COUNT_OF(machines); i++) {
        const hc_machine_proof *a = &read->machines[i], *b = &machines[i];
        assert_true(a->subsystem == b->subsystem && a->level_count == b->level_count);
        assert_int_equal(a->signals, b->signals);
        assert_same_doubles(a->level, b->level, b->level_count);
        assert_same_doubles(a->R, b->R, b->signals * b->signals);
    }
}

static void test_a_sole_discrete_claim_takes_the_usual_keys(void **state) {
    (void)state;
    const char *text =
        written(&(hc_certificate){.discrete_property = HC_DISCRETE_GAIN, .discrete_gain = 2});
    assert_contains(text, "\"property\": \"discrete-gain\", \"gain\": 2,");
    assert_int_equal(parse(text), HC_OK);
    assert_true(file.certificate.property == HC_PROPERTY_NONE);
    assert_true(file.certificate.discrete_gain == 2);
}

static void test_lists_of_one_may_lose_their_brackets(void **state) {
    (void)state;
    assert_int_equal(parse(HEAD "\"property\": [\"discrete-supply\", \"l2-gain\"], \"gain\": 3,"
                                "\"subsystems\": {\"name\": \"b\", \"P\": [[2, 1], [1, 4]],"
                                "\"R\": [[1]], \"level\": 5}}"),
                     HC_OK);
    const hc_certificate *read = &file.certificate;
    assert_true(read->bound == 3 && read->discrete_property == HC_DISCRETE_SUPPLY);
    assert_true(read->parts->storage_count == 1 && read->parts->P[3] == 4);
    assert_true(read->machines->level[0] == 5);
}

static void test_faults_are_named(void **state) {
    (void)state;
    static const char *const faults[][2] = {
        {"{\"format\": \"hycert-model/1\"}", "hycert-certificate/1"},
        {HEAD "\"subsystems\": []}", "\"property\" is missing"},
        {HEAD "\"property\": [], \"subsystems\": []}", "expected a property"},
        {HEAD "\"property\": \"l2-gain\", \"subsystems\": []}", "\"gain\" is missing"},
        {HEAD "\"property\": \"stability\", \"gain\": 1, \"subsystems\": []}", "has no \"gain\""},
        {HEAD "\"property\": [\"supply\", \"stability\"], \"subsystems\": []}", "at most one"},
        {STABLE("{\"P\": []}"), "either \"name\" or \"members\""},
        {STABLE("{\"name\": 3}"), "expected a name"},
        {STABLE("{\"name\": \"b\", \"sclae\": 1}"), "did you mean \"scale\"?"},
        {STABLE("{\"name\": \"b\", \"S\": [[1, 2]]}"), "subsystems[0].S"},
        {STABLE("{\"name\": \"b\", \"P\": [[[1]], [[1, 0], [0, 1]]]}"), "P[1]"},
        {STABLE("{\"name\": \"b\", \"P\": [[[1e999]]]}"), "P[0][0][0]"},
        {STABLE("{\"name\": \"b\", \"segments\": -1}"), "segments"},
        {STABLE("{\"name\": \"b\", \"R\": [[1]]}"), "\"level\" is missing"},
        {STABLE("{\"members\": [\"b\", \"c\"], \"level\": [0]}"), "belong to one machine"},
    };
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        assert_int_equal(parse(faults[i][0]), HC_ERROR_MODEL);
        assert_contains(diagnostic.message, faults[i][1]);
    }
}

static void test_an_unknown_name_makes_it_foreign(void **state) {
    (void)state;
    assert_int_equal(parse(STABLE("{\"name\": \"b\", \"scale\": 1}, {\"name\": \"z\"}")), HC_OK);
    assert_true(file.foreign && file.certificate.part_count == 0);
    assert_contains(diagnostic.message, "no subsystem is named \"z\"");
}

static void test_any_shortage_of_memory_is_reported(void **state) {
    (void)state;
    const char *text = written(&everything);
    size_t bytes = 0;
    while (parse_within(text, bytes) == HC_ERROR_WORKSPACE) {
        bytes += HC_ALIGNMENT;
    }
    assert_int_equal(parse_within(text, bytes), HC_OK);
    assert_int_equal(file.certificate.machine_count, COUNT_OF(machines));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_every_feature_reads_back),
        cmocka_unit_test(test_a_sole_discrete_claim_takes_the_usual_keys),
        cmocka_unit_test(test_lists_of_one_may_lose_their_brackets),
        cmocka_unit_test(test_faults_are_named),
        cmocka_unit_test(test_an_unknown_name_makes_it_foreign),
        cmocka_unit_test(test_any_shortage_of_memory_is_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
