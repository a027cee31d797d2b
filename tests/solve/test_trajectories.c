// Simulated trajectories obey each certified dissipation inequality.
#include "support/harness.h"
#include "support/random_network.h"
#include "support/trajectory.h"
#include "support/typed.h"

enum {
    SEEDS = 12,
    STEPS = 150
};

#define STEP_LENGTH (1.0 / 512)

static const hc_group last_and_first = {2, (const uint32_t[]){1, 0}};

// Returns whether the simulation is keen enough to catch the claim made twice as strong.
static bool expect_obeyed(const hc_model *model, const hc_options *options, uint32_t count,
                          double step, dice *random) {
    const result search = result_with(model, options);
    assert_true(result_is_certified(search));
    assert_true(trajectory_obeys(model, search.certificate, count, step, random));
    hc_certificate bold = *search.certificate;
    bold.bound *= (bold.property == HC_L2_GAIN) == (bold.bound > 0) ? 0.5 : 2;
    return !trajectory_obeys(model, &bold, count, step, random);
}

// By Euler's rule, with a step that is short enough to keep the network's certificate.
static void sample(network *net) {
    for (network_part *part = net->parts; part < net->parts + net->part_count; part++) {
        for (network_mode *mode = part->modes; mode < part->modes + part->mode_count; mode++) {
            for (uint32_t k = 0; k < part->states * part->states; k++) {
                mode->A[k] = STEP_LENGTH * mode->A[k] + (k % (part->states + 1) == 0);
            }
            for (uint32_t k = 0; k < part->states * part->inputs; k++) {
                mode->B[k] *= STEP_LENGTH;
            }
        }
    }
}

static void check_random_networks(hc_time time, double dwell) {
    static const network_recipe recipe = {2, 3, 3, 3, 0.5};
    static network net;
    uint32_t caught = 0;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        dice random = {seed};
        random_network(&net, &recipe, &random);
        if (time == HC_DISCRETE_TIME) {
            sample(&net);
        }
        const hc_model *model = network_model(&net);
        net.view.model.time = time;
        for (uint32_t i = 0; i < net.part_count; i++) {
            net.view.subsystems[i].dwell = dwell;
        }
        hc_options options =
            options_for(net.inputs == net.outputs ? HC_INPUT_PASSIVITY : HC_L2_GAIN);
        options.segment_limit = 4;
        options.merge_count = dwell == 0 && seed % 3 == 0;
        options.merges = &last_and_first;
        caught += expect_obeyed(model, &options, STEPS, STEP_LENGTH, &random);
    }
    assert_true(caught >= SEEDS / 2);
}

static void in_continuous_time(void **state) {
    (void)state;
    check_random_networks(HC_CONTINUOUS_TIME, 0);
}

static void in_discrete_time(void **state) {
    (void)state;
    check_random_networks(HC_DISCRETE_TIME, 0);
}

static void with_dwell_times(void **state) {
    (void)state;
    check_random_networks(HC_CONTINUOUS_TIME, 32 * STEP_LENGTH);
}

// Neither of these has a common storage function.
static void where_the_storage_must_follow_the_switching(void **state) {
    (void)state;
    dice random = {1};
    hc_options options = hc_default_options();
    assert_true(expect_obeyed(typed_case("deadline-3"), &options, 1000, 1, &random));
    options.property = HC_STABILITY;
    expect_obeyed(typed_case("dwell-3.0"), &options, 4000, 3.0 / 512, &random);
}

static void around_a_saturation_and_in_a_merged_loop(void **state) {
    (void)state;
    dice random = {1};
    hc_options options = hc_default_options();
    assert_true(expect_obeyed(typed_case("sector-loop"), &options, 1000, 0.01, &random));
    options.merge_count = 1;
    options.merges = &last_and_first;
    assert_true(
        expect_obeyed(typed_case("unstable-plant-loop"), &options, 1000, STEP_LENGTH, &random));
}

static void for_an_output_index(void **state) {
    (void)state;
    dice random = {1};
    const hc_options options = options_for(HC_OUTPUT_PASSIVITY);
    assert_true(
        expect_obeyed(typed_case("passive-third-order"), &options, 1000, STEP_LENGTH, &random));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(in_continuous_time),
        cmocka_unit_test(in_discrete_time),
        cmocka_unit_test(with_dwell_times),
        cmocka_unit_test(where_the_storage_must_follow_the_switching),
        cmocka_unit_test(around_a_saturation_and_in_a_merged_loop),
        cmocka_unit_test(for_an_output_index),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
