// The response that the report draws, against closed forms.
#include "report/response.h"
#include "report/witness_motion.h"
#include "support/harness.h"

#include <math.h>

static const double zero = 0, one = 1;

static hc_response simulate(const hc_model *model, const hc_witness *witness) {
    static _Alignas(HC_ALIGNMENT) unsigned char memory[1 << 18];
    hc_arena arena;
    hc_arena_open(&arena, memory, sizeof memory, NULL);
    const hc_response response = hc_simulate_response(model, witness, &arena);
    assert_true(response.count > 8);
    return response;
}

static void assert_near(double value, double truth) {
    if (!(fabs(value - truth) <= 1e-9 * (1 + fabs(truth)))) {
        fail_msg("%.12g is not %.12g", value, truth);
    }
}

// x' = u, and a task that holds u = -1.5 x from each hit, through two misses. Its state is u.
static const double sample_gain = -1.5, loop_wiring[] = {0, 1, 1, 0};
static const hc_mode integrator = {&zero, &one, &one, NULL, NULL};
static const hc_mode jobs[] = {{&zero, &sample_gain, &zero, &sample_gain, NULL},
                               {&one, &zero, &one, NULL, NULL}};
static const hc_subsystem loop_parts[] = {
    {"plant", 1, 1, 1, 1, .modes = &integrator},
    {"task", 1, 1, 1, 2, .modes = jobs, .is_digital = true, .has_misses = true}};
static const hc_model loop = {.subsystem_count = 2,
                              .subsystems = loop_parts,
                              .wiring = {2, 2, .values = loop_wiring},
                              .tick = {1, 1}};
static const uint32_t hit[] = {0, 0}, miss[] = {0, 1};
static const hc_witness_step late_steps[] = {{2, miss, 1}, {1, hit, 1}};
static const hc_witness late = {
    .kind = HC_WITNESS_GROWTH, .growth_rate = 0.4176, .step_count = 2, .steps = late_steps};

// Each period starts just after a hit, so x falls along a line to 1 - 4.5 times itself.
static void test_a_held_output_acts_between_the_ticks(void **state) {
    (void)state;
    const hc_response response = simulate(&loop, &late);
    assert_int_equal(response.subsystem, 0);
    for (size_t i = 0; i < response.count; i++) {
        const double t = response.times[i], periods = floor(t / 3);
        assert_near(response.values[i] / response.values[0],
                    pow(-3.5, periods) * (1 - 1.5 * (t - 3 * periods)));
    }
}

// After the hit, x falls along one line through all the misses.
static void test_a_long_period_is_drawn_once(void **state) {
    (void)state;
    const hc_witness_step steps[] = {{299, miss, 1}, {1, hit, 1}};
    const hc_witness witness = {
        .kind = HC_WITNESS_GROWTH, .growth_rate = 0.02, .step_count = 2, .steps = steps};
    const hc_response response = simulate(&loop, &witness);
    assert_near(response.times[response.count - 1], 300);
    assert_near(response.values[response.count - 1] / response.values[0], 1 - 1.5 * 300);
}

static void test_a_schedule_is_told_from_a_hit(void **state) {
    (void)state;
    char text[HC_MESSAGE_BYTES] = "";
    hc_append_motion(text, sizeof text, &late, &loop);
    assert_string_equal(text, "Schedule of \"task\": hit, miss, miss; repeated.\n");
}

// x' = -x + cos(2 t) in both modes, and z = x or 3 x.
static void test_a_switched_output_answers_a_cosine(void **state) {
    (void)state;
    static const double minus_one = -1, three = 3;
    static const uint32_t first = 0, second = 1;
    const hc_mode modes[] = {{.A = &minus_one, .B = &one, .C = &one},
                             {.A = &minus_one, .B = &one, .C = &three}};
    const hc_subsystem lag = {"lag", 1, 1, 1, 2, .modes = modes};
    const hc_model model = {.subsystem_count = 1, &lag, 1, 1, {2, 2, .values = loop_wiring}};
    const hc_witness_step steps[] = {{1, &first, 0}, {0.5, &second, 0}};
    const hc_witness witness = {
        .kind = HC_WITNESS_GAIN, .frequency = 2, .step_count = 2, .steps = steps};
    const hc_response response = simulate(&model, &witness);
    for (size_t i = 0; i < response.count; i++) {
        const double t = response.times[i], x = (cos(2 * t) + 2 * sin(2 * t) - exp(-t)) / 5;
        assert_near(response.values[i], (fmod(t + 1e-9, 1.5) < 1 ? 1 : 3) * x);
    }
}

// x+ = a x + y, with a = 0.25 or 1, and y = w / 2 for a contract with w = x - y. So y = x / 3.
static void test_a_contract_acts_as_its_gain_in_an_algebraic_loop(void **state) {
    (void)state;
    static const double quarter = 0.25, sector[] = {0, 0.5, 0.5, -1}, wiring[] = {0, 1, 1, -1};
    static const uint32_t slow[] = {0, HC_NO_MODE}, fast[] = {1, HC_NO_MODE};
    const double gains[] = {(double)NAN, 0.5};
    const hc_mode modes[] = {{.A = &quarter, .B = &one, .C = &one},
                             {.A = &one, .B = &one, .C = &one}};
    const hc_subsystem parts[] = {{"plant", 1, 1, 1, 2, .modes = modes},
                                  {"part", 0, 1, 1, .contract = sector}};
    const hc_model model = {HC_DISCRETE_TIME, 2, parts, .wiring = {2, 2, .values = wiring}};
    const hc_witness_step steps[] = {{1, slow, 0}, {3, fast, 0}};
    const hc_witness witness = {.kind = HC_WITNESS_GROWTH,
                                .growth_rate = 0.08,
                                .step_count = 2,
                                .steps = steps,
                                .contract_gains = gains};
    const hc_response response = simulate(&model, &witness);
    for (size_t k = 0; k + 1 < response.count; k++) {
        assert_near(response.values[k + 1] / response.values[k], (k % 4 ? 1 : 0.25) + 1.0 / 3);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_held_output_acts_between_the_ticks),
        cmocka_unit_test(test_a_long_period_is_drawn_once),
        cmocka_unit_test(test_a_schedule_is_told_from_a_hit),
        cmocka_unit_test(test_a_switched_output_answers_a_cosine),
        cmocka_unit_test(test_a_contract_acts_as_its_gain_in_an_algebraic_loop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
