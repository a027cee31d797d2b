// --witness: the search for a lower bound on the gain, or for growth, after a verdict.
#ifndef HC_CLI_WITNESS_H
#define HC_CLI_WITNESS_H

#include "cli/command.h"
#include "report/witness_text.h"

typedef struct cli_witness {
    bool is_wanted;              // the command line asks for a search
    bool is_drawn;               // a report draws the schedule of a task, so needs one anyway
    const hc_witness *by_solver; // what the search for a certificate came upon, or NULL
    bool is_shown;               // it is wanted, shows growth, or bounds the decay
    bool was_cut_short;          // by the time limit or a signal
    hc_witness_options options;
    hc_witness found;
    hc_diagnostic obstacle; // why the search could not run
    hc_witness_text text;
} cli_witness;

extern const cli_flag cli_witness_flags[];

bool cli_read_witness(cli_run *run, hc_property property, cli_witness *witness);

// Takes at most the run's cap from the arena. A search that cannot run finds nothing and says why,
// since the verdict stands without it.
void cli_find_witness(cli_run *run, const hc_verdict *verdict, cli_witness *witness);

// What a report has to show, or NULL.
const hc_witness *cli_witness_for_report(const cli_witness *witness);

// Goes between cli_print_verdict and cli_finish.
void cli_print_witness(const cli_run *run, const cli_witness *witness);

#endif
