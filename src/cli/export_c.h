// hycert export --c: the model, and perhaps its certificate, as a C source for firmware.
#ifndef HC_CLI_EXPORT_C_H
#define HC_CLI_EXPORT_C_H

#include "cli/command.h"

// A cli_writer, whose context is the hc_options. If the certificate is wrong, it prints that
// verdict and returns false.
bool cli_write_c(cli_run *run, FILE *file, const void *options);

#endif
