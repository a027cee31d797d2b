// The flags that become hc_options.
#ifndef HC_CLI_OPTIONS_H
#define HC_CLI_OPTIONS_H

#include "cli/command.h"
#include "hycert/solver.h"

// What to prove, and with which storage functions.
extern const cli_flag cli_problem_flags[];

// How to search, and when to stop.
extern const cli_flag cli_search_flags[];

// Sets the options from those of these flags that the command has, and reads the model.
bool cli_read_problem(cli_run *run, hc_options *options);

#endif
