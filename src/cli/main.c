// The hycert command: finds the command, runs it in one mapping of memory, and reports its error.
#define _XOPEN_SOURCE 700

#include "cli/arguments.h"
#include "cli/float32.h"
#include "cli/help.h"
#include "cli/result.h"
#include "cli/stop.h"
#include "io/words.h"
#include "posix/posix.h"

#include <errno.h>
#include <float.h>
#include <math.h>
#include <signal.h>
#include <string.h>

static const cli_command *const commands[] = {
    &cli_certify, &cli_verify, &cli_info, &cli_export, &cli_generate, NULL,
};

// Some flags count wherever they stand, even on a line that is otherwise wrong.
static bool mentions(char *const *words, const char *flag) {
    for (; *words && strcmp(*words, "--") != 0; words++) {
        if (strcmp(*words, flag) == 0) {
            return true;
        }
    }
    return false;
}

static bool find_command(cli_run *run, const char *name) {
    const char *names[sizeof commands / sizeof commands[0]] = {0}; // NOLINT(bugprone-sizeof-*)
    for (size_t i = 0; commands[i]; i++) {
        names[i] = commands[i]->name;
    }
    run->command = name ? commands[hc_word_index(names, name)] : NULL;
    if (run->command) {
        return true;
    }
    char suggestion[HC_MESSAGE_BYTES] = "";
    hc_append_suggestion(suggestion, sizeof suggestion, names, name ? name : "");
    return name ? CLI_MISUSE(run, "unknown command \"%s\"; %s", name, suggestion)
                : CLI_MISUSE(run, "no command is given; %s", suggestion);
}

static bool print_version(cli_run *run) {
    if (run->json) {
        cli_json_open("ok");
        cli_json_text("version", hc_version());
        cli_json_close();
    } else {
        printf("hycert %s\n", hc_version());
    }
    return true;
}

// The limit counts from here, so it covers the files too.
static bool start_clock(cli_run *run) {
    double limit = 0, grace = CLI_USUAL_GRACE;
    if (!cli_positive(run, "--time-limit", DBL_MAX, &limit) ||
        !cli_positive(run, "--grace", DBL_MAX, &grace)) {
        return false;
    }
    const hc_port *port = hc_posix_port();
    run->deadline = limit > 0 ? port->seconds(port->context) + limit : HUGE_VAL;
    cli_stop_arm(limit, grace, run->json);
    return true;
}

static bool dispatch(cli_run *run, int count, char *const *words) {
    if (mentions(words, "--version")) {
        return print_version(run);
    }
    bool help = mentions(words, "--help") || mentions(words, "-h");
    static const char *const before_command[] = {"help", "--help", "-h", "--json", NULL};
    for (; *words && before_command[hc_word_index(before_command, *words)]; words++, count--) {
        help = help || strcmp(*words, "help") == 0;
    }
    if (help && !*words) {
        cli_print_overview(commands);
        return true;
    }
    if (!find_command(run, *words)) {
        return false;
    }
    if (help) {
        cli_print_help(run->command);
        return true;
    }
    if (!hc_posix_memory_open(&run->arena)) {
        return cli_check(run, hc_fail(&run->diagnostic, HC_ERROR_WORKSPACE, "there is no memory"));
    }
    return cli_parse(run, count - 1, words + 1) && start_clock(run) && run->command->execute(run);
}

int main(int count, char **words) {
    if (count < 1) {
        return CLI_EXIT_ERROR;
    }
    if (mentions(words + 1, "--float32")) {
        cli_continue_in_float32(count, words);
    }
    (void)signal(SIGXFSZ, SIG_IGN); // a write past the limit then fails, and its draft is removed
    cli_run run = {
        .json = mentions(words + 1, "--json"), .results = stdout, .memory_cap = SIZE_MAX};
    if (!dispatch(&run, count - 1, words + 1)) {
        cli_print_error(&run);
        return (int)run.exit;
    }
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fprintf(stderr, "hycert: cannot write to standard output: %s\n", strerror(errno));
        return CLI_EXIT_ERROR;
    }
    return (int)run.exit;
}
