#include "solve/log.h"

#include "solve/state.h"

enum {
    LOG_LINE_BYTES = 112,
    LOG_ROUNDS_A_LINE = 10
};

static const hc_port *log_port(const hc_solver *solver) {
    const hc_port *port = solver->options.port;
    return solver->options.verbose && port && port->log ? port : NULL;
}

static const char *log_subject(const hc_solver *solver) {
    if (!solver->check.on_real_side) {
        return "the machines";
    }
    return solver->network->scope.kind == HC_SCOPE_NETWORK ? "the network" : "one subsystem";
}

void hc_log_attempt(const hc_solver *solver, double price) {
    const hc_port *port = log_port(solver);
    const hc_options *options = &solver->options;
    char line[LOG_LINE_BYTES] = "";
    if (!port) {
        return;
    }
    hc_append(line, sizeof line, "next: %s", options->proof->name);
    if (options->proof->has_blocks) {
        hc_append(line, sizeof line, " at reach %u", (unsigned)options->reach);
    } else if (options->merge_automatically) {
        hc_append(line, sizeof line, ", merging what fails");
    }
    hc_append(line, sizeof line, "%s", options->recast ? ", recast" : "");
    if (price > 0) {
        hc_append(line, sizeof line, ", about %e operations", price);
    }
    port->log(port->context, line);
}

void hc_log_search(const hc_solver *solver) {
    const hc_port *port = log_port(solver);
    const hc_program *program = &solver->search.program;
    char line[LOG_LINE_BYTES] = "";
    if (!port) {
        return;
    }
    size_t unknowns = 0;
    for (uint32_t i = 0; i < program->node_count; i++) {
        unknowns += program->nodes[i].pivots;
    }
    hc_append(line, sizeof line, "%s: %zu unknowns in %u inequalities, %s kernels",
              log_subject(solver), unknowns, (unsigned)program->lmi_count,
              solver->search.admm.system.kernels->name);
    if (solver->check.on_real_side && solver->network->has_dwell) {
        hc_append(line, sizeof line, ", %u segments", (unsigned)solver->network->scope.segments);
    }
    port->log(port->context, line);
    port->log(port->context, "iteration   objective     next mu    residual  off centre");
}

void hc_log_epoch(const hc_solver *solver) {
    const hc_port *port = log_port(solver);
    const hc_admm *admm = &solver->search.admm;
    char line[LOG_LINE_BYTES] = "";
    if (!port) {
        return;
    }
    hc_append(line, sizeof line, "%9u %11e %11e %11e %11e%s", (unsigned)admm->progress->iterations,
              (double)hc_program_objective(admm->program), (double)admm->schedule.mu,
              admm->progress->primal_residual, (double)admm->total.off_centre,
              admm->total.infeasible ? "" : "  feasible");
    port->log(port->context, line);
}

void hc_log_rounds(const hc_solver *solver, uint32_t parts) {
    const hc_port *port = log_port(solver);
    char line[LOG_LINE_BYTES] = "";
    if (!port) {
        return;
    }
    hc_append(line, sizeof line, "%s: consensus of the wiring and %u local programs",
              log_subject(solver), (unsigned)parts);
    port->log(port->context, line);
    port->log(port->context, "iteration   objective     next mu      primal        dual");
}

void hc_log_round(const hc_solver *solver, double barrier) {
    const hc_port *port = log_port(solver);
    const hc_progress *progress = &solver->progress;
    char line[LOG_LINE_BYTES] = "";
    if (!port || progress->iterations % LOG_ROUNDS_A_LINE != 0) {
        return;
    }
    hc_append(line, sizeof line, "%9u %11e %11e %11e %11e", (unsigned)progress->iterations,
              (double)hc_program_objective(&solver->search.program), barrier,
              progress->primal_residual, progress->dual_residual);
    port->log(port->context, line);
}
