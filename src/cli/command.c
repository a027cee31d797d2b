// Errors and memory, as every command handles them.
#include "cli/command.h"

#include "io/quantity.h"
#include "io/text_file.h"

bool cli_check(cli_run *run, hc_error error) {
    if (error != HC_OK) {
        bool limit = error == HC_ERROR_WORKSPACE || error == HC_ERROR_TOO_LARGE;
        run->exit = limit ? CLI_EXIT_LIMIT : CLI_EXIT_ERROR;
        run->error = error;
    }
    return error == HC_OK;
}

bool cli_check_model(cli_run *run, hc_error error) {
    if (error == HC_ERROR_MODEL || error == HC_ERROR_TOO_LARGE) {
        const hc_diagnostic cause = run->diagnostic;
        hc_fail_file(&run->diagnostic, error, run->operands[0], cause.message);
    }
    return cli_check(run, error);
}

bool cli_out_of_memory(cli_run *run) {
    hc_fail(&run->diagnostic, HC_ERROR_WORKSPACE, "this takes at least %s of memory",
            hc_bytes_text(run->arena.peak).text);
    run->diagnostic.needed_bytes = run->arena.peak;
    return cli_check(run, HC_ERROR_WORKSPACE);
}

void *cli_free_memory(const cli_run *run, size_t *bytes) {
    *bytes = run->arena.size - run->arena.used - run->arena.borrowed;
    return run->arena.memory + run->arena.used;
}
