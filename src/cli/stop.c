#define _XOPEN_SOURCE 700

#include "cli/stop.h"

#include "cli/command.h"

#include <math.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#define STOP_MOST_SECONDS 1e8 // that every system's timer takes

// Handlers run on the main thread, and block each other.
static volatile sig_atomic_t cause, is_urgent, is_holding, wants_json;
static const char *_Atomic doomed_path;
static struct itimerval halves_of_grace;

static void set_handler(int number, void (*handler)(int)) {
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    (void)sigfillset(&action.sa_mask);
    (void)sigaction(number, &action, NULL);
}

static bool has_handler(int number, void (*handler)(int)) {
    struct sigaction now;
    return sigaction(number, NULL, &now) == 0 && now.sa_handler == handler;
}

static void remove_draft(void) {
    const char *path = doomed_path;
    if (path) {
        (void)unlink(path);
    }
}

static void remove_and_die(int number) {
    remove_draft();
    set_handler(number, SIG_DFL);
    (void)raise(number);
}

// A full pipe may be the very thing that holds the run up.
static void write_unless_blocked(int file, const char *const *pieces) {
    char line[HC_MESSAGE_BYTES];
    size_t length = 0;
    for (; *pieces; length += strlen(*pieces++)) {
        memcpy(line + length, *pieces, strlen(*pieces));
    }
    struct pollfd wanted = {.fd = file, .events = POLLOUT};
    if (poll(&wanted, 1, 0) == 1 && wanted.revents == POLLOUT) {
        (void)!write(file, line, length);
    }
}

static void end_run(void) {
    const char *reason = cli_stop_reason();
    const char *more = is_holding ? ", and the result could not be checked and written in time; "
                                    "--grace allows longer"
                                  : "";
    const char *flag = cause == CLI_STOP_SIGNAL ? "\"interrupted\": true, " : "";
    remove_draft();
    write_unless_blocked(STDERR_FILENO, (const char *[]){"hycert: ", reason, more, "\n", NULL});
    if (wants_json) {
        write_unless_blocked(STDOUT_FILENO,
                             (const char *[]){"{\"status\": \"limit\", ", flag, "\"message\": \"",
                                              reason, more, "\"}\n", NULL});
    }
    _exit(CLI_EXIT_LIMIT);
}

// It rings at the time limit, and after each half of the grace. Before a search there is nothing
// to save, but most runs still reach it in the first half, and end in good order.
static void on_timer(int number) {
    (void)number;
    if (cause == CLI_STOP_NONE) {
        cause = CLI_STOP_TIME_LIMIT;
    } else if (is_urgent || !is_holding) {
        end_run();
    } else {
        is_urgent = true;
    }
}

static void start_timer(const struct itimerval *timer) {
    set_handler(SIGALRM, on_timer);
    (void)setitimer(ITIMER_REAL, timer, NULL);
}

// A sender may repeat itself, so only the first signal counts.
static void on_signal(int number) {
    (void)number;
    if (cause == CLI_STOP_NONE) {
        cause = CLI_STOP_SIGNAL;
        start_timer(&halves_of_grace);
    }
}

// Never 0, which would turn the timer off.
static struct timeval time_value(double seconds) {
    const long long micros = 1 + (long long)(1e6 * fmin(seconds, STOP_MOST_SECONDS - 1));
    return (struct timeval){(time_t)(micros / 1000000), (suseconds_t)(micros % 1000000)};
}

void cli_stop_arm(double time_limit, double grace, bool json) {
    sigset_t timer;
    (void)sigemptyset(&timer);
    (void)sigaddset(&timer, SIGALRM);
    (void)sigprocmask(SIG_UNBLOCK, &timer, NULL);
    wants_json = json;
    halves_of_grace.it_value = halves_of_grace.it_interval = time_value(grace / 2);
    if (time_limit > 0) {
        start_timer(&(struct itimerval){.it_value = time_value(time_limit),
                                        .it_interval = halves_of_grace.it_interval});
    }
}

void cli_stop_hold_signals(void) {
    static const int held[] = {SIGINT, SIGTERM};
    is_holding = true;
    for (size_t i = 0; i < sizeof held / sizeof held[0]; i++) {
        if (!has_handler(held[i], SIG_IGN)) {
            set_handler(held[i], on_signal);
        }
    }
}

cli_stop cli_stop_cause(void) {
    return (cli_stop)cause;
}

const char *cli_stop_reason(void) {
    return cause == CLI_STOP_SIGNAL ? "the run was interrupted" : "the time limit was reached";
}

bool cli_stop_is_urgent(void) {
    return is_urgent;
}

void cli_stop_keep_quiet(void) {
    wants_json = false;
}

void cli_stop_remove(const char *path) {
    static const int fatal[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGPIPE, SIGALRM,
                                SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU};
    doomed_path = path;
    for (size_t i = 0; path && i < sizeof fatal / sizeof fatal[0]; i++) {
        if (has_handler(fatal[i], SIG_DFL)) {
            set_handler(fatal[i], remove_and_die);
        }
    }
}
