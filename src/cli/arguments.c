#include "cli/arguments.h"

#include "io/decimal.h"
#include "io/words.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_FLAGS = 64, // of one command
    FLAG_BYTES = 64
};

const cli_flag cli_common_flags[] = {
    {"--time-limit", "SECONDS", "stop after this time", NULL},
    {"--json", NULL, "print the result, or the error, as one JSON object", NULL},
    {"--help", NULL, "print this text", "-h"},
    {0}};

static size_t list_flags(const cli_command *command, const cli_flag **flags) {
    size_t count = 0;
    for (size_t i = 0; i <= CLI_MAX_FLAG_LISTS; i++) {
        const cli_flag *flag = i < CLI_MAX_FLAG_LISTS ? command->flags[i] : cli_common_flags;
        for (; flag && flag->name && count < MAX_FLAGS; flag++) {
            flags[count++] = flag;
        }
    }
    return count;
}

static bool find_flag(cli_run *run, const char *name, const cli_flag **found) {
    const cli_flag *flags[MAX_FLAGS];
    const char *names[MAX_FLAGS + 1] = {0};
    const size_t count = list_flags(run->command, flags);
    for (size_t i = 0; i < count; i++) {
        *found = flags[i];
        names[i] = flags[i]->name;
        if (strcmp(names[i], name) == 0 ||
            (flags[i]->alias && strcmp(flags[i]->alias, name) == 0)) {
            return true;
        }
    }
    char suggestion[HC_MESSAGE_BYTES] = "; ";
    hc_append_suggestion(suggestion, sizeof suggestion, names, name);
    // Without a near one it lists them all, which --help does better.
    return CLI_MISUSE(run, "%s has no option %s%s", run->command->name, name,
                      strchr(suggestion, '?') ? suggestion : "");
}

static void note_if_overridden(cli_run *run, const cli_argument *last) {
    for (cli_argument *earlier = run->arguments; earlier < last; earlier++) {
        if (earlier->flag == last->flag && !strstr(last->flag->value, "...") &&
            strcmp(earlier->value, last->value) != 0) {
            earlier->why_ignored = "it is given again, and the last value counts";
        }
    }
}

// Takes `word`, and `next` too if that is the flag's value. Returns how many, or 0 on an error.
static int parse_flag(cli_run *run, const char *word, const char *next) {
    char name[FLAG_BYTES] = "";
    hc_append(name, sizeof name, "%s", word);
    name[strcspn(name, "=")] = '\0';
    cli_argument *argument = &run->arguments[run->argument_count];
    if (!find_flag(run, name, &argument->flag)) {
        return 0;
    }
    run->argument_count++;
    const char *joined = strchr(word, '=');
    if (!argument->flag->value) {
        return !joined || CLI_MISUSE(run, "%s takes no value", name);
    }
    if (!joined && (!next || strncmp(next, "--", 2) == 0)) {
        return CLI_MISUSE(run, "%s needs a value: %s %s", name, name, argument->flag->value);
    }
    argument->value = joined ? joined + 1 : next;
    note_if_overridden(run, argument);
    return joined ? 1 : 2;
}

bool cli_parse(cli_run *run, int count, char *const *words) {
    const char *const *wanted = run->command->operands;
    run->arguments = HC_TAKE(&run->arena, cli_argument, (size_t)count);
    if (!run->arguments) {
        return cli_out_of_memory(run);
    }
    size_t operands = 0;
    bool flags_ended = false;
    for (int i = 0, taken = 1; i < count; i += taken, taken = 1) {
        if (!flags_ended && strcmp(words[i], "--") == 0) {
            flags_ended = true;
        } else if (!flags_ended && words[i][0] == '-' && words[i][1]) {
            taken = parse_flag(run, words[i], i + 1 < count ? words[i + 1] : NULL);
        } else if (operands < CLI_MAX_OPERANDS && wanted[operands]) {
            run->operands[operands++] = words[i];
        } else {
            return CLI_MISUSE(run, "unexpected argument \"%s\"", words[i]);
        }
        if (taken == 0) {
            return false;
        }
    }
    return operands == CLI_MAX_OPERANDS || !wanted[operands] ||
           CLI_MISUSE(run, "%s needs %s", run->command->name, wanted[operands]);
}

