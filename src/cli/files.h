// A command's inputs and outputs. No output may replace an input, or another output.
#ifndef HC_CLI_FILES_H
#define HC_CLI_FILES_H

#include "certificate/file.h"
#include "cli/command.h"

// Sets `path` to the file that `flag` names, or NULL. Fails if it cannot be written, or if it
// would replace an operand or another output. Call it before any file is read.
bool cli_output_path(cli_run *run, const char *flag, const char **path);

// Reads the model that the first operand names, and prints the reader's warnings. Fails if an
// output would replace a file that the model names.
bool cli_read_model(cli_run *run);

// hc_model_check, for a command that creates neither a solver nor a verifier.
bool cli_check_read_model(cli_run *run);

// Reads a certificate for the model. Only --output may replace it, with the next certificate.
bool cli_read_certificate(cli_run *run, const char *path, hc_certificate_file *file);

// Writes a file's contents. It returns false with an error recorded in `run`.
typedef bool cli_writer(cli_run *run, FILE *file, const void *context);

// Writes the file at `path`, whole or not at all.
bool cli_write_file(cli_run *run, const char *path, cli_writer *writer, const void *context);

#endif
