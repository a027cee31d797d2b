#include "worked.h"

#include "harness.h"

void worked_reset(worked *example) {
    *example = (worked){.members = {0, 1, 2},
                        .P = {4, 2},
                        .S = {{5, 0, 0, -4}, {2.5, 0, 0, -2}},
                        .R = {{1, 0, 0, -1}, {1, 0, 0, -1}}};
    editable_reset(&example->edit);
    for (uint32_t i = 0; i < 2; i++) {
        example->parts[i] = (hc_part_proof){.group = {1, &example->members[i]},
                                            .states = 1,
                                            .storage_count = 1,
                                            .P = &example->P[i],
                                            .signals = 2,
                                            .S = example->S[i]};
        example->machines[i] = (hc_machine_proof){i, 2, example->level[i], 2, example->R[i]};
    }
    example->parts[2] = (hc_part_proof){.group = {1, &example->members[2]}, .scale = 2};
    example->certificate = (hc_certificate){.property = HC_L2_GAIN,
                                            .bound = 2.25,
                                            .part_count = 3,
                                            .parts = example->parts,
                                            .discrete_property = HC_DISCRETE_GAIN,
                                            .discrete_gain = 1,
                                            .machine_count = 2,
                                            .machines = example->machines};
}

void worked_expect(worked *example, const char *words) {
    const hc_model *model = &example->edit.model;
    assert_true(words ? is_refused(model, &example->certificate, words)
                      : is_accepted(model, &example->certificate));
    worked_reset(example);
}
