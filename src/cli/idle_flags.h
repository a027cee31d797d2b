// Flags that are allowed, but do nothing for this model or beside the others. Each gets a note.
#ifndef HC_CLI_IDLE_FLAGS_H
#define HC_CLI_IDLE_FLAGS_H

#include "cli/command.h"
#include "hycert/solver.h"
#include "report/report.h"

// What shows from the model and the options.
void cli_note_idle_flags(const cli_run *run, const hc_options *options);

// What shows only from a search that has run its course.
void cli_note_flags_unused_by(const cli_run *run, const hc_options *options,
                              const hc_verdict *verdict);

#endif
