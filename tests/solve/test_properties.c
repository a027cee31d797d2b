// What must hold for any network, tried on seeded random ones.
#include "support/harness.h"
#include "support/network_json.h"
#include "support/random_network.h"
#include "support/search.h"
#include "support/simulation.h"
#include "support/sweep.h"

#include <math.h>
#include <stdio.h>

// The rounding error of a sweep or a simulation, with room to spare.
#define ROUNDING 1e-9

// The recipes give least parts, most parts, most states, most modes and coupling.
static const network_recipe one_linear_system = {1, 1, 8, 1, 0.95};
static const network_recipe certifiable = {1, NETWORK_PARTS, 5, 3, 0.95};
static const network_recipe several_parts = {2, NETWORK_PARTS, 5, 3, 0.95};
static const network_recipe strongly_coupled = {1, NETWORK_PARTS, 5, 3, 4};

// May edit `net`; what it leaves there is kept as the failing model.
typedef bool network_property(network *net, dice *random);

static void for_all(const char *name, network_property *holds, const network_recipe *recipe,
                    uint32_t seeds) {
    uint32_t failures = 0;
    for (uint32_t seed = 1; seed <= seeds; seed++) {
        dice random = {seed};
        network net;
        random_network(&net, recipe, &random);
        if (!holds(&net, &random)) {
            char label[64];
            snprintf(label, sizeof label, "%s-%u", name, seed);
            network_keep_failure(&net, label);
            failures++;
        }
    }
    assert_int_equal(failures, 0);
}

static outcome gain_of(network *net) {
    return search_for(network_model(net), HC_L2_GAIN);
}

// The highest peak among a few combinations of modes.
static double swept_gain(const network *net, uint32_t combinations, dice *random) {
    switch_position position = {{0}, {0}};
    double gain = 0;
    for (uint32_t i = 0; i < combinations; i++) {
        linear_system loop;
        switch_at_random(net, &position, random);
        close_loop(net, &position, &loop);
        gain = fmax(gain, sweep_gain(&loop, 0.01, 1000, combinations == 1 ? 60 : 12));
    }
    return gain;
}

static bool covers_every_witness(const outcome *found, const network *net, dice *random) {
    double swept = swept_gain(net, 3, random);
    double simulated = simulated_gain(net, 0.2 * dice_factor(random, 1), random);
    double ceiling = found->bound * (1 + ROUNDING);
    if (swept <= ceiling && simulated <= ceiling) {
        return true;
    }
    outcome_print(found);
    print_error("Yet a sweep finds %.9g, and a simulation %.9g.\n", swept, simulated);
    return false;
}

static bool is_certified_soundly(network *net, dice *random) {
    outcome gain = gain_of(net);
    outcome stability = search_for(network_model(net), HC_STABILITY);
    return outcome_is(&gain, HC_CERTIFIED) && outcome_is(&stability, HC_CERTIFIED) &&
           covers_every_witness(&gain, net, random);
}

// The inequalities are strict, so a stability certificate scales up to one for some gain.
static bool is_decided_soundly(network *net, dice *random) {
    outcome gain = gain_of(net);
    outcome stability = search_for(network_model(net), HC_STABILITY);
    hc_status verdict = stability.status == HC_CERTIFIED ? HC_CERTIFIED : HC_NOT_CERTIFIED;
    return outcome_is(&stability, verdict) && outcome_is(&gain, verdict) &&
           (verdict != HC_CERTIFIED || covers_every_witness(&gain, net, random));
}

// For one linear system the inequalities lose nothing, whatever its wiring.
static bool meets_the_sweep(network *net, dice *random) {
    outcome found = gain_of(net);
    return outcome_meets(&found, swept_gain(net, 1, random), ROUNDING);
}

// Two bounds within 0.1 % above the same optimum are within 0.1 % of each other.
static bool keeps_its_gain(network *changed, const outcome *before) {
    outcome after = gain_of(changed);
    return outcome_is(before, HC_CERTIFIED) && outcome_meets(&after, before->bound, 1 - 1 / 1.001);
}

static bool ignores_state_units(network *net, dice *random) {
    outcome before = gain_of(net);
    for (uint32_t i = 0; i < net->part_count; i++) {
        for (uint32_t state = 0; state < net->parts[i].states; state++) {
            network_scale_state(&net->parts[i], state, dice_factor(random, 12));
        }
    }
    return keeps_its_gain(net, &before);
}

static bool ignores_time_units(network *net, dice *random) {
    outcome before = gain_of(net);
    network_scale_time(net, dice_factor(random, 18));
    return keeps_its_gain(net, &before);
}

static bool ignores_order_and_wiring_form(network *net, dice *random) {
    outcome before = gain_of(net);
    network_reverse(net);
    net->compressed = dice_chance(random, 0.5);
    return keeps_its_gain(net, &before);
}

static bool repeats_bit_for_bit(network *net, dice *random) {
    (void)random;
    network elsewhere = *net;
    outcome first = gain_of(net), second = gain_of(&elsewhere);
    return outcomes_identical(&first, &second);
}

static void bound_is_never_below_a_witness(void **state) {
    (void)state;
    for_all("sound", is_certified_soundly, &certifiable, 80);
}

static void strong_coupling_gets_a_sound_verdict(void **state) {
    (void)state;
    for_all("coupled", is_decided_soundly, &strongly_coupled, 80);
}

static void bound_is_tight_for_one_mode(void **state) {
    (void)state;
    for_all("tight", meets_the_sweep, &one_linear_system, 80);
}

static void bound_ignores_the_units_of_states(void **state) {
    (void)state;
    for_all("state-units", ignores_state_units, &certifiable, 40);
}

static void bound_ignores_the_unit_of_time(void **state) {
    (void)state;
    for_all("time-units", ignores_time_units, &certifiable, 40);
}

static void bound_ignores_the_order_of_subsystems(void **state) {
    (void)state;
    for_all("order", ignores_order_and_wiring_form, &several_parts, 40);
}

static void two_runs_give_the_same_bits(void **state) {
    (void)state;
    for_all("repeat", repeats_bit_for_bit, &strongly_coupled, 20);
}

// The witnesses must be sharp, or the tests above could not fail. Feedback of -3 around
// 1 / (s^2 + 0.4 s + 1) gives a damping ratio of 0.1 at 2 rad/s.
static void witnesses_find_a_known_peak(void **state) {
    (void)state;
    const network_mode mode = {.A = {0, 1, -1, -0.4}, .B = {0, 1}, .C = {1, 0}};
    const network net = {
        .part_count = 1,
        .parts = {{.states = 2, .inputs = 1, .outputs = 1, .mode_count = 1, .modes = {mode}}},
        .inputs = 1,
        .outputs = 1,
        .wiring = {{-3, 1}, {1, 0}}};
    double peak = 1 / (4 * 2 * 0.1 * sqrt(1 - 0.1 * 0.1));
    dice random = {1};
    assert_true(fabs(swept_gain(&net, 1, &random) / peak - 1) < ROUNDING);
    double simulated = simulated_gain(&net, 1, &random);
    assert_true(simulated > 0.95 * peak && simulated <= peak);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(witnesses_find_a_known_peak),
        cmocka_unit_test(bound_is_never_below_a_witness),
        cmocka_unit_test(strong_coupling_gets_a_sound_verdict),
        cmocka_unit_test(bound_is_tight_for_one_mode),
        cmocka_unit_test(bound_ignores_the_units_of_states),
        cmocka_unit_test(bound_ignores_the_unit_of_time),
        cmocka_unit_test(bound_ignores_the_order_of_subsystems),
        cmocka_unit_test(two_runs_give_the_same_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
