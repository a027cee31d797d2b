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
    };
    write_model(9);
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
}

// The export has the model's own units and states P > 0, and the search does neither.
static void the_search_and_the_export_agree(void **state) {
    (void)state;
    static const char *const problems[] = {"dwell.json --max-segments 8", "chain.json"};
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
        cmocka_unit_test(the_search_and_the_export_agree),
    };
    return cmocka_run_group_tests(tests, shell_enter, shell_leave);
}
