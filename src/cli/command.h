// What a command is, and what it has to work with. To add one, define its cli_command in a file of
// its own, declare it here and list it in main.c.
#ifndef HC_CLI_COMMAND_H
#define HC_CLI_COMMAND_H

#include "base/arena.h"
#include "base/text.h"
#include "hycert/model.h"
#include "json/json.h"

#include <stdio.h>

enum {
    CLI_MAX_OPERANDS = 2,
    CLI_MAX_FLAG_LISTS = 6
};

typedef enum cli_exit {
    CLI_EXIT_SUCCESS = 0,
    CLI_EXIT_NOT_CERTIFIED,
    CLI_EXIT_ERROR,
    CLI_EXIT_LIMIT
} cli_exit;

typedef struct cli_flag {
    const char *name;  // such as "--output"; NULL ends a list
    const char *value; // what follows it, such as "FILE", or "P..." if uses add up; or NULL
    const char *help;
    const char *alias; // such as "-o", or NULL
} cli_flag;

typedef struct cli_run cli_run;

typedef struct cli_command {
    const char *name;
    const char *operands[CLI_MAX_OPERANDS]; // such as "MODEL"; all are required
    const char *summary;
    const cli_flag *flags[CLI_MAX_FLAG_LISTS]; // beside the common ones
    const char *examples;                      // indented lines
    // Prints its result, or returns false with an error recorded in `run`.
    bool (*execute)(cli_run *run);
} cli_command;

typedef struct cli_argument {
    const cli_flag *flag;
    const char *value;
    const char *why_ignored; // or NULL; the run ends with a note that says so
    bool is_output;          // cli_output_path has accepted it
} cli_argument;

struct cli_run {
    const cli_command *command;
    const char *operands[CLI_MAX_OPERANDS];
    size_t argument_count;
    cli_argument *arguments; // the flags, in the order given
    bool json;
    FILE *results; // standard output, or standard error once a file goes to standard output
    hc_arena arena;
    size_t memory_cap;  // of a search
    double deadline;    // of --time-limit, on the port's clock; or infinity
    hc_model model;     // after cli_read_model
    hc_reading reading; // likewise
    cli_exit exit;
    hc_error error;
    hc_diagnostic diagnostic;
    bool misused; // the error is in the command line
};

extern const cli_command cli_certify, cli_verify, cli_info, cli_export, cli_generate;

// Records an outcome that is not HC_OK as the run's error, whose message is in run->diagnostic.
// Returns whether all is well.
bool cli_check(cli_run *run, hc_error error);

// The same for a call of the library: a fault in the model gets the file's name before it.
bool cli_check_model(cli_run *run, hc_error error);

// Records a mistake in the command line, and returns false. See base/text.h for the format.
#define CLI_MISUSE(run, ...)                                                                       \
    ((run)->misused = true,                                                                        \
     (void)cli_check((run), hc_fail(&(run)->diagnostic, HC_ERROR_ARGUMENT, __VA_ARGS__)), false)

// Records that the run's arena is exhausted, and returns false.
bool cli_out_of_memory(cli_run *run);

// The free part of the arena, which stays free.
void *cli_free_memory(const cli_run *run, size_t *bytes);

#endif
