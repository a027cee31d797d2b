// The workspace of an exported search: its size, and how to make it smaller.
#ifndef HC_CLI_EXPORT_SIZE_H
#define HC_CLI_EXPORT_SIZE_H

#include "cli/export_c.h"

// Sets the job's sizes and its options for float32. `shaping` is the certificate that gave the
// proof, or NULL. The search becomes compact where a trial reaches that certificate's bound, and
// takes smaller graphs where --memory leaves no choice.
bool cli_size_export(cli_run *run, const hc_certificate *shaping, cli_c_export *job);

#endif
