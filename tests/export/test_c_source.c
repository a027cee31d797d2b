// Exports models as C, compiles and loads the file, and compares what it defines with the original.
#define _POSIX_C_SOURCE 200809L

#include "export/c_source.h"
#include "support/harness.h"
#include "support/proof.h"
#include "support/worked.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SAME(field) assert_memory_equal(&a->field, &b->field, sizeof a->field)
#define SAME_ARRAY(field, count) same_bytes(a->field, b->field, (count) * sizeof *a->field)

typedef struct loaded {
    void *library;
    const hc_model *model;
    const hc_certificate *certificate;
    hc_options options;
} loaded;

static void same_bytes(const void *a, const void *b, size_t bytes) {
    if (bytes > 0) {
        assert_int_equal(a == NULL, b == NULL);
        assert_true(!a || !b || memcmp(a, b, bytes) == 0);
    }
}

static void same_wiring(const hc_matrix *a, const hc_matrix *b) {
    const size_t entries = a->row_start ? a->row_start[a->rows] : a->rows * a->cols;
    SAME(rows);
    SAME(cols);
    SAME_ARRAY(values, entries);
    SAME_ARRAY(columns, entries);
    SAME_ARRAY(row_start, a->rows + 1);
}

static void same_machine(const hc_machine *a, const hc_machine *b) {
    SAME(state_count);
    SAME(initial);
    SAME(inputs);
    SAME(transition_count);
    for (uint32_t q = 0; a->state_names && q < a->state_count; q++) {
        assert_string_equal(a->state_names[q], b->state_names[q]);
    }
    for (uint32_t t = 0; t < a->transition_count; t++) {
        SAME(transitions[t].from);
        SAME(transitions[t].to);
        SAME(transitions[t].output);
        SAME_ARRAY(transitions[t].input, a->inputs);
    }
}

static void same_subsystem(const hc_subsystem *a, const hc_subsystem *b) {
    assert_true(a->name ? strcmp(a->name, b->name) == 0 : !b->name);
    SAME(states);
    SAME(inputs);
    SAME(outputs);
    SAME(mode_count);
    SAME(switching);
    SAME_ARRAY(contract, (a->inputs + a->outputs) * (a->inputs + a->outputs));
    assert_true(a->dwell == b->dwell);
    SAME(is_instant);
    SAME(is_digital);
    SAME(has_misses);
    assert_true(!a->slope ||
                (a->slope->least == b->slope->least && a->slope->most == b->slope->most &&
                 a->slope->is_odd == b->slope->is_odd));
    for (uint32_t p = 0; p < a->mode_count; p++) {
        SAME_ARRAY(modes[p].A, a->states * a->states);
        SAME_ARRAY(modes[p].B, a->states * a->inputs);
        SAME_ARRAY(modes[p].C, a->outputs * a->states);
        SAME_ARRAY(modes[p].D, a->outputs * a->inputs);
        SAME_ARRAY(modes[p].remainder, (a->states + a->outputs) * (a->states + a->inputs));
    }
    assert_int_equal(a->machine == NULL, b->machine == NULL);
    if (a->machine && b->machine) {
        same_machine(a->machine, b->machine);
    }
}

static void same_discrete(const hc_discrete *a, const hc_discrete *b) {
    SAME(inputs);
    SAME(outputs);
    SAME_ARRAY(supply, (a->inputs + a->outputs) * (a->inputs + a->outputs));
    same_wiring(&a->wiring, &b->wiring);
    for (uint32_t j = 0; j < a->inputs; j++) {
        SAME(alphabets[j].count);
        SAME_ARRAY(alphabets[j].letters, a->alphabets[j].count);
    }
}

