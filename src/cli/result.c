#include "cli/result.h"

#include "cli/stop.h"
#include "io/quantity.h"
#include "posix/posix.h"
#include "json/quoting.h"

void cli_json_open(const char *status) {
    cli_stop_keep_quiet();
    printf("{\"status\": \"%s\"", status);
}

void cli_json_text(const char *key, const char *text) {
    printf(", \"%s\": ", key);
    hc_json_write_string(stdout, text);
}

void cli_json_count(const char *key, size_t count) {
    printf(", \"%s\": %zu", key, count);
}

void cli_json_bool(const char *key, bool value) {
    printf(", \"%s\": %s", key, value ? "true" : "false");
}

void cli_json_close(void) {
    puts("}");
}

void cli_print_done(const cli_run *run) {
    if (run->json) {
        cli_json_open("ok");
    }
}

static void print_ignored_flags(const cli_run *run) {
    bool any = false;
    for (const cli_argument *given = run->arguments; given < run->arguments + run->argument_count;
         given++) {
        if (!given->why_ignored) {
            continue;
        }
        char note[2 * HC_MESSAGE_BYTES] = "";
        hc_append(note, sizeof note, "%s: %s", given->flag->name, given->why_ignored);
        cli_print_line(stderr, "hycert: ignoring ", note);
        if (run->json) {
            printf("%s\"%s\"", any ? ", " : ", \"ignored\": [", given->flag->name);
            any = true;
        }
    }
    fputs(any ? "]" : "", stdout);
}

static void json_warnings(const hc_note *first) {
    for (const hc_note *warning = first; warning; warning = warning->next) {
        fputs(warning == first ? ", \"warnings\": [" : ", ", stdout);
        hc_json_write_string(stdout, warning->text);
    }
    fputs(first ? "]" : "", stdout);
}

bool cli_finish(const cli_run *run) {
    print_ignored_flags(run);
    if (run->json) {
        json_warnings(run->reading.warnings);
        cli_json_close();
    }
    return true;
}

void cli_print_line(FILE *file, const char *lead, const char *text) {
    char line[2 * HC_MESSAGE_BYTES] = "";
    hc_append(line, sizeof line, "%s%s", lead, text);
    for (char *byte = line; *byte; byte++) {
        if ((unsigned char)*byte < ' ' || *byte == '\x7f') {
            *byte = '?';
        }
    }
    fprintf(file, "%s\n", line);
}

// What holds the memory down, and so what to raise.
static void append_memory_remedy(char *text, size_t capacity, const cli_run *run) {
    const size_t needed = run->diagnostic.needed_bytes;
    if (needed > run->memory_cap && needed <= run->arena.size - run->arena.used) {
        hc_append(text, capacity, "; give --memory %s or more", hc_bytes_flag(needed).text);
    } else if (run->arena.size > 0) {
        hc_append(text, capacity, "; %s leaves this process %s, so run it where there is more",
                  hc_posix_memory_limit().source, hc_bytes_text(run->arena.size).text);
    }
}

void cli_print_error(const cli_run *run) {
    char message[2 * HC_MESSAGE_BYTES] = "";
    hc_append(message, sizeof message, "%s", run->diagnostic.message);
    if (run->error == HC_ERROR_WORKSPACE) {
        append_memory_remedy(message, sizeof message, run);
    }
    cli_print_line(stderr, "hycert: ", message);
    if (run->misused) {
        fprintf(stderr, "See `hycert %s%s--help`.\n", run->command ? run->command->name : "",
                run->command ? " " : "");
    }
    if (run->json) {
        cli_json_open(run->exit == CLI_EXIT_LIMIT ? "limit" : "error");
        cli_json_text("message", message);
        if (run->exit == CLI_EXIT_LIMIT && run->diagnostic.needed_bytes > 0) {
            cli_json_count("workspace_bytes", run->diagnostic.needed_bytes);
        }
        cli_json_close();
    }
}
