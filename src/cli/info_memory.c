#include "cli/info_memory.h"

#include "cli/arguments.h"
#include "cli/idle_flags.h"
#include "cli/result.h"
#include "io/quantity.h"
#include "solve/solve.h"

// Sizing the coupled proof orders its whole program, which past this takes more than a moment.
#define QUICK_COUPLED_ENTRIES 5e4

// The entries of a coupled storage matrix of reach 1.
static double coupled_entries(const hc_model *model, const hc_network_graph *graph) {
    double entries = 0;
    for (uint32_t i = 0; i < model->subsystem_count; i++) {
        entries += (double)model->subsystems[i].states * model->subsystems[i].states;
    }
    for (const hc_link *link = graph->links; link < graph->links + graph->link_count; link++) {
        if (link->from < graph->subsystems && link->to < graph->subsystems) {
            entries +=
                (double)model->subsystems[link->from].states * model->subsystems[link->to].states;
        }
    }
    return entries;
}

static cli_workspace measure(const cli_run *run, const char *name, const hc_options *options) {
    size_t bytes = 0;
    void *scratch = cli_free_memory(run, &bytes);
    cli_workspace row = {.name = name};
    if (hc_solver_size_for(&run->model, options, sizeof(double), scratch, bytes, &row.float64,
                           &row.refusal) != HC_OK ||
        hc_solver_size_for(&run->model, options, sizeof(float), scratch, bytes, &row.float32,
                           &row.refusal) != HC_OK) {
        row.float64 = row.float32 = 0;
    }
    return row;
}

void cli_measure_workspaces(const cli_run *run, const hc_network_graph *graph,
                            const hc_options *options, cli_workspaces *workspaces) {
    hc_options trial = *options;
    trial.anytime = false; // as in certify, and never the smaller workspace
    if (!cli_last(run, "--proof")) {
        cli_choose_proof(run, NULL, &trial);
    }
    const hc_options asked = trial;
    workspaces->asked = cli_last(run, "--proof") ? cli_last(run, "--proof")->value : "separable";
    for (size_t i = 0; i < CLI_METHOD_COUNT; i++) {
        trial.method = (hc_method)i;
        workspaces->methods[i] = measure(run, cli_method_words[i], &trial);
    }
    for (size_t i = 0; i < CLI_PROOF_COUNT; i++) {
        trial = asked;
        trial.reach = options->reach;
        cli_choose_proof(run, cli_proofs[i], &trial);
        cli_workspace *row = &workspaces->proofs[i];
        if (trial.proof == asked.proof && trial.reach == asked.reach) {
            *row = workspaces->methods[HC_METHOD_FUSED];
        } else if (cli_proofs[i] == &hc_proof_coupled &&
                   coupled_entries(&run->model, graph) > QUICK_COUPLED_ENTRIES) {
            *row = (cli_workspace){.is_skipped = true};
        } else {
            *row = measure(run, NULL, &trial);
        }
        row->name = hc_proof_name(cli_proofs[i]);
    }
    trial.proof = &hc_proof_any; // since each proof has its row
    cli_note_idle_flags(run, &trial);
}

static void json_rows(const char *key, const cli_workspace *rows, size_t count) {
    printf(", \"%s\": {", key);
    for (const cli_workspace *row = rows; row < rows + count; row++) {
        printf("%s\"%s\": ", row > rows ? ", " : "", row->name);
        if (row->float64 > 0) {
            printf("{\"float64\": %zu, \"float32\": %zu}", row->float64, row->float32);
        } else {
            fputs(row->is_skipped ? "{}" : "null", stdout);
        }
    }
    putchar('}');
}

void cli_json_workspaces(const cli_workspaces *workspaces) {
    json_rows("workspaces", workspaces->methods, CLI_METHOD_COUNT);
    json_rows("proofs", workspaces->proofs, CLI_PROOF_COUNT);
}

static void print_rows(const char *title, const cli_workspace *rows, size_t count) {
    printf("  %-12s%12s%12s\n", title, "float64", "float32");
    for (const cli_workspace *row = rows; row < rows + count; row++) {
        printf("  %-12s", row->name);
        if (row->float64 > 0) {
            printf("%12s%12s\n", hc_bytes_text(row->float64).text,
                   hc_bytes_text(row->float32).text);
        } else if (row->is_skipped) {
            printf("  large; `info --proof %s` takes the time to size it\n", row->name);
        } else {
            cli_print_line(stdout, "  none: ", row->refusal.message);
        }
    }
}

void cli_print_workspaces(const hc_options *options, const cli_workspaces *workspaces) {
    const bool is_real = options->property != HC_PROPERTY_NONE;
    const char *integer = hc_discrete_property_name(options->discrete_property);
    printf("\nworkspace for %s%s%s\n", is_real ? hc_property_name(options->property) : "",
           is_real && integer ? " and " : "", integer ? integer : "");
    print_rows("proof", workspaces->proofs, CLI_PROOF_COUNT);
    printf("\nby method, with --proof %s\n", workspaces->asked);
    print_rows("method", workspaces->methods, CLI_METHOD_COUNT);
}
