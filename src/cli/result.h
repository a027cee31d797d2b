// What a command prints at its end: lines for people, or one JSON object.
#ifndef HC_CLI_RESULT_H
#define HC_CLI_RESULT_H

#include "cli/command.h"

// Begins the result of a command that gives no verdict: under --json, the status "ok".
void cli_print_done(const cli_run *run);

// Ends what cli_print_verdict or cli_print_done began, notes the flags that had no effect, and
// returns true.
bool cli_finish(const cli_run *run);

void cli_print_error(const cli_run *run);

// Prints one line. Names and paths in `text` are the user's, and cannot steer the terminal.
void cli_print_line(FILE *file, const char *lead, const char *text);

// The one object on standard output.
void cli_json_open(const char *status);
void cli_json_text(const char *key, const char *text);
void cli_json_count(const char *key, size_t count);
void cli_json_bool(const char *key, bool value);
void cli_json_close(void);

#endif
