#include "cli/export_size.h"

#include "cli/arguments.h"
#include "cli/files.h"
#include "export/shape.h"
#include "io/quantity.h"
#include "linalg/real.h"
#include "solve/solve.h"

#include <math.h>

enum {
    EXPORT_MOST_NODES = 128, // of a smaller graph
    EXPORT_LEAST_SAVING = 8  // a compact search must save one part in so many
};

static hc_error size_workspace(cli_run *run, const hc_options *options, size_t real_bytes,
                               size_t *bytes) {
    size_t scratch_bytes = 0;
    void *scratch = cli_free_memory(run, &scratch_bytes);
    return hc_solver_size_for(&run->model, options, real_bytes, scratch, scratch_bytes, bytes,
                              &run->diagnostic);
}

// A stiff loop needs other terms in float32, which the certificate's storage gives.
static bool size_for_float32(cli_run *run, const hc_certificate *shaping, cli_c_export *job) {
    hc_c_source *source = &job->source;
    job->float32_options = job->options;
    source->float32_options = NULL;
    if (shaping && hc_suit_float32(&job->float32_options, shaping, &run->arena) &&
        !run->arena.exhausted &&
        size_workspace(run, &job->float32_options, sizeof(float), &source->float32_bytes) ==
            HC_OK) {
        source->float32_options = &job->float32_options;
        return true;
    }
    return run->arena.exhausted
               ? cli_out_of_memory(run)
               : cli_check_model(run, size_workspace(run, &job->options, sizeof(float),
                                                     &source->float32_bytes));
}

static bool size_both(cli_run *run, const hc_certificate *shaping, cli_c_export *job) {
    return cli_check_model(run, size_workspace(run, &job->options, sizeof(double),
                                               &job->source.double_bytes)) &&
           size_for_float32(run, shaping, job);
}

// In this command's own precision.
static size_t own_bytes(const cli_c_export *job) {
    return HC_FLOAT32 ? job->source.float32_bytes : job->source.double_bytes;
}

// Runs the search as the target will. Returns its bound, or NaN if it finds no certificate.
static double try_search(cli_run *run, const cli_c_export *job) {
    const hc_options *float32 = HC_FLOAT32 ? job->source.float32_options : NULL;
    size_t bytes = 0;
    void *memory = cli_free_memory(run, &bytes);
    hc_solver *solver = NULL;
    if (hc_solver_create(&solver, &run->model, float32 ? float32 : &job->options, memory, bytes,
                         NULL) != HC_OK ||
        hc_solver_solve(solver) != HC_CERTIFIED) {
        return (double)NAN;
    }
    return hc_solver_certificate(solver)->bound;
}

// False for NaN.
static bool is_as_good(double bound, const hc_certificate *wanted, hc_time time, double tolerance) {
    const double loss =
        hc_is_maximised(wanted->property, time) ? wanted->bound - bound : bound - wanted->bound;
    return loss <= tolerance * fabs(wanted->bound);
}

static void prefer_compact(cli_run *run, const hc_certificate *shaping, cli_c_export *job) {
    size_t *bytes = &job->source.double_bytes, fewer = 0;
    job->options.compact = true;
    job->options.compact =
        shaping && size_workspace(run, &job->options, sizeof(double), &fewer) == HC_OK &&
        fewer < *bytes - *bytes / EXPORT_LEAST_SAVING &&
        is_as_good(try_search(run, job), shaping, run->model.time, job->options.tolerance);
    *bytes = job->options.compact ? fewer : *bytes;
}

static void tell_smaller_proof(const cli_c_export *job, double bound) {
    fputs("hycert: to fit --memory, a smaller search is exported", stderr);
    if (hc_has_bound(job->options.property) || job->options.property == HC_DECAY) {
        fprintf(stderr, "; its bound is about %.4g", bound);
    }
    fputc('\n', stderr);
}

// The bound of the job's search, or else of its compact form, if that fits; or NaN.
static double try_within(cli_run *run, const hc_certificate *shaping, size_t most,
                         cli_c_export *job) {
    job->options.compact = false;
    if (size_both(run, shaping, job) && own_bytes(job) <= most) {
        return try_search(run, job);
    }
    job->options.compact = true;
    return size_both(run, shaping, job) && own_bytes(job) <= most ? try_search(run, job)
                                                                  : (double)NAN;
}

// The largest graphs that fit prove the most, so only one search is run.
static bool shrink(cli_run *run, const hc_certificate *shaping, size_t most, cli_c_export *job) {
    const hc_options given = job->options;
    const size_t used = run->arena.used;
    double bound = try_within(run, shaping, most, job);
    for (uint32_t nodes = EXPORT_MOST_NODES; nodes > 0 && own_bytes(job) > most; nodes--) {
        run->arena.used = used;
        job->options = given;
        if (!hc_limit_graphs(&job->options, &run->model, nodes, &run->arena)) {
            return false;
        }
        bound = try_within(run, shaping, most, job);
    }
    if (!isnan(bound)) {
        tell_smaller_proof(job, bound);
    }
    return !isnan(bound);
}

bool cli_size_export(cli_run *run, const hc_certificate *shaping, cli_c_export *job) {
    size_t most = SIZE_MAX;
    if (!cli_bytes(run, "--memory", &most) || !size_both(run, shaping, job)) {
        return false;
    }
    prefer_compact(run, shaping, job);
    const size_t needed = own_bytes(job);
    if (needed <= most || shrink(run, shaping, most, job)) {
        return true;
    }
    return cli_check_model(
        run, hc_fail(&run->diagnostic, HC_ERROR_MODEL,
                     "the search takes %s, and no smaller one that fits --memory finds a "
                     "certificate%s",
                     hc_bytes_text(needed).text, HC_FLOAT32 ? "" : "; --float32 takes less"));
}
