// Control loops with a digital task, simulated from the words of docs/model-format.md under random
// periods, misses and saturations. Each run must obey the certified gain or decay.
#include "support/dice.h"
#include "support/harness.h"
#include "support/typed.h"
#include "support/witnessed.h"

#include <math.h>

enum {
    SPARE_BYTES = 1 << 24,
    TICKS = 400,
    SLICES = 8, // of a tick
    RUNS = 24
};

// The plant x' = -a x + phi(u) + d with z = x, under a PI task with a leak, u = -(kp x + ki sum).
typedef struct control_loop {
    double a, kp, ki, leak;
    double least_period, most_period;
    bool delay, gives_zero, saturates; // phi has slopes from 0.5 to 1
    uint32_t misses, window;
} control_loop;

typedef struct loop_run {
    double x, sum, result, held;
    uint32_t missed; // the last jobs, a bit each
    double time, input_energy, output_energy;
    double amplitude, frequency, knee; // of d, and of phi
    double miss_chance, long_chance;
} loop_run;

static control_loop draw_loop(dice *random) {
    control_loop loop = {.a = dice_real(random, 0.3, 1.5),
                         .kp = dice_real(random, 1, 2),
                         .ki = dice_real(random, 0.05, 0.2),
                         .leak = dice_real(random, 0.8, 0.95)};
    loop.most_period = dice_real(random, 0.05, 0.15);
    loop.least_period =
        loop.most_period * (dice_chance(random, 0.6) ? dice_real(random, 0.3, 0.9) : 1);
    loop.delay = dice_chance(random, 0.5);
    loop.gives_zero = dice_chance(random, 0.5);
    loop.saturates = dice_chance(random, 0.4);
    loop.misses = dice_integer(random, 0, 2);
    loop.window = loop.misses + dice_integer(random, 1, 2);
    return loop;
}

static const hc_model *model_of(const control_loop *loop) {
    witnessed_write(
        MODEL_HEAD
        "'subsystems': [{'name': 'plant', 'A': %.17g, 'B': 1, 'C': 1}, {'name': 'phi', %s}, "
        "{'name': 'task', 'A': %.17g, 'B': 1, 'C': %.17g, 'D': %.17g, 'Ts': [%.17g, %.17g], "
        "'delay': %d, "
        "'misses': {'at_most': %u, 'in': %u, 'output': '%s'}}], 'connections': [%s]}",
        -loop->a, loop->saturates ? "'contract': {'slope': [0.5, 1]}" : "'D': 1", loop->leak,
        loop->ki, loop->kp, loop->least_period, loop->most_period, loop->delay, loop->misses,
        loop->window, loop->gives_zero ? "zero" : "hold",
        WIRE("d", "plant.w", 1) WIRE("phi.y", "plant.w", 1) WIRE("task.y", "phi.w", 1)
            WIRE("plant.y", "task.w", -1) WIRE("plant.y", "z", 1));
    return witnessed_model();
}

static bool may_miss(const control_loop *loop, uint32_t missed) {
    uint32_t count = 1;
    for (uint32_t k = 0; k + 1 < loop->window; k++) {
        count += missed >> k & 1;
    }
    return count <= loop->misses;
}

static void run_job(const control_loop *loop, loop_run *run, dice *random) {
    const bool misses = may_miss(loop, run->missed) && dice_chance(random, run->miss_chance);
    const double earlier = run->result;
    run->missed = run->missed << 1 | misses;
    if (!misses) {
        run->result = loop->ki * run->sum - loop->kp * run->x;
        run->sum = loop->leak * run->sum - run->x;
    } else if (loop->gives_zero) {
        run->result = 0;
    }
    run->held = loop->delay ? earlier : run->result;
}

// d is constant in each slice, so x and its energy are exact.
static void run_tick(const control_loop *loop, loop_run *run, dice *random) {
    run_job(loop, run, random);
    const double clipped = fmin(fmax(run->held, -run->knee), run->knee);
    const double u = loop->saturates ? (run->held + clipped) / 2 : run->held;
    const double period = dice_chance(random, run->long_chance)
                              ? loop->most_period
                              : dice_real(random, loop->least_period, loop->most_period);
    const double h = period / SLICES, fade = exp(-loop->a * h);
    for (int k = 0; k < SLICES; k++) {
        const double d = run->amplitude * cos(run->frequency * run->time);
        const double rest = (u + d) / loop->a, gap = run->x - rest;
        run->input_energy += d * d * h;
        run->output_energy +=
            rest * rest * h +
            (2 * rest * gap * (1 - fade) + gap * gap * (1 - fade * fade) / 2) / loop->a;
        run->x = rest + gap * fade;
        run->time += h;
    }
}

static loop_run draw_run(dice *random) {
    return (loop_run){.frequency = dice_chance(random, 0.3) ? 0 : 2 * dice_factor(random, 1.3),
                      .knee = dice_chance(random, 0.5) ? 0 : dice_factor(random, 4),
                      .miss_chance = dice_real(random, -0.5, 2),
                      .long_chance = dice_real(random, -0.5, 2)};
}

static double size_of(const loop_run *run) {
    return hypot(hypot(run->x, run->sum), hypot(run->result, run->held));
}

// From rest, up to any tick.
static double simulated_gain(const control_loop *loop, dice *random) {
    loop_run run = draw_run(random);
    double most = 0;
    run.amplitude = 1;
    for (int k = 0; k < TICKS; k++) {
        run_tick(loop, &run, random);
        most = fmax(most, sqrt(run.output_energy / run.input_energy));
    }
    return most;
}

// The claim leaves a constant factor open, which is taken to be below 100.
static double simulated_rate(const control_loop *loop, dice *random) {
    loop_run run = draw_run(random);
    run.x = 1;
    for (int k = 0; k < 5 * TICKS && size_of(&run) > 1e-100; k++) {
        run_tick(loop, &run, random);
    }
    return log(100 / size_of(&run)) / run.time;
}

// Returns how many loops had a run within `near` of their bound.
static uint32_t check_loops(hc_property property, uint64_t count, double near) {
    uint32_t close = 0;
    for (uint64_t seed = 0; seed < count; seed++) {
        dice random = {seed + 100 * (uint64_t)property};
        const control_loop loop = draw_loop(&random);
        const hc_model *model = model_of(&loop);
        hc_options options = options_for(property);
        options.proof = &hc_proof_any;
        options.tolerance = 0.01;
        hc_solver *solver = result_start(model, &options, SPARE_BYTES);
        const result search = result_read(model, solver, hc_solver_solve(solver));
        assert_true(result_is_certified(search));
        double worst = 0;
        for (int k = 0; k < RUNS; k++) {
            worst = fmax(worst, property == HC_DECAY
                                    ? search.found.bound / simulated_rate(&loop, &random)
                                    : simulated_gain(&loop, &random) / search.found.bound);
        }
        assert_true(worst <= 1);
        close += worst > near;
    }
    return close;
}

static void runs_obey_the_gain(void **state) {
    (void)state;
    assert_true(check_loops(HC_L2_GAIN, 24, 0.8) >= 12);
}

static void runs_obey_the_decay(void **state) {
    (void)state;
    assert_true(check_loops(HC_DECAY, 8, 0.8) >= 4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(runs_obey_the_gain),
        cmocka_unit_test(runs_obey_the_decay),
    };
    return cmocka_run_group_tests(tests, witnessed_open, witnessed_close);
}
