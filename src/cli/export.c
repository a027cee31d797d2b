// hycert export: writes a model, or its problem, in another format.
#include "cli/arguments.h"
#include "cli/export_c.h"
#include "cli/files.h"
#include "cli/idle_flags.h"
#include "cli/options.h"
#include "cli/result.h"
#include "export/sdpa.h"

static const cli_flag export_flags[] = {
    {"--sdpa", "FILE", "write the problem in SDPA's sparse format", NULL},
    {"--c", "FILE",
     "write the model as const C data, with the proof that\na search finds, and the size of its "
     "workspace",
     NULL},
    {"--certificate", "CERT", "verify this certificate, and add it to --c", NULL},
    {"--memory", "SIZE", "for --c, fit the search in this workspace, as in 48K", NULL},
    {"--float32", NULL, "for --c, search for the proof in single precision", NULL},
    {0},
};

static bool write_sdpa(cli_run *run, FILE *file, const void *options) {
    return cli_check_model(
        run, hc_write_sdpa(file, &run->model, options, &run->arena, &run->diagnostic));
}

// The program is that of one proof, with the groups that are named.
static void note_idle_for_sdpa(const cli_run *run, const hc_options *options) {
    if (options->proof == &hc_proof_any) {
        cli_ignore(run, "--proof", "auto takes a search, so this is the separable program");
        cli_ignore(run, "--reach", "only the coupled proof has a reach");
    }
    if (options->merge_automatically) {
        cli_ignore(run, "--merge", "auto takes a search, so only the named groups are merged");
    }
}

// Nothing is written until all that could be refused has been looked at.
static bool export_model(cli_run *run) {
    const char *sdpa_path = NULL, *c_path = NULL;
    if (!cli_output_path(run, "--sdpa", &sdpa_path) || !cli_output_path(run, "--c", &c_path)) {
        return false;
    }
    if (!sdpa_path && !c_path) {
        return CLI_MISUSE(run, "export needs --sdpa FILE or --c FILE");
    }
    if (cli_last(run, "--certificate") && !c_path) {
        return CLI_MISUSE(run, "--certificate needs --c FILE");
    }
    hc_options options;
    cli_c_export c_export;
    if (!cli_read_problem(run, NULL, &options)) {
        return false;
    }
    if (c_path && !cli_prepare_c(run, c_path, &options, &c_export)) {
        return run->exit == CLI_EXIT_NOT_CERTIFIED && cli_finish(run);
    }
    if (!c_path) {
        cli_ignore(run, "--memory", "only --c has a workspace");
        note_idle_for_sdpa(run, &options);
        cli_note_idle_flags(run, &options);
    }
    if ((sdpa_path && !cli_write_file(run, sdpa_path, write_sdpa, &options)) ||
        (c_path && !cli_write_file(run, c_path, cli_write_c, &c_export.source))) {
        return false;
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
