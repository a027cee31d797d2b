#include "cli/files.h"

#include "cli/arguments.h"
#include "cli/result.h"
#include "cli/stop.h"
#include "io/output_file.h"
#include "read/model_file.h"

#include <string.h>

static const char *input_path(const char *operand) {
    return strcmp(operand, "-") == 0 ? "/dev/stdin" : operand;
}

// No output so far names `input`, but for that of the flag `successor`.
static bool input_is_safe(cli_run *run, const char *input, const char *successor) {
    for (size_t i = 0; i < run->argument_count; i++) {
        const cli_argument *output = &run->arguments[i];
        if (output->is_output && strcmp(output->flag->name, successor) != 0 &&
            hc_is_same_file(output->value, input_path(input))) {
            return CLI_MISUSE(run, "%s would replace the input %s", output->flag->name, input);
        }
    }
    return true;
}

static bool outputs_collide(const char *a, const char *b) {
    return hc_is_same_file(a, b) || (hc_is_standard_output(a) && hc_is_standard_output(b));
}

static bool output_is_apart(cli_run *run, const cli_argument *output) {
    for (size_t i = 0; i < CLI_MAX_OPERANDS && run->operands[i]; i++) {
        if (!input_is_safe(run, run->operands[i], "")) {
            return false;
        }
    }
    for (size_t i = 0; i < run->argument_count; i++) {
        const cli_argument *other = &run->arguments[i];
        if (other != output && other->is_output && outputs_collide(output->value, other->value)) {
            return CLI_MISUSE(run, "%s and %s name the same file", other->flag->name,
                              output->flag->name);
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

bool cli_read_model(cli_run *run) {
    if (!cli_check(run, hc_read_model_with(input_path(run->operands[0]), &run->arena, &run->model,
                                           &run->reading, &run->diagnostic))) {
        return false;
    }
    uint32_t unshown = run->reading.warning_count;
    for (const hc_note *warning = run->reading.warnings; warning; warning = warning->next) {
        cli_print_line(stderr, "hycert: warning: ", warning->text);
        unshown--;
    }
    if (unshown > 0) {
        fprintf(stderr, "hycert: warning: and %u more\n", (unsigned)unshown);
    }
    for (const hc_note *file = run->reading.files; file; file = file->next) {
        if (!input_is_safe(run, strcmp(file->text, "-") == 0 ? "./-" : file->text, "")) {
            return false;
        }
    }
    return true;
}

bool cli_check_read_model(cli_run *run) {
    size_t bytes = 0;
    void *scratch = cli_free_memory(run, &bytes);
    return cli_check_model(run, hc_model_check(&run->model, scratch, bytes, &run->diagnostic));
}

bool cli_read_certificate(cli_run *run, const char *path, hc_certificate_file *file) {
    return input_is_safe(run, path, "--output") &&
           cli_check(run, hc_read_certificate(input_path(path), &run->model, &run->arena, file,
                                              &run->diagnostic));
}

bool cli_write_file(cli_run *run, const char *path, cli_writer *writer, const void *context) {
    hc_output output;
    if (!cli_check(run, hc_output_open(&output, path, &run->diagnostic))) {
        return false;
    }
    cli_stop_remove(*output.draft ? output.draft : NULL);
    const bool written = writer(run, output.file, context) &&
                         cli_check(run, hc_output_commit(&output, &run->diagnostic));
    if (!written) {
        hc_output_discard(&output);
    }
    cli_stop_remove(NULL);
    return written;
}
