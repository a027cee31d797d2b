// `export --sdpa` for every property, solved by CSDP. Skipped without CSDP on OpenBLAS.
#include "support/harness.h"
#include "support/shell.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    CSDP_SOLVED = 0,
    CSDP_INFEASIBLE = 2 // its dual problem, which is ours
};

// Returns the optimum.
static double run_csdp(int verdict, const char *arguments) {
    // On the reference BLAS, CSDP steps exactly onto the edge of these tiny problems, and gives up.
    shell_expect(0, "csdp=$(command -v csdp) && ldd \"$csdp\" | grep openblas || true");
    if (!*shell_out()) {
        skip();
    }
    shell_expect(verdict, "hycert export %s --sdpa problem.dat-s || exit 99; csdp problem.dat-s",
                 arguments);
    static const char label[] = "Dual objective value:";
    const char *value = strstr(shell_out(), label);
    return value ? strtod(value + strlen(label), NULL) : (double)NAN;
}

static void write_model(double weight) {
    char text[1024];
    snprintf(text, sizeof text,
             "{\"supply\": [[%g, 0], [0, -1]], \"A\": -1, \"B\": 1, \"C\": 2, \"D\": 1, "
             "\"machine\": {\"states\": [\"a\"], \"transitions\": ["
             "{\"from\": \"a\", \"input\": 0, \"to\": \"a\", \"output\": 0}, "
             "{\"from\": \"a\", \"input\": 1, \"to\": \"a\", \"output\": 3}]}, "
             "\"discrete\": {\"inputs\": [[0, 1]], \"outputs\": 1, \"M\": [[0, 1], [1, 0]], "
             "\"supply\": [[%g, 0], [0, -1]]}}",
             weight, weight);
    shell_write("lag.json", text);
}

// From d to z this is 40 s / (s^2 + s / 2 + 1) + 2, which goes round a circle from 2 to 82.
static void write_spring(void) {
    shell_write("spring.json",
                "{\"format\": \"hycert-model/1\", "
                "\"subsystems\": [{\"name\": \"mass\", \"A\": -0.5, \"B\": 1, \"C\": 1}, "
                "{\"name\": \"spring\", \"A\": 0, \"B\": 1000, \"C\": 0.001}], "
                "\"inputs\": 1, \"outputs\": 1, \"M\": [[0, -1, 1], [1, 0, 0], [40, 0, 2]]}");
}

static void the_optimum_is_the_squared_gain_or_minus_the_index(void **state) {
    (void)state;
    static const struct {
        const char *arguments;
        double optimum;
    } problems[] = {
        {"lag.json", 9},
        {"lag.json -p input-passivity", -1},
        {"lag.json -p output-passivity", -1.0 / 3},
        {"lag.json -p discrete-gain", 9},
        {"lag.json -p input-passivity -p discrete-gain", 8},
        {"cases/stretchers.json -p discrete-gain", 6},
        {"cases/unstable-plant-loop.json --merge plant,controller", 0.25},
        {"cases/sector-loop.json", 1.207107 * 1.207107},
        {"cases/deadline-2.json", 0.3238993 * 0.3238993},
        {"cases/oscillators.json", 1.368516 * 1.368516},
        {"spring.json --proof whole-loop", 82 * 82},
        {"spring.json --proof coupled", 82 * 82},
        {"spring.json --proof coupled -p input-passivity", -2},
        {"spring.json --proof whole-loop -p output-passivity", -1.0 / 82},
        {"lag.json --proof coupled -p input-passivity -p discrete-gain", 8},
        {"cases/unstable-plant-loop.json --proof coupled --reach 2", 0.25},
        {"cases/sector-loop.json --proof coupled", 1.207107 * 1.207107},
        {"cases/deadline-2.json --proof coupled", 0.3238993 * 0.3238993},
    };
    write_model(9);
    write_spring();
    for (size_t k = 0; k < COUNT_OF(problems); k++) {
        const double optimum = run_csdp(CSDP_SOLVED, problems[k].arguments);
        if (!(fabs(optimum / problems[k].optimum - 1) < 1e-5)) {
            fail_msg("%s: CSDP found %.9g", problems[k].arguments, optimum);
        }
    }
}

