// Ordinary models that lead a search astray.
#include "solve/loop_rungs.h"
#include "support/harness.h"
#include "support/reading.h"
#include "support/shell.h"

#include <math.h>
#include <stdio.h>

// Its separable search settles the same directions again and again, and has no feasible point.
static void a_search_that_goes_in_a_circle_gives_way(void **state) {
    (void)state;
    shell_expect(0, "hycert certify cases/../solve/swinging-dwell.json --max-iterations 10000");
}

// Sampling has left 1 - 1e-16 on the diagonal of two integrators.
static void a_rounded_integrator_sets_no_time_scale(void **state) {
    (void)state;
    shell_expect(0, "hycert certify cases/../solve/rounded-integrators.json -p stability "
                    "--proof coupled --reach 2");
}

// |(2 s + 1) / (s + 1)|^2 = (4 w^2 + 1) / (w^2 + 1) rises towards 4.
static void a_peak_at_infinity_has_a_real_frequency(void **state) {
    (void)state;
    shell_write("lead.json", "{\"format\": \"hycert-model/1\", \"subsystems\": "
                             "[{\"name\": \"lead\", \"num\": [2, 1], \"den\": [1, 1]}], "
                             "\"inputs\": 1, \"outputs\": 1, \"M\": [[0, 1], [1, 0]]}");
    shell_expect(0, "hycert certify lead.json --proof whole-loop --witness --json");
    const hc_json *witness = shell_field(shell_parse(shell_out()), "witness");
    const double w = shell_field(witness, "frequency")->number;
    const double lower = shell_field(witness, "lower_bound")->number;
    assert_true(lower > 1.999 && lower * lower <= (4 * w * w + 1) / (w * w + 1) + 1e-9);
}

// A unit mass on a spring of 3 and a damper of c. Its states are x = T (position, speed), for
// T = [1 s; s 1 + 0.04 s], where the shear s is 0 or 1.
static void write_mass_mode(FILE *file, double c, double s) {
    const double t = 1 + 0.04 * s, det = t - s * s;
    const double position[] = {t / det, -s / det}, speed[] = {-s / det, 1 / det};
    const double force[] = {-3 * position[0] - c * speed[0], -3 * position[1] - c * speed[1]};
    fprintf(file,
            "{\"A\": [[%.17g, %.17g], [%.17g, %.17g]], \"B\": [[%g], [%.17g]], "
            "\"C\": [[%.17g, %.17g], [%.17g, %.17g]]}",
            speed[0] + s * force[0], speed[1] + s * force[1], s * speed[0] + t * force[0],
            s * speed[1] + t * force[1], s, t, position[0], position[1], speed[0], speed[1]);
}

// Twenty of them, each joined to the next by a spring of 15 and a damper of 0.5.
static double gain_of_masses(double shear) {
    FILE *file = fopen("masses.json", "w");
    assert_non_null(file);
    fputs("{\"format\": \"hycert-model/1\", \"subsystems\": [", file);
    for (int i = 0; i < 20; i++) {
        fprintf(file, "%s{\"name\": \"m%d\", \"modes\": [", i > 0 ? ", " : "", i);
        write_mass_mode(file, 0.3, shear);
        fputc(',', file);
        write_mass_mode(file, 0.6, shear);
        fputs("]}", file);
    }
    fputs("], \"connections\": [{\"from\": \"d\", \"to\": \"m0.w\"}", file);
    for (int k = 0; k < 8 * 19; k++) {
        const int output = k & 1, source = k / 8 + (k >> 1 & 1), reader = k / 8 + (k >> 2 & 1);
        fprintf(file, ", {\"from\": \"m%d.y[%d]\", \"to\": \"m%d.w\", \"gain\": %g}", source,
                output, reader, (source == reader ? -1 : 1) * (output ? 0.5 : 15));
    }
    fputs(", {\"from\": \"m0.y[0]\", \"to\": \"z\"}]}", file);
    assert_int_equal(fclose(file), 0);
    shell_expect(0, "hycert certify masses.json --json");
    assert_string_equal(shell_text("proof"), "coupled");
    return shell_number("gain");
}