static void same_model(const hc_model *a, const hc_model *b) {
    SAME(time);
    assert_true(a->tick.least == b->tick.least && a->tick.most == b->tick.most);
    SAME(subsystem_count);
    SAME(inputs);
    SAME(outputs);
    SAME_ARRAY(supply, (a->inputs + a->outputs) * (a->inputs + a->outputs));
    same_wiring(&a->wiring, &b->wiring);
    for (uint32_t i = 0; i < a->subsystem_count; i++) {
        same_subsystem(&a->subsystems[i], &b->subsystems[i]);
    }
    if (a->discrete) {
        same_discrete(a->discrete, b->discrete);
    }
}

// Also checks that the loaded model is the same. The library's proofs and recastings are not there
// to link with, so each is stood in for by its name.
static loaded export_and_load(const hc_c_source *source) {
    static const char stand_ins[] =
        "struct hc_proof { char name[16]; };\nstruct hc_recasting { char name[16]; };\n"
        "#define PROOF(name) const hc_proof hc_proof_##name = {#name};\n"
        "#define RECAST(name) const hc_recasting hc_recast_##name = {#name};\n"
        "PROOF(any) PROOF(whole_loop) PROOF(coupled)\n"
        "RECAST(coordinates) RECAST(whole_loop) RECAST(coupled)\n";
    static double memory[1 << 17];
    char path[] = "/tmp/hycert-test-XXXXXX";
    char command[256];
    hc_arena arena;
    hc_arena_open(&arena, memory, sizeof memory, NULL);
    close(mkstemp(path));
    snprintf(command, sizeof command,
             "cc -std=c11 -Wall -Wextra -Wpedantic -Werror -Iinclude -shared -fPIC -x c - -o %s",
             path);
    FILE *compiler = popen(command, "w"); // NOLINT(cert-env33-c): a fixed command
    assert_true(hc_write_c_source(compiler, source, &arena));
    fputs(stand_ins, compiler);
    assert_int_equal(pclose(compiler), 0);
    loaded found = {.library = dlopen(path, RTLD_NOW)};
    unlink(path);
    assert_non_null(found.library);
    void *address = dlsym(found.library, "plant_set_options");
    void (*set_options)(hc_options *) = NULL;
    memcpy(&set_options, &address, sizeof address);
    set_options(&found.options);
    found.model = dlsym(found.library, "plant_model");
    found.certificate = dlsym(found.library, "plant_certificate");
    same_model(source->model, found.model);
    return found;
}

static loaded export_and_verify(const hc_c_source *source) {
    const loaded found = export_and_load(source);
    assert_true(is_accepted(found.model, found.certificate));
    assert_true(found.certificate->bound == source->certificate->bound);
    return found;
}

static void every_kind_of_part_survives(void **state) {
    (void)state;
    static const uint32_t members[] = {1, 0};
    const hc_group merge = {2, members};
    const hc_options options = {.property = HC_OUTPUT_PASSIVITY,
                                .discrete_property = HC_DISCRETE_SUPPLY,
                                .merge_count = 1,
                                .merges = &merge,
                                .segment_limit = 7};
    worked w;
    worked_reset(&w);
    w.edit.subsystems[0].name = "\"*/\\\n?\?/ %s \303\2740";
    w.edit.subsystems[1].switching = HC_SWITCHING_ARBITRARY;
    w.edit.machines[1].initial = 1;
    w.edit.numbers[1][3] = -5e-324;
    const loaded found = export_and_verify(&(hc_c_source){.name = "plant",
                                                          .model = &w.edit.model,
                                                          .options = &options,
                                                          .certificate = &w.certificate});
    assert_ptr_equal(found.model->subsystems[0].modes, found.model->subsystems[1].modes);
    assert_int_equal(found.certificate->discrete_property, HC_DISCRETE_GAIN);
    assert_int_equal(found.options.property, options.property);
    assert_int_equal(found.options.discrete_property, options.discrete_property);
    assert_int_equal(found.options.segment_limit, 7);
    assert_int_equal(found.options.merge_count, 1);
    assert_memory_equal(found.options.merges[0].members, members, sizeof members);
    dlclose(found.library);
}

