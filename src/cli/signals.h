// What Ctrl-C and its kin do: end a search in good order, and otherwise leave no half-written file.
#ifndef HC_CLI_SIGNALS_H
#define HC_CLI_SIGNALS_H

#include <stdbool.h>

// Between these two calls, SIGINT and SIGTERM only make cli_is_interrupted true. If one has come
// they stay that way, since a sender may repeat itself.
void cli_hold_interrupts(void);
void cli_release_interrupts(void);
bool cli_is_interrupted(void);

// Has a signal that ends the process remove the file at `path` first. NULL stops that.
void cli_remove_on_signal(const char *path);

#endif
