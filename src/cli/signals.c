#define _XOPEN_SOURCE 700

#include "cli/signals.h"

#include <signal.h>
#include <stddef.h>
#include <unistd.h>

static volatile sig_atomic_t interrupted;
static const char *_Atomic doomed_path;

static void set_handler(int number, void (*handler)(int)) {
    const struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    (void)sigaction(number, &action, NULL);
}

static void note_interrupt(int number) {
    (void)number;
    interrupted = 1;
}

static void remove_and_end(int number) {
    const char *path = doomed_path;
    if (path) {
        (void)unlink(path);
    }
    set_handler(number, SIG_DFL);
    (void)raise(number);
}

void cli_hold_interrupts(void) {
    set_handler(SIGINT, note_interrupt);
    set_handler(SIGTERM, note_interrupt);
}

void cli_release_interrupts(void) {
    if (!interrupted) {
        set_handler(SIGINT, SIG_DFL);
        set_handler(SIGTERM, SIG_DFL);
    }
}

bool cli_is_interrupted(void) {
    return interrupted;
}

void cli_remove_on_signal(const char *path) {
    static const int fatal[] = {SIGHUP, SIGINT, SIGPIPE, SIGTERM};
    doomed_path = path;
    for (size_t i = 0; path && i < sizeof fatal / sizeof fatal[0]; i++) {
        struct sigaction now;
        if (sigaction(fatal[i], NULL, &now) == 0 && now.sa_handler == SIG_DFL) {
            set_handler(fatal[i], remove_and_end);
        }
    }
}
