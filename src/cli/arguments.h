// The command line: parsed against a command's flags, then read by the flags' names.
#ifndef HC_CLI_ARGUMENTS_H
#define HC_CLI_ARGUMENTS_H

#include "cli/command.h"

#include <stdint.h>

// Those of every command.
extern const cli_flag cli_common_flags[];

// Sorts the words after the command's name into its operands and flags.
bool cli_parse(cli_run *run, int count, char *const *words);

// The flag's next use after `previous`, which is NULL for the first; or NULL.
cli_argument *cli_next(const cli_run *run, const char *flag, const cli_argument *previous);

// The flag's last use, which is the one that counts; or NULL.
cli_argument *cli_last(const cli_run *run, const char *flag);

// Records, if the flag is given, that it has no effect. The first reason counts, and must last.
void cli_ignore(const cli_run *run, const char *flag, const char *why);

// These leave the result as it is if the flag is not given. Ranges include their ends.
bool cli_number(cli_run *run, const char *flag, double least, double most, double *result);
bool cli_positive(cli_run *run, const char *flag, double most, double *result);
bool cli_count(cli_run *run, const char *flag, uint32_t least, uint32_t most, uint32_t *result);
bool cli_bytes(cli_run *run, const char *flag, size_t *result); // such as 256K or 1.5G

// The index of the argument's value in `words`, which ends with NULL. `argument` may be NULL.
bool cli_word(cli_run *run, const cli_argument *argument, const char *const *words,
              unsigned *result);

#endif