// These have empty matrices, groups, dwell times, and more arrays than the writer's first table.
static void random_proofs_survive(void **state) {
    (void)state;
    static proof made;
    dice random = {1};
    for (hc_time time = HC_CONTINUOUS_TIME; time <= HC_DISCRETE_TIME; time++) {
        const proof_recipe recipe = {.time = time,
                                     .property = HC_SUPPLY,
                                     .shape = PROOF_CHAIN,
                                     .subsystems = 40,
                                     .decades = 20,
                                     .segments = time == HC_CONTINUOUS_TIME ? 2 : 0};
        random_proof(&made, &recipe, &random);
        dlclose(export_and_verify(&(hc_c_source){.name = "plant",
                                                 .model = &made.model,
                                                 .options = &(hc_options){0},
                                                 .certificate = &made.certificate})
                    .library);
    }
}

static void same_part(const hc_part_proof *a, const hc_part_proof *b) {
    SAME(group.count);
    SAME_ARRAY(group.members, a->group.count);
    SAME(states);
    SAME(storage_count);
    SAME_ARRAY(P, a->storage_count * a->states * a->states);
    SAME(signals);
    SAME_ARRAY(S, a->signals * a->signals);
    assert_true(a->scale == b->scale);
    SAME(segments);
    SAME(degree);
}

// For one whose lists have two items each.
static void same_recast(const hc_recast *a, const hc_recast *b) {
    SAME(coordinates_count);
    SAME(reach);
    SAME(block_count);
    SAME(graph_count);
    SAME(group_count);
    SAME(row_count);
    SAME_ARRAY(rows, a->row_count);
    SAME(pivot_count);
    SAME_ARRAY(pivots, a->pivot_count);
    SAME(taps);
    SAME(knot_count);
    SAME_ARRAY(knots, a->knot_count);
    for (uint32_t i = 0; i < 2; i++) {
        const uint32_t n = a->coordinates[i].states;
        SAME(coordinates[i].subsystem);
        SAME(coordinates[i].states);
        SAME_ARRAY(coordinates[i].T, n * n);
        SAME_ARRAY(coordinates[i].L, n * n);
        SAME(blocks[i].first);
        SAME(blocks[i].second);
        SAME(blocks[i].rows);
        SAME(blocks[i].cols);
        SAME_ARRAY(blocks[i].P, a->blocks[i].rows * a->blocks[i].cols);
        SAME(graphs[i].subsystem);
        SAME(graphs[i].node_count);
        SAME(graphs[i].edge_count);
        SAME_ARRAY(graphs[i].edges, a->graphs[i].edge_count);
        SAME(groups[i].count);
        SAME_ARRAY(groups[i].members, a->groups[i].count);
        same_part(&a->tick_parts[i], &b->tick_parts[i]);
    }
}

