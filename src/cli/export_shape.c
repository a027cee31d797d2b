#include "cli/export_shape.h"

#include "cli/arguments.h"
#include "cli/idle_flags.h"
#include "cli/result.h"
#include "export/shape.h"

#include <string.h>

// The proof where no certificate gives one.
static const hc_proof *plain_proof(const cli_run *run, const hc_options *options) {
    if (options->proof && options->proof != &hc_proof_any) {
        return options->proof;
    }
    const bool is_open = options->proof || !cli_last(run, "--proof");
    const bool samples = run->model.tick.most > 0 && options->property != HC_PROPERTY_NONE;
    return is_open && samples ? &hc_proof_sampled : NULL;
}

// A limit or a proof that the command line names stays as it is, and so do its merges and reach if
// the certificate was given too. Another proof has no use for the certificate's shape.
static bool adopt_proof(cli_run *run, const hc_certificate *certificate, bool is_given,
                        hc_options *options, const hc_certificate **shaping) {
    const bool is_named = cli_last(run, "--proof") && options->proof != &hc_proof_any;
    const bool fits =
        certificate->property != HC_PROPERTY_NONE && certificate->property == options->property;
    hc_options shaped = *options;
    if (fits && !hc_take_shape(&shaped, &run->model, certificate, &run->arena)) {
        return cli_out_of_memory(run);
    }
    if (!fits ||
        (is_named && strcmp(hc_proof_name(shaped.proof), hc_proof_name(options->proof)) != 0)) {
        options->proof = plain_proof(run, options);
        return true;
    }
    const bool has_merges = is_given && options->merge_count > 0;
    shaped.merges = has_merges ? options->merges : shaped.merges;
    shaped.merge_count = has_merges ? options->merge_count : shaped.merge_count;
    shaped.reach = is_given && options->reach > 0 ? options->reach : shaped.reach;
    shaped.segment_limit =
        cli_last(run, "--max-segments") ? options->segment_limit : shaped.segment_limit;
    *options = shaped;
    *shaping = has_merges ? NULL : certificate;
    return true;
}

bool cli_adopt_shape(cli_run *run, const hc_certificate *certificate, hc_options *options,
                     const hc_certificate **shaping) {
    if (!cli_last(run, "--property")) {
        options->property = certificate->property;
        options->discrete_property = certificate->discrete_property;
    }
    if (!adopt_proof(run, certificate, true, options, shaping)) {
        return false;
    }
    cli_note_idle_flags(run, options);
    return true;
}

// Half of the memory stays with the search, since the options will point into its certificate.
static const hc_certificate *search(cli_run *run, const hc_options *options, const char **why_not) {
    size_t bytes = 0;
    void *memory = cli_free_memory(run, &bytes);
    hc_solver *solver = NULL;
    bytes = bytes / 2 - bytes / 2 % HC_ALIGNMENT;
    *why_not = run->diagnostic.message;
    if (hc_solver_create(&solver, &run->model, options, memory, bytes, &run->diagnostic) != HC_OK) {
        return NULL;
    }
    run->arena.used += bytes;
    hc_solver_solve(solver);
    *why_not = hc_solver_message(solver);
    return hc_solver_certificate(solver);
}

bool cli_find_shape(cli_run *run, hc_options *options, const hc_certificate **shaping) {
    hc_options asked = *options;
    asked.proof = cli_last(run, "--proof") ? options->proof : &hc_proof_any;
    asked.anytime = false;
    cli_note_idle_flags(run, &asked);
    if (options->property == HC_PROPERTY_NONE ||
        (asked.proof != &hc_proof_any && !options->merge_automatically &&
         options->property != HC_DECAY)) {
        options->proof = plain_proof(run, options);
        return true;
    }
    const size_t used = run->arena.used;
    const char *why_not = NULL;
    const hc_certificate *certificate = search(run, &asked, &why_not);
    if (certificate) {
        options->merge_automatically = false;
        return adopt_proof(run, certificate, false, options, shaping);
    }
    if (options->property == HC_DECAY) {
        char cause[HC_MESSAGE_BYTES] = "";
        hc_append(cause, sizeof cause, "%s", why_not); // it may be in the diagnostic
        return cli_check_model(
            run,
            hc_fail(&run->diagnostic, HC_ERROR_MODEL,
                    "decay is exported at a certificate's bound, and none was found: %s", cause));
    }
    options->proof = plain_proof(run, options);
    size_t bytes = 0, needed = 0;
    void *scratch = cli_free_memory(run, &bytes);
    if (hc_solver_size(&run->model, options, scratch, bytes, &needed, NULL) == HC_OK) {
        cli_print_line(stderr,
                       "hycert: warning: the exported search finds no certificate for "
                       "the model as it is: ",
                       why_not);
    }
    run->arena.used = used;
    return true;
}
