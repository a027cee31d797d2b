// The contracts that stand for a slope, along simulated signals of functions with that slope.
#include "model/wiring.h"
#include "recast/recast.h"
#include "support/dice.h"
#include "support/harness.h"
#include "support/typed.h"

#include <string.h>

enum {
    TAPS = 2,
    STATES = 2 * TAPS,
    MOST_SIGNALS = 64,
    RUNS = 300,
    TICKS = 12
};

// Both have slopes from -1 to 2.
static double odd_function(double w) {
    return 3 * fmax(-1, fmin(1, w)) - w;
}

static double one_sided_function(double w) {
    return 3 * fmax(0, w) - w;
}

// rows <- the wiring times the columns.
static void wire(const hc_matrix *wiring, const double *columns, double *rows) {
    for (uint32_t row = 0; row < wiring->rows; row++) {
        rows[row] = 0;
        for (uint32_t k = hc_row_start(wiring, row); k < hc_row_start(wiring, row + 1); k++) {
            rows[row] += wiring->values[k] * columns[hc_entry_column(wiring, k)];
        }
    }
}

// y <- C x + D w, and then x <- A x + B w.
static void step_line(const hc_subsystem *line, const double *w, double *x, double *y) {
    double next[STATES + MOST_SIGNALS] = {0};
    for (size_t row = 0; row < STATES + line->outputs; row++) {
        for (size_t k = 0; k < STATES + 2; k++) {
            next[row] +=
                hc_mode_entry(line, line->modes, row, k).high * (k < STATES ? x[k] : w[k - STATES]);
        }
    }
    memcpy(x, next, STATES * sizeof *x);
    memcpy(y, next + STATES, line->outputs * sizeof *y);
}

// The least running sum of any added contract. The columns are (phi's y, the line's, d).
static double least_sum(const hc_model *model, double (*phi)(double), dice *random) {
    double x[STATES] = {0}, sums[MOST_SIGNALS] = {0}, least = 0;
    for (int tick = 0; tick < TICKS; tick++) {
        double columns[MOST_SIGNALS] = {0}, rows[MOST_SIGNALS] = {0};
        columns[model->wiring.cols - 1] = dice_real(random, -3, 3);
        columns[0] = phi(columns[model->wiring.cols - 1]);
        wire(&model->wiring, columns, rows);
        step_line(&model->subsystems[1], rows + 1, x, columns + 1);
        wire(&model->wiring, columns, rows);
        for (size_t i = 2; i < model->subsystem_count; i++) {
            const double *w = rows + 3 * (i - 1);
            for (size_t k = 0; k < 9; k++) {
                sums[i] += model->subsystems[i].contract[k] * w[k / 3] * w[k % 3];
            }
            least = fmin(least, sums[i]);
        }
    }
    return least;
}

static const hc_recast taps = {.recasting = &hc_recast_slopes, .taps = TAPS};

static const char *recast_slope(hc_recast_state *recast, const char *time, const char *odd,
                                const hc_recast *chain) {
    static _Alignas(HC_ALIGNMENT) unsigned char memory[1 << 16];
    const hc_model *model = typed_model(
        "'time': '%s', " NETWORK("{'name': 'phi', 'contract': {'slope': [-1, 2], 'odd': %s}}",
                                 WIRE("d", "phi.w", 1) WIRE("phi.y", "z", 1)),
        time, odd);
    hc_arena arena;
    hc_arena_open(&arena, memory, sizeof memory, NULL);
    return hc_recast_apply(recast, model, HC_DECAY, 0.5, chain, &arena);
}

static double least_over_runs(const char *odd, double (*phi)(double)) {
    hc_recast_state recast;
    assert_null(recast_slope(&recast, "discrete", odd, &taps));
    dice random = {1};
    double least = 0;
    for (int run = 0; run < RUNS; run++) {
        least = fmin(least, least_sum(recast.model, phi, &random));
    }
    return least;
}

static void no_sum_is_negative(void **state) {
    (void)state;
    assert_true(least_over_runs("true", odd_function) > -1e-12);
    assert_true(least_over_runs("false", one_sided_function) > -1e-12);
}

// It has a b = 0, so only the products across time can tell.
static void the_odd_contracts_are_false_for_another_function(void **state) {
    (void)state;
    assert_true(least_over_runs("true", one_sided_function) < -1);
}

static void continuous_time_takes_no_taps(void **state) {
    (void)state;
    hc_recast_state recast;
    assert_non_null(recast_slope(&recast, "continuous", "true", &taps));
}

// Their sums are not weighted by time, as a decay would need.
static void decay_gets_no_taps_before_it_or_after(void **state) {
    (void)state;
    const hc_recast decay = {.recasting = &hc_recast_decay};
    const hc_recast decay_last = {.recasting = &hc_recast_decay, .earlier = &taps};
    const hc_recast taps_last = {.recasting = &hc_recast_slopes, .taps = TAPS, .earlier = &decay};
    hc_recast_state recast;
    assert_non_null(recast_slope(&recast, "discrete", "true", &decay_last));
    assert_null(recast_slope(&recast, "discrete", "true", &taps_last));
    assert_int_equal(recast.model->subsystem_count, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_sum_is_negative),
        cmocka_unit_test(the_odd_contracts_are_false_for_another_function),
        cmocka_unit_test(continuous_time_takes_no_taps),
        cmocka_unit_test(decay_gets_no_taps_before_it_or_after),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
