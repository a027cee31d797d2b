// The flags that become hc_options.
#ifndef HC_CLI_OPTIONS_H
#define HC_CLI_OPTIONS_H

#include "cli/command.h"
#include "hycert/solver.h"

// What to prove, and with which storage functions.
extern const cli_flag cli_problem_flags[];

// How to search, and when to stop.
extern const cli_flag cli_search_flags[];

// The names of hc_method, ending with NULL.
extern const char *const cli_method_words[];

// A certificate with nothing but the properties that the options ask for.
static inline hc_certificate cli_asked(const hc_options *options) {
    return (hc_certificate){.property = options->property,
                            .discrete_property = options->discrete_property};
}

// Sets the options from those of these flags that the command has, and reads the model. `usual`
// is the proof if no flag chooses one.
bool cli_read_problem(cli_run *run, const hc_proof *usual, hc_options *options);

#endif
