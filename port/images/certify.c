// Searches for a certificate on the target, one step at a time.
#include "search.h"

static _Alignas(HC_ALIGNMENT) unsigned char memory[PLANT_WORKSPACE_BYTES];
static hc_diagnostic diagnostic;

// Half of the workspace must be refused, with the size that would do.
static void try_too_little(const hc_options *options) {
    hc_solver *solver = NULL;
    if (hc_solver_create(&solver, &plant_model, options, memory, sizeof memory / 2, &diagnostic) ==
        HC_ERROR_WORKSPACE) {
        report_count("needed_bytes", diagnostic.needed_bytes);
    }
}

int main(void) {
    const hc_options options = search_options();
    hc_solver *solver = NULL;
    stopwatch watch = {0};
    try_too_little(&options);
    uint32_t start = bare_counter();
    const hc_error error =
        hc_solver_create(&solver, &plant_model, &options, memory, sizeof memory, &diagnostic);
    stopwatch_add(&watch, start);
    if (!report_error(error, &diagnostic)) {
        return 1;
    }
    hc_status status = HC_RUNNING;
    while (status == HC_RUNNING) {
        start = bare_counter();
        status = hc_solver_step(solver);
        stopwatch_add(&watch, start);
    }
    const hc_certificate *best = hc_solver_certificate(solver);
    if (best && best->property != HC_STABILITY) {
        report_gain("gain", best->property == HC_L2_GAIN ? best->bound : best->discrete_gain);
    }
    report_count("iterations", hc_solver_progress(solver)->iterations);
    report_count("workspace_bytes", sizeof memory);
    report_steps(&watch);
    return report_end(status, hc_solver_message(solver));
}
