// Shapes and margins that strain the search itself, each with its gain in closed form.
#include "support/harness.h"
#include "support/typed.h"

#include <math.h>

enum {
    TEXT_BYTES = 1 << 16
};

typedef struct network_text {
    char subsystems[TEXT_BYTES], wires[TEXT_BYTES];
} network_text;

// Adds the subsystem NAME<index> = gain / (s - pole).
static void add_lag(network_text *text, const char *name, unsigned index, int pole, int gain) {
    hc_append(text->subsystems, TEXT_BYTES, "{'name': '%s%u', 'A': %d, 'B': 1, 'C': %d}, ", name,
              index, pole, gain);
}

static void add_wire(network_text *text, const char *from, unsigned source, const char *to,
                     unsigned target, double gain) {
    hc_append(text->wires, TEXT_BYTES, "{'from': '%s%u.y', 'to': '%s%u.w', 'gain': %e}, ", from,
              source, to, target, gain);
}

// d drives p0, and z is the output of p<last>.
static const hc_model *model_of(const network_text *text, unsigned last) {
    return typed_model("'subsystems': [%s], 'connections': [%s {'from': 'd', 'to': 'p0.w'}, "
                       "{'from': 'p%u.y', 'to': 'z'}]",
                       text->subsystems, text->wires, last);
}

static void a_long_amplifying_cascade_is_not_taken_for_infeasible(void **state) {
    (void)state;
    static network_text text;
    for (unsigned i = 0; i < 50; i++) {
        add_lag(&text, "p", i, -1, 2);
        if (i > 0) {
            add_wire(&text, "p", i - 1, "p", i, 1);
        }
    }
    const hc_model *model = model_of(&text, 49);
    assert_true(result_meets(result_for(model, HC_L2_GAIN), ldexp(1, 50)));
    assert_true(result_is_certified(result_for(model, HC_STABILITY)));
}

// Each loop is (s + 20) / (s^2 + 19 s + 40), whose peak is 0.5 at frequency 0. The supply rates
// span 18 decades, and each has a direction that only the regulariser holds.
static void a_cascade_of_merged_loops_finds_its_units(void **state) {
    (void)state;
    enum {
        PAIRS = 100
    };
    static network_text text;
    static uint32_t members[2 * PAIRS];
    static hc_group merges[PAIRS];
    for (uint32_t i = 0; i < PAIRS; i++) {
        add_lag(&text, "p", i, 1, 1);
        add_lag(&text, "c", i, -20, 60);
        add_wire(&text, "p", i, "c", i, 1);
        add_wire(&text, "c", i, "p", i, -1);
        if (i > 0) {
            add_wire(&text, "p", i - 1, "p", i, 2.5);
        }
        members[2 * i] = 2 * i;
        members[2 * i + 1] = 2 * i + 1;
        merges[i] = (hc_group){2, &members[2 * i]};
    }
    hc_options options = hc_default_options();
    options.merge_count = PAIRS;
    options.merges = merges;
    const result search = result_with(model_of(&text, PAIRS - 1), &options);
    assert_true(result_meets(search, 0.5 * pow(1.25, PAIRS - 1)));
}

// All is positive, so the peak is at frequency 0: 1 / (1 - 0.5).
static void many_leaves_do_not_swamp_a_hub(void **state) {
    (void)state;
    static network_text text;
    add_lag(&text, "p", 0, -1, 1);
    for (unsigned i = 0; i < 400; i++) {
        add_lag(&text, "leaf", i, -1, 1);
        add_wire(&text, "p", 0, "leaf", i, 1);
        add_wire(&text, "leaf", i, "p", 0, 0.5 / 400);
    }
    const result search = result_for(model_of(&text, 0), HC_L2_GAIN);
    assert_true(result_meets(search, 2));
    assert_in_range(search.found.iterations, 1, 200);
}

// Every lag reads every other, so all press on one block. Again the peak is at frequency 0.
static void a_dense_wiring_does_not_send_the_search_outward(void **state) {
    (void)state;
    enum {
        COUNT = 80
    };
    static const double minus_one = -1, one = 1;
    static const hc_mode mode = {.A = &minus_one, .B = &one, .C = &one};
    static hc_subsystem lags[COUNT];
    static double wiring[COUNT + 1][COUNT + 1];
    for (size_t i = 0; i < COUNT; i++) {
        lags[i] =
            (hc_subsystem){.states = 1, .inputs = 1, .outputs = 1, .mode_count = 1, .modes = &mode};
        for (size_t j = 0; j < COUNT; j++) {
            wiring[i][j] = 0.5 / COUNT;
        }
    }
    wiring[0][COUNT] = 1;
    wiring[COUNT][0] = 1;
    const hc_model model = {.subsystem_count = COUNT,
                            .subsystems = lags,
                            .inputs = 1,
                            .outputs = 1,
                            .wiring = {.rows = COUNT + 1, .cols = COUNT + 1, .values = wiring[0]}};
    const result search = result_for(&model, HC_L2_GAIN);
    assert_true(result_meets(search, 1 + 1.0 / COUNT));
    assert_in_range(search.found.iterations, 1, 150);
}

// A has the eigenvalues -margin and margin - 2, which no scaling of the states separates.
static void a_bound_near_the_edge_is_tight(void **state) {
    (void)state;
    for (int decades = 1; decades <= 8; decades++) {
        const double margin = pow(10, -decades);
        const hc_model *model =
            typed_model("'A': [[-1, %.17g], [%.17g, -1]], 'B': [[1, 0], [0, 1]], "
                        "'C': [[1, 0], [0, 1]]",
                        1 - margin, 1 - margin);
        assert_true(result_meets(result_for(model, HC_L2_GAIN), 1 / (1 - (1 - margin))));
    }
}

static void a_tolerance_past_rounding_still_gives_a_tight_bound(void **state) {
    (void)state;
    hc_options options = hc_default_options();
    options.tolerance = 1e-10;
    const result search = result_with(typed_case("chain-24"), &options);
    assert_true(result_is_certified(search));
    assert_true(fabs(search.certificate->bound / 0.1890622 - 1) < 2e-5); // CSDP's optimum
}

static void a_refusal_comes_by_detection(void **state) {
    (void)state;
    const uint32_t twin = result_for(typed_case("paper-2"), HC_L2_GAIN).found.iterations;
    const result refused = result_for(typed_case("paper-overloaded"), HC_L2_GAIN);
    assert_true(result_is_refused(refused, "wiring"));
    assert_in_range(refused.found.iterations, 1, 4 * twin);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_long_amplifying_cascade_is_not_taken_for_infeasible),
        cmocka_unit_test(a_cascade_of_merged_loops_finds_its_units),
        cmocka_unit_test(many_leaves_do_not_swamp_a_hub),
        cmocka_unit_test(a_dense_wiring_does_not_send_the_search_outward),
        cmocka_unit_test(a_bound_near_the_edge_is_tight),
        cmocka_unit_test(a_tolerance_past_rounding_still_gives_a_tight_bound),
        cmocka_unit_test(a_refusal_comes_by_detection),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
