// What a command is, and what it has to work with. To add one, define its cli_command in a file of
// its own, declare it here and list it in main.c.
#ifndef HC_CLI_COMMAND_H
#define HC_CLI_COMMAND_H

#include "base/arena.h"
#include "base/text.h"
#include "certificate/file.h"
#include "hycert/model.h"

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
    const char *value; // what follows it, such as "FILE"; or NULL
    const char *help;
    const char *alias; // such as "-o", or NULL
} cli_flag;

typedef struct cli_run cli_run;

typedef struct cli_command {
    const char *name;
    const char *operands[CLI_MAX_OPERANDS]; // such as "MODEL"; all are required
    const char *summary;
    const cli_flag *flags[CLI_MAX_FLAG_LISTS]; // beside --json and --help
    const char *examples;                      // indented lines
    // Prints its result, or returns false with an error recorded in `run`.
    bool (*execute)(cli_run *run);
} cli_command;

typedef struct cli_argument {
    const cli_flag *flag;
    const char *value;
    bool is_output; // cli_output_path has accepted it
} cli_argument;

struct cli_run {
    const cli_command *command;
    const char *operands[CLI_MAX_OPERANDS];
    size_t argument_count;
    cli_argument *arguments; // the flags, in the order given
    bool json;
    FILE *results; // standard output, or standard error once a file goes to standard output
    hc_arena arena;
    hc_model model; // after cli_read_model
    cli_exit exit;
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

// Reads the model that the first operand names.
bool cli_read_model(cli_run *run);

// hc_model_check, for a command that creates neither a solver nor a verifier.
bool cli_check_read_model(cli_run *run);

// Reads a certificate for the model.
bool cli_read_certificate(cli_run *run, const char *path, hc_certificate_file *file);

// Sets `path` to the file that `flag` names, or NULL. Fails if it cannot be written, or if it
// would replace an operand or another output.
bool cli_output_path(cli_run *run, const char *flag, const char **path);

// Writes a file's contents. It returns false with an error recorded in `run`.
typedef bool cli_writer(cli_run *run, FILE *file, const void *context);

// Writes the file at `path`, whole or not at all.
bool cli_write_file(cli_run *run, const char *path, cli_writer *writer, const void *context);

// The free part of the arena, which stays free.
void *cli_free_memory(const cli_run *run, size_t *bytes);

#endif
