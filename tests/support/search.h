// Runs the solver as a user would, and checks what holds for every run.
#ifndef TESTS_SUPPORT_SEARCH_H
#define TESTS_SUPPORT_SEARCH_H

#include "hycert/hycert.h"

// What a search left behind.
typedef struct outcome {
    hc_status status;
    double bound;         // of the best certificate
    uint64_t fingerprint; // of all its bits; 0 without a certificate
    uint32_t iterations;
    bool converged;
    char message[HC_MESSAGE_BYTES];
} outcome;

size_t search_bytes(const hc_model *model, const hc_options *options);

hc_solver *search_create(const hc_model *model, const hc_options *options, void *memory,
                         size_t bytes);

// Fails the test unless a fresh verifier accepts the certificate.
void search_expect_verified(const hc_model *model, const hc_certificate *certificate);

// Reads a solver, at its end or on the way. Fails the test unless a fresh verifier accepts the
// certificate, and unless the solver has one exactly when a final status says so.
outcome search_outcome(const hc_model *model, hc_solver *solver, hc_status status);

// A whole search, in a workspace of exactly the size asked for.
outcome search_with(const hc_model *model, const hc_options *options);

// The same, with default options.
outcome search_for(const hc_model *model, hc_property property);

bool outcomes_identical(const outcome *a, const outcome *b);

// Whether the search ended with this status. If not, prints the outcome.
bool outcome_is(const outcome *found, hc_status status);

// Whether the search certified a gain from `optimum`, less its relative `accuracy`, up to 0.1 %
// above it. If not, prints the outcome.
bool outcome_meets(const outcome *found, double optimum, double accuracy);

void outcome_print(const outcome *found);

#endif
