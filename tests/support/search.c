#include "search.h"

#include "harness.h"

#include <stdio.h>
#include <string.h>

static void expect_success(hc_error error, const hc_diagnostic *diagnostic) {
    if (error != HC_OK) {
        fail_msg("error %d: %s", (int)error, diagnostic->message);
    }
}

// A recast model is built to be sized, so such a query may ask for more than hc_scratch_bytes.
size_t search_bytes(const hc_model *model, const hc_options *options) {
    hc_diagnostic diagnostic = {.needed_bytes = hc_scratch_bytes(model)};
    hc_error error = HC_OK;
    size_t bytes = 0;
    do {
        const size_t scratch_bytes = diagnostic.needed_bytes;
        void *scratch = test_malloc(scratch_bytes);
        error = hc_solver_size(model, options, scratch, scratch_bytes, &bytes, &diagnostic);
        test_free(scratch);
    } while (error == HC_ERROR_WORKSPACE && options->proof);
    expect_success(error, &diagnostic);
    return bytes;
}

hc_solver *search_create(const hc_model *model, const hc_options *options, void *memory,
                         size_t bytes) {
    hc_solver *solver = NULL;
    hc_diagnostic diagnostic = {0};
    expect_success(hc_solver_create(&solver, model, options, memory, bytes, &diagnostic),
                   &diagnostic);
    return solver;
}

void search_expect_verified(const hc_model *model, const hc_certificate *certificate) {
    hc_diagnostic diagnostic = {.needed_bytes = hc_scratch_bytes(model)};
    hc_error error = HC_OK;
    size_t bytes = 0;
    do {
        const size_t scratch_bytes = diagnostic.needed_bytes;
        void *scratch = test_malloc(scratch_bytes);
        error = hc_verifier_size(model, certificate, scratch, scratch_bytes, &bytes, &diagnostic);
        test_free(scratch);
    } while (error == HC_ERROR_WORKSPACE && certificate->recast);
    expect_success(error, &diagnostic);

    void *memory = test_malloc(bytes);
    hc_verifier *verifier = NULL;
    expect_success(hc_verifier_create(&verifier, model, certificate, memory, bytes, &diagnostic),
                   &diagnostic);
    if (hc_verifier_run(verifier) != HC_CERTIFIED) {
        fail_msg("the solver's certificate is refused: %s", hc_verifier_message(verifier));
    }
    test_free(memory);
}

// The FNV-1a hash.
static uint64_t hash_numbers(uint64_t hash, const double *numbers, size_t count) {
    const unsigned char *bytes = (const unsigned char *)numbers;
    for (size_t i = 0; i < count * sizeof *numbers; i++) {
        hash = (hash ^ bytes[i]) * 0x100000001B3U;
    }
    return hash;
}

static uint64_t fingerprint(const hc_certificate *certificate) {
    uint64_t hash = hash_numbers(0xCBF29CE484222325U, &certificate->bound, 1);
    for (uint32_t i = 0; i < certificate->part_count; i++) {
        const hc_part_proof *part = &certificate->parts[i];
        hash = hash_numbers(hash, part->P, part->storage_count * part->states * part->states);
        hash = hash_numbers(hash, part->S, part->signals * part->signals);
        hash = hash_numbers(hash, &part->scale, 1);
    }
    return hash;
}

outcome search_outcome(const hc_model *model, hc_solver *solver, hc_status status) {
    const hc_certificate *certificate = hc_solver_certificate(solver);
    const hc_progress *progress = hc_solver_progress(solver);
    outcome found = {
        .status = status, .iterations = progress->iterations, .converged = progress->converged};
    snprintf(found.message, sizeof found.message, "%s", hc_solver_message(solver));
    if (status != HC_RUNNING) {
        assert_int_equal(certificate != NULL, status == HC_CERTIFIED);
    }
    if (certificate) {
        search_expect_verified(model, certificate);
        found.bound = certificate->bound;
        found.fingerprint = fingerprint(certificate);
    }
    return found;
}

outcome search_with(const hc_model *model, const hc_options *options) {
    size_t bytes = search_bytes(model, options);
    void *memory = test_malloc(bytes);
    hc_solver *solver = search_create(model, options, memory, bytes);
    outcome found = search_outcome(model, solver, hc_solver_solve(solver));
    assert_int_not_equal(found.status, HC_RUNNING);
    if (found.status == HC_CERTIFIED) {
        assert_int_equal(hc_solver_certificate(solver)->property, options->property);
    }
    test_free(memory);
    return found;
}

outcome search_for(const hc_model *model, hc_property property) {
    hc_options options = hc_default_options();
    options.property = property;
    return search_with(model, &options);
}

bool outcomes_identical(const outcome *a, const outcome *b) {
    return a->status == b->status && a->fingerprint == b->fingerprint &&
           a->iterations == b->iterations && strcmp(a->message, b->message) == 0;
}

bool outcome_is(const outcome *found, hc_status status) {
    if (found->status != status) {
        outcome_print(found);
    }
    return found->status == status;
}

bool outcome_meets(const outcome *found, double optimum, double accuracy) {
    double excess = found->bound / optimum - 1;
    if (found->status == HC_CERTIFIED && excess >= -accuracy && excess <= 1e-3) {
        return true;
    }
    outcome_print(found);
    print_error("The optimum is %.9g, and the bound is off by %+.4g %%.\n", optimum, 100 * excess);
    return false;
}

void outcome_print(const outcome *found) {
    print_error("%s after %u iterations, with bound %.9g. %s\n", hc_status_name(found->status),
                found->iterations, found->bound, found->message);
}
