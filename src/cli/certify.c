// hycert certify: searches for a certificate, and has the verifier check it.
#include "certificate/claim.h"
#include "cli/arguments.h"
#include "cli/files.h"
#include "cli/idle_flags.h"
#include "cli/options.h"
#include "cli/result.h"
#include "cli/stop.h"
#include "cli/verdict.h"
#include "cli/watch.h"
#include "cli/witness.h"
#include "hycert/posix.h"
#include "io/quantity.h"

#include <float.h>
#include <math.h>

enum {
    MAX_THREADS = 256
};

static const cli_flag output_flags[] = {
    {"--output", "CERT", "write the certificate", "-o"},
    {"--residuals", "FILE", "write each iteration's residuals as CSV", NULL},
    {"--verbose", NULL, "show the iterations, and the time of each phase", "-v"},
    {0},
};

static const cli_flag resource_flags[] = {
    {"--threads", "N", "work on N threads; the result is the same (1)", NULL},
    {"--memory", "SIZE", "limit the workspace, as in 256K or 2G", NULL},
    {0},
};

typedef struct certify_job {
    hc_options options;
    uint32_t threads;
    bool works_afterwards; // something takes memory from the arena after the search
    const char *certificate_path, *residuals_path, *report_path;
    cli_watch watch;
    hc_verdict verdict;
    cli_witness witness;
    char message[2 * HC_MESSAGE_BYTES];
} certify_job;

static const hc_port *open_port(cli_run *run, uint32_t threads) {
    if (threads == 1) {
        return hc_posix_port();
    }
    const size_t bytes = hc_posix_threads_bytes(threads);
    return hc_posix_threads_open(threads, hc_arena_take(&run->arena, bytes, 1), bytes);
}

static bool prepare(cli_run *run, certify_job *job) {
    hc_options *options = &job->options;
    if (!cli_count(run, "--threads", 1, MAX_THREADS, &job->threads) ||
        !cli_bytes(run, "--memory", &run->memory_cap) ||
        !cli_output_path(run, "--output", &job->certificate_path) ||
        !cli_output_path(run, "--residuals", &job->residuals_path) ||
        !cli_output_path(run, "--report", &job->report_path) ||
        !cli_read_problem(run, &hc_proof_any, options) ||
        !cli_read_witness(run, options->property, &job->witness)) {
        return false;
    }
    if (!cli_last(run, "--property") && (run->model.inputs == 0 || run->model.outputs == 0)) {
        return CLI_MISUSE(run,
                          "%s: l2-gain needs an outside input and an outside output; without "
                          "them, choose a --property such as stability or decay",
                          run->operands[0]);
    }
    cli_note_idle_flags(run, options);
    if (run->model.supply && !cli_last(run, "--property")) {
        fputs("hycert: warning: only --property supply uses the model's supply rate\n", stderr);
    }
    options->verbose = cli_last(run, "--verbose");
    options->dual_residual = job->residuals_path || job->report_path;
    options->anytime = options->stop_at_target;
    job->works_afterwards = job->report_path || job->witness.is_wanted ||
                            options->property == HC_SUPPLY; // for hc_stability_of
    job->watch.options = options;
    job->watch.trace = job->report_path ? HC_TAKE(&run->arena, hc_trace, 1) : NULL;
    options->port = open_port(run, job->threads);
    return (options->port && !run->arena.exhausted) || cli_out_of_memory(run);
}

// Two digits more than the tolerance resolves.
static int digits_for(double tolerance) {
    int digits = CLI_BOUND_DIGITS;
    for (; tolerance < 0.99e-4 && digits < 17; digits++) {
        tolerance *= 10;
    }
    return digits;
}

// In too little memory to find the size, the library can only guess at it.
static void state_exact_need(cli_run *run, hc_error error, size_t given, size_t needed) {
    if (error == HC_ERROR_WORKSPACE && run->diagnostic.needed_bytes != needed) {
        hc_fail(&run->diagnostic, error, "the memory has %s, and %s (%zu bytes) are needed",
                hc_bytes_text(given).text, hc_bytes_text(needed).text, needed);
    }
    run->diagnostic.needed_bytes = needed;
}

static bool create_solver(cli_run *run, const certify_job *job, hc_solver **solver) {
    const hc_options *options = &job->options;
    size_t free_bytes = 0, needed = 0;
    void *memory = cli_free_memory(run, &free_bytes);
    const size_t most = free_bytes < run->memory_cap ? free_bytes : run->memory_cap;
    // The certificate lies anywhere in the workspace, so later work needs memory beside it.
    size_t bytes = job->works_afterwards && most > free_bytes / 2 ? free_bytes / 2 : most;
    hc_error error =
        hc_solver_create(solver, &run->model, options, memory, bytes, &run->diagnostic);
    if (error == HC_ERROR_WORKSPACE && bytes < free_bytes) {
        // That may have been too little even to find the right size in.
        error = hc_solver_size(&run->model, options, memory, free_bytes, &needed, &run->diagnostic);
        bytes = needed < most ? needed : most;
        if (error == HC_OK) {
            error = hc_solver_create(solver, &run->model, options, memory, bytes, &run->diagnostic);
            state_exact_need(run, error, bytes, needed);
        }
    }
    run->arena.used += error == HC_OK ? bytes - bytes % HC_ALIGNMENT : 0;
    return cli_check_model(run, error);
}

