// hycert info: which proofs and methods take a problem, and in how much memory.
#ifndef HC_CLI_INFO_MEMORY_H
#define HC_CLI_INFO_MEMORY_H

#include "cli/options.h"
#include "cli/proof_choice.h"
#include "report/network_graph.h"

enum {
    CLI_METHOD_COUNT = 2
};

typedef struct cli_workspace {
    const char *name;
    bool is_skipped;         // sizing it would take long
    size_t float64, float32; // 0 if it cannot take the problem
    hc_diagnostic refusal;   // and then why
} cli_workspace;

typedef struct cli_workspaces {
    const char *asked;                       // the name of a proof
    cli_workspace methods[CLI_METHOD_COUNT]; // for that proof
    cli_workspace proofs[CLI_PROOF_COUNT];   // by the default method; for auto, to start with
} cli_workspaces;

// `graph` is that of the real wiring.
void cli_measure_workspaces(const cli_run *run, const hc_network_graph *graph,
                            const hc_options *options, cli_workspaces *workspaces);

void cli_json_workspaces(const cli_workspaces *workspaces);
void cli_print_workspaces(const hc_options *options, const cli_workspaces *workspaces);

#endif
