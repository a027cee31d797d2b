// hycert export: writes a model, or its problem, in another format.
#include "cli/arguments.h"
#include "cli/export_c.h"
#include "cli/options.h"
#include "cli/result.h"
#include "export/sdpa.h"

static const cli_flag export_flags[] = {
    {"--sdpa", "FILE", "write the problem in SDPA's sparse format", NULL},
    {"--c", "FILE", "write the model as const C data, with the size\nof its workspace", NULL},
    {"--certificate", "CERT", "verify this certificate, and add it to --c", NULL},
    {0},
};

static bool write_sdpa(cli_run *run, FILE *file, const void *options) {
    return cli_check_model(
        run, hc_write_sdpa(file, &run->model, options, &run->arena, &run->diagnostic));
}

// Each writer's context is the hc_options.
static const struct {
    const char *flag;
    cli_writer *writer;
} formats[] = {
    {"--sdpa", write_sdpa},
    {"--c", cli_write_c},
};

enum {
    FORMAT_COUNT = sizeof formats / sizeof formats[0]
};

static bool export_model(cli_run *run) {
    const char *paths[FORMAT_COUNT];
    char choices[HC_MESSAGE_BYTES] = "";
    bool any = false;
    for (size_t i = 0; i < FORMAT_COUNT; i++) {
        if (!cli_output_path(run, formats[i].flag, &paths[i])) {
            return false;
        }
        any = any || paths[i];
        hc_append(choices, sizeof choices, "%s%s FILE", i ? " or " : "", formats[i].flag);
    }
    if (!any) {
        return CLI_MISUSE(run, "export needs %s", choices);
    }
    if (cli_last(run, "--certificate") && !cli_last(run, "--c")) {
        return CLI_MISUSE(run, "--certificate needs --c FILE");
    }
    hc_options options;
    if (!cli_read_problem(run, NULL, &options)) {
        return false;
    }
    for (size_t i = 0; i < FORMAT_COUNT; i++) {
        if (paths[i] && !cli_write_file(run, paths[i], formats[i].writer, &options)) {
            return run->exit == CLI_EXIT_NOT_CERTIFIED && cli_finish(run);
        }
    }
    cli_print_done(run);
    return cli_finish(run);
}

const cli_command cli_export = {
    .name = "export",
    .operands = {"MODEL"},
    .summary = "write a model for another tool",
    .flags = {export_flags, cli_problem_flags},
    .examples = "  hycert export network.json --sdpa network.dat-s\n"
                "  hycert export network.json --c plant.c\n",
    .execute = export_model,
};
