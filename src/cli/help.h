// The texts of --help, made from the commands' tables.
#ifndef HC_CLI_HELP_H
#define HC_CLI_HELP_H

#include "cli/command.h"

// `commands` ends with NULL.
void cli_print_overview(const cli_command *const *commands);

void cli_print_help(const cli_command *command);

#endif
