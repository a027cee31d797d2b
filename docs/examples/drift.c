// Certifies a lag with a margin, and again after its pole has drifted.
#include <hycert/hycert.h>

#include <stdio.h>
#include <stdlib.h>

static double pole[] = {-1};
static const double one[] = {1}, wiring[] = {0, 1, 1, 0};
static const hc_mode mode = {.A = pole, .B = one, .C = one};
static const hc_subsystem lag = {
    .states = 1, .inputs = 1, .outputs = 1, .mode_count = 1, .modes = &mode};
static const hc_model model = {.subsystem_count = 1,
                               .subsystems = &lag,
                               .inputs = 1,
                               .outputs = 1,
                               .wiring = {.rows = 2, .cols = 2, .values = wiring}};

// The certificate lives in `*memory`, which the caller frees.
static const hc_certificate *certify(const hc_options *options, void **memory) {
    hc_diagnostic diagnostic = {.needed_bytes = hc_scratch_bytes(&model)};
    hc_solver *solver = NULL;
    hc_error error = HC_ERROR_WORKSPACE;
    while (error == HC_ERROR_WORKSPACE) {
        const size_t bytes = diagnostic.needed_bytes;
        free(*memory);
        *memory = malloc(bytes);
        if (!*memory) {
            return NULL;
        }
        error = hc_solver_create(&solver, &model, options, *memory, bytes, &diagnostic);
    }
    if (error != HC_OK) {
        fprintf(stderr, "%s\n", diagnostic.message);
        return NULL;
    }
    while (hc_solver_step(solver) == HC_RUNNING) {
        // Other work goes here.
    }
    const hc_certificate *certificate = hc_solver_certificate(solver);
    if (certificate) {
        const bool reused = hc_solver_progress(solver)->reuse == HC_REUSE_WHOLE;
        printf("gain <= %.17g, %s\n", certificate->bound, reused ? "reused" : "searched");
    }
    return certificate;
}

int main(void) {
    void *first = NULL, *second = NULL;
    hc_options options = hc_default_options();
    options.margin = 0.1;
    options.previous = certify(&options, &first);
    pole[0] = -0.99;
    const bool certified = certify(&options, &second) != NULL;
    free(first);
    free(second);
    return certified ? 0 : 1;
}
