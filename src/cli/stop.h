// How a run ends early. A time limit, or a signal that a search holds, asks it to stop, and starts
// a period of grace in which to check and save what it has. When that is over, a timer ends the
// process wherever it is, as in a write that blocks. No such end leaves a half-written file.
#ifndef HC_CLI_STOP_H
#define HC_CLI_STOP_H

#include <stdbool.h>

#define CLI_USUAL_GRACE 0.7

typedef enum cli_stop {
    CLI_STOP_NONE = 0,
    CLI_STOP_TIME_LIMIT,
    CLI_STOP_SIGNAL
} cli_stop;

// Both are in seconds, and a limit of 0 is none. `json` says how the timer's end is reported.
void cli_stop_arm(double time_limit, double grace, bool json);

// From now on SIGINT and SIGTERM only ask the run to stop, unless they are ignored.
void cli_stop_hold_signals(void);

// What has asked the run to stop, and the same as a clause.
cli_stop cli_stop_cause(void);
const char *cli_stop_reason(void);

// Whether half of the grace is over, so that all that can be left out should be.
bool cli_stop_is_urgent(void);

// The result has begun on standard output, so the timer must not add another.
void cli_stop_keep_quiet(void);

// Has an early end of the process remove the file at `path` first. NULL stops that.
void cli_stop_remove(const char *path);

#endif
