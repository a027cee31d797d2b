// hycert verify: checks a certificate against a model, without the solver.
#include "cli/files.h"
#include "cli/result.h"
#include "cli/verdict.h"
#include "hycert/posix.h"
#include "hycert/verifier.h"

static bool check(cli_run *run, hc_verdict *verdict) {
    const hc_port *port = hc_posix_port();
    const double start = port->seconds(port->context);
    size_t bytes = 0;
    void *memory = cli_free_memory(run, &bytes);
    hc_verifier *verifier = NULL;
    if (!cli_check_model(run, hc_verifier_size(&run->model, &verdict->certificate, memory, bytes,
                                               &verdict->workspace_bytes, &run->diagnostic)) ||
        !cli_check_model(run,
                         hc_verifier_create(&verifier, &run->model, &verdict->certificate, memory,
                                            verdict->workspace_bytes, &run->diagnostic))) {
        return false;
    }
    verdict->status = hc_verifier_run(verifier);
    verdict->message = hc_verifier_message(verifier);
    run->arena.used += hc_size_align(verdict->workspace_bytes); // which holds the message
    if (verdict->status == HC_CERTIFIED) {
        verdict->stability = hc_stability_of(&run->model, &verdict->certificate, run->arena);
    }
    verdict->seconds = port->seconds(port->context) - start;
    return true;
}

static bool verify(cli_run *run) {
    hc_certificate_file file;
    const char *report_path = NULL;
    if (!cli_output_path(run, "--report", &report_path) || !cli_read_model(run) ||
        !cli_read_certificate(run, run->operands[1], &file)) {
        return false;
    }
    const hc_diagnostic unknown_name = run->diagnostic;
    hc_verdict verdict = {.status = HC_NOT_CERTIFIED,
                          .certificate = file.certificate,
                          .message = unknown_name.message,
                          .digits = CLI_BOUND_DIGITS};
    // A foreign certificate is refused as it stands, but a fault in the model comes first.
    if (!(file.foreign ? cli_check_read_model(run) : check(run, &verdict)) ||
        !cli_write_report(run, report_path, (hc_report){.verdict = &verdict})) {
        return false;
    }
    cli_print_verdict(run, &verdict);
    return cli_finish(run);
}

const cli_command cli_verify = {
    .name = "verify",
    .operands = {"MODEL", "CERT"},
    .summary = "check a certificate, without the solver",
    .flags = {cli_report_flags},
    .examples = "  hycert verify network.json network.cert.json\n",
    .execute = verify,
};
