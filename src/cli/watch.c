#define _XOPEN_SOURCE 700

#include "cli/watch.h"

#include "cli/signals.h"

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

static void record_iteration(const cli_watch *watch, const hc_progress *progress) {
    if (progress->iterations == 0) {
        return;
    }
    if (watch->residuals) {
        fprintf(watch->residuals, "%u,%.6e,%.6e\n", (unsigned)progress->iterations,
                progress->primal_residual, progress->dual_residual);
    }
    if (watch->trace) {
        hc_trace_add(watch->trace, progress);
    }
}

hc_status cli_watch_search(cli_watch *watch, hc_solver *solver) {
    const hc_options *options = watch->options;
    progress_line line = {.wanted = !options->verbose && isatty(STDERR_FILENO),
                          .start = options->port->seconds(options->port->context),
                          .due = QUIET_SECONDS};
    if (watch->residuals) {
        fputs("iteration,primal_residual,dual_residual\n", watch->residuals);
    }
    cli_hold_interrupts();
    hc_status status = HC_RUNNING;
    // An iteration takes many steps, and its figures are final only once the next one is counted.
    hc_progress before = {0};
    while (status == HC_RUNNING) {
        if (cli_is_interrupted() && !watch->interrupted) {
            watch->interrupted = true;
            hc_solver_cancel(solver);
        }
        status = hc_solver_step(solver);
        const hc_progress *progress = hc_solver_progress(solver);
        if (progress->iterations != before.iterations) {
            record_iteration(watch, &before);
            if (line.wanted) {
                draw_progress(&line, options, progress);
            }
        }
        before = *progress;
    }
    record_iteration(watch, &before);
    fputs(line.drawn ? "\r\033[K" : "", stderr);
    return status;
}
