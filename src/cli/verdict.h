// The outcome of a search or a check: lines for people, JSON, or the report.
#ifndef HC_CLI_VERDICT_H
#define HC_CLI_VERDICT_H

#include "cli/command.h"
#include "report/report.h"

enum {
    CLI_BOUND_DIGITS = 6
};

// --report.
extern const cli_flag cli_report_flags[];

// Writes the report on the run's model to `path`, unless that is NULL. It sets the report's title
// and model, and takes memory from the arena.
bool cli_write_report(cli_run *run, const char *path, hc_report report);

// Prints the verdict and sets the exit code. Under --json it leaves the object open, so that
// more keys can follow; cli_finish closes it.
void cli_print_verdict(cli_run *run, const hc_verdict *verdict);

#endif
