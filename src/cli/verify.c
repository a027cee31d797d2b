// hycert verify: checks a certificate against a model, without the solver.
#include "cli/result.h"
#include "hycert/verifier.h"
#include "posix/posix.h"

static bool check(cli_run *run, cli_verdict *verdict) {
    const hc_port *port = hc_posix_port();
    const double start = port->seconds(port->context);
    size_t bytes = 0;
    void *memory = cli_free_memory(run, &bytes);
    hc_verifier *verifier = NULL;
    if (!cli_check_model(run, hc_verifier_size(&run->model, &verdict->certificate, memory, bytes,
                                               &verdict->workspace_bytes, &run->diagnostic)) ||
        !cli_check_model(run, hc_verifier_create(&verifier, &run->model, &verdict->certificate,
                                                 memory, bytes, &run->diagnostic))) {
        return false;
    }
    verdict->status = hc_verifier_run(verifier);
    verdict->message = hc_verifier_message(verifier);
    verdict->seconds = port->seconds(port->context) - start;
    return true;
}

static bool verify(cli_run *run) {
    hc_certificate_file file;
    if (!cli_read_model(run) || !cli_read_certificate(run, run->operands[1], &file)) {
        return false;
    }
    cli_verdict verdict = {.status = HC_NOT_CERTIFIED,
                           .certificate = file.certificate,
                           .message = run->diagnostic.message,
                           .digits = CLI_BOUND_DIGITS};
    if (!file.foreign && !check(run, &verdict)) {
        return false;
    }
    cli_print_verdict(run, &verdict);
    return cli_finish(run);
}

const cli_command cli_verify = {
    .name = "verify",
    .operands = {"MODEL", "CERT"},
    .summary = "check a certificate, without the solver",
    .examples = "  hycert verify network.json network.cert.json\n",
    .execute = verify,
};
