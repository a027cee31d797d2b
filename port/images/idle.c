#include "idle.h"

#include "bare/bare.h"

// Returns once a step fits before the next period, running the controller if that comes first.
static void wait_for_idle_time(schedule *loop) {
    while ((int32_t)(loop->due - bare_counter()) < (int32_t)loop->step_ticks) {
        const int32_t lateness = (int32_t)(bare_counter() - loop->due);
        if (lateness >= 0) {
            loop->control();
            if ((uint32_t)lateness > loop->worst_lateness) {
                loop->worst_lateness = (uint32_t)lateness;
            }
            loop->periods++;
            loop->due += loop->period_ticks;
        }
    }
}

// Printing takes no idle time into account, so the loop starts afresh with each search.
bool certify_when_idle(schedule *loop, const char *event, const hc_model *model,
                       const hc_options *options, void *memory, size_t bytes) {
    static const char *const reuses[] = {"none", "whole", "mended", "start"};
    static hc_diagnostic diagnostic;
    hc_solver *solver = NULL;
    stopwatch watch = {0};
    report_text("event", event);
    loop->due = bare_counter();
    wait_for_idle_time(loop);
    uint32_t start = bare_counter();
    const hc_error error = hc_solver_create(&solver, model, options, memory, bytes, &diagnostic);
    stopwatch_add(&watch, start);
    if (!report_error(error, &diagnostic)) {
        return false;
    }
    hc_status status = HC_RUNNING;
    while (status == HC_RUNNING) {
        wait_for_idle_time(loop);
        start = bare_counter();
        status = hc_solver_step(solver);
        stopwatch_add(&watch, start);
    }
    wait_for_idle_time(loop);
    report_text("reuse", reuses[hc_solver_progress(solver)->reuse]);
    report_steps(&watch);
    if (status == HC_CERTIFIED) {
        report_gain("gain", hc_solver_certificate(solver)->bound);
    } else {
        report_text("why", hc_solver_message(solver));
    }
    return status == HC_CERTIFIED;
}

void report_schedule(const schedule *loop) {
    report_text("event", "end");
    report_count("periods", loop->periods);
    report_count("period_ticks", loop->period_ticks);
    report_count("worst_lateness_ticks", loop->worst_lateness);
}
