// Contracts, static gains, and subsystems that lack inputs, outputs or states.
#include "support/harness.h"
#include "support/typed.h"

// 1 / (s - pole) in a negative loop with the contract.
static const hc_model *loop(double pole, const char *contract) {
    return typed_model(NETWORK("{'name': 'p', 'A': %g, 'B': 1, 'C': 1}, "
                               "{'name': 'n', 'contract': {%s}}",
                               FEEDBACK(p, n)),
                       pole, contract);
}

static const hc_model *alone(const char *contract) {
    return typed_model(
        NETWORK("{'name': 'n', 'contract': {%s}}", WIRE("d", "n.w", 1) WIRE("n.y", "z", 1)),
        contract);
}

// Around a first-order plant the worst that a contract allows is its least slope.
static void a_loop_has_the_gain_of_its_least_slope(void **state) {
    (void)state;
    static const struct {
        double pole, slope;
        const char *contract;
    } loops[] = {
        {-1, -0.5, "'gain': 0.5"},
        {-1, 0, "'gain': 0"},
        {-1, 1, "'sector': [1, 3]"},
        {-1, 2, "'sector': [2, 2]"},
        {-1, 0, "'sector': [0, 1e6]"},
        {-1, -0.25, "'sector': [-0.25, 4]"},
        {1, 2, "'sector': [2, 3]"},
        {-1, 1, "'supply': [[-3, 2], [2, -1]]"},
        {-1, 0, "'passive': {'output_index': 0.1}"},
        {-1, 1, "'passive': {'input_index': 0.75, 'output_index': 0.25}"},
    };
    for (size_t k = 0; k < COUNT_OF(loops); k++) {
        const hc_model *model = loop(loops[k].pole, loops[k].contract);
        const double gain = 1 / (loops[k].slope - loops[k].pole);
        assert_true(result_meets(result_for(model, HC_L2_GAIN), gain));
        assert_true(result_is_certified(result_for(model, HC_STABILITY)));
    }
}

static void a_contract_that_admits_growth_is_refused(void **state) {
    (void)state;
    assert_true(result_is_refused(result_for(loop(-1, "'gain': 1.001"), HC_L2_GAIN), "wiring"));
    assert_true(
        result_is_refused(result_for(loop(1, "'sector': [0.99, 3]"), HC_STABILITY), "\"p\""));
}

static void a_contract_alone_gives_back_what_it_states(void **state) {
    (void)state;
    const hc_model *sector = alone("'sector': [1, 3], 'inputs': 2");
    assert_true(result_meets(result_for(sector, HC_L2_GAIN), 3));
    assert_true(result_meets(result_for(sector, HC_INPUT_PASSIVITY), 1));
    assert_true(result_meets(result_for(sector, HC_OUTPUT_PASSIVITY), 1.0 / 3));
    assert_true(
        result_meets(result_for(alone("'gain': 7, 'inputs': 1, 'outputs': 3"), HC_L2_GAIN), 7));
}

static void plain_passivity_needs_feedthrough_around_it(void **state) {
    (void)state;
    const hc_model *model = loop(-1, "'passive': true");
    assert_true(result_is_refused(result_for(model, HC_L2_GAIN), "contract of \"n\""));
    assert_true(result_is_refused(result_for(model, HC_STABILITY), "contract of \"n\""));
    model = typed_model(NETWORK("{'name': 'p', 'num': [1, 3], 'den': [2, 2]}, "
                                "{'name': 'n', 'contract': {'passive': true}}",
                                FEEDBACK(p, n)));
    assert_true(result_meets(result_for(model, HC_L2_GAIN), 1.5));
}

