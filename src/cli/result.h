// What a command prints at its end: lines for people, or one JSON object.
#ifndef HC_CLI_RESULT_H
#define HC_CLI_RESULT_H

#include "cli/command.h"
#include "hycert/solver.h"

enum {
    CLI_BOUND_DIGITS = 6
};

// The outcome of a search or a check.
typedef struct cli_verdict {
    hc_status status;
    hc_certificate certificate; // unless certified, only its properties count
    const char *message;        // or ""
    int digits;                 // of a bound in the lines for people
    const hc_progress *search;  // NULL after a check
    double seconds;
    size_t workspace_bytes;
} cli_verdict;

// Prints the verdict and sets the exit code. Under --json it leaves the object open, so that
// more keys can follow; cli_finish closes it.
void cli_print_verdict(cli_run *run, const cli_verdict *verdict);

// Ends what cli_print_verdict or cli_print_done began, and returns true.
bool cli_finish(const cli_run *run);

// Begins the result of a command that gives no verdict: under --json, the status "ok".
void cli_print_done(const cli_run *run);

void cli_print_error(const cli_run *run);

// The one object on standard output.
void cli_json_open(const char *status);
void cli_json_text(const char *key, const char *text);
void cli_json_count(const char *key, size_t count);
void cli_json_bool(const char *key, bool value);
void cli_json_close(void);

#endif
