#include "cli/export_shape.h"

#include "certificate/claim_terms.h"
#include "cli/arguments.h"
#include "cli/idle_flags.h"
#include "cli/result.h"
#include "report/network_graph.h"

// The whole loop's one part is no merge.
static bool adopt_merges(cli_run *run, const hc_certificate *certificate, hc_options *options) {
    hc_group *merges = HC_TAKE(&run->arena, hc_group, certificate->part_count);
    options->merge_count = 0;
    for (uint32_t i = 0; merges && i < certificate->part_count; i++) {
        if (certificate->parts[i].group.count > 1 && options->proof != &hc_proof_whole_loop) {
            merges[options->merge_count++] = certificate->parts[i].group;
        }
    }
    options->merges = merges;
    return merges || cli_out_of_memory(run);
}

static uint32_t most_segments(const hc_certificate *certificate) {
    uint32_t most = 0;
    for (uint32_t i = 0; i < certificate->part_count; i++) {
        most = certificate->parts[i].segments > most ? certificate->parts[i].segments : most;
    }
    return most;
}

static bool adopt_proof(cli_run *run, const hc_certificate *certificate, bool keeps_merges,
                        hc_options *options) {
    if (!cli_last(run, "--proof") || options->proof == &hc_proof_any) {
        options->proof = hc_proof_of(certificate);
        options->reach = 0; // that was only the most
    }
    if (options->reach == 0 && certificate->recast) {
        options->reach = certificate->recast->reach;
    }
    if (certificate->property == HC_PROPERTY_NONE || options->proof != hc_proof_of(certificate)) {
        return true;
    }
    if (!cli_last(run, "--max-segments") && hc_network_count(&run->model).dwell_times > 0) {
        options->segment_limit = most_segments(certificate);
    }
    return keeps_merges || adopt_merges(run, certificate, options);
}

bool cli_adopt_shape(cli_run *run, const hc_certificate *certificate, hc_options *options) {
    const uint32_t reach = options->reach;
    if (!cli_last(run, "--property")) {
        options->property = certificate->property;
        options->discrete_property = certificate->discrete_property;
    }
    if (!adopt_proof(run, certificate, options->merge_count > 0, options)) {
        return false;
    }
    options->reach = reach > 0 ? reach : options->reach;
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

bool cli_find_shape(cli_run *run, hc_options *options) {
    hc_options asked = *options;
    asked.proof = cli_last(run, "--proof") ? options->proof : &hc_proof_any;
    asked.anytime = false;
    cli_note_idle_flags(run, &asked);
    if (options->property == HC_PROPERTY_NONE ||
        (asked.proof != &hc_proof_any && !options->merge_automatically)) {
        options->proof = options->proof == &hc_proof_any ? NULL : options->proof;
        return true;
    }
    const size_t used = run->arena.used;
    const char *why_not = NULL;
    const hc_certificate *certificate = search(run, &asked, &why_not);
    if (certificate) {
        options->merge_automatically = false;
        return adopt_proof(run, certificate, false, options);
    }
    options->proof = asked.proof == &hc_proof_any ? NULL : asked.proof;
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
