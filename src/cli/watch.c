#define _XOPEN_SOURCE 700

#include "cli/watch.h"

#include "cli/stop.h"

#include <unistd.h>

#define QUIET_SECONDS 0.5 // a shorter search shows no progress
#define REDRAW_SECONDS 0.1

typedef struct progress_line {
    bool wanted, drawn;
    double start, due;
} progress_line;

static void draw_progress(progress_line *line, const hc_options *options,
                          const hc_progress *progress) {
    const double elapsed = options->port->seconds(options->port->context) - line->start;
    if (elapsed < line->due) {
        return;
    }
    line->due = elapsed + REDRAW_SECONDS;
    line->drawn = true;
    char estimate[64] = "no feasible point yet";
    if (progress->has_estimate) {
        snprintf(estimate, sizeof estimate, "about %.5g (Ctrl-C checks and keeps it)",
                 progress->estimate);
    }
    fprintf(stderr, "\r%.1f s, iteration %u: %s\033[K", elapsed, (unsigned)progress->iterations,
            estimate);
}

static void write_residuals(FILE *file, const hc_progress *progress) {
    fprintf(file, "%u,%.6e,%.6e\n", (unsigned)progress->iterations, progress->primal_residual,
            progress->dual_residual);
}

hc_status cli_watch_search(cli_watch *watch, hc_solver *solver) {
    const hc_options *options = watch->options;
    progress_line line = {.wanted = !options->verbose && isatty(STDERR_FILENO),
                          .start = options->port->seconds(options->port->context),
                          .due = QUIET_SECONDS};
    if (watch->residuals) {
        fputs("iteration,primal_residual,dual_residual\n", watch->residuals);
    }
    cli_stop_hold_signals();
    hc_status status = HC_RUNNING;
    for (uint32_t seen = 0; status == HC_RUNNING;) {
        if (cli_stop_cause() == CLI_STOP_SIGNAL && !watch->interrupted) {
            watch->interrupted = true;
            hc_solver_cancel(solver);
        }
        if (cli_stop_is_urgent()) {
            hc_solver_abandon(solver);
        }
        status = hc_solver_step(solver);
        const hc_progress *progress = hc_solver_progress(solver);
        if (progress->iterations == seen) {
            continue;
        }
        seen = progress->iterations;
        if (watch->residuals) {
            write_residuals(watch->residuals, progress);
        }
        if (watch->trace) {
            hc_trace_add(watch->trace, progress);
        }
        if (line.wanted) {
            draw_progress(&line, options, progress);
        }
    }
    fputs(line.drawn ? "\r\033[K" : "", stderr);
    return status;
}