// The initialisers name no field, so the compiler warns here of a new one, which the export must
// not drop. The numbers prove nothing.
static void every_field_survives(void **state) {
    (void)state;
    static const double x[] = {-1, 0.1, 3, 4, 5e-324, 6, 7, 8};
    static const uint32_t k[] = {4, 0, 2};
    static const hc_remainder remainder[] = {{1e-17, 1e-33}, {0, 0}, {-2e-17, 0}, {0, 5e-324}};
    static const hc_mode mode = {x, x + 1, x + 2, NULL, remainder};
    static const hc_slope slope = {0, 0.1, true};
    static const hc_subsystem subsystems[] = {
        {"task", 1, 1, 1, 1, &mode, NULL, HC_SWITCHING_ARBITRARY, NULL, 0, NULL, false, true, true},
        {"limit", 0, 1, 1, 0, NULL, NULL, HC_SWITCHING_BY_MACHINE, x, 0, &slope, true, false,
         false}};
    static const hc_model model = {HC_CONTINUOUS_TIME,    2,    subsystems, 0,         0,
                                   {2, 2, x, NULL, NULL}, NULL, NULL,       {0.1, 0.3}};
    static const hc_coordinates changes[] = {{0, 1, x, x + 1}, {3, 2, x + 2, x}};
    static const hc_storage_block blocks[] = {{0, 0, 1, 1, x}, {1, 4, 2, 3, x}};
    static const hc_proof_edge edges[] = {{0, 1, 2}, {3, 4, 5}};
    static const hc_proof_graph graphs[] = {{0, 6, 2, edges}, {7, 8, 1, edges + 1}};
    static const hc_group groups[] = {{2, k}, {3, k}};
    static const hc_part_proof parts[] = {{{2, k}, 1, 7, x, 2, x + 1, 0, 2, 3},
                                          {{1, k + 2}, 0, 0, NULL, 0, NULL, 0.5, 0, 0},
                                          {{0, NULL}, 0, 0, NULL, 1, x + 4, 0, 0, 0}};
    static const hc_recast first = {.recasting = &hc_recast_whole_loop};
    static const hc_recast second = {.recasting = &hc_recast_coordinates, .earlier = &first};
    static const hc_recast last = {&hc_recast_coupled,
                                   2,
                                   changes,
                                   3,
                                   2,
                                   blocks,
                                   &second,
                                   2,
                                   graphs,
                                   2,
                                   groups,
                                   3,
                                   k,
                                   2,
                                   k + 1,
                                   6,
                                   5,
                                   x,
                                   parts + 1};
    static const hc_certificate certificate = {HC_L2_GAIN, 2, 2,    parts, HC_DISCRETE_NONE,
                                               0,          0, NULL, &last};
    const loaded found = export_and_load(&(hc_c_source){.name = "plant",
                                                        .model = &model,
                                                        .options = &(hc_options){0},
                                                        .certificate = &certificate});
    const hc_recast *recast = found.certificate->recast;
    same_part(&parts[0], &found.certificate->parts[0]);
    same_recast(&last, recast);
    assert_string_equal((const char *)recast->recasting, "coupled");
    assert_string_equal((const char *)recast->earlier->recasting, "coordinates");
    assert_string_equal((const char *)recast->earlier->earlier->recasting, "whole_loop");
    assert_null(recast->earlier->earlier->earlier);
    dlclose(found.library);
}

static void the_options_name_their_proof(void **state) {
    (void)state;
    static const hc_proof *const proofs[] = {&hc_proof_any, &hc_proof_whole_loop,
                                             &hc_proof_coupled};
    static const char *const names[] = {"any", "whole_loop", "coupled"};
    worked w;
    worked_reset(&w);
    for (uint32_t i = 0; i < COUNT_OF(proofs); i++) {
        const hc_options options = {.proof = proofs[i], .reach = i};
        const loaded found = export_and_load(
            &(hc_c_source){.name = "plant", .model = &w.edit.model, .options = &options});
        assert_string_equal((const char *)found.options.proof, names[i]);
        assert_int_equal(found.options.reach, i);
        dlclose(found.library);
    }
}

static void any_path_gives_an_identifier(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"out.d/pump.model.c", "pump"},
        {"my pump-2.h", "my_pump_2"},
        {"747.c", "plant_747"},
        {"-", "plant"},
        {".c", "plant"},
        {"HC.c", "plant_HC"},
        {"hc_x.c", "plant_hc_x"},
        {"a_name_that_is_longer_than_any_prefix_should_be.c", "a_name_that_is_longer_than_any_"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        hc_c_source source;
        hc_c_name_after(&source, cases[i][0]);
        assert_string_equal(source.name, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_part_survives),
        cmocka_unit_test(random_proofs_survive),
        cmocka_unit_test(every_field_survives),
        cmocka_unit_test(the_options_name_their_proof),
        cmocka_unit_test(any_path_gives_an_identifier),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
