// hycert export --c: the model, and perhaps its certificate, as a C source for firmware.
#ifndef HC_CLI_EXPORT_C_H
#define HC_CLI_EXPORT_C_H

#include "certificate/file.h"
#include "cli/command.h"
#include "export/c_source.h"

typedef struct cli_c_export {
    hc_options options, float32_options;
    hc_certificate_file file;
    hc_c_source source; // points to the above
} cli_c_export;

// Verifies --certificate, and finds the proof and the sizes for the file at `path`. If the
// certificate is wrong, it prints that verdict and returns false.
bool cli_prepare_c(cli_run *run, const char *path, const hc_options *options, cli_c_export *job);

// A cli_writer, whose context is the hc_c_source.
bool cli_write_c(cli_run *run, FILE *file, const void *source);

#endif