static bool search(cli_run *run, certify_job *job) {
    const hc_options *options = &job->options;
    const double start = options->port->seconds(options->port->context);
    job->options.time_limit = isinf(run->deadline) ? 0 : fmax(run->deadline - start, DBL_MIN);
    hc_solver *solver = NULL;
    if (!create_solver(run, job, &solver)) {
        return false;
    }
    hc_verdict *verdict = &job->verdict;
    verdict->status = cli_watch_search(&job->watch, solver);
    const hc_certificate *best = hc_solver_certificate(solver);
    verdict->certificate = best ? *best : cli_asked(options);
    verdict->interrupted = job->watch.interrupted;
    verdict->search = hc_solver_progress(solver);
    verdict->workspace_bytes = verdict->search->workspace_bytes;
    verdict->seconds = options->port->seconds(options->port->context) - start;
    verdict->digits = digits_for(options->tolerance);
    verdict->message = hc_solver_message(solver);
    verdict->tightened = options->tighten;
    job->witness.by_solver = hc_solver_witness(solver);
    verdict->shows_growth =
        !best && job->witness.by_solver && job->witness.by_solver->kind == HC_WITNESS_GROWTH;
    if (verdict->status != HC_LIMIT) {
        cli_note_flags_unused_by(run, options, verdict);
    }
    return true;
}

static bool search_with_residuals(cli_run *run, FILE *file, const void *context) {
    certify_job *job = *(certify_job *const *)context;
    job->watch.residuals = file;
    return search(run, job);
}

static bool was_cut_short(const certify_job *job) {
    const hc_options *options = &job->options;
    return job->watch.interrupted || job->verdict.search->iterations >= options->iteration_limit ||
           (options->time_limit > 0 && job->verdict.seconds >= options->time_limit);
}

// A target asks a question, and a script reads the answer from the exit code. So a certificate
// that misses the target is a "no".
static void judge_target(const cli_run *run, certify_job *job) {
    hc_verdict *verdict = &job->verdict;
    hc_claim claims[HC_MAX_CLAIMS];
    hc_list_claims(&verdict->certificate, run->model.time, claims);
    const double target = job->options.target;
    if (claims[0].safe_side == HC_ROUND_UP ? claims[0].bound <= target
                                           : claims[0].bound >= target) {
        return;
    }
    hc_append(job->message, sizeof job->message,
              "no certificate meets the target %s; the best has ",
              hc_decimal_exact(target, HC_ROUND_NEAREST).text);
    hc_append_claim(job->message, sizeof job->message, &claims[0], verdict->digits);
    hc_append(job->message, sizeof job->message, "%s%s", *verdict->message ? "; " : "",
              verdict->message);
    verdict->message = job->message;
    verdict->status =
        !verdict->search->converged && was_cut_short(job) ? HC_LIMIT : HC_NOT_CERTIFIED;
}

static bool write_certificate(cli_run *run, FILE *file, const void *certificate) {
    hc_write_certificate(file, &run->model, certificate);
    return true;
}

static void print_phases(const hc_verdict *verdict) {
    static const char *const names[HC_PHASE_COUNT] = {"set-up", "factoring", "iterating",
                                                      "verifying"};
    fprintf(stderr, "%-10s %10s %6s\n", "phase", "time", "share");
    for (size_t phase = 0; phase < HC_PHASE_COUNT; phase++) {
        const double seconds = verdict->search->phase_seconds[phase];
        fprintf(stderr, "%-10s %10s %4.0f %%\n", names[phase], hc_seconds_text(seconds).text,
                verdict->seconds > 0 ? 100 * seconds / verdict->seconds : 0);
    }
    fprintf(stderr, "%u factorisation%s\n", (unsigned)verdict->search->factorisations,
            hc_plural(verdict->search->factorisations));
}

static bool certify(cli_run *run) {
    certify_job job = {.threads = 1};
    const hc_verdict *verdict = &job.verdict;
    const bool searched =
        prepare(run, &job) &&
        (job.residuals_path ? cli_write_file(run, job.residuals_path, search_with_residuals,
                                             &(certify_job *){&job})
                            : search(run, &job));
    hc_posix_threads_close(job.options.port);
    if (!searched) {
        return false;
    }
    if (verdict->status == HC_CERTIFIED && job.options.stop_at_target) {
        judge_target(run, &job);
    }
    if (verdict->status == HC_CERTIFIED) {
        job.verdict.stability = hc_stability_of(&run->model, &verdict->certificate, run->arena);
    }
    if (verdict->status == HC_CERTIFIED && job.certificate_path &&
        !cli_write_file(run, job.certificate_path, write_certificate, &verdict->certificate)) {
        return false;
    }
    cli_find_witness(run, verdict, &job.witness);
    const hc_report report = {
        .verdict = verdict,
        .trace = job.watch.trace,
        .witness = cli_witness_for_report(&job.witness),
    };
    if (!cli_write_report(run, job.report_path, report)) {
        return false;
    }
    if (job.options.verbose) {
        print_phases(verdict);
    }
    cli_print_verdict(run, verdict);
    cli_print_witness(run, &job.witness);
    return cli_finish(run);
}

const cli_command cli_certify = {
    .name = "certify",
    .operands = {"MODEL"},
    .summary = "find a certificate, and verify it",
    .flags = {cli_problem_flags, output_flags, cli_report_flags, cli_witness_flags,
              cli_search_flags, resource_flags},
    .examples = "  hycert certify network.json -o network.cert.json\n"
                "  hycert certify network.json --property stability --json\n"
                "  hycert certify loop.json --tighten --report loop.html\n"
                "  hycert certify loop.json --target 0.6\n",
    .execute = certify,
};