static void a_static_gain_has_its_largest_singular_value(void **state) {
    (void)state;
    assert_true(result_meets(result_for(typed_model("'D': [[3, 4]]"), HC_L2_GAIN), 5));
    assert_true(result_is_certified(result_for(typed_model("'D': 3"), HC_STABILITY)));
    const hc_model *switched = typed_model("'modes': [{'D': 1}, {'D': 2}], 'dwell': 1");
    assert_true(result_meets(result_for(switched, HC_L2_GAIN), 2));
    assert_true(result_meets(result_for(switched, HC_INPUT_PASSIVITY), 1));
}

static void a_static_gain_holds_a_plant_without_a_merge(void **state) {
    (void)state;
    const hc_model *model =
        typed_model(NETWORK(LAG(p, 1, 1, 1) "{'name': 'k', 'D': 3}", FEEDBACK(p, k)));
    assert_true(result_meets(result_for(model, HC_L2_GAIN), 0.5));
}

static void an_algebraic_loop_must_be_well_posed(void **state) {
    (void)state;
#define SELF_LOOP                                                                                  \
    NETWORK("{'name': 'k', 'D': %g}", WIRE("d", "k.w", 1) WIRE("k.y", "k.w", 1) WIRE("k.y", "z", 1))
    assert_true(result_meets(result_for(typed_model(SELF_LOOP, 2.0), HC_L2_GAIN), 2));
    assert_true(result_is_refused(result_for(typed_model(SELF_LOOP, 1.0), HC_STABILITY),
                                  "no storage function meets"));
}

// Each has one state. From rest, none of them changes the gain of 1 / (s + 2).
static const hc_model *with_bystanders(double source, double sink, double island) {
    return typed_model(NETWORK("{'name': 'source', 'A': %g, 'B': [], 'C': 1}, "
                               "{'name': 'sink', 'A': %g, 'B': 1, 'C': []}, "
                               "{'name': 'island', 'A': %g, 'B': [], 'C': []}, " LAG(p, -2, 1, 1),
                               WIRE("d", "p.w", 1) WIRE("source.y", "p.w", 1)
                                   WIRE("p.y", "sink.w", 1) WIRE("p.y", "z", 1)),
                       source, sink, island);
}

static void subsystems_without_signals_must_still_decay(void **state) {
    (void)state;
    const hc_model *model = with_bystanders(-1, -1, -1);
    assert_true(result_meets(result_for(model, HC_L2_GAIN), 0.5));
    hc_options options = hc_default_options();
    options.merge_count = 1;
    options.merges = &(hc_group){3, (const uint32_t[]){2, 0, 1}};
    assert_true(result_meets(result_with(model, &options), 0.5));
    assert_true(result_is_refused(result_for(with_bystanders(1, -1, -1), HC_L2_GAIN), "source"));
    assert_true(result_is_refused(result_for(with_bystanders(-1, 1, -1), HC_L2_GAIN), "sink"));
    assert_true(result_is_refused(result_for(with_bystanders(-1, -1, 0), HC_L2_GAIN), "island"));
}

static void the_wiring_may_bypass_every_subsystem(void **state) {
    (void)state;
    const hc_model *model = typed_model(NETWORK(LAG(p, -1, 1, 1), WIRE("d", "z", 2)));
    assert_true(result_meets(result_for(model, HC_L2_GAIN), 2));
    const result zero = result_for(typed_model(MODE(-1, 0, 1)), HC_L2_GAIN);
    assert_true(result_is_certified(zero) && zero.found.bound < 1e-6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_loop_has_the_gain_of_its_least_slope),
        cmocka_unit_test(a_contract_that_admits_growth_is_refused),
        cmocka_unit_test(a_contract_alone_gives_back_what_it_states),
        cmocka_unit_test(plain_passivity_needs_feedthrough_around_it),
        cmocka_unit_test(a_static_gain_has_its_largest_singular_value),
        cmocka_unit_test(a_static_gain_holds_a_plant_without_a_merge),
        cmocka_unit_test(an_algebraic_loop_must_be_well_posed),
        cmocka_unit_test(subsystems_without_signals_must_still_decay),
        cmocka_unit_test(the_wiring_may_bypass_every_subsystem),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
