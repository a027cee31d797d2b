#include "cli/export_c.h"

#include "cli/arguments.h"
#include "cli/export_shape.h"
#include "cli/export_size.h"
#include "cli/files.h"
#include "cli/verdict.h"
#include "hycert/verifier.h"
#include "io/output_file.h"

// Only a certificate that the verifier accepts is written.
static bool verify_for_export(cli_run *run, const hc_certificate_file *file, hc_c_source *source) {
    size_t bytes = 0;
    void *memory = cli_free_memory(run, &bytes);
    hc_verifier *verifier = NULL;
    if (!file->foreign &&
        (!cli_check_model(run, hc_verifier_size(&run->model, &file->certificate, memory, bytes,
                                                &source->verifier_bytes, &run->diagnostic)) ||
         !cli_check_model(run, hc_verifier_create(&verifier, &run->model, &file->certificate,
                                                  memory, bytes, &run->diagnostic)))) {
        return false;
    }
    if (verifier && hc_verifier_run(verifier) == HC_CERTIFIED) {
        source->certificate = &file->certificate;
        return true;
    }
    const hc_verdict verdict = {.status = HC_NOT_CERTIFIED,
                                .certificate = file->certificate,
                                .message = verifier ? hc_verifier_message(verifier)
                                                    : run->diagnostic.message,
                                .workspace_bytes = source->verifier_bytes};
    cli_print_verdict(run, &verdict);
    return false;
}

bool cli_prepare_c(cli_run *run, const char *path, const hc_options *options, cli_c_export *job) {
    const cli_argument *given = cli_last(run, "--certificate");
    hc_c_source *source = &job->source;
    job->options = *options;
    *source = (hc_c_source){.model = &run->model, .options = &job->options};
    hc_c_name_after(source, hc_is_standard_output(path) ? "" : path);
    const hc_certificate *shaping = NULL;
    if (given && !(cli_read_certificate(run, given->value, &job->file) &&
                   verify_for_export(run, &job->file, source) &&
                   cli_adopt_shape(run, source->certificate, &job->options, &shaping))) {
        return false;
    }
    return (given || cli_find_shape(run, &job->options, &shaping)) &&
           cli_size_export(run, shaping, job);
}

bool cli_write_c(cli_run *run, FILE *file, const void *source) {
    return hc_write_c_source(file, source, &run->arena) || cli_out_of_memory(run);
}