cli_argument *cli_next(const cli_run *run, const char *flag, const cli_argument *previous) {
    for (size_t i = previous ? (size_t)(previous - run->arguments) + 1 : 0; i < run->argument_count;
         i++) {
        if (strcmp(run->arguments[i].flag->name, flag) == 0) {
            return &run->arguments[i];
        }
    }
    return NULL;
}

cli_argument *cli_last(const cli_run *run, const char *flag) {
    cli_argument *last = NULL;
    for (cli_argument *next = NULL; (next = cli_next(run, flag, last));) {
        last = next;
    }
    return last;
}

void cli_ignore(const cli_run *run, const char *flag, const char *why) {
    cli_argument *argument = cli_last(run, flag);
    if (argument && !argument->why_ignored) {
        argument->why_ignored = why;
    }
}

// The finite number that is all of `text`, or NaN. The command stays in the C locale.
static double whole_text_as_number(const char *text) {
    char *end = NULL;
    double value = strtod(text, &end);
    return end == text || *end || !isfinite(value) ? (double)NAN : value;
}

static bool refuse_value(cli_run *run, const cli_argument *argument, const char *kind, double least,
                         double most) {
    char range[HC_MESSAGE_BYTES] = "";
    if (least > -DBL_MAX) {
        hc_append(range, sizeof range, least == DBL_MIN ? " above %s" : " of at least %s",
                  hc_decimal_exact(least == DBL_MIN ? 0 : least, HC_ROUND_NEAREST).text);
    }
    if (most < DBL_MAX) {
        hc_append(range, sizeof range, " and at most %s",
                  hc_decimal_exact(most, HC_ROUND_NEAREST).text);
    }
    return CLI_MISUSE(run, "%s: expected %s%s, found \"%s\"", argument->flag->name, kind, range,
                      argument->value);
}

bool cli_number(cli_run *run, const char *flag, double least, double most, double *result) {
    const cli_argument *argument = cli_last(run, flag);
    if (!argument) {
        return true;
    }
    *result = whole_text_as_number(argument->value);
    return (*result >= least && *result <= most) ||
           refuse_value(run, argument, "a number", least, most);
}

bool cli_positive(cli_run *run, const char *flag, double most, double *result) {
    return cli_number(run, flag, DBL_MIN, most, result);
}

bool cli_count(cli_run *run, const char *flag, uint32_t least, uint32_t most, uint32_t *result) {
    const cli_argument *argument = cli_last(run, flag);
    if (!argument) {
        return true;
    }
    double value = whole_text_as_number(argument->value);
    if (!(value >= least && value <= most) || value != (uint32_t)value) {
        return refuse_value(run, argument, "a whole number", least, most);
    }
    *result = (uint32_t)value;
    return true;
}

bool cli_bytes(cli_run *run, const char *flag, size_t *result) {
    static const char units[] = "KMGT";
    static const char *const endings[] = {"", "B", "iB", NULL};
    const cli_argument *argument = cli_last(run, flag);
    if (!argument) {
        return true;
    }
    char *end = NULL;
    double value = strtod(argument->value, &end);
    const char *unit = *end ? strchr(units, toupper((unsigned char)*end)) : NULL;
    if (unit) {
        value = ldexp(value, 10 * (int)(unit - units + 1));
        end++;
    }
    if (!(value >= 1 && isfinite(value)) || !endings[hc_word_index(endings, end)]) {
        return CLI_MISUSE(run, "%s: expected a size such as 65536, 256K or 1.5G, found \"%s\"",
                          flag, argument->value);
    }
    *result = value < (double)SIZE_MAX ? (size_t)value : SIZE_MAX;
    return true;
}

bool cli_word(cli_run *run, const cli_argument *argument, const char *const *words,
              unsigned *result) {
    if (!argument) {
        return true;
    }
    const size_t index = hc_word_index(words, argument->value);
    if (!words[index]) {
        char suggestion[HC_MESSAGE_BYTES] = "";
        hc_append_suggestion(suggestion, sizeof suggestion, words, argument->value);
        return CLI_MISUSE(run, "%s: unknown value \"%s\"; %s", argument->flag->name,
                          argument->value, suggestion);
    }
    *result = (unsigned)index;
    return true;
}
