// Steps a search to its end, and looks on: residuals, progress on a terminal, and Ctrl-C.
#ifndef HC_CLI_WATCH_H
#define HC_CLI_WATCH_H

#include "report/trace.h"

#include <stdio.h>

typedef struct cli_watch {
    const hc_options *options;
    FILE *residuals;  // gets a line of CSV for each iteration; or NULL
    hc_trace *trace;  // or NULL
    bool interrupted; // afterwards: a signal ended the search
} cli_watch;

// Signals stay held afterwards, so that the certificate can be saved.
hc_status cli_watch_search(cli_watch *watch, hc_solver *solver);

#endif
