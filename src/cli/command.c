// Errors, files and memory, as every command handles them.
#include "cli/command.h"

#include "cli/arguments.h"
#include "cli/signals.h"
#include "io/output_file.h"
#include "io/text_file.h"
#include "read/model_file.h"

#include <string.h>

bool cli_check(cli_run *run, hc_error error) {
    if (error != HC_OK) {
        bool limit = error == HC_ERROR_WORKSPACE || error == HC_ERROR_TOO_LARGE;
        run->exit = limit ? CLI_EXIT_LIMIT : CLI_EXIT_ERROR;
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
    return cli_check(run, hc_fail_workspace(&run->diagnostic, run->arena.size, run->arena.peak));
}

static const char *input_path(const char *operand) {
    return strcmp(operand, "-") == 0 ? "/dev/stdin" : operand;
}

bool cli_read_model(cli_run *run) {
    return cli_check(run, hc_read_model(input_path(run->operands[0]), &run->arena, &run->model,
                                        &run->diagnostic));
}

bool cli_check_read_model(cli_run *run) {
    size_t bytes = 0;
    void *scratch = cli_free_memory(run, &bytes);
    return cli_check_model(run, hc_model_check(&run->model, scratch, bytes, &run->diagnostic));
}

bool cli_read_certificate(cli_run *run, const char *path, hc_certificate_file *file) {
    return cli_check(run, hc_read_certificate(input_path(path), &run->model, &run->arena, file,
                                              &run->diagnostic));
}

static bool output_is_apart(cli_run *run, const cli_argument *output) {
    const char *flag = output->flag->name;
    for (size_t i = 0; i < CLI_MAX_OPERANDS && run->operands[i]; i++) {
        if (hc_is_same_file(output->value, input_path(run->operands[i]))) {
            return CLI_MISUSE(run, "%s would replace the input %s", flag, run->operands[i]);
        }
    }
    for (size_t i = 0; i < run->argument_count; i++) {
        const cli_argument *other = &run->arguments[i];
        if (other != output && other->is_output && hc_is_same_file(output->value, other->value)) {
            return CLI_MISUSE(run, "%s and %s name the same file", other->flag->name, flag);
        }
    }
    return true;
}

bool cli_output_path(cli_run *run, const char *flag, const char **path) {
    cli_argument *output = cli_last(run, flag);
    *path = output ? output->value : NULL;
    if (!output) {
        return true;
    }
    if (hc_is_standard_output(*path)) {
        if (run->json) {
            return CLI_MISUSE(run, "%s and --json cannot both go to standard output", flag);
        }
        run->results = stderr;
    }
    output->is_output = true;
    return output_is_apart(run, output) && cli_check(run, hc_output_check(*path, &run->diagnostic));
}

bool cli_write_file(cli_run *run, const char *path, cli_writer *writer, const void *context) {
    hc_output output;
    if (!cli_check(run, hc_output_open(&output, path, &run->diagnostic))) {
        return false;
    }
    cli_remove_on_signal(*output.draft ? output.draft : NULL);
    const bool written = writer(run, output.file, context) &&
                         cli_check(run, hc_output_commit(&output, &run->diagnostic));
    if (!written) {
        hc_output_discard(&output);
    }
    cli_remove_on_signal(NULL);
    return written;
}

void *cli_free_memory(const cli_run *run, size_t *bytes) {
    *bytes = run->arena.size - run->arena.used - run->arena.borrowed;
    return run->arena.memory + run->arena.used;
}
