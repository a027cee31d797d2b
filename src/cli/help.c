#include "cli/help.h"

#include "cli/arguments.h"

enum {
    HELP_COLUMN = 26
};

// Ends a line that has `width` characters so far with `text`, in the second column.
static void print_explanation(int width, const char *text) {
    printf("%*s", width < HELP_COLUMN ? HELP_COLUMN - width : 2, "");
    for (; *text; text++) {
        putchar(*text);
        if (*text == '\n') {
            printf("%*s", HELP_COLUMN, "");
        }
    }
    putchar('\n');
}

static int print_usage(const char *lead, const cli_command *command) {
    int width = printf("%s%s", lead, command->name);
    for (size_t i = 0; i < CLI_MAX_OPERANDS && command->operands[i]; i++) {
        width += printf(" %s", command->operands[i]);
    }
    return width;
}

static void print_flags(const cli_flag *flag) {
    for (; flag && flag->name; flag++) {
        int width = printf("  %s%s%s%s%s", flag->alias ? flag->alias : "", flag->alias ? ", " : "",
                           flag->name, flag->value ? " " : "", flag->value ? flag->value : "");
        print_explanation(width, flag->help);
    }
}

void cli_print_overview(const cli_command *const *commands) {
    puts("hycert proves stability, gain, passivity and decay of linear systems, of control loops\n"
         "with digital tasks, and of networks of them that switch.\n\n"
         "Usage: hycert COMMAND [OPTIONS]\n\nCommands:");
    for (size_t i = 0; commands[i]; i++) {
        print_explanation(print_usage("  ", commands[i]), commands[i]->summary);
    }
    puts("\n`hycert COMMAND --help` lists a command's options; `hycert --version` the version.\n\n"
         "Examples:");
    for (size_t i = 0; commands[i]; i++) {
        fputs(commands[i]->examples, stdout);
    }
    puts("\nExit status:\n"
         "  0  done; a claim is proved, and the verifier has checked it\n"
         "  1  no certificate was found, or the given one is wrong\n"
         "  2  bad input or usage\n"
         "  3  a limit of size, memory, iterations or time came before any certificate");
}

void cli_print_help(const cli_command *command) {
    print_usage("Usage: hycert ", command);
    printf(" [OPTIONS]\n  %s\n\nOptions:\n", command->summary);
    for (size_t i = 0; i < CLI_MAX_FLAG_LISTS; i++) {
        print_flags(command->flags[i]);
    }
    print_flags(cli_common_flags);
    printf("\nExamples:\n%s", command->examples);
}