static void a_yes_or_no_is_a_problem_of_feasibility(void **state) {
    (void)state;
    for (int holds = 0; holds < 2; holds++) {
        write_model(holds ? 9.1 : 8.9);
        run_csdp(holds ? CSDP_SOLVED : CSDP_INFEASIBLE, "lag.json -p supply");
        run_csdp(holds ? CSDP_SOLVED : CSDP_INFEASIBLE, "lag.json -p discrete-supply");
    }
    run_csdp(CSDP_SOLVED, "cases/deadline-3.json -p stability");
    run_csdp(CSDP_INFEASIBLE, "cases/deadline-8.json -p stability");
    run_csdp(CSDP_INFEASIBLE, "cases/unstable-finite-peak.json -p stability");
    run_csdp(CSDP_INFEASIBLE, "cases/sector-loop-too-wide.json -p stability");
    run_csdp(CSDP_SOLVED, "cases/dwell-3.0.json -p stability --max-segments 64");
    run_csdp(CSDP_INFEASIBLE, "cases/dwell-2.6.json -p stability --max-segments 16");
    run_csdp(CSDP_INFEASIBLE, "cases/unstable-plant-loop.json -p stability");
    run_csdp(CSDP_SOLVED, "cases/unstable-plant-loop.json -p stability --proof coupled");
    run_csdp(CSDP_INFEASIBLE, "cases/unstable-loop.json -p stability --proof coupled");
    run_csdp(CSDP_INFEASIBLE, "cases/unstable-loop.json -p stability --proof whole-loop");
}

// CSDP refuses a file with an unknown that occurs nowhere, and one with no unknowns or no blocks.
static void degenerate_models_give_files_that_are_read(void **state) {
    (void)state;
    static const struct {
        const char *model;
        double gain;
    } cases[] = {
        {"{\"A\": [[-1, 0], [0, -2]], \"B\": [[1], [0]], \"C\": [[1, 0], [0, 0]]}", 1},
        {"{\"A\": -1, \"B\": [[0, 0]], \"C\": 0}", 0},
        {"{\"D\": [[3, 0], [0, 0]]}", 3},
    };
    static const char *const proofs[] = {"separable", "coupled", "whole-loop"};
    for (size_t k = 0; k < COUNT_OF(cases) * COUNT_OF(proofs); k++) {
        const double gain = cases[k / COUNT_OF(proofs)].gain;
        char arguments[64];
        shell_write("odd.json", cases[k / COUNT_OF(proofs)].model);
        snprintf(arguments, sizeof arguments, "-p stability odd.json --proof %s",
                 proofs[k % COUNT_OF(proofs)]);
        run_csdp(CSDP_SOLVED, arguments);
        assert_true(fabs(run_csdp(CSDP_SOLVED, strstr(arguments, "odd")) - gain * gain) < 1e-5);
    }
}

static void a_program_that_cannot_be_written_is_refused(void **state) {
    (void)state;
    shell_expect(2, "hycert export cases/deadline-2.json --proof whole-loop --sdpa none.dat-s");
    assert_contains(shell_err(), "switch");
    shell_expect(2, "hycert export cases/../firmware/motor-speed.json --sdpa none.dat-s");
    assert_contains(shell_err(), "no SDPA export for digital subsystems");
    shell_expect(2, "hycert export cases/deadline-2.json -p decay --sdpa none.dat-s");
    assert_contains(shell_err(), "no SDPA export for decay");
    shell_write("huge.json", "{\"A\": -1, \"B\": 1, \"C\": 1e200}");
    shell_expect(3, "hycert export huge.json --sdpa none.dat-s");
    assert_contains(shell_err(), "beyond the range of doubles");
    shell_expect(1, "test -e none.dat-s");
}

// The export has the model's own units and states P > 0, and the search does neither.
static void the_search_and_the_export_agree(void **state) {
    (void)state;
    static const char *const problems[] = {"dwell.json --max-segments 8 --proof separable",
                                           "dwell.json --max-segments 8 --proof coupled",
                                           "chain.json"};
    shell_expect(0, "sed 's/\"dwell\":3.0/\"dwell\":5/' cases/dwell-3.0.json > dwell.json && "
                    "hycert generate --shape chain --subsystems 260 --states 1 --signals 1 "
                    "--modes 1 -o chain.json");
    for (size_t k = 0; k < COUNT_OF(problems); k++) {
        const double optimum = sqrt(run_csdp(CSDP_SOLVED, problems[k]));
        shell_expect(0, "hycert certify %s --json", problems[k]);
        const double excess = shell_number("gain") / optimum - 1;
        assert_true(excess > -1e-5 && excess < 1e-3);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_optimum_is_the_squared_gain_or_minus_the_index),
        cmocka_unit_test(a_yes_or_no_is_a_problem_of_feasibility),
        cmocka_unit_test(degenerate_models_give_files_that_are_read),
        cmocka_unit_test(a_program_that_cannot_be_written_is_refused),
        cmocka_unit_test(the_search_and_the_export_agree),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