// These coordinates are just too good to be changed after the separable proof has failed.
static void a_loose_coupled_bound_gets_new_coordinates(void **state) {
    (void)state;
    assert_true(fabs(gain_of_masses(1) / gain_of_masses(0) - 1) < 1e-3);
}

// A grid of 118 buses has no rate of decay without it, and its price is over the usual patience.
static void the_first_coupled_shape_gets_the_whole_budget(void **state) {
    (void)state;
    reading_reset(NULL);
    const hc_model model = model_from_file("cases/../firmware/masses-switched-40.json");
    hc_options options = hc_default_options();
    options.property = HC_DECAY;
    hc_ladder ladder;
    hc_ladder_open(&ladder, &model, &options);
    for (uint32_t reach = 0, tries = 0; reach < 2; tries++) {
        assert_true(tries < 10);
        const hc_order order = hc_order_shape(&ladder, HC_LADDER_BUDGET, NULL, NULL);
        if (ladder.proposal.way == HC_WAY_REACH) {
            assert_true((order.allowance == HC_LADDER_BUDGET) == (++reach == 1));
        }
        hc_ladder_record(&ladder, &options, HC_RUNG_SHAPED, HC_RESULT_FAILED, 1e6, 0);
    }
}

// Over a hit and a miss, x grows by 1 - 2 * 1.5. The lags make the loop too large for the quick
// search.
static void a_larger_loop_still_gets_its_schedule(void **state) {
    (void)state;
    char text[4096] = "{subsystems: [{name: 'p0', A: 0, B: 1, C: 1}, "
                      "{name: 'task', D: -1.5, Ts: 1, misses: {in_a_row: 1}}";
    for (unsigned i = 1; i <= 26; i++) {
        hc_append(text, sizeof text, ", {name: 'p%u', A: -1, B: 1, C: 1}", i);
    }
    hc_append(text, sizeof text,
              "], connections: [{from: 'p0.y', to: 'task.w'}, {from: 'task.y', to: 'p0.w'}");
    for (unsigned i = 1; i <= 26; i++) {
        hc_append(text, sizeof text, ", {from: 'p%u.y', to: 'p%u.w'}", i - 1, i);
    }
    hc_append(text, sizeof text, "], format: 'hycert-model/1'}");
    shell_write("loop.json", text);
    shell_expect(1, "hycert certify loop.json -p stability");
    assert_contains(shell_out(), "unstable");
    assert_contains(shell_out(), "miss; repeated");
}

static void noise_on_a_sampler_is_named(void **state) {
    (void)state;
    shell_write(
        "noise.json",
        "{format: 'hycert-model/1', inputs: 2, subsystems: [{name: 'p', A: -1, B: 1, C: 1}, "
        "{name: 't', D: -1, Ts: 0.1}], connections: [{from: 'd[0]', to: 'p.w'}, "
        "{from: 'd[1]', to: 't.w'}, {from: 'p.y', to: 't.w'}, {from: 't.y', to: 'p.w'}, "
        "{from: 'p.y', to: 'z'}]}");
    shell_expect(2, "hycert certify noise.json");
    assert_contains(shell_err(), "d[1]: d reaches a digital subsystem with no dynamics between");
    shell_expect(0, "hycert certify noise.json -p stability");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_search_that_goes_in_a_circle_gives_way),
        cmocka_unit_test(a_rounded_integrator_sets_no_time_scale),
        cmocka_unit_test(a_loose_coupled_bound_gets_new_coordinates),
        cmocka_unit_test(the_first_coupled_shape_gets_the_whole_budget),
        cmocka_unit_test(a_larger_loop_still_gets_its_schedule),
        cmocka_unit_test(noise_on_a_sampler_is_named),
        cmocka_unit_test(a_peak_at_infinity_has_a_real_frequency)};
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
