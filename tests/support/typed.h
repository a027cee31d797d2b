// Small models typed as JSON, with ' in place of ", and searches on them whose results last.
#ifndef TESTS_SUPPORT_TYPED_H
#define TESTS_SUPPORT_TYPED_H

#include "base/text.h"
#include "search.h"

// c b / (s - a), or the same in discrete time.
#define MODE(a, b, c) "'A': [[" #a "]], 'B': [[" #b "]], 'C': [[" #c "]]"
#define LAG(name, a, b, c) "{'name': '" #name "', " MODE(a, b, c) "}, "
#define WIRE(from, to, gain) "{'from': '" from "', 'to': '" to "', 'gain': " #gain "}, "
#define NETWORK(subsystems, wires) "'subsystems': [" subsystems "], 'connections': [" wires "]"
#define STEP(from, input, to, output)                                                              \
    "{'from': '" #from "', 'input': " #input ", 'to': '" #to "', 'output': " #output "}, "

// d drives `plant`, whose output is z, and `controller` closes a negative loop around it.
#define FEEDBACK(plant, controller)                                                                \
    WIRE("d", #plant ".w", 1)                                                                      \
    WIRE(#plant ".y", "z", 1)                                                                      \
    WIRE(#plant ".y", #controller ".w", 1) WIRE(#controller ".y", #plant ".w", -1)

// A model from the keys of its outer object. It lasts until the program ends.
const hc_model *typed_model(const char *format, ...) HC_PRINTF(1);

// The model tests/cases/NAME.json.
const hc_model *typed_case(const char *name);

hc_options options_for(hc_property property);

// What a search left in its workspace, which lasts for the next three searches.
typedef struct result {
    outcome found;
    const hc_certificate *certificate;
    const hc_progress *progress;
} result;

// A solver in a dirty workspace of the size asked for, plus `spare` bytes. Fails the test unless
// one byte less than that size is refused.
hc_solver *result_start(const hc_model *model, const hc_options *options, size_t spare);

result result_read(const hc_model *model, hc_solver *solver, hc_status status);

// A whole search, with no bytes to spare.
result result_with(const hc_model *model, const hc_options *options);
result result_for(const hc_model *model, hc_property property);

// Whether the gain or index is certified, on the safe side of `optimum` and within 0.1 % of it.
// This and the next two print the outcome where they are false.
bool result_meets(result search, double optimum);

bool result_is_certified(result search);

// Whether it ended in "not certified" with these words, and without the word "unstable".
bool result_is_refused(result search, const char *words);

#endif
